"""A page's cells as worksheet XML. Text stands inline, which leaves the host's string table alone."""

import datetime as dt
from collections.abc import Iterator

from smoothplan.cells.addresses import column_letters
from smoothplan.report.page import Content, Link, Page, Style
from smoothplan.xlsx.markup import content, escape
from smoothplan.xlsx.styles import CellFormats

_PLAIN = Style()


def style_bands(page: Page) -> Iterator[tuple[int, list[Style]]]:
    """Each row at which the styles change, with the style of each column from there on."""
    edges = {0} | {row for (top, _, bottom, _), _ in page.styles for row in (top, bottom + 1)}
    for row in sorted(edges):
        over = [(area, style) for area, style in page.styles if area[0] <= row <= area[2]]
        band = [_PLAIN] * max((area[3] + 1 for area, _ in over), default=0)
        for (_, left, _, right), style in over:
            band[left : right + 1] = map(style.over, band[left : right + 1])
        yield row, band


def sheet_data(page: Page, formats: CellFormats, is_1904: bool) -> str:
    bands = dict(style_bands(page))
    width = max(*map(len, page.rows), *map(len, bands.values()))
    starts = [f'<c r="{column_letters(column)}' for column in range(width)]
    endings, lines = _Endings(is_1904), ["<sheetData>"]
    for r, row in enumerate(page.rows):
        if r in bands:
            styles = bands[r] + [_PLAIN] * (width - len(bands[r]))
            looks = [f'" s="{formats.number_of(style)}"' for style in styles]
            show_empty = [style.fill or style.ruled for style in styles]
            shown = max((c + 1 for c, shows in enumerate(show_empty) if shows), default=0)
        height = f' ht="{page.heights[r]:g}" customHeight="1"' if r in page.heights else ""
        number, values = str(r + 1), [*row, *[None] * (shown - len(row))]
        cells = [
            f"{start}{number}{look}{endings[value]}"
            for start, look, shows, value in zip(starts, looks, show_empty, values)
            if shows or value is not None
        ]
        lines.append(f'<row r="{number}"{height}>{"".join(cells)}</row>')
    return "".join([*lines, "</sheetData>"])


class _Endings(dict[Content, str]):
    """What follows a cell's place and format. A sheet has most of its values many times."""

    def __init__(self, is_1904: bool) -> None:
        self._is_1904 = is_1904

    def __missing__(self, value: Content) -> str:
        return self.setdefault(value, _ending(value, self._is_1904))


def _ending(value: Content, is_1904: bool) -> str:
    if value is None:
        return "/>"
    if isinstance(value, Link):
        formula, stored = f"<f>{escape(value.formula)}</f>", value.value
        if isinstance(stored, str):
            return f' t="str">{formula}<v>{content(stored)}</v></c>'
        kind = ' t="b"' * isinstance(stored, bool)
        return f"{kind}>{formula}{_ending(stored, is_1904)[1:]}"
    if isinstance(value, str):
        space = ' xml:space="preserve"' if value != value.strip() else ""
        return f' t="inlineStr"><is><t{space}>{content(value)}</t></is></c>'
    if isinstance(value, dt.date):
        moment = value if isinstance(value, dt.datetime) else dt.datetime.combine(value, dt.time())
        start = dt.datetime(1904, 1, 1) if is_1904 else dt.datetime(1899, 12, 30)
        value = (moment - start) / dt.timedelta(days=1)
        value -= not is_1904 and value < 61  # Before Excel's 29 February 1900.
    return f"><v>{value:.16g}</v></c>"
