"""Whatever else a workbook has, its total is right or the solve stops first."""

import datetime as dt
import json
import random

import openpyxl
import pytest
from openpyxl.workbook.defined_name import DefinedName

from smoothplan import InputError, read_workbook, solve
from tests.adopt.test_layouts import DOWN, RATES, adopted, total
from tests.support.books import (
    CLEAN_COST,
    MONTHS,
    SHARED,
    UNITS,
    edit,
    need_shared,
    save,
    turned,
    values,
)
from tests.support.names import EVERYDAY, SIDE_SHEETS
from tests.support.sampling import some

_ = None
ACROSS = turned(DOWN)
HALF = [n / 2 for n in UNITS]


def to_settle(plan):
    """The note of each row of Links that stops the solve, by the row's number."""
    rows = enumerate(values(plan, "Links"), 1)
    return {n: row[10] for n, row in rows if row[0] and (row[0][0] == "?" or row[1] is None)}


def ignoring(plan):
    """Take each guess, and ignore the rest."""
    rows = values(plan, "Links")
    edit(plan, **{f"Links_A{n}": rows[n - 1][0][2:] or "Ignore" for n in to_settle(plan)})
    return plan


ASKED = {
    "Last year": [*ACROSS, ["Last year", *HALF], [], *RATES],
    "Export": [*ACROSS, ["Export", *HALF], [], *RATES],
    "Orders": [*ACROSS, ["Orders", *HALF], [], *RATES],
    "Doors": [*DOWN, [], *RATES, ["Doors", 4]],
    "Scrap rate": [*DOWN, [], *RATES, ["Scrap rate", 0.02]],
    "Shifts per day": [*DOWN, [], *RATES, ["Shifts per day", 2]],
    "Capacity incl. overtime": [*DOWN, [], *RATES, ["Capacity incl. overtime", 2]],
    "Maximum backlog": [*DOWN, [], *RATES, ["Maximum backlog", 30]],
    "Stock must": [*DOWN, [], *RATES, [], ["Stock must not pass 900 units."]],
    "per pallet": [*DOWN, [], *RATES[:4], ["Holding cost per pallet", 2], RATES[5]],
    "Speed": [*DOWN, [], *RATES, [], ["Speed", 3]],
}


@pytest.mark.parametrize("name", ASKED)
def test_what_is_not_placed_is_one_row_that_stops_the_solve(name, tmp_path):
    plan, _ = adopted(tmp_path, {"Plan": ASKED[name]})
    assert [name in note for note in to_settle(plan).values()] == [True]
    with pytest.raises(InputError, match=name):
        read_workbook(plan)
    assert total(ignoring(plan)) == pytest.approx(CLEAN_COST)


def test_picking_an_input_is_all_that_a_series_needs(tmp_path):
    plan, _ = adopted(tmp_path, {"Plan": [*ACROSS, ["Export", *[7] * len(UNITS)], [], *RATES]})
    edit(plan, **{f"Links_A{number}": "Demand" for number in to_settle(plan)})
    assert read_workbook(plan).problem.products[0].demand == tuple(n + 7 for n in UNITS)


def test_each_figure_of_a_list_is_a_question_of_its_own(tmp_path):
    odd = [[name, n] for n, name in enumerate(["Doors", "Gates", "Ramps", "Docks", "Bays"], 2)]
    plan, _ = adopted(tmp_path, {"Plan": [*DOWN, [], *RATES, *odd]})
    assert [note[:7] for note in to_settle(plan).values()] == [
        "'Doors'",
        "'Gates'",
        "'Ramps'",
        "'Docks'",
        "'Bays',",
    ]


def test_each_column_of_a_small_table_is_a_question_with_its_names(tmp_path):
    table = [[_, "X", "Y", "Z"], ["Lathe", 1, 2, 3], ["Saw", 4, 5, 6]]
    plan, _messages = adopted(tmp_path, {"Plan": [*DOWN, [], *RATES, [], *table]})
    assert next(iter(to_settle(plan).values())) == "'X', in Plan!B17:B18: 1 to 4. What is it?"
    assert [values(plan, "Links")[n - 1][4] for n in to_settle(plan)] == [2, 2, 2]


def test_a_figure_with_a_rival_is_only_a_guess(tmp_path):
    plan, _ = adopted(tmp_path, {"Plan": [*DOWN, [], *RATES, ["Carrying cost", 3]]})
    assert [values(plan, "Links")[n - 1][0] for n in to_settle(plan)] == ["? Holding", "?"]
    assert total(ignoring(plan)) == pytest.approx(CLEAN_COST)


@pytest.mark.parametrize(
    ("rates", "words"),
    [
        ([["Capacity", 70], ["Unit cost", 12], ["Subcontract cost", 20]], "capacity comes to 420"),
        ([["Capacity", 3000], ["Production cost", 120_000]], "made on Regular costs 120,000"),
        ([["Capacity", 3000], ["Unit cost ($)", 12], ["Backlog cost (€)", 5]], "one currency"),
        (
            [
                ["Opening workers", 20],
                ["Units per worker per month", 100],
                *(["Wage", 2400], ["Hiring cost", 300], ["Layoff cost", 500]),
                ["Regular cost", 2400],
            ],
            "may be the wage again",
        ),
    ],
)
def test_a_figure_that_cannot_be_right_is_questioned(rates, words, tmp_path):
    plan, _ = adopted(tmp_path, {"Plan": [*DOWN, [], *rates, RATES[4]]})
    assert [words in note for note in to_settle(plan).values()] == [True]


def test_two_forecasts_of_one_demand_are_not_added_up_in_silence(tmp_path):
    rows = [ACROSS[0], ["Naive forecast", *UNITS], ["Holt forecast", *(n + 9 for n in UNITS)]]
    plan, _ = adopted(tmp_path, {"Plan": [*rows, [], *RATES[:5]]})
    assert "forecasts of one" in str(to_settle(plan))


def test_orders_of_several_kinds_are_not_added_up_in_silence(tmp_path):
    kinds = ["Open", "Open", "Cancelled", "Open", "Open", "Open"]
    orders = [[f"SO-{n}", dt.date(2027, n + 1, 3 + n * n), 90, kinds[n]] for n in range(5)]
    sheets = {"Orders": [["Order", "Due date", "Qty", "State"], *orders]}
    plan, _ = adopted(tmp_path, sheets | {"Rates": [["Capacity per month", 99], *RATES[2::2]]})
    assert "Cancelled" in str(to_settle(plan))


ACCOUNTED_FOR = {
    "a misspelt first month": [["Month", "Septmber", *MONTHS[1:]], ACROSS[1], [], *RATES],
    "a misspelt last month": [["Month", *MONTHS[:-1], "Febuary"], ACROSS[1], [], *RATES],
    "subtotals": [
        ["Month", *MONTHS[:3], "Q1", *MONTHS[3:], "Q2", "Year"],
        ["Demand", *UNITS[:3], sum(UNITS[:3]), *UNITS[3:], sum(UNITS[3:]), sum(UNITS)],
        [],
        *RATES,
    ],
    "two customers": [
        ["Customer", "Month", "Demand"],
        *([who, month, n] for who in ("Acme", "Bolt") for month, n in zip(MONTHS, HALF)),
        [],
        *RATES,
    ],
    "a year in two blocks": [*turned(DOWN[:4]), [], *turned([DOWN[0], *DOWN[4:]]), [], *RATES],
    "a row for the start": [
        ["Month", "Demand", "Inventory"],
        ["Start", _, 200],
        *DOWN[1:],
        [],
        *RATES[:5],
    ],
    "a capacity that is worked out": [
        *DOWN,
        [],
        ["Doors", 3],
        ["Regular capacity", "=B9*500"],
        *RATES[1:],
    ],
    "a remark that repeats a figure": [*DOWN, [], *RATES, [], ["We start with a stock of 200."]],
}


@pytest.mark.parametrize("name", ACCOUNTED_FOR)
def test_what_is_accounted_for_needs_no_edit(name, tmp_path):
    assert total(adopted(tmp_path, {"Plan": ACCOUNTED_FOR[name]})[0]) == pytest.approx(CLEAN_COST)


def test_pasted_costs_give_their_rate(tmp_path):
    made = [n + 10 for n in UNITS]
    rows = [*ACROSS, ["Production", *made], ["Production cost", *(14 * n for n in made)]]
    plan, _ = adopted(tmp_path, {"Plan": [*rows, [], ["Capacity", 9000], RATES[4]]})
    assert total(plan) == pytest.approx(14 * sum(UNITS))


def solver_model(tmp_path, **names):
    lines = [["Regular", *[1500] * 6], ["Overtime", *[800] * 6], ["Stock", *["=B4+B5-B2"] * 6]]
    path = save(tmp_path / "theirs.xlsx", {"Model": [*ACROSS, ["Production"], *lines, [], *RATES]})
    book = openpyxl.load_workbook(path)
    for name, text in {"adj": "Model!$B$4:$G$5", **names}.items():
        book.active.defined_names.add(DefinedName(f"solver_{name}", attr_text=text, hidden=True))
    book.save(path)
    return adopted(tmp_path, path)[0]


def test_the_cells_that_solver_changes_are_my_plan(tmp_path):
    plan = solver_model(tmp_path)
    assert total(plan) == pytest.approx(CLEAN_COST)
    assert read_workbook(plan).problem.my_plan == (2300,) * 6


def test_a_limit_that_is_only_in_solvers_dialog_is_asked_about(tmp_path):
    plan = solver_model(tmp_path, num="1", lhs1="Model!$B$6:$G$6", rel1="1", rhs1="900")
    assert "Model!B6:G6 <= 900" in str(to_settle(plan))


def test_with_no_demand_the_tables_that_were_seen_are_listed(tmp_path):
    rows = [["Osat", "Kevät", "Kesä"], ["Pumppu", 10, 20], ["Venttiili", 30, 45]]
    plan, messages = adopted(tmp_path, {"Taul1": rows})
    assert [row[0] for row in values(plan, "Links")[1:3]] == ["Demand", "?"]
    assert "pick Demand there" in messages[0].text


def test_many_copies_of_a_plan_are_a_few_rows(tmp_path):
    copies = {f"Trial {n}": [*DOWN, [], *([name, x + n] for name, x in RATES)] for n in range(15)}
    plan, _ = adopted(tmp_path, copies)
    assert 0 < len(to_settle(plan)) <= 10
    assert total(ignoring(plan)) == pytest.approx(CLEAN_COST)


@pytest.mark.parametrize("rows", SIDE_SHEETS[:5])
def test_an_unrelated_sheet_stops_nothing(rows, tmp_path):
    plan, _ = adopted(tmp_path, {"Misc": rows, "Plan": [*DOWN, [], *RATES]})
    assert total(plan) == pytest.approx(CLEAN_COST)


@pytest.mark.parametrize("seed", some(range(4), 4))
def test_products_under_any_name_are_all_planned_or_asked_about(seed, tmp_path):
    r, solved = random.Random(seed), 0
    for _case in range(10):
        names, shares = r.sample(EVERYDAY, 3), (0.6, 0.3, 0.1)
        corner = r.choice(["Product", "Demand", "Month", _])
        rows = [[corner, *MONTHS], *([n, *(s * x for x in UNITS)] for n, s in zip(names, shares))]
        rates = [["Regular capacity", 9000], ["Regular cost", 12], RATES[4]]
        plan, _messages = adopted(tmp_path, {"Plan": [*r.choice([rows, turned(rows)]), [], *rates]})
        if not to_settle(plan):
            solved += 1
            assert total(plan) == pytest.approx(12 * sum(UNITS)), names
    assert solved > 2


@pytest.mark.slow
@pytest.mark.parametrize("folder", ["their_books", "field", "own_layout"])
def test_the_shared_workbooks_are_right_or_stop(folder, tmp_path):
    need_shared(SHARED / folder)
    cases, right = json.loads((SHARED / folder / "expected.json").read_text("utf-8")), []
    for name, expected in cases.items():
        plan, _messages = adopted(tmp_path, SHARED / folder / name)
        try:
            result = solve(read_workbook(plan).problem)
        except InputError:
            assert 0 < len(to_settle(plan)) <= 10, name
            continue
        for key in expected.keys() & {"total_cost", "profit"}:
            assert getattr(result, key) == pytest.approx(expected[key]), name
            right.append(name)
    assert len(right) >= 0.8 * len(cases)


def test_the_last_stock_is_charged_if_their_own_formulas_charge_it(tmp_path):
    lines = [["Production", *UNITS], ["Stock", *["=B3-B2"] * 6], []]
    rates = [["Capacity", 9000], ["Unit cost", 1], ["Holding cost", 2], ["Closing stock", 50]]
    for formula, held in (("=B8*SUM(B4:G4)", 100), ("=B8*SUM(B4:F4)", 0)):
        plan, _ = adopted(tmp_path, {"Plan": [*ACROSS, *lines, *rates, ["Total cost", formula]]})
        assert total(plan) == pytest.approx(sum(UNITS) + 50 + held)
