"""Reads the graphs of the second DIMACS challenge, as text and as a bit matrix (`.clq.b`)."""

import re
from collections.abc import Iterable

from msformats.errors import InputError
from msformats.formula import MAX_VARIABLE
from msformats.problems.graph import Graph
from msformats.problems.numbers import exact_number, whole_number
from msformats.text import COLOUR_CODES, ESCAPE, Poll, quoted

# A binary file opens with the length of its text part, and that part with a comment or the header.
BINARY_OPENING = re.compile(rb" *([0-9]{1,9}) *\r?\n(?=[cp])")
SET_BITS = [[bit for bit in range(8) if byte & 128 >> bit] for byte in range(256)]
# Drawing and generator parameters of the challenge's format.
IGNORED_LINES = {"d", "v", "x"}


class DimacsReader:
    """With `edge_weights` off, as for cliques, an edge may be listed again with another weight."""

    def __init__(self, name: str, *, edge_weights: bool) -> None:
        self.name = name
        self.edge_weights = edge_weights
        self.graph = Graph(())
        self.header_line = 0
        self.declared_edges = 0
        self.listed_edges = 0

    def read_text(self, lines: Iterable[str]) -> Graph:
        last_line = self.read_lines(lines, 1)
        # A header may count each edge once or twice, however often the file lists it.
        distinct = len(self.graph.edges)
        if self.declared_edges not in (self.listed_edges, distinct, 2 * distinct, 2 * self.listed_edges):
            counts = f"the header declares {self.declared_edges} edges but the file has {self.listed_edges}"
            doubt = (
                f" up to line {last_line}: is it cut off?" if self.listed_edges < self.declared_edges else ""
            )
            self.graph.warnings.append(f"{self.name}:{self.header_line}: {counts}{doubt}")
        return self.graph

    def read_binary(self, data: bytes, opening: re.Match[bytes], poll: Poll) -> Graph:
        """Row v of the matrix has a bit for each vertex up to v, highest bit first, padded to a byte."""
        position = opening.end() + int(opening[1])
        line = self.read_lines(data[opening.end() : position].decode("latin-1").splitlines(), 2) + 1
        for v in self.graph.vertices:
            poll()
            row = data[position : position + (v + 7) // 8]
            position += (v + 7) // 8
            if position > len(data):
                raise InputError(self.name, line, f"the bit matrix is cut off at vertex {v}")
            neighbours = (8 * index + bit + 1 for index, byte in enumerate(row) for bit in SET_BITS[byte])
            self.graph.edges.update({(u, v): 1 for u in neighbours if u < v})
        if data[position:].strip():
            raise InputError(self.name, line, "data follows the bit matrix: are two files joined?")
        return self.graph

    def read_lines(self, lines: Iterable[str], first: int) -> int:
        """Returns the number of the last line."""
        number = first
        for number, line in enumerate(lines, first):
            words = line.lower().split()
            try:
                if words and words[0][0] not in "c%#":
                    self.read_line(words, number)
            except ValueError as error:
                raise InputError(self.name, number, COLOUR_CODES if ESCAPE in line else str(error)) from None
        if not self.header_line:
            raise InputError(self.name, number, "no `p edge VERTICES EDGES` line: this is not a DIMACS graph")
        return number

    def read_line(self, words: list[str], number: int) -> None:
        kind = words[0]
        if kind == "p":
            self.read_header(words)
            self.header_line = number
        elif not self.header_line:
            if kind in ("goods", "bids", "dummy"):
                raise ValueError("this is an auction: use --problem auction")
            if kind == "h" or (kind.isdigit() and words[-1] == "0"):
                raise ValueError("this is a formula: leave out --problem")
            raise ValueError(f"expected `p edge VERTICES EDGES` before {quoted(kind)}")
        elif kind == "e":
            self.read_edge(words)
        elif kind == "n":
            self.read_vertex_weight(words)
        elif kind not in IGNORED_LINES:
            raise ValueError(f"a line of a graph starts with c, p, e or n, not {quoted(kind)}")

    def read_header(self, words: list[str]) -> None:
        if self.header_line:
            raise ValueError("a second `p` line: are two files joined?")
        if words[1:2] in (["cnf"], ["wcnf"]):
            raise ValueError("this is a formula: leave out --problem")
        if len(words) != 4 or words[1] not in ("edge", "edges", "col", "clq"):
            raise ValueError("the header must be `p edge VERTICES EDGES`")
        vertices = whole_number(words[2], "the count of vertices")
        if vertices > MAX_VARIABLE:
            raise ValueError(f"{vertices} vertices are over the limit of {MAX_VARIABLE:,}")
        self.graph.labels = range(1, vertices + 1)
        self.declared_edges = whole_number(words[3], "the count of edges")

    def read_edge(self, words: list[str]) -> None:
        if len(words) not in (3, 4):
            raise ValueError("an edge must be `e VERTEX VERTEX`, with a weight or without")
        u, v = self.vertex(words[1]), self.vertex(words[2])
        weight = exact_number(words[3], "the weight") if len(words) == 4 else 1
        self.listed_edges += 1
        if u != v:
            earlier = self.graph.edges.setdefault((u, v) if u < v else (v, u), weight)
            if earlier != weight and self.edge_weights:
                raise ValueError(f"the edge {u} {v} weighs {weight} here and {earlier} on an earlier line")

    def read_vertex_weight(self, words: list[str]) -> None:
        if len(words) != 3:
            raise ValueError("a vertex weight must be `n VERTEX WEIGHT`")
        vertex, weight = self.vertex(words[1]), exact_number(words[2], "the weight")
        earlier = self.graph.vertex_weights.setdefault(vertex, weight)
        if earlier != weight:
            raise ValueError(f"vertex {vertex} weighs {weight} here and {earlier} on an earlier line")

    def vertex(self, word: str) -> int:
        vertex = whole_number(word, "a vertex")
        if not 1 <= vertex <= len(self.graph.labels):
            raise ValueError(f"there is no vertex {vertex}: they run from 1 to {len(self.graph.labels)}")
        return vertex
