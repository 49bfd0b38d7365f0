from libc.stdint cimport uint32_t
from libcpp.vector cimport vector

cdef struct Entry:
    uint32_t index
    double value

# A sparse vector that lies among others in one array.
cdef struct Span:
    uint32_t start
    uint32_t end


cdef inline Span appended(vector[Entry]& array, vector[Entry]& entries) except *:
    array.insert(array.end(), entries.begin(), entries.end())
    return Span(array.size() - entries.size(), array.size())


cdef inline void subtract(double* dense, double factor, Entry* array, Span span) noexcept:
    cdef size_t position
    for position in range(span.start, span.end):
        dense[array[position].index] -= factor * array[position].value


cdef inline double inner_product(double* dense, Entry* array, Span span) noexcept:
    """In two halves, so that one product need not wait for the other's sum."""
    cdef size_t position = span.start
    cdef double even = 0, odd = 0
    while position + 1 < span.end:
        even += dense[array[position].index] * array[position].value
        odd += dense[array[position + 1].index] * array[position + 1].value
        position += 2
    if position < span.end:
        even += dense[array[position].index] * array[position].value
    return even + odd
