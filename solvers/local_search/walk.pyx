"""An assignment that changes by flips, and what each flip would gain by the weights that a strategy sets."""

cimport cython
from libc.math cimport log2
from libc.stdint cimport UINT64_MAX, int32_t, int64_t, uint32_t, uint64_t

from msformats.formula cimport int128_t
from solvers.local_search.clauses cimport Clauses, Literal
from solvers.local_search.index_set cimport IndexSet

cdef int64_t NEVER = -(1 << 20)
# A clause visit costs this much work in a formula that fits the cache, and more for each doubling beyond.
cdef double PRICE = 0.8
cdef double CACHED_CLAUSES = 1 << 16
cdef double PRICE_A_DOUBLING = 0.9


cdef inline void add_score(Walk walk, uint32_t variable, int64_t change) noexcept:
    walk.scores[variable] += change
    if change > 0 and walk.lists_improving and walk.scores[variable] > 0:
        walk.improving.add(variable)


cdef inline void add_scores(Walk walk, Tally* tally, int64_t change) noexcept:
    cdef uint32_t position
    if change:
        for position in range(tally.start, tally[1].start):
            add_score(walk, walk.clauses.literals[position] >> 1, change)
        walk.work += 2 + (tally[1].start - tally.start) // 2


cdef inline void note_change(Walk walk, uint32_t clause, bint satisfied) noexcept:
    if clause < walk.clauses.hard_count:
        if satisfied:
            walk.violated_hard.discard(clause)
        else:
            walk.violated_hard.add(clause)
    elif satisfied == walk.clauses.wants_false(clause):
        walk.cost += walk.clauses.cost(clause)
        walk.violated_soft.add(clause - walk.clauses.hard_count)
    else:
        walk.cost -= walk.clauses.cost(clause)
        walk.violated_soft.discard(clause - walk.clauses.hard_count)


cdef inline double violation(double slack) noexcept:
    """As a clause counts 1: half for being violated at all, and half for each mean coefficient missing."""
    return 0.5 - 0.5 * slack if slack < 0 else 0


cdef inline int64_t gain(int32_t weight, double slack, double shift, double unit) noexcept:
    return <int64_t>(weight * (violation(slack * unit) - violation((slack + shift) * unit)))


@cython.final
cdef class Walk:
    def __init__(self, task, Clauses clauses):
        cdef size_t variables = clauses.names.size(), clause
        self.task, self.clauses = task, clauses
        self.random_state = (task.seed + task.budget.work) % 2**64
        self.best_cost = min(task.upper, UINT64_MAX)
        self.price = PRICE + PRICE_A_DOUBLING * log2(max(1.0, clauses.size / CACHED_CLAUSES))
        self.signs.resize(variables)
        self.best_signs.resize(variables)
        self.tallies.resize(clauses.size + 1)
        for clause in range(self.tallies.size()):
            self.tallies[clause].start = clauses.starts[clause]
        self.balances.resize(clauses.inequality_count)
        self.improving = IndexSet(variables)
        self.changed_since_best = IndexSet(variables)
        self.violated_hard = IndexSet(clauses.hard_count)
        self.violated_soft = IndexSet(clauses.size - clauses.hard_count)

    def start_at(self, str model):
        cdef bytes encoded = model.encode("ascii")
        cdef const char* bits = encoded
        cdef size_t variable
        for variable in range(self.variable_count()):
            self.signs[variable] = bits[self.clauses.names[variable] - 1] == c"0"
        self.recount()

    cdef int recount(self) except -1:
        """Start afresh from `signs`, with no weight on any clause."""
        cdef uint32_t clause, position, variable
        cdef Literal literal
        cdef Tally* tally
        self.scores.assign(self.variable_count(), 0)
        self.flipped_at.assign(self.variable_count(), self.flips + NEVER)
        for members in (self.improving, self.changed_since_best, self.violated_hard, self.violated_soft):
            (<IndexSet>members).clear()
        for variable in range(self.variable_count()):
            if self.signs[variable] != self.best_signs[variable]:
                self.changed_since_best.add(variable)
        self.cost = self.clauses.fixed_cost
        for clause in range(self.clauses.inequality_count):
            self.recount_inequality(clause)
        for clause in range(self.clauses.inequality_count, self.clauses.size):
            tally = &self.tallies[clause]
            tally.weight = tally.true_count = tally.true_variables = 0
            for position in range(tally.start, tally[1].start):
                literal = self.clauses.literals[position]
                tally.true_count += self.is_true(literal)
                tally.true_variables ^= (literal >> 1) * self.is_true(literal)
            if (tally.true_count > 0) == self.clauses.wants_false(clause):
                note_change(self, clause, tally.true_count > 0)
        self.task.budget.spend(self.clauses.size + self.clauses.literals.size() // 4)
        return 0

    cdef void recount_inequality(self, uint32_t inequality) noexcept:
        cdef Balance* balance = &self.balances[inequality]
        cdef uint32_t position
        cdef uint64_t coefficient
        cdef double total = 0
        self.tallies[inequality].weight = 0
        balance.slack = -self.clauses.degrees[inequality]
        for position in range(self.clauses.starts[inequality], self.clauses.starts[inequality + 1]):
            coefficient = self.clauses.coefficients[position]
            balance.slack += coefficient if self.is_true(self.clauses.literals[position]) else 0
            balance.largest_coefficient = max(balance.largest_coefficient, coefficient)
            total += coefficient
        balance.unit = self.clauses.length(inequality) / total
        note_change(self, inequality, balance.slack >= 0)

    cdef void rebalance(self, uint32_t inequality, int128_t slack, int32_t weight) noexcept:
        """Give an inequality a new slack and weight. Scores are rounded, but the slack is exact."""
        cdef Balance* balance = &self.balances[inequality]
        cdef Tally* tally = &self.tallies[inequality]
        cdef double before = <double>balance.slack, after = <double>slack, shift
        cdef uint32_t position
        cdef Literal literal
        if min(slack, balance.slack) < <int128_t>balance.largest_coefficient:
            for position in range(tally.start, tally[1].start):
                literal = self.clauses.literals[position]
                shift = <double>self.clauses.coefficients[position] * (-1 if self.is_true(literal) else 1)
                add_score(self, literal >> 1, -gain(tally.weight, before, shift, balance.unit))
                add_score(self, literal >> 1, gain(weight, after, shift, balance.unit))
            self.work += tally[1].start - tally.start
        self.work += 2
        balance.slack, tally.weight = slack, weight
        note_change(self, inequality, slack >= 0)

    cdef uint32_t shift_slacks(self, Literal literal) noexcept:
        """Tell the inequalities of a literal that it has just changed, and return how many they are."""
        cdef uint32_t count = 0, start = self.clauses.occurrence_starts[literal], inequality
        cdef int128_t slack, coefficient
        while count < self.clauses.frequency(literal):
            inequality = self.clauses.occurrences[start + count]
            if inequality >= self.clauses.inequality_count:
                break
            slack = self.balances[inequality].slack
            coefficient = self.clauses.occurrence_coefficients[start + count]
            slack += coefficient if self.is_true(literal) else -coefficient
            self.rebalance(inequality, slack, self.tallies[inequality].weight)
            count += 1
        return count

    cdef void add_weight(self, uint32_t clause, int32_t change) noexcept:
        """Change the clause's signed weight."""
        cdef Tally* tally = &self.tallies[clause]
        if clause < self.clauses.inequality_count:
            self.rebalance(clause, self.balances[clause].slack, tally.weight + change)
            return
        tally.weight += change
        if tally.true_count == 0:
            add_scores(self, tally, change)
        elif tally.true_count == 1:
            add_score(self, tally.true_variables, -change)
        self.work += 1

    cdef void set_weight(self, uint32_t clause, double weight) noexcept:
        """Set what violating the clause loses, as nearly as a positive integer in range can."""
        cdef int32_t size = <int32_t>max(1.0, min(weight + 0.5, <double>HEAVIEST_WEIGHT))
        size = -size if self.clauses.wants_false(clause) else size
        self.add_weight(clause, size - self.tallies[clause].weight)

    cdef void flip(self, uint32_t variable) noexcept:
        cdef Literal literal = 2 * variable + 1 - self.signs[variable]
        cdef uint32_t* clauses = self.clauses.containing(literal)
        cdef uint32_t position, made_start = 0, broken_start = 0
        cdef int64_t score = self.scores[variable]
        cdef Tally* tally
        self.signs[variable] ^= 1
        self.flips += 1
        self.flipped_at[variable] = self.flips
        if self.signs[variable] == self.best_signs[variable]:
            self.changed_since_best.discard(variable)
        else:
            self.changed_since_best.add(variable)
        if self.clauses.inequality_count:
            made_start, broken_start = self.shift_slacks(literal), self.shift_slacks(literal ^ 1)
        for position in range(made_start, self.clauses.frequency(literal)):
            tally = &self.tallies[clauses[position]]
            if tally.true_count == 0:
                add_scores(self, tally, -tally.weight)
                note_change(self, clauses[position], True)
            elif tally.true_count == 1:
                add_score(self, tally.true_variables, tally.weight)
            tally.true_count += 1
            tally.true_variables ^= variable
        clauses = self.clauses.containing(literal ^ 1)
        for position in range(broken_start, self.clauses.frequency(literal ^ 1)):
            tally = &self.tallies[clauses[position]]
            tally.true_count -= 1
            tally.true_variables ^= variable
            if tally.true_count == 0:
                add_scores(self, tally, tally.weight)
                note_change(self, clauses[position], False)
            elif tally.true_count == 1:
                add_score(self, tally.true_variables, -tally.weight)
        self.scores[variable] = 0
        add_score(self, variable, -score)
        self.work += 8 + self.clauses.frequency(literal) + self.clauses.frequency(literal ^ 1)
        if self.violated_hard.size == 0 and self.cost < self.best_cost:
            self.keep_as_best()

    cdef void keep_as_best(self) noexcept:
        cdef uint32_t position, variable
        self.best_cost = self.cost
        for position in range(self.changed_since_best.size):
            variable = self.changed_since_best.items[position]
            self.best_signs[variable] = self.signs[variable]
        self.changed_since_best.clear()

    cdef bint charge(self) except -1:
        cdef uint64_t work = self.work
        self.work = 0
        return self.clauses.budget.charge(<uint64_t>(self.price * work) + 1)

    def report(self):
        """Offer the task the best model of the walk if it is better, and else aim below the task's."""
        cdef uint64_t upper = min(self.task.upper, UINT64_MAX)
        if self.best_cost < upper:
            self.task.offer(self.clauses.model_of(self.best_signs))
            self.task.budget.spend(self.clauses.formula.size() + self.clauses.formula.variables // 4)
        self.best_cost = min(self.task.upper, UINT64_MAX)
