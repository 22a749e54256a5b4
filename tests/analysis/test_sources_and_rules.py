from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from smoothplan import Limits, solve
from tests.support.problems import manne, mixed
from tests.support.sampling import some


def test_the_papers_sources():
    flows = [
        (f.made, f.source, f.served, f.units, f.cost / f.units) for f in solve(manne()).sources
    ]
    assert flows == [
        (0, "Shift 1", 0, 80, 10),
        (0, "Shift 1", 1, 20, 14),
        (1, "Shift 1", 1, 100, 10),
        (1, "Shift 2", 1, 40, 15),
        (1, "Shift 2", 2, 40, 19),
        (2, "Shift 1", 2, 100, 10),
        (2, "Shift 2", 2, 100, 15),
    ]


@pytest.mark.parametrize("seed", some(range(1100, 1200), 3))
def test_sources_add_up_to_the_schedule_and_no_rule_beats_the_plan(seed):
    problem = replace(mixed(seed), commitment_curve=False)
    result = solve(problem)
    if (plan := result.plan) is None:
        assert result.sources == ()
        return
    shifts = [shift["name"] for shift in result.to_dict()["shifts"]]
    hours, served = np.zeros(plan.used.shape), np.zeros(plan.output.shape)
    closing = np.zeros(len(problem.products))
    for flow in result.sources:
        if flow.source in shifts:
            per_unit = problem.products[flow.product].hours_per_unit
            hours[shifts.index(flow.source), flow.made] += flow.units * per_unit
        if flow.served is None:
            closing[flow.product] += flow.arriving
        else:
            served[flow.product, flow.served] += flow.arriving
    assert hours == approx(plan.used, abs=1e-5)
    assert served == approx(np.array([p.demand for p in problem.products]), abs=1e-5)
    assert closing == approx(plan.stock[:, -1], abs=1e-5)
    overheads = ("Wages", "Hiring", "Layoffs", "Fixed production cost")
    apart = sum(plan.costs.get(part, 0) for part in overheads)
    apart += 0 if problem.workforce else plan.idle_pay
    assert sum(flow.cost for flow in result.sources) + apart == approx(plan.total_cost, abs=1e-4)
    assert all(r.reason or r.total_cost >= plan.total_cost - 1e-6 for r in result.rules)


def test_the_papers_rules_of_thumb():
    """Level: 160 a period, as at 1.6 shifts. Chase: 800 + (1000 + 900) + (1000 + 1500 + 800)."""
    assert [(r.name, r.total_cost) for r in solve(manne()).rules] == [
        ("Level output", 6340),
        ("Chasing demand", 6000),
    ]


def test_a_rule_that_cannot_be_done_says_why():
    level, chase = solve(manne((80, 160, 330), limits=Limits(storage=50))).rules
    assert level.reason == "cannot be done: by period 3 its stock would not fit in storage"
    assert chase.reason == "cannot be done: by period 3 it needs more capacity than there is"
