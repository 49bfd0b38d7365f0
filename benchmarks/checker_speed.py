"""The checker alone, on files made to load one part of it: `python -m benchmarks.checker_speed [CASE ...]`.

Times are the CPU seconds of `mschecker.check` on files in memory, the least of three runs.
"""

import io
import random
import sys
import time
from collections.abc import Callable, Iterable

import mschecker


def text_of(lines: Iterable[Iterable[object]]) -> bytes:
    return "".join(" ".join(map(str, words)) + "\n" for words in lines).encode()


def covering(rng: random.Random, rows: int, columns: int, density: float) -> bytes:
    """The rows have the first ids, and the columns' costs the rest."""
    variables = range(1, columns + 1)
    hard = (["h", *rng.sample(variables, round(density * columns)), 0] for _ in range(rows))
    return text_of(hard) + text_of([rng.randint(1, 100), -x, 0] for x in variables)


def with_objective(rows: int, columns: int, cutoff: int, steps: bytes) -> bytes:
    objective = ["t objective +", *range(rows + 1, rows + columns + 1), 0]
    return text_of([["p mscert 2 max"], ["t cutoff", cutoff], objective]) + steps + b"s UNKNOWN\n"


def dual_sums(rng: random.Random, rows: int, columns: int, density: float) -> tuple[bytes, bytes]:
    """As an LP search writes them: the objective, and a third of the rows with nine-digit multipliers."""
    steps: list[list[object]] = []
    for _ in range(200):
        duals = [f"{rng.randrange(2**30) + 1} {id}" for id in rng.sample(range(1, rows + 1), rows // 3)]
        steps += [["t sum + 1", 2**24, rows + columns + 1, *duals, 0, 0], ["t delete -1 0"]]
    certificate = with_objective(rows, columns, 500, text_of(steps) * (30_000 // rows))
    return covering(rng, rows, columns, density), certificate


def cuts(rng: random.Random) -> tuple[bytes, bytes]:
    """Halves of five short clauses."""
    halves = (["t sum + 2", *(f"1 {rng.randint(1, 5000)}" for _ in range(5)), 0, 0] for _ in range(1000))
    steps = text_of([["t assume 0"], *halves, ["t end +"]]) * 300
    return covering(rng, 5000, 1000, 0.003), with_objective(5000, 1000, 0, steps)


def objective_hints(rng: random.Random) -> tuple[bytes, bytes]:
    """Each lemma says that 60 of 5,000 columns cost too much."""
    columns = range(-5000, 0)
    lemmas = (["t lemma +", *rng.sample(columns, 60), 0, 5002, 0, "\nt delete -1 0"] for _ in range(1000))
    return covering(rng, 1, 5000, 0.01), with_objective(1, 5000, 1500, text_of(lemmas) * 50)


def classic_steps(long_clause: int) -> tuple[bytes, bytes]:
    """100,000 small steps beside one clause that none of them cites."""
    instance = text_of([[1, *range(1, long_clause + 1), 0], ["h", 1, 0], [50_000, 2, 0], [0, 100_000, 0]])
    pairs = ([f"t split < 1 2 | {x} >\nt msres < 1 2 {x} | 1 2 -{x} >"] for x in range(3, 50_003))
    return instance, text_of(pairs) + b"s UNKNOWN\n"


def loading(rng: random.Random, words_per_line: int) -> tuple[bytes, bytes]:
    """A million clauses of five words."""
    words = [word for _ in range(7000) for word in (rng.randint(1, 9), *rng.sample(range(1, 9999), 3), 0)]
    lines = (words[start : start + words_per_line] for start in range(0, len(words), words_per_line))
    return text_of(lines) * 143, b"p mscert 1 max\ns UNKNOWN\n"


CASES: dict[str, Callable[[random.Random], tuple[bytes, bytes]]] = {
    "sums-sparse": lambda rng: dual_sums(rng, 1500, 500, 0.006),
    "sums-200x1000": lambda rng: dual_sums(rng, 200, 1000, 0.02),
    "sums-dense": lambda rng: dual_sums(rng, 200, 1000, 0.05),
    "cuts": cuts,
    "objective-hints": objective_hints,
    "classic-short": lambda _: classic_steps(2),
    "classic-long": lambda _: classic_steps(500_000),
    "load-one-a-line": lambda rng: loading(rng, 5),
    "load-spanning": lambda rng: loading(rng, 1),
    "load-sharing": lambda rng: loading(rng, 17),
}


def main() -> None:
    for name in sys.argv[1:] or CASES:
        files, times = CASES[name](random.Random(1)), []
        for _ in range(3):
            start = time.process_time()
            result = mschecker.check(io.BytesIO(files[0]), io.BytesIO(files[1]))
            times.append(time.process_time() - start)
            if result.reason:
                sys.exit(result.reason)
        megabytes = sum(map(len, files)) / 1e6
        print(
            f"{name:16} {megabytes:6.1f} MB {min(times):7.3f} s {megabytes / min(times):6.0f} MB/s",
            flush=True,
        )


if __name__ == "__main__":
    main()
