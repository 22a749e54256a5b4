"""A linked figure or column is found in the export by the words around it."""

import pytest

from smoothplan import InputError, read_workbook
from smoothplan.cells import limits
from tests.support.books import save
from tests.support.links import link, linked

_ = None
SALES = [["Month", "Qty"], ["Jan", 10], ["Feb", 20]]
DEMAND = link("Demand", "Sales!B2:B3", "Sales!A2:A3")
REST = link("Shift cost", 1), link("Holding", 1)
LINES = [["Line A"], ["Most", 30], [], ["Line B"], ["Most", 40]]
TABLE = [["Shift", "Most", "Rate"], ["Day", 30, 5], ["Night", 40, 6]]


def capacity(folder, old, cell, new):
    sheets = linked({"Sales": SALES, "Rates": old}, DEMAND, link("Shift capacity", cell), *REST)
    plan = save(folder / "plan.xlsx", sheets)
    export = save(folder / "export.xlsx", {"Sales": SALES, "Rates": new})
    return read_workbook(export, links=plan).problem.shifts[0].capacity


@pytest.mark.parametrize(
    ("old", "cell", "new"),
    [
        ([["Most", 30]], "Rates!B1", [["Plant"], [], ["Least", 5], ["Most", "units", 77]]),
        ([["Most, week 4", 30]], "Rates!B1", [["Least", 5], ["Most, week 5", 77]]),
        ([["Most", "Rate"], [30, 5]], "Rates!A2", [["Plant"], ["Rate", "Most"], [5, 77]]),
        (LINES, "Rates!B5", [["Line B"], ["Most", 77], [], *LINES[:2]]),
        (TABLE, "Rates!B3", [["Shift", "Rate", "Most"], ["Night", 6, 77], ["Day", 5, 30]]),
        ([[30]], "Rates!A1", [[77]]),
        ([["Most", 30]], "=Rates!B1*7", [["Most", 11]]),
    ],
    ids=["moved", "renumbered", "headed", "by block", "in a table", "bare", "in a formula"],
)
def test_a_single_figure_is_found(old, cell, new, tmp_path):
    assert capacity(tmp_path, old, cell, new) == (77, 77)


@pytest.mark.parametrize(
    ("old", "cell", "new", "words"),
    [
        ([["Most", 30]], "Rates!B1", [["Least", 30]], "no 'Most'"),
        ([["Most", 30]], "Rates!B1", [["Most", 30], ["Most", 40]], "2 times in this file"),
        ([["Most", 30]], "Rates!B1", [["Most", 30, 40]], "which figure of 'Most'"),
        (LINES, "Rates!B5", LINES[:2], "no 'Most' with 'line b'"),
        ([[30]], "Rates!A1", [[5], [30]], "has no label in the plan"),
        ([["Most", 30]], "=Rates!B1*7", [["Least", 5], ["Most", 11]], "cannot be sure"),
    ],
    ids=["gone", "twice", "two figures", "block gone", "bare and moved", "moved under a formula"],
)
def test_a_single_figure_in_doubt_stops_the_solve(old, cell, new, words, tmp_path):
    with pytest.raises(InputError, match=words):
        capacity(tmp_path, old, cell, new)


def demand(folder, old, new, row=DEMAND):
    sheets = linked({"Sales": old}, row, link("Shift capacity", 99), *REST)
    plan = save(folder / "plan.xlsx", sheets)
    problem, messages = read_workbook(save(folder / "export.xlsx", {"Sales": new}), links=plan)
    return problem.products[0].demand, [m.text for m in messages if m.level == "warning"]


def headed(*headings):
    """The columns have 1 and 2, 3 and 4, and so on."""
    columns = range(len(headings))
    rows = [[month, *(2 * c + n for c in columns)] for n, month in enumerate(("Jan", "Feb"), 1)]
    return [["Month", *headings], *rows]


def test_a_heading_may_be_renumbered(tmp_path):
    new = headed("Forecast week 42")
    assert demand(tmp_path, headed("Forecast week 41"), new) == ((1, 2), [])


def test_a_heading_that_gains_a_unit_is_taken_with_a_warning(tmp_path):
    figures, (warning,) = demand(tmp_path, SALES, headed("Qty (pcs)"))
    assert (figures, "same unit" in warning) == ((1, 2), True)


def test_a_list_with_no_headings_is_known_by_what_it_holds(tmp_path):
    row = link("Demand", "Sales!B1:B2", "Sales!A1:A2")
    new = [[_, "Feb", 5], [_, "Mar", 6], [_, "Apr", 7]]
    assert demand(tmp_path, SALES[1:], new, row) == ((5, 6, 7), [])


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        (SALES, headed("Qty (000)"), "no heading 'Qty'"),
        (headed("Qty (kg)"), headed("Qty (t)"), "no heading 'Qty .kg.'"),
        (SALES, headed("Qty", "Qty"), "is in B1 and C1"),
        (headed("Plan 1", "Plan 2"), headed("Plan 2", "Plan 3"), "numbered headings"),
    ],
)
def test_a_heading_in_doubt_stops_the_solve(old, new, words, tmp_path):
    with pytest.raises(InputError, match=words):
        demand(tmp_path, old, new)


def test_a_list_that_is_too_large_is_read_by_its_linked_columns(tmp_path, monkeypatch):
    monkeypatch.setitem(limits.MOST, "linked cells on one sheet", 2500)
    notes = [f"Note {letter}" for letter in "abcdefghij"]
    rows = [[*notes, ("Jan", "Feb")[n % 2], 1000 + n] for n in range(400)]
    old = [*SALES, ["Jan", 5]]
    row = link("Demand", "Sales!B:B", "Sales!A:A")
    figures = demand(tmp_path, old, [[*notes, *SALES[0]], *rows], row)[0]
    assert figures == (200 * 1199, 200 * 1200)
