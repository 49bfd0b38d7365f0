"""The six classes of refutations, by how they reuse soft clauses (Py, Cherif and Habet, JAIR 2022)."""

from enum import StrEnum

from msbuilder.maxres.refutation import Node, Resolvent, reused_nodes, soft_nodes


class RefutationClass(StrEnum):
    READ_ONCE = "read-once"
    SEMI_READ_ONCE = "semi-read-once"
    TREE_LIKE_REGULAR = "tree-like regular"
    TREE_LIKE = "tree-like"
    SEMI_TREE_LIKE = "semi-tree-like"
    UNRESTRICTED = "unrestricted"


def classify(refutation: Node) -> RefutationClass:
    """The first class, in the order above, that holds the refutation."""
    reused = reused_nodes(refutation)
    if not reused:
        return RefutationClass.READ_ONCE
    if all(len(node.clause) == 1 for node in reused):
        return RefutationClass.SEMI_READ_ONCE
    if not any(node.premises for node in reused):
        return RefutationClass.TREE_LIKE_REGULAR if _is_regular(refutation) else RefutationClass.TREE_LIKE
    if _most_on_a_branch(refutation, set(reused)) == 1:
        return RefutationClass.SEMI_TREE_LIKE
    return RefutationClass.UNRESTRICTED


def _is_regular(tree: Node) -> bool:
    """Tell whether no branch resolves twice on one variable."""
    on_branch: set[int] = set()
    stack: list[Node | int] = [tree]
    while stack:
        match stack.pop():
            case Resolvent(first=first, pivot=pivot, second=second):
                if abs(pivot) in on_branch:
                    return False
                on_branch.add(abs(pivot))
                stack += abs(pivot), first, second
            case int(variable):
                on_branch.remove(variable)
    return True


def _most_on_a_branch(refutation: Node, counted: set[Node]) -> int:
    most: dict[Node, int] = {}
    for node in soft_nodes(refutation):
        most[node] = (node in counted) + max((most.get(premise, 0) for premise in node.premises), default=0)
    return most[refutation]
