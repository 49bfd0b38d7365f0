"""The fuzzer's inputs: a letter that says what to read, then the file, or files with `@` between them."""

import bz2
import gzip
import lzma
from collections.abc import Iterator

from fuzz.linear_walks import LinearWalk, WideWalk
from fuzz.walks import Walk

INSTANCE = b"c x\np wcnf 3 4 22\n22 1 2 0\nh -2\n3 0 4.0 -1 0\r\n7e0 +1 -3 0\n"


def seeds() -> Iterator[bytes]:
    for seed in range(100):
        walk = (Walk if seed < 40 else LinearWalk if seed < 97 else WideWalk)(seed)
        for _ in walk.steps(40):
            pass
        yield f"{'n' if walk.minsat else 'x'}{walk.instance}@{walk.certificate()}".encode()
    yield b"x1 1 0\n2 -1 2 0\n@s SATISFIABLE\no 0\nv 11\n@c x\no 0\ns OPTIMUM FOUND\nv 1 2 0\n"
    for packed in (
        INSTANCE,
        gzip.compress(INSTANCE, mtime=0),
        bz2.compress(INSTANCE),
        lzma.compress(INSTANCE),
    ):
        yield b"i" + packed
    yield b"i" + INSTANCE.decode().encode("utf-16")
    yield b"ip wcnf+ 3 3 9\n9 1 -2 3 <= 1\nh w 2*1 -7*-2 >= 3 c x\n4 1 0 1e1 2\n0\n"
    yield b"ip cnf+ 2 2\n1 2 = 1\n-1 0\n"
    yield b"i* #variable= 2 #constraint= 2\nmax: 2 x1 -3 ~x2;\n+1 x1 +5 ~x2 >= 4 ;\n-1x1+2x2\n=-1; * x\n"
    yield b"xmin: -2 x1;@p mscert 2 max\ns OPTIMUM FOUND\no -2\nv 1\n@\x1b[1mo -2\x1b[0m\nv x1\n"
    yield b"ip cnf 2 2\n1 -2 0\n2 0\n%\n0\n"
    yield b"so 3\nv -x1 x2\no 2 0.5\ns OPTIMUM FOUND\nv 0 1\nv 1\n"
    yield b"gc x\np edge 3 2\nn 1 5\ne 1 2\ne 2 3 7\n"
    yield b"g11\np edge 3 2\n\x00\x80\x40"
    yield b"a% x\ngoods 2\nbids 2\ndummy 1\n0 1.5 0 2 #\n1 2e1 0 1 #\n"
