"""Each what-if is the same edit made in the workbook."""

import copy
import math
import random
from dataclasses import replace

import pytest

from smoothplan import InputError, solve
from smoothplan.templates.examples import components, machine_shop, products
from smoothplan.templates.tables import input_tables
from tests.support.books import CLEAN_COST, clean, errors, read
from tests.support.problems import factory
from tests.support.sampling import some

HEADINGS = ["Scenario", "Sheet", "Column", "From", "To", "Multiply by", "Add", "Set to"]
WAYS = {"*": 5, "+": 6, "=": 7}


def row(sheet, column, way, amount, first=None, last=None, name="Try"):
    cells = [name, sheet, column, first, last, None, None, None]
    cells[WAYS[way]] = amount
    return cells


def asking(sheets, *rows):
    return sheets | {"What if": [HEADINGS, *rows]}


def spelt_out(rows, periods):
    """A grid with a row for each period, and no row All."""
    by_label = {line[0]: line for line in rows[1:]}
    usual = by_label.get("All", [None] * len(rows[0]))
    lines = (zip(by_label.get(period, usual)[1:], usual[1:]) for period in periods)
    return [
        rows[0],
        *([t, *(b if a is None else a for a, b in line)] for t, line in zip(periods, lines)),
    ]


def edit_by_hand(r, sheets, count):
    """Change some cells that hold numbers, and give the row that asks for the same."""
    while True:
        sheet = r.choice([name for name in sheets if name != "Commitments"])
        rows, first, last = sheets[sheet], None, None
        if rows[0][0] == "Setting":
            line = r.choice(rows[1:])
            column, cells = line[0], [(line, 1)]
        else:
            c = r.randrange(len(rows[0]))
            column, lines = rows[0][c], rows[1:]
            if rows[0][0] == "Period" and r.random() < 0.6:
                first, last = sorted(r.choices(range(1, count + 1), k=2))
                lines = rows[first : last + 1]
            elif sheet == "Products" and r.random() < 0.5:
                lines = [r.choice(lines)]
                column += f": {lines[0][0]}"
            cells = [(line, c) for line in lines]
        are_numbers = all(type(line[c]) in (int, float) and line[c] < math.inf for line, c in cells)
        if are_numbers and column not in ("Period", "Format"):
            break
    way, amount = r.choice([("*", 0.8), ("*", 2), ("+", 1), ("+", 10), ("=", 0), ("=", 30)])
    for line, c in cells:
        line[c] = {"*": line[c] * amount, "+": line[c] + amount, "=": amount}[way]
    return row(sheet, column, way, amount, first, last)


def quickly(sheets):
    return solve(replace(read(sheets).problem, commitment_curve=False))


@pytest.mark.parametrize("seed", some(range(120), 19))
def test_it_equals_the_same_edit_in_the_workbook(seed):
    r, problem = random.Random(seed), factory(seed, lots=seed % 5 == 0)
    problem = replace(problem, commitments=[1] * bool(problem.shifts))
    sheets = input_tables(problem)
    sheets["Settings"].append(["Period length", "week"])
    edited = {
        name: spelt_out(rows, problem.periods) if rows[0][0] == "Period" else rows
        for name, rows in copy.deepcopy(sheets).items()
    }
    rows = [edit_by_hand(r, edited, len(problem.periods)) for _ in range(r.randint(1, 3))]
    try:
        expected = quickly(edited)
    except InputError:
        assert all(m.cell.startswith("'What if'!") for m in errors(asking(sheets, *rows)))
        return
    (found,) = quickly(asking(sheets, *rows)).what_ifs
    assert (found.status, found.total_cost) == (expected.status, pytest.approx(expected.total_cost))
    assert found.reason is None or expected.shortfall.explanation in found.reason
    assert not found.plan or found.plan.stock == pytest.approx(expected.plan.stock)
    theirs = {s.commitment: s.plan and s.plan.full_cost for s in expected.scenarios}
    for s in (s for s in found.scenarios if s.commitment in theirs):
        assert (s.plan and s.plan.full_cost) == pytest.approx(theirs[s.commitment])


def tried(sheets, *rows):
    return read(asking(sheets, *rows)).problem.what_ifs["Try"]


def test_an_input_that_the_workbook_lacks_can_be_tried():
    changed = tried(
        clean(),
        row("Capacity", "Subcontract", "=", 100, "Nov"),
        row("Costs", "Subcontract", "=", 15, name=None),
        row("Settings", "Closing stock", "+", 50),
        row("Settings", "Whole units", "=", "yes"),
        row("Capacity", "night shift", "=", "unlimited", None, "Sep"),
        row("Demand", "Demand", "+", -200, "Sep", "Sep"),
    )
    (product,) = changed.products
    assert changed.limits.subcontract == (None, None, 100, 100, 100, 100)
    assert (product.subcontract[0], product.closing_stock, product.demand[:2]) == (
        15,
        50,
        (1000, 1500),
    )
    assert (changed.whole_units, changed.shifts[1].capacity[:2]) == (True, (math.inf, 800))


def test_a_name_reaches_every_product_that_has_it():
    sheets = input_tables(products())
    changed = tried(
        sheets, row("Demand", "Demand", "*", 0.5), row("Costs", "Holding", "*", 2, "Mar")
    )
    assert [p.demand[0] for p in changed.products] == [450, 110, 60]
    assert [p.holding[:2] for p in changed.products] == [(0.6, 1.2), (2.2, 4.4), (2.5, 5)]
    changed = tried(sheets, row("Settings", "Opening stock: Tables", "+", 7))
    assert [p.opening_stock for p in changed.products] == [300, 7, 0]
    assert "for each or for all" in errors(asking(sheets, row("Demand", "Demand", "+", 5)))[0].text


def test_resources_and_components():
    rows = (
        row("Resources", "Overtime cost: Lathe", "=", 40),
        row("Products", "Setup time: Mill: Gears", "=", 3),
    )
    changed = tried(input_tables(machine_shop()), *rows)
    assert changed.resources[0].overtime_cost[0] == 40
    assert [p.resource_setup_time for p in changed.products] == [None, {"Mill": 3}, None]
    changed = tried(input_tables(components()), row("Components", "Quantity: Wheels", "+", 1))
    assert changed.products[0].components == {"Frames": 1, "Wheels": 3}


@pytest.mark.parametrize(
    ("line", "cell", "words"),
    [
        (row("Demnad", "Demand", "*", 2), "B2", "Did you mean 'Demand'"),
        (row("Workforce", "Wage", "*", 2), "B2", "no input sheet"),
        (row("Capacity", "Weekend", "=", 2), "C2", "It has Day and Night"),
        (row("Capacity", "Holding", "=", 2), "C2", "belongs to Costs"),
        (row("Costs", "Material", "*", 2), "C2", "use 'Set to'"),
        (row("Costs", "Holding: Hats", "*", 2), "C2", "no product 'Hats'"),
        (row("Settings", "Last period", "=", "Oct"), "C2", "can be compared"),
        (row("Demand", "Demand", "*", 2, "Apr"), "D2", "no period 'Apr'"),
        (row("Demand", "Demand", "*", 2, "Dec", "Oct"), "E2", "comes before"),
        (row("Settings", "Opening stock", "*", 2, "Dec"), "D2", "one figure for all periods"),
        (row("Demand", "Demand", "*", "lots"), "F2", "needs a number"),
        (row("Demand", "Demand", "*", None), "F2", "makes no change"),
        (row("Demand", "Demand", "+", "10%"), "G2", "Multiply by"),
        (row("Demand", "Demand", "*", "+10%"), "F2", "10% more, or 10% of"),
        (row("Demand", "Demand", "*", "-"), "F2", "makes no change"),
        (row("Demand", "Demand", "+", -1000), "G2", "cannot be negative"),
        (["Try", "Demand", "Demand", None, None, 2, 5], "G2", "two changes"),
        (row("Demand", "Demand", "*", 2, name=None), "A2", "no scenario"),
    ],
)
def test_a_row_that_cannot_be_applied(line, cell, words):
    (found,) = errors(asking(clean(), line))
    assert (found.cell, words in found.text) == (f"'What if'!{cell}", True), found


def test_a_row_that_changes_nothing_is_said():
    messages = read(asking(clean(), row("Demand", "Demand", "*", 1))).messages
    assert [m.cell for m in messages if m.level == "warning"] == ["'What if'!A2"]


def test_older_workbooks_keep_their_own_sheets_of_these_names():
    theirs = {
        "What if": [["Idea", "Cost"], ["More", 5]],
        "My plan": [["Task", "Days"], ["Paint", 3]],
    }
    problem, messages = read(clean() | theirs)
    assert (solve(problem).total_cost, {m.level for m in messages}) == (CLEAN_COST, {"note"})
    first = clean(Settings=[["Setting", "Value"], ["Format", 1], ["First period", "Oct"]])
    problem, messages = read(asking(first, row("Demand", "Demand", "*", 2)))
    assert (problem.what_ifs, len(problem.periods)) == ({}, 6)
    assert ["set Format to 2" in m.text for m in messages] == [True, True]


@pytest.mark.parametrize(
    ("heading", "value"), [("Add (%)", 10), ("Period", "Oct"), ("Product", "Hats"), ("Form", "Oct")]
)
def test_a_column_that_might_narrow_or_scale_a_change_is_a_question(heading, value):
    rows = [
        ["Scenario", "Sheet", "Column", "Set to", heading],
        ["Try", "Demand", "Demand", 5, value],
    ]
    assert {m.cell for m in errors(clean(**{"What if": rows}))} == {"'What if'!E1"}


def test_as_accountants_type_it():
    changed = tried(clean(), ["Try", "Demand", "Demand", None, None, "-", "(200)", "-"])
    assert changed.products[0].demand[0] == 1000
