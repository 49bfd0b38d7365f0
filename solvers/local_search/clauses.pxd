cimport cython
from libc.stdint cimport int8_t, uint8_t, uint32_t, uint64_t
from libcpp.vector cimport vector

from msformats.formula cimport Formula, int128_t
from solvers.budget cimport Budget

ctypedef uint32_t Literal  # twice the variable, plus one if negated


@cython.final
cdef class Clauses:
    cdef Formula formula
    cdef Budget budget
    cdef bint minsat
    cdef uint64_t ceiling
    cdef readonly bint exhausted
    cdef vector[int8_t] fixed  # by the formula's variable: 1, -1, or 0 if it is free
    cdef vector[int] numbers  # by the formula's variable; -1 if it is in no clause here
    cdef vector[int] names

    # Inequalities come first and count as hard. Then come hard clauses, soft units and longer soft clauses.
    cdef readonly uint32_t inequality_count, hard_count, first_long, size
    cdef vector[Literal] literals
    cdef vector[uint32_t] starts
    cdef vector[uint64_t] costs  # of the soft clauses
    cdef uint64_t fixed_cost
    cdef vector[uint32_t] occurrence_starts, occurrences
    cdef vector[int128_t] degrees
    cdef vector[uint64_t] coefficients  # beside `literals`
    cdef vector[uint64_t] occurrence_coefficients  # beside `occurrences`, if there are inequalities

    cdef bint goes_on(self, uint64_t work) except -1
    cdef bint fix_variables(self) except -1
    cdef bint fix_by(self, size_t index) except -1
    cdef int count_open(self, size_t index) noexcept
    cdef Literal literal_of(self, int name) except? 0
    cdef int append(self, size_t index) except -1
    cdef bint add_inequalities(self) except -1
    cdef bint add_hard(self) except -1
    cdef bint add_soft_units(self) except -1
    cdef bint add_long_soft(self) except -1
    cdef bint list_occurrences(self) except -1
    cdef str model_of(self, vector[uint8_t]& signs)

    cdef inline bint is_binding(self, size_t index) noexcept:
        """Whether every model under the ceiling avoids the weight of this clause of the formula."""
        return self.formula.weights[index] >= self.ceiling

    cdef inline bint wants_false(self, uint32_t clause) noexcept:
        return self.minsat and clause >= self.first_long

    cdef inline uint64_t cost(self, uint32_t clause) noexcept:
        return self.costs[clause - self.hard_count]

    cdef inline Literal* first(self, uint32_t clause) noexcept:
        return self.literals.data() + self.starts[clause]

    cdef inline uint32_t length(self, uint32_t clause) noexcept:
        return self.starts[clause + 1] - self.starts[clause]

    cdef inline uint32_t frequency(self, Literal literal) noexcept:
        return self.occurrence_starts[literal + 1] - self.occurrence_starts[literal]

    cdef inline uint32_t* containing(self, Literal literal) noexcept:
        return self.occurrences.data() + self.occurrence_starts[literal]
