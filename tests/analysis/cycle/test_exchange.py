"""A lucky search in one what-if is passed on to the plan and to the other what-ifs."""

import importlib
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from smoothplan import solve
from smoothplan.analysis.cycle.exchange import exchange_plans
from smoothplan.features.in_use import Model
from smoothplan.features.keys import SETUPS
from smoothplan.planning.clock import Clock
from smoothplan.planning.planner import Planner
from tests.support.lots import LONG, WAGNER_WHITIN, copies

BEST = 864
"""For each product, from Wagner and Whitin (1958)."""
MANY = 40


def poor_plan(planner, clock):
    """It starts with a set-up in every period, and has no time to search."""
    planner.start_with({SETUPS: np.ones(planner.program.variables[SETUPS].shape)})
    return planner.solve(0, clock, is_shown=True, share=0)


def unlucky(problem):
    planner = Planner(Model(problem))
    return planner, {0: poor_plan(planner, Clock(LONG))}


def lucky(problem):
    data = Model(problem)
    return data, {0: Planner(data).solve(0, Clock(LONG))}


def test_a_what_if_that_changes_nothing_saves_nothing(monkeypatch):
    solving = importlib.import_module("smoothplan.analysis.solve")
    monkeypatch.setattr(solving, "main_plan", poor_plan)
    problem = copies(MANY, time_limit=LONG)
    assert solve(problem).total_cost > 1.2 * MANY * BEST
    result = solve(replace(problem, what_ifs={"Same": problem}))
    assert [result.total_cost, result.what_ifs[0].total_cost] == approx([MANY * BEST] * 2)
    assert result.check.passed and result.scenarios[0].total_cost == approx(MANY * BEST)


def test_the_other_what_ifs_gain_too():
    planner, main = unlucky(copies(MANY))
    other, solves = unlucky(copies(MANY, hours=2e6))
    exchange_plans(
        planner, main, [(other.data, solves), lucky(copies(MANY, hours=3e6))], Clock(LONG)
    )
    assert [main[0].plan.total_cost, solves[0].plan.total_cost] == approx([MANY * BEST] * 2)


@pytest.mark.parametrize(
    "other", [copies(MANY + 1), copies(MANY, product=WAGNER_WHITIN | {"holding": 0.001})]
)
def test_a_plan_of_another_shape_or_one_that_is_dearer_here_is_not_taken(other):
    planner, main = unlucky(copies(MANY))
    own = main[0]
    exchange_plans(planner, main, [lucky(other)], Clock(LONG))
    assert main[0] is own
