"""The inverse of the basis' kernel, held in full: a line for each basic column, a place for each tight row.

Rows with slack need no part in it, so it is small, and a pivot is one pass over the lines that change.
Cells past `size` are 0, which lets the loops run in fours.
"""

cimport cython
from libc.math cimport fabs
from libc.string cimport memcpy, memset
from libcpp.vector cimport vector


cdef extern from *:
    """
    typedef double Pair __attribute__((vector_size(16), aligned(8), may_alias));
    static inline Pair zeros() { return Pair{0, 0}; }
    static inline double sum_of(Pair pair) { return pair[0] + pair[1]; }
    """
    # Two doubles in one register. Compilers do not find this for a loop that also adds up.
    ctypedef double Pair
    Pair zeros() noexcept
    double sum_of(Pair pair) noexcept


cdef double NEGLIGIBLE = 1e-11


@cython.final
cdef class Inverse:
    cdef int copy_from(self, Inverse other) except -1:
        self.cells, self.size, self.stride = other.cells, other.size, other.stride
        self.pivot_row.resize(self.stride)
        return 0

    cdef int grow(self) except -1:
        """Add a line and a place of zeros."""
        cdef vector[double] cells
        cdef size_t line, stride
        if self.size == self.stride:
            # An odd number of cache lines keeps a column out of a single cache set.
            stride = (self.stride + self.stride // 4 + 16) // 16 * 16 + 8
            cells.resize(stride * stride)
            for line in range(self.size):
                memcpy(cells.data() + line * stride, self.line(line), self.size * sizeof(double))
            self.cells.swap(cells)
            self.stride = stride
            self.pivot_row.resize(stride)
        self.size += 1
        return 0

    cdef void shrink(self, size_t line, size_t place) noexcept:
        """Remove them. The last line and the last place move into the gaps."""
        cdef size_t other, last = self.size - 1
        if line != last:
            memcpy(self.line(line), self.line(last), self.size * sizeof(double))
        memset(self.line(last), 0, self.size * sizeof(double))
        for other in range(last):
            self.line(other)[place] = self.line(other)[last]
            self.line(other)[last] = 0
        self.size = last
        self.steps += 4 * last

    cdef void clear_pivot_row(self) noexcept:
        memset(self.pivot_row.data(), 0, self.stride * sizeof(double))

    cdef void add_to_pivot_row(self, size_t line, double factor) noexcept:
        cdef double* cells = self.line(line)
        cdef double* row = self.pivot_row.data()
        cdef size_t place
        for place in range(self.size):
            row[place] += factor * cells[place]
        self.steps += self.size

    cdef double finish_pivot_row(self) except -1:
        """List its entries, and return its squared length."""
        cdef double* row = self.pivot_row.data()
        cdef size_t place
        cdef double squares = 0
        self.pivot_entries.clear()
        for place in range(self.size):
            if fabs(row[place]) > NEGLIGIBLE:
                self.pivot_entries.push_back(Entry(place, row[place]))
                squares += row[place] * row[place]
            else:
                row[place] = 0
        self.steps += 2 * self.size
        return squares

    cdef int multiply(self, vector[Entry]& column, vector[Entry]& product) except -1:
        """From a vector by place to one by line."""
        cdef Entry* entries = column.data()
        cdef size_t line, position, count = column.size()
        cdef double* cells
        cdef double total
        product.clear()
        for line in range(self.size if count else 0):
            cells, total = self.line(line), 0
            for position in range(count):
                total += cells[entries[position].index] * entries[position].value
            if fabs(total) > NEGLIGIBLE:
                product.push_back(Entry(line, total))
        self.steps += self.size * (count + 2) * (1 + self.size // 512)
        return 0

    cdef double eliminate(self, size_t line, double factor) noexcept:
        """Subtract a multiple of the pivot row from a line. Return their inner product before that."""
        cdef double* cells = self.line(line)
        cdef Pair* cell_pairs = <Pair*>cells
        cdef Pair* row_pairs = <Pair*>self.pivot_row.data()
        cdef Pair first, second, sums = zeros(), other_sums = zeros()
        cdef Entry entry
        cdef size_t place
        cdef double inner = 0
        if 4 * self.pivot_entries.size() < self.size:
            for entry in self.pivot_entries:
                inner += cells[entry.index] * entry.value
                cells[entry.index] -= factor * entry.value
            self.steps += 2 * self.pivot_entries.size()
            return inner
        # Two pairs at a time, so that one product need not wait for the other's sum.
        for place in range(0, (self.size + 1) // 2, 2):
            first, second = cell_pairs[place], cell_pairs[place + 1]
            sums += first * row_pairs[place]
            other_sums += second * row_pairs[place + 1]
            cell_pairs[place] = first - factor * row_pairs[place]
            cell_pairs[place + 1] = second - factor * row_pairs[place + 1]
        self.steps += self.size // 2
        return sum_of(sums + other_sums)
