"""Random mixes of every feature agree with the model in oracles.py: in cost, prices and mends."""

import math
from dataclasses import replace

import pytest

from smoothplan import solve
from smoothplan.features.in_use import Model
from tests.support.oracles import textbook_cost
from tests.support.problems import factory, moved, per_period, with_demand_moved
from tests.support.sampling import some

STEP = 0.01


def quick(seed, lots=True):
    return replace(factory(seed, lots), commitment_curve=False)


def close(value):
    """The second model's own bound on a lot lets a trickle through."""
    return pytest.approx(value, rel=2e-5, abs=1e-4)


@pytest.mark.parametrize("seed", some(range(60), 7))
def test_the_cost_or_else_the_mends(seed):
    problem = quick(seed)
    result, expected = solve(problem), textbook_cost(problem)
    assert result.status == ("infeasible" if expected is None else "optimal")
    if result.plan:
        assert result.plan.full_cost == close(expected)
        assert all(rule.reason != "could not be costed reliably" for rule in result.rules)
        return
    for mend in result.shortfall.mends:
        assert mend.plan.full_cost == close(textbook_cost(mend.problem))


def rate(base, changed, setups, side):
    cost = textbook_cost(changed, setups)
    return math.nan if cost is None else side * (cost - base) / STEP


@pytest.mark.parametrize("seed", some(range(24), 4))
def test_both_sides_of_the_prices(seed):
    problem = quick(seed, lots=seed % 2)
    result = solve(problem)
    if result.plan is None or (problem.workforce and problem.workforce.whole_workers):
        return
    prices, setups, periods = result.prices, result.plan.setups.tolist(), len(problem.periods)
    base = textbook_cost(problem, setups)
    for p, item in enumerate(problem.products):
        for t in range(seed % 2, periods, 2):
            sides = [(1, prices.more)]
            sides += [(-1, prices.less)] * (
                item.demand[t] > per_period(item.minimum_sales, periods, 0)[t]
            )
            for side, ours in sides:
                theirs = rate(base, with_demand_moved(problem, p, t, side * STEP), setups, side)
                if (
                    side == 1 and math.isnan(theirs) and Model(problem).whole
                ):  # Then by a whole unit.
                    whole = textbook_cost(with_demand_moved(problem, p, t, 1))
                    theirs = (
                        math.nan
                        if whole is None or not prices.exact[p, t]
                        else whole - result.plan.full_cost
                    )
                    assert ours[p, t] == pytest.approx(theirs, abs=0.05, nan_ok=True)
                    continue
                assert ours[p, t] == pytest.approx(theirs, abs=1e-3, nan_ok=True), (p, t, side)
    for r, machine in enumerate(problem.resources):
        for t in range(periods):
            machines = list(problem.resources)
            machines[r] = replace(machine, hours=moved(machine.hours, periods, t, STEP))
            theirs = -rate(base, replace(problem, resources=machines), setups, 1)
            assert prices.resources[r, t] == pytest.approx(theirs, abs=1e-3), (r, t)
