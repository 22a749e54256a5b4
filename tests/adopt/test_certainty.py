"""A settled row is right. Anything else is a guess on its own row, and says what it would do."""

import json

import pytest

from smoothplan import InputError, read_workbook, solve
from tests.adopt.test_accounting import ignoring, to_settle
from tests.adopt.test_layouts import adopted, total
from tests.support.books import SHARED, edit, need_shared, shared_files, values

_ = None
TOP = ["Month", "Jan", "Feb", "Mar"]
SALES = [TOP, ["Demand", 100, 200, 300]]
RATES = [["Capacity per month", 250], ["Production cost per unit", 7], ["Holding cost per unit", 2]]
# March needs 50 more than can be made, which are held for a month.
COST = 600 * 7 + 50 * 2
GRID = [["Product", *TOP[1:]], ["Kettle", 60, 120, 200], ["Toaster", 40, 80, 100]]


def inputs_of(plan):
    return [row[0] for row in values(plan, "Links")[1:] if row[0]]


def note_of(plan, name):
    return next(row[-1] for row in values(plan, "Links") if row[0] == name)


def test_each_row_says_what_it_would_do(tmp_path):
    plan, _ = adopted(tmp_path, {"Plan": [*SALES, [], *RATES]})
    assert (
        note_of(plan, "Shift cost")
        == "Each unit made on Regular costs 7, from 'Production cost per unit'."
    )
    assert note_of(plan, "Demand") == "600 units are needed in 3 periods, from 'Demand'."


def test_a_part_of_a_label_is_only_a_guess(tmp_path):
    plan, _ = adopted(
        tmp_path, {"Plan": [*SALES, [], *RATES[:2], ["Holding cost, bonded shed", 2]]}
    )
    assert "? Holding" in inputs_of(plan)
    with pytest.raises(InputError, match="If that is right, pick Holding"):
        read_workbook(plan)
    assert total(ignoring(plan)) == COST


@pytest.mark.parametrize(
    "side",
    [
        [["Carrier", "Trucking Bac Ninh -> Hai Duong (USD/cont)"], ["Ames", 1], ["Birch", 1]],
        [["Part", "Supplier", "Note"], ["Flour", 1, "x"], ["Salt", 1, "y"], ["Yeast", 2, "z"]],
        [["Backorder percentage", 0.6]],
    ],
    ids=["a town", "a column of codes", "a share"],
)
def test_nothing_is_settled_from_these(side, tmp_path):
    plan, _ = adopted(tmp_path, {"Plan": [*SALES, [], *RATES, [], *side]})
    assert not {"Backlog", "Subcontract cost"} & {*inputs_of(plan)}
    assert total(ignoring(plan)) == COST


def test_a_caption_is_no_question(tmp_path):
    rows = [
        ["Table 3. Demand for finished goods"],
        *SALES,
        [],
        *RATES,
        [],
        ["Sum of all 3 cost parts"],
    ]
    assert total(adopted(tmp_path, {"Plan": rows})[0]) == COST


def test_orders_beside_the_forecast_are_mentioned(tmp_path):
    rows = [
        ["Month", "Forecast", "Customer orders"],
        ["Jan", 100, 130],
        ["Feb", 200, 90],
        ["Mar", 300, 20],
    ]
    plan, _ = adopted(tmp_path, {"Plan": [*rows, [], *RATES]})
    assert [note[:17] for note in to_settle(plan).values()] == ["'Customer orders'"]


def test_two_figures_for_one_demand_are_never_added(tmp_path):
    rows = [TOP, ["Demand max", 150, 260, 390], ["Demand current", 100, 200, 300]]
    plan, _ = adopted(tmp_path, {"Plan": [*rows, [], *RATES]})
    assert inputs_of(plan)[-2:] == ["? Demand", "?"]
    assert total(ignoring(plan)) == COST


def test_a_rate_is_not_read_until_it_is_converted(tmp_path):
    plan, _ = adopted(tmp_path, {"Plan": [TOP, ["Weekly demand", 25, 50, 75], [], *RATES]})
    (row,) = to_settle(plan)
    with pytest.raises(InputError, match=f"Links!H{row}"):
        read_workbook(ignoring(plan))
    edit(plan, **{f"Links_H{row}": 4})
    assert total(plan) == COST


def block(name, figures):
    return [[name], TOP, ["Demand", *figures], ["Opening stock", 10], [], []]


@pytest.mark.parametrize(
    "sheets",
    [
        {"Plans": [*block("Kettle", GRID[1][1:]), *block("Toaster", GRID[2][1:])]},
        {name: block(_, figures)[1:] for name, *figures in GRID[1:]},
    ],
    ids=["blocks", "sheets"],
)
def test_each_product_may_have_a_block_or_a_sheet(sheets, tmp_path):
    plan, _messages = adopted(tmp_path, sheets | {"Plant": RATES})
    (note,) = to_settle(plan).values()
    assert "Kettle and Toaster are planned together" in note
    products = read_workbook(ignoring(plan)).problem.products
    assert [(p.name, p.opening_stock) for p in products] == [("Kettle", 10), ("Toaster", 10)]
    assert total(plan) == COST - 20 * 7


def test_a_sheet_that_adds_up_the_products_is_none(tmp_path):
    sheets = {name: block(_, figures)[1:] for name, *figures in GRID[1:]}
    whole = [TOP, ["Demand", *(f"=Kettle!{c}2+Toaster!{c}2" for c in "BCD")]]
    plan, _messages = adopted(tmp_path, sheets | {"Both": whole, "Plant": RATES})
    assert total(ignoring(plan)) == COST - 20 * 7


def test_what_one_block_alone_has_is_guessed_to_be_its_own(tmp_path):
    toaster = [*block("Toaster", GRID[2][1:])[:4], ["Closing stock", 5]]
    plan, _ = adopted(
        tmp_path, {"Plans": [*block("Kettle", GRID[1][1:]), *toaster], "Plant": RATES}
    )
    assert "? Closing stock" in inputs_of(plan)
    assert [p.closing_stock or 0 for p in read_workbook(ignoring(plan)).problem.products] == [0, 5]


def test_their_plan_and_total_are_gathered_from_the_blocks(tmp_path):
    rows = []
    for name, *figures in GRID[1:]:
        rows += [[name], TOP, ["Demand", *figures], ["Production", *figures]]
        rows += [["Total cost", 7 * sum(figures)], []]
    rates = [["Capacity per month", 300], *RATES[1:]]
    plan, _ = adopted(tmp_path, {"Plans": rows, "Plant": rates})
    problem = read_workbook(ignoring(plan)).problem
    assert (problem.my_total, solve(problem).my_plan.total_cost) == (4200, 4200)


@pytest.mark.parametrize(
    ("rows", "guess", "reason"),
    [
        ([["Safety stock", 0.25, "of demand"]], "Minimum stock", "Beside it stands 'of demand'"),
        ([["Opening stock", 20, "pallets"]], "Opening stock", "speaks of 'pallet'"),
        ([["Backorder cost per order", 50]], "Backlog", "speaks of 'order'"),
        ([["Subcontract cost", 0]], "Subcontract cost", "what your own plan spends"),
        ([[], ["Forklifts"], ["Opening stock", 4]], "Opening stock", "under 'Forklifts'"),
        (
            [[], ["North"], ["Opening stock", 9], [], ["South"], ["Opening stock", 9]],
            "Opening stock",
            "could be that as well",
        ),
    ],
)
def test_what_stands_around_a_plain_label_makes_it_a_guess(rows, guess, reason, tmp_path):
    plan, _ = adopted(tmp_path, {"Plan": [*SALES, [], *RATES, *rows]})
    assert guess not in inputs_of(plan)
    assert reason in note_of(plan, f"? {guess}")


def test_a_cost_of_an_hour_is_not_one_of_a_unit(tmp_path):
    rates = [RATES[0], ["Regular hour cost", 3.5], ["Hours per unit", 2], RATES[2]]
    assert total(adopted(tmp_path, {"Plan": [*SALES, [], *rates]})[0]) == COST


def test_last_years_output_is_not_their_plan(tmp_path):
    past = [["Actuals"], TOP, ["Production", 90, 180, 240], [], ["Closing stock", 30]]
    plan, _ = adopted(tmp_path, {"Plan": [*SALES, [], *RATES], "Last year": past})
    assert not {"My plan", "Closing stock"} & {*inputs_of(plan)}


def test_sheets_that_are_versions_are_no_products(tmp_path):
    sheets = {"Optimistic": [TOP, ["Demand", 200, 400, 600]], "Pessimistic": SALES, "Plant": RATES}
    assert "? Demand" in inputs_of(adopted(tmp_path, sheets)[0])


def test_a_capacity_for_each_product(tmp_path):
    limits = [["Product", "Monthly capacity"], ["Kettle", 160], ["Toaster", 100]]
    plan, _ = adopted(tmp_path, {"Sales": GRID, "Limits": limits, "Plant": RATES[1:]})
    assert total(plan) == 600 * 7 + 40 * 2


def test_goods_in_transit(tmp_path):
    transit = [["Product", "Feb", "Mar"], ["Kettle", 0, 50], ["Toaster", 10, 0]]
    plan, _ = adopted(tmp_path, {"Sales": GRID, "In transit": transit, "Plant": RATES})
    assert total(plan) == 540 * 7


def test_goods_in_transit_with_no_period_arrive_once(tmp_path):
    items = [["Product", "In transit"], ["Kettle", 50], ["Toaster", 10]]
    plan, _ = adopted(tmp_path, {"Sales": GRID, "Items": items, "Plant": RATES})
    assert "60 units of Kettle and Toaster arrive in Jan" in note_of(plan, "? Receipts")
    assert total(ignoring(plan)) == 540 * 7 + 50 * 2


def test_receipts_that_are_picked_with_no_period_are_warned_of(tmp_path):
    plan, _ = adopted(tmp_path, {"Plan": [*SALES, [], *RATES, ["At sea", 30]]})
    (row,) = to_settle(plan)
    edit(plan, **{f"Links_A{row}": "Receipts"})
    assert "again in every period" in str(read_workbook(plan).messages[0])
    edit(plan, **{f"Links_C{row}": "All"})
    assert total(plan) == 510 * 7 + 20 * 2


def test_their_own_plan_and_total_are_proposed_and_agree(tmp_path):
    lines = [["Workers", 10, 10, 12], ["Production", 100, 200, 240], ["Subcontracted", 0, 0, 60]]
    rates = [
        ["Output per worker per month", 20],
        ["Initial workforce", 10],
        ["Wage per month", 100],
        ["Hiring cost", 30],
        ["Layoff cost", 50],
        ["Subcontract cost", 9],
        RATES[2],
        ["Total cost", 32 * 100 + 2 * 30 + 60 * 9],
    ]
    plan, _ = adopted(tmp_path, {"Plan": [*SALES, *lines, [], *rates]})
    assert {"My plan", "My workers", "My bought", "My total"} <= {*inputs_of(plan)}
    result = solve(read_workbook(plan).problem)
    assert (result.my_plan.total_cost, result.messages) == (3800, ())


def balanced(*lines, rates=RATES, more=()):
    """Their stock, in row 5, gains the two ``lines`` in rows 3 and 4."""
    stock = ["=B3+B4-B2", "=B5+C3+C4-C2", "=C5+D3+D4-D2"]
    return {"Plan": [*SALES, *lines, ["Ending stock", *stock], [], *rates, *more]}


def test_their_output_is_what_their_stock_gains(tmp_path):
    sheets = balanced(["Regular", 100, 200, 250], ["Overtime", 0, 40, 10])
    problem = read_workbook(ignoring(adopted(tmp_path, sheets)[0])).problem
    assert list(problem.my_plan) == [100, 240, 260]


def test_purchases_with_no_price_are_asked_about(tmp_path):
    plan, _ = adopted(tmp_path, balanced(["Production", 100, 200, 250], ["Purchases", 0, 0, 50]))
    assert "stock balance counts it" in note_of(plan, "?")


def test_a_rate_that_only_their_total_reads_is_asked_about(tmp_path):
    more = [["Freight per unit", 3], ["Total cost", "=SUM(B3:D3)*(B8+B10)+SUM(B5:D5)*B9"]]
    sheets = balanced(["Production", 100, 250, 250], ["Overtime", 0, 0, 0], more=more)
    assert "'Freight per unit'" in note_of(adopted(tmp_path, sheets)[0], "?")


@pytest.mark.parametrize(
    "row", [["Hiring cost", 5, "per unit"], ["Overtime per unit over capacity", 5]]
)
def test_a_figure_per_unit_is_not_for_a_worker_or_a_capacity(row, tmp_path):
    plan, _ = adopted(tmp_path, {"Plan": [*SALES, [], *RATES, row]})
    assert total(ignoring(plan)) == COST


def test_a_second_capacity_with_no_shift_is_warned_of(tmp_path):
    plan, _ = adopted(tmp_path, {"Plan": [*SALES, [], *RATES, ["Annex", 30]]})
    (row,) = to_settle(plan)
    edit(plan, **{f"Links_A{row}": "Shift capacity"})
    assert "added to that of Regular" in str(read_workbook(plan).messages[0])


def test_a_result_under_total_is_no_closing_stock(tmp_path):
    rows = [[*TOP, "Total"], [*SALES[1], "=SUM(B2:D2)"], ["Spare", 1, 4, 2, "=SUM(B3:D3)"]]
    rows += [["End inventory", "=B3", "=C3", "=D3", "=E3*3"], [], *RATES]
    assert not any("Closing" in name for name in inputs_of(adopted(tmp_path, {"Plan": rows})[0]))


def test_their_formulas_show_that_holding_is_on_average_stock(tmp_path):
    stocks = [["Start", 0, "=B5", "=C5"], ["End", *(f"={c}4+{c}3-{c}2" for c in "BCD")]]
    costs = ["Keeping", *(f"=({c}4+{c}5)/2*$B$10" for c in "BCD")]
    plan, _ = adopted(
        tmp_path, {"Plan": [*SALES, ["Production", 100, 250, 250], *stocks, costs, [], *RATES]}
    )
    assert read_workbook(ignoring(plan)).problem.holding_charged_on == "average stock"


@pytest.mark.slow
@pytest.mark.parametrize("path", shared_files("proposals"))
def test_the_shared_layouts_are_right_or_stop(path, tmp_path):
    need_shared(path)
    expected = json.loads((SHARED / "proposals" / "expected.json").read_text("utf-8"))[path.name]
    plan, _ = adopted(tmp_path, path)
    assert not {*expected.get("must_not_link", ())} & {*inputs_of(plan)}
    rows = values(plan, "Links")
    is_only_picking = all(
        rows[n - 1][1] is not None and rows[n - 1][7] != "?" for n in to_settle(plan)
    )
    # These two need the figures that are asked about.
    if is_only_picking and path.stem not in ("batch_bom", "orders_beside_forecast"):
        assert total(ignoring(plan)) == pytest.approx(expected["total_cost"])
    else:
        assert to_settle(plan)
