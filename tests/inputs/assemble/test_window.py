"""First period and Last period."""

import datetime as dt
from dataclasses import replace

import pytest

from smoothplan import InputError, solve
from smoothplan.templates.tables import input_tables
from tests.support.books import clean, errors, read, with_demand
from tests.support.oracles import agrees
from tests.support.problems import factory, manne
from tests.support.sampling import some


def settings(first=None, last=None, *more):
    return [["Setting", "Value"], ["First period", first], ["Last period", last], *more]


def test_what_lies_outside_is_not_read():
    problem, messages = read(
        with_demand("done", None, 2000, 2100, 900, "tbd", Settings=settings("November", "Jan"))
    )
    assert (problem.periods, problem.products[0].demand) == (
        ("Nov", "Dec", "Jan"),
        (2000, 2100, 900),
    )
    assert [m.level for m in messages if "Format" not in m.text] == ["note"]


def test_any_day_names_its_month():
    demand = [["Period", "Demand"], *([dt.date(2027, m, 1), 10] for m in range(1, 5))]
    problem = read(clean(Demand=demand, Settings=settings(dt.date(2027, 3, 17)))).problem
    assert [period.month for period in problem.periods] == [3, 4]


@pytest.mark.parametrize(
    ("ends", "cell"), [(("Mar",), "B2"), (("Dec", "Oct"), "B3"), ((None, 7), "B3")]
)
def test_a_period_that_does_not_fit(ends, cell):
    assert [m.cell for m in errors(clean(Settings=settings(*ends)))] == [f"Settings!{cell}"]


@pytest.mark.parametrize("cover", [["Periods of cover", 1.5], ["Days of cover", 31 + 14]])
def test_cover_sees_the_demand_that_follows(cover):
    problem = read(
        with_demand(9, 9, 9, 9, 700, 400, Settings=settings("Nov", "Dec", cover))
    ).problem
    assert solve(problem).plan.stock[0, -1] == 700 + 200


@pytest.mark.parametrize("seed", some(range(25), 3))
def test_the_settings_and_between_agree_with_the_second_model(seed):
    problem = replace(factory(seed, lots=False), calendar_days=7, commitment_curve=False)
    first, last = (2, None) if seed % 2 else (None, len(problem.periods) - 1)
    sheets = input_tables(problem)
    sheets["Settings"] += settings(first, last, ["Period length", "week"])[1:]
    cut = problem.between(first, last)
    assert agrees(solve(read(sheets).problem).plan, cut)
    assert agrees(solve(cut).plan, cut)


def test_between():
    assert manne(my_plan=[1, 2, 3]).between(2).my_plan == (2, 3)
    with pytest.raises(InputError, match="comes after"):
        manne().between(3, 1)
