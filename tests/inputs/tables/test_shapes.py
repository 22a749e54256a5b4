"""Other shapes of the same plan."""

import datetime as dt

import pytest

from smoothplan import solve
from tests.support.books import CLEAN_COST, MONTHS, UNITS, clean, errors, read, turned

_ = None
ROWS = [list(row) for row in zip(MONTHS, UNITS)]
HEAD = ["Month", "Demand"]
DATES = [dt.date(2027 + (8 + t) // 12, (8 + t) % 12 + 1, 1) for t in range(6)]
COSTS = [["Day", 12], ["Night", 17], ["Holding cost", 2]]
BY_MONTH = ["Period length", "month"]


def orders(day):
    halves = [
        (date.replace(day=day(t, k)), n / 2)
        for t, (date, n) in enumerate(zip(DATES, UNITS))
        for k in (0, 1)
    ]
    return [["Order no", "Due", "Qty"], *([4400 + i, *row] for i, row in enumerate(halves[::-1]))]


SHAPES = {
    "a list of costs": {"Costs": [["Item", "Cost"], *COSTS]},
    "a list with no heading": {"Costs": COSTS},
    "a list with a title and units": {
        "Costs": [["Rates"], [], ["Name", "Value", "Unit"], *([*row, "$/unit"] for row in COSTS)]
    },
    "a list in German": {"Costs": [["Kosten Day", 12], ["Night", 17], ["Lagerkosten", 2]]},
    "one row with any label": {"Capacity": [[_, "Day", "Night"], ["Standard", 1500, 800]]},
    "one row with no label": {"Capacity": [["Day", "Night"], [1500, 800]]},
    "two blocks, one under the other": {"Demand": [HEAD, *ROWS[:3], [], HEAD, *ROWS[3:]]},
    "two blocks, side by side": {
        "Demand": [[*HEAD, _, *HEAD], *([*a, _, *b] for a, b in zip(ROWS, ROWS[3:]))]
    },
    "two unequal blocks across": {
        "Demand": [*turned([HEAD, *ROWS[:4]]), [], *turned([HEAD, *ROWS[4:]])]
    },
    "two blocks with empty corners": {
        "Demand": [*turned([[_, "Demand"], *ROWS[:3]]), *turned([[_, "Demand"], *ROWS[3:]])]
    },
    "a row for each customer": {
        "Demand": [["Cliente", "Mes", "Cantidad"], *([c, m, n / 2] for c in "AB" for m, n in ROWS)]
    },
    "a row for all customers": {
        "Demand": [
            ["Customer", *HEAD],
            *(
                [c, m, n * k]
                for c, k in (("A", 0.25), ("B", 0.75), ("All customers", 1))
                for m, n in ROWS
            ),
        ]
    },
    "a column for all products": {
        "Demand": [[*HEAD, "All products"], *([m, n, n] for m, n in ROWS)]
    },
    "capacity in long form": {
        "Capacity": [
            ["Month", "Shift", "Capacity"],
            *([m, *shift] for m in MONTHS for shift in (("Day", 1500), ("Night", 800))),
        ]
    },
    "orders on the first of the month": {"Demand": orders(lambda t, k: 1)},
    "orders, with the length given": {
        "Demand": orders(lambda t, k: 3 + t + 9 * k),
        "Settings": [["Opening stock", 200], BY_MONTH],
    },
    "orders, with capacity per month": {
        "Demand": orders(lambda t, k: 3 + t + 9 * k),
        "Capacity": [[_, "Day", "Night"], ["Units per month", 1500, 800]],
    },
    "an opening row": {"Demand": [HEAD, [0], *([t, n] for t, n in enumerate(UNITS, 1))]},
    "an average and a price beside the months": {
        "Demand": turned([HEAD, ["Preis", 31], *ROWS, ["Durchschnitt", 1783]])
    },
    "stock beside the months": {
        "Demand": [["Code", "Name", "On hand", *MONTHS], ["K1", "Valve", 200, *UNITS]],
        "Products": [["Product"], ["K1"]],
        "Settings": None,
    },
    "products by description": {
        "Demand": [["Month", "Valve"], *ROWS],
        "Products": [["Code", "Description"], ["K1", "Valve"]],
    },
}


@pytest.mark.parametrize("shape", SHAPES)
def test_it_costs_the_same(shape):
    assert solve(read(clean(**SHAPES[shape])).problem).total_cost == CLEAN_COST


def test_a_month_with_no_order_is_still_a_period():
    rows = [["Order", "Due date", "Quantity"], ["A", DATES[2], 5], ["B", DATES[0], 7]]
    problem = read(clean(Demand=rows)).problem
    assert (problem.periods, problem.products[0].demand) == (tuple(DATES[:3]), (7, 0, 5))


def test_costs_in_long_form_by_product():
    rows = [[m, name, 12, 17, h] for m in ("Sep", "Oct") for name, h in (("Red", 1), ("Blue", 3))]
    book = clean(
        Demand=[["Month", "Red", "Blue"], ["Sep", 1, 2], ["Oct", 3, 4]],
        Costs=[["Month", "Product", "Day", "Night", "Holding"], *rows],
        Settings=None,
    )
    problem = read(book).problem
    assert [(p.name, p.holding) for p in problem.products] == [("Red", (1, 1)), ("Blue", (3, 3))]
    assert problem.shifts[1].cost == (17, 17)


@pytest.mark.parametrize("name", ["Total (5L)", "Total", "Average Joe", "Sum"])
def test_a_row_of_products_is_a_product_whatever_its_name(name):
    book = clean(
        Demand=[["Month", name, "Blue"], ["Sep", 1, 2], ["Oct", 3, 4]],
        Products=[["Product", "Hours per unit"], [name, 1], ["Blue", 2]],
        Settings=None,
    )
    assert [p.demand for p in read(book).problem.products] == [(1, 3), (2, 4)]


@pytest.mark.parametrize(
    ("sheets", "cell", "words"),
    [
        ({"Demand": orders(lambda t, k: 3 + t + 9 * k)}, "Demand!B1", "How long is a period?"),
        ({"Demand": [["Ref", "Qty"], ["SO-441", 5], ["SO-442", 6]]}, "Demand!A1", "order numbers"),
        (
            {
                "Demand": [
                    ["Customer", *HEAD],
                    *([c, m, n * k] for c, k in (("A", 1), ("B", 3), ("Firm", 4)) for m, n in ROWS),
                ]
            },
            "Demand!C14",
            "sum of the other rows",
        ),
        (
            {"Demand": [["Month", "Qty ordered", "Qty shipped"], ["Sep", 2, 1]]},
            "Demand!C1",
            "Which column",
        ),
        ({"Demand": [HEAD, *ROWS, ["Razem", 10700]]}, "Demand!A8", "the others' sum"),
        ({"Demand": [HEAD, *ROWS, ["Total", 500]]}, "Demand!A8", "do not add up"),
        ({"Demand": [HEAD, [0, 0], [1, 5], [2, 5]]}, "Demand!A2", "state at the start"),
        ({"Demand": [["Month", "Low", "High"], ["Sep", 1, 2]]}, "Demand!C1", "Which column"),
        ({"Capacity": [[_, "Day", "Night"], ["Units per day", 9, 9]]}, "Capacity!B1", "per day"),
        (
            {
                "Demand": [
                    ["Order", "Due", "Qty", "Status"],
                    ["A", DATES[0], 1, "open"],
                    ["B", DATES[1], 1, "shipped"],
                ]
            },
            "Demand!D1",
            "open and shipped",
        ),
    ],
)
def test_what_cannot_be_told_is_asked(sheets, cell, words):
    found = errors(clean(**sheets))[0]
    assert (found.cell, words in found.text) == (cell, True), found
