"""Find our result sheets in a file, and notice what the planner has added to them."""

import re
from collections.abc import Iterator, Sequence
from itertools import count, takewhile

from smoothplan.cells.addresses import Position
from smoothplan.cells.references import references
from smoothplan.cells.sheet import Formula, Sheet, Value
from smoothplan.errors import Message
from smoothplan.report.cycle.last_solve import Record
from smoothplan.report.ownership import (
    MARK,
    ROLES,
    Placement,
    charts_in,
    has_other_sums,
    is_untouched,
    our_sums,
    place_results,
)
from smoothplan.report.page import CHART_DATA, CHART_HEADINGS
from smoothplan.xlsx.book import XlsxBook

_ADDED = re.compile(rb"<(\w+:)?(hyperlink|dataValidation|conditionalFormatting|sparkline)[ >]")


def marks_in(book: XlsxBook) -> dict[str, str | None]:
    names = list(book.entries)
    marks: dict[str, str | None] = dict.fromkeys(names)
    for defined in book.root.iterfind(f"{{*}}definedNames/*[@name='{MARK}'][@localSheetId]"):
        marks[names[int(defined.get("localSheetId", 0))]] = defined.text
    return marks


def record_in(book: XlsxBook) -> Record:
    return Record.of_sheets(marks_in(book), lambda name: _typed(book.parse_result(name).sheet))


def _typed(sheet: Sheet) -> dict[Position, Value]:
    sums = our_sums(sheet.formulas, sheet.cells)
    return {at: value for at, value in sheet.cells.items() if at not in sums}


def place_in_file(book: XlsxBook, roles: Sequence[str] = ROLES) -> Placement:
    marks = marks_in(book)
    placement = place_results(marks, lambda name: _is_changed(book, name, marks[name] or ""), roles)
    if book.setting("workbookProtection", "lockStructure") in ("1", "true"):
        text = "The workbook's structure is protected. The result sheets are added, and it stays protected."
        placement.messages.append(Message("note", text))
    if any(part.startswith("_xmlsignatures/") for part in book.package.parts):
        text = "Adding results makes the workbook's digital signature invalid. Sign it again."
        placement.messages.append(Message("warning", text))
    return placement


def _is_changed(book: XlsxBook, name: str, mark: str) -> bool:
    package, part = book.package, book.links[name].target
    drawn = 0
    for link in package.links(part):
        if link.kind == "drawing":
            drawing = package.read(link.target)
            drawn += len(drawing.findall("*"))
            if any(True for _ in drawing.iter("{*}sp", "{*}pic", "{*}cxnSp")):
                return True
        elif link.kind != "printerSettings":  # Comments, tables, controls and so on.
            return True
    if drawn > charts_in(mark) or _ADDED.search(package.checked(part)):
        return True
    parsed = book.parse_result(name)
    sums = our_sums(parsed.sheet.formulas, parsed.sheet.cells)
    return (
        bool({*parsed.formulas} - sums)
        or has_other_sums(mark, {at: parsed.sheet.formulas[at] for at in sums})
        or _has_their_chart(book, name, parsed.sheet)
        or not is_untouched(mark, sorted(_typed(parsed.sheet).items()))
    )


def _has_their_chart(book: XlsxBook, name: str, sheet: Sheet) -> bool:
    """Each of ours plots one whole block of the chart data, and nothing else."""
    blocks = []
    for left in (c for (r, c), value in sheet.cells.items() if r == 0 and value == CHART_DATA):
        columns = takewhile(lambda c: (CHART_HEADINGS, c) in sheet.cells, count(left))
        blocks.append({(name.casefold(), column) for column in columns})
    for texts in chart_references(book, name):
        areas = (each for text in texts for each in references(Formula(text, (0, 0)), name, (0, 0)))
        if {(other, area[1]) for other, area in areas} not in blocks:
            return True
    return False


def chart_references(book: XlsxBook, name: str) -> Iterator[list[str]]:
    """For each chart on this sheet."""
    package = book.package
    for drawing in (
        link for link in package.links(book.links[name].target) if link.kind == "drawing"
    ):
        for chart in package.links(drawing.target):
            if chart.kind == "chart" and chart.target in package.parts:
                yield [each.text or "" for each in package.read(chart.target).iter("{*}f")]
