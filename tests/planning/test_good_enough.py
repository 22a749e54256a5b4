"""Good enough: where it is set, and what is then said."""

from dataclasses import replace

import pytest

from smoothplan import InputError, solve
from smoothplan.progress import Progress, reported_to
from smoothplan.report.terminal import result_lines
from smoothplan.templates.tables import input_tables
from tests.support.books import clean, errors, read, save, text_in
from tests.support.factories import factory
from tests.support.lots import LONG
from tests.support.problems import manne

PLANT = factory(products=24, weeks=13, lines=3, load=0.7, time_limit=LONG, commitment_curve=False)


@pytest.fixture(autouse=True)
def no_rules_of_thumb(monkeypatch):
    monkeypatch.setattr("smoothplan.analysis.rules._SHARE_IF_ROUGH", 0)


def settings(*rows):
    return clean(Settings=[["Setting", "Value"], *rows])


def test_a_plan_that_is_good_enough_is_a_success():
    shown = set()
    with reported_to(Progress(lambda progress: shown.add(str(progress)))):
        result = solve(replace(PLANT, good_enough=0.2))
    assert (result.status, result.check.passed, 0 < result.gap <= 0.2) == ("optimal", True, True)
    assert result.check.lower_bound == pytest.approx(result.total_cost * (1 - result.gap))
    assert [m for m in result.messages if m.level != "note"] == []
    said = "\n".join(result_lines(result))
    assert "the plan is within 20% of the best" in said
    assert "no plan is cheaper" not in said
    assert any("finding the plan, no plan yet" in line for line in shown)
    assert any("best cost" in line and ", gap " in line for line in shown)
    costs = [each.total_cost for each in result.scenarios]
    assert costs == sorted(costs)


def test_the_option_wins_over_the_workbook(tmp_path, run):
    path = save(
        tmp_path / "plant.xlsx", input_tables(replace(PLANT, commitments=(), good_enough=0))
    )
    code, out = run("solve", path, "--good-enough", "25%", "--json")
    assert (code, out["status"], 0 < out["gap"] <= 0.25) == (0, "optimal", True)
    assert "within 25% of the best" in text_in(tmp_path / "plant-solved.xlsx", "Summary")
    code, out = run("batch", path, "--out", tmp_path / "all", "--good-enough", "0.25", "--json")
    assert (code, out["files"][0]["status"]) == (0, "optimal")


def test_an_exact_plan_is_still_called_so():
    assert "no plan is cheaper" in "".join(result_lines(solve(manne(good_enough=0.02))))


@pytest.mark.parametrize("text", ["2", "100%", "-1%", "nan", "soon", ""])
def test_a_bad_option(paper, run, text):
    code, said = run("solve", paper, "--good-enough", text)
    assert (code, "like 2% or 0.02" in said) == (2, True)


@pytest.mark.parametrize(("value", "share"), [(0.02, 0.02), ("2%", 0.02), (0, 0), (None, 0.0001)])
def test_the_setting(value, share):
    assert read(settings(["Good enough", value], ["Format", 4])).problem.good_enough == share


def test_a_bad_setting():
    (error,) = errors(settings(["Good enough", 2], ["Format", 4]))
    assert (error.cell, "such as 0.02 or 2%" in error.text) == ("Settings!B2", True)
    with pytest.raises(InputError, match="good_enough is a share"):
        manne(good_enough=1)


def test_under_format_3_the_name_is_the_planners_own():
    problem, messages = read(settings(["Good enough", 0.5], ["Format", 3]))
    assert problem.good_enough == 0.0001
    assert ["set Format to 4" in m.text for m in messages] == [True]
