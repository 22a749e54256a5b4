"""Checks of Add a sheet and Use as."""

import functools

from smoothplan.catalogue import inputs, links
from smoothplan.cells.addresses import Area, a1, a1_area
from smoothplan.cells.ranges import Range
from smoothplan.cells.references import cells_in
from smoothplan.errors import InputError
from smoothplan.excel.cells import LiveBook
from smoothplan.excel.live import add_optional, use_as
from smoothplan.excel.selftest.outcome import Check, NotAsExpected, expect
from smoothplan.excel.selftest.scratch import Scratch, Sheets, workbook_of
from smoothplan.excel.writing.lists import Entries, has_entries
from smoothplan.templates.optional import OPTIONAL, pages_for_plan

_PLAN: Sheets = {
    "Demand": [["Period", "Demand"], [1, 80], [2, 160], [3, 240]],
    "Capacity": [["Period", "Regular", "Overtime"], ["All", 100, 100]],
    "Costs": [["Period", "Regular", "Overtime", "Holding"], ["All", 10, 15, 4]],
}
_SALES: Sheets = {
    "Sales": [["Item", "Jan", "Feb"], *([f"Part {n}", 100 + n, 200 + n] for n in range(80))]
}
_DEMAND = links.action_for(inputs.DEMAND.name)


def _add(key: str, scratch: Scratch) -> None:
    live = LiveBook(book := scratch.open(workbook_of(_PLAN)))
    pages = pages_for_plan([key], live, live.sheet_names)
    expect("Messages", [str(each) for each in add_optional(book, key)], [])
    expect("The sheets", scratch.sheet_names(), [*_PLAN, *(page.name for page in pages)])
    for page in pages:
        expect(f"{page.name}!A1", scratch.value(page.name, "A1"), page.rows[0][0])
        for area, entries in page.choices:
            _try_list(scratch, page.name, a1(*area[2:]), entries)


def _try_list(scratch: Scratch, sheet: str, address: str, entries: Entries) -> None:
    """Excel's own verdict on an entry shows how it has split the list."""
    cell, what = scratch.cell(sheet, address), f"The list in {sheet}!{address}"
    source = scratch.native.list_source(cell)
    if not has_entries(source, entries, scratch.native.list_separator(scratch.app)):
        raise NotAsExpected(f"{what} is {source!r}")
    last: object = entries[-1]
    if isinstance(entries, Range):
        last = scratch.value(entries.sheet, a1(*entries.area[2:]))
    for entry, is_listed in ((last, True), ("no such entry", False)):
        cell.raw_value = entry
        expect(f"{what} has {entry!r}", scratch.hands.is_on_its_list(cell), is_listed)


def _use(areas: list[Area], scratch: Scratch) -> None:
    book = scratch.open(workbook_of(_SALES))
    scratch.hands.select(book.sheets["Sales"], [a1_area(area) for area in areas])
    expect("Messages", [str(each) for each in use_as(book, _DEMAND)[1]], [])
    cells = [f"B{row}" for row in range(2, len(areas) + 3)]
    linked = [cells_in(str(scratch.cell(links.SHEET, each).formula)) for each in cells]
    expect("The linked cells", linked, [*([("sales", area)] for area in areas), []])
    expect("The count in Links!B2", scratch.value(links.SHEET, "B2"), 2)
    expect("The sheet in front", book.sheets.active.name, "Sales")


def _use_chart(scratch: Scratch) -> None:
    sheet = scratch.open(workbook_of(_SALES)).sheets["Sales"]
    figures = sheet.range("B1:B9")
    chart = sheet.charts.add(200, 10, 200, 100, source=figures, plot_by="columns", style=None)
    scratch.hands.select_chart(chart)
    _expect_refusal(scratch, "No cells are selected")


def _use_whole_sheet(scratch: Scratch) -> None:
    scratch.hands.select(scratch.open(workbook_of(_SALES)).sheets["Sales"], ["1:1048576"])
    _expect_refusal(scratch, "The whole sheet is selected")


def _expect_refusal(scratch: Scratch, start: str) -> None:
    try:
        answer = " ".join(use_as(scratch.book, _DEMAND)[0])
    except InputError as error:
        answer = error.messages[0].text
    expect("The answer", answer[: len(start)], start)
    expect("The sheets", scratch.sheet_names(), list(_SALES))


_ROWS = [(row, 1, row, 2) for row in range(10, 70, 2)]
CHECKS = [
    *(
        Check(f"Add a sheet: {name}", functools.partial(_add, key))
        for key, name in OPTIONAL.items()
    ),
    Check("Use as, with one area", functools.partial(_use, _ROWS[:1])),
    Check(f"Use as, with {len(_ROWS)} areas", functools.partial(_use, _ROWS)),
    Check("Use as, with a chart selected", _use_chart),
    Check("Use as, with the whole sheet selected", _use_whole_sheet),
]
