import io

import pytest

from msformats import InputError
from msformats.solution import Contradiction, Solution, read_solution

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
        (
            "\x1b[32mo \x1b[1m7\x1b[0m\n\x1b]0;title\x07s OPTIMUM FOUND\x1b[m\x0f\n\x1b[2Kv 0110\x1b(B\n",
            OPTIMUM,
        ),
        (
            "sat\n(define-fun k!4 () Bool\n  false)\n(define-fun k!2 () Bool true)\n"
            "(define-fun k!3 () Bool\n  true)\n   7\n",
            OPTIMUM,
        ),
        (
            "(define-fun k!1 () Bool\n  true)\nsat\nsat decisions: 10\n   (- 3)\n",
            Solution("OPTIMUM FOUND", -3),
        ),
        ("Optimum: near in a moment\no 7\ns OPTIMUM FOUND\nv 0110\n", OPTIMUM),
        ("sat\n  [1:5]\n", Solution("SATISFIABLE")),
        ("unknown\n  [1:5]\n", Solution("UNKNOWN")),
        ("unsat\n  [0:5]\n", Solution("UNSATISFIABLE")),
        (
            "New solution: 9 (depth 2)\n 1 1 1 1\nNew solution: 7 (depth 2)\n 0 1 1 0\n"
            "Optimum: 7 in 0 nodes\n",
            OPTIMUM,
        ),
        (
            "New solution: 9 (depth 2)\n 1 1\nNew solution: 7 (depth 2)\n\nTime limit\n",
            Solution("SATISFIABLE", 7),
        ),
        ("No solution found by initial propagation!\nend.\n", Solution("UNSATISFIABLE")),
        ("No solution in 3 backtracks\n", Solution("UNSATISFIABLE")),
        ("sat\no -4\ns SATISFIABLE\nv x1 ~x2\n", Solution("SATISFIABLE", -4, "10")),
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


@pytest.mark.parametrize(
    ("text", "model"),
    [
        ("v 1 -2 0", "100"),
        ("v 2", "010"),
        ("v 1 0", "100"),
        ("v 1 1", "11"),
        ("v 10", "10"),
        ("v 1 0\nv -2 3 0", "101"),
        ("v 1 -2\nv -2 3", "101"),
        ("o 1\nv -1 2 3\nv 1 -2 3\nv 1 2 3", "011"),
        ("o 1\nv -1 2\nv 3\nv 1 -2\nv 3", "011"),
        ("o 1\nv -1 2 3\nv 1 -2 3\nv 1", "011"),
        ("o 1\nv 2 3 0\nv 1 3 0", "011"),
        ("o 1\nv 011\nv 101\nv", "011"),
        ("v 1 2 3\nv -1 2 3\no 1", "011"),
        ("v 111\nv 011\no 1", "011"),
    ],
)
def test_the_model_of_three_variables(text, model):
    assert read_solution(io.BytesIO(text.encode()), 3).model == model


@pytest.mark.parametrize("text", ["v -1 2 3 1", "v -1 2 3\nv 1", "v 1\nv -1", "v 1 2 3\nv 1 2 3 -3"])
def test_a_contradiction_is_not_taken_for_two_models(text):
    with pytest.raises(Contradiction):
        read_solution(io.BytesIO(text.encode()), 3)
