# The formula as the checker has it, with unit propagation on its hard clauses.
#
# What is soft is a set of weighted literals, at most one for a variable. A true one is *gained*, a false
# one is *lost* and costs its weight.

cdef struct Soft:
    int literal
    int64_t id
    uint64_t weight

cdef struct Occurrence:
    int clause
    int other  # of a binary clause, or 0


@cython.final
cdef class Propagator:
    cdef Budget budget
    cdef ProofWriter proof
    cdef int given_variables, variables  # the second counts those that MinSAT defines too
    cdef vector[int] literals
    cdef vector[size_t] starts
    cdef vector[int64_t] ids
    cdef vector[Occurrence] occurrences
    cdef vector[size_t] occurrence_starts
    cdef int first_definition
    cdef vector[Soft] softs  # by variable; the weight is 0 where there is none

    cdef vector[int8_t] signs
    cdef vector[int] trail, reasons
    cdef int conflict
    cdef readonly uint64_t lost
    cdef uint64_t work
    cdef vector[uint8_t] seen
    cdef vector[int] numbers  # scratch space by variable, NONE between uses

    def __init__(self, Formula formula, bint minsat, Budget budget, ProofWriter proof):
        """A longer soft clause of MaxSAT must be heavy: it is taken as hard."""
        cdef size_t index
        cdef int64_t clause_id
        cdef int sign = -1 if minsat else 1
        self.budget, self.proof, self.variables = budget, proof, formula.variables
        self.given_variables = formula.variables
        self.softs.resize(self.variables + 1)
        self.starts.push_back(0)
        for index in range(formula.size()):
            clause_id = index + 1
            if formula.weights[index] == 0 or formula.is_tautology(index):
                continue
            if formula.is_hard(index):
                self.add_clause(formula.first(index), formula.length(index), clause_id)
            elif formula.length(index) == 1:
                self.add_soft(sign * formula.first(index)[0], clause_id, formula.weights[index])
            elif formula.length(index) > 1 and not minsat:
                clause_id = self.harden(formula.first(index), formula.length(index), clause_id)
                self.add_clause(formula.first(index), formula.length(index), clause_id)
        self.first_definition = self.ids.size()
        if minsat:
            self.add_definitions(formula)
        self.index_occurrences()
        self.signs.resize(self.variables + 1)
        self.reasons.resize(self.variables + 1)
        self.seen.resize(self.variables + 1)
        self.numbers.resize(self.variables + 1, NONE)
        self.trail.reserve(self.variables)
        budget.charge(2 * self.literals.size() + self.variables)

    cdef int add_clause(self, const int* literals, int length, int64_t clause_id) except -1:
        cdef int index
        for index in range(length):
            self.literals.push_back(literals[index])
        self.starts.push_back(self.literals.size())
        self.ids.push_back(clause_id)
        return 0

    cdef int64_t harden(self, const int* literals, int length, int64_t clause_id) except -1:
        cdef vector[int64_t] hints
        hints.push_back(clause_id)
        return write_lemma(self.proof, literals, length, hints) if self.proof is not None else 0

    cdef int add_soft(self, int literal, int64_t clause_id, uint64_t weight) except -1:
        """Fold equal units, and cancel opposite ones."""
        cdef Soft* soft = &self.softs[abs(literal)]
        cdef uint64_t common = min(weight, soft.weight)
        if soft.weight and soft.literal == literal:
            if self.proof is not None:
                self.proof.step("fold", soft.id, clause_id)
            soft.weight += weight
            return 0
        if common and self.proof is not None:
            self.proof.step("core", common, soft.id, clause_id, 0)
        self.lost += common
        soft.weight -= common
        if weight > common:
            soft[0] = Soft(literal, clause_id, weight - common)
        return 0

    cdef int add_definitions(self, Formula formula) except -1:
        """Give each longer soft clause of MinSAT its variable and its clauses, as the checker does."""
        cdef size_t index
        cdef int position, length
        cdef int64_t clause_id = formula.size() + 1
        cdef vector[int] clause
        for index in range(formula.size()):
            length = formula.length(index)
            if formula.is_hard(index) or length < 2:
                continue
            self.variables += 1
            self.softs.push_back(Soft(-self.variables, index + 1, formula.weights[index]))
            if formula.weights[index]:
                clause.assign(formula.first(index), formula.first(index) + length)
                clause.push_back(-self.variables)
                self.add_clause(clause.data(), length + 1, clause_id)
                for position in range(length):
                    clause[0], clause[1] = self.variables, -formula.first(index)[position]
                    self.add_clause(clause.data(), 2, clause_id + 1 + position)
            clause_id += 1 + length
        return 0

    cdef int index_occurrences(self) except -1:
        cdef size_t position, slot
        cdef int clause, literal, other
        self.occurrence_starts.resize(2 * self.variables + 4)
        for literal in self.literals:
            self.occurrence_starts[self.slot(literal) + 2] += 1
        for slot in range(1, self.occurrence_starts.size()):
            self.occurrence_starts[slot] += self.occurrence_starts[slot - 1]
        self.occurrences.resize(self.literals.size())
        for clause in range(<int>self.ids.size()):
            for position in range(self.starts[clause], self.starts[clause + 1]):
                literal, other = self.literals[position], 0
                if self.length(clause) == 2:
                    other = self.literals[2 * self.starts[clause] + 1 - position]
                slot = self.slot(literal) + 1
                self.occurrences[self.occurrence_starts[slot]] = Occurrence(clause, other)
                self.occurrence_starts[slot] += 1
        return 0

    cdef inline size_t slot(self, int literal) noexcept:
        return 2 * <size_t>abs(literal) + (literal > 0)

    cdef inline int length(self, int clause) noexcept:
        return self.starts[clause + 1] - self.starts[clause]

    cdef inline int value(self, int literal) noexcept:
        """1 for true, -1 for false, 0 for open."""
        cdef int sign = self.signs[abs(literal)]
        return sign if literal > 0 else -sign

    cdef inline bint loses(self, int literal) noexcept:
        return self.softs[abs(literal)].literal == -literal and self.softs[abs(literal)].weight != 0

    cdef inline void assign(self, int literal, int reason) noexcept:
        self.signs[abs(literal)] = 2 * (literal > 0) - 1
        self.reasons[abs(literal)] = reason
        self.trail.push_back(literal)
        if self.loses(literal):
            self.lost += self.softs[abs(literal)].weight

    cdef inline bint assume(self, int literal) noexcept:
        """Make an open literal true and propagate. On False, `conflict` is a false clause."""
        self.assign(literal, NONE)
        return self.propagate(self.trail.size() - 1)

    cdef bint propagate(self, size_t head) noexcept:
        cdef size_t slot, position
        cdef Occurrence occurrence
        while head < self.trail.size():
            slot = self.slot(-self.trail[head])
            head += 1
            self.work += 1 + self.occurrence_starts[slot + 1] - self.occurrence_starts[slot]
            for position in range(self.occurrence_starts[slot], self.occurrence_starts[slot + 1]):
                occurrence = self.occurrences[position]
                if occurrence.other == 0 or self.value(occurrence.other) < 0:
                    if not self.visit(occurrence.clause):
                        return False
                elif self.value(occurrence.other) == 0:
                    self.assign(occurrence.other, occurrence.clause)
        return True

    cdef inline bint visit(self, int clause) noexcept:
        """Assign the clause's last literal if it has just one. Returns False if it has none."""
        cdef size_t position
        cdef int value, last = 0
        for position in range(self.starts[clause], self.starts[clause + 1]):
            value = self.value(self.literals[position])
            if value > 0 or (value == 0 and last):
                return True
            if value == 0:
                last = self.literals[position]
        if last:
            self.assign(last, clause)
        else:
            self.conflict = clause
        return last != 0

    cdef int count_open(self, int clause) noexcept:
        """The count of open literals, or 0 if the clause is satisfied."""
        cdef size_t position
        cdef int count = 0
        for position in range(self.starts[clause], self.starts[clause + 1]):
            if self.value(self.literals[position]) > 0:
                return 0
            count += self.value(self.literals[position]) == 0
        return count

    cpdef void backtrack(self, size_t size) noexcept:
        cdef int literal
        while self.trail.size() > size:
            literal = self.trail.back()
            self.trail.pop_back()
            self.signs[abs(literal)] = 0
            if self.loses(literal):
                self.lost -= self.softs[abs(literal)].weight

    cdef inline bint spend(self, uint64_t work) except -1:
        """Charge this work and that of propagation to the budget, and tell whether it has ended."""
        work, self.work = work + self.work, 0
        return self.budget.charge(work)

    cdef int explain(self, int clause, size_t start, vector[int64_t]& hints) except -1:
        """Append the reasons on the trail from `start` that the clause depends on, and then the clause."""
        cdef size_t index, position
        cdef int variable
        cdef vector[int] causes
        causes.push_back(clause)
        for position in range(self.starts[clause], self.starts[clause + 1]):
            self.seen[abs(self.literals[position])] = True
        for index in range(self.trail.size(), start, -1):
            variable = abs(self.trail[index - 1])
            if self.seen[variable] and self.reasons[variable] != NONE and self.reasons[variable] != clause:
                causes.push_back(self.reasons[variable])
                for position in range(self.starts[causes.back()], self.starts[causes.back() + 1]):
                    self.seen[abs(self.literals[position])] = True
        while causes.size():
            hints.push_back(self.ids[causes.back()])
            for position in range(self.starts[causes.back()], self.starts[causes.back() + 1]):
                self.seen[abs(self.literals[position])] = False
            causes.pop_back()
        return 0

    cdef int64_t write_refutation(self, int clause, size_t start, int one, int other) except -1:
        """Write the lemma (¬one ∨ ¬other), where the two were assumed from `start` and led to the clause."""
        cdef vector[int64_t] hints
        cdef int[2] lemma = [-one, -other]
        self.explain(clause, start, hints)
        return write_lemma(self.proof, lemma, 1 if one == other else 2, hints)

    def settle(self, assumptions):
        """Assign all that holds at the root, failed soft literals too. Returns False on a conflict."""
        cdef int literal, clause, variable
        cdef size_t start
        cdef int64_t lemma = 0
        cdef bint consistent = True
        for literal in assumptions:
            if self.value(literal) < 0:
                return False
            if self.value(literal) == 0:
                self.assign(literal, NONE)
        for clause in range(<int>self.ids.size()):
            if consistent and self.length(clause) == 1:
                consistent = self.visit(clause)
        consistent = consistent and self.propagate(0)
        self.write_facts(0, 0, consistent)
        for variable in range(1, self.variables + 1):
            if not consistent or self.spend(1):
                break
            if self.softs[variable].weight == 0 or self.signs[variable]:
                continue
            literal, start = self.softs[variable].literal, self.trail.size()
            if self.assume(literal):
                self.backtrack(start)
                continue
            if self.proof is not None:
                lemma = self.write_refutation(self.conflict, start, literal, literal)
            self.backtrack(start)
            consistent = self.assume(-literal)
            self.write_facts(lemma, start, consistent)
        return consistent

    cdef int write_facts(self, int64_t lemma, size_t start, bint consistent) except -1:
        """Log the trail from `start`, which the unit `lemma` may have begun, and the weight that it loses."""
        cdef size_t index
        cdef vector[int64_t] ids
        if self.proof is None:
            return 0
        if lemma:
            ids.push_back(lemma)
        for index in range(start, self.trail.size()):
            if self.reasons[abs(self.trail[index])] != NONE:
                ids.push_back(self.ids[self.reasons[abs(self.trail[index])]])
        if not consistent:
            ids.push_back(self.ids[self.conflict])
        write_list(self.proof, "unit", ids)
        ids.clear()
        for index in range(start, self.trail.size()):
            if consistent and self.loses(self.trail[index]):
                ids.push_back(self.softs[abs(self.trail[index])].id)
        return write_list(self.proof, "false", ids)

    def components(self):
        """The open variables, grouped by the clauses that are not yet satisfied."""
        cdef int variable, clause, literal
        cdef size_t index, position, inner, slot
        cdef vector[uint8_t] reached, visited
        cdef vector[int] group
        reached.resize(self.variables + 1)
        visited.resize(self.ids.size())
        groups = []
        for variable in range(1, self.variables + 1):
            if reached[variable] or self.signs[variable]:
                continue
            reached[variable], index = True, 0
            group.assign(1, variable)
            while index < group.size():
                slot = self.slot(-group[index])
                index += 1
                for position in range(self.occurrence_starts[slot], self.occurrence_starts[slot + 2]):
                    clause = self.occurrences[position].clause
                    if visited[clause]:
                        continue
                    visited[clause] = True
                    if not self.count_open(clause):
                        continue
                    for inner in range(self.starts[clause], self.starts[clause + 1]):
                        literal = self.literals[inner]
                        if not reached[abs(literal)] and self.value(literal) == 0:
                            reached[abs(literal)] = True
                            group.push_back(abs(literal))
            if group.size() > 1:
                sort(group.begin(), group.end())
                groups.append(group)
        return groups

    def plain_model(self, int variables):
        """The assigned values, with every open soft literal gained and all else false."""
        cdef int variable, literal
        cdef bytearray bits = bytearray(b"0" * variables)
        for variable in range(1, variables + 1):
            literal = self.value(variable) if self.value(variable) else self.softs[variable].literal
            if literal > 0:
                bits[variable - 1] = c"1"
        return bits

    @property
    def assigned(self):
        return self.trail.size()
