"""The check trusts neither the solver nor its status."""

from dataclasses import replace

import numpy as np
import pytest

from smoothplan import solve
from smoothplan.features.in_use import Model
from smoothplan.planning.check import check_plan
from smoothplan.planning.clock import Clock
from smoothplan.planning.planner import Planner
from smoothplan.planning.plans import plan_from
from tests.support.problems import manne

CHASE = {
    "used": np.array([[80.0, 100, 100], [0, 60, 100], [0, 0, 40]]),
    "output": np.array([[80.0, 160, 240]]),
    "stock": np.zeros((1, 3)),
    "total_cost": 6000,
}


@pytest.mark.parametrize(
    ("tampering", "failure"),
    [
        ({"stock": np.array([[20, 39.99, 0]])}, "the stock balance in period 2"),
        ({"stock": np.array([[np.nan, 40, 0]])}, "the stock balance in period 1"),
        (
            {"used": np.array([[100.0, 180, 100], [0, 0, 100], [0, 0, 0]])},
            "shift capacity in period 2",
        ),
        (
            {"used": np.array([[100.0, 100, 100], [0, 70, 100], [0, 0, 0]])},
            "the hours worked in period 2",
        ),
        ({"total_cost": 5939.99}, "the total cost"),
        (CHASE, "the proof that no plan is cheaper"),
    ],
)
def test_a_tampered_plan_fails_the_check(tampering, failure):
    data = Model(manne())
    solved = Planner(data).solve(0, Clock(1))
    assert check_plan(data, solved.plan, solved).passed
    assert check_plan(data, replace(solved.plan, **tampering), solved).failures[0] == failure


def test_a_plan_that_fails_the_check_is_never_shown(monkeypatch):
    monkeypatch.setattr(
        "smoothplan.planning.planner.plan_from", lambda *args: replace(plan_from(*args), **CHASE)
    )
    result = solve(manne())
    assert (result.status, result.plan, result.to_dict()["total_cost"]) == ("failed", None, None)
    assert "failed our check" in result.messages[0].text
