"""Counts the cost in a totalizer, whose outputs give clause learning the words that the ceiling lacks.

The cost is counted in units. A term is a leaf once for each unit of its weight, and keeps the remainder.

The certificate derives an output only from the leaves, so a high one does not imply those below it, and
the ceiling could not forbid it. Each output is therefore replaced by a rung: it and all below it.
"""

cimport cython
from libc.stdint cimport int64_t, uint64_t
from libc.stdlib cimport abs
from libcpp.vector cimport vector

from msformats.proof cimport ProofWriter
from solvers.objective.terms cimport Objective
from solvers.sat.derivations cimport GIVEN, Derivations, Handle
from solvers.sat.oracle cimport UNSATISFIABLE, Effort, Oracle
from solvers.sat.propagator cimport Literal, Propagator

cdef Effort PROPAGATION_ONLY = Effort(conflicts=0, calm_decisions=0)

cdef struct Rung:
    Literal literal
    # The clauses of its definition. The first rung is its output, and has none.
    Handle from_both
    Handle to_lower
    Handle to_output

cdef struct Ladder:
    int name  # the certificate's variable for the first output; 0 for a leaf
    vector[Rung] rungs


@cython.final
cdef class Counter:
    cdef Objective objective
    cdef Oracle oracle
    cdef Propagator propagator
    cdef Derivations derivations
    cdef ProofWriter proof
    cdef uint64_t unit
    cdef size_t height
    cdef vector[Literal] leaves
    cdef Ladder top

    def __init__(self, Objective objective, tuple tree, uint64_t unit, size_t height):
        """Move a unit of weight from each leaf of the tree to the first `height` rungs of its counter."""
        self.objective, self.oracle, self.propagator = objective, objective.oracle, objective.propagator
        self.derivations, self.proof = self.propagator.derivations, objective.proof
        self.unit, self.height = unit, height
        self.oracle.backtrack(0)
        self.top = self.build(tree)
        self.move_weights()
        self.propagator.settle()

    def cap(self, uint64_t upper):
        """Make facts of the rungs that a ceiling at `upper` puts out of reach."""
        cdef size_t rank = (upper - 1 - self.objective.lower) // self.unit
        if rank >= self.top.rungs.size():
            return
        self.oracle.assumptions.assign(1, self.top.rungs[rank].literal)
        if self.oracle.solve(PROPAGATION_ONLY) == UNSATISFIABLE:
            self.oracle.keep_core()
        self.oracle.backtrack(0)

    cdef Ladder build(self, tree) except *:
        """Count the false ones among its terms."""
        cdef Ladder ladder, left, right
        cdef vector[Handle] below, clauses
        cdef Handle handle
        cdef size_t rank, leaves_before = self.leaves.size()
        ladder.name = 0
        if not isinstance(tree, tuple):
            self.leaves.push_back(tree)
            ladder.rungs.push_back(Rung(self.leaves.back() ^ 1, GIVEN, GIVEN, GIVEN))
            return ladder
        left, right = self.build(tree[0]), self.build(tree[1])
        cdef size_t size = self.leaves.size() - leaves_before
        ladder.name = self.proof.next_variable
        self.proof.next_variable += size
        self.proof.step("counter", ladder.name, self.operand(&left), self.operand(&right))
        for rank in range(1, min(size, self.height) + 1):
            self.add_rung(&ladder)
            clauses.assign(rank + 1, GIVEN)
            self.add_clauses(&ladder, &left, &right, below, clauses)
            for handle in below:
                self.derivations.release(handle)
            below.swap(clauses)
        for handle in below:
            self.derivations.release(handle)
        self.oracle.charge()
        return ladder

    cdef operand(self, Ladder* ladder):
        return f"#{ladder.name}" if ladder.name else self.propagator.name_of(ladder.rungs[0].literal)

    cdef int add_rung(self, Ladder* ladder) except -1:
        cdef int output = ladder.name + ladder.rungs.size(), name = self.proof.next_variable
        cdef vector[Literal] clause
        if ladder.rungs.empty():
            ladder.rungs.push_back(Rung(self.oracle.new_variable(output), GIVEN, GIVEN, GIVEN))
            return 0
        cdef int lower = self.propagator.name_of(ladder.rungs.back().literal)
        cdef int64_t first = self.proof.adding("define", 3, name, -lower, -output, 0)
        cdef bint lower_is_first = abs(lower) < output
        self.proof.next_variable += 1
        cdef Rung rung = Rung(
            self.oracle.new_variable(name) ^ 1,
            self.derivations.given(first),
            self.derivations.given(first + 2 - lower_is_first),
            self.derivations.given(first + 1 + lower_is_first),
        )
        self.oracle.phases[rung.literal >> 1] = 0
        clause.push_back(rung.literal ^ 1)
        clause.push_back(ladder.rungs.back().literal)
        self.propagator.add_clause(clause, rung.to_lower)
        ladder.rungs.push_back(rung)
        return 0

    cdef int add_clauses(
        self, Ladder* ladder, Ladder* left, Ladder* right, vector[Handle]& below, vector[Handle]& clauses
    ) except -1:
        """Each way to reach the newest rung. `below` and `clauses` are by the rank on the left."""
        cdef Propagator propagator = self.propagator
        cdef size_t rank = ladder.rungs.size(), on_left, on_right
        cdef vector[Literal] clause
        cdef Handle count
        for on_left in range(rank - min(rank, right.rungs.size()), min(rank, left.rungs.size()) + 1):
            on_right = rank - on_left
            count = self.derivations.count(ladder.name, on_left, on_right)
            propagator.begin_trace()
            propagator.conclude(ladder.rungs.back().literal)
            self.assume_rung(left, on_left)
            self.assume_rung(right, on_right)
            propagator.hints.push_back(count)
            if rank > 1:
                propagator.hints.push_back(below[on_left - 1 if on_left else 0])
                propagator.hints.push_back(ladder.rungs.back().from_both)
            clauses[on_left] = propagator.traced_lemma()
            self.derivations.release(count)
            self.derivations.hold(clauses[on_left])
            clause = propagator.conclusion
            propagator.add_clause(clause, clauses[on_left])
            propagator.ticks += 50
        return 0

    cdef int assume_rung(self, Ladder* ladder, size_t rank) except -1:
        """Put its negation in the lemma, with the hints that lead to its output and to the rung below."""
        if rank and not self.propagator.traced[ladder.rungs[rank - 1].literal >> 1]:
            self.propagator.conclude(ladder.rungs[rank - 1].literal ^ 1)
        if rank > 1:
            self.propagator.hints.push_back(ladder.rungs[rank - 1].to_output)
            self.propagator.hints.push_back(ladder.rungs[rank - 1].to_lower)
        return 0

    cdef int move_weights(self) except -1:
        cdef ProofWriter proof = self.proof
        cdef Literal term
        cdef size_t rank
        cdef int64_t id, first = proof.begin_adding("move", self.leaves.size())
        proof.number(self.unit)
        proof.literal(self.top.name)
        for term in self.leaves:
            proof.cite(self.objective.term(term).id)
            self.objective.term(term).weight -= self.unit
        proof.end_list()
        for rank in range(self.top.rungs.size()):
            term, id = self.top.rungs[rank].literal ^ 1, first + rank
            if rank:
                definition = self.derivations.id_of(self.top.rungs[rank].to_output)
                id = proof.adding("imply", 1, self.unit, self.propagator.name_of(term), 0, definition, id, 0)
            self.objective.add_term(term, self.unit, id)
        return 0
