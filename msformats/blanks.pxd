"""What the scanners pass over between words."""

from libc.stdint cimport uint64_t
from libc.string cimport memchr

ctypedef const unsigned char* Cursor


cdef inline bint is_blank(unsigned char letter) noexcept:
    return letter == c" " or c"\t" <= letter <= c"\r"


cdef inline Cursor next_word(Cursor cursor, Cursor end, bint* in_comment, uint64_t* line) noexcept:
    """Past the rest of a comment and any blanks, counting lines. NULL if the text ends first."""
    if in_comment[0]:
        cursor = <Cursor>memchr(cursor, c"\n", end - cursor)
        if cursor == NULL:
            return NULL
        in_comment[0] = False
    while cursor < end:
        if not is_blank(cursor[0]):
            return cursor
        line[0] += cursor[0] == c"\n"
        cursor += 1
    return NULL
