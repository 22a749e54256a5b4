"""Find the sheet Links, and its headings."""

from typing import NamedTuple

from smoothplan.catalogue import links
from smoothplan.cells import limits
from smoothplan.cells.addresses import WHOLE_SHEET, address
from smoothplan.cells.sheet import Book, Cell, Sheet, drop_blanks, text_of
from smoothplan.errors import InputError, Message
from smoothplan.inputs.findings import Findings
from smoothplan.inputs.tables.sheet_roles import OURS
from smoothplan.inputs.words.spelling import exact, nearest, plain, suggestion
from smoothplan.inputs.words.tags import is_marked

NAMES = (links.SHEET + OURS, links.SHEET)
"""The first is for a workbook that has a sheet Links of the planner's own."""
_TOP = (0, 0, 19, 59)


class LinksSheet(NamedTuple):
    sheet: Sheet
    """As it is stored: a formula that only points at cells needs no value."""
    top: int
    """The row of headings."""
    columns: dict[str, int]

    def row(self, number: int) -> dict[str, Cell]:
        """The cells that have a value or a formula."""
        sheet, places = self.sheet, {name: (number, c) for name, c in self.columns.items()}
        return {
            name: Cell(sheet, *at, sheet.cells.get(at))
            for name, at in places.items()
            if at in sheet.formulas or (at in sheet.cells and at not in sheet.spilled)
        }

    def filled_rows(self) -> list[int]:
        numbers = {r for r, _ in (*self.sheet.cells, *self.sheet.formulas) if r > self.top}
        return [number for number in sorted(numbers) if self.row(number)]

    def cell(self, number: int, column: str) -> Cell:
        at = number, self.columns[column]
        return Cell(self.sheet, *at, self.sheet.cells.get(at))

    def note(self, number: int) -> str:
        """The row's remark."""
        cells = self.sheet.cells
        columns = (c for c in range(_TOP[3] + 1) if is_marked(text_of(cells.get((self.top, c)))))
        return text_of(cells.get((number, next(columns, -1))))

    @property
    def free(self) -> Cell:
        """Under Input, in the first row after the last link."""
        return self.cell(max(self.filled_rows(), default=self.top) + 1, "Input")


def find_links(book: Book) -> LinksSheet | None:
    """A sheet of this name without the headings Input and Cells is the planner's own."""
    named = [name for ours in NAMES for name in book.sheet_names if exact(name) == exact(ours)]
    for name in named:
        try:
            if not (found := _headings(book.within(name, [_TOP], as_stored=True)[0])):
                continue
            sheet = book.within(name, [WHOLE_SHEET], as_stored=True)[0]
        except InputError:
            continue
        if sheet.hides_formulas:  # A range would be taken for the count that it shows.
            text = (
                "This sheet is protected and hides its formulas, so its links cannot be read. "
                "Click Review, Unprotect Sheet, and try again."
            )
            raise InputError([Message("error", text, address(name, 0, 0))])
        return LinksSheet(drop_blanks(sheet), *found)
    return None


def _headings(sheet: Sheet) -> tuple[int, dict[str, int]] | None:
    ours = {plain(name): name for name in links.COLUMNS}
    rows: dict[int, dict[str, int]] = {}
    for (row, column), value in sorted(sheet.cells.items(), key=lambda item: item[0]):
        if isinstance(value, str) and (name := ours.get(plain(value))):
            rows.setdefault(row, {}).setdefault(name, column)
    return next((each for each in rows.items() if each[1].keys() >= {"Input", "Cells"}), None)


def check_headings(found: LinksSheet, findings: Findings) -> None:
    """A column that we passed over might narrow a link, or scale it."""
    sheet, rows = found.sheet, set(found.filled_rows())
    limits.enforce("links", len(rows))
    used = {column for row, column in (*sheet.cells, *sheet.formulas) if row in rows}
    for column in sorted(used - {*found.columns.values()}):
        cell = Cell(sheet, found.top, column, sheet.cells.get((found.top, column)))
        if cell.text and not is_marked(cell.text):
            close = nearest(cell.text, links.COLUMNS.keys() - found.columns.keys(), 0.6)
            text = f"'{cell.text}' is not a column of Links, or is there twice.{suggestion(close)}"
            findings.error(cell, f"{text} If it is a remark, start this heading with 'Note'.")
