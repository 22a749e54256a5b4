"""Bad links get an error at the row, and doubtful ones a warning at the planner's cell."""

import datetime as dt

import pytest

from smoothplan.cells.sheet import error_value
from tests.support.books import MONTHS, UNITS, clean, errors, read
from tests.support.links import HEADINGS, PLANT, ROWS, THEIRS, link, linked, theirs


@pytest.mark.parametrize(
    ("row", "cell", "words"),
    [
        (
            link("Receipts", "Sales!B2:G2", "Sales!B1:F1"),
            "Links!C7",
            "5 columns wide, but Sales!B2:G2 is 6",
        ),
        (link("Receipts", "Sales!2:2", "Sales!B1:G1"), "Links!C7", "is whole rows"),
        (link("Receipts", "Sale!B2"), "Links!B7", "no sheet 'Sale'. Did you mean 'Sales'"),
        (link("Receipts", "#REF!B2"), "Links!B7", "deleted"),
        (link("Receipts", error_value("#REF!")), "Links!B7", "deleted"),
        (link("Receipts", "[other.xlsx]Sales!B2"), "Links!B7", "only into its own"),
        (link("Receipts", "'C:\\plans\\[o.xlsx]Sales'!B2"), "Links!B7", "only into its own"),
        (link("Receipts", "Links!B7"), "Links!B7", "circle"),
        (link("Receipts", "Sales!B2:"), "Links!B7", "not an address"),
        (link("Receipts", "Sales!B0"), "Links!B7", "not an address"),
        (link("Receipts", "Sales!B2, Sales!C2"), "Links!B7", "takes one range"),
        (link("Receipts", "B2:G2"), "Links!B7", "with the sheet's name"),
        (link("Receipts", "Sales!B9:G9", "Sales!B1:G1"), "Links!B7", "no figure in Sales!B9:G9"),
        (link("Receipts", None), "Links!A7", "has no figure"),
        (link("Receipts", "Sales!B2:G2"), "Links!B7", "Under Period or Product"),
        (
            link("Receipts", "Sales!A2:G2", "Sales!A1:G1", where="Sales!A1:G1"),
            "Links!F7",
            "Fill in both",
        ),
        (
            link("Receipts", "Sales!B2:G2", "Sales!B1:G1", where="Sales!A2", is_="x"),
            "Links!G7",
            "no figure",
        ),
        (link("Receipts", 5, "June"), "Links!C7", "no period 'June'"),
        (link("Receipts", 5, product="Hats"), "Links!D7", "no product 'Hats'"),
        (link("Receipts", 5, of="Day"), "Links!E7", "Clear this cell"),
        (link("Receipts", 5, by=0), "Links!I7", "which is 0"),
        (link("Receipts", 5, times=-1), "Links!B7", "comes to -5"),
        (link("Material", "Sales!A2"), "Sales!A2", "needs a number"),
        (link("Material", "Sales!B2:G2"), "Sales!C2", "1500 here, but 1200 in Sales!B2"),
        (link("Holding", 3), "Links!B7", "but 2 in Rates!B5"),
        (link("Closing stock", 5, "Sep"), "Links!C7", "not given by period"),
        (link("Working days", 5, product="Hats"), "Links!D7", "same for all products"),
        (link("Whole units", "perhaps"), "Links!B7", "'yes' or 'no'"),
        (link("Resource hours", 5), "Links!A7", "Under Of"),
        (link("Hours on resource", 5, of="Saw"), "Links!E7", "No hours are given for 'Saw'"),
        (link("Subcontract", 5), "Links!A7", "Subcontract cost or Subcontract limit"),
        (link("Subcontract limit", 5), "Links!A7", "add a row with 'Subcontract cost'"),
        (
            link("Shift capacity", 5, of="Sunday"),
            "Links!A7",
            "'Shift cost' under Input, 'Sunday' under Of",
        ),
        (link("Safety stock", 5), "Links!A7", "Did you mean 'Minimum stock'"),
        (link("Commitments", 1), "Links!A7", "our sheet Commitments"),
        (link(None, 5), "Links!A7", "no input"),
        (link("?", "Rates!B5"), "Links!A7", "or Ignore"),
    ],
)
def test_a_bad_link(row, cell, words):
    (found,) = errors(theirs(row))
    assert (found.cell, words in found.text) == (cell, True), found


@pytest.mark.parametrize(
    ("left_out", "words"),
    [
        ({0}, "'Demand' under Input"),
        ({1, 2}, "'Shift capacity' under Input"),
        ({3}, "'Holding' under Input"),
    ],
)
def test_a_missing_input_says_which_row_to_add(left_out, words):
    rows = [row for n, row in enumerate(ROWS) if n not in left_out]
    (found,) = errors(linked(THEIRS, *rows))
    assert (found.cell, words in found.text) == (f"Links!A{len(rows) + 2}", True), found


def test_a_workforce_lists_the_rows_that_it_lacks():
    found = [m.text for m in errors(theirs(link("Hiring cost", 5)))]
    assert [
        "'Opening workers' under Input" in found[0],
        "'Layoff cost' under Input" in found[1],
    ] == [True, True]


@pytest.mark.parametrize(
    ("row", "other"),
    [
        (link("Opening stock", 200), "Settings!B2"),
        (link("Holding", 2), "Costs!D2"),
        (link("Shift capacity", 5, "Oct", of="Day"), "Capacity!B2"),
        (link("Demand", "Mine!B2:G2", "Mine!B1:G1"), "Demand!B2"),
    ],
)
def test_a_figure_in_both_places(row, other):
    (found,) = errors(linked(clean(Mine=THEIRS["Sales"]), row))
    assert (found.cell, other in found.text) == ("Links!A2", True), found


def test_a_fault_in_a_figure_names_the_planners_cell():
    sales = [["Month", *MONTHS], ["Units", 5, "tbc", error_value("#DIV/0!"), -4, *UNITS[4:]]]
    assert [m.cell for m in errors(theirs(Sales=sales))] == ["Sales!C2", "Sales!D2", "Sales!E2"]


def test_a_misspelt_column_is_not_passed_over():
    sheets = THEIRS | {
        "Links": [[*HEADINGS[:8], "Divide by", "Notes"], *ROWS, [*link("Material", 6, by=2), "x"]]
    }
    (found,) = errors(sheets)
    assert (found.cell, "Did you mean 'Divided by'" in found.text) == ("Links!I1", True)


def with_demand(rows, *demand):
    return linked({"S": rows}, *demand, *PLANT)


LIST = link("Demand", "S!C:C", "S!A:A", "S!B:B")
TOP = ["When", "Item", "Units"]


@pytest.mark.parametrize(
    ("rows", "more", "cell", "words"),
    [
        (
            [["Feb", "A", 1], ["Jan", "B", 1], ["Feb", "B", 1]],
            [],
            "Links!C2",
            "B has 'Feb' after 'Jan'",
        ),
        ([[None, "A", 1]], [], "Links!C2", "S!C2 has a blank label"),
        ([["Jan", error_value("#N/A"), 1]], [], "S!B2", "#N/A"),
        ([["Jan", "A", 1], ["Jan", "A", "two"]], [], "S!C3", "needs a number"),
        (
            [["Jan", "A", 1], ["Jan", "B", 1]],
            [link("Opening stock", 5)],
            "Links!A3",
            "for each or for all",
        ),
        (
            [[dt.date(2027, 1, 5), "A", 1], ["Total", "A", 1]],
            [link("Period length", "week")],
            "S!A3",
            "no date",
        ),
        (
            [["03/04/2027", "A", 1], ["05/04/2027", "A", 1]],
            [link("Period length", "week")],
            "S!A2",
            "day/month",
        ),
    ],
)
def test_a_list_that_cannot_be_read(rows, more, cell, words):
    (found,) = errors(with_demand([TOP, *rows], LIST, *more))
    assert (found.cell, words in found.text) == (cell, True), found


@pytest.mark.parametrize(
    ("rows", "demand", "cell", "words"),
    [
        ([TOP, ["Jan", "A", 1], ["Feb", "A", 2], [None, None, 3]], [LIST], "S!C4", "blank label"),
        (
            [["Jan", "Feb", "Jan"], [1, 5, 2]],
            [link("Demand", "S!A2:C2", "S!A1:C1")],
            "S!C2",
            "same label",
        ),
        (
            [["Jan", "Feb", "Year"], [1, 2, 3]],
            [link("Demand", "S!A2:C2", "S!A1:C1")],
            "S!C1",
            "sum of the others",
        ),
        (
            [[None, 1, 2], ["A", 1, 2], ["B", 4, 9], ["Both", 5, 11]],
            [link("Demand", "S!B2:C4", "S!B1:C1", "S!A2:A4")],
            "S!A4",
            "sum of the others",
        ),
        (
            [["Jan", "Feb", "Mar"], [1, 2, 4]],
            [link("Demand", "S!A2:B2", "S!A1:B1")],
            "S!C2",
            "just past",
        ),
        ([TOP, ["Jan", "A", 1]], [LIST, LIST], "Links!A3", "count twice"),
        (
            [TOP, ["Jan", "A", 1], ["Jan", "A", 1]],
            [LIST, link("Opening stock", "S!C:C", None, "S!B:B")],
            "S!C3",
            "one stock",
        ),
        (
            [TOP, *([dt.date(2027, 1, day), "A", day] for day in (4, 19, 28))],
            [LIST],
            "S!A2",
            "unevenly",
        ),
        (
            [TOP, *([f"{dt.date(2027, n % 12 + 1, 1):%b}", "A", n] for n in range(14))],
            [LIST],
            "Links!C2",
            "different years",
        ),
        (
            [["Jan", "Feb"], [1, 2]],
            [link("Demand", 1, "Jan"), link("Material", "S!A2:B2", "S!A1:B1")],
            "Links!C3",
            "no period 'Feb'",
        ),
        (
            [[1]],
            [link("Demand", 1), link("Resource hours", 5, of="Saw")],
            "Links!A3",
            "limits nothing",
        ),
    ],
)
def test_a_link_that_may_take_too_much_or_too_little(rows, demand, cell, words):
    (found,) = read(with_demand(rows, *demand)).messages
    assert (found.level, found.cell, words in found.text) == ("warning", cell, True), found


@pytest.mark.parametrize(
    "rows", [[[1, 2, 3], [80, 160, 240]], [["Jan", "Feb", "Mar", "Total"], [1, 2, 4, 7]]]
)
def test_neither_a_chance_sum_nor_a_total_past_the_end_is_worth_a_warning(rows):
    assert read(with_demand(rows, link("Demand", "S!A2:C2", "S!A1:C1"))).messages == ()
