"""Seeded small instances that are legal but break solvers.

The mix follows the experience of fuzzing MaxSAT solvers (Paxian and Biere, 2023): most faults show on a few
dozen clauses, with weights at the edges of the machine's number types.
"""

from random import Random

from msformats.formula import HARD

Clause = tuple[int, tuple[int, ...]]
"""A weight, or `HARD`, and the literals as written, repeats and all."""

MAX_WEIGHT = 2**63 - 1
MAX_TOTAL = 2**64 - 2
EDGES = (2**15, 2**24, 2**31, 2**32, 2**53, 2**62, MAX_WEIGHT)
LENGTHS = ((1,), (1, 2), (2,), (1, 2, 2, 3), (2, 3), (3,), (1, 1, 2, 3, 4, 6))


def random_instance(seed: int) -> list[Clause]:
    """Each oddity is in few instances, so that a solver that fails on one is still tested on the rest."""
    rng = Random(seed)
    variables = rng.randint(1, rng.choice((3, 8, 16, 30)))
    count = rng.randint(1, min(5 * variables + 2, 80))
    hard_share = rng.choice((0, 0, 0, 0.1, 0.2, 0.2, 0.3, 0.4, 0.6, 1))
    soft_lengths, hard_lengths = rng.choice(LENGTHS), rng.choice(LENGTHS[2:])
    weights = _weights(rng, count)
    clauses = [
        (HARD, _literals(rng, variables, rng.choice(hard_lengths)))
        if rng.random() < hard_share
        else (weight, _literals(rng, variables, rng.choice(soft_lengths)))
        for weight in weights
    ]
    for chance, oddity in ODDITIES:
        if rng.random() < chance:
            clauses += oddity(rng, clauses, variables)
    rng.shuffle(clauses)
    if rng.random() < 0.1:
        clauses = _spread(rng, clauses, variables)
    return [] if rng.random() < 0.01 else _within_total(clauses)


def _literals(rng: Random, variables: int, length: int) -> tuple[int, ...]:
    chosen = rng.sample(range(1, variables + 1), min(length, variables))
    return tuple(rng.choice((-1, 1)) * variable for variable in chosen)


def _weights(rng: Random, count: int) -> list[int]:
    kind = rng.random()
    if kind < 0.65:
        heaviest = rng.choice((1, 1, 2, 5, 10, 100, 10**6))
        return [rng.randint(1, heaviest) for _ in range(count)]
    if kind < 0.75:
        # Levels that outweigh all below them invite stratification and hardening.
        base = rng.choice((2, 10, count + 1))
        return [base ** rng.randint(0, 4) for _ in range(count)]
    edge = rng.choice(EDGES)
    share = rng.choice((0.1, 0.5, 1))
    return [
        min(edge + rng.randint(-2, 2), MAX_WEIGHT) if rng.random() < share else rng.randint(1, 10)
        for _ in range(count)
    ]


def _zero_weights(rng: Random, _: list[Clause], variables: int) -> list[Clause]:
    return [(0, _literals(rng, variables, rng.randint(1, 2))) for _ in range(rng.randint(1, 3))]


def _empty_soft_clauses(rng: Random, _: list[Clause], __: int) -> list[Clause]:
    return [(rng.randint(1, 10), ()) for _ in range(rng.randint(1, 2))]


def _empty_hard_clause(_: Random, __: list[Clause], ___: int) -> list[Clause]:
    return [(HARD, ())]


def _repeated_clauses(rng: Random, clauses: list[Clause], _: int) -> list[Clause]:
    return rng.choices(clauses, k=rng.randint(1, 4))


def _repeated_literal(rng: Random, clauses: list[Clause], _: int) -> list[Clause]:
    weight, literals = rng.choice(clauses)
    return [(weight, literals + literals[:1])]


def _tautology(rng: Random, clauses: list[Clause], variables: int) -> list[Clause]:
    literals = _literals(rng, variables, rng.randint(1, 2))
    return [(rng.choice(clauses)[0], (*literals, -literals[0]))]


def _opposite_units(rng: Random, clauses: list[Clause], variables: int) -> list[Clause]:
    variable = rng.randint(1, variables)
    return [(rng.choice(clauses)[0], (sign * variable,)) for sign in (1, -1)]


def _at_most_one(rng: Random, clauses: list[Clause], variables: int) -> list[Clause]:
    group = _literals(rng, variables, rng.randint(3, 6))
    conflicts = [(HARD, (-left, -right)) for index, left in enumerate(group) for right in group[:index]]
    return [*conflicts, *((rng.choice(clauses)[0], (literal,)) for literal in group)]


def _contradiction(rng: Random, _: list[Clause], variables: int) -> list[Clause]:
    """Hard clauses that no unit propagation refutes."""
    left, right = rng.randint(1, variables), variables + 1
    return [(HARD, (one * left, other * right)) for one in (1, -1) for other in (1, -1)]


ODDITIES = (
    (0.12, _zero_weights),
    (0.2, _repeated_clauses),
    (0.1, _repeated_literal),
    (0.1, _tautology),
    (0.15, _opposite_units),
    (0.15, _at_most_one),
    (0.05, _contradiction),
    (0.1, _empty_soft_clauses),
    (0.02, _empty_hard_clause),
)


def _spread(rng: Random, clauses: list[Clause], variables: int) -> list[Clause]:
    """Leave gaps among the variable numbers."""
    number = [0, *sorted(rng.sample(range(1, 4 * variables + 4), variables + 1))]
    return [
        (weight, tuple(number[literal] if literal > 0 else -number[-literal] for literal in literals))
        for weight, literals in clauses
    ]


def _within_total(clauses: list[Clause]) -> list[Clause]:
    """Keep the sum of the soft weights legal, if only just."""
    room = MAX_TOTAL - len(clauses)
    legal = []
    for weight, literals in clauses:
        if weight not in (0, HARD):
            weight = min(weight, room + 1)
            room -= weight - 1
        legal.append((weight, literals))
    return legal
