"""Where a page's charts lie on its sheet."""

from collections.abc import Callable

from smoothplan.report.page import ROW_HEIGHT, Chart, Page
from smoothplan.xlsx.charts import DRAWING_ML
from smoothplan.xlsx.markup import DECLARATION, attribute
from smoothplan.xlsx.package import RELATION
from smoothplan.xlsx.worksheet import pixels

_GAP = 4
"""Pixels between a chart and whatever comes next."""
_EMU_IN_A_PIXEL = 9525


def drawing(page: Page) -> str:
    """The charts are to be its links, in their order."""
    spaces = f'xmlns:xdr="{DRAWING_ML}/spreadsheetDrawing" xmlns:a="{DRAWING_ML}/main"'
    frames = (_frame(page, chart, number) for number, chart in enumerate(page.charts, 1))
    return f"{DECLARATION}<xdr:wsDr {spaces}>{''.join(frames)}</xdr:wsDr>"


def _frame(page: Page, chart: Chart, number: int) -> str:
    top, left, bottom, right = chart.place
    last_column = right, pixels(page.widths[right]) - _GAP
    last_row = _reach(
        top,
        round((bottom - top + 1) * ROW_HEIGHT * 4 / 3) - _GAP,
        lambda row: int(page.heights.get(row, ROW_HEIGHT) * 4 / 3),
    )
    about = attribute(f"{chart.y_title} by {chart.x_title.lower()}")
    return (
        f"<xdr:twoCellAnchor><xdr:from>{_corner((left, 0), (top, 0))}</xdr:from>"
        f"<xdr:to>{_corner(last_column, last_row)}</xdr:to>"
        '<xdr:graphicFrame macro=""><xdr:nvGraphicFramePr>'
        f'<xdr:cNvPr id="{number + 1}" name="Chart {number}" descr="{about}"/>'
        "<xdr:cNvGraphicFramePr/></xdr:nvGraphicFramePr>"
        '<xdr:xfrm><a:off x="0" y="0"/><a:ext cx="0" cy="0"/></xdr:xfrm>'
        f'<a:graphic><a:graphicData uri="{DRAWING_ML}/chart">'
        f'<c:chart xmlns:c="{DRAWING_ML}/chart" xmlns:r="{RELATION}" r:id="rId{number}"/>'
        "</a:graphicData></a:graphic></xdr:graphicFrame><xdr:clientData/></xdr:twoCellAnchor>"
    )


def _reach(row: int, length: int, height_of: Callable[[int], int]) -> tuple[int, int]:
    """The row in which so many pixels end, and how far into it."""
    while length >= height_of(row):
        row, length = row + 1, length - height_of(row)
    return row, length


def _corner(column: tuple[int, int], row: tuple[int, int]) -> str:
    return "".join(
        f"<xdr:{tag}>{number}</xdr:{tag}><xdr:{tag}Off>{into * _EMU_IN_A_PIXEL}</xdr:{tag}Off>"
        for tag, (number, into) in (("col", column), ("row", row))
    )
