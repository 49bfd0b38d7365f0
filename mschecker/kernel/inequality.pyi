"""Used from Cython alone: see inequality.pxd."""
