"""Instance families of known hardness. A seed gives the same bytes on every machine."""

from msgen.families import ksat, maxcut, textbook
from msgen.instance import Instance
from msgen.rb import ModelRB

__all__ = ["Instance", "ModelRB", "ksat", "maxcut", "textbook"]
