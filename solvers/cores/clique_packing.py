"""Lets linear programming choose the cliques of terms that exclude each other, and their weights.

The program picks the heaviest terms with at most one from each clique. Its dual covers each term's
weight by cliques, which is a list of `amo` steps: on auctions, far better ones than a greedy cover finds.
"""

from solvers.cores.linear import TOLERANCE, LinearProgram
from solvers.cores.search import CoreSearch

LEAST_MEAN_DEGREE = 4
LEAST_VIOLATION = 0.01
WORK_A_NEIGHBOUR = 30


class CliquePacking:
    """Works on a search that has taken no core yet. A vertex is a term's place in the exclusion graph."""

    def __init__(self, search: CoreSearch) -> None:
        self.search = search
        self.weights, neighbours = search.exclusions.survey()
        self.neighbours = [set(others) for others in neighbours]
        self.cliques: dict[tuple[int, ...], None] = {}
        self.program: LinearProgram | None = None

    def applies(self) -> bool:
        return 0 < LEAST_MEAN_DEGREE * len(self.weights) <= sum(map(len, self.neighbours))

    def improve(self) -> None:
        """Alternate between overfull cliques and the program until none is found or the budget ends."""
        budget = self.search.task.budget
        if self.program is None:
            self.program = LinearProgram([-weight for weight in self.weights], 1, budget)
            self.program.solve()
        while not budget.spend(0) and self.add_overfull_cliques(self.program):
            self.program.solve()

    def add_overfull_cliques(self, program: LinearProgram) -> bool:
        values, before = program.values, len(self.cliques)
        rank = [(-value, -weight) for value, weight in zip(values, self.weights, strict=True)]
        for first, value in enumerate(values):
            if value < TOLERANCE:
                continue
            members, candidates = [first], self.neighbours[first]
            for vertex in sorted(candidates, key=rank.__getitem__):
                if vertex in candidates:
                    members.append(vertex)
                    candidates = candidates & self.neighbours[vertex]
            clique = tuple(sorted(members))
            if clique not in self.cliques and sum(values[vertex] for vertex in clique) > 1 + LEAST_VIOLATION:
                self.cliques[clique] = None
                program.add_row(clique, at_most=1)
            if self.search.task.budget.spend(WORK_A_NEIGHBOUR * len(self.neighbours[first])):
                break
        return len(self.cliques) > before

    def layers(self) -> list[tuple[list[int], int]]:
        """The cliques with whole weights. Where a member's weight runs out, the rest go on without it."""
        left, layers = list(self.weights), []
        duals = self.program.duals if self.program else []
        for dual, clique in sorted(zip(duals, self.cliques, strict=True), reverse=True):
            share = round(dual)
            while share and len(members := [vertex for vertex in clique if left[vertex]]) > 1:
                weight = min(share, *(left[vertex] for vertex in members))
                layers.append((members, weight))
                share -= weight
                for vertex in members:
                    left[vertex] -= weight
        return layers

    def bound(self) -> int:
        gain = sum((len(members) - 1) * weight for members, weight in self.layers())
        return self.search.objective.lower + gain

    def apply(self) -> None:
        self.search.exclusions.pay_for(self.layers())
