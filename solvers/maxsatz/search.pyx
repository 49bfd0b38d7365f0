"""The depth-first search of MaxSatz, and Knuth's estimate of its size (Math. Comp., 1975)."""

from math import inf
from random import Random

cimport cython
from libc.stdint cimport uint64_t
from libcpp.vector cimport vector

from solvers.maxsatz.bound cimport Bound
from solvers.maxsatz.clause cimport FREE, INFINITE, Clause, literals_of
from solvers.maxsatz.residual cimport Checkpoint, Residual

from solvers.maxsatz.residual import OutOfBudget

cdef enum:
    CLOSED = 0
    # What a unit of weight counts towards branching on a literal, by the size of the clause.
    UNIT_SCORE = 3
    BINARY_SCORE = 4
    LONGER_SCORE = 2


cdef struct Branch:
    Checkpoint before
    int literal


@cython.final
cdef class Search:
    cdef object task, known_upper
    cdef Residual formula
    cdef Bound bound
    cdef bint estimating
    cdef uint64_t nodes

    cdef vector[Branch] branches
    cdef vector[double] scores
    # For each literal, the weight of the clauses of two or more literals that hold it.
    cdef vector[uint64_t] occurring
    cdef vector[int] dominant

    def __init__(self, task, variant, bint estimating=False):
        """A search that is `estimating` leaves the task as it is, but for its budget.

        Loading and `estimate` raise OutOfBudget.
        """
        self.task, self.estimating = task, estimating
        proof = None if estimating else task.proof
        self.formula = Residual(task.formula, task.budget, proof, task.assumptions)
        self.bound = Bound(self.formula, variant)

    def run(self):
        try:
            self.exhaust()
        except OutOfBudget:
            lower = self.formula.lower if self.branches.empty() else self.branches[0].before.lower
            self.task.raise_lower(inf if lower == INFINITE else lower)
        else:
            self.task.raise_lower(self.task.upper)
        self.task.statistics["nodes"] += self.nodes
        self.task.statistics["cycle resolutions"] += self.bound.rules.cycle_resolutions

    cdef int exhaust(self) except -1:
        cdef int literal = self.visit()
        cdef Branch branch
        while literal != CLOSED or not self.branches.empty():
            self.formula.charge()
            if literal != CLOSED:
                self.branches.push_back(Branch(self.formula.checkpoint(), literal))
                if self.formula.log is not None:
                    self.formula.log.assume(literal)
            else:
                # The second branch needs no scope of its own: its literal is now a fact of the parent.
                branch = self.branches.back()
                self.branches.pop_back()
                self.formula.restore(branch.before)
                if self.formula.log is not None:
                    self.formula.log.refute_assumption()
                literal = branch.literal ^ 1
            self.formula.assign(literal)
            literal = self.visit()
        return 0

    def estimate(self, int probes):
        budget, random = self.task.budget, Random(self.task.seed)
        start = budget.work
        literal = self.visit()
        self.formula.charge()
        return budget.work - start + sum([self.sample(literal, random) for _ in range(probes)]) / probes

    cdef double sample(self, int literal, random) except -1:
        """Walk down at random among the children that survive, and scale the work by the choices passed."""
        cdef Checkpoint root = self.formula.checkpoint(), parent
        cdef double total = 0, width = 1
        while literal != CLOSED:
            parent, start = self.formula.checkpoint(), self.formula.budget.work
            children = [child for child in (literal, literal ^ 1) if self.descend(parent, child) != CLOSED]
            total += width * (self.formula.budget.work - start)
            width *= len(children)
            literal = self.descend(parent, random.choice(children)) if children else CLOSED
        self.formula.restore(root)
        return total

    cdef int descend(self, Checkpoint parent, int literal) except -1:
        self.formula.restore(parent)
        self.formula.assign(literal)
        literal = self.visit()
        self.formula.charge()
        return literal

    cdef int read_upper(self) except -1:
        upper = self.task.upper
        if upper is not self.known_upper:
            self.known_upper, self.formula.upper = upper, min(upper, INFINITE)
        return 0

    cdef int visit(self) except -1:
        """Return the literal to branch on, or CLOSED once nothing below the node can beat the best model."""
        cdef int literal
        self.nodes += 1
        self.read_upper()
        while self.formula.simplify():
            if self.formula.live.empty():
                self.complete_model()
                break
            if self.bound.prunes(self.nodes == 1):
                if self.formula.log is not None:
                    self.formula.log.write_subsets()
                break
            if self.bound.harden():
                continue
            self.weigh_literals()
            if self.assign_dominant() and self.branches.empty():
                # The root's bound is reported, so it must be exact.
                continue
            literal = self.choose_literal()
            if literal:
                return literal
        return CLOSED

    cdef int complete_model(self) except -1:
        """Only unit clauses are left, and no two are opposite: satisfying them costs the lower bound."""
        cdef int literal
        if self.estimating:
            return 0
        for literal in range(2, self.formula.literal_count):
            if self.formula.states[literal] == FREE and self.formula.clauses[literal].weight:
                self.formula.assign(literal)
        self.task.offer(self.formula.model(self.task.formula.variables))
        return 0

    cdef int weigh_literals(self) except -1:
        cdef int index, position, literal
        cdef Clause* clause
        cdef int* literals
        cdef double score
        cdef uint64_t gap = self.formula.upper - self.formula.lower
        self.scores.assign(self.formula.literal_count, 0)
        self.occurring.assign(self.formula.literal_count, 0)
        for index in self.formula.live:
            clause = &self.formula.clauses[index]
            literals = literals_of(clause)
            score = <double>min(clause.weight, gap) * (BINARY_SCORE if clause.size == 2 else LONGER_SCORE)
            for position in range(clause.size):
                literal = literals[position]
                self.scores[literal] += score
                self.occurring[literal] += min(clause.weight, INFINITE - self.occurring[literal])
        self.formula.work += 2 * self.formula.live.size()
        return 0

    cdef bint assign_dominant(self) except -1:
        cdef int literal, sign
        self.dominant.clear()
        for literal in range(2, self.formula.literal_count, 2):
            if self.formula.states[literal] == FREE:
                for sign in range(literal, literal + 2):
                    if self.formula.clauses[sign ^ 1].weight == 0 and (
                        self.formula.clauses[sign].weight >= self.occurring[sign ^ 1]
                    ):
                        self.dominant.push_back(sign)
                        break
        if not self.dominant.empty():
            self.formula.assign_dominant(self.dominant)
        return not self.dominant.empty()

    cdef int choose_literal(self) noexcept:
        """The variable that weighs most in both signs, in its heavier sign; 0 if all are assigned."""
        cdef int literal, best = 0
        cdef Clause* units = self.formula.clauses.data()
        cdef double negative, positive, score, best_score = -1
        for literal in range(2, self.formula.literal_count, 2):
            if self.formula.states[literal] == FREE:
                negative = self.scores[literal] + UNIT_SCORE * <double>units[literal].weight
                positive = self.scores[literal + 1] + UNIT_SCORE * <double>units[literal + 1].weight
                score = 1024 * negative * positive + negative + positive
                if score > best_score:
                    best, best_score = literal + (positive > negative), score
        return best
