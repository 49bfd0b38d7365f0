"""What is left to minimise: soft unit clauses, called terms, and the lower bound taken out of them.

Each term mirrors a soft clause of the certificate. A longer soft clause becomes a term by a selector.
"""

cimport cython
from libc.stdint cimport UINT64_MAX, int64_t, uint64_t
from libcpp.algorithm cimport sort
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from msformats.proof cimport ProofWriter
from solvers.sat.oracle cimport Oracle
from solvers.sat.propagator cimport GARBAGE, HEADER_WORDS, Clause, Literal, Reference, literals_of


@cython.final
cdef class Objective:
    def __init__(self, Oracle oracle, ProofWriter proof, uint64_t lower):
        self.oracle = oracle
        self.propagator = oracle.propagator
        self.proof = proof
        self.terms.resize(1)
        self.lower = lower

    def copy(self, uint64_t factor=1):
        """One on the same oracle with all weights times `factor`. No certificate can follow both."""
        cdef Objective twin = Objective(self.oracle, self.proof, self.lower * factor)
        cdef size_t place
        twin.terms, twin.places = self.terms, self.places
        twin.listed, twin.touched = self.listed, self.touched
        twin.exact_selectors = self.exact_selectors
        for place in range(twin.terms.size()):
            twin.terms[place].weight *= factor
        return twin

    cdef int add_term(self, Literal literal, uint64_t weight, int64_t id) except -1:
        """Take over a soft unit clause. Equal terms are folded, and opposite ones cancel."""
        self.places.resize(2 * self.propagator.variable_count())
        if not self.places[literal]:
            self.places[literal] = self.terms.size()
            self.terms.push_back(Term(0, 0, False))
        cdef Term* term = self.term(literal)
        cdef Term* opposite = self.term(literal ^ 1)
        cdef uint64_t common
        if term.weight:
            self.proof.step("fold", term.id, id)
        else:
            term.id = id
        self.add_weight(literal, weight)
        common = min(term.weight, opposite.weight)
        if common:
            self.proof.step("core", common, term.id, opposite.id, 0)
            term.weight -= common
            opposite.weight -= common
            self.lower += common
        if term.weight:
            self.oracle.phases[literal >> 1] = literal & 1
        return 0

    cdef int add_weight(self, Literal literal, uint64_t weight) except -1:
        self.term(literal).weight += weight
        if not self.term(literal).listed:
            self.term(literal).listed = True
            self.listed.push_back(literal)
        self.in_order = False
        return 0

    cdef int add_clause(self, vector[Literal]& literals, uint64_t weight, int64_t id) except -1:
        """Take over a soft clause, at the root."""
        cdef Literal literal, last_open = literals[0]
        cdef size_t open_count = 0
        for literal in literals:
            if self.propagator.values[literal] > 0:
                return 0
            if self.propagator.values[literal] == 0:
                last_open = literal
                open_count += 1
        if literals.size() == 1:
            return self.add_term(last_open, weight, id)
        if open_count > 1:
            return self.add_selector(literals, weight, id)
        self.propagator.derivations.write_facts()
        id = self.proof.adding("imply", 1, weight, self.propagator.name_of(last_open), 0, id, 0)
        return self.add_term(last_open, weight, id)

    cdef int add_selector(self, vector[Literal]& literals, uint64_t weight, int64_t id) except -1:
        """Define a variable as the clause and move the weight to it."""
        cdef Literal literal, selector = self.oracle.new_variable(self.proof.next_variable)
        cdef int64_t definition = self.proof.begin_adding("define", 1 + literals.size()), term_id
        cdef size_t position
        cdef vector[Literal] guarded = literals
        cdef vector[pair[int, Literal]] ranked
        self.proof.literal(self.proof.next_variable)
        for literal in literals:
            self.proof.literal(self.propagator.name_of(literal))
        self.proof.end_list()
        term_id = self.proof.begin_adding("imply", 1)
        self.proof.number(weight)
        self.proof.literal(self.proof.next_variable)
        self.proof.number(0)
        for position in range(literals.size()):
            self.proof.number(definition + 1 + position)
        self.proof.number(id)
        self.proof.end_list()
        self.proof.next_variable += 1
        guarded.push_back(selector ^ 1)
        self.propagator.add_clause(guarded, self.propagator.derivations.given(definition))
        if self.exact_selectors:
            # The definition's clauses come in the order of the certificate's variables.
            for literal in literals:
                ranked.push_back(pair[int, Literal](self.propagator.names[literal >> 1], literal))
            sort(ranked.begin(), ranked.end())
        for position in range(ranked.size()):
            guarded.assign(1, selector)
            guarded.push_back(ranked[position].second ^ 1)
            self.propagator.add_clause(guarded, self.propagator.derivations.given(definition + 1 + position))
        return self.add_term(selector, weight, term_id)

    cdef int sort_by_weight(self, vector[Literal]& literals) except -1:
        """The heaviest first."""
        cdef vector[pair[uint64_t, Literal]] ranked
        cdef Literal literal
        cdef size_t position
        for literal in literals:
            ranked.push_back(pair[uint64_t, Literal](UINT64_MAX - self.term(literal).weight, literal))
        sort(ranked.begin(), ranked.end())
        for position in range(ranked.size()):
            literals[position] = ranked[position].second
        self.propagator.ticks += 4 * ranked.size()
        return 0

    cdef int tidy(self) except -1:
        """Strike from the list the terms that are spent or true for good, and sort the rest."""
        cdef size_t kept = 0
        cdef Literal literal
        for literal in self.listed:
            if self.term(literal).weight and self.propagator.root_value(literal) <= 0:
                self.listed[kept] = literal
                kept += 1
            else:
                self.term(literal).listed = False
        self.listed.resize(kept)
        self.sort_by_weight(self.listed)
        self.in_order = True
        return 0

    cpdef int assume(self, uint64_t least_weight) except -1:
        """Make the terms of at least this weight the oracle's assumptions."""
        cdef Literal literal
        if not self.in_order:
            self.tidy()
        self.oracle.assumptions.clear()
        for literal in self.listed:
            if self.term(literal).weight >= least_weight:
                self.oracle.assumptions.push_back(literal)
        self.propagator.ticks += self.listed.size() // 4
        return 0

    def heaviest_below(self, limit):
        """The greatest weight of a term that is under `limit`, which may be None; 0 if there is none."""
        cdef uint64_t bound = UINT64_MAX if limit is None else limit
        cdef Literal literal
        self.tidy()
        for literal in self.listed:
            if self.term(literal).weight < bound:
                return self.term(literal).weight
        return 0

    def open_terms(self):
        """The weights of the terms that are left, the heaviest first."""
        self.tidy()
        return {literal: self.term(literal).weight for literal in self.listed}

    def cores_among_clauses(self):
        """The hard clauses that hold negated terms alone, each as its terms and a hold on its derivation."""
        cdef Reference reference = HEADER_WORDS
        cdef Clause* clause
        cdef size_t position
        cores = []
        while reference < self.propagator.arena.size():
            clause = self.propagator.clause(reference)
            for position in range(clause.size):
                if clause.flags & GARBAGE or not self.weight_of(literals_of(clause)[position] ^ 1):
                    break
                if self.propagator.root_value(literals_of(clause)[position]):
                    break
            else:
                self.propagator.derivations.hold(clause.derivation)
                terms = sorted([literals_of(clause)[position] ^ 1 for position in range(clause.size)])
                cores.append((tuple(terms), clause.derivation))
            reference = self.propagator.after(reference)
        return cores

    def pay_for_false_terms(self):
        """Move the weight of the terms that are false for good to the lower bound."""
        cdef Literal literal
        cdef size_t before = self.touched.size(), position
        for literal in self.listed:
            if self.term(literal).weight and self.propagator.root_value(literal) < 0:
                self.touched.push_back(literal)
        if self.touched.size() == before:
            return
        self.propagator.derivations.write_facts()
        self.proof.begin("false")
        for position in range(before, self.touched.size()):
            literal = self.touched[position]
            self.proof.number(self.term(literal).id)
            self.lower += self.term(literal).weight
            self.term(literal).weight = 0
        self.proof.end_list()

    def harden(self, uint64_t upper):
        """Make a fact of each term that no model cheaper than `upper` can falsify; tell whether any was."""
        cdef Literal literal
        cdef vector[Literal] heavy
        for literal in self.listed:
            if self.term(literal).weight >= upper - self.lower and self.propagator.root_value(literal) == 0:
                heavy.push_back(literal)
        if heavy.empty():
            return False
        self.oracle.backtrack(0)
        self.propagator.derivations.write_facts()
        self.proof.begin("unit")
        for literal in heavy:
            self.proof.number(self.term(literal).id)
            self.propagator.assign(literal, 0)
        self.proof.end_list()
        self.propagator.settle()
        self.in_order = False
        return True
