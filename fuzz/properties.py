"""What must hold on any bytes: no crash, no memory error, no false bound, and readers that agree."""

import io
import re
from contextlib import suppress
from itertools import product
from math import inf
from typing import NamedTuple

import mschecker
from fuzz.verified import compare_verified
from mschecker.digest import instance_digests
from mschecker.interface import Numbers, Terms
from mschecker.verification import read_instance
from msformats import problems, solution, wcnf
from msformats.digest import digest_comment
from msformats.errors import InputError
from msformats.formula import HARD

SEPARATOR = b"@"
BRUTE_FORCE_VARIABLES = 5


class Reading(NamedTuple):
    clauses: list[tuple[float, Numbers]]
    inequalities: list[tuple[Terms, int]]
    variables: int
    offset: int
    maximise: bool
    digests: list[bytes]
    lines: list[int]
    warnings: list[str]


def read_by_checker(data: bytes, reference: bool) -> Reading | str:
    warnings: list[str] = []
    try:
        instance = read_instance(io.BytesIO(data), reference, warnings.append, suspect=warnings.append)
    except mschecker.InputError as error:
        return str(error)
    goal = instance.objective.offset, instance.objective.maximise
    content = instance.listed(), list(instance.inequalities), instance.variables
    lines = [instance.layout.line_of(index) for index in range(len(instance))]
    return Reading(*content, *goal, instance_digests(instance), lines, warnings)


def compare_readers(data: bytes) -> None:
    kernel = read_by_checker(data, reference=False)
    assert kernel == read_by_checker(data, reference=True)
    try:
        formula = wcnf.read_instance(io.BytesIO(data))
    except InputError as error:
        assert isinstance(kernel, str), error
    else:
        assert not isinstance(kernel, str), kernel
        expected = [(inf if weight == HARD else weight, set(clause)) for weight, clause in formula]
        assert [(weight, set(clause)) for weight, clause in kernel.clauses] == expected
        assert kernel.variables == formula.variables
        # The digests cover the inequalities and the objective.
        assert kernel.digests == digest_comment(formula).encode().split()[2:]


def optimum(instance: Reading, minsat: bool) -> float:
    def cost(values: tuple[bool, ...]) -> float:
        true = {variable if value else -variable for variable, value in enumerate(values, 1)}
        if any(sum(a for a, x in terms if x in true) < degree for terms, degree in instance.inequalities):
            return inf
        return sum(
            weight
            for weight, clause in instance.clauses
            if true.isdisjoint(clause) != (minsat and weight != inf)
        )

    least = min(map(cost, product([False, True], repeat=instance.variables))) + instance.offset
    return -least if instance.maximise else least


def compare_checkers(files: list[bytes], minsat: bool) -> None:
    instance, certificate, output = [*files, b"", b""][:3]
    reading = read_by_checker(instance, reference=False)
    if isinstance(reading, str):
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
    if not isinstance(kernel, str):
        compare_verified(kernel, instance, certificate, output or None, minsat)
    small = reading.variables <= BRUTE_FORCE_VARIABLES
    if small and not isinstance(kernel, str) and kernel.status != "rejected":
        assert kernel.lower <= optimum(reading, minsat) <= kernel.upper


def try_input(data: bytes) -> None:
    kind, content = data[:1], data[1:]
    if kind in (b"x", b"n"):
        compare_checkers(content.split(SEPARATOR), minsat=kind == b"n")
    elif kind == b"i":
        compare_readers(content)
    elif kind == b"s":
        with suppress(InputError):
            solution.read_solution(io.BytesIO(content))
    # A graph's complement is quadratic in the size that its header states, which is slow but no fault.
    elif kind in (b"g", b"a") and not re.search(rb"[0-9]{3}", content):
        with suppress(InputError):
            problems.encode(io.BytesIO(content), "clique" if kind == b"g" else "auction")
