"""Each problem's answer against networkx or brute force, in both the MaxSAT and the MinSAT encoding."""

import io
import random
from decimal import Decimal, localcontext
from itertools import combinations

import networkx
import pytest

from msformats.problems import encode
from solvers import minsatz
from tests.support import certify

both_encodings = pytest.mark.parametrize("minsat", [False, True])


def answer(source, problem, minsat):
    encoding = encode(source, problem, minsat=minsat)
    task = certify(minsatz.run, list(encoding.formula), minsat)
    assert task.solved
    return encoding.decode(task.model)


def labelled_graph(seed):
    rng = random.Random(seed)
    graph = networkx.gnp_random_graph(rng.randint(0, 9), rng.random(), seed=seed)
    for node in graph:
        graph.nodes[node]["weight"] = rng.randint(1, 9)
    for edge in graph.edges:
        graph.edges[edge]["weight"] = rng.randint(-3, 9)
    return networkx.relabel_nodes(graph, lambda node: [f"v{node}", (node, "x"), -node][node % 3])


def subsets(items):
    return (subset for size in range(len(items) + 1) for subset in combinations(items, size))


@both_encodings
def test_cliques_and_independent_sets(minsat):
    for seed in range(40):
        graph = labelled_graph(seed)
        complement = networkx.complement(graph)
        complement.add_nodes_from(graph.nodes(data=True))
        for source, problem in (graph, "clique"), (complement, "independent-set"):
            found = answer(source, problem, minsat)
            assert found.value == networkx.max_weight_clique(graph)[1]
            assert found.value == sum(graph.nodes[node]["weight"] for node in found.chosen)
            assert all(graph.has_edge(*pair) for pair in combinations(found.chosen, 2))


@both_encodings
def test_cuts(minsat):
    for seed in range(25):
        graph = labelled_graph(seed)
        found = answer(graph, "maxcut", minsat)
        assert found.value == networkx.cut_size(graph, found.chosen, weight="weight")
        assert found.value == max(networkx.cut_size(graph, side, weight="weight") for side in subsets(graph))


@both_encodings
def test_auctions(minsat):
    for seed in range(25):
        rng = random.Random(seed)
        bids = {
            2 * bid: (Decimal(rng.randint(-50, 9999)).scaleb(rng.randint(-4, 3)), rng.sample(range(8), 2))
            for bid in range(8)
        }
        lines = [f"{bid}\t{price:e}\t{goods[0]}\t{goods[1]}\t#" for bid, (price, goods) in bids.items()]
        text = "\n".join(["%% comment", "goods 6", "bids 8", "dummy 2", "", *lines])
        revenues = {
            subset: sum(bids[bid][0] for bid in subset)
            for subset in subsets(bids)
            if len({good for bid in subset for good in bids[bid][1]}) == 2 * len(subset)
        }
        found = answer(io.BytesIO(text.encode()), "auction", minsat)
        assert found.value == revenues[found.chosen] == max(revenues.values())


def test_prices_never_pass_through_floats():
    text = b"goods 3\nbids 3\n0 9007199254740993 0 #\n1 1e-1 1 #\n2 0.2 2 #\n"
    lines = answer(io.BytesIO(text), "auction", False).lines()
    assert lines == ["c value 9007199254740993.3", "c chosen 0 1 2"]


def test_networkx_floats_loops_and_parallel_edges():
    graph = networkx.MultiGraph([("a", "b", {"weight": 0.1}), ("b", "a", {"weight": 0.2}), ("a", "a")])
    assert answer(graph, "maxcut", True).value == Decimal("0.3")


@pytest.mark.parametrize(
    ("source", "problem", "cause"),
    [
        (networkx.DiGraph([(1, 2)]), "clique", "directed"),
        (networkx.Graph([(1, 2, {"weight": "heavy"})]), "maxcut", "must be a number"),
        (networkx.Graph([(1, 2, {"weight": float("nan")})]), "maxcut", "must be a number"),
        (networkx.Graph(), "auction", "CATS file"),
        (networkx.Graph(), "colouring", "must be one of"),
    ],
)
def test_refused_graphs(source, problem, cause):
    with pytest.raises(ValueError, match=cause):
        encode(source, problem)


@pytest.mark.parametrize(
    ("path", "problem", "value"),
    [
        ("graphs/dimacs-binary/johnson8-2-4.clq.b", "clique", 4),
        ("graphs/dimacs-binary/san200_0.7_2.clq.b", "clique", 18),
        ("graphs/weighted/brock200_2.clq", "clique", 1428),
        ("graphs/independent-set/frb30-15-2.mis.xz", "independent-set", 30),
        ("auctions/cats/2atom-100-100-0000.txt", "auction", 25472523),
        ("auctions/cats/3atom-100-100-0000.txt", "auction", Decimal("15202.288")),
        ("auctions/cats/arbitrary-100-100-0000.txt", "auction", Decimal("4812.372")),
    ],
)
def test_published_files(shared, path, problem, value):
    assert answer(shared / "instances" / path, problem, False).value == value


def test_parallel_edges_add_up_exactly_whatever_the_decimal_context():
    graph = networkx.MultiGraph([(1, 2, {"weight": Decimal("1234.5")}), (1, 2, {"weight": Decimal("0.25")})])
    with localcontext(prec=3):
        assert encode(graph, "maxcut").decode("10").value == Decimal("1234.75")
