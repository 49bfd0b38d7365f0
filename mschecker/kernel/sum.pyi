"""Used from Cython alone: see sum.pxd."""
