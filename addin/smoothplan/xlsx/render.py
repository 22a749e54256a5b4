"""Render pages as a workbook of their own, with XlsxWriter."""

import datetime as dt
import io
import re
from collections.abc import Sequence
from typing import Any

import xlsxwriter

from smoothplan.cells.addresses import a1_area, absolute
from smoothplan.cells.sheet import Unreadable
from smoothplan.report.page import RULE, Page
from smoothplan.xlsx.book import XlsxBook
from smoothplan.xlsx.charts import add_chart
from smoothplan.xlsx.package import Package
from smoothplan.xlsx.sheet_data import Layers, sheet_data, style_bands

_CELLS = re.compile(rb"<sheetData/>|<sheetData>.*</sheetData>", re.DOTALL)
_DIMENSION = re.compile(rb"<dimension [^>]*>")
_PROPERTIES = {
    "bold": "bold",
    "size": "font_size",
    "colour": "font_color",
    "fill": "bg_color",
    "number_format": "num_format",
    "align": "align",
    "wrap": "text_wrap",
}


class _Unzipped(xlsxwriter.Workbook):  # type: ignore[misc]
    """Hands over its parts, which we would only unpack again. Without this hook it zips them."""

    parts: dict[str, bytes] | None = None

    def _get_packager(self) -> Any:
        packager = super()._get_packager()
        create = packager._create_package

        def keep() -> list[object]:
            self.parts = {name: text.getvalue().encode() for text, name, _ in create()}
            return []

        packager._create_package = keep
        return packager


class Rendering:
    """All but the cells is written at once. Those wait for the format numbers they are to have."""

    def __init__(self, pages: Sequence[Page], is_1904: bool = False) -> None:
        self._pages, self._is_1904 = pages, is_1904
        self._formats: dict[tuple[int, ...], Any] = {}
        self._distinct: dict[object, Any] = {}
        """XlsxWriter gives no number to a format that equals another."""
        out = io.BytesIO()
        with _Unzipped(out, {"in_memory": True}) as book:
            self._bands = [
                {
                    row: [self._format(book, layers) for layers in band]
                    for row, band in style_bands(page)
                }
                for page in pages
            ]
            for page in pages:
                sheet = book.add_worksheet(page.name)
                _set_up(sheet, page)
                for chart in page.charts:
                    add_chart(book, sheet, page, chart)
            # XlsxWriter keeps only the formats that some cell uses. These cells are replaced.
            for column, used in enumerate(self._distinct.values()):
                sheet.write_blank(0, column, None, used)
        self.book = XlsxBook(Package(book.parts or out.getvalue()))

    def fill(self, numbers: Sequence[str] | None = None) -> None:
        """Write the cells. ``numbers`` are a host's own for each of our formats."""

        def number(index: int) -> str:
            return numbers[index] if numbers else str(index)

        parts = self.book.package.parts
        for page, bands in zip(self._pages, self._bands):
            numbered = {
                row: [(number(f.xf_index), shows) for f, shows in band]
                for row, band in bands.items()
            }
            cells = sheet_data(page, numbered, number(0), self._is_1904)
            part = self.book.links[page.name].target
            head, tail = _CELLS.split(parts[part])
            extent = a1_area(
                (0, 0, len(page.rows) - 1, max(len(page.widths), *map(len, page.rows)) - 1)
            )
            parts[part] = (
                _DIMENSION.sub(f'<dimension ref="{extent}"/>'.encode(), head) + cells + tail
            )

    def _format(self, book: Any, layers: Layers) -> tuple[Any, bool]:
        """The format, and whether it shows on an empty cell."""
        same = tuple(map(id, layers))  # Quicker than hashing each style.
        if (found := self._formats.get(same)) is None:
            chosen = {
                name: value for style in layers for name, value in vars(style).items() if value
            }
            given = {_PROPERTIES[name]: chosen[name] for name in _PROPERTIES if name in chosen}
            if "ruled" in chosen:
                given |= {"bottom": 1, "bottom_color": RULE}
            if "merge" in chosen:
                given["valign"] = "top"
            if (key := tuple(sorted(given.items()))) not in self._distinct:
                self._distinct[key] = book.add_format(given)
            found = self._formats[same] = (
                self._distinct[key],
                bool({"fill", "ruled"} & chosen.keys()),
            )
        return found


def render(pages: Sequence[Page]) -> Package:
    rendering = Rendering(pages)
    rendering.fill()
    return rendering.book.package


def write_cell(sheet: Any, row: int, column: int, value: object, style: Any = None) -> None:
    """Never through `write`, which would turn text into formulas and links."""
    if isinstance(value, bool):
        sheet.write_boolean(row, column, value, style)
    elif isinstance(value, float | int):
        sheet.write_number(row, column, value, style)
    elif isinstance(value, str):
        sheet.write_string(row, column, value, style)
    elif isinstance(value, dt.date):
        sheet.write_datetime(row, column, value, style)
    elif isinstance(value, Unreadable):
        sheet.write_formula(row, column, "=NA()", style, "#N/A")
    else:
        sheet.write_blank(row, column, None, style)


def _set_up(sheet: Any, page: Page) -> None:
    for column, width in enumerate(page.widths):
        sheet.set_column(column, column, width)
    for row, height in page.heights.items():  # The charts are placed by these.
        sheet.set_row(row, height)
    for (top, left, bottom, right), style in page.styles:
        for row in range(top, bottom + 1) if style.merge else ():
            sheet.merge_range(row, left, row, right, None)
    for area, entries in page.choices:
        source = entries if isinstance(entries, list) else f"={absolute(*entries)}"
        rule = {"validate": "list", "source": source, "show_error": False}
        sheet.data_validation(*area, rule)
    sheet.hide_gridlines(2)
    sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
    sheet.print_area(*page.printed)
    sheet.fit_to_pages(1, 1 if page.one_page else 0)
    sheet.set_margins(0.6, 0.6, 0.6, 0.75)
    sheet.set_footer("&L&A&RPage &P of &N")
    sheet.set_h_pagebreaks(list(page.breaks))
    if not page.one_page:
        sheet.set_landscape()
    if page.heading_row is not None:
        sheet.repeat_rows(page.heading_row)
        if page.frozen:
            sheet.freeze_panes(page.heading_row + 1, 0)
