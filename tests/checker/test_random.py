"""Random walks over all rules: the invariant by brute force, and the two checkers against each other."""

import random
from collections import Counter

import pytest

from fuzz.inputs import seeds
from fuzz.invariant import optimum_of, sound_steps
from fuzz.linear_walks import LinearWalk, WideWalk
from fuzz.properties import try_input
from fuzz.soak import try_walk
from fuzz.walks import Walk, damaged
from mschecker.reference.extended import RULES
from tests.checker.helpers import check_both, extended, steps_of


def test_every_step_keeps_the_invariant_and_both_checkers_see_the_same_steps():
    used = Counter()
    for seed in range(120):
        walk = Walk(seed)
        used.update(line.split()[1] for line in sound_steps(walk, 70))
        assert len(steps_of(walk.instance, walk.certificate(), minsat=walk.minsat)) == len(walk.lines)
    assert min(used[rule.decode()] for rule in RULES if RULES[rule] == 1) >= 15, used


@pytest.mark.parametrize("first_seed", [1000, 2000])
def test_damaged_certificates_prove_no_false_bound(first_seed):
    statuses = Counter()
    for seed in range(first_seed, first_seed + 40):
        walk, rng = Walk(seed), random.Random(seed)
        list(walk.steps(60))
        optimum = optimum_of(walk)
        whole = walk.certificate()
        for certificate in [whole, *walk.failures[::2], *(damaged(whole, rng) for _ in range(25))]:
            result = check_both(walk.instance, certificate, minsat=walk.minsat)
            assert result.lower <= optimum <= result.upper, walk.instance + certificate
            assert certificate is not whole or result.status == "bounds"
            statuses[result.status] += 1
    assert statuses["rejected"] > 900 and statuses["bounds"] > 100


def test_walks_of_version_2_are_sound_and_lean_on_slack():
    used, slack_hints, statuses = Counter(), Counter(), Counter()
    for seed in range(100):
        walk = LinearWalk(seed)
        statuses += try_walk(walk, random.Random(seed), damages=4)
        used.update(line.split()[1] for line in walk.lines)
        slack_hints += walk.slack_hints
    assert min(used[rule] for rule in ("sum", "objective", "clique", "cutoff")) >= 100, used
    assert slack_hints["forces"] >= 30 and slack_hints["just fails to force"] >= 100, slack_hints
    assert statuses["rejected"] > 500 and statuses["bounds"] > 110


def test_long_inequalities_that_are_cited_often():
    slack_hints = Counter()
    for seed in range(12):
        walk = WideWalk(seed)
        try_walk(walk, random.Random(seed), damages=4)
        slack_hints += walk.slack_hints
    assert slack_hints["forces"] >= 10, slack_hints


def test_the_walks_catch_a_coefficient_that_forces_when_it_only_equals_the_slack(monkeypatch):
    def too_eager(state, inequality):
        left = {x: a for x, a in inequality.coefficients.items() if -x not in state.true}
        slack = sum(left.values()) - inequality.degree
        return slack < 0 or state.make_true(x for x, a in left.items() if a >= slack)

    monkeypatch.setattr("mschecker.reference.state.State.propagate_inequality", too_eager)
    with pytest.raises(AssertionError, match="p mscert 2"):
        for seed in range(20):
            sound_steps(LinearWalk(seed), 70)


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
