"""Put a page's values on a sheet, and read them back."""

import datetime as dt
import math
from typing import Any

from smoothplan.cells.addresses import Position, a1_area
from smoothplan.cells.sheet import Formula, Unreadable, Value
from smoothplan.excel.cells import LiveBook
from smoothplan.report.ownership import our_sums
from smoothplan.report.page import Content, Link, Page

_CELLS_PER_WRITE = 100_000


class Values:
    def __init__(self, live: LiveBook) -> None:
        self._live = live
        self._convert = live.book.app.engine.impl.prepare_xl_data_element

    def prepare(self, value: Content) -> object:
        if isinstance(value, Link):
            return f"={value.formula}"
        if isinstance(value, str):
            return f"'{value}"  # Or Excel would take =1+1 for a formula and 007 for 7.
        if isinstance(value, dt.date):
            return self._convert(_moment(value), {})
        return "" if value is None else float(value)

    def write(self, sheet: Any, page: Page) -> Position | None:
        """The first cell that does not then hold what it was given."""
        width = max(map(len, page.rows))
        step = _CELLS_PER_WRITE // width
        for top in range(0, len(page.rows), step):
            rows = [
                [*map(self.prepare, row), *[""] * (width - len(row))]
                for row in page.rows[top : top + step]
            ]
            sheet.range(a1_area((top, 0, top + len(rows) - 1, width - 1))).raw_value = rows
        given = {
            (r, c): v for r, row in enumerate(page.rows) for c, v in enumerate(row) if v is not None
        }
        formulas = {at: Formula(v.formula, at) for at, v in given.items() if isinstance(v, Link)}
        sums = our_sums(formulas, given)  # These follow from cells that are read back.
        if formulas.keys() - sums:
            self._live.book.app.calculate()
        found = self._live.used_cells(sheet)
        if not all(_agrees(given[at], found.get(at)) for at in sums):
            self._live.book.app.calculate()  # Now, so that no old total is left if we are killed.
        wrong = (
            at
            for at in given | found
            if at not in sums and not _agrees(given.get(at), found.get(at))
        )
        return min(wrong, default=None)


def _moment(date: dt.date) -> dt.datetime:
    return date if isinstance(date, dt.datetime) else dt.datetime.combine(date, dt.time())


def _agrees(given: object, found: Value | None) -> bool:
    if isinstance(given, Link):  # A date shows as one only once it has its format.
        return isinstance(given.value, dt.date) or _agrees(given.value, found)
    if isinstance(given, float | int) and isinstance(found, float):
        return math.isclose(given, found, rel_tol=1e-12)
    if isinstance(given, dt.date) and isinstance(found, dt.date):
        return _moment(given) == _moment(found)
    if isinstance(given, str) and isinstance(found, str | None):
        return given.split() == (found or "").split()  # The systems end lines differently.
    if isinstance(found, Unreadable):
        return given == found.shown
    return given == found
