"""Unit propagation on the current formula: the source of the cheap refutations.

Soft clauses of at least a given weight count as true. Hard clauses are always propagated first, so that a
conflict rests on few soft ones. A conflict comes back as a chain: the indices of the clauses that led to it,
in the order they propagated, and then that of the false clause.

Variables are renumbered densely inside. The code of a literal is twice that number, plus 1 if it is negative.
"""

cimport cython
from libc.stdint cimport UINT64_MAX, int8_t, uint64_t
from libc.stdlib cimport abs
from libcpp.algorithm cimport sort
from libcpp.unordered_map cimport unordered_map
from libcpp.vector cimport vector

from msformats.formula cimport Formula
from solvers.budget cimport Budget

from msbuilder.maxres.limits import OutOfBudget

cdef uint64_t HARD = UINT64_MAX
cdef uint64_t WORK_PER_LOADED_LITERAL = 10

cdef enum:
    NO_CLAUSE = -1
    CONFLICTS_COMPARED = 16


cdef struct Watch:
    int clause
    int blocker


@cython.final
cdef class Propagator:
    cdef Budget budget
    cdef int variables
    cdef unordered_map[int, int] dense
    cdef vector[int] original

    cdef vector[int] codes
    cdef vector[size_t] starts
    cdef vector[uint64_t] weights
    cdef vector[vector[Watch]] hard_watches, soft_watches
    cdef vector[int] added_units
    cdef int first_added
    cdef uint64_t least_weight

    cdef vector[int8_t] values
    cdef vector[int] trail, reasons, positions
    cdef vector[int8_t] seen
    cdef size_t hard_head, soft_head
    # What the hard clauses imply alone stays on the trail, and a conflict among them is kept.
    cdef size_t facts
    cdef int hard_conflict
    cdef int next_probe

    def __init__(self, Formula formula, Budget budget):
        """Load the hard clauses. The soft ones are for the caller to add."""
        cdef size_t index
        cdef int offset, clause
        cdef vector[int] units
        self.budget, self.variables, self.least_weight = budget, formula.variables, HARD
        self.hard_conflict = NO_CLAUSE
        self.starts.push_back(0)
        for index in range(formula.size()):
            if formula.is_hard(index) and not formula.is_tautology(index):
                self.charge(WORK_PER_LOADED_LITERAL * formula.length(index))
                for offset in range(formula.length(index)):
                    self.codes.push_back(self.code_of(formula.first(index)[offset]))
                clause = self.close_clause(HARD)
                if self.length(clause) > 1:
                    self.watch(self.hard_watches, clause)
                else:
                    units.push_back(clause)
        self.first_added = self.weights.size()
        for clause in units:
            if not self.assert_unit(clause):
                self.hard_conflict = clause
                break
        else:
            self.hard_conflict = self.propagate()
        self.facts = self.trail.size()

    def add_clause(self, literals, uint64_t weight):
        """Add a soft or a derived hard clause that is no tautology, and return its index."""
        cdef int clause, offset, open_literals = 0
        cdef int* first
        self.backtrack(self.facts)
        for literal in literals:
            self.codes.push_back(self.code_of(literal))
        clause = self.close_clause(weight)
        first = self.first(clause)
        for offset in range(self.length(clause)):
            if self.values[first[offset]] >= 0:
                first[open_literals], first[offset] = first[offset], first[open_literals]
                open_literals += 1
        if open_literals < 2:
            self.added_units.push_back(clause)
        elif weight == HARD:
            self.watch(self.hard_watches, clause)
        else:
            self.watch(self.soft_watches, clause)
        return clause

    def set_weight(self, int index, uint64_t weight):
        """A weight of 0 removes the clause for good."""
        self.weights[index] = weight

    def clause(self, int index):
        return frozenset([self.literal_of(self.first(index)[offset]) for offset in range(self.length(index))])

    def is_hard(self, int index):
        return self.weights[index] == HARD

    def follows_from_hard(self, literals):
        """Tell whether the clause's negation propagates to a conflict on the hard clauses."""
        cdef int code
        self.backtrack(self.facts)
        self.least_weight = HARD
        for literal in literals:
            code = self.code_of(literal)
            if self.values[code] > 0:
                return True
            if self.values[code] == 0:
                self.assign(code ^ 1, NO_CLAUSE)
        return self.propagate() != NO_CLAUSE

    def propagate_units(self, uint64_t least_weight):
        """Return the best chain of the first few conflicts. After None, the next two methods apply."""
        cdef int clause, conflict
        cdef size_t kept = 0
        if self.hard_conflict != NO_CLAUSE:
            return self.chain(self.hard_conflict)
        self.backtrack(self.facts)
        self.least_weight = least_weight
        for clause in self.added_units:
            if self.weights[clause]:
                self.added_units[kept] = clause
                kept += 1
        self.added_units.resize(kept)
        self.charge(kept)
        for clause in self.added_units:
            if self.weights[clause] >= least_weight and not self.assert_unit(clause):
                return self.chain(clause)
        best = None
        for _ in range(CONFLICTS_COMPARED):
            conflict = self.propagate()
            if conflict == NO_CLAUSE:
                break
            chain = self.chain(conflict)
            if best is None or self.soft_literals(chain) < self.soft_literals(best):
                best = chain
        return best

    def find_failed_variable(self, uint64_t work):
        """Find a variable whose two values both fail: return it, its chain if true, and its chain if false.

        The best of the first few is taken. The search ends after about so much work.
        """
        cdef int code, found = 0
        cdef uint64_t last_work = self.budget.work + work
        cdef size_t _, size
        best, best_size = None, UINT64_MAX
        for _ in range(self.original.size()):
            if found == CONFLICTS_COMPARED or self.budget.work > last_work:
                break
            self.next_probe = (self.next_probe + 1) % self.original.size()
            code = 2 * self.next_probe
            if self.values[code] == 0 and self.fails(code) and self.fails(code ^ 1):
                found += 1
                if_true, if_false = self.chain_of_failure(code), self.chain_of_failure(code ^ 1)
                size = self.soft_literals(if_true) + self.soft_literals(if_false)
                if size < best_size:
                    best, best_size = (self.literal_of(code), if_true, if_false), size
        return best

    def guess_model(self, str hint):
        """Give each variable its value in the model `hint`, or else the other; None if both fail."""
        cdef size_t variable, start = self.trail.size()
        cdef int code
        cdef bytearray model
        for variable in range(self.original.size()):
            code = 2 * variable + (hint is None or hint[self.original[variable] - 1] == "0")
            if self.values[code] == 0 and not self.decide(code) and not self.decide(code ^ 1):
                self.backtrack(start)
                return None
        model = bytearray(b"0") * self.variables
        for variable in range(self.original.size()):
            model[self.original[variable] - 1] += self.values[2 * variable] > 0
        return model.decode()

    def heaviest_falsified(self, str model):
        """The greatest weight of a soft clause that the model falsifies, or 0."""
        cdef bytes bits = model.encode()
        cdef const char* values = bits
        cdef uint64_t heaviest = 0
        cdef int clause, offset, literal
        for clause in range(self.first_added, self.weights.size()):
            if heaviest < self.weights[clause] < HARD:
                for offset in range(self.length(clause)):
                    literal = self.literal_of(self.first(clause)[offset])
                    if (values[abs(literal) - 1] == c"1") == (literal > 0):
                        break
                else:
                    heaviest = self.weights[clause]
        self.charge(self.weights.size() - self.first_added)
        return heaviest

    cdef int charge(self, uint64_t work) except -1:
        if self.budget.charge(work):
            raise OutOfBudget
        return 0

    cdef int code_of(self, int literal) except -1:
        cdef int variable = abs(literal)
        if not self.dense.count(variable):
            self.dense[variable] = self.original.size()
            self.original.push_back(variable)
            self.reasons.push_back(NO_CLAUSE)
            self.positions.push_back(0)
            self.seen.push_back(False)
            self.values.resize(2 * self.original.size())
            self.hard_watches.resize(2 * self.original.size())
            self.soft_watches.resize(2 * self.original.size())
        return 2 * self.dense[variable] + (literal < 0)

    cdef inline int literal_of(self, int code) noexcept:
        return -self.original[code >> 1] if code & 1 else self.original[code >> 1]

    cdef inline int* first(self, int clause) noexcept:
        return self.codes.data() + self.starts[clause]

    cdef inline int length(self, int clause) noexcept:
        return self.starts[clause + 1] - self.starts[clause]

    cdef int close_clause(self, uint64_t weight) except -1:
        self.starts.push_back(self.codes.size())
        self.weights.push_back(weight)
        return self.weights.size() - 1

    cdef int watch(self, vector[vector[Watch]]& watches, int clause) except -1:
        cdef int* first = self.first(clause)
        watches[first[0]].push_back(Watch(clause, first[1]))
        watches[first[1]].push_back(Watch(clause, first[0]))
        return 0

    cdef inline int assign(self, int code, int reason) except -1:
        self.values[code], self.values[code ^ 1] = 1, -1
        self.reasons[code >> 1], self.positions[code >> 1] = reason, self.trail.size()
        self.trail.push_back(code)
        return 0

    cdef bint assert_unit(self, int clause) except -1:
        """Make the first literal true, and tell whether that was possible."""
        if self.length(clause) == 0 or self.values[self.first(clause)[0]] < 0:
            return False
        if self.values[self.first(clause)[0]] == 0:
            self.assign(self.first(clause)[0], clause)
        return True

    cdef void backtrack(self, size_t size) noexcept:
        while self.trail.size() > size:
            self.values[self.trail.back()] = self.values[self.trail.back() ^ 1] = 0
            self.trail.pop_back()
        self.hard_head = self.soft_head = size

    cdef bint decide(self, int code) except -1:
        """Make the literal true and propagate. On a conflict, undo that and return false."""
        cdef size_t start = self.trail.size()
        self.assign(code, NO_CLAUSE)
        if self.propagate() == NO_CLAUSE:
            return True
        self.backtrack(start)
        return False

    cdef bint fails(self, int code) except -1:
        cdef size_t start = self.trail.size()
        cdef bint failed = not self.decide(code)
        self.backtrack(start)
        return failed

    cdef list chain_of_failure(self, int code):
        cdef size_t start = self.trail.size()
        cdef int conflict
        self.assign(code, NO_CLAUSE)
        conflict = self.propagate()
        chain = self.chain(conflict)
        self.backtrack(start)
        return chain

    cdef int propagate(self) except -2:
        """Return a false clause, or NO_CLAUSE."""
        cdef int conflict = NO_CLAUSE
        while conflict == NO_CLAUSE:
            if self.hard_head < self.trail.size():
                self.hard_head += 1
                conflict = self.visit(self.hard_watches, self.trail[self.hard_head - 1] ^ 1)
            elif self.soft_head < self.trail.size() and self.least_weight != HARD:
                self.soft_head += 1
                conflict = self.visit(self.soft_watches, self.trail[self.soft_head - 1] ^ 1)
            else:
                break
        return conflict

    cdef int visit(self, vector[vector[Watch]]& watches, int falsified) except -2:
        """Go through the clauses that watch a literal just made false. Return one that is false, if any."""
        cdef vector[Watch]* watching = &watches[falsified]
        cdef size_t index, kept = 0
        cdef int conflict = NO_CLAUSE
        cdef Watch watch
        self.charge(1 + watching.size())
        for index in range(watching.size()):
            watch = watching[0][index]
            if conflict == NO_CLAUSE and self.values[watch.blocker] <= 0:
                if self.weights[watch.clause] == 0:
                    continue
                if self.weights[watch.clause] >= self.least_weight:
                    if self.move_watch(watches, watch.clause, falsified):
                        continue
                    if not self.assert_unit(watch.clause):
                        conflict = watch.clause
            watching[0][kept] = watch
            kept += 1
        watching.resize(kept)
        return conflict

    cdef inline bint move_watch(self, vector[vector[Watch]]& watches, int clause, int falsified) except -1:
        """Watch another literal that is not false, if there is one. The other watched literal ends first."""
        cdef int* first = self.first(clause)
        cdef int offset
        if first[0] == falsified:
            first[0], first[1] = first[1], falsified
        for offset in range(2, self.length(clause)):
            if self.values[first[offset]] >= 0:
                first[1], first[offset] = first[offset], falsified
                watches[first[1]].push_back(Watch(clause, first[0]))
                return True
        return False

    cdef size_t soft_literals(self, list chain):
        """The fewer a refutation has, the fewer compensation clauses it leaves."""
        cdef size_t total = 0
        cdef int clause
        for clause in chain:
            if self.weights[clause] != HARD:
                total += self.length(clause)
        return total

    cdef list chain(self, int conflict):
        cdef vector[int] involved
        cdef size_t explained = 0
        cdef int position, reason
        self.involve(conflict, involved)
        while explained < involved.size():
            reason = self.reasons[self.trail[involved[explained]] >> 1]
            if reason != NO_CLAUSE:
                self.involve(reason, involved)
            explained += 1
        sort(involved.begin(), involved.end())
        chain = []
        for position in involved:
            self.seen[self.trail[position] >> 1] = False
            reason = self.reasons[self.trail[position] >> 1]
            if reason != NO_CLAUSE:
                chain.append(reason)
        chain.append(conflict)
        return chain

    cdef int involve(self, int clause, vector[int]& involved) except -1:
        """Add the trail positions of the clause's variables, each once."""
        cdef int offset, variable
        for offset in range(self.length(clause)):
            variable = self.first(clause)[offset] >> 1
            if not self.seen[variable]:
                self.seen[variable] = True
                involved.push_back(self.positions[variable])
        return 0
