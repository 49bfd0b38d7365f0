"""The inference rules of MaxSatz (Li, Manyà and Planes, JAIR 2007), which rewrite a whole subtree's formula.

Each is a series of max-resolutions with unit and binary clauses, so no product has over three literals.
The paper matches rules 1 to 4 as patterns. Here one walk back along a conflict's reasons yields them all.
"""

cimport cython
from libc.stdint cimport uint64_t

from solvers.maxsatz.clause cimport INFINITE, NO_CLAUSE, Clause, literals_of, partner, saturated_sum
from solvers.maxsatz.graph cimport Graph, Pair
from solvers.maxsatz.residual cimport Residual


@cython.final
cdef class Rules:
    def __init__(self, Residual formula, Graph graph):
        self.formula, self.graph = formula, graph
        self.clause_to.assign(formula.literal_count, NO_CLAUSE)

    cdef inline Resolvent consume(self, int index, uint64_t weight) noexcept:
        """Start a series of resolutions from a clause of one or two literals."""
        cdef Clause* clause = &self.formula.clauses[index]
        cdef int* literals = literals_of(clause)
        self.formula.pay(index, weight)
        self.graph.take(index, weight)
        return Resolvent(literals[0], literals[1], weight, clause.id)

    cdef int resolve(self, Resolvent* clause, int pivot, int index) except -1:
        """Replace a soft clause by its resolvent with another, and add the compensation clauses."""
        cdef bint hard = self.formula.clauses[index].weight == INFINITE
        cdef Resolvent premise = self.consume(index, clause.weight)
        cdef int own = clause.first ^ clause.second ^ pivot
        cdef int other = premise.first ^ premise.second ^ pivot ^ 1
        cdef bint compensates_own = other != 0 and other != own
        cdef bint compensates_other = own != 0 and other != own and not hard
        if self.formula.log is not None:
            clause.id = self.formula.log.resolve(
                clause.weight, pivot, clause.id, premise.id, 1 + compensates_own + compensates_other
            )
        if compensates_own:
            self.graph.link(self.formula.add(pivot, other ^ 1, own, clause.weight, clause.id + 1))
        if compensates_other:
            self.graph.link(
                self.formula.add(pivot ^ 1, own ^ 1, other, clause.weight, clause.id + 1 + compensates_own)
            )
        clause.first = max(own, other)
        clause.second = 0 if own == other else min(own, other)
        return 0

    cdef int keep_unit(self, Resolvent* unit) except -1:
        self.formula.add_unit(unit.first, unit.weight, unit.id)
        return self.graph.offer_unit(unit.first, unit.weight)

    cdef int merge_binaries(self) except -1:
        """Merge equal binary clauses, and apply the almost-common-clause rule. No weight is set aside yet."""
        cdef int literal
        for literal in range(2, self.formula.literal_count):
            while self.graph.pairs[literal].size() > 1 and self.merge_pair(literal):
                pass
        return 0

    cdef int merge_pair(self, int literal) except -1:
        """Find two clauses by which the literal implies the same variable, and merge them."""
        cdef int* clause_to = self.clause_to.data()
        cdef Clause* clauses = self.formula.clauses.data()
        cdef int earlier = NO_CLAUSE
        cdef Pair pair, seen
        cdef Resolvent resolvent
        cdef uint64_t weight
        self.formula.work += self.graph.pairs[literal].size()
        self.formula.charge_if_long()
        for pair in self.graph.pairs[literal]:
            earlier = clause_to[pair.implied >> 1]
            if earlier != NO_CLAUSE and clauses[pair.clause].weight != INFINITE:
                break
            earlier = NO_CLAUSE
            clause_to[pair.implied >> 1] = pair.clause
        for seen in self.graph.pairs[literal]:
            clause_to[seen.implied >> 1] = NO_CLAUSE
        if earlier == NO_CLAUSE:
            return False
        weight = clauses[pair.clause].weight
        if partner(clauses + earlier, literal ^ 1) != pair.implied:
            resolvent = self.consume(pair.clause, min(weight, clauses[earlier].weight))
            self.resolve(&resolvent, pair.implied, earlier)
            self.keep_unit(&resolvent)
            return True
        self.consume(pair.clause, weight)
        if clauses[earlier].weight != INFINITE:
            weight = saturated_sum(weight, clauses[earlier].weight)
            self.formula.change(earlier).weight = clauses[earlier].spare = weight
            if self.formula.log is not None:
                self.formula.log.fold(clauses[earlier].id, clauses[pair.clause].id)
        return True

    cdef int cycle_length(self, int conflict, uint64_t* weight) noexcept:
        """Count the binary clauses of the cycle that the conflict closes, if any, and find their weight."""
        cdef Clause* clause = &self.formula.clauses[conflict]
        cdef int later = literals_of(clause)[0] ^ 1, earlier = literals_of(clause)[1] ^ 1, length = 1
        if clause.size != 2 or clause.weight == INFINITE:
            return 0
        weight[0] = clause.spare
        while later != earlier:
            if self.graph.positions[later] < self.graph.positions[earlier]:
                later, earlier = earlier, later
            if self.graph.reasons[later] == NO_CLAUSE:
                return 0
            clause = &self.formula.clauses[self.graph.reasons[later]]
            if clause.size != 2:
                return 0
            weight[0] = min(weight[0], clause.spare)
            later = partner(clause, later) ^ 1
            length += 1
        return length

    cdef int resolve_conflict(self, int conflict, uint64_t weight, bint to_empty) except -1:
        """Resolve a soft conflict clause with its reasons, latest first. None has over two literals.

        Up to the first unit clause this is cycle resolution. On to the empty clause it is rule 1 or 2 if the
        conflict is a unit clause, and else rule 3 or 4.
        """
        cdef Resolvent clause = self.consume(conflict, weight)
        cdef int pivot, reason
        self.cycle_resolutions += clause.second != 0
        while clause.second or to_empty:
            pivot = clause.first
            if clause.second and self.graph.positions[clause.second ^ 1] > self.graph.positions[pivot ^ 1]:
                pivot = clause.second
            reason = self.graph.reasons[pivot ^ 1]
            if reason == pivot ^ 1:
                self.consume(reason, weight)
                self.formula.lower = saturated_sum(self.formula.lower, weight)
                if self.formula.log is not None:
                    self.formula.log.cancel(weight, clause.id, self.formula.clauses[reason].id)
                return 0
            self.resolve(&clause, pivot, reason)
        return self.keep_unit(&clause)

    cdef bint resolve_all_cycles(self) except -1:
        """Apply cycle resolution until no cycle of three clauses is left, and tell whether there was one."""
        cdef uint64_t before = self.cycle_resolutions
        cdef int literal
        for literal in range(2, self.formula.literal_count):
            while self.graph.pairs[literal].size() > 1 and self.resolve_cycle_on(literal):
                pass
        return self.cycle_resolutions > before

    cdef bint resolve_cycle_on(self, int literal) except -1:
        cdef Clause* clauses = self.formula.clauses.data()
        cdef int closing = NO_CLAUSE
        cdef Pair out, across, seen
        cdef Resolvent clause
        cdef uint64_t weight
        self.formula.charge_if_long()
        for seen in self.graph.pairs[literal]:
            self.clause_to[seen.implied] = seen.clause
        for out in self.graph.pairs[literal]:
            self.formula.work += self.graph.pairs[out.implied].size()
            for across in self.graph.pairs[out.implied]:
                if clauses[across.clause].weight != INFINITE:
                    closing = self.clause_to[across.implied ^ 1]
                    if closing != NO_CLAUSE:
                        break
            if closing != NO_CLAUSE:
                break
        for seen in self.graph.pairs[literal]:
            self.clause_to[seen.implied] = NO_CLAUSE
        if closing == NO_CLAUSE:
            return False
        weight = min(clauses[out.clause].spare, clauses[across.clause].spare, clauses[closing].spare)
        clause = self.consume(across.clause, weight)
        self.resolve(&clause, across.implied, closing)
        self.resolve(&clause, out.implied ^ 1, out.clause)
        self.keep_unit(&clause)
        self.cycle_resolutions += 1
        return True
