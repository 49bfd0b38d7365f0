"""Gives the certificate a binary clause for each pair of literals that exclude each other.

`amo` and `clique` want these clauses live, so their holds are never released.
"""

cimport cython
from libcpp.vector cimport vector

from solvers.sat.derivations cimport Handle
from solvers.sat.propagator cimport SHORTENED, Clause, Literal, Propagator, Reference


@cython.final
cdef class Edges:
    def __init__(self, Propagator propagator):
        self.propagator = propagator

    cdef bint prove(self, Literal literal, vector[Literal]& others) except -1:
        """At the root, with all of them open: tell whether propagating the literal falsifies the others."""
        cdef Propagator propagator = self.propagator
        cdef Literal other
        cdef bint placed = False, shown = True
        for other in others:
            propagator.ticks += 2
            if self.proved.count(key_of(literal, other)):
                continue
            if not placed:
                placed = True
                propagator.open_level()
                propagator.assign(literal, 0)
                propagator.propagate()
            if propagator.values[other] >= 0:
                shown = False
                break
            self.write_edge(literal, other)
        if placed:
            propagator.undo_level()
        return shown

    cdef int write_edge(self, Literal literal, Literal other) except -1:
        cdef Propagator propagator = self.propagator
        cdef Reference reason = propagator.reason_of(other >> 1)
        cdef Handle edge
        propagator.begin_trace()
        propagator.conclude(other ^ 1)
        propagator.conclude(literal ^ 1)
        propagator.trace(reason)
        cdef Clause* clause = propagator.clause(reason)
        if propagator.hints.size() == 1 and clause.size == 2 and not clause.flags & SHORTENED:
            edge = clause.derivation
            propagator.derivations.hold(edge)
        else:
            edge = propagator.traced_lemma()
        propagator.derivations.write(edge)
        self.proved.insert(key_of(literal, other))
        return 0
