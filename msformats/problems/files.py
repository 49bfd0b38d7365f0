"""Opens a problem's file and hands it to the reader of its format."""

from msformats.problems.cats import CatsReader
from msformats.problems.dimacs import BINARY_OPENING, DimacsReader
from msformats.problems.graph import Graph, polling
from msformats.text import Poll, Source, byte_blocks, decoded, lines_of, name_of, numbered_lines


def read_graph(source: Source, problem: str, poll: Poll) -> Graph:
    name = name_of(source)
    if problem == "auction":
        return CatsReader(name).read_text(line for _, line in numbered_lines(source, poll))
    reader = DimacsReader(name, edge_weights=problem == "maxcut")
    data = b"".join(byte_blocks(source, poll))
    if opening := BINARY_OPENING.match(data):
        return reader.read_binary(data, opening, poll)
    return reader.read_text(polling(lines_of(decoded([data])), poll))
