"""The sweep against trying every path."""

import itertools

import numpy as np
import pytest

from smoothplan.planning.lots.sweep import Mix, cheapest_sizes, single

SIZES, LEVELS, PERIODS = 4, 5, 5


@pytest.mark.parametrize("seed", range(5))
def test_the_cheapest_path(seed):
    rng = np.random.default_rng(seed)
    by_size, by_level = (single(rng.integers(50, size=(n, 3, PERIODS))) for n in (SIZES, LEVELS))
    lowest = rng.integers(3, size=(3, PERIODS)).cumsum(1) - 2

    def cost(p, sizes):
        levels, periods = np.cumsum(sizes) - lowest[p], range(PERIODS)
        if levels.min() < 0 or levels.max() >= LEVELS:
            return np.inf
        return by_size[sizes, p, periods].sum() + by_level[levels, p, periods].sum()

    for p, chosen in enumerate(cheapest_sizes(by_size, by_level, lowest)):
        paths = itertools.product(range(SIZES), repeat=PERIODS)
        assert cost(p, chosen) == min(cost(p, list(path)) for path in paths) < np.inf


def test_a_size_is_shared_between_ways():
    # One line can take 2 steps, at 10 and 1 each; another any, at 7 each. Buying costs 9 each.
    ways = [[0, 11, 12, np.inf], [0, 7, 14, 21], [0, 9, 18, 27]]
    by_way, rank, is_made = single(np.array(ways).T[..., None]), np.arange(3), np.arange(3) < 2
    mix = Mix(by_way, rank, is_made, None)
    assert mix.cost.ravel().tolist() == [0, 7, 12, 19]
    assert mix.shares(np.array([[3]])).ravel().tolist() == [2, 1, 0]
    # With at most 2 steps in house, the third is bought.
    limited = Mix(by_way, rank, is_made, single(np.array([0, 0, 0, 99]).reshape(4, 1, 1)))
    assert limited.shares(np.array([[3]])).ravel().tolist() == [2, 0, 1]
