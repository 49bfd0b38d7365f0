"""What must hold on any bytes: no crash, no memory error, no false bound, and readers that agree."""

import io
import re
from contextlib import suppress
from itertools import product
from math import inf

import mschecker
from mschecker.verification import read_instance
from msformats import problems, solution, wcnf
from msformats.errors import InputError
from msformats.formula import HARD

Clauses = list[tuple[float, tuple[int, ...]]]
BRUTE_FORCE_VARIABLES = 5


def read_by_checker(data: bytes, reference: bool) -> Clauses | str:
    try:
        return read_instance(io.BytesIO(data), reference).listed()
    except mschecker.InputError as error:
        return str(error)


def compare_readers(data: bytes) -> None:
    kernel = read_by_checker(data, reference=False)
    assert kernel == read_by_checker(data, reference=True)
    try:
        formula = wcnf.read_instance(io.BytesIO(data))
    except InputError:
        assert isinstance(kernel, str)
    else:
        assert not isinstance(kernel, str), kernel
        expected = [(inf if weight == HARD else weight, set(clause)) for weight, clause in formula]
        assert [(weight, set(clause)) for weight, clause in kernel] == expected


def optimum(clauses: Clauses, minsat: bool) -> float:
    def cost(values: tuple[bool, ...]) -> float:
        return sum(
            weight
            for weight, clause in clauses
            if any(values[abs(x) - 1] == (x > 0) for x in clause) == (minsat and weight != inf)
        )

    return min(map(cost, product([False, True], repeat=BRUTE_FORCE_VARIABLES)))


def compare_checkers(files: list[bytes], minsat: bool) -> None:
    instance, certificate, output = [*files, b"", b""][:3]
    clauses = read_by_checker(instance, reference=False)
    if isinstance(clauses, str):
        return
    results: list[mschecker.Result | str] = []
    for reference in (False, True):
        try:
            claim = io.BytesIO(output) if output else None
            streams = io.BytesIO(instance), io.BytesIO(certificate)
            results.append(mschecker.check(*streams, minsat=minsat, reference=reference, solution=claim))
        except mschecker.InputError as error:
            results.append(str(error))
    kernel = results[0]
    assert kernel == results[1], results
    small = all(abs(x) <= BRUTE_FORCE_VARIABLES for _, clause in clauses for x in clause)
    if small and not isinstance(kernel, str) and kernel.status != "rejected":
        assert kernel.lower <= optimum(clauses, minsat) <= kernel.upper


def try_input(data: bytes) -> None:
    kind, content = data[:1], data[1:]
    if kind in (b"x", b"n"):
        compare_checkers(content.split(b"~"), minsat=kind == b"n")
    elif kind == b"i":
        compare_readers(content)
    elif kind == b"s":
        with suppress(InputError):
            solution.read_solution(io.BytesIO(content))
    # A graph's complement is quadratic in the size that its header states, which is slow but no fault.
    elif kind in (b"g", b"a") and not re.search(rb"[0-9]{3}", content):
        with suppress(InputError):
            problems.encode(io.BytesIO(content), "clique" if kind == b"g" else "auction")
