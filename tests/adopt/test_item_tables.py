"""Tables and blocks by product, which have more in them than a plan needs."""

import pytest

from smoothplan import read_workbook
from tests.adopt.test_accounting import ignoring
from tests.adopt.test_certainty import COST, GRID, RATES, inputs_of, note_of
from tests.adopt.test_layouts import adopted, total

THREE = [*GRID, ["Mixer", 0, 0, 0]]


def with_items(folder, *columns):
    items = [list(row) for row in zip(["Product", "Kettle", "Toaster", "Mixer"], *columns)]
    return adopted(folder, {"Sales": THREE, "Items": items, "Plant": RATES})[0]


def stocks(plan):
    return [p.opening_stock for p in read_workbook(ignoring(plan)).problem.products]


def test_a_column_of_1_2_3_is_no_periods(tmp_path):
    plan = with_items(tmp_path, ["Line", 1, 2, 3], ["Opening stock", 20, 5, 0])
    assert "'Line'" in note_of(plan, "?")
    assert stocks(plan) == [20, 5, 0]


def test_a_date_is_that_of_the_goods_in_transit_alone(tmp_path):
    columns = ["Opening stock", 20, 5, 0], ["In transit", 50, 10, 0], ["ETA", "Mar", "Feb", "Jan"]
    plan = with_items(tmp_path, *columns)
    assert "dated by 'ETA'" in note_of(plan, "? Receipts")
    assert stocks(plan) == [20, 5, 0]
    assert total(plan) == (600 - 25 - 60) * 7


def test_several_rows_of_stock_for_a_product_are_not_just_added(tmp_path):
    rows = [["Product", "Status", "On hand"], ["Kettle", "Free", 5], ["Kettle", "Blocked", 90]]
    sheets = {"Sales": GRID, "Stock": [*rows, ["Toaster", "Free", 7]], "Plant": RATES}
    assert "several rows" in note_of(adopted(tmp_path, sheets)[0], "? Opening stock")


@pytest.mark.parametrize("head", [lambda name: ["Item:", name], lambda name: [name]])
def test_blocks_may_have_numbered_periods(head, tmp_path):
    rows = []
    for name, *figures in GRID[1:]:
        rows += [head(name), ["Month", 1, 2, 3], ["Forecast", *figures], []]
    plan = ignoring(adopted(tmp_path, {"MPS": rows, "Plant": RATES})[0])
    assert [p.name for p in read_workbook(plan).problem.products] == ["Kettle", "Toaster"]
    assert total(plan) == COST


def test_the_hours_of_one_machine_among_several_are_a_guess(tmp_path):
    use = [["Product", "Saw (min)", "Lathe (min)"], ["Kettle", 6, 12], ["Toaster", 3, 9]]
    machines = [["Machine", "How many", "Hours per month"], ["Saw", 2, 40], ["Lathe", 3, 45]]
    plan, _ = adopted(
        tmp_path, {"Sales": GRID, "Items": use, "Machines": machines, "Plant": RATES[2:]}
    )
    assert {"Hours on resource", "? Resource hours"} <= {*inputs_of(plan)}
