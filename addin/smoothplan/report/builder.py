"""Lay out a page from top to bottom."""

import math
import textwrap
from collections import Counter
from collections.abc import Sequence
from itertools import groupby
from typing import Any, Literal, NamedTuple

from smoothplan.cells.addresses import Area, a1_area
from smoothplan.report import formats
from smoothplan.report.page import (
    CHART_DATA,
    CHART_HEADINGS,
    GREY,
    NAME,
    NAVY,
    PALE,
    RED,
    ROW_HEIGHT,
    WHITE,
    Chart,
    Content,
    Link,
    Page,
    Style,
)
from smoothplan.report.paging import CHART_ROWS, fits_one_page, page_breaks

_NARROWEST, _WIDEST = 12, 60
_MOST_ROWS = 120_000
_MOST_PRINTED = 700
_MOST_NAMES = 40
_SHORT = 40


Kind = Literal["label", "text", "quantity", "money", "price", "worth", "share", "count", "exact"]
"""A worth is a price that is mostly 0, and so shows that as a dash."""


class Column(NamedTuple):
    title: str
    values: Sequence[Content]
    kind: Kind = "quantity"
    total: Content = None
    key: str | None = None
    """For its defined name, where the title has the planner's words and might be one of ours."""
    old_keys: tuple[str, ...] = ()
    """What a release called it. Planners' formulas still do."""


def numbers(values: Any, missing: Content = None) -> list[Content]:
    """An array as cells. Twelve digits come back unchanged from any spreadsheet program."""
    return [
        float(v) + 0.0 if -1e12 < v < 1e12 and v % 1 == 0 else _rounded(v, missing)
        for v in (values.ravel().tolist() if hasattr(values, "ravel") else values)
    ]


def _rounded(value: float, missing: Content) -> Content:
    if math.isfinite(value):
        return float(f"{value:.12g}")
    return "no limit" if value > 0 else missing


def summed(title: str, values: Any) -> Column:
    return Column(title, numbers(values), total=numbers([values.sum()])[0])


class PageBuilder:
    """Row 1 is the title and row 2 says what the sheet is. Row 3 is left empty."""

    def __init__(
        self, name: str, title: str, subtitle: str, *, alarm: bool = False, columns: int = 8
    ) -> None:
        self._name = name
        self.rows: list[list[Content]] = [[title], [subtitle], []]
        self._styles: list[tuple[Area, Style]] = []
        self._widths = [float(_NARROWEST)] * columns
        self._texts = [(1, 1, Style(colour=RED, bold=True) if alarm else Style(colour=GREY))]
        self._heads: list[int] = []
        self._sections: list[int] = []
        self._wrapped: list[tuple[int, int]] = []
        self._charts: list[tuple[Chart, list[Column], tuple[float, float] | None]] = []
        self._printed_rows: int | None = None
        self._even: list[range] = []
        self._printed_columns: int | None = None
        self.names: dict[str, Area] = {}
        self.style((0, 0, 0, 0), Style(bold=True, size=16, colour=RED if alarm else NAVY))

    def style(self, area: Area, style: Style) -> None:
        self._styles.append((area, style))

    def name(self, words: str, area: Area) -> None:
        self.names[NAME + _slug(words)] = area

    def widen(self, column: int, width: float) -> None:
        self._widths += [float(_NARROWEST)] * (column + 1 - len(self._widths))
        self._widths[column] = max(self._widths[column], min(width, _WIDEST))

    def heading(self, text: str) -> None:
        if self.rows[-1]:
            self.rows.append([])
        row = len(self.rows)
        self._sections.append(row)
        self.rows.append([text])
        self.style((row, 0, row, 0), Style(bold=True, colour=NAVY))

    def text(self, paragraphs: Sequence[str], colour: str | None = None) -> None:
        if paragraphs:
            self._texts.append(
                (len(self.rows), len(self.rows) + len(paragraphs) - 1, Style(colour=colour))
            )
            self.rows += [[paragraph[:2000]] for paragraph in paragraphs]

    def stop_printing(self) -> None:
        self._printed_rows = self._printed_rows or len(self.rows)
        self._printed_columns = self._printed_columns or len(self._widths)

    def table(
        self, columns: Sequence[Column], always_printed: bool = False, named: str | None = None
    ) -> None:
        """Each column of a ``named`` table gets a defined name that starts so."""
        length = len(columns[0].values)
        if length > _MOST_PRINTED and not always_printed and not self._printed_rows:
            self.text([f"These {length:,} rows are for looking up, and are not printed."], GREY)
            self.stop_printing()
        if length > _MOST_ROWS:
            self.text([f"Only the first {_MOST_ROWS:,} rows fit here."], RED)
            columns = [c._replace(values=c.values[:_MOST_ROWS]) for c in columns]
        if length == 0:
            self.text(["There is nothing to list."])
            return
        top, right = len(self.rows), len(columns) - 1
        self._heads.append(top)
        self.rows.append([column.title for column in columns])
        self.rows += map(list, zip(*(column.values for column in columns)))
        self.style((top, 0, top, right), Style(bold=True, colour=WHITE, fill=NAVY, wrap=True))
        self.style((top + 1, 0, len(self.rows) - 1, right), Style(ruled=True))
        if named:
            self._name_columns(columns, named, top + 1)
        if any(column.total is not None for column in columns):
            totals = (
                _total(column, (top + 1, i, top + length, i)) for i, column in enumerate(columns)
            )
            self.rows.append(["Total", *list(totals)[1:]])
            self.style(
                (len(self.rows) - 1, 0, len(self.rows) - 1, right), Style(bold=True, fill=PALE)
            )
        self._format_columns(columns, top)

    def _name_columns(self, columns: Sequence[Column], start: str, first_row: int) -> None:
        """A name that two columns would share is given to neither."""
        slugs = [
            (_slug(f"{start} {key}"), i)
            for i, column in enumerate(columns)
            for key in (column.key or column.title, *column.old_keys)
        ]
        uses = Counter(slug for slug, _ in slugs)
        for slug, i in slugs:
            if uses[slug] == 1 and i < _MOST_NAMES:
                self.names[NAME + slug] = (first_row, i, len(self.rows) - 1, i)

    def _format_columns(self, columns: Sequence[Column], top: int) -> None:
        places = {
            kind: formats.decimals((v for c in columns if c.kind == kind for v in c.values), kind)
            for kind in {column.kind for column in columns} - {"label", "text", "share", "exact"}
        }
        styles = []
        for i, column in enumerate(columns):
            if column.kind == "text":  # Of any length.
                styles.append(Style(align="left", wrap=True))
                self._wrapped += [(top + r, i) for r, v in enumerate(column.values, 1) if v]
            elif column.kind == "exact":  # As it was typed.
                styles.append(Style(align="right"))
            elif column.kind == "label":
                styles.append(Style(align="left", number_format=formats.date_format(column.values)))
            else:
                code = (
                    formats.number_format(places[column.kind], column.kind != "price")
                    if column.kind in places
                    else "0.0%"
                )
                styles.append(Style(align="right", number_format=code))
            needed = formats.width_of([*column.values, column.total], places.get(column.kind, 3))
            longest_word = max(map(formats.text_width, column.title.split() or [""]))
            self.widen(i, 2 + max(needed, longest_word, formats.text_width(column.title) // 2 + 1))
            # A heading that only just fits on one line would touch its neighbour.
            if 0 <= (length := formats.text_width(column.title)) - self._widths[i] + 1 <= 3:
                self.widen(i, length + 2)
        left = 0
        for style, run in groupby(styles):
            right = left + len(list(run))
            self.style((top, left, len(self.rows) - 1, right - 1), style)
            left = right

    def even_out(self, columns: range) -> None:
        """Periods that run across get one width, whatever stands above or below them."""
        self._even.append(columns)

    def chart_beside(self, top: int, column: int, drawn: tuple[Chart, list[Column]]) -> None:
        """From this cell to the right edge, beside the rows that are there."""
        bottom = max(top + CHART_ROWS - 2, len(self.rows) - 1)
        self._charts.append((drawn[0]._replace(place=(top, column, bottom, 0)), drawn[1], None))
        self.rows += [[] for _ in range(bottom + 1 - len(self.rows))]

    def charts(self, *charts: tuple[Chart, list[Column]]) -> None:
        """Side by side. Each one's figures go to the right of what is printed."""
        top = len(self.rows)
        for i, (chart, data) in enumerate(charts):
            place = (top, 0, top + CHART_ROWS - 1, 0)
            self._charts.append(
                (chart._replace(place=place), data, (i / len(charts), (i + 1) / len(charts)))
            )
        self.rows += [[] for _ in range(CHART_ROWS)]

    def finish(self, one_page: bool = False) -> Page:
        right, last = (self._printed_columns or len(self._widths)) - 1, len(self._widths) - 1
        printed = (0, 0, (self._printed_rows or len(self.rows)) - 1, right)
        heights = {0: 24.0}
        for columns in self._even:
            widest = max(self._widths[c] for c in columns)
            self._widths[columns.start : columns.stop] = [widest] * len(columns)
        for first, end, style in self._texts:
            self.style((first, 0, end, right), style._replace(wrap=True, merge=True))
            for row in range(first, end + 1):
                heights[row] = wrapped_height(
                    str(self.rows[row][0]),
                    sum(self._widths[: right + 1]) * (0.97 if style.bold else 1.08),
                )
        for row in self._heads:
            heights[row] = max(
                wrapped_height(str(t), w) for t, w in zip(self.rows[row], self._widths)
            )
        for row, column in self._wrapped:
            needed = wrapped_height(str(self.rows[row][column]), self._widths[column])
            heights[row] = max(heights.get(row, 0), needed)
        tops = [chart.place[0] for chart, *_ in self._charts]
        row_heights = [heights.get(row, ROW_HEIGHT) for row in range(printed[2] + 1)]
        one_page = one_page or fits_one_page(row_heights, sum(self._widths[: right + 1]))
        breaks = page_breaks(row_heights, sum(self._widths[: right + 1]), self._sections, tops)
        charts = [self._place(*entry, right) for entry in self._charts]
        if charts:
            self.style(
                (0, last + 2, max(c.data[2] for c in charts), len(self._widths) - 1),
                Style(colour=GREY),
            )
        return Page(
            name=self._name,
            rows=self.rows,
            styles=self._styles,
            widths=self._widths,
            heights={row: height for row, height in heights.items() if height != ROW_HEIGHT},
            charts=charts,
            printed=printed,
            one_page=one_page,
            heading_row=self._repeated(printed[2]),
            frozen=self._heads == [3],
            breaks=() if one_page else breaks,
            names=self.names,
        )

    def _repeated(self, bottom: int) -> int | None:
        """The last table's heading, unless it is short and would stand over something else."""
        last = max((row for row in self._heads if row <= bottom), default=None)
        is_followed = last is not None and any(
            0 < row - last < _SHORT for row in self._sections if row <= bottom
        )
        return None if is_followed else last

    def _place(
        self, chart: Chart, data: list[Column], share: tuple[float, float] | None, right: int
    ) -> Chart:
        left, top = len(self._widths) + 1, CHART_HEADINGS
        lines = [[c.title for c in data], *map(list, zip(*(c.values for c in data)))]
        self.rows += [[] for _ in range(top + len(lines) - len(self.rows))]
        for row, line in [(0, [CHART_DATA]), *enumerate(lines, top)]:
            self.rows[row] = [*self.rows[row], *[None] * (left - len(self.rows[row])), *line]
        for i in range(len(data)):
            self.widen(left + i, 16)
        # A chart's share of the page's width, to the nearest column.
        edges = [sum(self._widths[:i]) / sum(self._widths[: right + 1]) for i in range(right + 2)]
        ends = (min(range(right + 2), key=lambda i: abs(edges[i] - end)) for end in share or ())
        first, last = ends if share else (chart.place[1], right + 1)
        place = (chart.place[0], first, chart.place[2], max(first, last - 1))
        return chart._replace(
            data=(top, left, top + len(lines) - 1, left + len(data) - 1), place=place
        )


def _total(column: Column, area: Area) -> Content:
    """As a formula, so that it can be traced."""
    figures = [value for value in column.values if isinstance(value, float)]
    if not isinstance(column.total, float) or len(figures) < len(column.values):
        return column.total
    total, formula = math.fsum(figures), f"SUM({a1_area(area)})"
    if not math.isclose(total, column.total, abs_tol=1e-9 * max(map(abs, figures))):
        return column.total  # The list was cut short.
    return Link(formula, float(f"{total:.15g}"))


def _slug(text: str) -> str:
    """For a defined name. Excel refuses signs such as ² and ½ there, and the rarest letters."""
    fit = (c if c.isdecimal() or (c.isalpha() and c <= "\uffff") else " " for c in text.lower())
    return "_".join("".join(fit).split())[:200]


def wrapped_height(text: str, width: float) -> float:
    wide = formats.text_width(text) / max(len(text), 1)
    lines = 1 if len(text) * wide <= width else len(textwrap.wrap(text, max(int(width / wide), 1)))
    return min(ROW_HEIGHT * lines, 405.0)


def chart(
    kind: Any, data: list[Column], colours: Sequence[str], x_title: str, y_title: str
) -> tuple[Chart, list[Column]]:
    nowhere = (0, 0, 0, 0)
    return Chart(kind, nowhere, nowhere, tuple(colours), x_title, y_title), data
