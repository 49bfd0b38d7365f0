"""Turns a refutation of any class into one that uses each soft clause once, as max-resolution demands.

The adaptations are those of Py, Cherif and Habet (JAIR 2022), and all but the last give a number of steps
linear in the refutation's. We depart in how they are computed. One walk from the root, `_unfold`, makes a
proof regular, skips the steps on reused units and copies shared derivations.
"""

from collections.abc import Container
from typing import NamedTuple

from msbuilder.maxres.classes import RefutationClass
from msbuilder.maxres.limits import Explosion, spend
from msbuilder.maxres.refutation import Half, Node, Resolvent, resolve, reused_nodes, soft_nodes
from solvers.budget import Budget

MOST_COPIED_STEPS = 100_000


def adapt(refutation: Node, kind: RefutationClass, budget: Budget) -> Node:
    """Raises `Explosion` if an unrestricted refutation has no tree of a bearable size."""
    match kind:
        case RefutationClass.READ_ONCE:
            return refutation
        case RefutationClass.SEMI_READ_ONCE:
            return postpone_units(refutation, budget)
        case RefutationClass.TREE_LIKE_REGULAR:
            return split_reused(refutation, budget)
        case RefutationClass.TREE_LIKE | RefutationClass.SEMI_TREE_LIKE:
            return split_reused(regularise(refutation, budget), budget)
        case RefutationClass.UNRESTRICTED:
            # Postponing the units copies whatever else is shared, and spares the copies of the units.
            return split_reused(postpone_units(refutation, budget), budget)


def regularise(refutation: Node, budget: Budget) -> Node:
    """Drop each step whose variable is resolved on again nearer the root. Reused clauses count as leaves."""
    return _unfold(refutation, set(), set(reused_nodes(refutation)), budget, _Allowance(refutation))


def postpone_units(refutation: Node, budget: Budget) -> Node:
    """Skip the steps on each reused unit, carry its negation down, and resolve on it once at the end.

    The result is tree-like and regular. It is read-once if nothing but units was reused.
    """
    allowance = _Allowance(refutation)
    carried: set[int] = set()
    postponed: list[tuple[int, Node]] = []
    for unit in (node for node in reused_nodes(refutation) if len(node.clause) == 1):
        (literal,) = unit.clause
        if literal in carried:
            # It contradicts an earlier unit, so the rest of the refutation is not needed.
            refutation = unit
            break
        if -literal not in carried:
            carried.add(literal)
            postponed.append((literal, _unfold(unit, carried, (), budget, allowance)))
            carried ^= {literal, -literal}
    root = _unfold(refutation, carried, (), budget, allowance)
    for literal, derivation in reversed(postponed):
        root = resolve(root, -literal, derivation)
        spend(budget, len(root.clause))
    return root


class _Allowance:
    """Counts the steps of a new tree against those of the refutation that it is made from."""

    def __init__(self, refutation: Node) -> None:
        self._steps_left = len(soft_nodes(refutation)) + MOST_COPIED_STEPS

    def take_step(self) -> None:
        self._steps_left -= 1
        if self._steps_left < 0:
            raise Explosion(f"an unrestricted refutation needs over {MOST_COPIED_STEPS:,} copied steps")


def _unfold(
    root: Node, false: set[int], leaves: Container[Node], budget: Budget, allowance: _Allowance
) -> Node:
    """A regular tree that derives a subset of `false`, which must hold the literals of `root`.

    Read from the root, a proof is a decision tree: going to a premise makes its pivot literal false, so every
    clause on the way is false. Where that literal has a value already, only one premise can be reached.
    """
    done: list[Node] = []
    stack = [(root, 0)]
    while stack:
        node, premises_done = stack.pop()
        if not isinstance(node, Resolvent) or node in leaves:
            done.append(node)
        elif premises_done == 0:
            allowance.take_step()
            if node.pivot in false:
                stack.append((node.first, 0))
            elif -node.pivot in false:
                stack.append((node.second, 0))
            else:
                false.add(node.pivot)
                stack += (node, 1), (node.first, 0)
        elif premises_done == 1:
            false.remove(node.pivot)
            if node.pivot in done[-1].clause:
                false.add(-node.pivot)
                stack += (node, 2), (node.second, 0)
        else:
            false.remove(-node.pivot)
            second = done.pop()
            done[-1] = resolve(done[-1], node.pivot, second)
            spend(budget, len(done[-1].clause))
    return done[0]


class _Use(NamedTuple):
    """A reused clause as a premise of `step`."""

    step: Resolvent
    is_first: bool


class _Meeting(NamedTuple):
    """The uses of one clause in the two subtrees of a step on `pivot`."""

    pivot: int
    first: "_Use | _Meeting"
    second: "_Use | _Meeting"


def split_reused(tree: Node, budget: Budget) -> Node:
    """Split each reused clause on the pivot of the step where its uses meet, until each use has its own piece.

    With the reused clauses as leaves, `tree` must be a regular tree. Then the literal that a piece gains
    clashes with nothing on its way down, and goes at the step that it came from.
    """
    reused = set(reused_nodes(tree))
    if not reused:
        return tree
    steps = [node for node in soft_nodes(tree, reused) if isinstance(node, Resolvent) and node not in reused]
    pieces: dict[_Use, Node] = {}
    stack = list(_where_uses_meet(steps, reused, budget).items())
    while stack:
        piece, uses = stack.pop()
        spend(budget, len(piece.clause))
        if isinstance(uses, _Use):
            pieces[uses] = piece
        else:
            stack += (Half(piece, uses.pivot), uses.first), (Half(piece, -uses.pivot), uses.second)
    rebuilt: dict[Node, Node] = {}
    for step in steps:
        first = pieces.get(_Use(step, True)) or rebuilt.get(step.first, step.first)
        second = pieces.get(_Use(step, False)) or rebuilt.get(step.second, step.second)
        rebuilt[step] = Resolvent(first, step.pivot, second)
        spend(budget, len(rebuilt[step].clause))
    return rebuilt[tree]


def _where_uses_meet(
    steps: list[Resolvent], reused: set[Node], budget: Budget
) -> dict[Node, _Use | _Meeting]:
    """`steps` has the premises first and the root last."""
    below: dict[Node, dict[Node, _Use | _Meeting]] = {}

    def uses_in(premise: Node, use: _Use) -> dict[Node, _Use | _Meeting]:
        return {premise: use} if premise in reused else below.pop(premise, {})

    for step in steps:
        first, second = uses_in(step.first, _Use(step, True)), uses_in(step.second, _Use(step, False))
        # Merging the smaller into the larger keeps a long branch from taking quadratic time.
        smaller, larger = sorted((first, second), key=len)
        for node, uses in smaller.items():
            larger[node] = _Meeting(step.pivot, first[node], second[node]) if node in larger else uses
        below[step] = larger
        spend(budget, len(smaller))
    return below[steps[-1]]
