"""Turns a refutation of any class into one that uses each soft clause once, as max-resolution demands.

The adaptations are those of Py, Cherif and Habet (JAIR 2022), and all but the last give a number of steps
linear in the refutation's. We depart in how they are computed. One walk from the root, `_unfold`, makes a
proof regular, skips the steps on reused units and copies shared derivations.
"""

from collections.abc import Container
from typing import NamedTuple

from msbuilder.maxres.classes import RefutationClass
from msbuilder.maxres.limits import Allowance
from msbuilder.maxres.refutation import Half, Node, Resolvent, resolve, reused_nodes, soft_nodes
from solvers.budget import Budget


def adapt(refutation: Node, kind: RefutationClass, budget: Budget) -> Node:
    """Raises `Explosion` if the result would be too large, as an unrestricted refutation's can be."""
    allowance = Allowance(budget, f"the adaptation of the next refutation, which is {kind},")
    match kind:
        case RefutationClass.READ_ONCE:
            return refutation
        case RefutationClass.SEMI_READ_ONCE:
            return postpone_units(refutation, allowance)
        case RefutationClass.TREE_LIKE_REGULAR:
            return split_reused(refutation, allowance)
        case RefutationClass.TREE_LIKE | RefutationClass.SEMI_TREE_LIKE:
            return split_reused(regularise(refutation, allowance), allowance)
        case RefutationClass.UNRESTRICTED:
            # Postponing the units copies whatever else is shared, and spares the copies of the units.
            return split_reused(postpone_units(refutation, allowance), allowance)


def regularise(refutation: Node, allowance: Allowance) -> Node:
    """Drop each step whose variable is resolved on again nearer the root. Reused clauses count as leaves."""
    return _unfold(refutation, set(), set(reused_nodes(refutation)), allowance)


def postpone_units(refutation: Node, allowance: Allowance) -> Node:
    """Skip the steps on each reused unit, carry its negation down, and resolve on it once at the end.

    The result is tree-like and regular. It is read-once if nothing but units was reused.
    """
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
            postponed.append((literal, _unfold(unit, carried, (), allowance)))
            carried ^= {literal, -literal}
    root = _unfold(refutation, carried, (), allowance)
    for literal, derivation in reversed(postponed):
        root = resolve(root, -literal, derivation)
        allowance.take_step(len(root.clause))
    return root


def _unfold(root: Node, false: set[int], leaves: Container[Node], allowance: Allowance) -> Node:
    """A regular tree that derives a subset of `false`, which must hold the literals of `root`.

    Read from the root, a proof is a decision tree: going to a premise makes its pivot literal false, so
    every clause on the way is false. Where that literal has a value already, only one premise is reached.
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
            allowance.take_step(len(done[-1].clause))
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


def split_reused(tree: Node, allowance: Allowance) -> Node:
    """Split each reused clause on the pivot of the step where its uses meet, until each has a piece.

    With the reused clauses as leaves, `tree` must be a regular tree. Then the literal that a piece gains
    clashes with nothing on its way down, and goes at the step that it came from.
    """
    reused = set(reused_nodes(tree))
    if not reused:
        return tree
    steps = [node for node in soft_nodes(tree, reused) if isinstance(node, Resolvent) and node not in reused]
    pieces: dict[_Use, Node] = {}
    stack = list(_where_uses_meet(steps, reused, allowance).items())
    while stack:
        piece, uses = stack.pop()
        allowance.take_step(len(piece.clause))
        if isinstance(uses, _Use):
            pieces[uses] = piece
        else:
            stack += (Half(piece, uses.pivot), uses.first), (Half(piece, -uses.pivot), uses.second)
    rebuilt: dict[Node, Node] = {}
    for step in steps:
        first = pieces.get(_Use(step, True)) or rebuilt.get(step.first, step.first)
        second = pieces.get(_Use(step, False)) or rebuilt.get(step.second, step.second)
        rebuilt[step] = Resolvent(first, step.pivot, second)
        allowance.take_step(len(rebuilt[step].clause))
    return rebuilt[tree]


def _where_uses_meet(
    steps: list[Resolvent], reused: set[Node], allowance: Allowance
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
        allowance.take_step(len(smaller))
    return below[steps[-1]]
