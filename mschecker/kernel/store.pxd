cimport cython
from cpython.ref cimport PyObject
from libc.stdint cimport uint8_t, uint32_t, uint64_t
from libcpp.vector cimport vector

from mschecker.kernel.calculus cimport Literal, Weight

cdef enum:
    PAGE_SLOTS = 128
    INLINE_LITERALS = 4
    INEQUALITY = 0x7FFFFFFF  # In place of a size. Its weight is hard.

cdef union Storage:
    Literal few[INLINE_LITERALS]
    Literal* many
    PyObject* inequality

cdef struct Clause:
    Weight weight
    uint32_t size
    uint32_t level  # 0 if not live. Otherwise 1 + the deepest scope that may change the weight unrecorded.
    Storage storage

cdef struct Page:
    Clause* slots
    size_t live

cdef struct PairCount:
    Literal low
    Literal high  # 0 in a free slot.
    uint32_t count


cdef inline Literal* literals_of(Clause* clause) noexcept:
    return &clause.storage.few[0] if clause.size <= INLINE_LITERALS else clause.storage.many


@cython.final
cdef class Binaries:
    cdef uint8_t* matrix
    cdef size_t side
    cdef vector[PairCount] table
    cdef size_t used

    cdef PairCount* slot(self, Literal low, Literal high) noexcept
    cdef int rehash(self) except -1
    cdef void flip(self, Literal low, Literal high) noexcept
    cdef int add(self, Literal low, Literal high) except -1
    cdef void remove(self, Literal low, Literal high) noexcept

    cdef inline bint in_matrix(self, Literal x, Literal y) noexcept:
        return self.matrix[(x * self.side + y) >> 3] >> (y & 7) & 1

    cdef inline bint has(self, Literal x, Literal y) noexcept:
        if (x | y) < self.side:
            return self.in_matrix(x, y)
        return self.slot(min(x, y), max(x, y)).count > 0


@cython.final
cdef class Store:
    cdef vector[Page] pages
    cdef uint64_t next_id
    cdef Binaries binaries

    cdef Clause* next_slot(self) except NULL
    cdef int add_inequality(self, inequality, uint32_t level) except -1
    cdef int add(self, const Literal* literals, size_t size, Weight weight, uint32_t level) except -1
    cdef void remove(self, uint64_t id) noexcept
    cdef void truncate(self, uint64_t first_id) noexcept
    cdef Binaries hard_binaries(self, uint64_t variables)

    cdef inline Clause* find(self, uint64_t id) noexcept:
        """NULL unless it is live."""
        cdef Clause* slots
        if id >= self.next_id:
            return NULL
        slots = self.pages[id // PAGE_SLOTS].slots
        if slots == NULL or slots[id % PAGE_SLOTS].level == 0:
            return NULL
        return slots + id % PAGE_SLOTS
