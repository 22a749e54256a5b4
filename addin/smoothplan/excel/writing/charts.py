"""Native charts in an open workbook."""

from typing import Any

from smoothplan.cells.addresses import a1_area
from smoothplan.report.page import Chart

_TYPES = {
    "columns and lines": "column_clustered",
    "lines": "line",
    "stacked columns": "column_stacked",
    "stack and line": "column_stacked",
    "curve and points": "xy_scatter_lines_no_markers",
}


def add_chart(sheet: Any, chart: Chart) -> None:
    """Whole or not at all: with the wrong axis or kind of series, a chart would mislead."""
    before = len(sheet.shapes)
    try:
        _draw(sheet, chart)
    except Exception:
        if len(sheet.shapes) > before:
            sheet.shapes(before + 1).delete()
        raise


def _draw(sheet: Any, chart: Chart) -> None:
    top, left, bottom, right = chart.data
    place = sheet.range(a1_area(chart.place))
    # Left to guess, Excel would plot numeric categories as a series, or plot a short table by rows.
    made = sheet.charts.add(
        place.left,
        place.top,
        place.width,
        place.height,
        chart_type=_TYPES[chart.kind],
        source=sheet.range(a1_area((top, left + 1, bottom, right))),
        plot_by="columns",
        style=None,
    )
    made.set_x_axis_values(sheet.range(a1_area((top + 1, left, bottom, left))))
    # Excel may have taken the first column of a scatter chart for its X values.
    for i, (series, colour) in enumerate(zip(made.series, chart.colours, strict=True)):
        if chart.is_a_column(i):
            series.fill_color = colour
        elif chart.kind == "curve and points" and i:
            dots = {"marker_background_color": colour, "marker_foreground_color": colour}
            series.set(chart_type="xy_scatter", marker_style="circle", marker_size=8, **dots)
        elif chart.kind in ("columns and lines", "stack and line"):
            series.set(chart_type="line", line_color=colour)
        else:
            series.line_color = colour
    made.title = None
    made.legend.position = "bottom"
    made.value_axis.title = chart.y_title
    if chart.kind == "curve and points":
        made.category_axis.title = chart.x_title
    elif chart.kind == "stacked columns":
        made.value_axis.minimum_scale = 0
