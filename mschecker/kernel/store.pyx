"""The live clauses and inequalities by id, and the index of the hard binary clauses.

Clauses sit in pages that are freed as they empty, so memory follows the live clauses and not the ids issued.
A clause never moves while it is live.
"""

cimport cython
from cpython.ref cimport Py_INCREF, Py_XDECREF
from libc.stdint cimport UINT64_MAX
from libc.stdlib cimport calloc, free, malloc

cdef enum:
    LARGEST_SIDE = 1 << 14  # A matrix of 32 MB.


cdef inline bint is_hard_binary(Clause* clause) noexcept:
    return clause.size == 2 and clause.weight == UINT64_MAX


cdef inline void release(Clause* clause) noexcept:
    if clause.size == INEQUALITY:
        Py_XDECREF(clause.storage.inequality)
    elif clause.size > INLINE_LITERALS:
        free(clause.storage.many)


@cython.final
cdef class Binaries:
    """A multiset of pairs: a bit matrix for the low literals, and a hash table for repeats and the rest."""

    def __cinit__(self, size_t side, size_t pairs):
        """The side is a power of two, and the table has room for so many pairs."""
        self.side = side
        self.table.resize(8 + pairs + pairs // 2)
        self.matrix = <uint8_t*>calloc(self.side, self.side // 8)
        if self.matrix == NULL:
            raise MemoryError

    def __dealloc__(self):
        free(self.matrix)

    cdef PairCount* slot(self, Literal low, Literal high) noexcept:
        """The pair's slot, or the free one where it would go."""
        cdef uint64_t mixed = (<uint64_t>low << 32 | high) * 0x9E3779B97F4A7C15ULL
        cdef size_t size = self.table.size()
        cdef size_t place = ((mixed ^ mixed >> 32) * 0x9E3779B97F4A7C15ULL >> 32) * size >> 32
        while self.table[place].high and (self.table[place].high != high or self.table[place].low != low):
            place = place + 1 if place + 1 < size else 0
        return &self.table[place]

    cdef int rehash(self) except -1:
        """Also forgets the pairs whose count has fallen to 0."""
        cdef vector[PairCount] old
        cdef PairCount entry
        cdef size_t live = 0
        for entry in self.table:
            live += entry.count > 0
        old.resize(8 + 2 * live)
        old.swap(self.table)
        self.used = live
        for entry in old:
            if entry.count:
                self.slot(entry.low, entry.high)[0] = entry
        return 0

    cdef void flip(self, Literal low, Literal high) noexcept:
        self.matrix[(low * self.side + high) >> 3] ^= 1 << (high & 7)
        self.matrix[(high * self.side + low) >> 3] ^= 1 << (low & 7)

    cdef int add(self, Literal low, Literal high) except -1:
        cdef PairCount* entry
        if high < self.side and not self.in_matrix(low, high):
            self.flip(low, high)
            return 0
        if 4 * self.used >= 3 * self.table.size():
            self.rehash()
        entry = self.slot(low, high)
        self.used += entry.high == 0
        entry.low, entry.high = low, high
        entry.count += 1
        return 0

    cdef void remove(self, Literal low, Literal high) noexcept:
        cdef PairCount* entry = self.slot(low, high)
        if entry.count:
            entry.count -= 1
        else:
            self.flip(low, high)


cdef Binaries fitting_binaries(Store store, uint64_t variables):
    """Empty, but of the size that the live clauses need: growing would hold two tables at once."""
    cdef size_t side = 8, pairs = 0, low_pairs = 0
    cdef uint64_t id
    cdef Clause* clause
    while side < LARGEST_SIDE and side < 2 * variables + 2:
        side *= 2
    for id in range(1, store.next_id):
        clause = store.find(id)
        if clause != NULL and is_hard_binary(clause):
            pairs += 1
            low_pairs += clause.storage.few[1] < side
    if 8 * low_pairs < pairs:
        return Binaries(8, pairs)
    return Binaries(side, pairs - low_pairs)


@cython.final
cdef class Store:
    def __cinit__(self):
        self.next_id = 1
        self.pages.resize(1)

    def __dealloc__(self):
        cdef Page page
        cdef size_t place
        for page in self.pages:
            for place in range(PAGE_SLOTS if page.live else 0):
                if page.slots[place].level:
                    release(page.slots + place)
            free(page.slots)

    cdef Clause* next_slot(self) except NULL:
        """Issues the next id. The slot is not live until it is given a level."""
        cdef Page* page
        if self.next_id // PAGE_SLOTS == self.pages.size():
            self.pages.push_back(Page(NULL, 0))
        page = &self.pages[self.next_id // PAGE_SLOTS]
        if page.slots == NULL:
            page.slots = <Clause*>calloc(PAGE_SLOTS, sizeof(Clause))
            if page.slots == NULL:
                raise MemoryError
        page.live += 1
        self.next_id += 1
        return page.slots + (self.next_id - 1) % PAGE_SLOTS

    cdef int add_inequality(self, inequality, uint32_t level) except -1:
        cdef Clause* slot = self.next_slot()
        Py_INCREF(inequality)
        slot.storage.inequality = <PyObject*>inequality
        slot.weight, slot.size, slot.level = UINT64_MAX, INEQUALITY, level
        return 0

    cdef int add(self, const Literal* literals, size_t size, Weight weight, uint32_t level) except -1:
        cdef Clause* clause = self.next_slot()
        cdef Literal* copy
        cdef size_t place
        if size > INLINE_LITERALS:
            clause.storage.many = <Literal*>malloc(size * sizeof(Literal))
            if clause.storage.many == NULL:
                raise MemoryError
        clause.weight, clause.size, clause.level = weight, size, level
        copy = literals_of(clause)
        for place in range(size):
            copy[place] = literals[place]
        if self.binaries is not None and is_hard_binary(clause):
            self.binaries.add(literals[0], literals[1])
        return 0

    cdef void remove(self, uint64_t id) noexcept:
        cdef Page* page = &self.pages[id // PAGE_SLOTS]
        cdef Clause* clause = page.slots + id % PAGE_SLOTS
        release(clause)
        if self.binaries is not None and is_hard_binary(clause):
            self.binaries.remove(clause.storage.few[0], clause.storage.few[1])
        clause.level = 0
        page.live -= 1
        if page.live == 0 and id // PAGE_SLOTS < self.next_id // PAGE_SLOTS:
            free(page.slots)
            page.slots = NULL

    cdef void truncate(self, uint64_t first_id) noexcept:
        """Take back the ids from this one on. Their pages stay, since the next scope will want them."""
        cdef uint64_t id, end = self.next_id
        cdef Clause* slots
        self.next_id = first_id
        for id in range(first_id, end):
            slots = self.pages[id // PAGE_SLOTS].slots
            if slots != NULL and slots[id % PAGE_SLOTS].level:
                self.remove(id)

    cdef Binaries hard_binaries(self, uint64_t variables):
        """Made at the first call, so that certificates with no `amo` or `clique` do not pay for it."""
        cdef uint64_t id
        cdef Clause* clause
        if self.binaries is None:
            self.binaries = fitting_binaries(self, variables)
            for id in range(1, self.next_id):
                clause = self.find(id)
                if clause != NULL and is_hard_binary(clause):
                    self.binaries.add(clause.storage.few[0], clause.storage.few[1])
        return self.binaries
