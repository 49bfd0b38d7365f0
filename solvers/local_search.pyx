"""Finds good models by flipping variables, for MaxSAT and MinSAT.

With hard clauses or many variables it is clause weighting in the style of NuWLS (Chu, Cai and Luo,
AAAI 2023): clauses that stay violated at local optima gain weight, soft ones up to a cap. A small formula
of soft clauses alone gets robust tabu search on its true weights (Smyth, Hoos and Stützle, 2003).
"""

cimport cython
from libc.stdint cimport INT64_MIN, UINT64_MAX, int64_t, uint8_t, uint64_t
from libc.stdlib cimport abs, llabs
from libcpp.vector cimport vector

from msformats.formula cimport Formula
from solvers.budget cimport Budget

cdef enum:
    TABU_VARIABLES = 400
    SAMPLES = 24
    # The search weight of an average soft clause, and what a violated hard clause gains at a time.
    SCALE = 1 << 12
    SOFT_STEPS = 12
    FLIPS_PER_REPORT = 1 << 15


def improve(task, flips):
    """Offer the task the best model seen in so many flips. The walk starts at the task's model, if any."""
    if not task.solved and not task.budget.poll():
        Walk(task).run(flips)


@cython.final
cdef class IndexSet:
    """A set of small numbers that can be sampled."""

    cdef vector[int] items
    cdef vector[int] places

    def __init__(self, size_t limit):
        self.places.assign(limit, -1)

    cdef inline void put(self, int item, bint member) noexcept:
        cdef int place = self.places[item]
        if member and place < 0:
            self.places[item] = self.items.size()
            self.items.push_back(item)
        elif not member and place >= 0:
            self.items[place] = self.items.back()
            self.places[self.items.back()] = place
            self.items.pop_back()
            self.places[item] = -1


cdef struct Tally:
    # What the walk gains by satisfying the clause: negative for a soft clause of MinSAT.
    int64_t weight
    int true_count
    # The exclusive or of the variables that satisfy the clause, so the only one if there is just one.
    int true_variables


@cython.final
cdef class Walk:
    cdef object task
    cdef Formula formula
    cdef bint minsat, tabu
    cdef uint64_t random_state, cost, best_cost, work
    cdef int64_t step
    cdef double scale

    # Variables are renumbered from 0 without gaps. A literal is twice its variable, plus 1 if positive.
    cdef vector[int] names, literals
    cdef vector[size_t] first_occurrence
    cdef vector[int] occurrences
    cdef vector[Tally] tallies
    cdef vector[uint8_t] values, best_values
    cdef vector[int64_t] scores, flipped_at
    cdef IndexSet improving, violated_hard, violated_soft, changed_since_best

    def __init__(self, task):
        self.task, self.formula, self.minsat = task, task.formula, task.minsat
        self.random_state = task.seed % 2**64
        self.best_cost = min(task.upper, UINT64_MAX)
        self.index_clauses()
        self.improving = IndexSet(self.names.size())
        self.changed_since_best = IndexSet(self.names.size())
        self.violated_hard = IndexSet(self.formula.size())
        self.violated_soft = IndexSet(self.formula.size())
        if task.model is None:
            self.assign_by_propagation()
        else:
            for name in self.names:
                self.values.push_back(task.model[name - 1] == "1")
        self.best_values = self.values
        self.weigh_clauses()

    cdef int index_clauses(self) except -1:
        cdef vector[int] numbers = vector[int](self.formula.variables + 1, -1)
        cdef int literal, position
        cdef size_t clause
        for literal in self.formula.literals:
            if numbers[abs(literal)] < 0:
                numbers[abs(literal)] = self.names.size()
                self.names.push_back(abs(literal))
            self.literals.push_back(2 * numbers[abs(literal)] + (literal > 0))
        self.first_occurrence.assign(2 * self.names.size() + 1, 0)
        for clause in range(self.formula.size()):
            if self.matters(clause):
                for position in range(self.formula.length(clause)):
                    self.first_occurrence[self.first(clause)[position]] += 1
        for literal in range(2 * self.names.size()):
            self.first_occurrence[literal + 1] += self.first_occurrence[literal]
        self.occurrences.resize(self.first_occurrence.back())
        for clause in range(self.formula.size()):
            if self.matters(clause):
                for position in range(self.formula.length(clause)):
                    literal = self.first(clause)[position]
                    self.first_occurrence[literal] -= 1
                    self.occurrences[self.first_occurrence[literal]] = clause
        self.work += 4 * self.literals.size()
        return 0

    cdef inline int* first(self, size_t clause) noexcept:
        return self.literals.data() + self.formula.starts[clause]

    cdef inline bint matters(self, size_t clause) except -1:
        if self.formula.weights[clause] == 0 or self.formula.length(clause) == 0:
            return False
        return not self.formula.is_tautology(clause)

    cdef inline size_t random_below(self, size_t limit) noexcept:
        self.random_state = self.random_state * 6364136223846793005ULL + 1442695040888963407ULL
        return (self.random_state >> 32) * limit >> 32

    cdef int assign_by_propagation(self) except -1:
        """Give variables the value that their soft clauses prefer, unless hard clauses force the other."""
        cdef uint8_t unset = 2
        cdef vector[double] wishes = vector[double](2 * self.names.size(), 0)
        cdef vector[int] open_counts, forced
        cdef size_t clause, at, variable = 0
        cdef int literal, position, length
        self.values.assign(self.names.size(), unset)
        for clause in range(self.formula.size()):
            length = self.formula.length(clause)
            open_counts.push_back(length)
            if not self.formula.is_hard(clause):
                for position in range(length):
                    literal = self.first(clause)[position] ^ self.minsat
                    wishes[literal] += <double>self.formula.weights[clause] / length
            elif length == 1:
                forced.push_back(self.first(clause)[0])
        while variable < self.names.size():
            if forced.empty():
                forced.push_back(2 * variable + (wishes[2 * variable + 1] > wishes[2 * variable]))
                variable += 1
            while not forced.empty():
                literal = forced.back()
                forced.pop_back()
                if self.values[literal >> 1] != unset:
                    continue
                self.values[literal >> 1] = literal & 1
                for at in range(self.first_occurrence[literal], self.first_occurrence[literal + 1]):
                    open_counts[self.occurrences[at]] = 0
                literal ^= 1
                for at in range(self.first_occurrence[literal], self.first_occurrence[literal + 1]):
                    clause = self.occurrences[at]
                    open_counts[clause] -= 1
                    if open_counts[clause] == 1 and self.formula.is_hard(clause):
                        for position in range(self.formula.length(clause)):
                            forced.push_back(self.first(clause)[position])
        return 0

    cdef int weigh_clauses(self) except -1:
        cdef size_t clause, soft = 0, hard = 0
        cdef double total = 0
        cdef int position, literal
        cdef Tally* tally
        for clause in range(self.formula.size()):
            if self.formula.is_hard(clause):
                hard += 1
            else:
                soft += 1
                total += self.formula.weights[clause]
        self.scale = <double>SCALE * soft / total if total else 1
        self.tabu = hard == 0 and self.names.size() <= TABU_VARIABLES
        self.scores.assign(self.names.size(), 0)
        self.flipped_at.assign(self.names.size(), -TABU_VARIABLES)
        self.tallies.assign(self.formula.size(), Tally(0, 0, 0))
        for clause in range(self.formula.size()):
            tally = &self.tallies[clause]
            for position in range(self.formula.length(clause)):
                literal = self.first(clause)[position]
                if self.values[literal >> 1] == literal & 1:
                    tally.true_count += 1
                    tally.true_variables ^= literal >> 1
            if self.matters(clause):
                self.add_weight(clause, self.weight_step(clause))
                if (tally.true_count > 0) == self.wants_false(clause):
                    self.set_violated(clause, True)
            elif not self.formula.is_hard(clause) and (tally.true_count > 0) == self.minsat:
                self.cost += self.formula.weights[clause]
        return 0

    cdef inline bint wants_false(self, int clause) noexcept:
        return self.minsat and not self.formula.is_hard(clause)

    cdef inline int64_t weight_step(self, int clause) noexcept:
        if self.formula.is_hard(clause):
            return SCALE
        return (1 + <int64_t>(self.formula.weights[clause] * self.scale)) * (-1 if self.minsat else 1)

    cdef inline void set_violated(self, int clause, bint violated) noexcept:
        if self.formula.is_hard(clause):
            self.violated_hard.put(clause, violated)
            return
        self.cost += self.formula.weights[clause] if violated else -self.formula.weights[clause]
        if not self.tabu:
            self.violated_soft.put(clause, violated)

    cdef inline void add_score(self, int variable, int64_t change) noexcept:
        self.scores[variable] += change
        if not self.tabu:
            self.improving.put(variable, self.scores[variable] > 0)

    cdef inline void add_scores(self, int clause, int64_t change) noexcept:
        cdef int position
        cdef int* literals = self.first(clause)
        for position in range(self.formula.length(clause)):
            self.add_score(literals[position] >> 1, change)
        self.work += self.formula.length(clause)

    cdef void add_weight(self, int clause, int64_t change) noexcept:
        cdef Tally* tally = &self.tallies[clause]
        tally.weight += change
        if tally.true_count == 0:
            self.add_scores(clause, change)
        elif tally.true_count == 1:
            self.add_score(tally.true_variables, -change)

    cdef void flip(self, int variable) noexcept:
        cdef int literal = 2 * variable + 1 - self.values[variable], clause
        cdef size_t at
        cdef Tally* tally
        self.values[variable] ^= 1
        self.flipped_at[variable] = self.step
        self.changed_since_best.put(variable, self.values[variable] != self.best_values[variable])
        for at in range(self.first_occurrence[literal], self.first_occurrence[literal + 1]):
            clause = self.occurrences[at]
            tally = &self.tallies[clause]
            if tally.true_count == 0:
                self.add_scores(clause, -tally.weight)
                self.add_score(variable, -tally.weight)
                self.set_violated(clause, self.wants_false(clause))
            elif tally.true_count == 1:
                self.add_score(tally.true_variables, tally.weight)
            tally.true_count += 1
            tally.true_variables ^= variable
        literal ^= 1
        for at in range(self.first_occurrence[literal], self.first_occurrence[literal + 1]):
            clause = self.occurrences[at]
            tally = &self.tallies[clause]
            tally.true_count -= 1
            tally.true_variables ^= variable
            if tally.true_count == 0:
                self.add_score(variable, tally.weight)
                self.add_scores(clause, tally.weight)
                self.set_violated(clause, not self.wants_false(clause))
            elif tally.true_count == 1:
                self.add_score(tally.true_variables, -tally.weight)
        self.work += self.first_occurrence[2 * variable + 2] - self.first_occurrence[2 * variable]

    cdef inline int better(self, int variable, int best) noexcept:
        """The one with the higher score, or else the one flipped longer ago. `best` may be -1."""
        if best < 0 or self.scores[variable] > self.scores[best]:
            return variable
        if self.scores[variable] == self.scores[best] and self.flipped_at[variable] < self.flipped_at[best]:
            return variable
        return best

    cdef int pick_by_tabu(self) noexcept:
        cdef int count = self.names.size(), variable, best = self.step % count
        cdef int64_t newest = self.step - 2 - count // 16 - self.random_below(count // 8 + 3)
        cdef int64_t score, best_score = INT64_MIN
        if self.flipped_at[best] < self.step - 10 * count:
            return best
        for variable in range(count):
            # The low bits break ties for the variable flipped longest ago.
            score = (self.scores[variable] << 10) + min(self.step - self.flipped_at[variable], 1023)
            if score > best_score and self.flipped_at[variable] < newest:
                best, best_score = variable, score
        self.work += count // 4
        return best

    cdef int pick_by_weighting(self) noexcept:
        cdef int best = -1, variable, clause, position
        cdef size_t count = self.improving.items.size(), sample
        cdef IndexSet violated
        self.work += SAMPLES
        if count:
            for sample in range(min(count, <size_t>SAMPLES)):
                variable = self.improving.items[sample if count <= SAMPLES else self.random_below(count)]
                best = self.better(variable, best)
            return best
        violated = self.violated_soft if self.violated_hard.items.empty() else self.violated_hard
        self.raise_weights(violated)
        clause = violated.items[self.random_below(violated.items.size())]
        if self.random_below(100) == 0:
            return self.first(clause)[self.random_below(self.formula.length(clause))] >> 1
        for position in range(self.formula.length(clause)):
            variable = self.first(clause)[position] >> 1
            if (self.values[variable] == self.first(clause)[position] & 1) == self.wants_false(clause):
                best = self.better(variable, best)
        return best

    cdef void raise_weights(self, IndexSet violated) noexcept:
        cdef int clause
        cdef int64_t step
        for clause in violated.items:
            step = self.weight_step(clause)
            if self.formula.is_hard(clause) or llabs(self.tallies[clause].weight) < SOFT_STEPS * llabs(step):
                self.add_weight(clause, step)
        self.work += violated.items.size()

    cdef void keep_as_best(self) noexcept:
        cdef int variable
        self.best_cost = self.cost
        while not self.changed_since_best.items.empty():
            variable = self.changed_since_best.items.back()
            self.best_values[variable] = self.values[variable]
            self.changed_since_best.put(variable, False)

    cdef int report(self) except -1:
        cdef size_t variable
        if self.best_cost < min(self.task.upper, UINT64_MAX):
            bits = bytearray(b"0") * self.formula.variables
            for variable in range(self.names.size()):
                bits[self.names[variable] - 1] = c"0" + self.best_values[variable]
            self.task.offer(bits.decode())
        return 0

    cdef int run(self, int64_t flips) except -1:
        cdef Budget budget = self.task.budget
        cdef uint64_t lower = self.task.lower
        while True:
            if self.violated_hard.items.empty():
                if self.cost < self.best_cost:
                    self.keep_as_best()
                if self.names.empty() or not self.tabu and self.violated_soft.items.empty():
                    break
            if self.step >= flips or self.best_cost <= lower or budget.charge(self.work):
                break
            self.work = 0
            self.step += 1
            self.flip(self.pick_by_tabu() if self.tabu else self.pick_by_weighting())
            if self.step % FLIPS_PER_REPORT == 0:
                self.report()
        return self.report()
