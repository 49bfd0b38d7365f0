# Writes the lists of ids that make up most of a proof.

cdef enum:
    # Marks among hints. A probe's opening is followed by its literal.
    OPEN_PROBE = -1
    CLOSE_PROBE = -2
    MAX_SPELLINGS = 1_000_000

cdef struct Spelling:
    char[7] text  # a blank and the digits
    uint8_t length

# A search cites the same few ids millions of times, so each is spelled once.
cdef vector[Spelling] spellings


cdef int spell_ids(size_t count) except -1:
    cdef size_t number, rest
    cdef int place
    cdef Spelling spelling
    memset(spelling.text, c" ", 7)
    for number in range(spellings.size(), min(count, <size_t>MAX_SPELLINGS)):
        spelling.length, rest = 2, number // 10
        while rest:
            spelling.length += 1
            rest //= 10
        rest = number
        for place in range(spelling.length - 1, 0, -1):
            spelling.text[place] = c"0" + rest % 10
            rest //= 10
        spellings.push_back(spelling)
    return 0


cdef inline int write_ids(ProofWriter proof, const int64_t* ids, size_t count) except -1:
    """As `proof.number` for each."""
    cdef size_t index, number, known = spellings.size()
    cdef char* out = proof.room()
    cdef const Spelling* table = spellings.data()
    cdef const char* end = proof.buffer + <int>BUFFER_BYTES
    for index in range(count):
        number = ids[index]
        if out < end and number < known:
            memcpy(out, table + number, sizeof(Spelling))
            out += table[number].length
        else:
            proof.used = out - proof.buffer
            proof.number(number)
            out = proof.room()
            # Another thread may have grown the table while the writer flushed.
            table = spellings.data()
    proof.used = out - proof.buffer
    return 0


cdef int write_list(ProofWriter proof, const char* rule, const vector[int64_t]& ids) except -1:
    """Write a step that is a list of ids, unless there are none."""
    if ids.size():
        proof.begin(rule)
        write_hints(proof, ids)
    return 0


cdef int write_hints(ProofWriter proof, const vector[int64_t]& hints) except -1:
    """Finish a step with its hints."""
    cdef size_t index = 0, start = 0
    while index < hints.size():
        if hints[index] < 0:
            write_ids(proof, hints.data() + start, index - start)
            if hints[index] == CLOSE_PROBE:
                proof.word("]")
            else:
                index += 1
                proof.word("[")
                proof.literal(hints[index])
            start = index + 1
        index += 1
    write_ids(proof, hints.data() + start, index - start)
    return proof.end_list()


cdef int64_t write_lemma(
    ProofWriter proof, const int* literals, int length, const vector[int64_t]& hints
) except -1:
    cdef int64_t lemma = proof.begin_adding("lemma", 1)
    cdef int index
    for index in range(length):
        proof.literal(literals[index])
    proof.number(0)
    write_hints(proof, hints)
    return lemma
