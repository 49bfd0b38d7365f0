# A linear congruential generator (Knuth's MMIX constants) whose whole state is one word of its caller's.

from libc.stdint cimport uint32_t, uint64_t


cdef inline uint32_t draw(uint64_t* state) noexcept:
    state[0] = state[0] * 6364136223846793005ULL + 1442695040888963407ULL
    return state[0] >> 32


cdef inline uint32_t below(uint64_t* state, uint64_t limit) noexcept:
    return draw(state) * limit >> 32


cdef inline bint chance(uint64_t* state, double probability) noexcept:
    return draw(state) < probability * 4294967296.0
