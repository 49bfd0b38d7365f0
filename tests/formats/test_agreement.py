"""The project's reader and the checker's two give every file the same clauses, or all refuse it."""

import io
import random
from math import inf

import pytest

import mschecker
from mschecker import verification
from msformats import InputError
from msformats.formula import HARD, Formula
from msformats.solution import read_solution
from msformats.wcnf import read_instance
from tests.formats import test_inequalities
from tests.formats.linear_instances import random_program
from tests.formats.spellings import COMPRESSIONS, normal, saved, spelled
from tests.formats.test_wcnf import ACCEPTED, REFUSED
from tests.support import random_clauses

SNIPPETS = [
    *" \t\n\r\v\f\0\x1a\x1c\x85\xa0-+.eE0019hHcCpP%x_",
    *[
        " 0 ",
        " -0 ",
        " +1 ",
        " h ",
        " c ",
        "\nc\n",
        "\n%\n",
        "\n%\n0\n",
        " .5e1 ",
        " 5. ",
        " 1e400 ",
        " 0e400 ",
    ],
    *["\np cnf 3 4\n", "\np wcnf 3 4\n", " p wcnf 3 4 2\n", "\np wcnf +3 4 0\n", "\np wcnf 3 4 1e30 c\n"],
    *[f" {number} " for number in (10**8, 10**8 + 1, 2**31, 2**63 - 1, 2**63, 2**64 - 1, 2**64 + 1)],
    *["0" * 18, "0" * 63, " " + "0" * 63 + "1 ", " " + "0" * 64 + "1 "],
]


def ours(data):
    try:
        return list(read_instance(io.BytesIO(data)))
    except InputError:
        return "refused"


def checkers(data, reference):
    try:
        listed = verification.read_instance(io.BytesIO(data), reference=reference).listed()
    except mschecker.InputError:
        return "refused"
    return normal((HARD if weight == inf else weight, literals) for weight, literals in listed)


def agreed(data):
    verdict = ours(data)
    assert checkers(data, reference=True) == verdict, data[:500]
    assert checkers(data, reference=False) == verdict, data[:500]
    return verdict


def whole_content(data, reference=None):
    """With the inequalities and the objective: ours, or one of the checker's."""
    try:
        if reference is None:
            return test_inequalities.content(read_instance(io.BytesIO(data)))
        instance = verification.read_instance(io.BytesIO(data), reference=reference)
    except (InputError, mschecker.InputError):
        return "refused"
    formula = Formula((HARD if weight == inf else weight, literals) for weight, literals in instance.listed())
    for terms, degree in instance.inequalities:
        formula.add_inequality(terms, degree)
    objective = instance.objective
    return (
        list(formula),
        list(formula.inequalities()),
        instance.variables,
        objective.offset,
        objective.maximise,
    )


def damaged(text, rng, snippets=SNIPPETS):
    for _ in range(rng.randint(1, 3)):
        place = rng.choice([0, len(text), *(rng.randint(0, len(text)) for _ in range(6))])
        text = text[:place] + rng.choice(["", *snippets]) + text[place + rng.choice([0, 0, 1, 3]) :]
    return text


def test_on_the_listed_cases():
    for text, *_ in ACCEPTED + REFUSED:
        agreed(text.encode())


def test_on_every_spelling():
    for seed in range(300):
        rng, clauses = random.Random(seed), random_clauses(seed)
        assert agreed(saved(spelled(clauses, rng), rng)) == normal(clauses)


def test_on_damaged_text():
    refused = 0
    for seed in range(6000):
        rng = random.Random(seed)
        refused += agreed(damaged(spelled(random_clauses(seed, 4, 4), rng), rng).encode()) == "refused"
    assert 600 < refused < 5400


def test_on_damaged_constraints():
    listed = [text for text, *_ in test_inequalities.ACCEPTED + test_inequalities.REFUSED]
    snippets = [*"*;~xw<>=:", " <= ", " = 1\n", " w ", " 2*1 ", " x1 ", "min:", "\n*"] * 3 + SNIPPETS
    refused = 0
    for seed in range(3000):
        rng = random.Random(seed)
        data = damaged(
            rng.choice(listed) if seed % 2 else random_program(seed).opb(rng), rng, snippets
        ).encode()
        verdict = whole_content(data)
        assert whole_content(data, reference=True) == whole_content(data, reference=False) == verdict, data
        refused += verdict == "refused"
    assert 300 < refused < 2800


def test_on_damaged_bytes():
    for seed in range(1000):
        rng = random.Random(seed)
        data = bytearray(saved(spelled(random_clauses(seed, 4, 4), rng), rng))
        place = rng.randint(0, len(data))
        data[place : place + rng.choice([0, 1, len(data)])] = rng.randbytes(rng.randint(0, 2))
        agreed(bytes(data))


@pytest.mark.parametrize("first", COMPRESSIONS)
@pytest.mark.parametrize("second", COMPRESSIONS)
def test_on_joined_files(first, second):
    verdict = agreed(COMPRESSIONS[first](b"1 1 0\n") + COMPRESSIONS[second](b"2 -1 0\n"))
    assert verdict == ([(1, (1,)), (2, (-1,))] if first == second else "refused")


@pytest.mark.parametrize(
    "output",
    [
        "o 1\ns OPTIMUM FOUND\nv 1\nv 0\n",
        "S optimum\nv 1 0\nO 1.0\n",
        "o 1\ns OPTIMUM FOUND\nv 1 -2 0\n",
        "o 1\ns OPTIMUM FOUND\nv x1 -x2\n",
        "s OPTIMUM FOUND\no 1\nv 1 -2\nv -1 2\n",
        "v 01\nv 10\no 1\ns OPTIMUM FOUND\n",
        "\x1b[1mo 1\x1b[0m\ns OPTIMUM FOUND\nv x1\n",
        "o 3\nv 01\no 1\nv 10\ns OPTIMUM FOUND\n",
    ],
)
def test_on_solver_output(output):
    instance, certificate = b"1 -1 0\n2 1 0\n1 -2 0\n", b"t msres < 1 -1 | 2 1 >\no 1\nv 10\n"
    files = map(io.BytesIO, (instance, certificate))
    assert mschecker.check(*files, solution=io.BytesIO(output.encode())).status == "optimum"
    solution = read_solution(io.BytesIO(output.encode()), 2)
    assert (solution.status, solution.cost, solution.model) == ("OPTIMUM FOUND", 1, "10")


@pytest.mark.parametrize("values", ["1 -2 0", "1 0", "1", "1 1", "10 0", "01 0", "-2"])
def test_on_models_that_end_early(values):
    instance, certificate = b"1 1 0\n1 -2 0\n1 -4 0\n", b"o 0\nv 1000\n"
    output = f"o 0\ns OPTIMUM FOUND\nv {values}\n".encode()
    checked = mschecker.check(*map(io.BytesIO, (instance, certificate)), solution=io.BytesIO(output))
    is_right = read_solution(io.BytesIO(output), 4).model == "1000"
    assert (checked.status == "optimum") == is_right == (values in ("1 -2 0", "1 0"))
