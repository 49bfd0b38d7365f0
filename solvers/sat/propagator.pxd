cimport cython
from libc.stdint cimport int8_t, uint8_t, uint16_t, uint32_t, uint64_t
from libcpp.vector cimport vector

from solvers.sat.derivations cimport Derivations, Handle
from solvers.sat.watches cimport Watches

ctypedef uint32_t Literal  # twice the variable, plus one if negated
ctypedef uint32_t Reference  # a clause's place in the arena; 0 is no clause

cdef enum:
    HEADER_WORDS = 4
    NO_LITERAL = -1

cdef enum ClauseFlag:
    LEARNT = 1
    GARBAGE = 2
    SHORTENED = 4  # the certificate's form is another: it has more literals, false by its facts
    VIVIFIED = 8

cdef struct Clause:
    uint32_t size
    Handle derivation
    uint32_t search_from
    uint16_t glue
    uint8_t recency
    uint8_t flags

cdef struct Assignment:
    uint32_t level
    Reference reason  # below HEADER_WORDS: 0 for a decision, or else the tag of an external

cdef struct Visit:
    Reference clause
    uint32_t position


cdef inline Literal* literals_of(Clause* clause) noexcept:
    return <Literal*>clause + HEADER_WORDS


cdef class Propagator


cdef class External:
    cdef Propagator propagator
    cdef Reference tag

    cdef Reference propagate(self) except? 1
    cdef Reference examine(self) except? 1
    cdef Reference explain(self, Literal literal) except 0
    cdef void backtrack(self, size_t size) noexcept
    cdef Literal suggest(self) except? 0
    cdef void imply(self, Literal literal) noexcept


@cython.final
cdef class Propagator:
    cdef readonly Derivations derivations
    cdef readonly bint refuted
    cdef uint64_t ticks
    cdef vector[uint32_t] arena
    cdef Watches watches
    cdef vector[int8_t] values
    cdef vector[Assignment] assignments
    cdef vector[int] names
    cdef vector[Literal] trail
    cdef size_t assigned
    cdef size_t propagated
    cdef vector[size_t] level_starts
    cdef list externals
    cdef size_t external_count
    cdef size_t explanation_words

    cdef vector[uint8_t] traced
    cdef vector[uint32_t] traced_variables
    cdef vector[Visit] visits
    cdef vector[Handle] hints
    cdef vector[Literal] conclusion
    cdef vector[Literal] open_literals
    cdef vector[int] named_literals

    cdef int reserve(self, size_t variables, size_t clauses, size_t literals) except -1
    cdef Literal new_variable(self, int name) except? 0
    cdef int add_clause(self, vector[Literal]& literals, Handle derivation) except -1
    cdef Reference store(self, vector[Literal]& literals, Handle derivation, uint8_t flags) except 0
    cdef int watch(self, Reference reference) except -1
    cdef int settle(self) except -1
    cdef int record_facts(self, size_t start, Reference conflict) except -1
    cdef Reference propagate(self) except? 1
    cdef Reference propagate_clauses(self) except? 1
    cdef Reference explanation(self, vector[Literal]& literals, Handle derivation) except 0
    cdef Reference ask_for_reason(self, uint32_t variable) except 0
    cdef void undo_to(self, size_t size) noexcept
    cdef int sweep(self) except -1
    cdef int begin_trace(self) except -1
    cdef int conclude(self, Literal literal) except -1
    cdef int trace(self, Reference reference, uint32_t floor=*) except -1
    cdef Handle traced_lemma(self) except? 0

    cdef inline Clause* clause(self, Reference reference) noexcept:
        return <Clause*>(self.arena.data() + reference)

    cdef inline Reference after(self, Reference reference) noexcept:
        return reference + HEADER_WORDS + self.clause(reference).size

    cdef inline size_t variable_count(self) noexcept:
        return self.names.size()

    cdef inline int name_of(self, Literal literal) noexcept:
        """The literal as the certificate has it."""
        return -self.names[literal >> 1] if literal & 1 else self.names[literal >> 1]

    cdef inline int8_t root_value(self, Literal literal) noexcept:
        return self.values[literal] if self.assignments[literal >> 1].level == 0 else 0

    cdef inline void assign(self, Literal literal, Reference reason) noexcept:
        self.values[literal] = 1
        self.values[literal ^ 1] = -1
        self.assignments[literal >> 1].level = self.level_starts.size()
        self.assignments[literal >> 1].reason = reason
        self.trail[self.assigned] = literal
        self.assigned += 1

    cdef inline External external(self, size_t index):
        return <External>self.externals[index]

    cdef inline Reference reason_of(self, uint32_t variable) except? 1:
        """The clause that implied it, or 0. This may move the arena, and so every `Clause*`."""
        cdef Reference reason = self.assignments[variable].reason
        return self.ask_for_reason(variable) if 0 < reason < HEADER_WORDS else reason

    cdef inline int open_level(self) except -1:
        self.level_starts.push_back(self.assigned)
        return 0

    cdef inline void undo_level(self) noexcept:
        self.undo_to(self.level_starts.back())
        self.level_starts.pop_back()
