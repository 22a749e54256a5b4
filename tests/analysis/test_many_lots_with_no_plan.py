"""With many lots and too little capacity: the cause, and changes that work."""

import re

import numpy as np
import pytest

from smoothplan import solve, solve_workbook
from smoothplan.planning import planner
from smoothplan.planning.lots.search import LotSearch
from smoothplan.solver.highs import NOTHING_FOUND
from smoothplan.templates.tables import input_tables
from tests.support.books import save, text_in
from tests.support.lots import LONG, copies, negotiated

# 20 products of 10 a period need 200 hours. There are 150, so 1,000 of the 4,000 units cannot be made.
PRODUCT = {"demand": [10] * 20, "holding": 1, "setup_cost": 30, "backlog": 5}
SHORT = copies(20, hours=150, product=PRODUCT, time_limit=LONG)


@pytest.fixture(scope="module")
def result():
    return solve(SHORT)


def test_the_cause_and_the_least_that_must_go(result):
    short = result.shortfall
    assert (result.status, short.cause, short.period) == ("infeasible", "resource hours", 19)
    assert (short.units, short.is_first, short.is_complete) == (1000, False, False)
    assert result.messages[0].text.endswith(
        "It fails by period 20: a resource has too few hours for demand to date (M)."
    )


def test_each_change_gives_a_plan_afresh_and_is_not_far_too_large(result):
    demand, hours = result.shortfall.mends
    rise = int(re.fullmatch(r"In every period, raise the hours of M by (\d+)%", hours.advice)[1])
    assert 100 / 3 < rise <= 50
    assert [change.new for change in hours.changes] == [1.5 * (100 + rise)] * 20
    dropped = 4000 - np.sum([item.demand for item in demand.problem.products])
    assert 1000 <= dropped <= 1400
    assert f"by {dropped:,.0f} units in all" in demand.advice
    for mend in (demand, hours):
        assert negotiated(mend.problem)[0] is not None


def test_a_search_that_found_nothing_has_proved_nothing(monkeypatch, tmp_path):
    run, calls = LotSearch.run, []

    def the_first_fails(self, *arguments):
        calls.append(self)
        return run(self, *arguments) if len(calls) > 1 else NOTHING_FOUND

    monkeypatch.setattr(LotSearch, "run", the_first_fails)
    monkeypatch.setattr("smoothplan.planning.search.LARGE", planner.SMALL)
    result = solve_workbook(save(tmp_path / "a.xlsx", input_tables(SHORT)))
    out, summary = result.to_dict(), text_in(tmp_path / "a-solved.xlsx", "Summary")
    assert (out["status"], out["shortfall"]) == ("stopped", None)
    assert [mend["kind"] for mend in out["diagnosis"]["mends"]] == ["demand", "resource hours"]
    assert summary.startswith("No plan was found")
    assert "One may still exist" in summary and "raise the hours of M" in summary
    for sheet in ("Summary", "Schedule"):
        assert "No plan meets" not in text_in(tmp_path / "a-solved.xlsx", sheet)
