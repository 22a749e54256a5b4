"""Put a page's values on a sheet, and read them back."""

import datetime as dt
import math
from collections.abc import Mapping
from typing import Any, NamedTuple

from smoothplan.cells.addresses import Position, a1_area
from smoothplan.cells.sheet import Unreadable, Value
from smoothplan.excel.cells import LiveBook
from smoothplan.report.links_pages import as_address, is_counted
from smoothplan.report.ownership import sums_on
from smoothplan.report.page import Content, Link, Page

_CELLS_PER_WRITE = 100_000


class Written(NamedTuple):
    page: Page
    """With any plain entries that took the place of formulas."""
    wrong: Position | None
    """The first cell that does not hold what it was given."""


class Values:
    def __init__(self, live: LiveBook) -> None:
        self._live = live
        self._convert = live.app.engine.impl.prepare_xl_data_element

    def prepare(self, value: Content) -> object:
        if isinstance(value, Link):
            return f"={value.formula}"
        if isinstance(value, str):
            return f"'{value}"  # Or Excel would take =1+1 for a formula and 007 for 7.
        if isinstance(value, dt.date):
            return self._convert(_moment(value), {})
        return "" if value is None else float(value)

    def write(self, sheet: Any, page: Page) -> Written:
        """A formula of ours that this Excel does not work out gives way to a plain entry."""
        given = _filled(page)
        links = {at: value for at, value in given.items() if isinstance(value, Link)}
        sums = sums_on(page).keys()
        self._put(sheet, page)
        found = self._live.used_cells(sheet)
        if not all(_agrees(link, found.get(at)) for at, link in links.items()):
            self._live.native.calculate(sheet)  # Calculation is manual while we write.
            found = self._live.used_cells(sheet)
        plain: dict[Position, Content] = {}
        for at, link in links.items():
            if at in sums and not _is_the_total(link, found.get(at)):
                plain[at] = link.value
            elif is_counted(link) and not isinstance(found.get(at), float):
                plain[at] = as_address(link)
        if plain:
            self._put(sheet, page := _with_cells(page, plain))
            given, found = given | plain, self._live.used_cells(sheet)
        unchecked = (given.keys() | found.keys()) - (sums - plain.keys())
        wrong = (at for at in unchecked if not _agrees(given.get(at), found.get(at)))
        return Written(page, min(wrong, default=None))

    def _put(self, sheet: Any, page: Page) -> None:
        width = max(map(len, page.rows))
        step = _CELLS_PER_WRITE // width
        for top in range(0, len(page.rows), step):
            rows = [
                [*map(self.prepare, row), *[""] * (width - len(row))]
                for row in page.rows[top : top + step]
            ]
            sheet.range(a1_area((top, 0, top + len(rows) - 1, width - 1))).raw_value = rows


def holds(found: Mapping[Position, Value], page: Page) -> bool:
    given = _filled(page)
    return all(_agrees(given.get(at), found.get(at)) for at in given.keys() | found.keys())


def _filled(page: Page) -> dict[Position, Content]:
    rows = enumerate(page.rows)
    return {(r, c): v for r, row in rows for c, v in enumerate(row) if v is not None}


def _with_cells(page: Page, cells: Mapping[Position, Content]) -> Page:
    rows = [[cells.get((r, c), v) for c, v in enumerate(row)] for r, row in enumerate(page.rows)]
    return page._replace(rows=rows)


def _is_the_total(link: Link, found: Value | None) -> bool:
    """Excel adds in its own order, and takes a sum that nearly cancels for 0."""
    if not (isinstance(link.value, float) and isinstance(found, float)):
        return False
    return math.isclose(link.value, found, rel_tol=1e-9, abs_tol=1e-6)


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
