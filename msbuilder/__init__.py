"""Builds certificates of the optimum of MaxSAT and MinSAT instances."""

from msbuilder.api import build

__all__ = ["build"]
