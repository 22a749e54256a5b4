"""A page as a worksheet's XML: all that stands around its cells."""

from itertools import groupby

from smoothplan.cells.addresses import a1, a1_area, absolute
from smoothplan.report.page import ROW_HEIGHT, Page
from smoothplan.xlsx.markup import DECLARATION, content
from smoothplan.xlsx.package import MAIN, RELATION

FOOTER = (
    "<headerFooter><oddFooter>&amp;L&amp;A&amp;RPage &amp;P of &amp;N</oddFooter></headerFooter>"
)
_MOST_BREAKS, _LONGEST_LIST = 1023, 255
"""Excel refuses a file with more."""


def worksheet(
    page: Page, cells: str, is_active: bool, footer: str = FOOTER, code_name: str | None = None
) -> str:
    """Its charts, if it has any, are to be its first link. ``code_name`` is escaped already."""
    extent = 0, 0, len(page.rows) - 1, max(len(page.widths), *map(len, page.rows)) - 1
    named = f' codeName="{code_name}"' if code_name else ""
    paper = 'orientation="portrait"' if page.one_page else 'fitToHeight="0" orientation="landscape"'
    return "".join(
        [
            f'{DECLARATION}<worksheet xmlns="{MAIN[1:-1]}" xmlns:r="{RELATION}">',
            f'<sheetPr{named}><pageSetUpPr fitToPage="1"/></sheetPr>',
            f'<dimension ref="{a1_area(extent)}"/>',
            _view(page, is_active),
            f'<sheetFormatPr defaultRowHeight="{ROW_HEIGHT:g}"/>',
            _columns(page),
            cells,
            _merged(page),
            _drop_downs(page),
            '<pageMargins left="0.6" right="0.6" top="0.6" bottom="0.75" header="0.3" footer="0.3"/>',
            f"<pageSetup {paper}/>",
            footer,
            _breaks(page),
            '<ignoredErrors><ignoredError sqref="A1:XFD1048576" numberStoredAsText="1"/></ignoredErrors>',
            '<drawing r:id="rId1"/>' if page.charts else "",
            "</worksheet>",
        ]
    )


def pixels(width: float) -> int:
    """Of a column so many characters wide, in Calibri 11."""
    return int(7 * width + 0.5) + 5


def _view(page: Page, is_active: bool) -> str:
    selected, pane = ' tabSelected="1"' * is_active, ""
    if page.frozen and page.heading_row is not None:
        below = page.heading_row + 1
        pane = (
            f'<pane ySplit="{below}" topLeftCell="{a1(below, 0)}" activePane="bottomLeft" '
            'state="frozen"/><selection pane="bottomLeft"/>'
        )
    view = f'<sheetView{selected} showGridLines="0" workbookViewId="0">{pane}</sheetView>'
    return f"<sheetViews>{view}</sheetViews>"


def _columns(page: Page) -> str:
    columns, last = [], 0
    for width, run in groupby(page.widths):
        first, last = last + 1, last + len(list(run))
        stored = pixels(width) * 256 // 7 / 256
        columns.append(f'<col min="{first}" max="{last}" width="{stored:.16g}" customWidth="1"/>')
    return f"<cols>{''.join(columns)}</cols>" if columns else ""


def _counted(tag: str, entries: list[str], more: str = "") -> str:
    return f'<{tag} count="{len(entries)}"{more}>{"".join(entries)}</{tag}>' if entries else ""


def _merged(page: Page) -> str:
    areas = (
        (row, left, row, right)
        for (top, left, bottom, right), style in page.styles
        if style.merge and left < right
        for row in range(top, bottom + 1)
    )
    return _counted("mergeCells", [f'<mergeCell ref="{a1_area(area)}"/>' for area in areas])


def _drop_downs(page: Page) -> str:
    rules = []
    for area, entries in page.choices:
        if not isinstance(entries, list):
            source = absolute(*entries)
        elif len(typed := ",".join(entries).replace('"', '""')) <= _LONGEST_LIST:
            source = f'"{typed}"'
        else:
            continue
        rules.append(
            f'<dataValidation type="list" allowBlank="1" showInputMessage="1" sqref="{a1_area(area)}">'
            f"<formula1>{content(source)}</formula1></dataValidation>"
        )
    return _counted("dataValidations", rules)


def _breaks(page: Page) -> str:
    breaks = [f'<brk id="{row}" max="16383" man="1"/>' for row in page.breaks[:_MOST_BREAKS]]
    return _counted("rowBreaks", breaks, f' manualBreakCount="{len(breaks)}"')
