"""Learnt clauses: their making from a conflict, their shortening, and their forgetting.

The first unique implication point and recursive minimisation are MiniSat's, glue is Glucose's, and
vivification follows Luo, Li, Xiao, Manyà and Lü (2017). Each clause leaves with its hints.
"""

cimport cython
from libc.stdint cimport uint8_t, uint32_t, uint64_t
from libcpp.algorithm cimport sort
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from solvers.sat.activity cimport Activity
from solvers.sat.propagator cimport (
    GARBAGE,
    HEADER_WORDS,
    LEARNT,
    VIVIFIED,
    Assignment,
    Clause,
    Literal,
    Propagator,
    Reference,
    Visit,
    literals_of,
)

cdef enum Mark:
    UNSEEN
    SEEN
    IMPLIED
    NEEDED

cdef enum:
    KEPT_GLUE = 2
    GOOD_GLUE = 6
    MOST_GLUE = 60_000
    # All assumptions share one level, so a long clause over them has a glue that flatters it.
    KEPT_SIZE = 30


cdef inline bint is_live_lemma(Clause* clause) noexcept:
    return clause.flags & (LEARNT | GARBAGE) == LEARNT


cdef inline bint has_clause(Assignment assignment) noexcept:
    """Minimisation does not ask externals for reasons: they are long, and seldom help it."""
    return assignment.reason >= HEADER_WORDS


@cython.final
cdef class Learner:
    def __init__(self, Propagator propagator, Activity activity):
        self.propagator = propagator
        self.activity = activity

    cdef int analyse(self, Reference conflict) except -1:
        """Set `learnt`, with its asserting literal first, `derivation`, `glue` and `backjump_level`."""
        cdef Assignment* assignments = self.propagator.assignments.data()
        cdef uint32_t variable, level
        cdef size_t position
        self.marks.resize(self.propagator.variable_count())
        self.level_stamps.resize(max(self.level_stamps.size(), self.propagator.level_starts.size() + 1))
        self.resolve_to_first_cut(conflict)
        self.minimise()
        self.derive()
        for variable in self.marked:
            self.marks[variable] = UNSEEN
        self.marked.clear()
        self.glue = self.count_levels(self.learnt.data(), self.learnt.size())
        self.backjump_level = 0
        for position in range(1, self.learnt.size()):
            level = assignments[self.learnt[position] >> 1].level
            if level > self.backjump_level:
                self.backjump_level = level
                self.learnt[1], self.learnt[position] = self.learnt[position], self.learnt[1]
        return 0

    cdef int resolve_to_first_cut(self, Reference conflict) except -1:
        cdef Propagator propagator = self.propagator
        cdef Assignment* assignments = propagator.assignments.data()
        cdef uint8_t* marks = self.marks.data()
        cdef uint32_t variable, level = propagator.level_starts.size()
        cdef size_t position, unresolved = 0, index = propagator.assigned
        cdef Clause* clause = propagator.clause(conflict)
        cdef Literal literal
        self.learnt.assign(1, 0)
        self.resolved.clear()
        while True:
            self.resolved.push_back(clause.derivation)
            if is_live_lemma(clause):
                self.note_use(clause)
            propagator.ticks += 4 + clause.size
            for position in range(clause.size):
                literal = literals_of(clause)[position]
                variable = literal >> 1
                if marks[variable] or assignments[variable].level == 0:
                    continue
                marks[variable] = SEEN
                self.marked.push_back(variable)
                self.activity.bump(variable)
                if assignments[variable].level == level:
                    unresolved += 1
                else:
                    self.learnt.push_back(literal)
            index -= 1
            while not marks[propagator.trail[index] >> 1]:
                index -= 1
            unresolved -= 1
            if unresolved == 0:
                self.learnt[0] = propagator.trail[index] ^ 1
                return 0
            conflict = propagator.reason_of(propagator.trail[index] >> 1)
            clause = propagator.clause(conflict)

    cdef int minimise(self) except -1:
        """Move the literals that the others imply from `learnt` to `implied`."""
        cdef size_t position, kept = 1
        cdef Literal literal
        self.count_levels(self.learnt.data(), self.learnt.size())
        self.implied.clear()
        for position in range(1, self.learnt.size()):
            literal = self.learnt[position]
            if has_clause(self.propagator.assignments[literal >> 1]) and self.is_implied(literal >> 1):
                self.implied.push_back(literal)
            else:
                self.learnt[kept] = literal
                kept += 1
        self.learnt.resize(kept)
        return 0

    cdef bint is_implied(self, uint32_t variable) except -1:
        cdef Assignment* assignments = self.propagator.assignments.data()
        cdef uint8_t* marks = self.marks.data()
        cdef Visit* visit
        cdef Clause* clause
        cdef Assignment assignment
        cdef bint on_other_level
        self.visits.assign(1, Visit(assignments[variable].reason, 0))
        self.visited.assign(1, variable)
        while not self.visits.empty():
            visit = &self.visits.back()
            clause = self.propagator.clause(visit.clause)
            while visit.position < clause.size:
                variable = literals_of(clause)[visit.position] >> 1
                visit.position += 1
                assignment = assignments[variable]
                if marks[variable] == SEEN or marks[variable] == IMPLIED:
                    continue
                if assignment.level == 0 or variable == self.visited.back():
                    continue
                on_other_level = self.level_stamps[assignment.level] != self.stamp
                if marks[variable] or not has_clause(assignment) or on_other_level:
                    for variable in self.visited:
                        if marks[variable] == UNSEEN:
                            marks[variable] = NEEDED
                    return False
                self.propagator.ticks += 2
                self.marked.push_back(variable)
                self.visited.push_back(variable)
                self.visits.push_back(Visit(assignment.reason, 0))
                break
            else:
                if marks[self.visited.back()] == UNSEEN:
                    marks[self.visited.back()] = IMPLIED
                self.visited.pop_back()
                self.visits.pop_back()
        return True

    cdef int derive(self) except -1:
        """The hints: what makes the dropped literals false, then the resolved clauses in trail order."""
        cdef Propagator propagator = self.propagator
        cdef Literal literal
        cdef size_t position
        propagator.begin_trace()
        for literal in self.learnt:
            propagator.conclude(literal)
        for literal in self.implied:
            if not propagator.traced[literal >> 1]:
                propagator.traced[literal >> 1] = True
                propagator.traced_variables.push_back(literal >> 1)
                propagator.trace(propagator.assignments[literal >> 1].reason)
        for position in reversed(range(self.resolved.size())):
            propagator.hints.push_back(self.resolved[position])
        self.derivation = propagator.traced_lemma()
        return 0

    cdef uint32_t count_levels(self, Literal* literals, size_t size) noexcept:
        """Stamp the levels of the literals, and return how many they are."""
        cdef size_t position
        cdef uint32_t level, levels = 0
        self.stamp += 1
        for position in range(size):
            level = self.propagator.assignments[literals[position] >> 1].level
            levels += self.level_stamps[level] != self.stamp
            self.level_stamps[level] = self.stamp
        return min(levels, <uint32_t>MOST_GLUE)

    cdef void note_use(self, Clause* clause) noexcept:
        if clause.glue > KEPT_GLUE:
            clause.glue = min(<uint32_t>clause.glue, self.count_levels(literals_of(clause), clause.size))
        clause.recency = 2 if clause.glue <= GOOD_GLUE else 1

    cdef Reference attach(self) except 0:
        cdef Reference reference = self.propagator.store(self.learnt, self.derivation, LEARNT)
        cdef Clause* clause = self.propagator.clause(reference)
        clause.glue = self.glue
        clause.recency = 2 if clause.glue <= GOOD_GLUE else 1
        self.propagator.watch(reference)
        return reference

    cdef int forget(self) except -1:
        """Mark as garbage the worse three quarters of the learnt clauses that were not used lately."""
        cdef vector[pair[uint64_t, Reference]] idle
        cdef Reference reference = HEADER_WORDS
        cdef Clause* clause
        cdef size_t rank
        while reference < self.propagator.arena.size():
            clause = self.propagator.clause(reference)
            if is_live_lemma(clause) and (clause.glue > KEPT_GLUE or clause.size > KEPT_SIZE):
                if clause.recency:
                    clause.recency -= 1
                else:
                    idle.push_back(pair[uint64_t, Reference](8 * clause.glue + clause.size, reference))
            reference = self.propagator.after(reference)
        sort(idle.begin(), idle.end())
        for rank in range(idle.size() // 4, idle.size()):
            self.propagator.clause(idle[rank].second).flags |= GARBAGE
        return 0

    cdef int vivify(self, uint64_t ticks) except -1:
        """At the root, try to shorten the good learnt clauses, the newest first, for about so long."""
        cdef Propagator propagator = self.propagator
        cdef vector[Reference] candidates
        cdef Reference reference = HEADER_WORDS
        cdef Clause* clause
        cdef uint64_t limit = propagator.ticks + ticks
        while reference < propagator.arena.size():
            clause = propagator.clause(reference)
            if clause.flags & (LEARNT | GARBAGE | VIVIFIED) == LEARNT:
                if clause.glue <= GOOD_GLUE and clause.recency and clause.size > 2:
                    candidates.push_back(reference)
            reference = propagator.after(reference)
        while not candidates.empty() and propagator.ticks < limit and not propagator.refuted:
            self.vivify_clause(candidates.back())
            candidates.pop_back()
        return 0

    cdef int vivify_clause(self, Reference reference) except -1:
        cdef Propagator propagator = self.propagator
        cdef Clause* clause = propagator.clause(reference)
        cdef vector[pair[double, Literal]] order
        cdef size_t position
        cdef Literal literal
        cdef Reference conflict = 0
        clause.flags |= VIVIFIED
        for position in range(clause.size):
            literal = literals_of(clause)[position]
            if propagator.values[literal] > 0:
                return 0
            order.push_back(pair[double, Literal](-self.activity.scores[literal >> 1], literal))
        sort(order.begin(), order.end())
        propagator.open_level()
        propagator.begin_trace()
        for position in range(order.size()):
            literal = order[position].second
            if propagator.values[literal] > 0:
                propagator.conclude(literal)
                conflict = propagator.reason_of(literal >> 1)
            elif propagator.values[literal] == 0:
                propagator.assign(literal ^ 1, 0)
                conflict = propagator.propagate()
            if conflict:
                break
        propagator.trace(conflict if conflict else reference)
        propagator.undo_level()
        clause = propagator.clause(reference)
        if propagator.conclusion.size() >= clause.size:
            return 0
        clause.flags |= GARBAGE
        self.derivation = propagator.traced_lemma()
        self.learnt = propagator.conclusion
        if self.learnt.size() < 2:
            propagator.add_clause(self.learnt, self.derivation)
            return propagator.settle()
        self.glue = min(<size_t>clause.glue, self.learnt.size() - 1)
        propagator.clause(self.attach()).flags |= VIVIFIED
        return 0
