"""Add our cell formats to the planner's, finding or appending each and renumbering none."""

from lxml import etree

from smoothplan.report.page import RULE, Style
from smoothplan.xlsx.markup import DECLARATION
from smoothplan.xlsx.package import MAIN, Element, child

_ORDER = (
    "numFmts fonts fills borders cellStyleXfs cellXfs cellStyles dxfs tableStyles colors extLst"
)
_FIRST_CUSTOM_FORMAT = 164
_NAMESPACE = f'xmlns="{MAIN[1:-1]}"'
_PLAIN = 'numFmtId="0" fontId="0" fillId="0" borderId="0"'


def _font(style: Style) -> str:
    colour = f'rgb="FF{style.colour[1:]}"' if style.colour else 'theme="1"'
    return (
        f'<font>{"<b/>" if style.bold else ""}<sz val="{style.size or 11:g}"/><color {colour}/>'
        '<name val="Calibri"/><family val="2"/><scheme val="minor"/></font>'
    )


def _fill(style: Style) -> str:
    if not style.fill:
        return '<fill><patternFill patternType="none"/></fill>'
    colours = f'<fgColor rgb="FF{style.fill[1:]}"/><bgColor indexed="64"/>'
    return f'<fill><patternFill patternType="solid">{colours}</patternFill></fill>'


def _border(style: Style) -> str:
    rule = f'<bottom style="thin"><color rgb="FF{RULE[1:]}"/></bottom>'
    return (
        f"<border><left/><right/><top/>{rule if style.ruled else '<bottom/>'}<diagonal/></border>"
    )


def _alignment(style: Style) -> str:
    given = {
        "horizontal": style.align,
        "vertical": style.merge and "top",
        "wrapText": style.wrap and 1,
    }
    settings = "".join(f' {name}="{value}"' for name, value in given.items() if value)
    return settings and f"<alignment{settings}/>"


# Excel reserves the first two fills.
_RESERVED_FILLS = _fill(Style()), '<fill><patternFill patternType="gray125"/></fill>'
BARE_STYLES = (
    f'{DECLARATION}<styleSheet {_NAMESPACE}><fonts count="1">{_font(Style())}</fonts>'
    f'<fills count="2">{"".join(_RESERVED_FILLS)}</fills><borders count="1">{_border(Style())}</borders>'
    f'<cellStyleXfs count="1"><xf {_PLAIN}/></cellStyleXfs>'
    f'<cellXfs count="1"><xf {_PLAIN} xfId="0"/></cellXfs>'
    '<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>'
)
"""For a workbook that has none."""


class _Table:
    def __init__(self, element: Element) -> None:
        self._element = element
        entries = list(element.iterfind("*"))
        self._size = len(entries)
        self._by_shape = {_shape(entry): i for i, entry in reversed(list(enumerate(entries)))}
        self._by_markup: dict[str, int] = {}

    def index_of(self, markup: str) -> int:
        if markup not in self._by_markup:
            (entry,) = etree.fromstring(f"<list {_NAMESPACE}>{markup}</list>")
            if (shape := _shape(entry)) not in self._by_shape:
                self._by_shape[shape] = self._size
                self._size += 1
                self._element.append(entry)
                self._element.set("count", str(self._size))
            self._by_markup[markup] = self._by_shape[shape]
        return self._by_markup[markup]


def _shape(element: Element) -> object:
    return element.tag, frozenset(element.items()), tuple(map(_shape, element))


class CellFormats:
    """The cell formats in a workbook's part for styles."""

    def __init__(self, host: Element) -> None:
        self._host, self._numbers, self._codes = host, dict[Style, int](), dict[str, str]()
        self._fonts, self._fills, self._borders, self._formats = map(
            self._table, ("fonts", "fills", "borders", "cellXfs")
        )
        if not len(child(host, "cellStyleXfs", _ORDER)):
            self._table("cellStyleXfs").index_of(f"<xf {_PLAIN}/>")
        for fill in _RESERVED_FILLS:
            self._fills.index_of(fill)
        self.number_of(Style())  # In a table that was empty, the first serves all other cells.

    def number_of(self, style: Style) -> int:
        if style not in self._numbers:
            code, alignment = self._code(style.number_format or "General"), _alignment(style)
            ids = (
                f'numFmtId="{code}" fontId="{self._fonts.index_of(_font(style))}" '
                f'fillId="{self._fills.index_of(_fill(style))}" '
                f'borderId="{self._borders.index_of(_border(style))}" xfId="0"'
            )
            own = {
                "NumberFormat": style.number_format,
                "Font": True,
                "Fill": style.fill,
                "Border": style.ruled,
                "Alignment": alignment,
            }
            applies = "".join(f' apply{part}="1"' for part, is_given in own.items() if is_given)
            self._numbers[style] = self._formats.index_of(f"<xf {ids}{applies}>{alignment}</xf>")
        return self._numbers[style]

    def _table(self, tag: str) -> _Table:
        return _Table(child(self._host, tag, _ORDER))

    def _code(self, code: str) -> str:
        if code not in self._codes:
            self._codes[code] = self._find_or_add(code)
        return self._codes[code]

    def _find_or_add(self, code: str) -> str:
        """A number format's id. A host may give a built-in one another meaning, even 0."""
        known = {
            e.get("numFmtId", "0"): e.get("formatCode")
            for e in self._host.iterfind(f"{MAIN}numFmts/*")
        }
        if code == "General" and "0" not in known:
            return "0"
        if same := next((number for number, other in known.items() if other == code), None):
            return same
        # Conditional formats draw on the same ids.
        taken = [int(e.get("numFmtId", 0)) + 1 for e in self._host.iter(f"{MAIN}numFmt")]
        number, table = max([_FIRST_CUSTOM_FORMAT, *taken]), child(self._host, "numFmts", _ORDER)
        etree.SubElement(table, f"{MAIN}numFmt", numFmtId=str(number), formatCode=code)
        table.set("count", str(len(table)))
        return str(number)
