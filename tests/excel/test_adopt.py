"""The button Use this workbook, in the emulated Excel."""

from tests.adopt.test_layouts import LAYOUTS
from tests.support.books import CLEAN_COST, save
from tests.support.clicks import cells_of, click
from tests.support.emulator import open_in_emulator


def test_it_adds_sheets_that_follow_the_planners_cells(tmp_path):
    book = open_in_emulator(save(tmp_path / "theirs.xlsx", LAYOUTS["one sheet"]))
    before = cells_of(book, "Plan")
    assert "The links are added" in click("adopt", book)
    assert (book.sheets.active.name, cells_of(book, "Plan")) == ("To review", before)
    book.sheets["Plan"].range("B13").value = 3
    click("solve", book)
    assert book.sheets["Summary"].range("B4").value == CLEAN_COST + 3100
    assert "already has input sheets" in click("adopt", book)


def test_a_percentage_is_seen_in_an_open_workbook(paper):
    book = open_in_emulator(paper)
    book.sheets["Costs"].range("E2").number_format = "0%"
    assert "Costs!E2: '400%' is in percent" in click("check", book)


def test_an_optional_sheet_is_added_once(paper):
    book = open_in_emulator(paper)
    assert click("add-resources", book) == ""
    assert cells_of(book, "Products")[0, 3] == cells_of(book, "Resources")[0, 1] == "Machine 1"
    click("solve", book)
    assert book.sheets["Summary"].range("B4").value == 5940
    assert "already has the sheet Resources" in click("add-resources", book)
