"""The example own-layout: a problem laid out as a planner might keep it, with links to it."""

from typing import Any

from smoothplan.adopt.link_cells import Row, in_words, link_cells
from smoothplan.catalogue import inputs
from smoothplan.cells.addresses import a1, parse_area
from smoothplan.cells.ranges import Range
from smoothplan.model.problem import Problem
from smoothplan.model.structure import by_period
from smoothplan.report.links_pages import links_pages
from smoothplan.templates.tables import input_tables
from smoothplan.templates.writer import input_sheet, repeatable_workbook
from smoothplan.xlsx.book import XlsxBook
from smoothplan.xlsx.package import Package
from smoothplan.xlsx.splice import add_sheets
from smoothplan.xlsx.write_cell import write_cell

_LINKS = {
    "Demand": {"Cells": "Forecast!B4:M7", "Period": "Forecast!B3:M3", "Product": "Forecast!A4:A7"},
    "Shift capacity": {"Cells": "Plant!C4:N5", "Period": "Plant!C3:N3", "Of": "Plant!A4:A5"},
    "Shift cost": {"Cells": "Plant!B4:B5", "Of": "Plant!A4:A5"},
    "Hours per unit": {"Cells": "Plant!B9:B12", "Product": "Plant!A9:A12"},
    "Holding": {"Cells": "Plant!C9:C12", "Product": "Plant!A9:A12"},
    "Opening stock": {"Cells": "Plant!D9:D12", "Product": "Plant!A9:A12"},
}
_HINT = "This sheet is laid out as its owner likes. The sheet Links says where each figure is."


def linked_template(problem: Problem) -> bytes:
    def write(book: Any) -> None:
        _forecast(book, problem)
        _plant(book, problem)
        input_sheet(book, "Commitments", input_tables(problem)["Commitments"], problem)
        input_sheet(book, "Settings", [["Setting", "Value"], ["Format", inputs.FORMAT]], problem)

    host = XlsxBook(Package(repeatable_workbook(write)))
    sheets, rows = {name: host.parse(name).sheet for name in ("Forecast", "Plant")}, []
    for name, texts in _LINKS.items():
        row: Row = {column: [_range(text)] for column, text in texts.items()}
        rows.append(
            link_cells(name, row, sheets) | {"Note": "; ".join(in_words(row, sheets).values())}
        )
    add_sheets(host, links_pages(rows, list(host.entries)))
    # As in the other templates: with no tab selected, a solved copy can open on its Summary.
    parts = host.package.parts
    for name in [name for name in parts if "worksheets/" in name]:
        parts[name] = parts[name].replace(b' tabSelected="1"', b"", 1)
    return host.package.to_bytes()


def _range(text: str) -> Range:
    sheet, _, area = text.partition("!")
    return Range(sheet, parse_area(area))


def _sheet(book: Any, name: str, title: str, tables: dict[int, Any]) -> Any:
    """``tables`` are by the row of their headings."""
    sheet = book.add_worksheet(name)
    sheet.write_string(0, 0, title, book.add_format({"bold": True, "font_size": 14}))
    sheet.write_string(1, 0, _HINT, book.add_format({"italic": True}))
    sheet.set_column(0, 0, 14)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)
    for top, (headings, *rows) in tables.items():
        for c, heading in enumerate(headings):
            look = {"bold": True, "bottom": 1, "text_wrap": True, "align": "right" if c else "left"}
            write_cell(sheet, top, c, heading, book.add_format(look))
        for r, row in enumerate(rows, top + 1):
            for c, value in enumerate(row):
                write_cell(sheet, r, c, value)
    return sheet


def _forecast(book: Any, problem: Problem) -> None:
    rows = [["Item", *problem.periods, "Year"], *([p.name, *p.demand] for p in problem.products)]
    sheet, last = _sheet(book, "Forecast", "Sales forecast, units", {2: rows}), len(problem.periods)
    for r, product in enumerate(problem.products, 3):
        sheet.write_formula(
            r, last + 1, f"=SUM({a1(r, 1)}:{a1(r, last)})", None, sum(product.demand)
        )


def _plant(book: Any, problem: Problem) -> None:
    count = len(problem.periods)
    shifts = [[s.name, s.cost, *by_period(s.capacity, count)] for s in problem.shifts]
    items = [[p.name, p.hours_per_unit, p.holding, p.opening_stock] for p in problem.products]
    tables = {
        2: [["Crew", "Rate", *problem.periods], *shifts],
        7: [["Item", "Hours", "Storage", "On hand"], *items],
    }
    _sheet(book, "Plant", "Workshop hours and rates", tables)
