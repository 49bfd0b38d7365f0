"""The words of a step, and the loop over a block's steps.

Plain digits are read in place. Any other spelling goes to the reference's own parser, to be read or refused.
Every line ends in \\n, and no cursor moves past that.
"""

cimport cython
from libc.string cimport memchr

from mschecker.kernel.calculus cimport encoded

from mschecker import faults
from mschecker.faults import EXPECTED, fault

cdef dict NAMES = {
    A_WEIGHT: faults.A_WEIGHT,
    AN_ID: faults.AN_ID,
    A_VARIABLE: faults.A_VARIABLE,
    A_MULTIPLIER: faults.A_MULTIPLIER,
    A_DIVISOR: faults.A_DIVISOR,
    AN_INDEX: faults.AN_INDEX,
    A_CUTOFF: faults.A_CUTOFF,
}


@cython.final
cdef class Words:
    cdef bytes word(self):
        cdef bytes word = self.word_at(self.cursor)
        self.cursor = past_blanks(self.cursor + len(word))
        return word

    cdef bytes word_at(self, Cursor start):
        cdef size_t length = 0
        while not is_space(start[length]):
            length += 1
        return start[:length]

    cdef uint64_t unusual_natural(self, Expected what) except? 0:
        return plain_words(self.word(), self.variables).natural(NAMES[what], least=int(what < AN_INDEX))

    cdef uint64_t unusual_id(self, uint64_t next_id) except 0:
        return plain_words(self.word(), self.variables).cited_id(next_id, relative=self.version > 1)

    cdef Wide long_factor(self, Expected what) except 0:
        cdef Wide value = 0
        cdef size_t length = 0
        while length < WIDE_DIGITS and c"0" <= self.cursor[length] <= c"9":
            value = value * 10 + <Wide>(self.cursor[length] - c"0")
            length += 1
        if value == 0 or not is_space(self.cursor[length]):
            return plain_words(self.word(), self.variables).factor(NAMES[what])
        self.cursor = past_blanks(self.cursor + length)
        return value

    cdef Literal unusual_literal(self) except 0:
        return encoded(plain_words(self.word(), self.variables).literal())

    cdef int expect(self, unsigned char letter) except -1:
        if not self.skip(letter):
            raise fault(EXPECTED, bytes([letter]), self.word())
        return 0

    cdef int refuse_rest(self) except -1:
        raise fault(EXPECTED, faults.LINE_END, self.word())

    cdef int literals(self, vector[Literal]& literals, unsigned char closer) except -1:
        literals.clear()
        while not self.skip(closer):
            literals.push_back(self.literal())
        return 0


cdef plain_words(bytes word, uint64_t variables):
    from mschecker.reference.words import Words as PlainWords

    return PlainWords(b"t " + word, variables)


cdef class Steps:
    """What the dialects share. Each has its own `apply`, which starts after the `t` and ends at the \\n."""

    def __cinit__(self):
        self.words = Words()

    cdef int apply(self) except -1:
        raise NotImplementedError

    def step(self, bytes line):
        line += b"\n"
        self.words.cursor = past_blanks(line)
        self.words.word()
        self.apply()

    def take_steps(self, text):
        cdef bytes block = text.block
        cdef Cursor start = block
        cdef Cursor end = start + len(block)
        cdef Cursor line = start + <size_t>text.position
        cdef size_t count = 0
        cdef Words words = self.words
        try:
            while line < end:
                words.cursor = past_blanks(line)
                if words.skip_either_case(c"t"):
                    self.apply()
                    line = <Cursor>memchr(line, c"\n", end - line) + 1
                elif words.cursor[0] == c"\n" or words.skip_either_case(c"c"):
                    line = <Cursor>memchr(line, c"\n", end - line) + 1
                else:
                    break
                count += 1
        except BaseException:
            line = <Cursor>memchr(line, c"\n", end - line) + 1
            count += 1
            raise
        finally:
            text.position = line - start
            text.line += count
