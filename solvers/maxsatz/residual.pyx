"""The formula that is left at a node of the search, and the trail that restores its ancestors.

All unit clauses of a literal are merged into the clause whose index is that literal. The longer ones
are listed in `live`. Assigning a literal does not visit them: one sweep a node drops the satisfied ones
and moves open literals to the front, an order that needs no undoing.
"""

cimport cython
from libc.stdint cimport int64_t, uint8_t, uint64_t
from libc.stdlib cimport abs
from libcpp.vector cimport vector

from msformats.formula cimport Formula
from solvers.budget cimport Budget
from solvers.maxsatz.clause cimport FALSE, FREE, INFINITE, TRUE, Clause, literals_of, saturated_sum
from solvers.maxsatz.log cimport Log

cdef enum:
    SATISFIED = -1


class OutOfBudget(Exception):
    """Raised between steps of the certificate, never within one."""


cdef inline int arrange(Clause* clause, uint8_t* states) noexcept:
    """Put the open literals first and count them, or return SATISFIED."""
    cdef int* literals = clause.few
    cdef int position, literal, size = 0
    if clause.many == NULL:
        size = 3 - states[literals[0]] - states[literals[1]] - states[literals[2]]
        if size < 0:
            return SATISFIED
        if states[literals[0]]:
            literals[0], literals[2] = literals[2], literals[0]
            if states[literals[0]]:
                literals[0], literals[1] = literals[1], literals[0]
        if states[literals[1]] > states[literals[2]]:
            literals[1], literals[2] = literals[2], literals[1]
        return size
    literals = clause.many
    for position in range(clause.length):
        literal = literals[position]
        if states[literal] == TRUE:
            return SATISFIED
        if states[literal] == FREE:
            literals[position], literals[size] = literals[size], literal
            size += 1
    return size


cdef inline Clause* append(vector[Clause]& clauses, int size, uint64_t weight, int64_t id) noexcept:
    """Add a clause whose literals are all 0 as yet."""
    cdef Clause* clause = &clauses.emplace_back()
    clause.weight = clause.spare = weight
    clause.size = clause.length = size
    clause.id = id
    return clause


@cython.final
cdef class Residual:
    def __init__(self, Formula formula, Budget budget, proof=None, assumptions=()):
        cdef vector[int] numbers = vector[int](formula.variables + 1, 0)
        cdef int literal, variable
        for literal in formula.literals:
            numbers[abs(literal)] = 1
        for literal in assumptions:
            numbers[abs(literal)] = 1
        self.budget, self.variables = budget, []
        for variable in range(formula.variables + 1):
            if numbers[variable]:
                self.variables.append(variable)
                numbers[variable] = len(self.variables)
        self.log = None if proof is None else Log(proof, self.variables)
        self.literal_count = 2 * len(self.variables) + 2
        self.states.assign(self.literal_count, FREE)
        self.states[0], self.states[1] = FALSE, TRUE
        self.lower, self.upper = min(formula.cost_of_empty_clauses(), INFINITE), INFINITE
        self.load(formula, numbers)
        for literal in assumptions:
            literal = 2 * numbers[abs(literal)] + (literal > 0)
            if self.states[literal] == FALSE:
                self.lower = INFINITE
            elif self.states[literal] == FREE:
                self.assign(literal)
        for index in self.live:
            if self.clauses[index].length == 1 and self.clauses[index].weight == INFINITE:
                self.enforce(index)

    cdef int load(self, Formula formula, vector[int]& numbers) except -1:
        cdef size_t index
        cdef int literal, position
        cdef Clause* clause
        for literal in range(self.literal_count):
            append(self.clauses, 1, 0, 0).few[0] = literal
        self.hard_occurrences.resize(self.literal_count)
        # Clauses point into this vector, so it must never move.
        self.long_literals.reserve(formula.literals.size())
        self.clauses.reserve(self.literal_count + 2 * formula.size())
        for index in range(formula.size()):
            self.work += 4 * formula.length(index)
            self.charge_if_long()
            if formula.weights[index] == 0 or formula.length(index) == 0 or formula.is_tautology(index):
                continue
            self.live.push_back(self.clauses.size())
            clause = append(self.clauses, formula.length(index), formula.weights[index], index + 1)
            if clause.length > 3:
                clause.many = self.long_literals.data() + self.long_literals.size()
                self.long_literals.resize(self.long_literals.size() + clause.length)
            for position in range(clause.length):
                literal = formula.first(index)[position]
                literal = 2 * numbers[abs(literal)] + (literal > 0)
                literals_of(clause)[position] = literal
                if formula.is_hard(index):
                    self.hard_occurrences[literal].push_back(self.live.back())
        return 0

    cdef int charge(self) except -1:
        cdef uint64_t work = self.work
        self.work = 0
        if self.budget.charge(work):
            raise OutOfBudget
        return 0

    def clauses_left(self):
        """The weight and open literals of each clause of a simplified node, in the instance's numbering."""
        cdef Clause* clause
        cdef int index
        left = []
        for index in list(range(2, self.literal_count)) + list(self.live):
            clause = &self.clauses[index]
            literals = [literal for literal in literals_of(clause)[:clause.size]]
            if clause.weight and self.states[literals[0]] == FREE:
                left.append((clause.weight, [self.variables[x // 2 - 1] * (x % 2 * 2 - 1) for x in literals]))
        return left

    def model(self, int length):
        """The assignment, with free variables false."""
        cdef int number
        bits = bytearray(b"0") * length
        for number, variable in enumerate(self.variables, 1):
            if self.states[2 * number + 1] == TRUE:
                bits[variable - 1] = c"1"
        return bits.decode()

    cdef Checkpoint checkpoint(self) noexcept:
        return Checkpoint(
            self.clauses.size(), self.changes.size(), self.dropped.size(), self.assigned.size(), self.lower
        )

    cdef void restore(self, Checkpoint point) noexcept:
        cdef size_t position, kept = 0
        cdef int index
        cdef Change* change
        for position in reversed(range(point.changes, self.changes.size())):
            change = &self.changes[position]
            self.clauses[change.clause].weight = change.weight
            self.clauses[change.clause].id = change.id
        for position in range(point.assigned, self.assigned.size()):
            self.states[self.assigned[position]] = self.states[self.assigned[position] ^ 1] = FREE
        self.live.insert(self.live.end(), self.dropped.begin() + point.dropped, self.dropped.end())
        for index in self.live:
            self.live[kept] = index
            kept += <size_t>index < point.clauses
        self.live.resize(kept)
        self.clauses.resize(point.clauses)
        self.changes.resize(point.changes)
        self.dropped.resize(point.dropped)
        self.assigned.resize(point.assigned)
        self.propagated, self.lower = point.assigned, point.lower

    cdef int assign(self, int literal) except -1:
        """Make a free literal true, once the certificate has it as a fact."""
        self.states[literal], self.states[literal ^ 1] = TRUE, FALSE
        self.assigned.push_back(literal)
        if self.clauses[literal ^ 1].weight:
            self.falsify(literal ^ 1)
        return 0

    cdef int falsify(self, int index) except -1:
        self.lower = max(self.lower, saturated_sum(self.lower, self.clauses[index].weight))
        if self.log is not None:
            self.log.single(b"false", self.clauses[index].id)
        return 0

    cpdef bint simplify(self) except -1:
        """Draw the consequences of the literals assigned, and tell whether the node still stands."""
        while True:
            self.propagate_hard()
            if self.is_refuted():
                return False
            self.charge_if_long()
            self.sweep()
            if not self.settle_units():
                return not self.is_refuted()

    cdef int propagate_hard(self) except -1:
        cdef int index, literal
        while self.propagated < self.assigned.size() and not self.is_refuted():
            literal = self.assigned[self.propagated] ^ 1
            self.propagated += 1
            self.work += self.hard_occurrences[literal].size()
            for index in self.hard_occurrences[literal]:
                self.enforce(index)
        return 0

    cdef int enforce(self, int index) except -1:
        """Propagate a hard clause if it has at most one literal left."""
        cdef Clause* clause = &self.clauses[index]
        cdef int size = arrange(clause, self.states.data())
        if size == SATISFIED or size > 1 or self.is_refuted():
            return 0
        if self.log is not None:
            self.log.single(b"unit", clause.id)
        if size == 1:
            return self.assign(literals_of(clause)[0])
        self.lower = INFINITE
        return 0

    cdef int sweep(self) except -1:
        """Update `live`. Binary clauses end up first, which makes the later passes over it predictable."""
        cdef size_t binaries = 0, kept = 0
        cdef int index, size
        cdef Clause* clause
        cdef Clause* clauses = self.clauses.data()
        cdef uint8_t* states = self.states.data()
        cdef int* live = self.live.data()
        self.work += self.live.size()
        for index in live[:self.live.size()]:
            clause = clauses + index
            size = clause.size = arrange(clause, states) if clause.weight else SATISFIED
            if size > 1:
                live[kept] = index
                if size == 2:
                    live[kept], live[binaries] = live[binaries], index
                    binaries += 1
                kept += 1
                continue
            self.dropped.push_back(index)
            if size == 1:
                self.add_unit(literals_of(clause)[0], clause.weight, clause.id)
            elif size == 0:
                self.falsify(index)
        self.live.resize(kept)
        return 0

    cdef bint settle_units(self) except -1:
        """Apply the complementary-unit rule, then hardening, and tell whether that assigned a literal."""
        cdef int literal
        cdef uint64_t weight
        cdef size_t assigned = self.assigned.size()
        for literal in range(2, self.literal_count, 2):
            weight = min(self.clauses[literal].weight, self.clauses[literal + 1].weight)
            if weight and self.states[literal] == FREE:
                self.pay(literal, weight)
                self.pay(literal + 1, weight)
                self.lower = saturated_sum(self.lower, weight)
                if self.log is not None:
                    self.log.cancel(weight, self.clauses[literal].id, self.clauses[literal + 1].id)
        if self.is_refuted():
            return False
        weight = self.upper - self.lower if self.upper != INFINITE else INFINITE
        for literal in range(2, self.literal_count):
            if self.clauses[literal].weight >= weight and self.states[literal] == FREE:
                if self.log is not None:
                    self.log.single(b"unit", self.clauses[literal].id)
                self.assign(literal)
        self.work += self.literal_count
        return self.assigned.size() > assigned

    cdef int add_unit(self, int literal, uint64_t weight, int64_t id) except -1:
        cdef Clause* unit = self.change(literal)
        if unit.weight == 0:
            unit.id = id
        elif self.log is not None:
            self.log.fold(unit.id, id)
        unit.weight = saturated_sum(unit.weight, weight)
        return 0

    cdef int add(self, int first, int second, int third, uint64_t weight, int64_t id) except -1:
        """Add a clause of two or three open literals (`third` may be 0), and return its index."""
        self.live.push_back(self.clauses.size())
        cdef int* literals = append(self.clauses, 2 + (third != 0), weight, id).few
        literals[0], literals[1], literals[2] = first, second, third
        return self.live.back()

    cdef int assign_dominant(self, vector[int]& literals) except -1:
        """Make true the literals that are pure, or whose units outweigh the clauses with their negation.

        They become no facts: the certificate pays from the units to strike the negations from their clauses.
        """
        cdef int literal, index, position, size
        cdef Clause* clause
        cdef int* members
        cdef vector[int64_t] hints
        for literal in literals:
            self.states[literal], self.states[literal ^ 1] = TRUE, FALSE
            self.assigned.push_back(literal)
        for index in self.live:
            clause = &self.clauses[index]
            size = arrange(clause, self.states.data())
            if self.log is not None and clause.weight and size != SATISFIED and size < clause.size:
                hints.clear()
                members = literals_of(clause)
                for position in range(size, max(clause.length, 3)):
                    for literal in literals:
                        if members[position] == literal ^ 1:
                            hints.push_back(self.clauses[literal].id)
                hints.push_back(clause.id)
                self.change(index).id = self.log.imply(clause.weight, members, size, hints)
        return 0
