import io

import pytest

from msformats import InputError
from msformats.solution import Solution, read_solution

OPTIMUM = Solution("OPTIMUM FOUND", 7, "0110")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("o 7\ns OPTIMUM FOUND\nv 0110\n", OPTIMUM),
        ("c hello\no 9\no 7\ns OPTIMUM FOUND\nv 01\nc between\nv 10", OPTIMUM),
        ("s OPTIMUM FOUND\nv 0 1 1 0\no 7\n", OPTIMUM),
        ("o 7\ns OPTIMUM FOUND\nv -1 2\nv 3 -4 0\n", OPTIMUM),
        ("o 7\ns OPTIMUM FOUND\nv 3 -4 2\n", OPTIMUM),
        ("o 7\ns OPTIMUM FOUND\nv -x1 x2 x3 -x4\n", OPTIMUM),
        ("  O\t7.0  (0.2 s)\r\nS  optimum  found\r\nV 0110\r\n", OPTIMUM),
        ("o 9\nv 1111\no 7\nv 0110\ns OPTIMUM FOUND\n", OPTIMUM),
        ("p mscert 1 max\nt model 1111\nsolved in 1 s\no 7\ns OPTIMUM FOUND\nv 0110\n", OPTIMUM),
        ("s UNSATISFIABLE\n", Solution("UNSATISFIABLE")),
        ("o 0\ns SATISFIABLE\nv\n", Solution("SATISFIABLE", 0, "")),
        ("v 1\nv -2\n", Solution(model="10")),
        ("o 18446744073709551613\n", Solution(cost=2**64 - 3)),
        ("", Solution()),
    ],
)
def test_spellings(text, expected):
    for encoding in ("utf-8", "utf-16"):
        assert read_solution(io.BytesIO(text.encode(encoding))) == expected


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("s MAYBE", "no status"),
        ("s UNSATISFIABLE", "joined"),
        ("o", "not a whole number"),
        ("o 2.5", "not a whole number"),
        ("o " + "9" * 5000, "not a whole number"),
        ("v 1 -1", "both true and false"),
        ("v -1 two", "neither a literal"),
        ("v 2000000000", "over the limit"),
    ],
    ids=lambda value: value[:20],
)
def test_refusals(line, cause):
    with pytest.raises(InputError, match=f":2: .*{cause}"):
        read_solution(io.BytesIO(f"s SATISFIABLE\n{line}\n".encode()))
