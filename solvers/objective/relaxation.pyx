"""From cores to counters: the OLL reformulation (Andres et al., 2012; Morgado et al., 2014).

A core first only takes its weight from its terms, so that more cores are found before the formula
grows (weight-aware core extraction: Berg and Järvisalo, 2017). Then each gets a totalizer over its
negated terms. An output is encoded, and made a term, only when the one before it has been in a core.
"""

cimport cython
from libc.stdint cimport UINT64_MAX, int64_t, uint32_t, uint64_t
from libcpp.algorithm cimport sort
from libcpp.unordered_map cimport unordered_map
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from msformats.proof cimport ProofWriter
from solvers.sat.derivations cimport Derivations, Handle
from solvers.objective.terms cimport Objective
from solvers.sat.oracle cimport UNSATISFIABLE, Effort, Oracle
from solvers.sat.propagator cimport Literal, Propagator

cdef Effort EXHAUSTION = Effort(conflicts=1000, calm_decisions=100)

cdef struct Core:
    vector[Literal] terms
    Handle derivation
    uint64_t weight

cdef struct Counter:
    uint32_t left
    uint32_t right
    uint32_t size
    int name  # the certificate's variable for the first output; 0 for a leaf
    vector[Literal] outputs

cdef struct Output:
    uint32_t counter
    uint32_t rank  # "at least so many leaves are true"
    uint64_t weight
    int64_t id


@cython.final
cdef class Relaxation:
    cdef Objective objective
    cdef Oracle oracle
    cdef Propagator propagator
    cdef Derivations derivations
    cdef ProofWriter proof
    cdef vector[Core] waiting
    cdef readonly uint64_t waiting_weight
    cdef vector[Counter] counters
    cdef unordered_map[Literal, Output] successors

    def __init__(self, Objective objective):
        self.objective = objective
        self.oracle = objective.oracle
        self.propagator = objective.propagator
        self.derivations = self.propagator.derivations
        self.proof = objective.proof

    def copy(self, Objective objective, uint64_t factor=1):
        """One for a copy of the objective. No core may be waiting."""
        cdef Relaxation twin = Relaxation(objective)
        twin.counters, twin.successors = self.counters, self.successors
        for entry in self.successors:
            twin.successors[entry.first].weight *= factor
        return twin

    def set_aside(self):
        """Take the least weight of the oracle's core from each of its terms, and keep it for `relax`."""
        cdef uint64_t weight = UINT64_MAX
        cdef Literal literal
        if self.propagator.refuted:
            return
        for literal in self.oracle.core:
            weight = min(weight, self.objective.term(literal).weight)
        self.set_aside_share(self.oracle.core, self.oracle.core_derivation, weight)

    cpdef int set_aside_share(self, vector[Literal] terms, Handle derivation, uint64_t weight) except -1:
        cdef Literal literal
        for literal in terms:
            self.objective.term(literal).weight -= weight
        self.derivations.hold(derivation)
        self.waiting.push_back(Core(terms, derivation, weight))
        self.waiting_weight += weight
        return 0

    def relax(self, bint exhaust=True):
        """Reformulate by the cores set aside. The certificate's lower bound then has their weight."""
        cdef vector[Output] first_outputs
        cdef Output output
        cdef size_t index
        self.oracle.backtrack(0)
        for index in range(self.waiting.size()):
            if self.waiting[index].terms.size() > 1:
                first_outputs.push_back(self.move_to_counter(&self.waiting[index]))
            self.add_core_clause(&self.waiting[index])
        self.waiting.clear()
        self.waiting_weight = 0
        for output in first_outputs:
            self.exhaust(output, self.counters[output.counter].size if exhaust else 1)
        self.catch_up()

    def activate_within(self, uint64_t gap):
        """Make terms of as many more outputs of each counter as together weigh `gap`."""
        cdef pair[Literal, Output] waiting
        cdef vector[Literal] lowest
        cdef Literal term, before
        cdef uint64_t weight
        for waiting in self.successors:
            lowest.push_back(waiting.first)
        sort(lowest.begin(), lowest.end())
        for term in lowest:
            weight = 0
            while weight < gap and self.successors.count(term) and not self.propagator.refuted:
                weight += self.successors[term].weight
                before, term = term, self.activate(self.successors[term])
                self.successors.erase(before)

    def catch_up(self):
        """Pay for false terms, and bring in the successor of each output that has paid."""
        cdef Literal literal
        cdef vector[Literal] touched
        self.oracle.backtrack(0)
        while not self.propagator.refuted:
            self.objective.pay_for_false_terms()
            if self.objective.touched.empty():
                break
            touched.clear()
            touched.swap(self.objective.touched)
            for literal in touched:
                if self.successors.count(literal):
                    self.activate(self.successors[literal])
                    self.successors.erase(literal)

    cdef int add_core_clause(self, Core* core) except -1:
        cdef vector[Literal] clause
        cdef Literal literal
        for literal in core.terms:
            clause.push_back(literal ^ 1)
        if clause.size() == 1:
            # A unit core needs no counter: its term gets the weight back, to be paid as a false term.
            self.objective.add_weight(core.terms[0], core.weight)
            if self.propagator.values[clause[0]] > 0:
                return self.derivations.release(core.derivation)
        self.propagator.add_clause(clause, core.derivation)
        return self.propagator.settle()

    cdef Output move_to_counter(self, Core* core) except *:
        cdef Literal literal
        # Neighbours in the file tend to be related, and then make good neighbours in the tree.
        sort(core.terms.begin(), core.terms.end())
        cdef uint32_t root = self.build_counter(core.terms.data(), core.terms.size())
        cdef int64_t first_id = self.proof.begin_adding("move", core.terms.size())
        self.proof.number(core.weight)
        self.proof.literal(self.counters[root].name)
        for literal in core.terms:
            self.proof.number(self.objective.term(literal).id)
            self.objective.touched.push_back(literal)
        self.proof.end_list()
        return Output(root, 1, core.weight, first_id)

    cdef uint32_t build_counter(self, Literal* terms, size_t size) except? 0:
        """Define a balanced tree that counts the false ones among the terms. No clause is made yet."""
        cdef Counter counter
        counter.size, counter.name = size, 0
        if size == 1:
            counter.outputs.push_back(terms[0] ^ 1)
        else:
            counter.left = self.build_counter(terms, size // 2)
            counter.right = self.build_counter(terms + size // 2, size - size // 2)
            counter.name = self.proof.next_variable
            self.proof.next_variable += size
            self.proof.step("counter", counter.name, self.operand(counter.left), self.operand(counter.right))
        self.counters.push_back(counter)
        return self.counters.size() - 1

    cdef operand(self, uint32_t index):
        cdef Counter* counter = &self.counters[index]
        return f"#{counter.name}" if counter.name else self.propagator.name_of(counter.outputs[0])

    cdef int grow(self, uint32_t index, uint32_t rank) except -1:
        """Give the oracle a counter's outputs up to this rank."""
        cdef Counter* counter = &self.counters[index]
        rank = min(rank, counter.size)
        if counter.outputs.size() < rank:
            self.grow(counter.left, rank)
            self.grow(counter.right, rank)
        while counter.outputs.size() < rank:
            self.add_output(counter)
        return 0

    cdef int add_output(self, Counter* counter) except -1:
        cdef Counter* left = &self.counters[counter.left]
        cdef Counter* right = &self.counters[counter.right]
        cdef uint32_t rank = counter.outputs.size() + 1, from_left
        cdef Literal output = self.oracle.new_variable(counter.name + rank - 1)
        cdef vector[Literal] clause
        cdef Handle derivation
        counter.outputs.push_back(output)
        self.oracle.phases[output >> 1] = 0  # An inner output that is true constrains nothing below it.
        for from_left in range(rank - min(rank, right.size), min(rank, left.size) + 1):
            clause.assign(1, output)
            if from_left > 0:
                clause.push_back(left.outputs[from_left - 1] ^ 1)
            if from_left < rank:
                clause.push_back(right.outputs[rank - from_left - 1] ^ 1)
            derivation = self.derivations.count(counter.name, from_left, rank - from_left)
            self.propagator.add_clause(clause, derivation)
            self.propagator.ticks += 20
        return 0

    cdef Literal activate(self, Output output) except? 0:
        """Make a term of an output's negation, and return it."""
        self.grow(output.counter, output.rank)
        self.propagator.settle()
        cdef Literal term = self.counters[output.counter].outputs[output.rank - 1] ^ 1
        self.objective.add_term(term, output.weight, output.id)
        if output.rank < self.counters[output.counter].size:
            self.successors[term] = Output(output.counter, output.rank + 1, output.weight, output.id + 1)
        return term

    cdef int exhaust(self, Output output, uint32_t last_rank) except -1:
        """Prove outputs true for as long as that is easy. The first one follows from the core."""
        cdef Literal term
        cdef vector[Literal] unit
        cdef bint proved
        while not self.propagator.refuted:
            term = self.activate(output)
            if self.propagator.values[term] >= 0:
                self.oracle.assumptions.assign(1, term)
                proved = self.oracle.solve(EXHAUSTION) == UNSATISFIABLE
                self.oracle.backtrack(0)
                if not proved or self.propagator.refuted:
                    break
            if self.propagator.values[term] >= 0:
                unit.assign(1, term ^ 1)
                self.derivations.hold(self.oracle.core_derivation)
                self.propagator.add_clause(unit, self.oracle.core_derivation)
                self.propagator.settle()
            if output.rank == last_rank or self.oracle.budget.stopped:
                break
            output = self.successors[term]
            self.successors.erase(term)
        return 0
