"""Every parameter of the model on one bench."""
