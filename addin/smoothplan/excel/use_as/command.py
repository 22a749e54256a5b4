"""The menu Use as: add a row to Links for the cells that are selected."""

from typing import Any

from smoothplan.adopt.link_cells import Row, in_words, link_cells
from smoothplan.catalogue import inputs, links
from smoothplan.cells.addresses import WHOLE_SHEET, a1, address, parse_area
from smoothplan.cells.ranges import DOWN, Range
from smoothplan.cells.references import within
from smoothplan.cells.sheet import Sheet, drop_blanks
from smoothplan.errors import InputError, Message, SmoothplanError
from smoothplan.excel.cells import LiveBook
from smoothplan.excel.cosmetic import cosmetic
from smoothplan.excel.use_as.labels import row_for
from smoothplan.excel.use_as.routes import route_row_for
from smoothplan.excel.writing.new_sheets import TYPED_ADDRESSES, add_sheets, raise_format
from smoothplan.excel.writing.values import Values
from smoothplan.inputs.findings import Findings
from smoothplan.inputs.links.following import follow_all
from smoothplan.inputs.links.rows import read_links, result_sheet_fault
from smoothplan.inputs.links.sheet import LinksSheet, find_links
from smoothplan.report.links_pages import COUNTED, as_address, is_counted, links_pages
from smoothplan.report.page import Content, Link

_MOST_AREAS, _ROWS_AROUND = 50, 500


def link_selection(book: Any, action: str) -> tuple[list[str], list[Message]]:
    """What was added, in lines for the planner to check; and anything else to say."""
    name, by_route = links.actions()[action]
    live = LiveBook(book)
    found = find_links(live)
    selected = _selected(live, found)
    sheet = _around(live, selected)
    products = _products(found, live) if found else set()
    if by_route:
        rows = [route_row_for(sheet, each, links.LINKABLE[name], products) for each in selected]
    else:
        rows = [row_for(sheet, each, links.LINKABLE.get(name), products) for each in selected]
    messages = raise_format(live)
    if found is None:
        messages += add_sheets(live, links_pages([], live.native.sheet_names(book)), stays=True)
        found = find_links(live := LiveBook(book))
        assert found
    lines, sheets = [], {sheet.name: sheet}
    for number, row in enumerate(rows, found.free.row):
        note = "; ".join(in_words(row, sheets).values())
        if not _write(live, found, number, link_cells(name, row, sheets), note):
            messages.append(
                Message("warning", TYPED_ADDRESSES, address(found.sheet.name, number, 0))
            )
        lines += [
            f"Row {number + 1} of {found.sheet.name} now gives {name}.",
            *_described(row, sheets),
            "",
        ]
    return lines, messages


def _selected(live: LiveBook, found: LinksSheet | None) -> list[Range]:
    is_in_front = live.native.active_book(live.app) == live.book.name
    selection = live.native.selection(live.app, _MOST_AREAS + 1) if is_in_front else None
    if selection is None:
        raise InputError(
            "No cells are selected: perhaps a chart or a shape is. Select the cells with the "
            "figures first, and then pick what they are."
        )
    name, areas = selection[0], [parse_area(each) for each in selection[1]]
    if WHOLE_SHEET in areas:
        raise InputError("The whole sheet is selected. Select only the table with the figures.")
    if found and name == found.sheet.name:
        raise InputError(f"These cells are on {name}. Select the figures on a sheet of your own.")
    if live.is_result(name):
        raise InputError(result_sheet_fault(name))
    if len(areas) > _MOST_AREAS:
        raise InputError("These are too many separate cells. Select the whole table as one block.")
    return [Range(name, area) for area in areas]


def _around(live: LiveBook, selected: list[Range]) -> Sheet:
    """The selection's sheet, as far down as is needed to tell its labels."""
    bottoms = (0 if each.is_whole(DOWN) else each.area[2] for each in selected)
    area = (0, 0, min(max(bottoms) + _ROWS_AROUND, WHOLE_SHEET[2]), WHOLE_SHEET[3])
    sheet = drop_blanks(live.within(selected[0].sheet, [area], as_stored=True)[0])
    if empty := next((each for each in selected if not within(each.area, sheet.cells)), None):
        raise InputError(f"{empty} is empty. Select the cells with the figures.")
    return sheet


def _products(found: LinksSheet, live: LiveBook) -> set[str]:
    """Those of the demand that is linked so far."""
    unsaid = Findings()
    demand = [link for link in read_links(found, live, unsaid) if link.input is inputs.DEMAND]
    return {
        label.key for each in follow_all(demand, live, unsaid) for label in each.labels("Product")
    }


def _write(
    live: LiveBook, found: LinksSheet, row: int, cells: dict[str, Content], note: str
) -> bool:
    """Whether its ranges could be written as formulas."""
    sheet, values = live.sheet(found.sheet.name), Values(live)
    if live.native.is_protected(sheet):
        raise SmoothplanError(
            f"The sheet {sheet.name} is protected. Open it, click Review, Unprotect Sheet, and try again."
        )
    if "Route" in cells and "Route" not in found.columns:  # A sheet of format 3 has none.
        last = max(column for _, column in (*found.sheet.cells, *found.sheet.formulas))
        found.columns["Route"] = last + 1
        sheet.range(a1(found.top, last + 1)).raw_value = "Route"
    if lacking := [column for column in cells if column not in found.columns]:
        raise InputError(
            f"{sheet.name} has no column '{lacking[0]}'. Add that heading, and try again."
        )
    places = {found.columns[column]: value for column, value in cells.items()}
    notes = (c for (r, c), text in found.sheet.cells.items() if r == found.top and text == "Note")
    if (
        (column := next(notes, None)) is not None
        and note
        and (row, column) not in found.sheet.cells
    ):
        places[column] = note
    counts_work = True
    for column, value in places.items():
        cell = sheet.range(a1(row, column))
        cell.raw_value = values.prepare(value)
        if not (isinstance(value, Link) and is_counted(value)):
            continue
        live.native.calculate(sheet)  # In case that is left to the planner.
        if isinstance(cell.raw_value, float):
            with cosmetic("format a link"):
                cell.number_format = COUNTED
        else:
            cell.raw_value, counts_work = values.prepare(as_address(value)), False
    return counts_work


def _described(row: Row, sheets: dict[str, Sheet]) -> list[str]:
    labels, lines = in_words(row, sheets), []
    for column, given in row.items():
        where = ", ".join(map(str, given)) if isinstance(given, list) else given
        lines.append(
            f"{column}: {labels[column]}, in {where}" if column in labels else f"{column}: {where}"
        )
    return lines
