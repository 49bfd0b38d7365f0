"""A brute-force solver with a fault on request: `planted.py FAULT INSTANCE`.

A fault shows only once the optimum is positive, so that there is something to shrink.
"""

import os
import signal
import sys


def read(path):
    top, clauses = None, []
    with open(path) as file:
        for words in map(str.split, file):
            if words[:1] == ["p"]:
                top = words[4]
            elif words and words[0] != "c":
                clauses.append((None if words[0] in ("h", top) else int(words[0]), [*map(int, words[1:-1])]))
    return clauses


def solve(clauses, most=False):
    variables = max((abs(x) for _, literals in clauses for x in literals), default=0)
    answers = []
    for number in range(2**variables):
        bits = "".join(str(number >> index & 1) for index in range(variables))
        unmet = [
            w for w, literals in clauses if not any((bits[abs(x) - 1] == "1") == (x > 0) for x in literals)
        ]
        if None not in unmet:
            answers.append((sum(unmet), bits))
    return (max if most else min)(answers, default=(None, None))


def main(fault, path):
    clauses = read(path)
    cost, bits = solve(clauses)
    fault = fault if cost else "none"
    if fault == "crash":
        os.kill(os.getpid(), signal.SIGSEGV)
    if fault == "no-optimum":
        return 0
    if fault == "not-optimal":
        cost, bits = solve(clauses, most=True)
    if fault == "broken-hard-clause":
        cost, bits = solve([(0 if weight is None else weight, literals) for weight, literals in clauses])
    if cost is None or fault == "not-unsatisfiable":
        print("s UNSATISFIABLE")
        return 20
    print("o", cost - (fault == "wrong-cost"))
    print("s OPTIMUM FOUND")
    print("v", {"short-model": bits[:-1], "malformed-output": bits + "?"}.get(fault, bits))
    return 10 if fault == "exit-code" else 30


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
