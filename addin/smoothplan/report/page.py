"""What a result sheet looks like. Writers render this and decide nothing."""

import datetime as dt
import functools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from smoothplan.cells.addresses import Area, absolute
from smoothplan.cells.ranges import Range


@dataclass(frozen=True)
class Link:
    """A formula of ours, without its equals sign, and its value."""

    formula: str
    value: str | float | bool | dt.date


Content = str | float | dt.date | Link | None
"""Text is always text, never a formula or a number in disguise."""

NAVY, BLUE, ORANGE, GREEN = "#1F3864", "#4472C4", "#ED7D31", "#548235"
RED, AMBER, GREY, PALE, WHITE = "#C00000", "#9C5700", "#595959", "#DDE5F4", "#FFFFFF"
PALETTE = (NAVY, "#8FAADC", ORANGE, GREEN, "#FFC000", "#7F7F7F", RED, "#7030A0", "#00B0A0", BLUE)
RULE, SKY = "#D9D9D9", "#9DB7E3"
ROW_HEIGHT = 15.0
CHART_DATA, CHART_HEADINGS = "Chart data", 3
"""The title over a chart's figures, and the row of their headings."""
NAME = "smoothplan_"
"""Starts each of our defined names."""


class Style(NamedTuple):
    """None leaves a property as it is, so that styles can be laid over each other."""

    bold: bool | None = None
    size: float | None = None
    colour: str | None = None
    fill: str | None = None
    number_format: str | None = None
    align: Literal["left", "right"] | None = None
    wrap: bool | None = None
    ruled: bool | None = None
    """A faint line under each row."""
    merge: bool | None = None
    """Join the cells of each row."""

    @functools.lru_cache(maxsize=4096)  # noqa: B019
    def over(self, below: "Style") -> "Style":
        return Style._make(own or other for own, other in zip(self, below))


class Chart(NamedTuple):
    kind: Literal[
        "columns and lines", "lines", "stacked columns", "stack and line", "curve and points"
    ]
    """Of two forms, the first series takes the first and the others the second.

    A stack has all but the last.
    """
    data: Area
    """A heading row over a column of categories and a column for each series."""
    place: Area
    colours: tuple[str, ...]
    x_title: str
    y_title: str

    def is_a_column(self, series: int) -> bool:
        """``series`` is counted from 0."""
        count = len(self.colours)
        return series < {
            "columns and lines": 1,
            "stacked columns": count,
            "stack and line": count - 1,
        }.get(self.kind, 0)


class Page(NamedTuple):
    """The number of styled areas depends on the number of tables, never on their length."""

    name: str
    rows: list[list[Content]]
    styles: list[tuple[Area, Style]]
    widths: list[float]
    heights: dict[int, float]
    charts: list[Chart]
    printed: Area
    one_page: bool
    """Portrait and on one page; otherwise landscape and one page wide."""
    heading_row: int | None
    """Of the last printed table: repeated on the pages that follow it."""
    frozen: bool
    """The sheet is one table, whose heading stays in view."""
    breaks: tuple[int, ...]
    """Rows that start a printed page."""
    names: Mapping[str, Area] = {}
    """Defined names, for the whole workbook."""
    choices: Sequence[tuple[Area, Range | list[str]]] = ()
    """Cells with a drop-down list, and its entries or where they stand. Other text may be typed too."""


def defined_names(pages: Sequence[Page]) -> dict[str, str]:
    """What each of our names refers to."""
    return {name: absolute(page.name, area) for page in pages for name, area in page.names.items()}
