"""The compiled part of MinSatz. Its files make one module, so that the search can inline its bound."""

cimport cython
from libc.stdint cimport UINT64_MAX, int8_t, int64_t, uint8_t, uint32_t, uint64_t
from libc.stdlib cimport abs
from libc.string cimport memcpy, memset
from libcpp.algorithm cimport sort
from libcpp.vector cimport vector

from msformats.formula cimport Formula
from msformats.proof cimport BUFFER_BYTES, ProofWriter
from solvers.budget cimport Budget

include "graph.pxi"
include "bound.pxi"
include "steps.pxi"
include "propagator.pxi"
include "component.pxi"
include "walk.pxi"
include "log.pxi"
include "conditional_log.pxi"
include "vertex_search.pxi"
include "variable_search.pxi"


def soft_weights(Formula formula):
    """The weight of the soft clauses of at most one literal, and the least weight of a longer one."""
    cdef size_t index
    cdef uint64_t short = 0, lightest = UINT64_MAX
    for index in range(formula.size()):
        if formula.is_hard(index) or formula.weights[index] == 0:
            continue
        if formula.length(index) <= 1:
            short += formula.weights[index]
        elif not formula.is_tautology(index):
            lightest = min(lightest, formula.weights[index])
    return short, float("inf") if lightest == UINT64_MAX else lightest
