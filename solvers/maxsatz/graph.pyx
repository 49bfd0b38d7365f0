"""Trial unit propagation over the clauses that have spare weight at a node.

The occurrence lists are rebuilt at each node and a clause leaves them as soon as its weight is taken,
so propagation meets no dead clause and finds the other literals in the list itself.
"""

cimport cython
from libc.stdint cimport uint8_t, uint64_t
from libc.string cimport memset
from libcpp.vector cimport vector

from solvers.maxsatz.clause cimport FALSE, FREE, INFINITE, NO_CLAUSE, TRUE, Clause, literals_of, saturated_sum
from solvers.maxsatz.residual cimport Residual

cdef enum:
    # A flag in a literal's state: its negation is a unit clause, so implying it is a conflict at once.
    OPPOSED = 2


ctypedef fused Entry:
    Pair
    Triple


cdef inline void remove(vector[Entry]& entries, int clause) noexcept:
    cdef Entry* entry = entries.data()
    while entry.clause != clause:
        entry += 1
    entry[0] = entries.back()
    entries.pop_back()


# Entries are filled in place: copying a struct that was just written field by field stalls the processor.
cdef inline void add_pair(vector[Pair]& pairs, int implied, int clause) noexcept:
    cdef Pair* pair = &pairs.emplace_back()
    pair.implied, pair.clause = implied, clause


cdef inline void add_triple(vector[Triple]& triples, int first, int second, int clause) noexcept:
    cdef Triple* triple = &triples.emplace_back()
    triple.first, triple.second, triple.clause = first, second, clause


cdef inline int imply(Trail* trail, int literal, int reason) noexcept:
    """Make true a literal that is not, or return the clause in conflict."""
    cdef uint8_t state = trail.states[literal]
    if state & FALSE:
        return reason
    trail.literals[trail.top], trail.reasons[literal], trail.positions[literal] = literal, reason, trail.top
    trail.top += 1
    trail.states[literal] = state | TRUE
    trail.states[literal ^ 1] |= FALSE
    return literal ^ 1 if state & OPPOSED else NO_CLAUSE


cdef inline int propagate_pairs(Trail* trail, vector[Pair]& pairs) noexcept:
    cdef Pair* entries = pairs.data()
    cdef Pair pair
    cdef int conflict
    for pair in entries[:pairs.size()]:
        if not trail.states[pair.implied] & TRUE:
            conflict = imply(trail, pair.implied, pair.clause)
            if conflict != NO_CLAUSE:
                return conflict
    return NO_CLAUSE


cdef inline int propagate_triples(Trail* trail, vector[Triple]& triples) noexcept:
    cdef Triple* entries = triples.data()
    cdef Triple triple
    cdef int conflict, implied
    for triple in entries[:triples.size()]:
        if (trail.states[triple.first] | trail.states[triple.second]) & (TRUE | FALSE) == FALSE:
            implied = triple.second if trail.states[triple.first] & FALSE else triple.first
            conflict = imply(trail, implied, triple.clause)
            if conflict != NO_CLAUSE:
                return conflict
    return NO_CLAUSE


cdef inline int last_hope(Clause* clause, uint8_t* states) noexcept:
    """The only literal of a long clause that is not false, or any if all are; 0 if nothing follows."""
    cdef int literal, hope = 0
    for literal in clause.many[:clause.size]:
        if not states[literal] & FALSE:
            if hope or states[literal] & TRUE:
                return 0
            hope = literal
    return hope if hope else clause.many[0]


@cython.final
cdef class Graph:
    def __init__(self, Residual formula):
        self.formula = formula
        self.pairs.resize(formula.literal_count)
        self.triples.resize(formula.literal_count)
        self.longer.resize(formula.literal_count)
        self.states.resize(formula.literal_count)
        self.trail.resize(formula.literal_count)
        self.reasons.resize(formula.literal_count)
        self.positions.resize(formula.literal_count)

    cdef int rebuild(self) except -1:
        """Start on a node that has just been simplified, with all weight spare."""
        cdef int literal, index
        cdef Clause* clauses = self.formula.clauses.data()
        self.top = 0
        self.units.clear()
        memset(self.states.data(), FREE, self.states.size())
        for literal in range(2, self.formula.literal_count):
            self.pairs[literal].clear()
            self.triples[literal].clear()
            self.longer[literal].clear()
            clauses[literal].spare = 0
            if clauses[literal].weight and self.formula.states[literal] == FREE:
                self.offer_unit(literal, clauses[literal].weight)
        for index in self.formula.live:
            clauses[index].spare = clauses[index].weight
            self.link(index)
            self.formula.work += 2
            self.formula.charge_if_long()
        self.formula.work += self.formula.literal_count
        return 0

    cdef inline int link(self, int index) except -1:
        cdef Clause* clause = &self.formula.clauses[index]
        cdef int* literals = literals_of(clause)
        cdef int first = literals[0], second = literals[1], third = literals[2], position
        if clause.size == 2:
            add_pair(self.pairs[first ^ 1], second, index)
            add_pair(self.pairs[second ^ 1], first, index)
        elif clause.size == 3:
            add_triple(self.triples[first ^ 1], second, third, index)
            add_triple(self.triples[second ^ 1], first, third, index)
            add_triple(self.triples[third ^ 1], first, second, index)
        else:
            for position in range(clause.size):
                self.longer[literals[position] ^ 1].push_back(index)
        return 0

    cdef int offer_unit(self, int literal, uint64_t weight) except -1:
        """Add to the spare weight of a unit clause."""
        cdef Clause* unit = &self.formula.clauses[literal]
        unit.spare = saturated_sum(unit.spare, weight)
        self.states[literal ^ 1] |= OPPOSED
        self.units.push_back(literal)
        return 0

    cdef void take(self, int index, uint64_t weight) noexcept:
        """Take from a clause's spare weight. A hard clause has no end of it."""
        cdef Clause* clause = &self.formula.clauses[index]
        if clause.spare != INFINITE:
            clause.spare -= weight
            if clause.spare == 0:
                self.unlink(index)

    cdef inline void unlink(self, int index) noexcept:
        cdef Clause* clause = &self.formula.clauses[index]
        cdef int* literals = literals_of(clause)
        cdef int position
        if clause.size == 1:
            self.states[index ^ 1] &= ~OPPOSED
        elif clause.size == 2:
            for position in range(2):
                remove(self.pairs[literals[position] ^ 1], index)
        elif clause.size == 3:
            for position in range(3):
                remove(self.triples[literals[position] ^ 1], index)

    cdef int propagate(self, int literal, int reason) noexcept:
        """Make a free literal true and propagate it. Return the clause in conflict, or NO_CLAUSE.

        It goes breadth first, for small subsets. Exhausting the binary clauses first gives larger trees.
        """
        # A local view, which the compiler can hold in registers.
        cdef Trail trail = Trail(
            self.states.data(), self.trail.data(), self.reasons.data(), self.positions.data(), self.top
        )
        cdef int done = self.top
        cdef int conflict = imply(&trail, literal, reason)
        while conflict == NO_CLAUSE and done < trail.top:
            literal = trail.literals[done]
            done += 1
            conflict = propagate_pairs(&trail, self.pairs[literal])
            if conflict == NO_CLAUSE:
                conflict = propagate_triples(&trail, self.triples[literal])
            if conflict == NO_CLAUSE and not self.longer[literal].empty():
                conflict = self.propagate_longer(literal, &trail)
        self.formula.work += 3 * (trail.top - self.top)
        self.top = trail.top
        return conflict

    cdef inline int propagate_longer(self, int literal, Trail* trail) noexcept:
        cdef int index, implied, conflict
        cdef Clause* clause
        self.formula.work += self.longer[literal].size()
        for index in self.longer[literal]:
            clause = &self.formula.clauses[index]
            implied = last_hope(clause, trail.states) if clause.spare else 0
            conflict = imply(trail, implied, index) if implied else NO_CLAUSE
            if conflict != NO_CLAUSE:
                return conflict
        return NO_CLAUSE

    cdef void retract(self, int position) noexcept:
        """Free the literals of the trail from this position on."""
        cdef uint8_t* states = self.states.data()
        cdef int* trail = self.trail.data()
        cdef int at, literal
        for at in range(position, self.top):
            literal = trail[at]
            states[literal] &= OPPOSED
            states[literal ^ 1] &= OPPOSED
        self.top = position
