"""A native chart's XML. Defaults are spelt out, since newer versions of Excel assume others."""

from collections.abc import Sequence

from smoothplan.cells.addresses import Area, absolute
from smoothplan.report.page import GREY, WHITE, Chart, Content, Page
from smoothplan.xlsx.markup import DECLARATION, content
from smoothplan.xlsx.package import RELATION

DRAWING_ML = "http://schemas.openxmlformats.org/drawingml/2006"
_ACROSS, _UP = 50010001, 50010002
_AXIS_IDS = f'<c:axId val="{_ACROSS}"/><c:axId val="{_UP}"/>'
_NO_LINE = "<a:ln><a:noFill/></a:ln>"


def _fill(colour: str) -> str:
    return f'<a:solidFill><a:srgbClr val="{colour[1:]}"/></a:solidFill>'


def _line(colour: str) -> str:
    return f"<c:spPr><a:ln>{_fill(colour)}</a:ln></c:spPr>"


_FONT = f'sz="900" b="0" baseline="0">{_fill(GREY)}'
_PARAGRAPH = f"<a:lstStyle/><a:p><a:pPr><a:defRPr {_FONT}</a:defRPr></a:pPr>"
_LABELS = f'<c:txPr><a:bodyPr/>{_PARAGRAPH}<a:endParaRPr lang="en-US"/></a:p></c:txPr>'


def chart_space(page: Page, chart: Chart) -> str:
    top, left, bottom, right = chart.data
    figures = [
        value
        for row in page.rows[top + 1 : bottom + 1]
        for value in row[left + 1 : right + 1]
        if isinstance(value, float)
    ]
    axes = _axes(chart, min(figures, default=0), max(figures, default=0))
    return (
        f'{DECLARATION}<c:chartSpace xmlns:c="{DRAWING_ML}/chart" xmlns:a="{DRAWING_ML}/main" '
        f'xmlns:r="{RELATION}"><c:lang val="en-US"/><c:roundedCorners val="0"/>'
        '<c:chart><c:autoTitleDeleted val="1"/>'
        f"<c:plotArea><c:layout/>{_plots(page, chart)}{axes}<c:spPr><a:noFill/></c:spPr></c:plotArea>"
        f'<c:legend><c:legendPos val="b"/><c:layout/><c:overlay val="0"/>{_LABELS}</c:legend>'
        # Hiding the columns of chart data must not empty the chart.
        '<c:plotVisOnly val="0"/><c:dispBlanksAs val="gap"/></c:chart>'
        f"<c:spPr>{_fill(WHITE)}{_NO_LINE}</c:spPr><c:printSettings><c:headerFooter/>"
        '<c:pageMargins b="0.75" l="0.7" r="0.7" t="0.75" header="0.3" footer="0.3"/>'
        "<c:pageSetup/></c:printSettings></c:chartSpace>"
    )


def _plots(page: Page, chart: Chart) -> str:
    series, alike = list(enumerate(_series(page, chart))), '<c:varyColors val="0"/>'
    columns = "".join(each for i, each in series if chart.is_a_column(i))
    lines = "".join(each for i, each in series if not chart.is_a_column(i))
    if chart.kind == "curve and points":
        style = '<c:scatterStyle val="lineMarker"/>'
        return f"<c:scatterChart>{style}{alike}{lines}{_AXIS_IDS}</c:scatterChart>"
    is_a_stack = chart.kind in ("stacked columns", "stack and line")
    overlap = '<c:overlap val="100"/>' if is_a_stack else ""
    bar_chart = (
        f'<c:barChart><c:barDir val="col"/><c:grouping val="{"stacked" if is_a_stack else "clustered"}"/>'
        f'{alike}{columns}<c:gapWidth val="60"/>{overlap}{_AXIS_IDS}</c:barChart>'
    )
    line_chart = (
        f'<c:lineChart><c:grouping val="standard"/>{alike}{lines}<c:marker val="1"/>{_AXIS_IDS}'
        "</c:lineChart>"
    )
    return (columns and bar_chart) + (lines and line_chart)


def _series(page: Page, chart: Chart) -> list[str]:
    top, left, bottom, _ = chart.data
    is_scatter, found = chart.kind == "curve and points", []
    x, y = ("xVal", "yVal") if is_scatter else ("cat", "val")
    across = _reference(page, (top + 1, left, bottom, left), is_text=not is_scatter)
    for i, colour in enumerate(chart.colours):
        column = left + 1 + i
        name = _reference(page, (top, column, top, column), is_text=True)
        up = _reference(page, (top + 1, column, bottom, column), is_text=False)
        straight = "" if chart.is_a_column(i) else '<c:smooth val="0"/>'
        found.append(
            f'<c:ser><c:idx val="{i}"/><c:order val="{i}"/><c:tx>{name}</c:tx>{_look(chart, i, colour)}'
            f"<c:{x}>{across}</c:{x}><c:{y}>{up}</c:{y}>{straight}</c:ser>"
        )
    return found


def _look(chart: Chart, series: int, colour: str) -> str:
    fill = _fill(colour)
    if chart.is_a_column(series):
        return f'<c:spPr>{fill}</c:spPr><c:invertIfNegative val="0"/>'
    if chart.kind == "curve and points" and series:
        dot = f'<c:symbol val="circle"/><c:size val="8"/><c:spPr>{fill}<a:ln>{fill}</a:ln></c:spPr>'
        return f"<c:spPr>{_NO_LINE}</c:spPr><c:marker>{dot}</c:marker>"
    width = 25400 if chart.data[2] < 100 else 12700
    return f'<c:spPr><a:ln w="{width}">{fill}</a:ln></c:spPr><c:marker><c:symbol val="none"/></c:marker>'


def _reference(page: Page, area: Area, is_text: bool) -> str:
    """To one column, with a copy of its cells for viewers that do not read the sheet."""
    top, column, bottom, _ = area
    values: Sequence[Content] = [row[column] for row in page.rows[top : bottom + 1]]
    points = "".join(
        [
            f'<c:pt idx="{i}"><c:v>{content(value) if isinstance(value, str) else value}</c:v></c:pt>'
            for i, value in enumerate(values)
            if value is not None
        ]
    )
    kind, code = ("str", "") if is_text else ("num", "<c:formatCode>General</c:formatCode>")
    return (
        f"<c:{kind}Ref><c:f>{content(absolute(page.name, area))}</c:f>"
        f'<c:{kind}Cache>{code}<c:ptCount val="{len(values)}"/>{points}</c:{kind}Cache></c:{kind}Ref>'
    )


def _axes(chart: Chart, least: float, largest: float) -> str:
    is_scatter = chart.kind == "curve and points"
    between = f'<c:crossBetween val="{"midCat" if is_scatter else "between"}"/>'
    as_in_the_cells = '<c:numFmt formatCode="General" sourceLinked="1"/>'
    across = (
        f"{_start(_ACROSS, 'b', False)}{_title(chart.x_title, False)}{as_in_the_cells * is_scatter}"
        f"{_ticks('low' if least < 0 else 'nextTo', _UP)}"
    )
    number_format = (
        '<c:numFmt formatCode="#,##0" sourceLinked="0"/>' if largest >= 10 else as_in_the_cells
    )
    up = (
        f"<c:valAx>{_start(_UP, 'l', not is_scatter and least >= 0)}"
        f"<c:majorGridlines>{_line('#E3E3E3')}</c:majorGridlines>{_title(chart.y_title, True)}"
        f"{number_format}{_ticks('nextTo', _ACROSS)}{between}</c:valAx>"
    )
    if is_scatter:
        return f"<c:valAx>{across}{between}</c:valAx>{up}"
    labels = '<c:auto val="1"/><c:lblAlgn val="ctr"/><c:lblOffset val="100"/>'
    return f"<c:catAx>{across}{labels}</c:catAx>{up}"


def _start(axis: int, side: str, is_from_zero: bool) -> str:
    least = '<c:min val="0"/>' if is_from_zero else ""
    return (
        f'<c:axId val="{axis}"/><c:scaling><c:orientation val="minMax"/>{least}</c:scaling>'
        f'<c:delete val="0"/><c:axPos val="{side}"/>'
    )


def _title(text: str, is_upright: bool) -> str:
    body = '<a:bodyPr rot="-5400000" vert="horz"/>' if is_upright else "<a:bodyPr/>"
    run = f'<a:r><a:rPr lang="en-US" {_FONT}</a:rPr><a:t>{content(text)}</a:t></a:r>'
    return (
        f"<c:title><c:tx><c:rich>{body}{_PARAGRAPH}{run}</a:p></c:rich></c:tx>"
        '<c:layout/><c:overlay val="0"/></c:title>'
    )


def _ticks(labels: str, other_axis: int) -> str:
    return (
        f'<c:majorTickMark val="out"/><c:minorTickMark val="none"/><c:tickLblPos val="{labels}"/>'
        f'{_line("#BFBFBF")}{_LABELS}<c:crossAx val="{other_axis}"/><c:crosses val="autoZero"/>'
    )
