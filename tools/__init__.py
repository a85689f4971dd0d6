"""Tools that build, refresh and preview the book."""

import os

# Kernels inherit this. On a slow machine a progress bar would otherwise land in a page's outputs.
os.environ.setdefault("TQDM_DISABLE", "1")
