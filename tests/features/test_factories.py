"""Published problems with machines, lots, prices and components, from the shared folder."""

import json

import pytest

from smoothplan import read_workbook
from smoothplan.features.in_use import Model
from smoothplan.planning.check import check_plan
from smoothplan.planning.clock import Clock
from smoothplan.planning.planner import Planner
from tests.support.books import SHARED, need_shared, shared_files
from tests.support.sampling import some

SLOW = ("trigeiro_g53.xlsx",)
"""It takes twenty seconds."""


@pytest.mark.slow
@pytest.mark.parametrize(
    "path", some([p for p in shared_files("factories") if p is None or p.id not in SLOW], 3)
)
def test_the_optimum(path):
    need_shared(path)
    expected = json.loads((SHARED / "factories" / "expected.json").read_text("utf-8"))[path.name]
    problem, messages = read_workbook(path)
    assert [m for m in messages if m.level != "note"] == []
    data = Model(problem)
    solved = Planner(data).solve(problem.commitment, Clock(120), share=1)
    key = "profit" if "profit" in expected else "total_cost"
    assert getattr(solved.plan, key) == pytest.approx(expected[key], abs=1e-3)
    assert check_plan(data, solved.plan, solved).passed
