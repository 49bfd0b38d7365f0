"""The fuzzer's inputs: a letter that says what to read, then the file, or files with `~` between them."""

import bz2
import gzip
import lzma
from collections.abc import Iterator

from fuzz.walks import Walk

INSTANCE = b"c x\np wcnf 3 4 22\n22 1 2 0\nh -2\n3 0 4.0 -1 0\r\n7e0 +1 -3 0\n"


def seeds() -> Iterator[bytes]:
    for seed in range(60):
        walk = Walk(seed)
        for _ in walk.steps(40):
            pass
        yield f"{'n' if walk.minsat else 'x'}{walk.instance}~{walk.certificate()}".encode()
    yield b"x1 1 0\n2 -1 2 0\n~s SATISFIABLE\no 0\nv 11\n~c x\no 0\ns OPTIMUM FOUND\nv 1 2 0\n"
    for packed in (
        INSTANCE,
        gzip.compress(INSTANCE, mtime=0),
        bz2.compress(INSTANCE),
        lzma.compress(INSTANCE),
    ):
        yield b"i" + packed
    yield b"i" + INSTANCE.decode().encode("utf-16")
    yield b"ip cnf 2 2\n1 -2 0\n2 0\n%\n0\n"
    yield b"so 3\nv -x1 x2\no 2 0.5\ns OPTIMUM FOUND\nv 0 1\nv 1\n"
    yield b"gc x\np edge 3 2\nn 1 5\ne 1 2\ne 2 3 7\n"
    yield b"g11\np edge 3 2\n\x00\x80\x40"
    yield b"a% x\ngoods 2\nbids 2\ndummy 1\n0 1.5 0 2 #\n1 2e1 0 1 #\n"
