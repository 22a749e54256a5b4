"""The menu Use as, and links in an open workbook, in the emulated Excel."""

import functools
import shutil

import pytest

from tests.support.books import CLEAN_COST, ROOT, TEMPLATES, save
from tests.support.clicks import cells_of, click
from tests.support.emulator import open_in_emulator
from tests.support.links import THEIRS, link, theirs
from tests.support.state import STATE


def use_as(book, name, sheet, cells):
    book.sheets[sheet].activate()
    book.sheets[sheet].range(cells).select()
    return click(f"use-{name}", book)


@pytest.fixture
def book(tmp_path):
    return open_in_emulator(save(tmp_path / "theirs.xlsx", THEIRS))


def test_five_selections_make_a_plan(book):
    before = {name: cells_of(book, name) for name in THEIRS}
    said = use_as(book, "demand", "Sales", "A1:G2")
    assert "Row 2 of Links now gives Demand." in said
    assert "Period: Sep to Feb, in Sales!B1:G1" in said
    assert book.sheets.active.name == "Sales"
    use_as(book, "shift-capacity", "Rates", "B2:B3")
    use_as(book, "shift-cost", "Rates", "C2:C3")
    assert "add a row with 'Holding'" in click("check", book)
    assert "6 periods, total 10,700" in cells_of(book, "As linked").values()
    use_as(book, "holding", "Rates", "B5")
    use_as(book, "opening-stock", "Rates", "B6")
    assert click("solve", book) == ""
    assert book.sheets["Summary"].range("B4").value == CLEAN_COST
    assert {name: cells_of(book, name) for name in THEIRS} == before
    assert not any("last solve" in str(text) for text in cells_of(book, "Summary").values())


def test_a_link_follows_its_cells_when_a_row_is_inserted(book):
    use_as(book, "holding", "Rates", "B5")
    book.sheets["Rates"].range("1:1").insert("down")
    click("check", book)
    assert "Rates!B6" in cells_of(book, "As linked").values()


def test_a_check_writes_one_sheet_and_leaves_the_results_as_they_are(tmp_path):
    book = open_in_emulator(save(tmp_path / "plan.xlsx", theirs()))
    click("solve", book)
    results = {name: cells_of(book, name) for name in ("Summary", "Schedule", "As read")}
    book.sheets["Rates"].range("B6").value = 250
    assert "ready to solve" in click("check", book)
    assert "250" in cells_of(book, "As linked").values()
    assert {name: cells_of(book, name) for name in results} == results
    assert book.names["smoothplan_total_cost"].refers_to_range.value == CLEAN_COST


def test_a_selection_that_cannot_be_linked(tmp_path):
    book = open_in_emulator(save(tmp_path / "plan.xlsx", theirs()))
    click("solve", book)
    before = cells_of(book, "Links")
    assert "is empty" in use_as(book, "material", "Rates", "H9")
    assert "result sheet" in use_as(book, "material", "Summary", "B4")
    assert "sheet of your own" in use_as(book, "material", "Links", "B2")
    assert cells_of(book, "Links") == before


def test_an_older_format_is_raised(tmp_path):
    book = open_in_emulator(shutil.copy(ROOT / "tests" / "frozen" / "format-2.xlsx", tmp_path))
    assert "raised from 2 to 3" in click("add-links", book)
    assert "ready to solve" in click("check", book)
    assert "already has the sheet Links" in click("add-links", book)


def test_names_and_tables_in_an_open_workbook(tmp_path):
    sheets = theirs()
    sheets["Links"][1:3] = [
        link("Demand", "Units", "Sales!B1:G1"),
        link("Shift capacity", "Crews[Most]", of="Crews[Crew]"),
    ]
    book = open_in_emulator(save(tmp_path / "plan.xlsx", sheets))
    book.names.add("Units", "=Sales!$B$2:$G$2")
    book.sheets["Rates"].tables.add(book.sheets["Rates"].range("A1:C3"), name="Crews")
    assert click("solve", book) == ""
    assert book.sheets["Summary"].range("B4").value == CLEAN_COST


def test_the_example_gives_the_same_total_as_its_file(tmp_path, run):
    path = shutil.copy(TEMPLATES / "own-layout.xlsx", tmp_path)
    click("solve", book := open_in_emulator(path))
    total = run("solve", path, "--json")[1]["total_cost"]
    assert book.sheets["Summary"].range("B4").value == pytest.approx(total)


def test_where_excel_does_not_know_counta_a_range_is_typed(book):
    STATE.unknown_functions = ["COUNTA"]
    assert "will not follow" in use_as(book, "demand", "Sales", "A1:G2")
    assert cells_of(book, "Links")[1, 1] == "'Sales'!$B$2:$G$2"
    click("check", book)
    assert "6 periods, total 10,700" in cells_of(book, "As linked").values()


def test_a_chart_or_the_whole_sheet_is_answered_in_words(book):
    book.sheets["Sales"].activate()
    book.sheets["Sales"].api.Cells.Select()
    assert "The whole sheet is selected" in click("use-demand", book)
    STATE.chart_is_selected = True
    assert "perhaps a chart or a shape" in click("use-demand", book)
    assert [sheet.name for sheet in book.sheets] == list(THEIRS)


@pytest.mark.parametrize(("count", "separator"), [(2, ";"), (30, ",")])
def test_every_selected_area_is_linked_and_no_other(tmp_path, count, separator):
    rows = [["Item", "Jan", "Feb"], *([f"P{n}", 100 + n, 200 + n] for n in range(120))]
    book = open_in_emulator(save(tmp_path / "theirs.xlsx", {"Sales": rows}))
    STATE.list_separator, sheet = separator, book.sheets["Sales"]
    areas = [f"$B${row}:$C${row}" for row in range(10, 10 + 2 * count, 2)]
    selected = functools.reduce(book.app.api.Union, [sheet.range(each).api for each in areas])
    selected.Select()
    click("use-demand", book)
    written = book.sheets["Links"].range("B2:B40").formula
    assert [text for (text,) in written if text] == [f"=COUNTA(Sales!{each})" for each in areas]
    assert (book.sheets.active.name, book.app.api.Selection.Areas.Count) == ("Sales", count)


@pytest.mark.parametrize(
    ("rates", "selected"),
    [
        (
            [
                ["Item", "Text", "Line", "Hours"],
                ["Jar", "a", "L1", 1],
                ["Jar", "a", "L2", 2],
                ["Tub", "b", "L1", 3],
                ["Pot", "c", "L2", 1],
            ],
            "D2:D5",
        ),
        ([["Hours", "L1", "L2"], ["Jar", 1, 2], ["Tub", 3], ["Pot", None, 1]], "A1:C4"),
    ],
)
def test_routings_are_linked_on_a_sheet_that_has_no_column_route_yet(tmp_path, rates, selected):
    rows = [
        ["Input", "Cells", "Period", "Product", "Of"],
        ["Demand", "Sales!B2:B4", "Sales!B1", "Sales!A2:A4"],
        ["Holding", 1],
        ["Resource hours", 40, None, None, "L1"],
        ["Resource hours", 100, None, None, "L2"],
    ]
    sheets = {
        "Sales": [["Item", "Jan"], ["Jar", 20], ["Tub", 10], ["Pot", 5]],
        "Rates": rates,
        "Costs per unit": [["Line", "Cost"], ["L1", 2], ["L2", 5]],
        "Links": rows,
    }
    book = open_in_emulator(save(tmp_path / "plan.xlsx", sheets))
    assert "Route: L1 to L2" in use_as(book, "by-route-hours-on-resource", "Rates", selected)
    use_as(book, "by-route-route-cost", "Costs per unit", "B2:B3")
    click("solve", book)
    # Tubs take 30 of L1's hours, which leaves it 10 jars. 10 jars and 5 pots go to L2.
    assert book.sheets["Summary"].range("B4").value == 20 * 2 + 15 * 5
