from collections import Counter
from math import comb, sqrt

import pytest
from scipy.stats import chisquare

from msgen.randomness import Random


def test_the_words_are_those_of_splitmix64():
    random = Random(1234567)
    words = [6457827717110365317, 3203168211198807973, 9817491932198370423, 4593380528125082431]
    assert [random.word() for _ in words] == words


@pytest.mark.parametrize(("population", "size"), [(6, 3), (7, 6), (12, 3), (9, 1)])
def test_every_subset_is_as_likely(population, size):
    random = Random(0)
    counts = Counter(tuple(random.subset(population, size)) for _ in range(20_000))
    assert len(counts) == comb(population, size)
    assert chisquare(list(counts.values())).pvalue > 0.001


def test_a_population_near_the_word_size_has_no_modulo_bias():
    random = Random(0)
    low = sum(random.subset(3 * 2**62, 1)[0] < 2**62 for _ in range(3000))
    assert 900 < low < 1100


@pytest.mark.parametrize("population", [300_000, 400_001, 2**63])
def test_a_large_subset_comes_in_small_ascending_blocks_and_is_evenly_spread(population):
    size = 300_000
    blocks = list(Random(1).subset_in_blocks(population, size))
    members = [member for block in blocks for member in block]
    assert max(map(len, blocks)) <= 2**16
    assert members == sorted(set(members))
    assert len(members) == size
    assert members[-1] < population
    assert abs(sum(member < population // 3 for member in members) - size / 3) < 2 * sqrt(size)


def test_a_subset_cannot_outgrow_its_population():
    with pytest.raises(ValueError, match="no 4 distinct"):
        Random(0).subset(3, 4)
