"""The comment that lets the checker say when a certificate was written for another file.

docs/certificate-format.md defines it.
"""

from libc.stdint cimport UINT64_MAX, uint64_t

from msformats.formula cimport Formula


cdef inline uint64_t folded(uint64_t digest, uint64_t number) noexcept:
    digest = (digest + number + 1) * 0x9E3779B97F4A7C15ULL
    return digest ^ digest >> 32


cdef inline uint64_t code_of(int literal) noexcept:
    return 2 * literal + 1 if literal > 0 else -2 * literal


cdef uint64_t clause_digest(Formula formula, size_t index) noexcept:
    cdef uint64_t digest = folded(1, formula.weights[index])
    cdef int place
    for place in range(formula.length(index)):
        digest = folded(digest, code_of(formula.first(index)[place]))
    return digest


cdef uint64_t inequality_digest(Formula formula, size_t index) noexcept:
    cdef uint64_t digest = folded(2, <uint64_t>formula.degrees[index])
    cdef size_t place
    for place in range(formula.inequality_starts[index], formula.inequality_starts[index + 1]):
        digest = folded(digest, formula.coefficients[place])
        digest = folded(digest, code_of(formula.inequality_literals[place]))
    return digest


def digest_comment(Formula formula):
    cdef uint64_t digest, unordered = 0, ordered = 0, offset = formula.offset & UINT64_MAX
    cdef size_t index, size = formula.size()
    for index in range(size + formula.degrees.size()):
        digest = clause_digest(formula, index) if index < size else inequality_digest(formula, index - size)
        unordered, ordered = unordered + digest, folded(ordered, digest)
    unordered = folded(folded(unordered, offset), formula.maximise)
    ordered = folded(folded(ordered, offset), formula.maximise)
    return f"c instance {unordered:016x} {ordered:016x}"
