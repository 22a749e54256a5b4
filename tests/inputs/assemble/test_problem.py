"""Numbers however they are typed, the contract's rules, and every refusal with its cell."""

import math

import pytest

from tests.support.books import clean, errors, read, with_demand

_ = None


def costs(*extra, day=12, holding=2):
    """Each extra column is a heading and its value."""
    return [
        ["Period", "Day", "Night", "Holding", *extra[::2]],
        ["All", day, 17, holding, *extra[1::2]],
    ]


def capacity(*extra, day="Day", night=800):
    return [["Period", day, "Night", *extra[::2]], ["All", 1500, night, *extra[1::2]]]


def settings(*rows):
    return [["Setting", "Value"], *map(list, rows)]


PRODUCTS = [["Product", "Holding"], ["Red", 1], ["Blue", _]]
TWO = [["Period", "Red", "Blue"], ["Sep", 1, 2], ["Oct", 3, 4]]
FORCE = settings(["Opening workers", 1], ["Hiring cost", 1], ["Layoff cost", 1])
CURVE = [["Output", "Total cost"], [0, 0], [10, 50], [20, 200]]
NO_SHIFTS = {"Capacity": None, "Costs": [["Period", "Holding"], ["All", 2]]}


def two_products(**sheets):
    return {"Demand": TWO, "Products": PRODUCTS, "Settings": None} | sheets


@pytest.mark.parametrize(
    ("sheets", "cell", "words"),
    [
        ({"Costs": costs(day=_)}, "Costs!B2", "The cost of Day is missing"),
        ({"Costs": costs(holding=_)}, "Costs!D2", "holding cost is missing"),
        (
            {"Costs": [["Period", "Day", "Night"], ["All", 12, 17]]},
            "Costs!A1",
            "no column headed 'Holding'",
        ),
        ({"Costs": costs("Backlgo", 3)}, "Costs!E1", "Did you mean 'Backlog'?"),
        ({"Costs": costs("Backlog", "-")}, "Costs!E2", "free, or not allowed"),
        ({"Costs": costs("Carrying cost", 3)}, "Costs!E1", "means the same as 'Holding'"),
        ({"Costs": costs("Weekend", 30)}, "Costs!E1", "no column on the Capacity sheet"),
        (
            {"Costs": costs(holding="$24 per year")},
            "Costs!D2",
            "per year, but it is needed per month",
        ),
        ({"Costs": costs(day="€12", holding="$2")}, "Costs!B2", "one currency"),
        ({"Costs": costs("Holding: Red", 3)}, "Costs!E1", "no product 'Red'"),
        ({"Capacity": capacity(day="Dya")}, "Capacity!B1", "Did you mean 'Day'?"),
        (
            {"Capacity": capacity(day="Day (per day)")},
            "Capacity!B1",
            "per day, but it is needed per month",
        ),
        ({"Capacity": capacity("Subcontract", 5)}, "Capacity!D1", "no cost"),
        ({"Capacity": capacity("night", 5)}, "Capacity!D1", "already in C1"),
        ({"Capacity": [*capacity(), ["All", 1, 1]]}, "Capacity!A3", "already in A2"),
        ({"Capacity": [*capacity(), [_, 5, 5], ["Oct", 1, 1]]}, "Capacity!A3", "no period"),
        ({"Capacity": []}, "Capacity!A1", "No grid was found"),
        ({"Capacity": None, "Capcity": capacity()}, None, "Did you mean 'Capcity'?"),
        (
            {"Demand": [["Period", "Demand"], ["Nov", 1], ["November", 2]]},
            "Demand!A3",
            "already in A2",
        ),
        ({"Demand": [["Period", "Sales", "Orders"], ["Sep", 1, 2]]}, "Demand!C1", "Which column"),
        ({"Demand": TWO}, "Settings!B2", "Products sheet"),
        (
            {"Demand": [["Period", "Demand", "Minimun stock"], ["Sep", 1, 2]]},
            "Demand!C1",
            "'Minimum stock'?",
        ),
        (
            {"Demand": [["Period", "Demand"], ["Opening stock", 5], ["Sep", 1], ["Oct", 1]]},
            "Demand!A2",
            "Settings",
        ),
        ({"Demand": None, "Sales": TWO, "Orders": TWO}, "Sales!A1", "Which sheet"),
        (
            {"Settings": settings(["Openning stock", 5])},
            "Settings!A2",
            "Did you mean 'Opening stock'?",
        ),
        ({"Settings": settings(["Wage", 5])}, "Settings!A2", "Workforce sheet"),
        ({"Settings": settings(["Opening stock", _, 5])}, "Settings!C2", "Move it to B2"),
        (
            {"Settings": settings(["Opening stock", 5], ["Initial stock", 6])},
            "Settings!A3",
            "already set",
        ),
        ({"Settings": settings(["Stock loss", 2])}, "Settings!B2", "less than 1"),
        ({"Settings": settings(["Whole units", "maybe"])}, "Settings!B2", "'yes' or 'no'"),
        (
            {"Settings": settings(["Holding charged on", "averge stock"])},
            "Settings!B2",
            "'average stock'?",
        ),
        ({"Settings": settings(["Format", 5])}, "Settings!B2", "newer smoothplan"),
        ({"Settings": settings(["Commitment", 2.5])}, "Settings!B2", "more than the 2"),
        (
            {"Commitments": [["Shifts"], [1.5]], "Capacity": capacity(night="unlimited")},
            "Commitments!A2",
            "unlimited",
        ),
        (
            {"Commitments": [["Shifts", "Scenario"], [_, "Day shift"]]},
            "Commitments!A2",
            "is missing",
        ),
        ({"Commitments": [["Workers"], [5]]}, "Commitments!A1", "counted in shifts"),
        (
            {"Commitments": [["Shifts"], [1]], "Workforce": FORCE},
            "Commitments!A1",
            "counted in workers",
        ),
        ({"Workforce": FORCE[:-1]}, "Workforce!A1", "'Layoff cost'"),
        ({"Workforce": FORCE, "Capacity": capacity(night="no limit")}, "Capacity!C2", "per worker"),
        ({"Cost curve": CURVE}, "Capacity!B1", "stands in for the shifts"),
        ({"Cost curve": [*CURVE, [30, 250]], **NO_SHIFTS}, "'Cost curve'!B5", "not convex"),
        ({"Cost curve": [*CURVE, [20, 250]], **NO_SHIFTS}, "'Cost curve'!A5", "not above"),
        ({"Cost curve": CURVE, "Workforce": FORCE, **NO_SHIFTS}, "'Cost curve'!A1", "whole plant"),
        (two_products(Settings=settings(["Opening stock", 5])), "Settings!B2", "Products sheet"),
        (two_products(Products=[*PRODUCTS, ["Green", 1]]), "Products!A4", "no column for 'Green'"),
        (two_products(Products=[*PRODUCTS, ["red", 1]]), "Products!A4", "already in A2"),
        (
            two_products(Products=[["Product"], ["Red"], ["Bleu"]]),
            "Demand!C1",
            "Did you mean 'Bleu'?",
        ),
        (two_products(Costs=costs("Night: Red", 3)), "Costs!E1", "cannot be narrowed"),
        (
            two_products(
                Demand=[
                    ["Product", "Period", "Demand"],
                    *[["Red", "Sep", 1]] * 2,
                    ["Blue", "Sep", 1],
                ]
            ),
            "Demand!B3",
            "already in B2",
        ),
    ],
)
def test_a_refusal_names_the_cell_and_the_cause(sheets, cell, words):
    found = errors(clean(**sheets))[0]
    assert (found.cell, words in found.text) == (cell, True), found


@pytest.mark.parametrize(
    ("sheets", "cell", "words"),
    [
        (with_demand(5, _, 5), "Demand!B3", "taken as 0"),
        ({"Capacity": capacity(night=_)}, "Capacity!C2", "taken as 0"),
        ({"Capacity": capacity("Storage", "-")}, "Capacity!D2", "limit of 0"),
        ({"Capacity": capacity(day="Day (hours)")}, "Capacity!B1", "one hour"),
        ({"Costs": costs(day=18)}, "Costs!C2", "cheaper than the earlier Day"),
        ({"Demand": [["Period", "Demand (000s)"], ["Sep", 1]]}, "Demand!B1", "gives a scale"),
        ({"Settings": None, "Setings": settings()}, "Setings!A1", "name it 'Settings'"),
        ({"Workforce": settings()}, "Workforce!A1", "no workforce"),
        (
            {"Cost curve": [CURVE[0], *CURVE[2:]], **NO_SHIFTS},
            "'Cost curve'!A2",
            "no point at output 0",
        ),
    ],
)
def test_an_assumption_that_could_matter_is_a_warning(sheets, cell, words):
    (found,) = [m for m in read(clean(**sheets)).messages if m.level == "warning"]
    assert (found.cell, words in found.text) == (cell, True), found


def test_the_row_all_fills_missing_rows_and_blank_cells():
    rows = [
        ["Period", "Day", "Night", "Storage"],
        ["Oct", _, 5, 9],
        ["All", 1500, 800],
        ["Dec", "unlimited"],
    ]
    problem = read(clean(Capacity=rows)).problem
    assert problem.shifts[0].capacity == (1500, 1500, 1500, math.inf, 1500, 1500)
    assert problem.shifts[1].capacity[:3] == (800, 5, 800)
    assert problem.limits.storage == (_, 9, _, _, _, _)


def test_a_narrowed_column_wins_over_products_which_wins_over_the_plain_one():
    rows = [*costs("Holding: Red", _, "Backlog (Blue)", 6), ["Oct", _, _, _, 7]]
    sheets = two_products(Costs=rows, Capacity=capacity("Storage", 50, "Storage: Blue", 20))
    problem = read(clean(**sheets)).problem
    red, blue = problem.products
    assert (red.holding, blue.holding) == ((1, 7), (2, 2))
    assert (red.backlog, blue.backlog) == (None, (6, 6))
    assert (problem.limits.storage, red.limits.storage, blue.limits.storage) == (
        (50, 50),
        None,
        (20, 20),
    )


def test_settings_in_words():
    rows = settings(
        ["stock  loss", "2 %"],
        ["Whole units?", True],
        ["Holding charged on", "Average"],
        ["Time limit (s)", 5],
    )
    problem = read(clean(Settings=rows)).problem
    assert (problem.stock_loss, problem.whole_units, problem.time_limit) == (0.02, True, 5)
    assert problem.holding_charged_on == "average stock"


def workforce(*row):
    return {"Workforce": [*FORCE, list(row)]}


def products(heading, *units):
    rows = [["Product", heading], *([[_, unit] for unit in units]), ["Red", 2], ["Blue", 3]]
    return two_products(Products=rows)


def seasons(*rows):
    return {"Demand": [["Period", "Demand"], ["Spr", 1], ["Sum", 2], ["Aut", 4], *map(list, rows)]}


@pytest.mark.parametrize(
    ("sheets", "level", "cell", "words"),
    [
        (
            workforce("Wage per hour", 20),
            "error",
            "Workforce!A5",
            "per hour, but it is needed per month",
        ),
        (workforce("Wage", 36000, "$/year"), "error", "Workforce!A5", "per year"),
        (
            {"Settings": settings(["Closing stock (weeks)", 2])},
            "error",
            "Settings!A2",
            "needed in units",
        ),
        ({"Settings": settings(["Stock loss (%)", 0.5])}, "warning", "Settings!A2", "0.5 is 50%"),
        (
            {"Settings": settings(["Opening stock ($)", 5])},
            "warning",
            "Settings!A2",
            "given in money",
        ),
        ({"Settings": settings(["Opening stock: 200"])}, "warning", "Settings!A2", "on Settings"),
        ({"Settings": None, "Inputs": settings()}, "warning", "Inputs!A1", "name it 'Settings'"),
        ({"Costs": costs(holding="24 per pallet")}, "warning", "Costs!D2", "gives a scale"),
        (
            {"Settings": settings(["Opening stock", 200, 500])},
            "warning",
            "Settings!C2",
            "If it is 500",
        ),
        (products("Time per unit (seconds)"), "error", "Products!B1", "needed in hours"),
        (products("Hours per 100 units"), "warning", "Products!B1", "gives a scale"),
        (products("Holding", "$/year"), "error", "Products!B1", "per year"),
        (products("Backlog (units)"), "error", "Products!B1", "is a cost per unit"),
        (products("Stock"), "error", "Products!B1", "What is"),
        ({"Costs": costs("Subcontract capacity", 500)}, "error", "Costs!E1", "speaks of capacity"),
        ({"Costs": [["Material", 5], [], *costs()]}, "warning", "Costs!A1", "on Costs"),
        ({"Capacity": [*capacity(), [], *capacity()]}, "warning", "Capacity!A1", "second grid"),
        ({"Capacity": capacity("Storage cost", 2)}, "error", "Capacity!D1", "speaks of cost"),
        ({"Capacity": capacity("Total storage", 99)}, "error", "Capacity!D1", "What is"),
        ({"Capacity": [[_, "Per day"], *capacity()]}, "error", "Capacity!B2", "per day"),
        ({"Capacity": [*capacity(), ["Decmber", 1500, 0]]}, "error", "Capacity!A3", "'Dec'?"),
        ({"Capacity": [["Day", "Night"], [15, 8], [9, 8]]}, "error", "Capacity!A1", "'Period'"),
        (two_products(Capacity=capacity("Storage (Blu)", 5)), "error", "Capacity!D1", "'Blue'?"),
        (
            {"Cost curve": [["Output", "Cost per unit"], *CURVE[1:]], **NO_SHIFTS},
            "error",
            "'Cost curve'!B1",
            "total cost",
        ),
        (
            {"Demand": [["Period", "Demand in thousands"], ["Sep", 1]]},
            "warning",
            "Demand!B1",
            "scale",
        ),
        (
            with_demand("1.200", Settings=settings(["Commitment", "1.5"])),
            "warning",
            "Demand!B2",
            "decimal mark",
        ),
        (seasons(["Win", 7]), "warning", "Demand!A5", "equals the sum"),
        (seasons(["Opening stock", 9]), "error", "Demand!A5", "Settings"),
        (
            {"Demand": [*with_demand(1, 2)["Demand"], ["Nov est", "tbc"]]},
            "warning",
            "Demand!A4",
            "no numbers",
        ),
        (
            {"Workforce": [*FORCE, ["Maximum workers", 3]], "Commitments": [["Workers"], [4]]},
            "warning",
            "Commitments!A2",
            "above Maximum",
        ),
    ],
)
def test_a_unit_or_an_input_that_we_cannot_honour_is_never_quiet(sheets, level, cell, words):
    book = clean(**sheets)
    found = (errors(book) if level == "error" else read(book).messages)[0]
    assert (found.level, found.cell, words in found.text) == (level, cell, True), found


def test_a_period_is_not_dropped_for_resembling_a_total():
    assert read(clean(**seasons(["Year", 7]))).problem.products[0].demand == (1, 2, 4)
    rows = [
        ["Period", "Demand", "Minimum stock"],
        ["Sep", 1, 0],
        ["Oct", 2, 0],
        ["Nov", 5, 3],
        ["Dec est.", 6, 3],
    ]
    assert read(clean(Demand=rows)).problem.products[0].demand == (1, 2, 5, 6)


@pytest.mark.parametrize(
    "rows",
    [
        [["Products"], ["Product", "Opening stock"], ["Red", 2], ["Blue", 3], ["Grand total", 5]],
        [[_, "Hours", "Opening"], ["Product", "per unit", "stock"], ["Red", 1, 2], ["Blue", 1, 3]],
        [["Product", "Stock"], [_, "Opening"], ["Red", 2], ["Blue", 3]],
        [[_, "Opening"], ["Product", "stock"], ["Red", 2], ["Blue", 3]],
        [["Product", "Opening stock"], [_, "units"], ["Red", 2], ["Blue", 3]],
    ],
)
def test_the_products_list_with_titles_totals_and_two_row_headings(rows):
    problem = read(clean(**two_products(Products=rows))).problem
    assert [(p.name, p.opening_stock) for p in problem.products] == [("Red", 2), ("Blue", 3)]
