"""The column Route: routings as a list, and rates as a table."""

import json

import pytest

from smoothplan import solve, solve_workbook
from tests.support.books import SHARED, errors, read
from tests.support.links import link, linked

_ = None
SHEETS = {
    "Sales": [["Item", "Jan"], ["Jar", 100], ["Tub", 50]],
    "Hours": [["Line", "Hours", "Cost"], ["L1", 30, 3], ["L2", 90, 5]],
    "Rates": [["An hour", "L1", "L2"], ["Jar", 5, 2], ["Tub", 2.5]],
    "Steps": [
        ["Item", "Line", "Minutes", "Change"],
        ["Jar", "L1", 12, 7],
        ["Jar", "L2", 30, 11],
        ["Tub", "L1", 24, 13],
    ],
}
BASE = [
    link("Demand", "Sales!B2:B3", "Sales!B1", "Sales!A2:A3"),
    link("Holding", 1),
    link("Resource hours", "Hours!B2:B3", of="Hours!A2:A3"),
    link("Route cost", "Hours!C2:C3", route="Hours!A2:A3"),
]
TABLE = link(
    "Hours on resource", 1, _, "Rates!A2:A3", "Rates!B1:C1", by="Rates!B2:C3", route="Rates!B1:C1"
)
LIST = link("Hours on resource", "Steps!C:C", _, "Steps!A:A", "Steps!B:B", by=60, route="Steps!B:B")
SETUPS = link("Setup cost", "Steps!D:D", _, "Steps!A:A", route="Steps!B:B")
# Tubs take 20 of L1's 30 hours, which leaves it 50 jars. The other 50 go to L2.
COST = 100 * 3 + 50 * 5


def plan(*rows, **sheets):
    return linked(SHEETS | sheets, *BASE, *rows)


def routes(sheets):
    return {p.name: [route.name for route in p.routes] for p in read(sheets).problem.products}


def warnings(sheets):
    return " ".join(m.text for m in read(sheets).messages if m.level == "warning")


@pytest.mark.parametrize(("rows", "more"), [([TABLE], 0), ([LIST], 0), ([LIST, SETUPS], 31)])
def test_a_table_or_a_list_gives_the_routes(rows, more):
    problem, messages = read(plan(*rows))
    assert routes(plan(*rows)) == {"Jar": ["L1", "L2"], "Tub": ["L1"]}
    assert (solve(problem).total_cost, messages) == (pytest.approx(COST + more), ())


def test_a_product_own_figure_wins_over_that_of_its_route():
    own = link("Route cost", 4, product="Jar", route="l2")
    assert solve(read(plan(own, TABLE)).problem).total_cost == pytest.approx(COST - 50)


def test_a_blank_rate_closes_a_route_that_another_table_has_a_cost_for():
    costs = [["Cost", "L1", "L2"], ["Jar", 1, 1], ["Tub", 1, 1]]
    row = link("Setup cost", "More!B2:C3", _, "More!A2:A3", route="More!B1:C1")
    assert routes(plan(row, TABLE, More=costs))["Tub"] == ["L1"]


def test_a_blank_on_a_route_that_runs_draws_a_warning():
    costs = [["Cost", "L1", "L2"], ["Jar", 1], ["Tub", 1]]
    row = link("Setup cost", "More!B2:C3", _, "More!A2:A3", route="More!B1:C1")
    assert "Setup cost is blank for Jar on L2" in warnings(plan(row, TABLE, More=costs))


@pytest.mark.parametrize("step", [["Tub", "L2", _, 1], ["Tub", "L 2", 5, 1]])
def test_a_route_that_would_take_no_hours_stops_the_solve(step):
    (error,) = errors(plan(LIST, Steps=[*SHEETS["Steps"], step]))
    assert error.text.startswith(f"Tub on {step[1]} would take no hours")


def test_a_supplier():
    rows = [
        link("Bought", "yes", product="Jar", route="Acme"),
        link("Route cost", 4, route="Acme"),
        link("Maximum output", 20, product="Jar", route="Acme"),
    ]
    result = solve(read(plan(TABLE, *rows)).problem)
    assert result.total_cost == pytest.approx(COST - 20)


def test_a_component_on_one_route():
    part = link("Component quantity", 2, product="Jar", of="Lid", route="L2")
    sheets = plan(TABLE, part, link("Material", 1, product="Lid"))
    assert solve(read(sheets).problem).total_cost == pytest.approx(COST + 100)


def test_other_products_may_have_their_routes_on_our_sheet():
    own = [["Product", "Route", "Cost", "L1"], ["Tub", "Old", 3, 0.4]]
    sheets = plan(LIST, Steps=SHEETS["Steps"][:3], Routes=own)
    assert solve(read(sheets).problem).total_cost == pytest.approx(COST)
    assert errors(plan(LIST, Routes=own))[0].text.startswith("Tub has routes here, and on Links")


@pytest.mark.parametrize("named", [("Links", "Route cost: L2"), ("Routes", "Cost: L2")])
def test_a_what_if_changes_a_linked_route(named):
    changes = [["Scenario", "Sheet", "Column", "Set to"], ["Dearer", *named, 6]]
    result = solve(read(plan(TABLE, **{"What if": changes})).problem)
    assert result.what_ifs[0].total_cost == pytest.approx(COST + 50)


@pytest.mark.parametrize(
    ("row", "cell", "words"),
    [
        (link("Route cost", 1), "Links!A7", "is that of a route"),
        (link("Holding", 1, route="L1"), "Links!J7", "the same on every route"),
        (link("Route cost", 1, "Jan", "Jar", route="L1"), "Links!C7", "hold for all periods"),
    ],
)
def test_a_faulty_row(row, cell, words):
    (error,) = errors(plan(TABLE, row))
    assert (error.cell, words in error.text) == (cell, True)


def test_a_product_that_runs_nowhere_stops_the_solve():
    (error,) = errors(plan(TABLE, Rates=[*SHEETS["Rates"][:2], ["Tub"]]))
    assert (error.cell, "runs nowhere" in error.text) == ("Rates!A3", True)


def test_a_product_that_the_routings_lack_draws_a_warning():
    assert "Tub has no route" in warnings(plan(LIST, Steps=SHEETS["Steps"][:3]))


def test_a_misspelt_route_is_named():
    assert "route 'L 1'" in warnings(plan(TABLE, link("Setup cost", 9, route="L 1")))


@pytest.mark.skipif(not SHARED.is_dir(), reason="there is no folder ../shared")
@pytest.mark.parametrize("name", ["routing_list.xlsx", "rates_by_line.xlsx"])
def test_the_shared_workbooks(name, tmp_path):
    expected = json.loads((SHARED / "format_4/expected.json").read_text())[name]["total_cost"]
    result = solve_workbook(SHARED / "format_4" / name, tmp_path / name)
    assert result.total_cost == pytest.approx(expected)
