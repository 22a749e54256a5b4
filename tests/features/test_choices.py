"""Routes, opening, classes of worker, own rules and the newer facts about a product."""

import json

import pytest

from smoothplan import Problem, Product, Shift, solve
from tests.support.choices import with_choices
from tests.support.sampling import some
from tests.support.second_model import textbook_cost


def close(value):
    """A search stops within 0.01%, and the second model's own bound on a lot lets a trickle through."""
    return pytest.approx(value, rel=1.1e-4, abs=1e-3)


@pytest.mark.parametrize("seed", some(range(45), 4))
def test_random_mixes_agree_with_the_second_model(seed):
    problem = with_choices(seed, lots=seed % 3 > 0)
    result, expected = solve(problem), textbook_cost(problem)
    assert result.status == ("infeasible" if expected is None else "optimal")
    if result.plan:
        assert result.plan.full_cost == close(expected)
    for mend in result.shortfall.mends if result.shortfall else ():
        assert mend.plan.full_cost == close(textbook_cost(mend.problem))
    json.dumps(result.to_dict(), allow_nan=False)


@pytest.mark.filterwarnings("error")
def test_a_product_that_takes_no_time_is_not_held_to_the_capacity():
    item = Product(demand=[50, 60], holding=1, hours_per_unit=0, material=2)
    result = solve(Problem([item], [Shift("Day", 10, 1)]))
    assert (result.total_cost, result.prices.more.tolist()) == (220, [[2, 2]])
    assert result.prices.more_holds_for.tolist() == [float("inf")] * 2
