"""Resources, Components and the other names of format 2; and workbooks from before them."""

import datetime as dt

import pytest

from smoothplan import solve
from tests.support.books import CLEAN_COST, MONTHS, clean, errors, read, turned

_ = None
FORCE = [["Opening workers", 3], ["Hiring cost", 1], ["Layoff cost", 1]]
PARTS = [["Product", "Component", "Quantity"], ["Red", "Blue", 2]]


def settings(*rows):
    return [["Setting", "Value"], ["Opening stock", 200], *map(list, rows)]


def costs(*extra):
    return [["Period", "Day", "Night", *extra[::2]], ["All", 12, 17, *extra[1::2]]]


def shop(**sheets):
    book = {
        "Demand": [["Period", "Red", "Blue"], ["Sep", 10, 0], ["Oct", 30, 20]],
        "Costs": [["Period", "Holding"], ["All", 1]],
        "Products": [["Product", "Press"], ["Red", 2], ["Blue", 1]],
        "Resources": [["Period", "Press"], ["All", 50]],
    }
    return {name: rows for name, rows in (book | sheets).items() if rows}


@pytest.mark.parametrize(
    "rows",
    [
        [["Period", "Press"], ["All", 50]],
        turned([["Month", "Press (hours)"], ["Sep", 50], ["Oct", "50 h"]]),
        [["Machine", "Hours"], ["Press", 50]],
        [["Month", "Machine", "Hours"], ["Sep", "Press", 50], ["Oct", "Press", 50]],
    ],
)
def test_resources_in_any_layout(rows):
    # October needs 80 hours. The cheapest 30 to move are 15 Red, held for one month.
    assert solve(read(shop(Resources=rows)).problem).total_cost == 15


def test_a_component_needs_no_demand_and_may_follow_a_blank_product():
    book = shop(
        Demand=[["Period", "Red"], ["Sep", 1]],
        Products=[["Product", "Press"], ["Red", 2], ["Blue", 1], ["Pin"]],
        Components=[["Parent", "Part", "Qty"], ["Red", "Blue", 2], [_, "Pin", 3]],
    )
    assert solve(read(book).problem).plan.output.tolist() == [[1], [2], [3]]


def test_days_of_cover_follow_the_calendar():
    rows = [["Period", "Demand"], *([dt.date(2028, m, 1), 290] for m in (1, 2, 3))]
    problem = read(clean(Demand=rows, Settings=[["Days of cover", 10]])).problem
    assert solve(problem).plan.stock[0].tolist() == pytest.approx([100, 2900 / 31, 2900 / 31])


@pytest.mark.parametrize(
    ("book", "cell", "words"),
    [
        (shop(Components=[*PARTS, ["Blue", "Red", 1]]), "Components!B", "circle"),
        (shop(Components=[*PARTS, ["Red", "Bleu", 1]]), "Components!B3", "Did you mean 'Blue'?"),
        (shop(Components=[*PARTS, PARTS[1]]), "Components!B3", "already has"),
        (
            shop(Resources=[["Period", "Press", "Saw"], ["All", 50, 9]]),
            "Resources!C1",
            "No product",
        ),
        (
            shop(Resources=[["Period", "Press", "Overtime: Press"], ["All", 5, 9]]),
            "Resources!C1",
            "no cost",
        ),
        (
            shop(Resources=[["Period", "Press", "Overtime cost: Pres"], ["All", 5, 9]]),
            "Resources!C1",
            "'Press'?",
        ),
        (
            shop(Products=[["Product", "Press", "Setup time"], ["Red", 2, 1], ["Blue", 1]]),
            "Products!C2",
            "no shift",
        ),
        (
            shop(Products=[["Product", "Press (min)"], ["Red", 2], ["Blue", 1]]),
            "Products!B1",
            "in hours",
        ),
        (shop(Workforce=FORCE), "Workforce!B1", "needs a shift"),
        (shop(Commitments=[["Shifts"], [1]]), "Commitments!A2", "more than the 0"),
        (clean(Settings=settings(["Lead time", 1.5])), "Settings!B3", "whole periods"),
        (clean(Settings=settings(["Lead time (weeks)", 2])), "Settings!A3", "needed in months"),
        (
            clean(Costs=costs("Holding rate", 0.1), Settings=settings(["Format", 2])),
            "Costs!D2",
            "Unit value",
        ),
        (
            clean(
                Costs=costs("Holding rate", 0.1, "Holding", 2), Settings=settings(["Unit value", 9])
            ),
            "Costs!D2",
            "Both",
        ),
        (
            clean(Demand=[["Period", "Demand", "Minimum sales"], ["Sep", 5, 6]]),
            "Demand!C2",
            "only 5",
        ),
        (
            clean(Demand=[["Period", "Demand"], [1, 5]], Settings=settings(["Days of cover", 9])),
            "Settings!B3",
            "known length",
        ),
        (
            clean(
                Workforce=[*FORCE, ["Idle time allowed", "no"]],
                Settings=settings(["Setup time", 1]),
            ),
            "Settings!B3",
            "idle",
        ),
    ],
)
def test_a_refusal_names_the_cell_and_the_cause(book, cell, words):
    found = errors(book)[0]
    assert (found.cell.startswith(cell), words in found.text) == (True, True), found


OWN_NAMES = [
    {"Costs": costs("Holding", 2, "Price", 30)},
    {"Costs": costs("Holding", 2, "Setup cost", 900)},
    {"Capacity": [["Period", "Day", "Night", "Maximum increase"], ["All", 1500, 800, 5]]},
    {"Resources": [["Period", "Press"], *([month, 5] for month in MONTHS)]},
    {"Components": PARTS},
]


@pytest.mark.parametrize("sheets", [*OWN_NAMES, {"Settings": settings(["Minimum lot", 2000])}])
def test_format_1_reads_none_of_it_and_says_how_to(sheets):
    book = clean(**sheets)
    book["Settings"] = [*book["Settings"], ["Format", 1]]
    problem, messages = read(book)
    result = solve(problem)
    assert (result.total_cost, result.profit) == (CLEAN_COST, None)
    assert [(m.level, "set Format to 2" in m.text) for m in messages] == [("warning", True)]


def test_with_no_format_they_are_read():
    assert solve(read(clean(**OWN_NAMES[0])).problem).profit == 30 * 10700 - CLEAN_COST


@pytest.mark.parametrize(
    "sheets",
    [
        {"Resources": [["Links"], ["The wiki"]]},
        {"Resources": [["Name", "Phone"], ["Pat", 5551]]},
        {"Components": [["Part", "Supplier"], ["Pin", "Acme"]]},
    ],
)
def test_a_sheet_with_our_name_but_not_our_layout_is_the_planners_own(sheets):
    problem, messages = read(clean(**sheets))
    assert (solve(problem).total_cost, [m.level for m in messages]) == (CLEAN_COST, ["note"])


def test_a_holding_rate_with_no_format_and_no_value_is_a_cost():
    problem, messages = read(clean(Costs=costs("Holding rate", 2)))
    assert (solve(problem).total_cost, messages[0].level) == (CLEAN_COST, "warning")
