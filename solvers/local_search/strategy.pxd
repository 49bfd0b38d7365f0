from solvers.local_search.clauses cimport Clauses
from solvers.local_search.walk cimport Walk


cdef class Strategy:
    cdef Walk walk
    cdef Clauses clauses
    cdef double mean_cost, heaviest_cost

    cdef void step(self) noexcept
    cdef void weigh_by_cost(self) noexcept
