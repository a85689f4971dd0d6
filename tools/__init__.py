"""Tools that build, refresh and preview the book."""
