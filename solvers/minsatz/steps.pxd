"""Writes the lists of ids that make up most of a proof."""

from libc.stdint cimport int64_t
from libcpp.vector cimport vector

from msformats.proof cimport ProofWriter

cdef enum:
    # Marks among hints. A probe's opening is followed by its literal.
    OPEN_PROBE = -1
    CLOSE_PROBE = -2


cdef inline int write_hints(ProofWriter proof, const vector[int64_t]& hints) except -1:
    """Finish a step with its hints."""
    cdef size_t index = 0
    while index < hints.size():
        if hints[index] >= 0:
            proof.cite(hints[index])
        elif hints[index] == CLOSE_PROBE:
            proof.word("]")
        else:
            index += 1
            proof.word("[")
            proof.literal(hints[index])
        index += 1
    return proof.end_list()


cdef inline int write_list(ProofWriter proof, const char* rule, const vector[int64_t]& ids) except -1:
    """Write a step that is a list of ids, unless there are none."""
    if ids.size():
        proof.begin(rule)
        write_hints(proof, ids)
    return 0


cdef inline int64_t write_lemma(
    ProofWriter proof, const int* literals, int length, const vector[int64_t]& hints
) except -1:
    cdef int64_t lemma = proof.begin_adding("lemma", 1)
    cdef int index
    for index in range(length):
        proof.literal(literals[index])
    proof.number(0)
    write_hints(proof, hints)
    return lemma


cdef inline int write_fold(ProofWriter proof, int64_t receiver, int64_t giver) except -1:
    proof.begin("fold")
    proof.cite(receiver)
    proof.cite(giver)
    return proof.end_line()
