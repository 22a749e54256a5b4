"""The methods for large programs, tried on small ones, whose answers are known from a second model."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from smoothplan import solve
from smoothplan.analysis.no_plan import failure
from smoothplan.features.in_use import Model
from smoothplan.planning import planner
from smoothplan.planning.planner import build
from smoothplan.solver import elimination, faces, highs
from smoothplan.solver.elimination import elimination_for
from smoothplan.solver.highs import Solver
from tests.support.oracles import textbook_cost
from tests.support.problems import manne, mixed
from tests.support.sampling import some


def count_as_large(monkeypatch):
    for module, name in (
        (highs, "LARGE"),
        (faces, "LARGE"),
        (planner, "SMALL"),
        (failure, "SMALL"),
    ):
        monkeypatch.setattr(module, name, 0)
    monkeypatch.setattr(elimination, "_SHARED", 7)
    monkeypatch.setattr(faces, "_NARROW", 1)


@pytest.mark.parametrize("seed", some(range(45), 5))
def test_they_change_no_answer(seed, monkeypatch):
    problem = replace(mixed(seed, products=6), commitment_curve=False)
    usual = solve(problem)
    count_as_large(monkeypatch)
    assert elimination_for(build(Model(problem)))
    result, cost = solve(problem), textbook_cost(problem)
    if cost is None:
        assert (result.status, result.shortfall.period) == ("infeasible", usual.shortfall.period)
        return
    assert result.check.passed and result.total_cost == approx(cost)
    for side in ("more", "less", "capacity"):
        found, expected = (getattr(each.prices, side) for each in (result, usual))
        assert found == approx(expected, abs=1e-6, nan_ok=True)
    assert [(r.total_cost, r.reason) for r in result.rules] == [
        (r.total_cost and approx(r.total_cost), r.reason) for r in usual.rules
    ]


def test_a_row_that_is_not_enforced_is_not_taken_off_another(monkeypatch):
    count_as_large(monkeypatch)
    one = manne([10, 10]).products[0]
    problem = replace(manne([10, 10]), products=[replace(one, name=str(p)) for p in range(6)])
    program = build(Model(problem))
    solver, active = Solver(program, program.usual), np.ones_like(program.active)
    assert solver.solve(program).cost == approx(6 * 20 * 10)
    active[elimination_for(program).source[0]] = False
    # One product then comes from nowhere, and only ten of it are paid for, to be kept at 4.
    assert solver.solve(program._replace(active=active)).cost == approx(5 * 20 * 10 + 10 * 4)
