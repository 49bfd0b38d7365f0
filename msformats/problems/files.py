"""Opens a problem's file and hands it to the reader of its format."""

from pathlib import Path
from typing import Any

from msformats.problems.cats import CatsReader
from msformats.problems.dimacs import BINARY_OPENING, DimacsReader
from msformats.problems.graph import Graph


def read_graph(source: Any, problem: str) -> tuple[str, Graph]:
    name = str(source)
    data = source.read() if hasattr(source, "read") else Path(source).read_bytes()
    if data.startswith(b"\xfd7zXZ"):
        import lzma

        data = lzma.decompress(data)
    if problem == "auction":
        return name, CatsReader(name).read_text(data.decode("latin-1").splitlines())
    reader = DimacsReader(name, edge_weights=problem == "maxcut")
    if opening := BINARY_OPENING.match(data):
        return name, reader.read_binary(data, opening)
    return name, reader.read_text(data.decode("latin-1").splitlines())
