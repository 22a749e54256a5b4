"""Link once, and then solve other exports of the same layout."""

import csv
import datetime as dt

import pytest

from smoothplan import InputError, read_workbook, solve_workbook
from smoothplan.cells import limits
from smoothplan.xlsx import csv_file
from tests.support.books import save, values
from tests.support.links import link, linked

TOP = ["Item", "Due", "Qty"]
ORDERS = [TOP, ["Jam", dt.date(2027, 1, 5), 10], ["Jam", dt.date(2027, 2, 9), 20]]
NEXT_WEEK = [*ORDERS, ["Oil", dt.date(2027, 3, 20), 5], ["Jam", dt.date(2027, 1, 25), 1]]
IN_NEXT_WEEK = {"Jam": (11, 20, 0), "Oil": (0, 0, 5)}
RATES = [["Most", 100], ["Rate", 2]]
REST = [link("Shift capacity", "Rates!B1"), link("Shift cost", "Rates!B2"), link("Holding", 1)]


def order_plan(folder, *more, ranges=("Orders!C:C", "Orders!B:B", "Orders!A:A")):
    rows = link("Demand", *ranges), link("Period length", "month"), *REST, *more
    sheets = linked({"Orders": ORDERS, "Rates": RATES}, *rows)
    return save(folder / "plan.xlsx", sheets | {"Commitments": [["Shifts"], [1]]})


def write_csv(path, rows, **options):
    with path.open("w", newline="", encoding="utf-8") as out:
        csv.writer(out, **options).writerows(rows)
    return path


def demand(export, plan):
    return {p.name: p.demand for p in read_workbook(export, links=plan).problem.products}


def warnings(export, plan):
    return [m.text for m in read_workbook(export, links=plan).messages if m.level == "warning"]


@pytest.mark.parametrize(
    "ranges",
    [
        ("Orders!C:C", "Orders!B:B", "Orders!A:A"),
        ("=SUM(Orders!C2:C3)", "Orders!B2:B3", "Orders!A2:A3"),
    ],
)
def test_new_rows_products_and_periods_are_taken_in(tmp_path, ranges):
    plan = order_plan(tmp_path, ranges=ranges)
    whole = save(
        tmp_path / "whole.xlsx", {"Orders": NEXT_WEEK, "Rates": [["Most", 100], ["Rate", 3]]}
    )
    assert (demand(whole, plan), warnings(whole, plan)) == (IN_NEXT_WEEK, [])
    result = solve_workbook(whole, links=plan)
    assert [s.total_cost for s in result.scenarios] == [3 * 36, 3 * 300]
    assert values(tmp_path / "whole-solved.xlsx", "Summary")[3][1] == 108
    text = write_csv(tmp_path / "week 2.csv", NEXT_WEEK, delimiter=";")
    assert demand(text, plan) == IN_NEXT_WEEK
    assert warnings(text, plan) == []
    notes = [m.text for m in read_workbook(text, links=plan).messages]
    assert "New since the plan: the product 'Oil'." in notes
    assert any(note.startswith("The figures on Rates are the plan's own") for note in notes)


def test_columns_in_another_order_are_found_by_their_headings(tmp_path):
    export = write_csv(tmp_path / "new.csv", [["No", *row[::-1]] for row in NEXT_WEEK])
    assert demand(export, order_plan(tmp_path)) == IN_NEXT_WEEK


def grid(items, months):
    rows = [[name, *range(n + 1, n + 1 + len(months))] for n, name in enumerate(items)]
    totals = ["Total", *map(sum, zip(*(row[1:] for row in rows)))]
    return [["Item", *months], *rows, totals, [], ["Most", 100], ["Rate", 2 * len(items)]]


@pytest.mark.parametrize(
    ("items", "months"), [("ABCDEF", ["Feb", "Mar", "Apr", "May"]), ("BC", ["Feb", "Mar"])]
)
def test_a_grid_grows_and_shrinks_and_the_figures_under_it_move(tmp_path, items, months):
    rows = [
        link("Demand", "P!B2:D4", "P!B1:D1", "P!A2:A4"),
        link("Shift capacity", "P!B7"),
        link("Shift cost", "P!B8"),
    ]
    plan = save(
        tmp_path / "plan.xlsx",
        linked({"P": grid("ABC", ["Jan", "Feb", "Mar"])}, *rows, link("Holding", 1)),
    )
    problem, messages = read_workbook(
        save(tmp_path / "new.xlsx", {"P": grid(items, months)}), links=plan
    )
    assert ([p.name for p in problem.products], list(problem.periods)) == (list(items), months)
    named = "3 products, 'D', 'E' and 'F'" if "D" in items else "not in this file: the product 'A'"
    assert [named in message.text for message in messages] == [True]
    assert (problem.shifts[0].capacity[0], problem.shifts[0].cost[0]) == (100, 2 * len(items))


def test_a_part_of_a_table_stays_that_part(tmp_path):
    rows = [["Jan", "Feb", "Mar"], [1, 2, 4]]
    sheets = linked({"S": rows, "Rates": RATES}, link("Demand", "S!A2:B2", "S!A1:B1"), *REST)
    export = save(tmp_path / "new.xlsx", {"S": [rows[0], [5, 6, 7]], "Rates": RATES})
    assert demand(export, plan := save(tmp_path / "plan.xlsx", sheets)) == {"Demand": (5, 6)}
    assert "just past" in warnings(export, plan)[0]


def test_a_formula_on_links_is_worked_out_from_the_export(tmp_path):
    plan = order_plan(tmp_path, link("Material", "=Rates!B2*10"))
    export = save(tmp_path / "new.xlsx", {"Orders": ORDERS, "Rates": [["Most", 100], ["Rate", 3]]})
    assert read_workbook(export, links=plan).problem.products[0].material == (30, 30)
    plan = order_plan(tmp_path, link("Material", "=AVERAGE(Orders!C2:C3)"))
    with pytest.raises(InputError, match=r"Links!B7: This formula reads a sheet that the export"):
        read_workbook(export, links=plan)


@pytest.mark.parametrize(
    ("sheets", "words"),
    [
        (
            {"Orders": [["Item", "Due", "Price"], *ORDERS[1:]], "Rates": RATES},
            "Links!B2: This file is laid out otherwise",
        ),
        ({"Orders": ORDERS, "Rates 2": RATES}, "Links!B4: There is no sheet 'Rates'"),
        ({"Rates": RATES}, "Links!B2: There is no sheet 'Orders'"),
        ({"Sheet1": [["Name", "Age"], ["Ann", 41]]}, "laid out otherwise"),
    ],
)
def test_another_layout_is_refused(tmp_path, sheets, words):
    with pytest.raises(InputError, match=words):
        read_workbook(save(tmp_path / "new.xlsx", sheets), links=order_plan(tmp_path))


def test_the_commands(tmp_path, run, paper):
    plan, folder = order_plan(tmp_path), tmp_path / "plants"
    folder.mkdir()
    write_csv(folder / "leeds.csv", NEXT_WEEK)
    save(folder / "york.xlsx", {"Export": ORDERS})
    assert (
        run("check", folder / "leeds.csv", "--links", plan, "--json")[1]["read"]["total_demand"]
        == 36
    )
    batch = [
        "batch",
        folder,
        "--links",
        plan,
        "--out",
        tmp_path / "out",
        "--skip-unchanged",
        "--json",
    ]
    found = [(row["output"], row["total_cost"]) for row in run(*batch)[1]["files"]]
    assert found == [("leeds.xlsx", 72), ("york.xlsx", 60)]
    order_plan(tmp_path, link("Material", 1))
    assert [row["total_cost"] for row in run(*batch)[1]["files"]] == [108, 90]
    before = plan.read_bytes()
    assert run("solve", folder / "york.xlsx", "--links", plan, "-o", plan)[0] == 2
    assert "no sheet Links" in run("solve", folder / "york.xlsx", "--links", paper)[1]
    assert run("solve", folder / "leeds.csv", "--links", plan, "--in-place")[0] == 2
    assert plan.read_bytes() == before


def test_a_csv_file_over_the_limit_is_refused_before_it_is_parsed(tmp_path, monkeypatch):
    monkeypatch.setitem(limits.MOST, "linked cells on one sheet", 100)
    monkeypatch.setattr(csv_file, "_decoded", None)
    with pytest.raises(InputError, match="too large"):
        read_workbook(write_csv(tmp_path / "new.csv", NEXT_WEEK * 10), links=order_plan(tmp_path))


def test_a_code_in_a_csv_file_stays_text():
    sheet, _ = csv_file.read_csv(b"007,12E3,12345678901234567,1.50,-3\n")
    assert list(sheet.cells.values()) == ["007", "12E3", "12345678901234567", 1.5, -3]
