"""Opens a problem's file and hands it to the reader of its format."""

from msformats.problems.cats import CatsReader
from msformats.problems.dimacs import BINARY_OPENING, DimacsReader
from msformats.problems.graph import Graph
from msformats.text import Source, byte_blocks, decoded, lines_of, name_of, numbered_lines


def read_graph(source: Source, problem: str) -> Graph:
    name = name_of(source)
    if problem == "auction":
        return CatsReader(name).read_text(line for _, line in numbered_lines(source))
    reader = DimacsReader(name, edge_weights=problem == "maxcut")
    data = b"".join(byte_blocks(source))
    if opening := BINARY_OPENING.match(data):
        return reader.read_binary(data, opening)
    return reader.read_text(lines_of(decoded([data], name)))
