"""Reads an auction of the CATS generator (Leyton-Brown, Pearson and Shoham) as the graph of its bids.

A bid is a vertex that weighs its price. An edge joins two bids that share a good, real or dummy.
"""

from collections import defaultdict
from collections.abc import Iterable
from itertools import combinations

from msformats.errors import InputError
from msformats.problems.graph import Graph
from msformats.problems.numbers import Number, exact_number, whole_number
from msformats.text import COLOUR_CODES, ESCAPE, quoted

COUNTS = ("goods", "bids", "dummy")


class CatsReader:
    def __init__(self, name: str) -> None:
        self.name = name
        self.counts: dict[str, int] = {}
        self.bids_line = 0
        self.prices: dict[int, Number] = {}
        self.bidders: defaultdict[int, list[int]] = defaultdict(list)

    def read_text(self, lines: Iterable[str]) -> Graph:
        number = 1
        for number, line in enumerate(lines, 1):
            words = line.partition("%")[0].lower().replace("#", " # ").split()
            try:
                if words and words[0] in COUNTS:
                    self.read_count(words, number)
                elif words:
                    self.read_bid(words)
            except ValueError as error:
                raise InputError(self.name, number, COLOUR_CODES if ESCAPE in line else str(error)) from None
        if not self.has_header():
            raise InputError(self.name, number, "no `goods` and `bids` lines: this is not a CATS auction")
        graph = Graph(list(self.prices), dict(enumerate(self.prices.values(), 1)))
        for rivals in self.bidders.values():
            graph.edges.update(dict.fromkeys(combinations(rivals, 2), 1))
        declared, found = self.counts["bids"], len(self.prices)
        if declared != found:
            counts = f"the header declares {declared} bids but the file has {found}"
            doubt = ": is it cut off?" if found < declared else ""
            graph.warnings.append(f"{self.name}:{self.bids_line}: {counts}{doubt}")
        return graph

    def has_header(self) -> bool:
        return "goods" in self.counts and "bids" in self.counts

    def read_count(self, words: list[str], number: int) -> None:
        kind = words[0]
        if kind in self.counts:
            raise ValueError(f"a second `{kind}` line: are two files joined?")
        if len(words) != 2:
            raise ValueError(f"expected `{kind} COUNT`")
        self.counts[kind] = whole_number(words[1], f"the count after `{kind}`")
        if kind == "bids":
            self.bids_line = number

    def read_bid(self, words: list[str]) -> None:
        if not self.has_header():
            if words[0] in ("c", "p", "h"):
                raise ValueError("this is a graph or a formula, not a CATS auction: change --problem")
            raise ValueError(f"expected the `goods` and `bids` lines before {quoted(words[0])}")
        if words[-1] != "#":
            raise ValueError("the bid does not end with `#`: is the file cut off?")
        if len(words) < 3:
            raise ValueError("a bid must be `NUMBER PRICE GOOD ... #`")
        bid = whole_number(words[0], "the bid's number")
        if bid in self.prices:
            raise ValueError(f"a second bid with the number {bid}")
        self.prices[bid] = exact_number(words[1], "the price")
        goods = self.counts["goods"] + self.counts.get("dummy", 0)
        for good in sorted({whole_number(word, "a good") for word in words[2:-1]}):
            if good >= goods:
                raise ValueError(f"there is no good {good}: with the dummies they run from 0 to {goods - 1}")
            self.bidders[good].append(len(self.prices))
