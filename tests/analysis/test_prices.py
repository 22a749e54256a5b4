"""Each rate is compared with solving an independent model again."""

import math
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from smoothplan import Limits, Problem, Product, Shift, Workforce, solve
from smoothplan.solver import directions
from tests.support.oracles import textbook_cost
from tests.support.problems import manne, mixed, moved, per_period, with_demand_moved
from tests.support.sampling import some

STEP = 0.01


def feasible(seeds, **options):
    problems = (replace(mixed(seed, **options), commitment_curve=False) for seed in seeds)
    return [pytest.param(p, id=str(seed)) for seed, p in zip(seeds, problems) if textbook_cost(p)]


def rate(problem, base, by):
    cost = textbook_cost(problem)
    return math.nan if cost is None else (cost - base) / by


def close(value):
    return approx(value, abs=1e-4, nan_ok=True)


def test_at_the_papers_preferred_policy_the_two_sides_differ():
    prices = solve(manne(commitment=1.6)).prices
    assert prices.less.tolist() == [[0, 4, 8]]
    assert prices.more.tolist() == [[7, 11, 15]]


def test_the_papers_prices_hold_until_the_second_shift_or_the_stock_runs_out():
    prices = solve(manne()).prices
    assert prices.more_holds_for.tolist() == [20, 20, 20]
    assert prices.less_holds_for.tolist() == [80, 80, 40]


def test_no_more_can_be_had_from_a_full_plant():
    out = solve(manne((300, 100, 100))).to_dict()["products"][0]
    assert out["price_more"] == [None, 15, 15]
    assert out["price_less"] == [20, 10, 10]


def test_bottlenecks_are_ranked():
    found = solve(manne(limits=Limits(storage=30))).prices.bottlenecks
    assert [(b.name, b.period, b.worth) for b in found] == [
        ("Shift 1", 2, 10),
        ("Shift 1", 1, 5),
        ("Shift 2", 2, 5),
        ("Shift 1", 0, 1),
        ("Storage", 1, 1),
    ]


@pytest.mark.parametrize("problem", feasible(some(range(300, 420), 17)))
def test_both_sides_equal_solving_again(problem):
    result = solve(problem)
    prices, base = result.prices, textbook_cost(problem)
    assert prices.exact.all()
    for p, t in np.ndindex(prices.dual.shape):
        assert prices.more[p, t] == close(rate(with_demand_moved(problem, p, t, STEP), base, STEP))
        if problem.products[p].demand[t]:
            less = rate(with_demand_moved(problem, p, t, -STEP), base, -STEP)
            assert prices.less[p, t] == close(less)
        assert not prices.dual[p, t] < prices.less[p, t] - 1e-7
        assert not prices.dual[p, t] > prices.more[p, t] + 1e-7


@pytest.mark.parametrize("problem", feasible(some(range(420, 510), 9), products=1))
def test_a_price_holds_for_its_units_and_no_further(problem):
    prices, base = solve(problem).prices, textbook_cost(problem)
    for side, rates, ranges in (
        (1, prices.more[0], prices.more_holds_for),
        (-1, prices.less[0], prices.less_holds_for),
    ):
        for t in np.flatnonzero(~np.isnan(rates)):
            demand = problem.products[0].demand[t]
            units = min(ranges[t], 1e4)
            assert units > 0
            inside = units - 1e-6
            at_end = rate(with_demand_moved(problem, 0, t, side * inside), base, side * inside)
            assert at_end == close(rates[t])
            if units < (1e4 if side > 0 else demand - 0.5):
                beyond = side * (units + 0.5)
                found = rate(with_demand_moved(problem, 0, t, beyond), base, beyond)
                assert not abs(found - rates[t]) < 1e-7


@pytest.mark.parametrize("problem", feasible(some(range(510, 590), 7)))
def test_the_worth_of_capacity_and_storage_equals_solving_again(problem):
    prices, base, periods = solve(problem).prices, textbook_cost(problem), len(problem.periods)
    days = per_period(problem.working_days, periods, 1)
    for t in range(periods):
        for j, shift in enumerate(() if problem.workforce else problem.shifts):
            shifts = list(problem.shifts)
            shifts[j] = replace(shift, capacity=moved(shift.capacity, periods, t, STEP / days[t]))
            assert prices.capacity[j, t] == close(
                rate(replace(problem, shifts=shifts), base, -STEP)
            )
        if per_period(problem.limits.storage, periods)[t] is not None:
            limits = replace(
                problem.limits, storage=moved(problem.limits.storage, periods, t, STEP)
            )
            assert prices.storage[t] == close(rate(replace(problem, limits=limits), base, -STEP))


def test_with_a_workforce_an_extra_hour_is_worth_the_wages_it_saves():
    force = Workforce(opening_workers=5, hiring_cost=0, layoff_cost=0, wage=100)
    problem = Problem([Product(demand=[50], holding=1)], [Shift("Day", 10, 2)], workforce=force)
    assert solve(problem).prices.capacity.tolist() == [[10]]


@pytest.mark.parametrize("whole", [False, True])
def test_a_full_head_count_is_a_bottleneck(whole):
    """A fourth worker makes 10 units for 100 that overtime makes for 300, in both periods."""
    force = Workforce(
        opening_workers=4,
        hiring_cost=0,
        layoff_cost=0,
        wage=100,
        maximum_workers=3,
        whole_workers=whole,
    )
    shifts = [Shift("Regular", 10, 0), Shift("Overtime", 10, 30)]
    top = solve(
        Problem([Product(demand=[50, 50], holding=1)], shifts, workforce=force)
    ).prices.bottlenecks[0]
    assert (top.name, top.period, top.worth) == ("Maximum workers", None, 400)


def test_a_price_that_is_only_one_dual_is_labelled(monkeypatch):
    force = Workforce(opening_workers=5, hiring_cost=30, layoff_cost=40, wage=100)
    product = Product(demand=[50, 50, 50], holding=1)
    problem = Problem([product], [Shift("Day", 10, 2)], workforce=force)
    true = solve(problem).prices
    monkeypatch.setattr(directions, "EFFORT", 0)
    result = solve(problem)
    assert true.exact.all()
    assert result.to_dict()["products"][0]["price_exact"] == [False] * 3
    assert (true.less <= result.prices.more).all()
    assert (result.prices.more <= true.more).all()
    assert "estimates" in result.messages[0].text


def test_intervals_end_where_carrying_stock_does_not_pay():
    assert solve(manne()).interval_ends == (2,)
    assert solve(manne((80, 160, 240, 50, 120))).interval_ends == (2, 4)


@pytest.mark.parametrize("problem", feasible(some(range(590, 680), 6)))
def test_later_demand_leaves_an_earlier_interval_alone(problem):
    result = solve(problem)
    for end in (result.interval_ends or ())[:-1]:
        for p, t in np.ndindex(result.plan.output.shape):
            for by in (STEP, -STEP) if t > end and problem.products[p].demand[t] else ():
                if plan := solve(with_demand_moved(problem, p, t, by)).plan:
                    assert plan.stock[:, end] == approx(result.plan.stock[:, end], abs=1e-6)
                    assert plan.backlog[:, end] == approx(result.plan.backlog[:, end], abs=1e-6)
        break
