"""Used from Cython alone: see linear.pxd."""
