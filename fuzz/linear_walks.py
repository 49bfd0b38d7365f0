"""Random certificates of version 2, on instances with and without inequalities."""

import operator
from collections import Counter
from math import inf

from fuzz.walks import Walk, line_of

HOLDS = {">=": operator.ge, "<=": operator.le, "=": operator.eq}


class LinearWalk(Walk):
    version = 2

    def __init__(self, seed: int) -> None:
        self.slack_hints: Counter[str] = Counter()
        """How often an accepted step cited an inequality with slack above 0, by what came of it."""
        self.proposed_hints: Counter[str] = Counter()
        super().__init__(seed)

    def make_instance(self) -> str:
        rng = self.rng
        self.classic = False
        clauses = super().make_instance()
        variables = rng.randint(3, 5)
        for _ in range(rng.choice([0, 1, 2, 3])):
            scale = rng.choice([1] * 9 + [2**58])
            chosen = rng.choices(range(1, variables + 1), k=rng.randint(2, 6))
            terms = [(scale * rng.randint(-2, 5), rng.choice([-x, x])) for x in chosen]
            degree = sum(a for a, _ in terms if rng.random() < 0.5)
            self.constraints.append((terms, rng.choice([">=", ">=", "<=", "<=", "="]), degree))
        if not self.minsat and rng.random() < 0.25:
            return self.as_opb()
        return clauses + "".join(
            line_of("h w", *(f"{a}*{x}" for a, x in terms), relation, degree)
            for terms, relation, degree in self.constraints
        )

    def as_opb(self) -> str:
        """Keeps only the first literal of each soft clause."""
        self.clauses = [(weight, clause[:1]) for weight, clause in self.clauses if weight != inf and clause]
        self.sense = self.rng.choice([1, -1])
        objective = []
        for weight, x in [(int(weight), clause[0]) for weight, clause in self.clauses]:
            negative = weight > 0 and self.rng.random() < 0.5
            self.offset -= weight * negative
            objective.append((-self.sense * weight, x) if negative else (self.sense * weight, -x))
        statements = [("min:" if self.sense > 0 else "max:", objective, "")]
        statements += [("", terms, f"{relation} {degree}") for terms, relation, degree in self.constraints]
        return "".join(
            line_of(start, *(f"{a:+} {'~' * (x < 0)}x{abs(x)}" for a, x in terms), end, ";")
            for start, terms, end in statements
        )

    def note_accepted(self) -> None:
        self.slack_hints += self.proposed_hints

    def cited(self, id: int) -> int:
        return self.rng.choice([id, id - self.state.next_id])

    def propagated(self, true: set[int], ids: list[int], hints: list[object]) -> bool:
        """Mixes in the inequalities, and at times goes on as if a coefficient equal to the slack forced."""
        ids = [*ids, *self.state.inequalities]
        ids = self.rng.sample(ids, len(ids))
        if self.rng.random() < 0.5:
            ids.sort(key=self.state.clauses.__contains__)
        margin = self.rng.random() < 0.2
        for id in ids * 2:
            if id in self.state.clauses:
                if super().propagated(true, [id], hints):
                    return True
                continue
            coefficients, degree = self.state.inequalities[id]
            slack = sum(a for x, a in coefficients.items() if -x not in true) - degree
            free = {x: a for x, a in coefficients.items() if x not in true and -x not in true}
            forced = {x for x, a in free.items() if a + margin > slack}
            if slack < 0 or forced or slack in free.values():
                hints.append(self.cited(id))
                if slack < 0:
                    return True
                true.update(forced)
                if slack > 0:
                    self.proposed_hints["forces"] += max(free.values()) > slack
                    self.proposed_hints["just fails to force"] += slack in free.values()
        return False

    def extended_step(self) -> str:
        rng, state = self.rng, self.state
        self.proposed_hints.clear()
        words: list[object] = [rng.choice([state.next_id, "+"])]
        match rule := rng.choice(
            ["other"] * 12 + ["sum"] * 4 + ["objective", "clique", "cutoff", "unit"] * 2
        ):
            case "other":
                return super().extended_step()
            case "sum":
                words += self.summands()
            case "objective":
                soft = [id for id in state.clauses if state.is_soft(id) and rng.random() < 0.8]
                words += [*map(self.cited, soft + soft[: rng.random() < 0.05]), 0]
            case "clique":
                literals = {-x for pair in state.hard_binaries for x in pair} | {self.literal()}
                words += [*rng.sample(sorted(literals), min(len(literals), rng.choice([0, 2, 2, 2, 3]))), 0]
            case "cutoff":
                total = self.formula.total
                words = [rng.choice([rng.randint(0, total), total, min(total + 1, 2**64 - 2)])]
            case _:
                ids = list(state.inequalities) or [1]
                hints: list[object] = []
                self.propagated(set(state.true), [], hints)
                words = [*(hints[: rng.randint(1, 3)] or [rng.choice(ids)]), 0]
        return line_of("t", rule, *words)

    def summands(self) -> list[object]:
        rng, state = self.rng, self.state
        hard = [id for id in state.weights if not state.is_soft(id) or rng.random() < 0.02]
        scale = rng.choice([1] * 8 + [2**61 + 1, 2**64, 2**121 - 1, 2**122 + 1])
        words: list[object] = [rng.choice([1, 1, 2, 3]) * rng.choice([1, scale, scale])]
        for id in rng.choices(hard + [*state.inequalities] * 2, k=rng.randint(1, 3)) if hard else []:
            words += [scale * rng.randint(1, 3), self.cited(id)]
        words.append(0)
        for _ in range(rng.choice([0, 0, 1, 2])):
            words += [scale * rng.randint(1, 2), self.literal()]
        return [*words, 0]


class WideWalk(LinearWalk):
    """Cites long inequalities often, which the kernel does another way. Too wide for brute force."""

    def make_instance(self) -> str:
        rng = self.rng
        self.classic = self.minsat = False
        variables, largest = rng.randint(34, 70), rng.choice([3, 40, 2**60])
        self.clauses = [(inf, rng.sample(range(-variables, 0), 2)) for _ in range(6)]
        lines = [line_of("h", *clause, 0) for _, clause in self.clauses]
        for _ in range(2):
            terms = [(rng.randint(1, largest), rng.choice([-x, x])) for x in range(1, variables + 1)]
            lines.append(line_of("h w", *(f"{a}*{x}" for a, x in terms), "<=", rng.randint(2, 6) * largest))
        return "".join(lines)

    def certificate(self) -> str:
        return "".join([*self.lines, "s UNKNOWN\n"])

    def extended_step(self) -> str:
        rng, state = self.rng, self.state
        self.proposed_hints.clear()
        literals = [self.literal() for _ in range(rng.choice([1, 2, 4, 8, 16]))]
        long = rng.choice(list(state.inequalities))
        match rng.choice(["assume", "end", "end", "unit", "unit", "sum", "lemma", "lemma", "lemma"]):
            case "assume":
                return line_of("t assume", *literals[:4], 0)
            case "end":
                # With UB at 0 every scope can end.
                return "t end +\n" if state.upper == 0 else "t cutoff 0\n"
            case "unit":
                return line_of("t unit", *rng.choices(list(state.inequalities)[:3], k=6), 0)
            case "sum":
                # What is stored shows the facts.
                return line_of("t sum + 1 1", long, 0, 0)
        return line_of("t lemma +", *literals, 0, *self.hints(literals, list(state.clauses)), 0)
