"""Breaks each condition of the reference checker in turn: `python -m fuzz.mutants [FILE ...]`.

A mutant makes one `require` or `if` unconditional, moves one comparison's boundary, or drops one operand of
an `and` or `or`. The checker's tests then run against it, and must fail. Prints those that survive.
"""

import ast
import importlib
import multiprocessing
import os
import resource
import sys
import traceback
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pytest

ROOT = Path(__file__).resolve().parents[1]
TRUSTED = [
    "reference/*.py",
    "certificate.py",
    "constraints.py",
    "numerals.py",
    "objective.py",
    "opb.py",
    "solution.py",
    "wcnf.py",
]
TESTS = [
    "test_rules.py",
    "test_linear.py",
    "test_closing.py",
    "test_instances.py",
    "test_constraints.py",
    "test_layout.py",
]
NEIGHBOURS = {ast.Lt: ast.LtE, ast.LtE: ast.Lt, ast.Gt: ast.GtE, ast.GtE: ast.Gt}
SECONDS, BYTES = 5, 2**32
# The mutants that change no result, by the reason why.
EQUIVALENT = {
    "a literal is never 0": ["x > 0 -> x >= 0", "literal > 0 -> literal >= 0"],
    "the weight of a clause that is gone is never read": [
        "self.scopes and id < self.scopes[-1].first_id -> self.scopes",
        "id < self.scopes[-1].first_id -> id <= self.scopes[-1].first_id",
    ],
    "only the speed or the memory changes": [
        "self.watch -> True",
        "self.replay is not None and self.stepped and (not self.closing) and (self.watch is None) -> False",
        "not self.ended -> False",
        "not self.statement_line -> False",
        "(value := integer(word)) is not None -> False",
        "len(self.tops) < 2 -> True",
        "len(self.tops) < 2 -> len(self.tops) <= 2",
    ],
    "the operand is there for the type checker": [
        "self.replay is not None and self.stepped and (not self.closing) and (self.watch is None) -> "
        "self.stepped and (not self.closing) and (self.watch is None)",
        "self.values is None or not self.joining -> not self.joining",
        "integer(words.word().removeprefix(mark)) or 0 -> integer(words.word().removeprefix(mark))",
    ],
}


def replacements(node: ast.AST) -> Iterator[tuple[ast.expr, ast.expr]]:
    """Each condition directly in this node, with a broken version."""
    match node:
        case ast.Call(func=ast.Name("require"), args=[condition, *_]):
            yield condition, ast.Constant(True)
        case ast.If(test=condition) | ast.IfExp(test=condition) if ast.unparse(condition) != "TYPE_CHECKING":
            yield condition, ast.Constant(True)
            yield condition, ast.Constant(False)
        case ast.comprehension(ifs=[condition]):
            yield condition, ast.Constant(True)
        case ast.BoolOp(op=operator, values=values):
            for dropped in values:
                kept = [value for value in values if value is not dropped]
                yield node, ast.BoolOp(operator, kept) if len(kept) > 1 else kept[0]
        case ast.Compare(left=left, ops=operators, comparators=rights):
            for place, comparison in enumerate(operators):
                if type(comparison) in NEIGHBOURS:
                    moved = [*operators[:place], NEIGHBOURS[type(comparison)](), *operators[place + 1 :]]
                    yield node, ast.Compare(left, moved, rights)


class Replacer(ast.NodeTransformer):
    def __init__(self, old: ast.expr, new: ast.expr) -> None:
        self.old, self.new = old, new

    def visit(self, node: ast.AST) -> Any:
        return ast.copy_location(self.new, node) if node is self.old else self.generic_visit(node)


def functions_in(namespace: Any) -> Iterator[Any]:
    for value in vars(namespace).values():
        if isinstance(value, type) and value.__module__ == getattr(namespace, "__name__", None):
            yield from functions_in(value)
        elif hasattr(value, "__code__"):
            yield value


def install(tree: ast.Module, module: Any) -> None:
    """Swap the code of the module's functions, so that whoever has imported them runs the mutant."""
    mutant = type(module)(module.__name__)
    exec(compile(ast.fix_missing_locations(tree), module.__file__, "exec"), vars(mutant))
    for original, mutated in zip(functions_in(module), functions_in(mutant), strict=True):
        original.__code__ = mutated.__code__


class Campaign:
    """A pytest plugin. The tests are collected once, and each mutant runs them in a forked process."""

    def __init__(self, paths: list[Path]) -> None:
        self.paths = paths
        self.mutants = self.equivalent = self.survivors = 0

    def passes(self, tests: list[Any], tree: ast.Module, module: Any, replacer: Replacer | None) -> bool:
        """A test that fails moves to the front, since it is likely to catch the next mutant too."""
        running = multiprocessing.RawValue("i", 0)
        if child := os.fork():
            if failed := os.waitpid(child, 0)[1] != 0:
                tests.insert(0, tests.pop(running.value))
            return not failed
        code = 1
        try:
            resource.setrlimit(resource.RLIMIT_CPU, (SECONDS, SECONDS))
            resource.setrlimit(resource.RLIMIT_AS, (BYTES, BYTES))
            install(replacer.visit(tree) if replacer else tree, module)
            for running.value, test in enumerate(tests):
                test.function(**(test.callspec.params if hasattr(test, "callspec") else {}))
            code = 0
        except Exception:
            if replacer is None:
                traceback.print_exc()
        finally:
            os._exit(code)

    def note_survivor(self, path: Path, old: ast.expr, new: ast.expr) -> None:
        change = f"{ast.unparse(old)} -> {ast.unparse(new)}"
        if any(change in changes for changes in EQUIVALENT.values()):
            self.equivalent += 1
        else:
            self.survivors += 1
            print(f"{path.relative_to(ROOT)}:{old.lineno}: {change}", flush=True)

    def pytest_runtestloop(self, session: pytest.Session) -> bool:
        tests: list[Any] = session.items
        for path in self.paths:
            tree = ast.parse(path.read_text())
            module = importlib.import_module(".".join(path.relative_to(ROOT).with_suffix("").parts))
            if not self.passes(tests, tree, module, None):
                raise SystemExit("the tests fail without any mutant")
            for old, new in [pair for node in ast.walk(tree) for pair in replacements(node)]:
                self.mutants += 1
                if self.passes(tests, tree, module, Replacer(old, new)):
                    self.note_survivor(path, old, new)
        print(f"{self.mutants} mutants: {self.equivalent} change no result, {self.survivors} others survive")
        return True


def main() -> int:
    trusted = [path for pattern in TRUSTED for path in sorted((ROOT / "mschecker").glob(pattern))]
    paths = [Path(name).resolve() for name in sys.argv[1:]] or trusted
    campaign = Campaign([path for path in paths if path.name != "__init__.py"])
    tests = [str(ROOT / "tests" / "checker" / name) for name in TESTS]
    code = pytest.main(["-qq", "-s", "-p", "no:faulthandler", *tests], plugins=[campaign])
    return int(code or campaign.survivors > 0)


if __name__ == "__main__":
    sys.exit(main())
