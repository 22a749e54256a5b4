"""An input sheet as a page, so that it can be added to a workbook that exists."""

from collections.abc import Sequence

from smoothplan.cells.addresses import Position
from smoothplan.report import formats
from smoothplan.report.page import GREY, NAVY, WHITE, Content, Link, Page, Style

_YELLOW, PINK = "#FFF9DB", "#F8CBAD"


def input_page(
    title: str, rows: list[list[Content]], missing: Sequence[Position] = (), hint: str = ""
) -> Page:
    bottom, right = len(rows) - 1, len(rows[0]) - 1
    shown = [[cell.value if isinstance(cell, Link) else cell for cell in row] for row in rows]
    dates = formats.date_format([row[0] for row in shown])
    styles = [
        ((0, 0, 0, right), Style(bold=True, colour=WHITE, fill=NAVY)),
        ((1, int(shown[-1][0] is not None), bottom, right), Style(fill=_YELLOW)),
        ((0, 1, bottom, right), Style(align="right")),
        ((1, 0, bottom, 0), Style(align="left", number_format=dates)),
        *(((r, c, r, c), Style(fill=PINK)) for r, c in missing),
    ]
    widths = [min(max(13.0, 3.0 + formats.width_of(column, 2)), 60) for column in zip(*shown)]
    if hint:
        rows = [*rows, [], [f"Note: {hint}"]]
        styles.append(((bottom + 2, 0, bottom + 2, 0), Style(colour=GREY)))
    return Page(title, rows, styles, widths, {}, [], (0, 0, bottom, right), False, 0, True, ())
