"""Totals that are hard to see, and lines that an export has lost."""

import pytest

from tests.inputs.exports.test_cases import (
    BY_GRID,
    CHAIRS,
    CLEAN,
    GRID,
    HEAD,
    demand,
    plan,
    said,
    stop,
)
from tests.support.exports import read_export
from tests.support.links import link, linked

FIVE = [*GRID, ["Desks", 7, 11, 5], ["Lamps", 50, 3, 18]]
BY_FIVE = link("Demand", "F!B2:D6", "F!B1:D1", "F!A2:A6")


def test_totals_by_family_may_stand_apart_from_their_parts():
    families = [[], ["Seating", 134, 159, 236], ["Other", 88, 56, 88]]
    assert list(demand(plan(FIVE, BY_FIVE), [*FIVE, *families])) == [row[0] for row in FIVE[1:]]


def test_a_sum_of_scattered_rows_is_asked_about():
    rows = [*FIVE, ["Seating", 134, 159, 236]]
    assert "F!A7: Is 'Seating' a total?" in stop(plan(FIVE, BY_FIVE), rows)


def test_small_figures_that_are_rounded_still_show_their_total():
    head = [*HEAD, "Apr", "May"]
    parts = [["A", 2, 0, 5, 1, 3], ["B", 1, 4, 2, 2, 8], ["C", 0, 3, 3, 6, 1]]
    other = ["D", 40, 52, 31, 60, 44]
    book = plan([head, *parts, other], link("Demand", "F!B2:F5", "F!B1:F1", "F!A2:A5"))
    assert list(demand(book, [head, *parts, ["Family", 4, 8, 11, 10, 13], other])) == [*"ABCD"]


@pytest.mark.parametrize("footer", [["Page", 1, "of", 1], ["Records:", 3]])
def test_a_footer_with_numbers_is_no_product(footer):
    assert demand(plan(), [*GRID, [], footer]) == CLEAN


def test_a_word_that_stands_apart_from_codes_is_asked_about():
    codes = [HEAD, *([f"C-{n}", *row[1:]] for n, row in enumerate(GRID[1:]))]
    assert "is no code" in stop(plan(codes), [*codes, [], ["Pallets", 12, 14, 11]])


def test_a_lost_step_of_a_routing_is_named():
    steps = [["Item", "Machine", "Hours"]]
    steps += [[name, machine, 0.5] for name in CLEAN for machine in ("Saw", "Lathe")]
    hours = [["Machine", "Hours"], ["Saw", 900], ["Lathe", 800]]
    use = link("Hours on resource", "R!C2:C7", product="R!A2:A7", of="R!B2:B7")
    book = plan(
        GRID, BY_GRID, use, link("Resource hours", "H!B2:B3", of="H!A2:A3"), R=steps, H=hours
    )
    (warning,) = said(book, GRID, "warning", R=steps[:-1], H=hours)
    assert "no line for Stools on Lathe" in warning


def test_a_lost_line_of_a_complete_list_is_named():
    rows = [["Item", "Month", "Qty"]]
    rows += [[name, month, x] for name in CLEAN for month, x in zip(HEAD[1:], CLEAN[name])]
    book = plan(rows, link("Demand", "F!C:C", "F!B:B", "F!A:A"))
    (warning,) = said(book, [*rows[:5], *rows[6:]], "warning")
    assert "no line for Tables in Feb" in warning


def test_a_lost_customer_is_named():
    rows = [["Customer", *HEAD], *([name, *row] for name in ("Acme", "Bolt") for row in GRID[1:])]
    book = plan(rows, link("Demand", "F!C2:E7", "F!C1:E1", "F!B2:B7"))
    (warning,) = said(book, rows[:4], "warning")
    assert "rows for 'Bolt'" in warning


def test_shifts_keep_the_order_of_the_plan():
    shifts = [["Shift", "Most", "Rate"], ["Day", 100, 1], ["Night", 500, 2]]
    rows = [
        link("Demand", "F!B2:D2", "F!B1:D1", "F!A2"),
        link("Shift capacity", "S!B2:B3", of="S!A2:A3"),
        link("Shift cost", "S!C2:C3", of="S!A2:A3"),
        link("Holding", 1),
    ]
    book = linked({"F": [HEAD, CHAIRS], "S": shifts}, *rows)
    export = {"F": [HEAD, CHAIRS], "S": [shifts[0], shifts[2], shifts[1]]}
    found = read_export(book, export).problem.shifts
    assert [(shift.name, shift.capacity[0]) for shift in found] == [("Day", 100), ("Night", 500)]


def test_a_subtotal_on_the_row_with_the_name_stops_the_solve():
    rows = [["Family", *HEAD], ["Wood", *GRID[1]], [None, *GRID[2]], ["Steel", *GRID[3]]]
    book = plan(rows, link("Demand", "F!C2:E4", "F!C1:E1", "F!A2:A4"))
    export = [rows[0], ["Wood", None, 151, 192, 275], [None, *GRID[1]], *rows[2:]]
    assert "F!A2: This row of 'Wood' is the sum" in stop(book, export)
