"""How many calls into Excel a click takes. Each is slow."""

import datetime as dt

import pytest

from smoothplan.templates.new import blank_workbook
from tests.support.clicks import click
from tests.support.emulator import open_in_emulator
from tests.support.state import STATE


def weekly_plan(tmp_path, weeks):
    path = tmp_path / f"{weeks}.xlsx"
    path.write_bytes(blank_workbook(weeks, dt.date(2027, 1, 4), "week"))
    return open_in_emulator(path)


def operations(book, sheet, cells, value):
    book.sheets[sheet].range(cells).raw_value = value
    STATE.operations.clear()
    assert click("solve", book) == ""
    return STATE.operations.total()


def in_a_week(tmp_path, weeks):
    book = weekly_plan(tmp_path, weeks)
    return {
        "first": operations(book, "Costs", "B2", 10),
        "nothing changed": operations(book, "Costs", "B2", 10),
        "some layouts": operations(book, "Demand", "B30", 2600),
        "new figures": operations(book, "Demand", "B30", 2610),
        "every layout": operations(book, "Demand", f"A{weeks + 1}:B{weeks + 1}", ""),
    }


@pytest.mark.slow
def test_operations_do_not_grow_with_the_plan(tmp_path):
    year, two_years = in_a_week(tmp_path, 52), in_a_week(tmp_path, 104)
    print("operations for 52 and 104 weeks:", year, two_years)
    assert year["nothing changed"] < year["new figures"] < 500
    assert year["some layouts"] < 950
    assert all(two_years[kind] <= 1.05 * year[kind] for kind in ("first", "every layout"))


@pytest.mark.slow
def test_with_the_same_layout_the_planners_names_cost_nothing(tmp_path):
    book = weekly_plan(tmp_path, 52)
    for demand in (2590, 2600):
        operations(book, "Demand", "B30", demand)
    before = operations(book, "Demand", "B30", 2610)
    for number in range(100):
        book.names.add(f"Mine_{number}", "=Summary!$B$4")
        book.sheets["Demand"].names.add(f"Demand!Local_{number}", "=Demand!$B$2")
    assert operations(book, "Demand", "B30", 2620) == before < 500
