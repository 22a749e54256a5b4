import math
import random
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from smoothplan import Limits, Problem, Product, Shift, Workforce, solve
from smoothplan.analysis import curve as curve_module
from smoothplan.analysis.tangents import ByCuts
from smoothplan.features.in_use import Model
from smoothplan.planning.planner import Planner
from tests.support.oracles import textbook_cost
from tests.support.problems import basic, manne, mixed, with_product
from tests.support.sampling import some


def seasonal(periods):
    r = random.Random(periods)
    demand = [170 - 90 * math.cos(t / 8) + r.uniform(0, 40) for t in range(periods)]
    return manne(demand, holding=0.7)


def test_the_papers_curve_and_thresholds():
    curve = solve(manne()).curve
    assert curve.points == (
        (0, 5940),
        (1, 5940),
        (1.4, 6100),
        (1.6, 6340),
        (2, 7660),
        (2.4, 9900),
        (3, 13500),
    )
    assert curve.gap == 0
    assert (curve.free.commitment, curve.free.exact) == (1, True)
    assert (curve.without_idle.commitment, curve.without_idle.total_cost) == (1.6, 6340)


def test_it_can_be_switched_off():
    assert solve(manne(commitment_curve=False)).to_dict()["curve"] == []


def test_it_ends_before_an_unlimited_shift():
    shifts = [Shift("Day", 10, 1), Shift("Extra", math.inf, 2)]
    curve = solve(Problem([Product(demand=[5], holding=1)], shifts)).curve
    assert curve.points == ((0, 5), (0.5, 5), (1, 10))


def assert_within_gap(problem, curve, seed):
    r = random.Random(seed)
    levels, costs = zip(*curve.points)
    for level in (r.uniform(0, levels[-1]) for _ in range(4)):
        true = textbook_cost(replace(problem, commitment=level))
        assert np.interp(level, levels, costs) == approx(true, rel=curve.gap + 1e-7, abs=1e-5)


@pytest.mark.parametrize("seed", some(range(700, 790), 8))
def test_agrees_with_separate_solves(seed):
    problem = mixed(seed)
    result = solve(problem)
    if (curve := result.curve) is None:
        assert result.status == "infeasible" or problem.workforce
        return
    assert curve.gap <= 0.001
    assert_within_gap(problem, curve, seed)

    def plan_at(level):
        return solve(replace(problem, commitment=level, commitment_curve=False)).plan

    base, top = curve.points[0][1], curve.points[-1][0]
    assert plan_at(curve.free.commitment).total_cost == approx(base)
    if curve.free.commitment < top - 0.01:
        assert plan_at(curve.free.commitment + 0.01).total_cost > base
    if busy := curve.without_idle:
        assert plan_at(busy.commitment).idle.max() < 1e-6
        assert busy.commitment > top - 0.01 or plan_at(busy.commitment + 0.01).idle.any()


@pytest.mark.parametrize("seed", some(range(90), 8))
def test_the_formula_for_the_papers_model(seed):
    r, plain = random.Random(seed), basic(seed)
    some_of = {
        "hours_per_unit": r.choice([1, 0.5, 2]),
        "material": [r.choice([0, 3, 9]) for _ in plain.periods],
        "minimum_stock": [r.choice([None, 0, 40]) for _ in plain.periods],
    }
    problem = replace(
        with_product(plain, 0, **some_of),
        shifts=[*plain.shifts, Shift("Extra", r.choice([600, math.inf]), 40)],
        holding_charged_on=r.choice(["carried stock", "ending stock", "average stock"]),
    )
    assert ByCuts.fits(Planner(Model(problem)))
    curve = solve(problem).curve
    assert_within_gap(problem, curve, seed)
    for level, cost in curve.points[::4]:
        assert cost == approx(textbook_cost(replace(problem, commitment=level)), rel=1e-8, abs=1e-5)


@pytest.mark.parametrize(
    "more",
    [
        {"lead_time": 1},
        {"yield_": 0.9},
        {"backlog": 2},
        {"shelf_life": 1},
        {"receipts": 5},
        {"limits": Limits(storage=50)},
        {"limits": Limits(maximum_output=250)},
        {"limits": Limits(minimum_output=90)},
    ],
    ids=lambda more: next(iter(more)),
)
def test_the_formula_is_used_for_nothing_else(more):
    assert not ByCuts.fits(Planner(Model(manne(product=more))))
    assert not ByCuts.fits(Planner(Model(manne(stock_loss=0.1))))


@pytest.mark.slow
@pytest.mark.parametrize(
    "limits", [Limits(), Limits(storage=900)], ids=["by formula", "by solving"]
)
def test_many_corners_are_traced_to_a_tenth_of_a_percent(limits):
    problem = replace(seasonal(40), limits=limits)
    curve = solve(problem).curve
    assert 0 < curve.gap <= 0.001
    assert_within_gap(problem, curve, 0)


def test_a_bounded_effort_states_a_true_gap(monkeypatch):
    monkeypatch.setattr(curve_module, "EFFORT", 0)
    problem = seasonal(24)
    curve = solve(problem).curve
    assert curve.gap > 0.001
    assert_within_gap(problem, curve, 0)


def test_whole_workers_are_sampled_at_whole_head_counts():
    force = Workforce(opening_workers=3, hiring_cost=5, layoff_cost=5, wage=100, whole_workers=True)
    problem = Problem(
        [Product(demand=[25, 45], holding=50)], [Shift("Day", 10, 0)], workforce=force
    )
    curve = solve(problem).curve
    assert curve.free.commitment == 3
    assert_within_gap(problem, curve, 0)
    for level, cost in curve.points:
        assert cost == approx(textbook_cost(replace(problem, commitment=level)))
