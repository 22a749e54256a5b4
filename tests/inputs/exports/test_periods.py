"""An export's periods are put in the order of the calendar, or the solve stops."""

import datetime as dt

import pytest

from smoothplan import InputError, read_workbook
from tests.support.books import save
from tests.support.links import link, linked

MONTHS = ["Jan", "Feb", "Mar", "Apr"]
SEASONS = ["Thaw", "Heat", "Harvest", "Frost"]


def mondays(*weeks):
    return [dt.date.fromisocalendar(2027, week, 1) for week in weeks]


def read(folder, old, new):
    """The export's figures are 110, 120, 130 from left to right."""

    def sales(labels):
        return {"Sales": [["Item", *labels], ["Jam", *range(110, 110 + 10 * len(labels), 10)]]}

    last = "ABCDEFGHIJKLM"[len(old)]
    demand = link("Demand", f"Sales!B2:{last}2", f"Sales!B1:{last}1", "Sales!A2")
    rest = link("Shift capacity", 999), link("Shift cost", 1), link("Holding", 1)
    plan = save(folder / "plan.xlsx", linked(sales(old), demand, *rest))
    return read_workbook(save(folder / "export.xlsx", sales(new)), links=plan)


@pytest.mark.parametrize(
    ("old", "new", "order"),
    [
        (MONTHS, ["Jan", "Dec", "Feb", "Nov"], (4, 2, 1, 3)),
        (["W50", "W51", "W52"], ["W52", "W1", "W2"], (1, 2, 3)),
        ([50, 51, 52], [52, 1, 2], (1, 2, 3)),
        (["2026-W50", "2026-W51"], ["2027-W01", "2026-W53", "2026-W52"], (3, 2, 1)),
        ([202611, 202612], [202701, 202612, 202702], (2, 1, 3)),
        (["49/2026", "50/2026", "51/2026"], ["51/2026", "50/2026", "52/2026"], (2, 1, 3)),
        (mondays(1, 2, 3), mondays(3, 2, 4), (2, 1, 3)),
        (SEASONS, ["Harvest", "Frost", "Thaw", "Heat"], (1, 2, 3, 4)),
        (SEASONS, ["Thaw", "Harvest", "Heat", "Frost"], (1, 3, 2, 4)),
        (["Overdue", *MONTHS[:3]], ["Overdue", "Mar", "Feb", "Apr"], (1, 3, 2, 4)),
        ([*mondays(1, 2, 3), "Later"], [*mondays(2, 3, 4), "Later"], (1, 2, 3, 4)),
        (mondays(1, 2, 3), ["18. 1. 2027", "11. 1. 2027", "25. 1. 2027"], (2, 1, 3)),
        (["Jun", "Jul", "Sep"], ["Jul", "Sep", "Oct"], (1, 2, 3)),
    ],
    ids=str,
)
def test_periods_are_put_in_order(old, new, order, tmp_path):
    assert read(tmp_path, old, new).problem.products[0].demand == tuple(100 + 10 * n for n in order)


@pytest.mark.parametrize(
    ("old", "new", "cell", "words"),
    [
        (MONTHS, ["Jan", "Feb", "Apr", "May"], "D1", "a period is missing"),
        (["Q1", "Q2", "Q3"], ["Q1", "Q2", "Q4"], "D1", "a period is missing"),
        (mondays(1, 2, 3), mondays(2, 3, 5), "D1", "a period is missing"),
        (SEASONS, ["Thaw", "Harvest", "Frost"], "C1", "a period is missing"),
        (SEASONS, ["Harvest", "Heat", "Frost"], "C1", "not where the plan's order"),
        (["w/c 1 Feb", "w/c 8 Feb"], ["w/c 8 Feb", "w/c 22 Feb"], "C1", "a period is missing"),
        ([20, 21, 22], [22, 23, 1], "D1", "start again"),
        (
            [dt.date(2027, month, 1) for month in (1, 2, 3)],
            mondays(5, 6, 7),
            "B1",
            "are weeks, where the plan's are months",
        ),
    ],
    ids=str,
)
def test_periods_in_doubt_stop_the_solve(old, new, cell, words, tmp_path):
    with pytest.raises(InputError, match=f"Sales!{cell}: .*{words}"):
        read(tmp_path, old, new)


def test_a_demand_that_ends_early_is_warned_of(tmp_path):
    warnings = [m.text for m in read(tmp_path, MONTHS, MONTHS[:3]).messages if m.level == "warning"]
    assert any("ends with 'Mar'" in text for text in warnings)
