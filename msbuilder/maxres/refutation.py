"""Resolution proofs as graphs. A refutation is the node of its empty clause.

Nodes are compared by identity: a clause is reused when one node is the premise of several steps. Hard
clauses, derived or not, can be reused freely, so they are leaves. Nothing here recurses, as proofs are deep.
"""

from collections import Counter
from collections.abc import Container, Sequence

Clause = frozenset[int]


class Node:
    """A clause of a proof. As such it is a leaf: a soft clause of the current formula."""

    __slots__ = ("clause",)

    def __init__(self, clause: Clause) -> None:
        self.clause = clause

    @property
    def premises(self) -> "tuple[Node, ...]":
        return ()


class Hard(Node):
    """A hard clause. Resolving those of `chain` in order derives it. With no chain, the checker has it."""

    __slots__ = ("chain",)

    def __init__(self, clause: Clause, chain: "Sequence[Hard]" = ()) -> None:
        self.clause, self.chain = clause, chain


class Resolvent(Node):
    """`pivot` is a literal of `first`, and its negation one of `second`. At least one of them is soft."""

    __slots__ = ("first", "pivot", "second")

    def __init__(self, first: Node, pivot: int, second: Node) -> None:
        self.clause = resolvent(first.clause, pivot, second.clause)
        self.first, self.pivot, self.second = first, pivot, second

    @property
    def premises(self) -> tuple[Node, ...]:
        return self.first, self.second


class Half(Node):
    """The product of splitting `whole` that holds `literal`. Only adapted refutations have these."""

    __slots__ = ("literal", "whole")

    def __init__(self, whole: Node, literal: int) -> None:
        self.clause = whole.clause | {literal}
        self.whole, self.literal = whole, literal

    @property
    def premises(self) -> tuple[Node, ...]:
        return (self.whole,)


def resolvent(first: Clause, pivot: int, second: Clause) -> Clause:
    return (first | second) - {pivot, -pivot}


def resolve(first: Node, pivot: int, second: Node) -> Node:
    """Resolve on a literal of `first`. A premise that lacks its pivot literal stands for the resolvent."""
    if pivot not in first.clause:
        return first
    if -pivot not in second.clause:
        return second
    if isinstance(first, Hard) and isinstance(second, Hard):
        return Hard(resolvent(first.clause, pivot, second.clause), (first, second))
    return Resolvent(first, pivot, second)


def soft_nodes(root: Node, leaves: Container[Node] = ()) -> list[Node]:
    """Each soft node once, premises first. The derivations of `leaves` are left out."""
    order: list[Node] = []
    seen: set[Node] = set()
    stack = [(root, False)]
    while stack:
        node, premises_done = stack.pop()
        if premises_done:
            order.append(node)
        elif node not in seen and not isinstance(node, Hard):
            seen.add(node)
            stack.append((node, True))
            if node not in leaves:
                stack.extend((premise, False) for premise in reversed(node.premises))
    return order


def reused_nodes(root: Node) -> list[Node]:
    """The soft nodes that are premises of more than one step, premises first."""
    nodes = soft_nodes(root)
    uses = Counter(premise for node in nodes for premise in node.premises)
    return [node for node in nodes if uses[node] > 1]
