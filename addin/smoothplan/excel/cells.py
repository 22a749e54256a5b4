"""Read an open workbook's cells, unsaved edits included, in blocks."""

import datetime as dt
from collections.abc import Iterator, Sequence
from decimal import Decimal
from functools import cached_property
from typing import Any

from smoothplan.cells import limits
from smoothplan.cells.addresses import (
    WHOLE_SHEET,
    Area,
    Position,
    a1_area,
    address,
    parse_area,
)
from smoothplan.cells.number_formats import currency_sign, format_kind
from smoothplan.cells.ranges import ExcelTable, Range
from smoothplan.cells.references import within
from smoothplan.cells.sheet import Formula, Sheet, Value, error_value, plain_date, text_of
from smoothplan.errors import InputError, Message, SmoothplanError
from smoothplan.excel.cosmetic import cosmetic
from smoothplan.excel.defined_names import DefinedNames
from smoothplan.excel.native import native_for
from smoothplan.report.ownership import MARK, own_sheets

_BLOCK = 250_000
_MOST_BLOCKS = 40
_SMALL = 10
"""Asking for a format is slow, and no planner has a share above 1,000%."""
_ERROR_BASE = -2146828288
_ERRORS = {
    2000: "#NULL!",
    2007: "#DIV/0!",
    2015: "#VALUE!",
    2023: "#REF!",
    2029: "#NAME?",
    2036: "#NUM!",
    2042: "#N/A",
    2045: "#SPILL!",
    2050: "#CALC!",
}


def error_name(code: int) -> str:
    return _ERRORS.get(code - _ERROR_BASE, "#ERROR")


class LiveBook:
    """An xlwings book as the reader wants it."""

    _last_block: tuple[int, Area, Any] = (0, WHOLE_SHEET, None)

    def __init__(self, book: Any) -> None:
        self.book, self.native = book, native_for(book)
        self.app, self._tabs = book.app, book.sheets
        self.sheet_names = self.native.worksheet_names(book)
        self._sheets: dict[str, Any] = {}
        self._formulas: dict[str, dict[Position, Formula]] = {}
        self._as_read: dict[str, dict[tuple[Area, ...], dict[Position, Value]]] = {}
        self.without_formulas: set[str] = set()
        """Sheets whose formulas Excel would not show."""
        self._are_results: dict[str, bool] = {}
        self._peeked: dict[str, Sheet | None] = {}
        self._marks: dict[str, Any] = {}
        self.names = DefinedNames(book, self.sheet_names, self.sheet)

    def sheet(self, name: str) -> Any:
        """Always by name: on macOS a sheet from a loop stands for a position, which can shift."""
        if name not in self._sheets:
            self._sheets[name] = self._tabs[name]
        return self._sheets[name]

    def first_change(self, earlier: "LiveBook") -> str | None:
        """The address of an input that is no longer as ``earlier`` read it."""
        for name, reads in earlier._as_read.items():
            for areas, old in reads.items():
                is_there = name in self.sheet_names
                new = self._values(name, self._in_use(name, areas)) if is_there else {}
                if new != old:
                    return address(name, *min(at for at in new | old if new.get(at) != old.get(at)))
        return None

    def used_cells(self, sheet: Any) -> dict[Position, Value]:
        return self.cells(sheet, parse_area(sheet.used_range.address))

    def sheets(self, names: Sequence[str]) -> tuple[list[Sheet], list[Message]]:
        found = [self._whole(name, [WHOLE_SHEET], "cells on one input sheet") for name in names]
        self._formulas |= {sheet.name: sheet.formulas for sheet in found}
        return found, []

    def within(
        self, name: str, areas: Sequence[Area], as_stored: bool = False
    ) -> tuple[Sheet, list[Message]]:
        if not as_stored:
            return self._whole(name, areas, "linked cells on one sheet"), []
        found = self._plain(name, self._in_use(name, areas))
        if list(areas) == [WHOLE_SHEET]:
            self._remember(name, areas, found.cells)
        return found, []

    def is_result(self, name: str) -> bool:
        if name not in self._are_results:
            mark = self.mark_on(name)
            self._are_results[name] = bool(mark and own_sheets({name: mark.refers_to}))
        return self._are_results[name]

    def mark_on(self, name: str) -> Any:
        """The hidden name that a result sheet or its copy has, or None."""
        if name not in self._marks:
            self._marks[name] = self.native.named(self.sheet(name), MARK)
        return self._marks[name]

    def defined(self, name: str) -> str | None:
        return self.names.meaning(name)

    def table(self, name: str) -> ExcelTable | None:
        if (found := self._tables.get(name.casefold())) is None:
            return None
        sheet, table = found
        top, left, _, right = area = parse_area(table.range.address)
        has_headings = bool(table.show_headers)
        headings = self.cells(self.sheet(sheet), (top, left, top, right)) if has_headings else {}
        columns = [text_of(headings.get((top, c))) for c in range(left, right + 1)]
        return ExcelTable(Range(sheet, area), columns, has_headings, bool(table.show_totals))

    @cached_property
    def _tables(self) -> dict[str, tuple[str, Any]]:
        return {t.name.casefold(): (n, t) for n in self.sheet_names for t in self.sheet(n).tables}

    def _remember(self, name: str, areas: Sequence[Area], cells: dict[Position, Value]) -> None:
        self._as_read.setdefault(name, {})[tuple(areas)] = dict(cells)

    def _in_use(self, name: str, areas: Sequence[Area]) -> list[Area]:
        """Each area, cut to the part of the sheet that has anything."""
        used = parse_area(self.sheet(name).used_range.address)
        cut = ((*map(max, a[:2], used[:2]), *map(min, a[2:], used[2:])) for a in areas)
        return [(t, left, b, right) for t, left, b, right in cut if t <= b and left <= right]

    def _values(self, name: str, areas: Sequence[Area]) -> dict[Position, Value]:
        return {at: v for area in areas for at, v in self.cells(self.sheet(name), area).items()}

    def _plain(self, name: str, areas: Sequence[Area]) -> Sheet:
        """Values and formulas alone."""
        found = Sheet(name, self._values(name, areas))
        for area in areas:
            typed = self._typed(self.sheet(name), area)
            found.formulas |= _formulas(typed, found.cells)
            # A cell that a formula spills into has a value, but nothing was typed there.
            found.spilled |= {at for at in within(area, found.cells) if typed and at not in typed}
        found.hides_formulas = name in self.without_formulas
        return found

    def _whole(self, name: str, wanted: Sequence[Area], limit: str) -> Sheet:
        sheet, areas = self.sheet(name), self._in_use(name, wanted)
        found = self._plain(name, areas)
        cells = found.cells
        self._remember(name, wanted, cells)
        limits.enforce(limit, len(cells))
        bottom, right = (max((area[i] for area in areas), default=0) for i in (2, 3))
        # Only a cell with a blank after it can be the corner of a merged area.
        corners = [
            (r, c)
            for r, c in cells
            if (c < right and (r, c + 1) not in cells) or (r < bottom and (r + 1, c) not in cells)
        ]
        small = [at for at, v in cells.items() if isinstance(v, float) and 0 < v <= _SMALL]
        found.merged = list(_merged(sheet, sorted(corners)))
        found.percents, found.currency = set(_percents(sheet, small)), _currency(sheet, cells)
        if list(wanted) == [WHOLE_SHEET] and len(cells) > 1:
            with cosmetic("look for hidden rows"):
                self._note_hidden(sheet, found)
        return found

    def _note_hidden(self, sheet: Any, found: Sheet) -> None:
        if (shown := self.native.visible_areas(sheet.used_range)) is None:
            return
        areas = [parse_area(each) for each in shown]
        rows = {r for top, bottom in {a[0::2] for a in areas} for r in range(top, bottom + 1)}
        columns = {c for left, right in {a[1::2] for a in areas} for c in range(left, right + 1)}
        found.hidden_rows = {r for r, _ in found.cells} - rows
        found.hidden_columns = {c for _, c in found.cells} - columns

    def peek(self, names: Sequence[str]) -> list[Sheet]:
        for name in names:
            if name not in self._peeked:
                self._peeked[name] = self._peek(name)
        return [sheet for name in names if (sheet := self._peeked[name])]

    def _peek(self, name: str) -> Sheet | None:
        if self.mark_on(name):
            return None
        sheet = self.sheet(name)
        top, left, bottom, right = used = parse_area(sheet.used_range.address)
        if (bottom - top + 1) * (right - left + 1) > limits.PEEKED:
            return None
        cells = self.cells(sheet, used)
        self._formulas[name] = self.formulas(sheet, used, cells)
        return Sheet(name, cells, formulas=self._formulas[name])

    def formulas_read(self) -> dict[str, dict[Position, Formula]]:
        """By sheet, for those that were read whole or peeked at."""
        return self._formulas

    def cells(self, sheet: Any, used: Area) -> dict[Position, Value]:
        cells: dict[Position, Value] = {}
        for count, area in enumerate(self.blocks(sheet, used)):
            if count == _MOST_BLOCKS:
                raise _too_spread_out(sheet)
            cells |= self._read(sheet, area)
        return cells

    def formulas(
        self, sheet: Any, used: Area, cells: dict[Position, Value]
    ) -> dict[Position, Formula]:
        return _formulas(self._typed(sheet, used), cells)

    def _typed(self, sheet: Any, used: Area) -> dict[Position, Any]:
        """What the formula bar shows for each cell. Nothing, if a protected sheet hides that."""
        try:
            blocks = [(area, self._block(sheet, area).formula) for area in self.blocks(sheet, used)]
        except Exception as error:
            if isinstance(error, SmoothplanError) or not self.native.is_protected(sheet):
                raise
            self.without_formulas.add(sheet.name)
            return {}
        return {
            (r, c): text
            for area, block in blocks
            for r, row in enumerate(as_rows(block, area) or (), area[0])
            for c, text in enumerate(row, area[1])
            if text not in ("", None)
        }

    def blocks(self, sheet: Any, area: Area) -> Iterator[Area]:
        """One stray cell can stretch the used range over billions, so skip its empty halves."""
        top, left, bottom, right = area
        if (bottom - top + 1) * (right - left + 1) <= _BLOCK:
            yield area
            return
        for half in _halves(area):
            filled = self.native.count_filled(sheet, a1_area(half))
            if not isinstance(filled, float | int) or filled < 0:
                raise _too_spread_out(sheet)
            if filled:
                yield from self.blocks(sheet, half)

    def _block(self, sheet: Any, area: Area) -> Any:
        """Values and formulas are read from the same one, which saves a call."""
        if self._last_block[:2] != (id(sheet), area):
            self._last_block = id(sheet), area, sheet.range(a1_area(area))
        return self._last_block[2]

    def _read(self, sheet: Any, area: Area) -> dict[Position, Value]:
        block = self._block(sheet, area)
        values, shown = as_rows(block.raw_value, area), self.native.shown_text(block)
        texts = None if shown is None else as_rows(shown, area)
        if values is None or (shown is not None and texts is None):
            # macOS can leave error cells out, which shifts their neighbours. Narrow it down.
            if area[:2] == area[2:]:
                return {area[:2]: error_value(shown if isinstance(shown, str) else "#ERROR")}
            return {at: v for half in _halves(area) for at, v in self._read(sheet, half).items()}
        exact = None
        if any(isinstance(value, Decimal) for row in values for value in row):
            exact = as_rows(self.native.unrounded(block), area)
        cells: dict[Position, Value] = {}
        for r, row in enumerate(values):
            for c, raw in enumerate(row):
                raw = exact[r][c] if exact and isinstance(raw, Decimal) else raw
                if (value := _value(raw, texts[r][c] if texts else None)) is not None:
                    cells[area[0] + r, area[1] + c] = value
        return cells


def _formulas(typed: dict[Position, Any], cells: dict[Position, Value]) -> dict[Position, Formula]:
    """Text that starts with an equals sign is its own value."""
    return {
        at: Formula(text[1:], at)
        for at, text in typed.items()
        if isinstance(text, str) and text.startswith("=") and cells.get(at) != text
    }


def as_rows(raw: Any, area: Area) -> Sequence[Sequence[Any]] | None:
    """Rows of the area's shape, or None if what came back has another."""
    height, width = area[2] - area[0] + 1, area[3] - area[1] + 1
    rows = raw if isinstance(raw, list | tuple) else [raw]
    if not all(isinstance(row, list | tuple) for row in rows):
        rows = [rows] if height == 1 else [[value] for value in rows]
    return rows if len(rows) == height and all(len(row) == width for row in rows) else None


def _value(raw: Any, shown: object) -> Value | None:
    if isinstance(raw, float | bool) or (isinstance(raw, str) and raw):
        return raw
    if isinstance(raw, dt.datetime):
        return plain_date(dt.datetime(*raw.timetuple()[:6], raw.microsecond))
    if isinstance(raw, int) and 0 <= raw - _ERROR_BASE < 10_000:
        return error_value(error_name(raw))
    if isinstance(raw, int | Decimal):
        return float(raw)
    if isinstance(shown, str) and shown.startswith("#"):
        return error_value(shown)
    return None


def _halves(area: Area) -> tuple[Area, Area]:
    top, left, bottom, right = area
    if bottom - top >= right - left:
        middle = (top + bottom) // 2
        return (top, left, middle, right), (middle + 1, left, bottom, right)
    middle = (left + right) // 2
    return (top, left, bottom, middle), (top, middle + 1, bottom, right)


def _merged(sheet: Any, corners: list[Position]) -> Iterator[Area]:
    """Excel says only whether a block has any merged cell, so halve the blocks that do."""
    if not corners:
        return
    rows, columns = zip(*corners)
    block = sheet.range(a1_area((min(rows), min(columns), max(rows), max(columns))))
    if block.merge_cells is False:
        return
    if len(corners) == 1:
        yield parse_area(block.merge_area.address)
    else:
        yield from _merged(sheet, corners[: len(corners) // 2])
        yield from _merged(sheet, corners[len(corners) // 2 :])


def _currency(sheet: Any, cells: dict[Position, Value]) -> str | None:
    last = max((at for at, value in cells.items() if isinstance(value, float)), default=None)
    return currency_sign(str(sheet.range(a1_area((*last, *last))).number_format)) if last else None


def _percents(sheet: Any, cells: list[Position]) -> Iterator[Position]:
    """A block has a format only if all its cells have the same, so halve the others."""
    if not cells:
        return
    rows, columns = zip(*cells)
    area = min(rows), min(columns), max(rows), max(columns)
    code = sheet.range(a1_area(area)).number_format
    if isinstance(code, str) and code:
        yield from cells if format_kind(code) == "percent" else ()
    elif len(cells) > 1:
        # Formats usually run down the columns.
        ordered = sorted(cells, key=lambda at: at[::-1])
        yield from _percents(sheet, ordered[: len(cells) // 2])
        yield from _percents(sheet, ordered[len(cells) // 2 :])


def _too_spread_out(sheet: Any) -> InputError:
    return InputError(
        f"The sheet {sheet.name} has cells spread over too large an area. Press Ctrl+End to see "
        "its last cell, delete the unused rows and columns, and save."
    )
