"""Links in real files: formulas, names and tables; the sheets that are written; other people's layouts."""

import json

import openpyxl
import pytest
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.formula import ArrayFormula
from openpyxl.worksheet.table import Table

from smoothplan import InputError, read_workbook, solve, solve_workbook
from smoothplan.cells import limits
from tests.support.books import (
    CLEAN_COST,
    MONTHS,
    ROOT,
    SHARED,
    UNITS,
    edit,
    need_shared,
    parts,
    save,
    shared_files,
    text_in,
    values,
)
from tests.support.links import link, theirs


@pytest.fixture
def plan(tmp_path):
    listed = [["Month", "Qty [units]"], *map(list, zip(MONTHS, UNITS)), ["Total", sum(UNITS)]]
    book = openpyxl.load_workbook(
        path := save(tmp_path / "plan.xlsx", theirs(**{"Tom's list": listed}))
    )
    book["Tom's list"].add_table(Table(displayName="Orders", ref="A1:B8", totalsRowCount=1))
    names = {
        "Units": "Sales!$B$2:$G$2",
        "Same": "Units",
        "Loop": "Loop",
        "Moving": "OFFSET(Sales!$B$2,0,0,1,6)",
        "Gone": "#REF!$A$1",
        "Theirs": "[1]Sales!$B$2",
        "Night": "Rates!$B$3",
    }
    for name, text in names.items():
        book.defined_names[name] = DefinedName(name, attr_text=text)
    book["Sales"].defined_names["Months"] = DefinedName("Months", attr_text="Sales!$B$1:$G$1")
    book.save(path)
    return path


def cost(path):
    return solve(read_workbook(path).problem).total_cost


@pytest.mark.parametrize(
    ("cells", "period"),
    [
        ("=Sales!B2:G2", "=Sales!$B$1:$G$1"),
        ("=SUM(Sales!B2:G2)", "=counta(Sales!B1:G1)"),
        ("=SUM(Sales!$2:$2)", "=COUNTA(Sales!1:1)"),
        ("units", "Months"),
        ("=SUM(Same)", "Sales!Months"),
        ("Orders[Qty '[units']]", "=COUNTA(Orders[[#Data],[Month]])"),
        ("'Tom''s list'!B2:B7", "Tom''s list'!A2:A7"),
        ("Tom's list!B2:B7", "=COUNTA('Tom''s list'!A2:A7)"),
    ],
)
def test_each_way_to_write_a_range(plan, cells, period):
    edit(plan, Links_B2=cells, Links_C2=period)
    assert (cost(plan), read_workbook(plan).messages) == (CLEAN_COST, ())


def test_any_other_formula_is_one_figure(tmp_path):
    plan = save(tmp_path / "plan.xlsx", theirs())
    edit(plan, Links_B2="=Sales!B2:G2", Links_C2="=Sales!B1:G1", Links_B3="=Rates!B2:B3")
    edit(plan, Links_B5="=Rates!B5*1.5", Links_B6="=SUM(Rates!B6,Rates!B5)")
    (product,) = read_workbook(plan).problem.products
    assert (product.holding[0], product.opening_stock) == (3, 202)


def test_a_reference_that_spills_over_its_neighbours(plan):
    edit(plan, Links_B7=ArrayFormula("B7:C7", "=Rates!B5:C5"), Links_A7="Material", Links_C7=0)
    assert read_workbook(plan).problem.products[0].material == (2,) * 6


def test_a_word_under_of_that_is_also_the_name_of_a_figure(plan):
    edit(
        plan,
        Links_B3="Rates!B2",
        Links_E3="Day",
        Links_A7="Shift capacity",
        Links_B7="Night",
        Links_E7="Night",
    )
    assert cost(plan) == CLEAN_COST


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Loop", "circle"),
        ("=B5+1", "circle"),
        ("=B5", "circle"),
        ("=SUM(Moving)", "not one range"),
        ("Gone", "deleted"),
        ("=SUM(Rates!#REF!)", "deleted"),
        ("Theirs", "only into its own"),
        ("=2*[1]Rates!B5", "only into its own"),
        ("Orders[Price]", "no column 'Price'"),
        ("Summary!B4", "result sheet"),
        ("=Summary!B4/1000", "result sheet"),
    ],
)
def test_a_reference_that_leads_nowhere(plan, text, words):
    if "Summary" in text:
        solve_workbook(plan, plan)
    edit(plan, Links_B5=text)
    with pytest.raises(InputError) as caught:
        read_workbook(plan)
    found = caught.value.messages[0]
    assert (found.cell, words in found.text) == ("Links!B5", True), found


def test_a_figure_that_is_worked_out_from_its_own_link(plan):
    edit(plan, Rates_B5="=Links!B5", Links_B5="=Rates!B5")
    with pytest.raises(InputError, match=r"Links!B5: Rates!B5 is worked out from this cell"):
        read_workbook(plan)


def test_a_solve_shows_what_each_row_found_and_leaves_their_sheets_alone(plan, run):
    before = parts(plan)
    assert run("solve", plan, "--in-place", "--json")[1]["total_cost"] == CLEAN_COST
    assert [2, "Demand", "6 periods, total 10,700", "Sales!B2:G2", "Period: Sales!B1:G1"] in values(
        plan, "As linked"
    )
    assert "Rates!B6" in text_in(plan, "As read")
    assert all(parts(plan)[name] == data for name, data in before.items() if "worksheets/" in name)
    assert "Links row 2, Demand: 6 periods, total 10,700" in run("check", plan)[1]
    assert run("check", plan, "--json")[1]["read"]["links"][3] == {"cell": "Links!A5", "found": "2"}


def test_a_huge_sheet_that_no_link_points_at_does_not_matter(tmp_path, monkeypatch):
    for limit in ("cells on one input sheet", "linked cells on one sheet"):
        monkeypatch.setitem(limits.MOST, limit, 500)
    huge = [["Order", "Units"], *([n, n] for n in range(400))]
    sheets = theirs(Orders=huge, Parameters=huge)
    sheets["Rates"] = [*sheets["Rates"], *huge]
    assert cost(save(tmp_path / "plan.xlsx", sheets)) == CLEAN_COST


def test_adding_links_raises_an_older_format_and_gives_a_drop_down_list(tmp_path, run):
    old, path = ROOT / "tests" / "frozen" / "format-2.xlsx", tmp_path / "new.xlsx"
    code, said = run("new", path, "--from", old, "--add", "links")
    assert (code, "raised from 2 to 3" in said, cost(path)) == (0, True, cost(old))
    book = openpyxl.load_workbook(path)
    assert ["Format", 3] in values(path, "Settings")
    (rule,) = book["Links"].data_validations.dataValidation
    sheet, _, area = rule.formula1.rpartition("!")
    entries = [row[0].value for row in book[sheet.strip("'")][area.replace("$", "")]]
    assert (entries[:2], entries[-1], "A2" in rule) == (
        ["Demand", "Shift capacity"],
        "Ignore",
        True,
    )


def test_a_sheet_is_added_beside_one_of_the_planners_with_that_name(tmp_path, run):
    sheets = theirs(link("Ignore", "Settings!A1"), Settings=[["Colour", "Blue"]])
    run(
        "new",
        path := tmp_path / "new.xlsx",
        "--from",
        save(tmp_path / "old.xlsx", sheets),
        "--add",
        "settings",
    )
    book = openpyxl.load_workbook(path)
    book["Settings (smoothplan)"]["B3"] = 50
    book.save(path)
    assert read_workbook(path).problem.products[0].closing_stock == 50


@pytest.mark.parametrize("path", shared_files("their_books"))
def test_other_layouts_give_their_totals(path, tmp_path):
    need_shared(path)
    rows, expected = (
        json.loads((SHARED / "their_books" / name).read_text("utf-8")).get(path.name)
        for name in ("links.json", "expected.json")
    )
    if rows is None:
        pytest.skip("this case has no links")
    book = openpyxl.load_workbook(path)
    sheet = book.create_sheet("Links")
    for row in rows:
        sheet.append(row)
    book.save(copy := tmp_path / path.name)
    problem, messages = read_workbook(copy)
    result = solve(problem)
    found = {"total_cost": result.total_cost, "profit": result.profit}
    assert [found[key] for key in found if key in expected] == [
        pytest.approx(expected.get("profit", expected.get("total_cost")))
    ]
    assert [m for m in messages if "so we computed them" not in m.text] == []
