"""Seeded linear problems as plain data, their spellings, and brute force that shares no code with us."""

import operator
import random
from dataclasses import dataclass
from itertools import product

HOLDS = {">=": operator.ge, "<=": operator.le, "=": operator.eq}


def total(terms, bits):
    return sum(number for number, literal in terms if (bits[abs(literal) - 1] == "1") == (literal > 0))


def assignments(variables):
    return map("".join, product("01", repeat=variables))


def random_terms(rng, variables, largest):
    return [
        (rng.randint(-largest, largest), rng.choice([-1, 1]) * rng.randint(1, variables))
        for _ in range(rng.randint(0, 6))
    ]


def random_constraint(rng, variables):
    """One that a random assignment meets, or nearly."""
    terms = random_terms(rng, variables, rng.choice([1, 3, 20, 2**60]))
    degree = total(terms, rng.choices("01", k=variables)) + rng.choice([0, 0, 0, 1, -1])
    return terms, rng.choice([">=", ">=", "<=", "<=", "="]), degree


@dataclass
class Program:
    variables: int
    sense: str | None
    objective: list
    constraints: list

    def value(self, bits):
        """The objective's value, or None if a constraint is broken."""
        if all(HOLDS[relation](total(terms, bits), degree) for terms, relation, degree in self.constraints):
            return total(self.objective, bits)
        return None

    def optimum(self):
        values = [value for bits in assignments(self.variables) if (value := self.value(bits)) is not None]
        return (max if self.sense == "max" else min)(values, default=None)

    def opb(self, rng):
        def blank(least=""):
            return rng.choice([" ", " ", least, "\t", "\n "])

        def spelled(terms):
            signed = (f"{number:+}{blank()}{'~' * (x < 0)}x{abs(x)}{blank()}" for number, x in terms)
            return "".join(signed).removeprefix(rng.choice(["", "+"]))

        text = f"* #variable= {self.variables} #constraint= {len(self.constraints)}\n"
        if self.sense:
            text += f"{self.sense}:{blank()}{spelled(self.objective)};\n"
        for terms, relation, degree in self.constraints:
            text += f"{spelled(terms)}{relation}{blank()}{degree}{blank()};"
            text += rng.choice(["\n", "\n", "", " * 1 x1 >= 2 ;\n", "\n*\n"])
        return text


def random_program(seed):
    rng = random.Random(seed)
    variables, sense = rng.randint(1, 7), rng.choice(["min", "min", "max", "max", None])
    objective = random_terms(rng, variables, rng.choice([1, 9, 2**60])) if sense else []
    constraints = [random_constraint(rng, variables) for _ in range(rng.randint(0, 4))]
    return Program(variables, sense, objective, constraints)
