"""Used from Cython alone: see store.pxd."""
