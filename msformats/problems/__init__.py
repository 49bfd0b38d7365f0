"""Cliques, independent sets, cuts and auctions as formulas, with answers in their own terms."""

from typing import Any

from msformats.errors import InputError
from msformats.problems import encoding
from msformats.problems.encoding import Answer, Encoding
from msformats.problems.files import read_graph
from msformats.problems.graph import from_networkx
from msformats.text import Poll, name_of

__all__ = ["PROBLEMS", "Answer", "Encoding", "encode"]

_ENCODERS = {
    "clique": encoding.clique,
    "independent-set": encoding.independent_set,
    "maxcut": encoding.maxcut,
    "auction": encoding.independent_set,
}
PROBLEMS = tuple(_ENCODERS)


def encode(source: Any, problem: str, *, minsat: bool = False, poll: Poll | None = None) -> Encoding:
    """The formula of a problem given as a path, `-`, a binary file or a `networkx.Graph`.

    `poll` is called now and then, and may raise to end the work.
    """
    poll = poll or (lambda: None)
    if problem not in _ENCODERS:
        raise ValueError(f"the problem must be one of {', '.join(PROBLEMS)}, not {problem!r}")
    if hasattr(source, "is_directed"):
        if problem == "auction":
            raise ValueError("an auction is read from a CATS file, not from a graph")
        return _ENCODERS[problem](from_networkx(source, edge_weights=problem == "maxcut"), minsat, poll)
    graph = read_graph(source, problem, poll)
    try:
        return _ENCODERS[problem](graph, minsat, poll)
    except ValueError as error:
        raise InputError(name_of(source), None, str(error)) from None
