"""An incremental CDCL solver, made for many calls under many assumptions.

All assumptions share decision level 1 (Hickey and Bacchus, 2019), so neither a restart nor a backjump
undoes them, and a call keeps the part of the trail that it has in common with the call before.
"""

cimport cython
from libc.math cimport ldexp
from libc.stdint cimport UINT64_MAX, int32_t, uint32_t, uint64_t

from solvers.budget cimport Budget
from solvers.sat.activity cimport Activity
from solvers.sat.derivations cimport GIVEN, Derivations
from solvers.sat.learning cimport Learner
from solvers.sat.propagator cimport NO_LITERAL, Clause, Literal, Propagator, Reference, literals_of

cdef uint64_t FIRST_FORGETTING = 2000
cdef uint64_t FORGETTING_GROWTH = 100
cdef uint64_t LEAST_RESTART_INTERVAL = 20
cdef size_t MOST_EXPLANATION_WORDS = 1 << 22
cdef double RESTART_MARGIN = 1.15
cdef double SCORE_DECAY = 0.92
cdef double VIVIFYING_SHARE = 0.15


cdef bint is_stopped(Oracle oracle) except -1:
    """Externals may go on implying literals and raising conflicts for long, with no decision between."""
    return oracle.charge() and oracle.budget.stopped


@cython.final
cdef class Oracle:
    def __init__(self, Derivations derivations, Budget budget):
        self.propagator = Propagator(derivations)
        self.activity = Activity()
        self.learner = Learner(self.propagator, self.activity)
        self.budget = budget
        self.core_derivation = GIVEN
        self.next_forgetting = FIRST_FORGETTING
        self.saves_phases = True
        self.least_restart_interval = LEAST_RESTART_INTERVAL

    cdef Literal new_variable(self, int name) except? 0:
        self.phases.push_back(1)
        self.activity.grow(self.phases.size())
        return self.propagator.new_variable(name)

    cdef Answer solve(self, Effort effort) except? UNKNOWN:
        """Decide the clauses under `assumptions`.

        SATISFIABLE leaves the model on the trail. UNSATISFIABLE sets `core` to assumptions that cannot
        all hold, and `core_derivation` to the clause that says so. The core is empty, with no
        derivation, once the clauses alone are refuted.
        """
        self.paused = False
        self.reuse_assumptions()
        self.restarted_at = self.conflicts
        cdef Answer answer = self.search(effort)
        self.charge()
        return answer

    cdef Answer search(self, Effort effort) except? UNKNOWN:
        cdef Propagator propagator = self.propagator
        cdef Reference conflict
        cdef uint64_t conflicts = 0, calm_decisions = 0
        cdef Literal decision
        while True:
            if propagator.level_starts.empty():
                self.settle_root()
                if propagator.refuted:
                    self.core.clear()
                    return UNSATISFIABLE
                propagator.open_level()
            if propagator.level_starts.size() == 1 and not self.place_assumptions():
                return UNSATISFIABLE
            conflict = propagator.propagate()
            if propagator.external_count:
                if not conflict and propagator.assigned > propagator.level_starts[0]:
                    conflict = self.examine()
                # An external may notice a conflict some levels late.
                if conflict:
                    self.backtrack(self.level_of(conflict))
                if conflict and propagator.level_starts.empty():
                    propagator.record_facts(propagator.assigned, conflict)
                    continue
                if conflict and propagator.level_starts.size() == 1:
                    propagator.begin_trace()
                    propagator.trace(conflict)
                    self.set_core()
                    self.backtrack(0)
                    return UNSATISFIABLE
            if conflict:
                self.learn(conflict)
                conflicts += 1
                calm_decisions = 0
                continue
            if propagator.assigned == propagator.variable_count():
                return SATISFIABLE
            if conflicts >= effort.conflicts or calm_decisions >= effort.calm_decisions or self.charge():
                return UNKNOWN
            if self.is_tidying_due():
                self.backtrack(0)
            elif self.should_restart():
                self.restarted_at = self.conflicts
                self.backtrack(0 if propagator.external_count and self.assumptions.empty() else 1)
            else:
                decision = self.next_decision()
                calm_decisions += 1
                propagator.ticks += 4
                propagator.open_level()
                propagator.assign(decision, 0)

    cdef int settle_root(self) except -1:
        """As `examine`, but each external's facts reach the certificate before another may rely on them."""
        cdef Propagator propagator = self.propagator
        cdef size_t start, index = 0
        propagator.settle()
        while not propagator.refuted and index < propagator.external_count and not is_stopped(self):
            start = propagator.assigned
            propagator.record_facts(start, propagator.external(index).examine())
            propagator.settle()
            index = 0 if propagator.assigned > start else index + 1
        if not propagator.refuted:
            self.tidy()
        return 0

    cdef Reference examine(self) except? 1:
        """Give the externals their dear turn, until none of them implies more. Return a conflict or 0."""
        cdef Propagator propagator = self.propagator
        cdef Reference conflict = 0
        cdef size_t index = 0
        while not conflict and index < propagator.external_count and not is_stopped(self):
            conflict = propagator.external(index).examine()
            index += 1
            if not conflict and propagator.propagated < propagator.assigned:
                conflict, index = propagator.propagate(), 0
        return conflict

    cdef Literal next_decision(self) except? 0:
        cdef Literal literal
        cdef size_t index
        for index in range(self.propagator.external_count):
            literal = self.propagator.external(index).suggest()
            if literal != <Literal>NO_LITERAL:
                return literal
        cdef int32_t variable = self.activity.next_active(self.propagator.values.data())
        if variable < 0:
            variable = self.activity.next_other(self.propagator.values.data())
        return 2 * variable + self.phases[variable]

    cdef uint32_t level_of(self, Reference conflict) noexcept:
        cdef Clause* clause = self.propagator.clause(conflict)
        cdef uint32_t position, level = 0
        for position in range(clause.size):
            level = max(level, self.propagator.assignments[literals_of(clause)[position] >> 1].level)
        return level

    cdef int reuse_assumptions(self) except -1:
        cdef size_t common = 0, most = min(self.placed.size(), self.assumptions.size())
        self.backtrack(1)
        while common < most and self.placed[common] == self.assumptions[common]:
            common += 1
        self.propagator.ticks += self.assumptions.size() // 8
        if common == 0:
            self.backtrack(0)
        elif common < self.placed.size():
            self.unassign_from(self.placed_at[common])
            self.placed.resize(common)
            self.placed_at.resize(common)
        return 0

    cdef bint place_assumptions(self) except -1:
        """Assume and propagate them one by one, so that a core prefers the early ones. False on a core."""
        cdef Propagator propagator = self.propagator
        cdef Reference conflict = propagator.propagate()
        cdef Literal literal
        while not conflict and self.placed.size() < self.assumptions.size():
            literal = self.assumptions[self.placed.size()]
            if propagator.values[literal] < 0:
                propagator.begin_trace()
                propagator.conclude(literal ^ 1)
                if propagator.assignments[literal >> 1].level:
                    propagator.trace(propagator.reason_of(literal >> 1))
                self.set_core()
                return False
            self.placed.push_back(literal)
            self.placed_at.push_back(propagator.assigned)
            if propagator.values[literal] == 0:
                propagator.assign(literal, 0)
                conflict = propagator.propagate()
        if not conflict:
            return True
        propagator.begin_trace()
        propagator.trace(conflict)
        self.set_core()
        # Propagation broke off, so the last assumption that was a decision cannot be reused.
        while not self.placed.empty() and self.placed_at.back() == propagator.assigned:
            self.placed.pop_back()
            self.placed_at.pop_back()
        self.unassign_from(self.placed_at.back())
        self.placed.pop_back()
        self.placed_at.pop_back()
        return False

    cdef int set_core(self) except -1:
        cdef Propagator propagator = self.propagator
        cdef Literal literal
        propagator.derivations.release(self.core_derivation)
        self.core_derivation = GIVEN
        if not propagator.hints.empty():
            self.core_derivation = propagator.traced_lemma()
        self.core.clear()
        for literal in propagator.conclusion:
            self.core.push_back(literal ^ 1)
        return 0

    cdef int learn_core(self) except -1:
        """Keep the core as a learnt clause: under all its terms but one, that one is then false at once."""
        cdef Literal literal
        self.backtrack(0)
        if self.core.size() < 2:
            return 0
        for literal in self.core:
            if self.propagator.values[literal]:
                return 0
        self.learner.learnt.clear()
        for literal in self.core:
            self.learner.learnt.push_back(literal ^ 1)
        self.learner.derivation, self.learner.glue = self.core_derivation, self.core.size()
        self.propagator.derivations.hold(self.core_derivation)
        self.learner.attach()
        return 0

    cdef int learn(self, Reference conflict) except -1:
        cdef Learner learner = self.learner
        learner.analyse(conflict)
        self.conflicts += 1
        if self.assumptions.empty():
            self.coverage += ldexp(1, 1 - <int>min(self.propagator.level_starts.size(), <size_t>1000))
        self.recent_glue += (learner.glue - self.recent_glue) / min(self.conflicts, <uint64_t>32)
        self.overall_glue += (learner.glue - self.overall_glue) / min(self.conflicts, <uint64_t>4096)
        self.activity.decay(SCORE_DECAY)
        self.backtrack(learner.backjump_level)
        if learner.learnt.size() == 1:
            self.propagator.add_clause(learner.learnt, learner.derivation)
        else:
            self.propagator.assign(learner.learnt[0], learner.attach())
        return 0

    cdef bint should_restart(self) noexcept:
        if self.conflicts - self.restarted_at < self.least_restart_interval:
            return False
        return self.recent_glue > RESTART_MARGIN * self.overall_glue

    cdef bint is_tidying_due(self) noexcept:
        if self.conflicts >= self.next_forgetting:
            return True
        return self.propagator.explanation_words > MOST_EXPLANATION_WORDS + self.propagator.arena.size() // 2

    cdef int tidy(self) except -1:
        """At the root: forget and shorten learnt clauses when that is due, and sweep when that pays."""
        cdef Propagator propagator = self.propagator
        if self.conflicts >= self.next_forgetting:
            self.forgettings += 1
            self.next_forgetting = self.conflicts + FIRST_FORGETTING + FORGETTING_GROWTH * self.forgettings
            self.learner.forget()
            self.learner.vivify(<uint64_t>(VIVIFYING_SHARE * (propagator.ticks - self.vivified_at)))
            self.vivified_at = propagator.ticks
        elif not self.is_tidying_due():
            if propagator.assigned == self.swept_facts:
                return 0
            if propagator.ticks - self.swept_at < 10 * propagator.arena.size():
                return 0
        if not propagator.refuted:
            propagator.sweep()
        self.swept_at, self.swept_facts = propagator.ticks, propagator.assigned
        return 0

    cdef bint charge(self) except -1:
        cdef uint64_t ticks = self.propagator.ticks - self.charged_ticks
        self.charged_ticks = self.propagator.ticks
        return self.budget.charge(ticks)

    cdef void unassign_from(self, size_t size) noexcept:
        cdef size_t position
        cdef Literal literal
        for position in range(size, self.propagator.assigned):
            literal = self.propagator.trail[position]
            if self.saves_phases:
                self.phases[literal >> 1] = literal & 1
            self.activity.restore(literal >> 1)
        self.propagator.undo_to(size)

    cdef int backtrack(self, size_t level) except -1:
        if self.propagator.level_starts.size() > level:
            self.unassign_from(self.propagator.level_starts[level])
            self.propagator.level_starts.resize(level)
        if level == 0:
            self.placed.clear()
            self.placed_at.clear()
        return 0

    def decide(self, uint64_t conflicts, assumptions=None):
        """`solve` for at most so many conflicts, under these assumptions or those that are set.

        If the budget ended the same question, it goes on from that trail: on a large formula, or with a
        dear external, one way down may take longer than a turn of the portfolio.
        """
        cdef Effort effort = Effort(conflicts, UINT64_MAX)
        if assumptions is not None:
            self.assumptions = assumptions
        resumes = self.paused and self.placed == self.assumptions
        cdef Answer answer = self.search(effort) if resumes else self.solve(effort)
        self.paused = self.charge() and answer == UNKNOWN
        return answer

    @property
    def refuted(self):
        return self.propagator.refuted

    def keep_core(self):
        """`learn_core`, but a core of one assumption becomes a fact."""
        cdef vector[Literal] unit
        self.learn_core()
        if self.core.size() == 1 and self.propagator.values[self.core[0]] >= 0:
            unit.assign(1, self.core[0] ^ 1)
            self.propagator.derivations.hold(self.core_derivation)
            self.propagator.add_clause(unit, self.core_derivation)
            self.propagator.settle()

    def restart(self):
        self.backtrack(0)

    def core_terms(self):
        return tuple(sorted(self.core))

    def keep_core_derivation(self):
        """The core's derivation, with a hold for the caller."""
        self.propagator.derivations.hold(self.core_derivation)
        return self.core_derivation
