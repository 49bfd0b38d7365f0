from libc.stdint cimport uint32_t, uint64_t
from libcpp.vector cimport vector

from solvers.sat.derivations cimport Handle
from solvers.sat.propagator cimport External, Literal, Propagator, Reference
from msformats.formula cimport int128_t

cdef struct Summand:
    Literal literal
    uint64_t coefficient

cdef struct Inequality:  # as the certificate stores it
    vector[Summand] summands
    int128_t degree
    Handle derivation

cdef struct Tally:
    int128_t slack
    uint64_t largest
    vector[Summand] falsified  # in the order of the trail

cdef struct Occurrence:
    uint32_t inequality
    uint64_t coefficient

cdef struct Cause:
    uint32_t inequality
    uint32_t falsified  # how many of its literals were false then
    uint64_t coefficient


cdef class Inequalities(External):
    cdef vector[Inequality] inequalities
    cdef vector[Tally] tallies
    cdef vector[vector[Occurrence]] occurrences  # by literal
    cdef vector[Cause] causes  # by variable
    cdef vector[uint32_t] unchecked
    cdef size_t counted  # the part of the trail that the tallies have
    cdef bint paused
    cdef vector[Literal] clause

    cdef int add(self, Inequality& inequality) except -1
    cdef int clear(self) except -1
    cdef Reference check(self, uint32_t index) except? 1
    cdef Reference clause_from(self, uint32_t index, size_t falsified, int128_t margin) except 0
