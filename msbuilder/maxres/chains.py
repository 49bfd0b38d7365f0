"""Turns a unit propagation that ends in a conflict into resolution steps.

Both the propagator and the oracle's hints are such chains. Resolving from the conflict backwards uses each
clause once, however often its literal was used.
"""

from collections.abc import Iterable
from typing import cast

from msbuilder.maxres.limits import Allowance, spend
from msbuilder.maxres.refutation import Hard, Node, resolve

Implication = tuple[int, Node]
"""A literal, and the clause that made it true."""


def derive(goal: Iterable[int], chain: Iterable[Node], allowance: Allowance) -> Node:
    """Derive a subset of `goal` from clauses that, in order, propagate its negation to a conflict."""
    trail, conflict = _propagate(goal, chain)
    spend(allowance.budget, 5 * len(trail))
    if isinstance(conflict, Hard) and all(isinstance(reason, Hard) for _, reason in trail):
        return _derive_hard(trail, conflict)
    trail, conflict = _resolve_hard_clauses_first(trail, conflict, allowance)
    for literal, reason in reversed(trail):
        if -literal in conflict.clause:
            conflict = resolve(conflict, -literal, reason)
            allowance.take_step(len(conflict.clause))
    return conflict


def _propagate(goal: Iterable[int], chain: Iterable[Node]) -> tuple[list[Implication], Node]:
    false = set(goal)
    trail: list[Implication] = []
    for node in chain:
        unassigned_or_true = node.clause - false
        if not unassigned_or_true:
            return trail, node
        literal, *others = unassigned_or_true
        if not others and -literal not in false:
            false.add(-literal)
            trail.append((literal, node))
    raise RuntimeError("a chain of unit propagations reached no conflict")


def _derive_hard(trail: list[Implication], conflict: Hard) -> Hard:
    """One node for the whole chain, since the oracle's proofs have millions of such steps."""
    literals, chain = set(conflict.clause), [conflict]
    for literal, reason in reversed(trail):
        if -literal in literals:
            literals |= reason.clause
            literals -= {literal, -literal}
            chain.append(cast(Hard, reason))
    return Hard(frozenset(literals), chain) if len(chain) > 1 else conflict


def _resolve_hard_clauses_first(
    trail: list[Implication], conflict: Node, allowance: Allowance
) -> tuple[list[Implication], Node]:
    """Rewrite hard reasons so that they rest on no other hard reason.

    A step on two hard clauses leaves no compensation clauses, while a step on a soft one does.
    """
    needed_by_soft = {
        -literal
        for _, node in (*trail, (0, conflict))
        if not isinstance(node, Hard)
        for literal in node.clause
    }
    hard_reasons: dict[int, tuple[int, Node]] = {}

    def closed(node: Node) -> Node:
        found: dict[int, Implication] = {}
        stack = [node]
        while stack:
            for literal in stack.pop().clause:
                if -literal in hard_reasons:
                    position, reason = hard_reasons[-literal]
                    if position not in found:
                        found[position] = -literal, reason
                        stack.append(reason)
        allowance.take_step(len(found))
        return _derive_hard([found[position] for position in sorted(found)], cast(Hard, node))

    shorter: list[Implication] = []
    for position, (literal, reason) in enumerate(trail):
        if not isinstance(reason, Hard):
            shorter.append((literal, reason))
            continue
        if literal in needed_by_soft:
            reason = closed(reason)
            shorter.append((literal, reason))
        hard_reasons[literal] = position, reason
    return shorter, closed(conflict) if isinstance(conflict, Hard) else conflict
