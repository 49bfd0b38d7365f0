"""Literals, weights, and the products of max-resolution and split, which both dialects share."""

from libc.stdint cimport UINT64_MAX, int64_t, uint32_t, uint64_t
from libcpp.algorithm cimport sort
from libcpp.vector cimport vector

# ¬x is 2x and x is 2x + 1, so that the order of the numbers is the order of a clause.
ctypedef uint32_t Literal
# UINT64_MAX is hard, or an infinite bound.
ctypedef uint64_t Weight

cdef extern from *:
    # Cython takes it for 64 bits wide when it picks a temporary's type, so cast whatever is mixed with it.
    ctypedef long long Wide "__int128"


cdef inline Literal encoded(int64_t number) noexcept:
    return 2 * number + 1 if number > 0 else -2 * number


cdef inline int64_t decoded(Literal literal) noexcept:
    return <int64_t>(literal >> 1) if literal & 1 else -<int64_t>(literal >> 1)


cdef inline tuple decoded_clause(const Literal* literals, size_t size):
    return tuple([decoded(literals[place]) for place in range(size)])


cdef inline object as_number(Weight weight):
    if weight == UINT64_MAX:
        return float("inf")
    return weight


cdef inline Weight plus(Weight first, Weight second) noexcept:
    if first == UINT64_MAX or second == UINT64_MAX:
        return UINT64_MAX
    return first + min(second, UINT64_MAX - 1 - first)


cdef inline size_t normalise(Literal* literals, size_t size) noexcept:
    """Order the literals and drop repeats. Returns how many are left."""
    cdef size_t place = 1, kept
    while place < size and literals[place - 1] < literals[place]:
        place += 1
    if place >= size:
        return size
    sort(literals, literals + size)
    kept = 1
    for place in range(1, size):
        if literals[place] != literals[kept - 1]:
            literals[kept] = literals[place]
            kept += 1
    return kept


cdef inline int make_clause(vector[Literal]& literals) except -1:
    literals.resize(normalise(literals.data(), literals.size()))
    return 0


cdef inline bint is_tautology(vector[Literal]& clause) noexcept:
    cdef size_t place
    for place in range(1, clause.size()):
        if clause[place - 1] ^ clause[place] == 1:
            return True
    return False


cdef inline bint compensation(
    vector[Literal]& product, Literal pivot, vector[Literal]& own, vector[Literal]& other, size_t place
) except -1:
    """Make pivot, own, other[:place], ¬other[place] into a clause. False for a tautology."""
    product.assign(own.begin(), own.end())
    product.insert(product.end(), other.begin(), other.begin() + place)
    product.push_back(pivot)
    product.push_back(other[place] ^ 1)
    make_clause(product)
    return not is_tautology(product)


cdef inline bint joined(
    vector[Literal]& product, vector[Literal]& clause, Literal* more, size_t count
) except -1:
    """Make the clause with more literals. False for a tautology."""
    product.assign(clause.begin(), clause.end())
    for place in range(count):
        product.push_back(more[place])
    make_clause(product)
    return not is_tautology(product)
