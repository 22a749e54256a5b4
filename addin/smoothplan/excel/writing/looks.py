"""Formats, charts and page set-up for a sheet that already has its figures."""

import contextlib
from collections.abc import Iterator
from itertools import groupby
from typing import Any

from smoothplan.cells.addresses import a1_area
from smoothplan.excel.cosmetic import cosmetic
from smoothplan.excel.dialect import Dialect
from smoothplan.excel.native import native_for
from smoothplan.excel.writing.charts import add_chart
from smoothplan.excel.writing.lists import add_list
from smoothplan.report.page import ROW_HEIGHT, RULE, Page, Style


class Looks:
    def __init__(self, book: Any) -> None:
        self._app, self._native = book.app, native_for(book)
        self.dialect: Dialect | None = None

    def dress(self, sheet: Any, page: Page, is_first_time: bool) -> list[str]:
        """What could not be done. Paper and gridlines are set once, and are then the planner's."""
        failures: list[str] = []
        with cosmetic("size the rows and columns", failures):
            _size(sheet, page)
        for area, style in page.styles:
            with cosmetic("format some cells", failures):
                self.apply(sheet.range(a1_area(area)), style)
        for area, entries in page.choices:
            with cosmetic("add a drop-down list", failures):
                separator = self._native.list_separator(self._app)
                add_list(self._native, sheet.range(a1_area(area)), entries, separator)
        for chart in page.charts:
            with cosmetic("draw a chart", failures):
                add_chart(sheet, chart)
        with cosmetic("set up the page for printing", failures):
            self._set_up_page(sheet, page, is_first_time)
        with cosmetic("hide the gridlines", failures):
            if is_first_time and sheet.visible in (True, -1):
                sheet.impl.activate()
                sheet.show_gridlines = False
        return failures

    def apply(self, cells: Any, style: Style) -> None:
        if style.number_format:
            if self.dialect is None:
                raise ValueError("This Excel's number formats are not known.")
            cells.number_format = self.dialect.spell(style.number_format)
        # The fill before the font: white headings must not be left on white.
        if style.fill:
            cells.color = style.fill
        font = {"bold": style.bold, "size": style.size, "color": style.colour}
        if any(font.values()):
            target = cells.font
            for name, value in font.items():
                if value:
                    setattr(target, name, value)
        if style.align:
            cells.horizontal_alignment = style.align
        if style.wrap:
            cells.wrap_text = True
        if style.ruled:
            cells.borders["inside_horizontal"].color = RULE
        if style.merge:
            cells.impl.merge(True)  # `Range.merge` spends ten operations on muting alerts again.
            cells.vertical_alignment = "top"

    def _set_up_page(self, sheet: Any, page: Page, is_first_time: bool) -> None:
        with self._printer_left_alone():
            if is_first_time:
                self._native.fit_to_paper(sheet, page.one_page)
            elif not page.one_page:  # A plan that has grown must not be squeezed onto one page.
                self._native.allow_more_pages(sheet)
            sheet.page_setup.print_area = a1_area(page.printed)
            if not page.one_page:
                row = page.heading_row
                self._native.repeat_rows(sheet, "" if row is None else f"${row + 1}:${row + 1}")
        if not page.one_page:
            self._native.break_pages(sheet, [row + 1 for row in page.breaks])

    @contextlib.contextmanager
    def _printer_left_alone(self) -> Iterator[None]:
        """Otherwise each setting waits for the printer's driver."""
        self._native.talk_to_printer(self._app, False)
        try:
            yield
        finally:
            self._native.talk_to_printer(self._app, True)


def _size(sheet: Any, page: Page) -> None:
    # A height that was set keeps Excel from stretching the row around wrapped text.
    sheet.range(a1_area((0, 0, len(page.rows) - 1, 0))).row_height = ROW_HEIGHT
    column = 0
    for width, run in groupby(page.widths):
        end = column + len(list(run))
        sheet.range(a1_area((0, column, 0, end - 1))).column_width = width
        column = end
    for (_, height), rows in groupby(
        enumerate(sorted(page.heights)), lambda e: (e[1] - e[0], page.heights[e[1]])
    ):
        run_rows = [row for _, row in rows]
        sheet.range(a1_area((run_rows[0], 0, run_rows[-1], 0))).row_height = height
