"""What links mean: lining up, labels, adding and filtering. Expected values are by hand."""

import datetime as dt
import math
from dataclasses import replace

import pytest

from smoothplan import solve
from smoothplan.catalogue import inputs, links
from smoothplan.inputs.reader import read_fully
from smoothplan.templates.tables import input_tables
from tests.support.books import CLEAN_COST, MONTHS, UNITS, MemoryBook, clean, read, turned
from tests.support.links import PLANT, ROWS, THEIRS, as_links, link, linked, theirs
from tests.support.problems import factory
from tests.support.sampling import some


def demand_of(rows, *demand, merged=None):
    problem, messages = read(linked({"S": rows}, *demand, *PLANT), merged)
    found = {product.name: list(product.demand) for product in problem.products}
    return list(problem.periods), found, [m for m in messages if m.level == "warning"]


def test_a_plan_through_links_is_the_plan_on_our_sheets():
    problem, messages = read(theirs())
    assert (solve(problem).total_cost, messages) == (CLEAN_COST, ())
    assert problem == read(clean()).problem


@pytest.mark.parametrize("seed", some(range(90)))
def test_any_problem_can_be_linked(seed):
    problem = replace(factory(seed, lots=seed % 4 == 0), commitments=())
    sheets, own = as_links(problem), input_tables(problem)
    sheets["Links"].append(link("Period length", "week"))
    own["Settings"].append(["Period length", "week"])
    sheets |= {name: rows for name, rows in own.items() if name == "Cost curve"}
    if not (problem.shifts or problem.cost_curve):  # Our template has no such column then.
        sheets["Links"] = [row for row in sheets["Links"] if row[0] != "Hours per unit"]
    assert read(sheets).problem == read(own).problem


def test_every_input_but_those_of_our_own_lists_is_in_the_catalogue_of_links():
    left_out = {each.sheet for each in inputs.ALL if each not in links.LINKABLE.values()}
    assert left_out == {
        "Commitments",
        "What if",
        "Routes",
        "Rules",
        "Cost curve",
        "Products",
        "Components",
        "Settings",
    }
    assert len(links.LINKABLE) == len({each.link_name for each in links.LINKABLE.values()})


GRID = [["Item", "Jan", "Feb", "Mar"], ["Jam", 10, None, 35], ["High chair", 5, 6, 7]]
IN_THE_GRID = (["Jan", "Feb", "Mar"], {"Jam": [10, 0, 35], "High chair": [5, 6, 7]}, [])


@pytest.mark.parametrize(
    ("rows", "ranges"),
    [
        (GRID, ("S!B2:D3", "S!B1:D1", "S!A2:A3")),
        (GRID, ("s!$D$3:$B$2", "'S'!B1:D1", "S'!A2:A3")),
        (GRID, ("S!B:D", "S!B1:D1", "S!A:A")),
        (GRID, ("S!2:3", "S!1:1", "S!A2:A3")),
        (GRID, ("S!B2:ZZ9999", "S!B1:ZZ1", "S!A2:A9999")),
        (turned(GRID), ("S!B2:C4", "S!A2:A4", "S!B1:C1")),
        (turned(GRID), ("S!B:C", "S!A:A", "S!B1:C1")),
    ],
)
def test_a_grid_however_it_is_pointed_at(rows, ranges):
    assert demand_of(rows, link("Demand", *ranges)) == IN_THE_GRID


def test_numbers_over_whole_columns_are_labels_and_no_demand():
    rows = [["Title"], ["Item", 1, 2], ["Jam", 10, 20]]
    assert demand_of(rows, link("Demand", "S!B:C", "S!B2:C2", "S!A:A")) == (
        [1, 2],
        {"Jam": [10, 20]},
        [],
    )
    rows = [["Month", 2027], ["Jan", None], ["Feb", 20]]
    assert demand_of(rows, link("Demand", "S!B:B", "S!A:A"))[:2] == (
        ["Jan", "Feb"],
        {"Demand": [0, 20]},
    )


def test_a_list_of_orders_is_added_up_by_period_with_none_left_out():
    rows = [
        ["Item", "Due", "Ordered", "Sent"],
        ["Jam", dt.date(2027, 4, 20), 30, None],
        ["Oil", "2027-01-05", 50, 20],
        ["Jam", dt.datetime(2027, 1, 31, 16, 30), 10, 0],
        ["jam", dt.date(2027, 1, 2), "7", 7],
    ]
    found = demand_of(
        rows,
        link("Demand", "S!C:C", "S!B:B", "S!A:A"),
        link("Demand", "S!D:D", "S!B:B", "S!A:A", times=-1),
        link("Period length", "month"),
    )
    months = [dt.date(2027, month, 1) for month in (1, 2, 3, 4)]
    assert found == (months, {"Jam": [10, 0, 0, 30], "Oil": [30, 0, 0, 0]}, [])


def test_dates_are_sorted_and_other_links_fall_into_the_same_weeks():
    rows = [[dt.date(2027, 1, 13), 5, 1], [dt.date(2027, 1, 5), 7, 2], [dt.date(2027, 1, 8), 1, 4]]
    problem = read(
        linked(
            {"S": rows},
            link("Demand", "S!B1:B3", "S!A1:A3"),
            link("Receipts", "S!C1:C3", "S!A1:A3"),
            link("Period length", "weekly"),
            *PLANT,
        )
    ).problem
    assert problem.periods == (dt.date(2027, 1, 4), dt.date(2027, 1, 11))
    assert (problem.products[0].demand, problem.products[0].receipts) == ((8, 5), (6, 1))


def test_a_blank_label_takes_the_one_before_and_several_ranges_make_one():
    rows = [[2027, None, 2028], ["Nov", "Dec", "Jan"], [4, 5, 6]]
    found = demand_of(rows, link("Demand", "S!A3:C3", "S!A1:C1, S!A2:C2"))
    assert found == (["2027 Nov", "2027 Dec", "2028 Jan"], {"Demand": [4, 5, 6]}, [])


BLOCKS = [
    ["Part", "Row", "W1", "W2"],
    ["A", "Forecast", 1, 2],
    [None, "Firm  orders", 10, 20],
    ["B", "forecast", 3, 5],
    [None, "Notes", "see", "Tom"],
]


@pytest.mark.parametrize(
    ("criterion", "expected"),
    [
        ("Forecast", {"A": [1, 2], "B": [3, 5]}),
        ("=firm orders", {"A": [10, 20]}),
        ("<>Notes", {"A": [11, 22], "B": [3, 5]}),
        ("f*r*s*", {"A": [11, 22], "B": [3, 5]}),
        ("F?recast", {"A": [1, 2], "B": [3, 5]}),
        ("<g", {"A": [11, 22], "B": [3, 5]}),
    ],
)
def test_where_picks_rows_as_sumifs_does(criterion, expected):
    row = link("Demand", "S!C2:D5", "S!C1:D1", "S!A2:A5", where="S!B2:B5", is_=criterion)
    assert demand_of(BLOCKS, row)[1] == expected


@pytest.mark.parametrize(
    ("values", "criterion", "total"),
    [
        ([1, 2, 3], ">=2", 110),
        ([1, "2", 3], 2, 10),
        ([None, "x", "*"], "=", 1),
        ([None, "x", "*"], "<>", 110),
        ([None, "x", "*"], "~*", 100),
        ([dt.date(2026, 12, 31), dt.date(2027, 1, 1), "2027-02-01"], ">=2027-01-01", 110),
        ([dt.date(2026, 12, 31), dt.date(2027, 1, 1), None], "<46388", 1),
        ([True, False, "TRUE"], True, 101),
    ],
)
def test_a_criterion_on_numbers_dates_and_blanks(values, criterion, total):
    row = link("Demand", "S!A1:A3", where="S!B1:B3", is_=criterion)
    assert demand_of([*map(list, zip([1, 10, 100], values))], row)[1] == {"Demand": [total]}


def test_a_merged_heading_speaks_for_all_its_columns_under_where():
    rows = [["Actual", None, "Forecast", None], ["Jan", "Feb", "Jan", "Feb"], [1, 2, 30, 40]]
    row = link("Demand", "S!A3:D3", "S!A2:D2", where="S!A1:D1", is_="Forecast")
    merged = {"S": [(0, 0, 0, 1), (0, 2, 0, 3)]}
    assert demand_of(rows, row, merged=merged) == (["Jan", "Feb"], {"Demand": [30, 40]}, [])
    assert [m.cell for m in demand_of(rows, row)[2]] == ["S!D1"]


def test_times_and_divided_by_convert_and_a_blank_there_gives_no_figure():
    machines = [
        ["Item", "Saw", "Drill"],
        ["Jam", 120, None],
        ["High chair", 30, 240],
        ["Hours", 7, "unlimited"],
    ]
    problem = read(
        linked(
            {"S": GRID, "M": machines},
            link("Demand", "S!B2:D3", "S!B1:D1", "S!A2:A3"),
            link("Hours on resource", 60, None, "M!A2:A3", "M!B1:C1", by="M!B2:C3"),
            link("Resource hours", "M!B4:C4", of="M!B1:C1", times=20),
            link("Holding", "$4/hour", times="25%"),
        )
    ).problem
    assert [p.resource_hours for p in problem.products] == [{"Saw": 0.5}, {"Saw": 2, "Drill": 0.25}]
    assert [r.hours[0] for r in problem.resources] == [140, math.inf]
    assert problem.products[1].holding == (1, 1, 1)


def test_a_link_with_no_label_is_for_the_rest():
    problem = read(
        linked(
            {"S": GRID},
            link("Demand", "S!B2:D3", "S!B1:D1", "S!A2:A3"),
            link("Shift cost", 9, of="Late"),
            link("Shift capacity", 50, of="Early"),
            link("Shift capacity", 20, "February", of="early"),
            link("Shift capacity: Late", 30),
            link("Shift cost", 5, of="Early"),
            link("Holding", 1),
            link("Holding: Jam", 3, "Mar"),
            link("Lead time", 1),
            link("Lead time", 0, product="Jam"),
        )
    ).problem
    assert [(s.name, s.capacity) for s in problem.shifts] == [
        ("Late", (30,) * 3),
        ("Early", (50, 20, 50)),
    ]
    assert [(p.holding, p.lead_time) for p in problem.products] == [((1, 1, 3), 0), ((1, 1, 1), 1)]


def test_components_become_products_and_a_mix_needs_no_period():
    parts = [["Bike", "Wheel", 2], ["Wheel", "Spoke", 32], ["Trike", "Wheel", 3]]
    problem, messages = read(
        linked(
            {"P": parts},
            link("Demand", 10, product="Bike"),
            link("Component quantity", "P!C1:C3", None, "P!A1:A3", "P!B1:B3"),
            *PLANT,
        )
    )
    assert [(p.name, p.demand) for p in problem.products] == [
        ("Bike", (10,)),
        ("Wheel", (0,)),
        ("Spoke", (0,)),
    ]
    assert solve(problem).total_cost == 2 * (10 + 20 + 640)
    assert [(m.cell, "'Trike'" in m.text) for m in messages] == [("Links!D3", True)]


def test_wages_by_period():
    rows = [["Jan", 100, 20], ["Feb", 100, 10]]
    problem = read(
        linked(
            {"S": rows},
            link("Demand", "S!B1:B2", "S!A1:A2"),
            link("Wage", "S!C1:C2", "S!A1:A2", times=8),
            *(
                link(name, 0)
                for name in ("Opening workers", "Hiring cost", "Layoff cost", "Shift cost")
            ),
            link("Shift capacity", 10),
            link("Holding", 1),
        )
        | {
            "What if": [
                ["Scenario", "Sheet", "Column", "From", "Add"],
                ["Rise", "Workforce", "Wage", "Feb", 20],
            ]
        }
    ).problem
    result = solve(problem)
    # Ten workers in each month, at 160 and 80.
    assert (result.total_cost, result.what_ifs[0].total_cost) == (2400, 2600)
    assert solve(problem.between("Feb")).total_cost == 800


def test_our_sheets_are_read_beside_links():
    ours = clean()
    demand_linked = linked(
        ours | {"Demand": [["Period", "Minimum stock"], ["All", 0]], "Sales": THEIRS["Sales"]},
        ROWS[0],
    )
    one_cost_linked = linked(
        ours | {"Costs": [["Period", "Day", "Holding"], ["All", 12, 2]]},
        link("Shift cost", 17, of="night"),
    )
    some_periods_linked = linked(
        ours
        | {
            "Capacity": [
                ["Period", "Day", "Night"],
                ["All", 1500],
                *([m, None, 800] for m in MONTHS[1:]),
            ]
        },
        link("Shift capacity", 800, "Sep", of="Night"),
    )
    for sheets in (demand_linked, one_cost_linked, some_periods_linked, linked(ours)):
        problem, messages = read(sheets)
        assert (solve(problem).total_cost, messages) == (CLEAN_COST, ())


def test_the_products_sheet_serves_linked_demand():
    listed = [["Product", "Hours per unit", "Saw"], ["jam", 2, 1], ["Gone", 3, 1]]
    sheets = linked(
        {"S": GRID, "Products": listed},
        link("Demand", "S!B2:D3", "S!B1:D1", "S!A2:A3"),
        link("Resource hours", 99, of="Saw"),
        *PLANT,
    )
    problem, messages = read(sheets)
    assert [(p.hours_per_unit, p.resource_hours) for p in problem.products] == [
        (2, {"Saw": 1}),
        (1, None),
    ]
    assert {m.cell for m in messages if m.level == "warning"} == {"S!A3", "Products!A3"}


def test_no_other_cell_of_the_planners_draws_a_question():
    sheets = theirs(
        Inventory=[["Opening stock", 999]],
        Costs=[["Month", "Rent"], ["Sep", 5]],
        Staff=[["Name", "Age"], ["Ann", 41]],
        Forecast=[["Month", "Demand"], ["Sep", 1]],
    )
    sheets["Rates"] = [*sheets["Rates"], ["Backlog", 7], ["Hiring cost", 300]]
    problem, messages = read(sheets)
    assert (solve(problem).total_cost, {m.level for m in messages}) == (CLEAN_COST, {"note"})


def test_a_sheet_that_a_link_points_at_is_not_read_as_ours():
    sheets = theirs(
        link("Ignore", "Settings!B2"), Settings=[["Setting", "Value"], ["Closing stock", 5]]
    )
    assert read(sheets).problem.products[0].closing_stock == 0


def test_cells_outside_the_planned_periods_are_not_read():
    sheets = theirs(
        link("First period", "Oct"), Sales=[["Month", *MONTHS], ["Units", "n/a", *UNITS[1:]]]
    )
    sheets["Links"][1] = link("Demand", "Sales!B2:G2", "Sales!B1:G1", times=2)
    assert read(sheets).problem.products[0].demand == tuple(2 * units for units in UNITS[1:])


@pytest.mark.parametrize(
    ("sheet", "column"),
    [("Capacity", "Night"), ("Links", "Shift capacity: Night"), ("Rates", "shift capacity: night")],
)
def test_what_if_changes_a_linked_figure(sheet, column):
    change = [
        ["Scenario", "Sheet", "Column", "From", "Multiply by"],
        ["Try", sheet, column, "Jan", 0.5],
    ]
    changed = read(theirs(**{"What if": change})).problem.what_ifs["Try"]
    assert changed.shifts[1].capacity == (800, 800, 800, 800, 400, 400)


def test_my_plan_can_be_linked():
    mine = [1500, 2300, 2300, 2300, 1000, 1100]
    sheets = theirs(link("My plan", "Mine!A1:F1", "Sales!B1:G1"), Mine=[mine])
    assert read(sheets).problem.my_plan == tuple(mine)


def test_each_row_says_what_it_found_and_as_read_has_the_planners_cells():
    account = read_fully(MemoryBook(theirs(link("Ignore", "Sales!A1"), link("Whole units", "no"))))
    assert [each.found for each in account.links] == [
        "6 periods, total 10,700",
        "2 shifts, total 2,300",
        "2 shifts, from 12 to 17",
        "2",
        "200",
        "Ignored.",
        "no",
    ]
    (holding,) = (entry for entry in account.entries if entry.input is inputs.HOLDING)
    assert {cell.address for cell in holding.cells} == {"Rates!B5"}


@pytest.mark.parametrize("number", [1, 2])
def test_an_older_format_does_not_read_links(number):
    sheets = linked(clean(), link("Closing stock", 500))
    sheets["Settings"].append(["Format", number])
    problem, messages = read(sheets)
    assert solve(problem).total_cost == CLEAN_COST
    assert [(m.level, m.cell, "set Format to 3" in m.text) for m in messages] == [
        ("warning", "Links!A1", True)
    ]


def test_a_sheet_of_that_name_without_our_headings_is_the_planners():
    problem, messages = read(clean(Links=[["Site", "Address"], ["Intranet", "home"]]))
    assert (solve(problem).total_cost, messages) == (CLEAN_COST, ())
