"""Random certificates that use every rule of version 1.

A walk proposes steps that are nearly right, and keeps those that the reference accepts. No solver would write
them, which is the point. The proposals that it drops make certificates that fail in their last step.
"""

import io
import pickle
import random
from collections.abc import Iterator
from itertools import product
from math import inf

from mschecker.faults import Fault
from mschecker.reference.classic import ClassicReplay
from mschecker.reference.extended import RULES_BY_VERSION, ExtendedReplay
from mschecker.reference.linear import LinearReplay
from mschecker.verification import read_instance


def line_of(*words: object) -> str:
    return " ".join("h" if word == inf else str(word) for word in words) + "\n"


class Walk:
    version = 1

    def __init__(self, seed: int) -> None:
        self.rng = rng = random.Random(seed)
        self.classic = rng.random() < 0.2
        self.minsat = not self.classic and rng.random() < 0.25
        self.clauses: list[tuple[float, list[int]]] = []
        self.constraints: list[tuple[list[tuple[int, int]], str, int]] = []
        self.sense, self.offset = 1, 0
        self.instance = self.make_instance()
        self.formula = read_instance(io.BytesIO(self.instance.encode()), reference=True)
        self.lines = [] if self.classic else [f"p mscert {self.version} {'min' if self.minsat else 'max'}\n"]
        self.failures: list[str] = []
        self.pool = ClassicReplay(self.formula)
        self.state = (ExtendedReplay if self.version == 1 else LinearReplay)(self.formula, self.minsat)

    def make_instance(self) -> str:
        rng = self.rng
        variables, huge = rng.randint(2, 5), rng.random() < 0.1
        for index in range(rng.randint(4, 14)):
            length = rng.choice([1, 1, 1, 2, 2, 2, 3, 6] * 6 + [0])
            weight = 2**63 - 1 if huge and index == 0 else rng.choice([0, 1, 1, 2, 3, 5, 9])
            literals = [rng.choice([-1, 1]) * rng.randint(1, variables) for _ in range(length)]
            self.clauses.append((inf if length > 1 and rng.random() < 0.4 else weight, literals))
        return "".join(line_of(weight, *literals, 0) for weight, literals in self.clauses)

    def value(self, cost: float) -> float:
        return self.sense * (cost + self.offset)

    def note_accepted(self) -> None:
        """For a walk that keeps statistics."""

    def steps(self, proposals: int) -> Iterator[str]:
        """Each step that is accepted, while `state` or `pool` shows its effect."""
        saved = pickle.dumps((self.pool, self.state))
        for _ in range(proposals):
            line = self.classic_step() if self.classic else self.extended_step()
            try:
                (self.pool if self.classic else self.state).step(line.encode())
            except Fault:
                self.failures.append("".join([*self.lines, line]))
                self.pool, self.state = pickle.loads(saved)
            else:
                self.lines.append(line)
                self.note_accepted()
                saved = pickle.dumps((self.pool, self.state))
                yield line

    def certificate(self) -> str:
        """The steps so far, and closing lines that are true."""
        costs = []
        for bits in product("01", repeat=self.formula.variables):
            try:
                costs.append((self.formula.cost("".join(bits).encode(), self.minsat), "".join(bits)))
            except Fault:
                continue
        if not costs:
            return "".join([*self.lines, "s UNKNOWN\n"])
        cost, model = min(costs)
        return "".join([*self.lines, f"s SATISFIABLE\no {self.value(cost)}\nv {model}\n"])

    def literal(self) -> int:
        highest = self.rng.choice([self.formula.variables, self.state.variables])
        return self.rng.choice([-1, 1]) * self.rng.randint(1, max(highest, 1))

    def classic_step(self) -> str:
        rng, pool = self.rng, list(self.pool.pool.items()) or [((1,), 1)]
        first = rng.choice(pool)
        second = rng.choice([other for other in pool if any(-x in other[0] for x in first[0])] or pool)
        a, b = (
            [
                rng.choice([weight, weight, 1, 2]),
                *rng.sample(clause, len(clause)),
                *clause[: rng.random() < 0.1],
            ]
            for clause, weight in (first, second)
        )
        if rng.random() < 0.25:
            return line_of("t split <", *a, "|", self.literal(), ">")
        return line_of("t msres <", *a, "|", *([self.literal(), "|"] if rng.random() < 0.4 else []), *b, ">")

    def propagated(self, true: set[int], ids: list[int], hints: list[object]) -> bool:
        for id in ids * 3:
            left = [x for x in self.state.clauses[id] if -x not in true]
            if len(left) <= 1 and true.isdisjoint(left):
                hints.append(id)
                true.update(left)
                if not left:
                    return True
        return False

    def hints(self, conclusion: list[int], ids: list[int]) -> list[object]:
        true = {*self.state.true, *(-x for x in conclusion)}
        hints: list[object] = []
        if self.rng.random() < 0.4:
            literal = self.literal()
            hints += ["[", literal]
            self.propagated(true | {literal}, ids, hints)
            hints.append("]")
            true.add(-literal)
        self.propagated(true, ids, hints)
        return hints + list(ids[: self.rng.random() < 0.1])

    def extended_step(self) -> str:
        rng, state = self.rng, self.state
        ids = rng.sample(list(state.clauses), len(state.clauses))
        a, b = rng.choices(ids or [1], k=2)
        paying = [id for id in ids if state.weights[id]]
        heavy = [id for id in ids if state.lower + state.weights[id] + (rng.random() < 0.1) >= state.upper]
        soft = [id for id in paying if state.is_soft(id)]
        by_length = [[id for id in soft if len(state.open_literals(id)) == length] for length in (0, 1)]
        units = {state.clauses[id]: id for id in soft if len(state.clauses[id]) == 1}
        weight = rng.choice([1, 1, 1, 2, 3] * 5 + [2**63, 2**64 - 2])
        literals = [self.literal() for _ in range(rng.choice([0, 1, 1, 2, 2, 3, 5]))]
        counter = rng.choice(list(state.counters) or [1])
        new, variable = state.next_id, state.variables + 1
        words: list[object]
        match rule := rng.choice(
            [*RULES_BY_VERSION[1].split(), b"end", b"amo", b"counter", b"count", b"move", b"move"]
        ).decode():
            case "model":
                words = ["".join(rng.choices("01", k=self.formula.variables))]
            case "msres":
                pivot = rng.choice(state.clauses.get(a) or [1])
                words = [new, weight, pivot, a, next((id for id in ids if -pivot in state.clauses[id]), b)]
            case "split":
                words = [new, weight, self.literal(), a]
            case "lemma":
                words = [new, *literals, 0, *self.hints(literals, heavy), 0]
            case "core":
                words = [weight, *self.hints([], paying), 0]
            case "imply":
                words = [new, weight, *literals, 0, *self.hints(literals, paying), 0]
            case "fold":
                subsets = (id for id in soft if set(state.open_literals(id)) <= set(state.clauses[a]))
                words = [a, rng.choice([b, *subsets])]
            case "unit":
                words = []
                self.propagated(set(state.true), heavy, words)
                words.append(0)
            case "false":
                words = [*(by_length[0] * rng.randint(1, 2) or [a]), 0]
            case "amo":
                words = [new, weight, *by_length[1][: rng.choice([1, 2, 2, 2, 3])], 0]
            case "define":
                words = [new, variable, *literals, 0]
            case "counter":
                sides = [-clause[0] for clause in units] * 2 + [f"#{counter}"] * 2 + [self.literal()]
                words = [variable, *rng.choices(sides, k=2)] if variable < 40 else []
            case "count":
                words = [new, counter, *rng.choices([0, 0, 1, 1, 1, 2, 3], k=2)]
            case "move":
                a_side, b_side = state.counters.get(counter) or (None, None)
                leaves = [*state.leaves(a_side), *state.leaves(b_side)] if a_side and b_side else []
                words = [new, weight, counter, *(units.get((-leaf,), a) for leaf in leaves), 0]
            case "assume":
                words = [*literals, 0] if len(state.scopes) < rng.randint(0, 3) else []
            case "end":
                words = [state.scopes[-1].first_id if state.scopes else new]
            case _:
                words = [rng.choice([a, new - 1]), 0]
        return line_of("t", rule, *words)


def damaged(certificate: str, rng: random.Random) -> str:
    """With a line or a word dropped, repeated, moved or changed, and perhaps a bolder claim."""
    lines = [line.split() for line in certificate.splitlines()]
    words, other = rng.choices(lines, k=2)
    place = rng.randrange(len(words))
    odd = ["0", "-0", "+1", "01", "h", "[", "]", "#1", "|", "1.0", "x", 2**32 + 1, 2**64 - 1, 2**64 + 1]
    odd += ["+", "-1", 2**126 - 1, 2**126, 2**128 + 1]
    match rng.randrange(7):
        case 0:
            lines.remove(words)
        case 1:
            lines.insert(rng.randrange(len(lines)), words)
        case 2:
            del words[place]
        case 3:
            words.insert(place, rng.choice(other))
        case 4:
            words[place] = str(rng.choice(odd))
        case _:
            if words[place].lstrip("-").isdigit():
                number = int(words[place])
                words[place] = str(rng.choice([-number, number + 1, number - 1]))
    text = "".join(line_of(*words) for words in lines)
    if rng.random() < 0.3:
        text = text.replace("s SATISFIABLE", "s OPTIMUM FOUND").replace("UNKNOWN", "UNSATISFIABLE")
    return text
