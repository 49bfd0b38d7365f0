"""The builder of Py, Cherif and Habet (SAT 2021): resolution refutations, adapted into max-resolution."""

from msbuilder.maxres.loop import run

__all__ = ["run"]
