"""Drop-down lists that the button adds, in the emulated Excel."""

import pytest

from tests.support.books import TEMPLATES
from tests.support.clicks import cells_of, click
from tests.support.emulator import open_in_emulator
from tests.support.lists import entries_in
from tests.support.state import STATE


def list_under(book, sheet, heading):
    column = next(c for (r, c), text in cells_of(book, sheet).items() if (r, text) == (0, heading))
    return entries_in(STATE.excel.workbook.vba_get("Worksheets", [sheet]), (7, column))


@pytest.mark.parametrize(("local", "taken"), [",,", ";,", ";;"])
def test_each_entry_stands_alone_in_any_region(local, taken):
    book = open_in_emulator(TEMPLATES / "products.xlsx")
    STATE.list_separator, STATE.separator_taken = local, taken
    assert click("add-routes", book) == ""
    assert list_under(book, "Routes", "Bought") == ["yes", "no"]
    assert list_under(book, "Routes", "Product") == ["Chairs", "Tables", "Benches"]


def test_the_list_of_links_offers_every_input(paper):
    click("add-links", book := open_in_emulator(paper))
    entries = list_under(book, "Links", "Input")
    assert (entries[0], entries[-1], "Holding" in entries) == ("Demand", "Ignore", True)


def test_a_list_that_comes_out_wrong_is_removed_and_the_planner_is_told(paper, expected_failures):
    expected_failures.append("add a drop-down list")
    book = open_in_emulator(paper)
    STATE.separator_taken = "s"
    assert "could not add a drop-down list" in click("add-routes", book)
    assert list_under(book, "Routes", "Bought") is None
