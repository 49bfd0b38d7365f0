cimport cython
from libc.stdint cimport int8_t, uint8_t, uint32_t, uint64_t
from libcpp.unordered_set cimport unordered_set
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from solvers.sat.derivations cimport Handle
from solvers.sat.oracle cimport Oracle
from solvers.sat.propagator cimport Literal, Propagator, Reference


@cython.final
cdef class Eliminator:
    cdef Oracle oracle
    cdef Propagator propagator
    cdef uint64_t limit
    cdef vector[vector[Reference]] occurrences
    cdef vector[Reference] queue
    cdef vector[uint8_t] marks
    cdef vector[pair[Literal, Handle]] units
    cdef unordered_set[uint32_t] in_unit
    cdef vector[uint8_t] is_eliminated
    cdef vector[Literal] eliminated  # with the sign that each has unless a dropped clause objects
    cdef vector[uint32_t] dropped  # for each clause: its literals, their number, its pivot

    cdef int simplify(self, vector[uint8_t]& removable, uint64_t ticks) except -1
    cdef bint may_go_on(self) except -1
    cdef int list_occurrences(self) except -1
    cdef int enlist(self, Reference reference) except -1
    cdef int finish_round(self, size_t first_new) except -1
    cdef int subsume_queued(self) except -1
    cdef int subsume_with(self, Reference reference) except -1
    cdef int eliminate_cheapest_first(self, vector[uint8_t]& removable) except -1
    cdef bint pays(self, Literal pivot) except -1
    cdef int eliminate(self, Literal pivot) except -1
    cdef int resolvent_size(self, Reference marked, Reference other, Literal pivot) noexcept
    cdef int add_resolvent(self, Reference marked, Reference other, Literal pivot) except -1
    cdef void mark(self, Reference reference, bint value) noexcept
    cdef int drop_garbage(self, vector[Reference]& references) except -1
    cdef void complete(self, vector[int8_t]& values) noexcept

    cdef inline size_t frequency(self, Literal literal) noexcept:
        return self.occurrences[literal].size() + self.occurrences[literal ^ 1].size()

    cdef inline uint64_t pairs(self, Literal literal) noexcept:
        return self.occurrences[literal].size() * self.occurrences[literal ^ 1].size()
