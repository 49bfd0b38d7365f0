"""The tests' random walks, for as long as wanted: `python -m fuzz.soak [--seconds N] [--seed N]`.

Each walk must keep the invariant by brute force, and both checkers must see the same steps in it, while
neither accepts a false bound from its failed or damaged certificates. Where the verified checker is built, it
must give their verdict.
"""

import argparse
import io
import random
import time
from collections import Counter
from itertools import count

import mschecker
from fuzz.invariant import optimum_of, sound_steps
from fuzz.linear_walks import LinearWalk, WideWalk
from fuzz.verified import compare_verified
from fuzz.walks import Walk, damaged


def agreed_result(walk: Walk, certificate: str, watched: bool = False) -> mschecker.Result:
    outcomes = []
    for reference in (False, True):
        steps: list[mschecker.Step] = []
        files = io.BytesIO(walk.instance.encode()), io.BytesIO(certificate.encode())
        on_step = steps.append if watched else None
        outcomes.append(
            (mschecker.check(*files, minsat=walk.minsat, reference=reference, on_step=on_step), steps)
        )
    assert outcomes[0] == outcomes[1], walk.instance + certificate
    return outcomes[0][0]


def try_walk(walk: Walk, rng: random.Random, damages: int) -> Counter[str]:
    """Returns how many certificates had each status."""
    wide = isinstance(walk, WideWalk)
    list(walk.steps(90) if wide else sound_steps(walk, 70))
    optimum = None if wide else optimum_of(walk)
    whole = walk.certificate()
    assert agreed_result(walk, whole, watched=True).status == "bounds", walk.instance + whole
    statuses: Counter[str] = Counter()
    failures = rng.sample(walk.failures, min(damages, len(walk.failures)))
    for certificate in [whole, *failures, *(damaged(whole, rng) for _ in range(damages))]:
        result = agreed_result(walk, certificate)
        compare_verified(result, walk.instance.encode(), certificate.encode(), None, walk.minsat)
        assert optimum is None or result.lower <= optimum <= result.upper, walk.instance + certificate
        statuses[result.status] += 1
    return statuses


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m fuzz.soak", description=__doc__)
    parser.add_argument("--seconds", type=int, default=600, help="of CPU time")
    parser.add_argument("--seed", type=int, default=0, help="of the first walk")
    options = parser.parse_args()
    kinds = [Walk, *[LinearWalk] * 8, WideWalk]
    statuses: Counter[str] = Counter()
    for seed in count(options.seed):
        statuses += try_walk(kinds[seed % len(kinds)](seed), random.Random(seed), damages=12)
        walks, seconds = seed - options.seed + 1, time.process_time()
        if walks % 100 == 0 or seconds >= options.seconds:
            print(f"{seconds:.0f} CPU seconds, {walks} walks, certificates: {dict(statuses)}", flush=True)
        if seconds >= options.seconds:
            break


if __name__ == "__main__":
    main()
