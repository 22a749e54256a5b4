"""What does not fit in the time limit is left out and named, and nothing is claimed of it.

No test here is timed: the clock is put forward at a chosen step.
"""

import importlib
import threading
from dataclasses import replace

import pytest
from pytest import approx

from smoothplan import solve, solve_workbook
from smoothplan.features.in_use import Model
from smoothplan.planning.planner import build
from smoothplan.report.terminal import result_lines
from smoothplan.solver import deadline, engines
from smoothplan.solver.deadline import OutOfTime, ending_at
from smoothplan.solver.highs import Solver
from smoothplan.templates.tables import input_tables
from tests.benchmarks.plans import plant
from tests.support.books import save, text_in
from tests.support.factories import factory
from tests.support.lots import LONG
from tests.support.problems import manne

solving = importlib.import_module("smoothplan.analysis.solve")
LARGE = replace(plant(52, 30), time_limit=LONG)


@pytest.fixture
def gone_after_the_plan(monkeypatch):
    main_plan = solving.main_plan

    def and_then_no_time(planner, clock):
        solved, clock._end = main_plan(planner, clock), 0.0
        deadline._end.set(0.0)
        return solved

    monkeypatch.setattr(solving, "main_plan", and_then_no_time)


def texts(result, level):
    return " ".join(m.text for m in result.messages if m.level == level)


@pytest.mark.parametrize("binding", [engines.find_binding, lambda: None])
def test_only_a_large_linear_solve_is_given_up(monkeypatch, binding):
    monkeypatch.setattr(engines, "find_binding", binding)
    large, small = (build(Model(problem)) for problem in (LARGE, manne()))
    solver = Solver(large)
    with ending_at(0):
        assert Solver(small).solve(small).cost == approx(5940)
        with pytest.raises(OutOfTime):
            solver.solve(large)
    assert solver.solve(large).status == "optimal"


@pytest.mark.parametrize("binding", [engines.find_binding, lambda: None])
def test_a_search_that_never_ends_is_given_up(monkeypatch, binding):
    monkeypatch.setattr(engines, "find_binding", binding)
    monkeypatch.setattr(engines, "_OVERRUN", 0.01)
    released, waiting_for = threading.Event(), engines.waiting_for
    monkeypatch.setattr(engines, "waiting_for", lambda _, *rest: waiting_for(released.wait, *rest))
    program = build(Model(factory(products=2, weeks=3, lines=1)))
    try:
        answer = Solver(program).solve(program, engines.Search(0.01))
    finally:
        released.set()
    assert answer.status == "stopped" and not answer.found


def test_a_limit_of_the_planners_holds_for_the_plan_itself(tmp_path):
    result = solve_workbook(
        save(tmp_path / "a.xlsx", input_tables(replace(LARGE, time_limit=1e-9)))
    )
    assert (result.status, result.plan, result.shortfall) == ("stopped", None, None)
    assert "found no plan. One may still exist" in texts(result, "error")
    for sheet in ("Summary", "Schedule"):
        said = text_in(tmp_path / "a-solved.xlsx", sheet)
        assert ("No plan was found" in said, "There is no plan" in said) == (True, False)


def test_the_default_limit_never_costs_a_plan_in_fractions(monkeypatch):
    clock = solving.Clock
    monkeypatch.setattr(solving, "Clock", lambda seconds: clock(0))
    assert solve(replace(LARGE, time_limit=30)).check.passed


def test_the_rest_of_a_plan_in_fractions(gone_after_the_plan):
    result = solve(replace(LARGE, what_ifs={"Again": LARGE}))
    assert (result.status, result.curve, result.what_ifs[0].status) == ("optimal", None, "stopped")
    assert [each.status for each in result.scenarios] == ["optimal", "stopped", "stopped"]
    assert [rule.reason for rule in result.rules] == [
        "could not be costed within the time limit"
    ] * 2
    assert "was not solved within the time limit, and may still have a plan" in texts(
        result, "warning"
    )
    assert "tracing the curve of commitment and costing the rules of thumb" in texts(result, "note")
    assert "out of time" in "".join(result_lines(result))


def test_prices_that_do_not_fit_are_left_out(gone_after_the_plan, tmp_path):
    problem = factory(products=40, weeks=26, load=0.6, good_enough=0.5, time_limit=LONG)
    result = solve_workbook(save(tmp_path / "a.xlsx", input_tables(problem)))
    assert (result.status, result.check.passed, result.prices) == ("optimal", True, None)
    assert "cut short working out the prices" in texts(result, "note")
    assert "no time to work out the prices" in text_in(tmp_path / "a-solved.xlsx", "Prices")


def test_a_cause_that_was_not_looked_for_is_not_guessed(gone_after_the_plan):
    result = solve(replace(plant(52, 30, is_short=True), time_limit=LONG))
    short, said = result.shortfall, "".join(result_lines(result))
    assert (result.status, short.cause, short.mends, short.is_first) == (
        "infeasible",
        "unknown",
        (),
        False,
    )
    assert "It fails by" in texts(result, "error")
    assert "one kind alone" not in texts(result, "error")
    assert "would not help" not in said
