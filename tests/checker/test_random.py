"""Random walks over all rules: the invariant by brute force, and the two checkers against each other."""

import random
from collections import Counter
from itertools import product
from math import inf

import pytest

from fuzz.inputs import seeds
from fuzz.properties import try_input
from fuzz.walks import Walk, damaged
from mschecker.reference.extended import RULES
from tests.checker.helpers import check_both, extended, steps_of


def holds(literal, values):
    return values[abs(literal)] == (literal > 0)


def falsified(clauses, values):
    return sum(weight for weight, clause in clauses if not any(holds(x, values) for x in clause))


class Assignment:
    """Its cost, and the values of defined variables, worked out from the format's text alone."""

    def __init__(self, bits, walk):
        self.values, self.leaves = [None, *bits], {}
        soft = [(weight, clause) for weight, clause in walk.clauses if weight != inf]
        self.cost = falsified(walk.clauses, self.values)
        if walk.minsat:
            self.cost = inf if self.cost == inf else sum(weight for weight, _ in soft) - self.cost
            self.values += [any(holds(x, self.values) for x in c) for _, c in soft if len(set(c)) > 1]

    def follow(self, line):
        _, rule, *words = line.split()
        if rule == "define":
            self.values.append(any(holds(int(x), self.values) for x in words[2:-1]))
        if rule == "counter":
            sides = [self.leaves[x[1:]] if x[0] == "#" else [holds(int(x), self.values)] for x in words[1:]]
            leaves = self.leaves[words[0]] = sides[0] + sides[1]
            self.values += [sum(leaves) > k for k in range(len(leaves))]

    def keeps_invariant(self, walk):
        state = walk.state
        if walk.classic:
            live = [(weight, clause) for clause, weight in walk.pool.pool.items()]
            return self.cost >= walk.pool.lower + falsified(live, self.values)
        assumed = all(holds(x, self.values) for scope in state.scopes for x in scope.assumptions)
        if not assumed or self.cost >= state.upper:
            return True
        live = [(state.weights[id], clause) for id, clause in state.clauses.items()]
        facts_hold = all(holds(x, self.values) for x in state.true)
        return facts_hold and self.cost >= state.lower + falsified(live, self.values)


def assignments_of(walk):
    return [Assignment(bits, walk) for bits in product([False, True], repeat=walk.formula.variables)]


def test_every_step_keeps_the_invariant_and_both_checkers_see_the_same_steps():
    used = Counter()
    for seed in range(120):
        walk = Walk(seed)
        assignments = assignments_of(walk)
        for line in walk.steps(70):
            used[line.split()[1]] += 1
            for assignment in assignments:
                assignment.follow(line)
                assert assignment.keeps_invariant(walk), walk.instance + "".join(walk.lines)
        assert len(steps_of(walk.instance, walk.certificate(), minsat=walk.minsat)) == len(walk.lines)
    assert min(used[rule.decode()] for rule in RULES if RULES[rule] == 1) >= 15, used


@pytest.mark.parametrize("first_seed", [1000, 2000])
def test_damaged_certificates_prove_no_false_bound(first_seed):
    statuses = Counter()
    for seed in range(first_seed, first_seed + 40):
        walk, rng = Walk(seed), random.Random(seed)
        list(walk.steps(60))
        optimum = min(assignment.cost for assignment in assignments_of(walk))
        whole = walk.certificate()
        for certificate in [whole, *walk.failures[::2], *(damaged(whole, rng) for _ in range(25))]:
            result = check_both(walk.instance, certificate, minsat=walk.minsat)
            assert result.lower <= optimum <= result.upper, walk.instance + certificate
            assert certificate is not whole or result.status == "bounds"
            statuses[result.status] += 1
    assert statuses["rejected"] > 900 and statuses["bounds"] > 100


@pytest.mark.parametrize("first_variable", [1, 8185, 100_000])
def test_exclusions_come_and_go(first_variable):
    """Enough clauses to fill and free the kernel's pages, in its bit matrix, its hash table, and both."""
    rng, size = random.Random(first_variable), 14
    instance = "".join(f"9999 {first_variable + x} 0\n" for x in range(size)) + "h 0\n"
    live, steps, next_id = {}, [], size + 2
    for _ in range(1500):
        x, y = sorted(rng.sample(range(size), 2))
        if len(live) > rng.randrange(150):
            steps.append(f"delete {(id := rng.choice(list(live)))} 0")
            del live[id]
        elif (x, y) in live.values() and rng.random() < 0.7:
            steps += [f"amo {next_id} 1 {x + 1} {y + 1} 0", f"delete {next_id} 0"]
            next_id += 1
        else:
            steps.append(f"lemma {next_id} -{first_variable + y} -{first_variable + x} 0 {size + 1} 0")
            live[next_id], next_id = (x, y), next_id + 1
    for x in range(size - 1):
        result = check_both(instance, extended(",".join([*steps, f"amo {next_id} 1 {x + 1} {x + 2} 0"])))
        assert result.status == ("bounds" if (x, x + 1) in live.values() else "rejected")


def test_the_fuzzers_seeds_have_its_properties():
    for data in seeds():
        try_input(data)
