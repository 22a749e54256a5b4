"""Every feature, alone by hand and in random mixes against an independent model."""

import math
from dataclasses import replace

import pytest
from pytest import approx

from smoothplan import solve
from tests.support.oracles import rebuild_cost, textbook_cost
from tests.support.problems import mixed, per_period
from tests.support.sampling import some


@pytest.mark.parametrize("seed", some(range(200), 9))
def test_random_mixes_agree_with_the_textbook_model(seed):
    problem = replace(mixed(seed, whole=seed % 5 == 0), commitment_curve=False)
    result, expected = solve(problem), textbook_cost(problem)
    if expected is None:
        assert result.status == "infeasible"
        return
    assert result.status == "optimal"
    assert result.total_cost == approx(expected, rel=1e-6, abs=1e-5)
    assert rebuild_cost(problem, result.to_dict()) == approx(result.total_cost, abs=1e-5)
    assert sum(result.plan.costs.values()) == approx(result.total_cost)


@pytest.mark.parametrize("seed", some(range(200, 260), 3))
def test_looser_limits_never_cost_more_and_commitments_never_less(seed):
    problem = replace(mixed(seed), commitment_curve=False)

    def cost(problem):
        total = solve(problem).total_cost
        return math.inf if total is None else total

    base = cost(problem)
    for name, by in {
        "storage": 9,
        "subcontract": 9,
        "maximum_output": 9,
        "minimum_output": -9,
    }.items():
        if (value := getattr(problem.limits, name)) is not None:
            looser = [v and v + by for v in per_period(value, len(problem.periods))]
            assert (
                cost(replace(problem, limits=replace(problem.limits, **{name: looser})))
                <= base + 1e-6
            )
    higher = problem.commitment + 1.5 if problem.workforce else min(problem.commitment + 0.3, 2)
    assert cost(replace(problem, commitment=higher)) >= base - 1e-6
