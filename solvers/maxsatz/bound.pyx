"""The lower bound at a node: disjoint inconsistent subsets from unit propagation and failed literals.

After Li, Manyà, Mohamedou and Planes (Constraints, 2010). Where we depart: a conflict retracts only what it
used, a last stage chains failed literals as akmaxsat does (Kügel, 2010), and probing is skipped at gaps that
it has rarely closed.
"""

cimport cython
from libc.stdint cimport uint64_t
from libc.string cimport memset
from libcpp.algorithm cimport sort

from solvers.maxsatz.clause cimport FALSE, INFINITE, NO_CLAUSE, TRUE, Clause, literals_of, saturated_sum
from solvers.maxsatz.graph cimport Graph
from solvers.maxsatz.log cimport END_OF_PROBE
from solvers.maxsatz.residual cimport Residual
from solvers.maxsatz.rules cimport Rules

cdef enum:
    # Keeping the resolution of a longer cycle costs more in ternary clauses than it saves.
    LONGEST_KEPT_CYCLE = 4
    # A stage is tried where it prunes one node in so many, and elsewhere now and then, to notice a change.
    PROBING_ODDS = 6
    CHAINING_ODDS = 4
    RETRY_INTERVAL = 32
    # The proof repeats the subsets for each literal that they harden.
    MOST_HARDENED = 8


@cython.final
cdef class Bound:
    def __init__(self, Residual formula, variant):
        cdef size_t index, count = 0
        self.formula = formula
        self.graph = Graph(formula)
        self.rules = Rules(formula, self.graph)
        self.longest_probe_cycle = variant.longest_probe_cycle
        self.likelier_sign_first = variant.likelier_sign_first
        self.cycles_at_nodes, self.cycles_at_root = variant.at_nodes, variant.at_root
        self.unit_ranks.resize(formula.literal_count)
        self.harmless.resize(formula.literal_count)
        self.is_cause.resize(formula.literal_count)
        for index in formula.live:
            if formula.clauses[index].weight != INFINITE:
                self.mean_weight += formula.clauses[index].weight
                count += 1
        self.mean_weight = self.mean_weight / count if count else 1

    cpdef bint prunes(self, bint at_root) except -1:
        """Tell whether a simplified node's bound reaches the best cost. If so, the log has the subsets."""
        cdef Odds* odds
        self.underestimate = 0
        if self.formula.upper == INFINITE:
            return False
        if self.formula.log is not None:
            self.formula.log.subsets.clear()
        self.graph.rebuild()
        self.rules.merge_binaries()
        if at_root and self.cycles_at_root:
            self.rules.resolve_all_cycles()
        if self.restart_units():
            return True
        if self.cycles_at_nodes and self.rules.resolve_all_cycles() and self.restart_units():
            return True
        odds = self.odds_if_fair(self.probing_odds, PROBING_ODDS)
        if odds == NULL or not (self.probe_variables() or self.chain_probes()):
            return False
        odds.pruned += 1
        return True

    cdef bint harden(self) except -1:
        """After `prunes` has failed, satisfy the unit clauses whose spare weight would close the gap.

        Tell whether there was one. Each is proved as a branch that the node's subsets prune at once.
        """
        cdef uint64_t gap = self.formula.upper - self.formula.lower - self.underestimate
        cdef int literal
        if self.underestimate == 0:
            return False
        self.hardened.clear()
        for literal in range(2, self.formula.literal_count):
            if self.formula.clauses[literal].spare >= gap and self.hardened.size() < MOST_HARDENED:
                self.hardened.push_back(literal)
                if self.formula.log is not None:
                    self.formula.log.harden(literal, self.formula.clauses[literal].id)
        # Only now, since assigning spends the opposite unit, which a subset may hold.
        for literal in self.hardened:
            self.formula.assign(literal)
        return not self.hardened.empty()

    cdef Odds* odds_if_fair(self, Odds* table, uint64_t one_in) noexcept:
        """The record to count a success in, or NULL if at this gap the stage prunes too rarely to try it."""
        cdef uint64_t gap = self.formula.upper - self.formula.lower - self.underestimate
        cdef Odds* odds = table + <int>min(4.0 * gap / self.mean_weight, GAP_CLASSES - 1.0)
        odds.offered += 1
        if (odds.pruned + 2) * one_in <= odds.tried and odds.offered % RETRY_INTERVAL:
            return NULL
        odds.tried += 1
        return odds

    cdef bint restart_units(self) except -1:
        self.graph.retract(0)
        self.next_unit = 0
        return self.propagate_units()

    cdef bint propagate_units(self) except -1:
        """Propagate one unit clause after another, and tell whether their conflicts reach the best cost."""
        cdef int literal, conflict
        cdef uint64_t weight, unused
        while self.next_unit < self.graph.units.size():
            literal = self.graph.units[self.next_unit]
            if self.formula.clauses[literal].spare == 0 or self.graph.states[literal] & TRUE:
                self.next_unit += 1
                continue
            self.formula.charge_if_long()
            self.unit_ranks[self.graph.top] = self.next_unit
            conflict = self.graph.propagate(literal, literal)
            if conflict == NO_CLAUSE:
                self.next_unit += 1
                continue
            self.start_subset()
            self.collect(conflict)
            weight = self.close_subset()
            if self.widest <= 2 and (
                self.formula.clauses[conflict].size == 1
                or 0 < self.rules.cycle_length(conflict, &unused) <= LONGEST_KEPT_CYCLE
            ):
                self.rules.resolve_conflict(conflict, weight, True)
            else:
                self.set_aside(weight)
            if self.is_reached():
                return True
            self.resume_before_subset()
        return False

    cdef inline int first_sign(self, int literal) noexcept:
        """The sign of this literal's variable to probe first, or 0 if it is in too few binary clauses."""
        cdef size_t negative = self.graph.pairs[literal].size()
        cdef size_t positive = self.graph.pairs[literal + 1].size()
        if min(negative, positive) < 2:
            return 0
        return literal + ((positive > negative) == self.likelier_sign_first)

    cdef bint probe_variables(self) except -1:
        cdef int literal, sign
        memset(self.harmless.data(), False, self.harmless.size())
        for literal in range(2, self.formula.literal_count, 2):
            sign = self.first_sign(literal)
            if sign and self.probe_variable(sign):
                return True
        return False

    cdef bint probe_variable(self, int literal) except -1:
        """While both signs fail, this one first, count the subset. Tell whether the best cost is reached."""
        cdef int conflict, base
        while not self.graph.states[literal] & (TRUE | FALSE) and not self.harmless[literal]:
            if self.harmless[literal ^ 1] and not self.longest_probe_cycle:
                break
            base = self.graph.top
            conflict = self.probe(literal)
            if conflict == NO_CLAUSE:
                break
            if self.resolves_cycle(conflict):
                self.graph.retract(base)
            else:
                self.start_subset()
                self.collect_probe(literal, conflict, base)
                conflict = self.probe(literal ^ 1)
                if conflict == NO_CLAUSE:
                    self.close_subset()
                    break
                self.collect(conflict)
                self.set_aside(self.close_subset())
                if self.is_reached():
                    return True
                self.graph.retract(base)
                if self.earliest < base:
                    self.resume_before_subset()
            if self.propagate_units():
                return True
        return False

    cdef bint chain_probes(self) except -1:
        """Close what is left of the gap with large subsets, each from a series of failed literals."""
        cdef Odds* odds = self.odds_if_fair(self.chaining_odds, CHAINING_ODDS)
        if odds == NULL:
            return False
        while self.refute_by_chain():
            self.set_aside(self.close_subset())
            if self.is_reached() or self.restart_units():
                odds.pruned += 1
                return True
        self.close_subset()
        return False

    cdef bint refute_by_chain(self) except -1:
        """Assert the negation of each literal that fails, until that gives a conflict or nothing fails."""
        cdef int literal = 1, base, conflict, idle = 0
        self.start_subset()
        while idle < self.formula.literal_count:
            literal = literal + 1 if literal + 1 < self.formula.literal_count else 2
            idle += 1
            if self.graph.states[literal] & (TRUE | FALSE) or self.harmless[literal]:
                continue
            if self.graph.pairs[literal].size() < 2 or self.graph.pairs[literal ^ 1].empty():
                continue
            base = self.graph.top
            conflict = self.probe(literal)
            if conflict != NO_CLAUSE:
                self.collect_probe(literal, conflict, base)
                conflict = self.graph.propagate(literal ^ 1, NO_CLAUSE)
                if conflict != NO_CLAUSE:
                    self.collect(conflict)
                    return True
                memset(self.harmless.data(), False, self.harmless.size())
                idle = 0
        return False

    cdef int probe(self, int literal) except -2:
        """Propagate a literal and return the conflict. Without one, retract: nothing it implies can fail."""
        cdef int position, base = self.graph.top
        cdef int conflict = self.graph.propagate(literal, NO_CLAUSE)
        self.formula.charge_if_long()
        if conflict == NO_CLAUSE:
            for position in range(base, self.graph.top):
                self.harmless[self.graph.trail[position]] = True
            self.graph.retract(base)
        return conflict

    cdef bint resolves_cycle(self, int conflict) except -1:
        cdef uint64_t weight
        if 0 < self.rules.cycle_length(conflict, &weight) <= self.longest_probe_cycle:
            self.rules.resolve_conflict(conflict, weight, False)
            return True
        return False

    cdef inline void start_subset(self) noexcept:
        self.subset.clear()
        self.hints.clear()
        self.widest, self.earliest = 0, self.graph.top

    cdef int collect_probe(self, int literal, int conflict, int base) except -1:
        """Add what made a literal fail, and retract it."""
        self.hints.push_back(-literal)
        self.collect(conflict)
        self.hints.push_back(END_OF_PROBE)
        self.graph.retract(base)
        return 0

    cdef int collect(self, int conflict) except -1:
        """Add the clauses that led to a conflict to the subset, and to the hints in the order they fired."""
        cdef Clause* clauses = self.formula.clauses.data()
        cdef Clause* clause
        cdef int* literals
        cdef int index = conflict, implied = 0, position, cause
        cdef size_t explained = 0
        self.causes.clear()
        while True:
            if index != NO_CLAUSE:
                clause = clauses + index
                if not clause.in_subset:
                    clause.in_subset = True
                    self.subset.push_back(index)
                self.widest = max(self.widest, clause.size)
                literals = literals_of(clause)
                for position in range(clause.size):
                    cause = literals[position] ^ 1
                    if literals[position] != implied and not self.is_cause[cause]:
                        self.is_cause[cause] = True
                        self.causes.push_back(self.graph.positions[cause])
            if explained == self.causes.size():
                break
            implied = self.graph.trail[self.causes[explained]]
            index = self.graph.reasons[implied]
            explained += 1
        for position in self.causes:
            self.is_cause[self.graph.trail[position]] = False
            self.earliest = min(self.earliest, position)
        if self.formula.log is not None:
            sort(self.causes.begin(), self.causes.end())
            for position in self.causes:
                index = self.graph.reasons[self.graph.trail[position]]
                if index != NO_CLAUSE:
                    self.hints.push_back(clauses[index].id)
            self.hints.push_back(clauses[conflict].id)
        self.formula.work += 4 * explained
        return 0

    cdef uint64_t close_subset(self) noexcept:
        """Return the subset's least spare weight. Hard clauses alone are worth any finite weight."""
        cdef uint64_t weight = INFINITE - 1
        cdef int index
        for index in self.subset:
            self.formula.clauses[index].in_subset = False
            weight = min(weight, self.formula.clauses[index].spare)
        return weight

    cdef int set_aside(self, uint64_t weight) except -1:
        cdef int index
        for index in self.subset:
            self.graph.take(index, weight)
        self.underestimate = saturated_sum(self.underestimate, weight)
        if self.formula.log is not None:
            self.formula.log.note_subset(weight, self.hints)
        return 0

    cdef void resume_before_subset(self) noexcept:
        """Retract from the subset's earliest literal, which a unit clause set. The rest still holds."""
        self.next_unit = self.unit_ranks[self.earliest]
        self.graph.retract(self.earliest)
