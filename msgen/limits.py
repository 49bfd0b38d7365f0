"""Refuses parameters that describe no instance, or one that the suite's readers would not take."""

from msformats.formula import MAX_VARIABLE

MAX_CLAUSES = 500_000_000
MAX_WEIGHT = 2**63 - 1
MAX_TOTAL_WEIGHT = 2**64 - 2


def require(condition: bool, complaint: str) -> None:
    if not condition:
        raise ValueError(complaint)


def require_between(name: str, value: int, least: int, most: int) -> None:
    require(
        isinstance(value, int) and least <= value <= most,
        f"{name} must be a whole number from {least:,} to {most:,}, not {value}",
    )


def require_seed(seed: int) -> None:
    require_between("the seed", seed, 0, 2**64 - 1)


def require_readable(variables: int, clauses: int, max_weight: int = 1) -> None:
    require_between("the number of variables", variables, 0, MAX_VARIABLE)
    require_between("the number of clauses", clauses, 0, MAX_CLAUSES)
    require_between("the greatest weight", max_weight, 1, MAX_WEIGHT)
    require(
        clauses * max_weight <= MAX_TOTAL_WEIGHT,
        f"{clauses:,} clauses of weight up to {max_weight:,} may weigh 2^64 - 1 or more in all",
    )
