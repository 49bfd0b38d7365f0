"""Sets of vertices as arrays of bits."""

from libc.stdint cimport uint32_t, uint64_t

ctypedef uint64_t Word

cdef enum:
    NONE = -1

cdef extern from *:
    int lowest_bit "__builtin_ctzll"(Word bits) noexcept nogil


cdef inline bint contains(const Word* vertices, int vertex) noexcept:
    return vertices[vertex >> 6] >> (vertex & 63) & 1


cdef inline void insert(Word* vertices, int vertex) noexcept:
    vertices[vertex >> 6] |= <Word>1 << (vertex & 63)


cdef inline void remove(Word* vertices, int vertex) noexcept:
    vertices[vertex >> 6] &= ~(<Word>1 << (vertex & 63))


cdef inline bint intersects(const Word* some, const Word* others, int words) noexcept:
    cdef int index
    cdef Word common = 0
    for index in range(words):
        common |= some[index] & others[index]
    return common != 0


cdef inline int list_common(const Word* some, const Word* others, int words, int* out) noexcept:
    """Write the vertices that are in both sets, in order, and return how many they are."""
    cdef int index, count = 0
    cdef Word bits
    for index in range(words):
        bits = some[index] & others[index]
        while bits:
            out[count] = 64 * index + lowest_bit(bits)
            count += 1
            bits &= bits - 1
    return count


cdef inline int count_common(const Word* some, const Word* others, int words) noexcept:
    # By hand, because a portable build may not use the processor's own instruction.
    cdef int index, count = 0
    cdef Word bits
    for index in range(words):
        bits = some[index] & others[index]
        bits -= bits >> 1 & 0x5555555555555555ULL
        bits = (bits & 0x3333333333333333ULL) + (bits >> 2 & 0x3333333333333333ULL)
        count += ((bits + (bits >> 4)) & 0x0F0F0F0F0F0F0F0FULL) * 0x0101010101010101ULL >> 56
    return count


cdef inline uint32_t draw(uint64_t* state, uint32_t count) noexcept:
    """A number below `count`, from Knuth's 64-bit linear congruential generator."""
    state[0] = state[0] * 6364136223846793005ULL + 1442695040888963407ULL
    return (state[0] >> 32) * count >> 32
