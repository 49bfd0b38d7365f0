"""Random numbers and subsets that depend on the seed alone.

The generator is SplitMix64 (Steele, Lea and Flood, 2014). Everything is integer arithmetic, so no
machine, C library or Python version can change an instance. Changing the order of draws would.
"""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport uint64_t
from libcpp.algorithm cimport sort, unique
from libcpp.vector cimport vector

cdef uint64_t BLOCK = 1 << 16


@cython.final
cdef class Random:
    def __init__(self, seed):
        self.state = seed % 2**64

    cdef uint64_t next_word(self) noexcept:
        self.state += 0x9E3779B97F4A7C15ULL
        cdef uint64_t word = self.state
        word = (word ^ (word >> 30)) * 0xBF58476D1CE4E5B9ULL
        word = (word ^ (word >> 27)) * 0x94D049BB133111EBULL
        return word ^ (word >> 31)

    cdef uint64_t draw(self, uint64_t bound) noexcept:
        """A uniform number below a positive bound. Words of the last, partial run of residues are redrawn."""
        cdef uint64_t word, residue
        while True:
            word = self.next_word()
            residue = word % bound
            if word - residue <= -bound:
                return residue

    cdef int choose(self, uint64_t population, uint64_t size, vector[uint64_t]& chosen) except -1:
        """Fill `chosen` with a uniform subset of 0 … population − 1, ascending."""
        cdef uint64_t candidate = 0
        chosen.clear()
        while chosen.size() < size:
            if size > population // 4:
                # Repeats would be common, so each member is put to the vote once (Knuth's algorithm S).
                if self.draw(population - candidate) < size - chosen.size():
                    chosen.push_back(candidate)
                candidate += 1
            else:
                while chosen.size() < size:
                    chosen.push_back(self.draw(population))
                sort(chosen.begin(), chosen.end())
                chosen.erase(unique(chosen.begin(), chosen.end()), chosen.end())
        return 0

    cdef uint64_t count_below(self, uint64_t cut, uint64_t population, uint64_t size) except? 0:
        """How many of a uniform subset lie below the cut: a hypergeometric draw."""
        cdef uint64_t taken, below = 0
        for taken in range(size):
            below += self.draw(population - taken) < cut - below
            if taken % BLOCK == 0:
                PyErr_CheckSignals()
        return below

    def word(self):
        return self.next_word()

    def fork(self):
        """Another generator, whose draws do not disturb this one's."""
        return Random(self.next_word())

    def subset(self, uint64_t population, uint64_t size, uint64_t first=0):
        """A uniform subset of `population` numbers that begin at `first`, ascending."""
        cdef vector[uint64_t] chosen
        cdef uint64_t member
        if size > population:
            raise ValueError(f"there are no {size} distinct numbers among {population}")
        self.choose(population, size, chosen)
        return [first + member for member in chosen]

    def subset_in_blocks(self, uint64_t population, uint64_t size, uint64_t first=0):
        """The same, in lists of bounded length: the range is halved until a half's share is small."""
        if size <= BLOCK or size > population:
            yield self.subset(population, size, first)
            return
        cdef uint64_t half = population // 2
        cdef uint64_t share = self.count_below(half, population, size)
        yield from self.subset_in_blocks(half, share, first)
        yield from self.subset_in_blocks(population - half, size - share, first + half)
