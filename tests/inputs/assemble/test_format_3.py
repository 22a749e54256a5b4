"""Routes, opening, classes of worker and Rules, as a planner types them. Totals are by hand."""

import json

import pytest

from smoothplan import read_workbook, solve, solve_workbook
from tests.support.books import (
    SHARED,
    edit,
    errors,
    need_shared,
    read,
    save,
    shared_files,
    text_in,
    values,
)
from tests.support.sampling import some


def plan(*settings, **sheets):
    """100 and then 200 units, on a day shift of 150 at 10, with holding at 1: 3,050."""
    book = {
        "Demand": [["Period", "Demand"], ["Jan", 100], ["Feb", 200]],
        "Capacity": [["Period", "Day"], ["All", 150]],
        "Costs": [["Period", "Day", "Holding"], ["All", 10, 1]],
        "Settings": [["Setting", "Value"], ["Format", 3], *settings],
    }
    return book | sheets


def routes(*rows):
    return {"Routes": [["Route", "Cost", "Bought", "Minimum lot", "Yield", "From", "To"], *rows]}


def rules(*rows):
    return {"Rules": [["Rule", "Quantity", "Of", "Per", "At least", "At most", "Penalty"], *rows]}


def nights(*costs):
    return {
        "Capacity": [["Period", "Day", "Night"], ["All", 150, 100]],
        "Costs": [
            ["Period", "Day", "Night", "Holding", *costs[::2]],
            ["All", 10, 10.5, 1, *costs[1::2]],
        ],
    }


SUPPLIER = routes(["Own"], ["Acme", 9, "yes", 250])
CLASSES = {
    "Capacity": [["Period", "Day: Staff", "Day: Temps"], ["All", 50, 25]],
    "Costs": [["Period", "Day", "Holding"], ["All", 0, 50]],
    "Workforce": [
        ["Setting", "Staff", "Temps"],
        ["Opening workers", 2, 0],
        ["Hiring cost", 900, 10],
        ["Layoff cost", 900, 0],
        ["Wage", 400, 300],
    ],
}


def cost(sheets):
    return solve(read(sheets).problem).total_cost


@pytest.mark.parametrize(
    ("sheets", "total"),
    [
        # All 300 are bought in Jan at 9, and 200 are held.
        (plan(**SUPPLIER), 2900),
        # With the supplier open in Feb alone, a lot of 250 at 9 is dearer than 200 more made.
        (plan(**routes(["Own"], ["Acme", 9, "yes", 250, None, "Feb", "Feb"])), 3050),
        # 240 started make 300 good: 90 in Jan, of which 12.5 good are held, and 150 in Feb.
        (plan(["Yield", 1.25]), 2412.5),
        # Night makes 50 in Feb for 25 more, and its fixed cost of 20; against 50 for holding.
        (plan(**nights("Fixed cost: Night", 20)), 3045),
        (plan(["Open at start: Night", 0], **nights("Start cost: Night", 30)), 3050),
        # 2 staff throughout, and 4 temps in Feb: 1,600 + 1,200 + 40.
        (plan(**CLASSES), 2840),
        (
            plan(
                **CLASSES
                | {
                    "Costs": [
                        ["Period", "Day", "Holding", "Wage: Temps"],
                        ["All", 0, 50, None],
                        ["Feb", None, None, 200],
                    ]
                }
            ),
            2440,
        ),
        # At most 20 on nights: they cost 10 more, and 30 are held.
        (plan(**nights(), **rules(["Few nights", "Hours", "Night", "total", None, 20])), 3040),
        (
            plan(**nights(), **rules(["Few nights", "Hours", "night", "period", None, 20, 0.25])),
            3032.5,
        ),
    ],
)
def test_the_total(sheets, total):
    assert cost(sheets) == pytest.approx(total)


@pytest.mark.parametrize(
    ("sheets", "cell", "words"),
    [
        (
            plan(**rules(["Cap", "Hours", "Nite", "total", None, 5])),
            "Rules!C2",
            "no shift or resource 'Nite'",
        ),
        (plan(**rules(["Cap", "Sold", None, "total", None, 5])), "Rules!B2", "no quantity"),
        (plan(**rules(["Cap", "Stock", None, None, None, 5])), "Rules!D2", "enter period or total"),
        (plan(**rules(["Cap", "Stock", None, "total"])), "Rules!A2", "no bound"),
        (
            plan(
                **rules(
                    ["Cap", "Stock", None, "total", None, 5], ["Cap", "Output", None, None, None, 5]
                )
            ),
            "Rules!F3",
            "already in F2",
        ),
        (plan(**rules(["Busy", "Setups", None, "total", 2])), "Rules!A2", "Minimum lot"),
        (plan(**routes(["Own", None, None, None, 0])), "Routes!E2", "yield of 0"),
        (plan(**routes(["Own"], ["own", 2])), "Routes!A3", "already has a row"),
        (
            plan(["Last period", "Jan"], **routes(["Own", *[None] * 4, "Feb"])),
            "Routes!F2",
            "No route",
        ),
        (plan(**nights("Fixed cost: Nihgt", 5)), "Costs!E1", "no shift or resource"),
        (plan(**nights("Fixed cost", 5)), "Costs!E1", "Whose is this"),
        (plan(["Shelf life", 1.5]), "Settings!B3", "whole number"),
        (
            plan(
                **CLASSES
                | {"Costs": [["Period", "Day", "Holding", "Wage: Tmps"], ["All", 0, 5, 9]]}
            ),
            "Costs!D1",
            "no class",
        ),
        (
            plan(**CLASSES | {"Capacity": [["Period", "Day: Staff"], ["All", 50]]}),
            "Workforce!C1",
            "works no shift",
        ),
    ],
)
def test_bad_input_is_refused_at_its_cell(sheets, cell, words):
    (found,) = errors(sheets)
    assert (found.cell, words in found.text) == (cell, True), found


def test_a_lot_rule_is_said_not_to_reach_subcontract():
    costs = [["Period", "Day", "Holding", "Subcontract"], ["All", 10, 1, 12]]
    (warning,) = read(plan(["Minimum lot", 100], Costs=costs)).messages
    assert (warning.cell, "Routes" in warning.text) == ("Settings!B3", True)


def test_a_remark_under_the_routes_is_no_route():
    problem, (warning,) = read(plan(**routes(["Own", 2], [], ["Checked by Ann"])))
    assert (solve(problem).total_cost, warning.cell) == (3650, "Routes!A4")


def test_an_older_format_keeps_the_names_for_its_own_use():
    sheets = plan(**SUPPLIER) | {"Settings": [["Setting", "Value"], ["Format", 2]]}
    assert cost(sheets) == 3050
    assert "set Format to 3" in read(sheets).messages[0].text


@pytest.mark.slow
@pytest.mark.parametrize(
    ("sheets", "row", "total"),
    some(
        [
            (plan(**SUPPLIER), ["Routes", "Cost: Acme", -1], 2600),
            (plan(**nights("Fixed cost: Night", 20)), ["Costs", "Fixed cost: Night", -15], 3030),
            (plan(**CLASSES), ["Workforce", "Wage: Temps", -100], 2440),
            (plan(**CLASSES), ["Workforce", "Wage", -100], 2040),
            (plan(**CLASSES), ["Capacity", "Day: Temps", 25], 2220),
            (
                plan(**nights(), **rules(["Few", "Hours", "Night", "total", None, 20])),
                ["Rules", "At most: Few", 10],
                3035,
            ),
        ],
        2,
    ),
)
def test_each_is_open_to_what_if(sheets, row, total):
    changes = [["Scenario", "Sheet", "Column", "Add"], ["Try", *row]]
    assert cost(sheets | {"What if": changes}) == cost(sheets)
    assert solve(read(sheets | {"What if": changes}).problem).what_ifs[
        0
    ].total_cost == pytest.approx(total)


def test_classes_and_opening_costs_may_be_linked():
    rows = [["Input", "Cells", "Of"], ["Fixed cost", 20, "Night"]]
    assert cost(plan(**nights(), Links=rows)) == 3045
    settings = CLASSES["Workforce"]
    rows = [rows[0], *([row[0], row[c], settings[0][c]] for row in settings[1:] for c in (1, 2))]
    sheets = plan(**CLASSES, Links=rows)
    del sheets["Workforce"]
    assert cost(sheets) == 2840


def test_the_schedule_says_what_to_order_and_prices_say_what_a_rule_costs(tmp_path):
    path = save(
        tmp_path / "plan.xlsx",
        plan(**SUPPLIER, **rules(["Keep busy", "Output", None, "total", 50])),
    )
    result = solve_workbook(path, path)
    # 50 are made in Feb at 10 and not bought at 9 and held at 1, so the rule costs nothing.
    assert (result.total_cost, result.to_dict()["own_rules"]) == (
        2900,
        [{"name": "Keep busy", "value": 50, "worth": 0}],
    )
    assert ["Jan", "Acme", 250, "Jan"] in [row[:4] for row in values(path, "Schedule")]
    assert "Keep busy" in text_in(path, "Prices")


def test_added_routes_and_rules_change_nothing_until_they_are_edited(tmp_path, run):
    old = save(tmp_path / "old.xlsx", plan() | {"Settings": [["Setting", "Value"], ["Format", 2]]})
    path = tmp_path / "plan.xlsx"
    assert run("new", path, "--from", old, "--add", "routes", "--add", "rules")[0] == 0
    assert run("solve", path, "--json")[1]["total_cost"] == 3050
    edit(path, Routes_B2=2)
    assert run("solve", path, "--json")[1]["total_cost"] == 3650


@pytest.mark.slow
@pytest.mark.parametrize("path", some(shared_files("format_3"), 2))
def test_the_published_cases(path, tmp_path):
    need_shared(path)
    expected = json.loads((SHARED / "format_3" / "expected.json").read_text("utf-8"))[path.name]
    result = solve_workbook(path, tmp_path / path.name)
    name = "profit" if "profit" in expected else "total_cost"
    assert (result.status, getattr(result, name)) == (
        "optimal",
        pytest.approx(expected[name], rel=1e-6),
    )


@pytest.mark.parametrize("name", ["not_cheapest", "false_no_plan"])
def test_the_bound_on_a_lot_hides_no_plan(name):
    need_shared(path := SHARED / "claims" / f"{name}.xlsx")
    result = solve(read_workbook(path).problem)
    assert (result.status, result.total_cost) == ("optimal", 5860)


def test_a_setting_among_the_resources_is_sent_to_settings():
    sheets = plan(
        Resources=[["Period", "Press", "Open at start: Press"], ["All", 150, 1]],
        Routes=[["Route", "Press"], ["Own", 1]],
    )
    (error,) = errors(sheets)
    assert (error.cell, "Give it a row on Settings" in error.text) == ("Resources!C1", True)


def test_our_note_under_an_added_sheet_stays_a_note_when_the_list_reaches_it():
    products = [["Product", "Hours per unit"], ["Hats", 1], ["Caps", 1], ["Note: a row for each."]]
    demand = [["Period", "Hats", "Caps"], ["Jan", 60, 40]]
    assert cost(plan(Products=products, Demand=demand)) == 1000
