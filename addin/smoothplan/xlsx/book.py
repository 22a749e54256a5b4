"""The sheets of an .xlsx file and their cells.

We parse the XML ourselves: one pass then gives values, errors, formulas with no value and merged
cells, from the same parts that the splice keeps. The tests compare it with openpyxl.
"""

import bisect
import datetime as dt
import re
from collections.abc import Container, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from smoothplan.cells import limits
from smoothplan.cells.addresses import WHOLE_SHEET, Area, Position, column_number, parse_area
from smoothplan.cells.number_formats import currency_sign, format_kind
from smoothplan.cells.ranges import ExcelTable, Range, in_scope
from smoothplan.cells.sheet import Formula, Sheet, Unreadable, Value, error_value, plain_date
from smoothplan.xlsx.package import Element, Package

_BUILT_IN_DATES = {*range(14, 23), *range(27, 37), *range(45, 48), *range(50, 59)}
_ESCAPE = re.compile("_x([0-9A-Fa-f]{4})_")
_COLUMNS = 16_384


@dataclass
class Parsed:
    sheet: Sheet
    formulas: set[Position] = field(default_factory=set)
    without_value: set[Position] = field(default_factory=set)
    last_style: str | None = None
    shared: dict[str, Formula] = field(default_factory=dict)


class _Wanted:
    """Which columns of each row lie in some areas."""

    def __init__(self, areas: Sequence[Area]) -> None:
        self._areas = areas
        self._edges = sorted({0, *(row for area in areas for row in (area[0], area[2] + 1))})
        self._bands: dict[int, Container[int]] = {}

    def columns(self, row: int) -> Container[int]:
        if (band := bisect.bisect_right(self._edges, row)) not in self._bands:
            spans = [range(a[1], a[3] + 1) for a in self._areas if a[0] <= row <= a[2]]
            self._bands[band] = spans[0] if len(spans) == 1 else set().union(*spans)
        return self._bands[band]


class XlsxBook:
    def __init__(self, package: Package) -> None:
        self.package = package
        self.part = package.linked("", "officeDocument") or ""
        self.root = package.read(self.part)
        links = {link.element.get("Id"): link for link in package.links(self.part)}
        self.entries = {e.get("name", ""): e for e in self.root.iterfind("{*}sheets/{*}sheet")}
        ids = {
            name: next((v for k, v in entry.attrib.items() if str(k).endswith("}id")), "")
            for name, entry in self.entries.items()
        }
        # Excel keeps an entry with no part for an old macro module.
        self.links = {name: links[link] for name, link in ids.items() if link}
        self.worksheets = [name for name, link in self.links.items() if link.kind == "worksheet"]
        self.is_1904 = self.setting("workbookPr", "date1904") in ("1", "true")
        self._dates: dict[float, Value] = {}
        self._results: dict[str, Parsed] = {}

    def parse_result(self, name: str) -> Parsed:
        """One of our own sheets, as the file had it. Several steps look at it."""
        if name not in self._results:
            self._results[name] = self.parse(name, is_input=False)
        return self._results[name]

    def setting(self, tag: str, attribute: str) -> str | None:
        element = self.root.find(f"{{*}}{tag}")
        return None if element is None else element.get(attribute)

    def defined(self, name: str) -> str | None:
        sheet, _, own = name.casefold().rpartition("!")
        titles = [title.casefold() for title in self.entries]
        by_scope = {
            titles[int(scope)] if (scope := each.get("localSheetId")) else "": each.text or ""
            for each in self.root.iterfind("{*}definedNames/*")
            if each.get("name", "").casefold() == own
        }
        return in_scope(by_scope, sheet)

    @cached_property
    def tables(self) -> dict[str, ExcelTable]:
        """By name, in lower case."""
        found = {}
        for sheet in self.worksheets:
            for link in (
                k for k in self.package.links(self.links[sheet].target) if k.kind == "table"
            ):
                root = self.package.read(link.target)
                found[root.get("displayName", "").casefold()] = ExcelTable(
                    Range(sheet, parse_area(root.get("ref", ""))),
                    [_unescape(c.get("name", "")) for c in root.iterfind("{*}tableColumns/*")],
                    root.get("headerRowCount") != "0",
                    root.get("totalsRowCount", "0") != "0",
                )
        return found

    def parse(self, name: str, is_input: bool = True) -> Parsed:
        most = limits.MOST["cells on one input sheet"] * (1 if is_input else 10)
        values = self.package.checked(self.links[name].target).count(b"</v>")
        limits.enforce("cells on one input sheet", values, most)
        return self._parse(name, [WHOLE_SHEET], "cells on one input sheet", most)

    def parse_within(self, name: str, areas: Sequence[Area], stops_early: bool = False) -> Parsed:
        """One that ``stops_early``, after its last row, knows of no merged cells."""
        what = "linked cells on one sheet"
        last_row = max(area[2] for area in areas) if stops_early else WHOLE_SHEET[2]
        return self._parse(name, areas, what, limits.MOST[what], last_row)

    def _parse(
        self, name: str, areas: Sequence[Area], what: str, most: int, last_row: int = WHOLE_SHEET[2]
    ) -> Parsed:
        part, parsed, wanted = self.links[name].target, Parsed(Sheet(name, {})), _Wanted(areas)
        merged: list[Area] = []
        spills: list[Area] = []
        row = -1
        for element in self.package.stream(part, ("row", "col", "mergeCell")):
            tag, hidden = (
                str(element.tag).rpartition("}")[2],
                element.get("hidden") in ("1", "true"),
            )
            if tag == "row":
                row = int(element.get("r", row + 2)) - 1
                if row > last_row:
                    break
                self._read_row(element, row, wanted.columns(row), parsed, spills)
                limits.enforce(what, len(parsed.sheet.cells) + len(parsed.formulas) // 2, most)
                if hidden:
                    parsed.sheet.hidden_rows.add(row)
            elif tag == "mergeCell":
                merged.append(parse_area(element.get("ref", "")))
            elif hidden:
                last = min(int(element.get("max", 0)), _COLUMNS)
                parsed.sheet.hidden_columns.update(
                    range(max(int(element.get("min", 1)), 1) - 1, last)
                )
        parsed.sheet.merged = merged
        parsed.sheet.currency = currency_sign(self._codes.get(parsed.last_style or "", ""))
        _mark_spills(parsed, spills)
        return parsed

    def _read_row(
        self, element: Element, row: int, wanted: Container[int], parsed: Parsed, spills: list[Area]
    ) -> None:
        column, cells, percents = -1, parsed.sheet.cells, self._styles_for["percent"]
        for cell in element:
            reference = cell.get("r")
            column = column_number(reference.rstrip("0123456789")) if reference else column + 1
            if column not in wanted:
                if len(cell) > 1 and cell[0].get("t") == "shared":  # A wanted cell may share it.
                    _formula(cell[0], (row, column), parsed)
                continue
            kind, style, text, has_formula = cell.get("t"), cell.get("s"), None, False
            for item in cell:
                tag = str(item.tag)
                if tag.endswith("}v"):
                    text = item.text
                elif tag.endswith("}is"):
                    text, kind = _string(item), "text"
                elif tag.endswith("}f"):
                    has_formula = True
                    parsed.sheet.formulas[row, column] = _formula(item, (row, column), parsed)
                    if item.get("t") == "array":
                        spills.append(parse_area(item.get("ref", reference or "")))
            if has_formula:
                parsed.formulas.add((row, column))
                if text is None and not (kind == "str" and cell.find("{*}v") is not None):
                    parsed.without_value.add((row, column))
            if text:
                cells[row, column] = self._value(text, kind, style)
                if type(cells[row, column]) is float:
                    parsed.last_style = style
            if style in percents:
                parsed.sheet.percents.add((row, column))

    def _value(self, text: str, kind: str | None, style: str | None) -> Value:
        if kind is None or kind == "n":
            number = float(text)
            if number - number != 0:
                return error_value("#NUM!")
            if style not in self._styles_for["date"]:
                return number
            if number not in self._dates:  # A list of orders has each date many times.
                self._dates[number] = self.date(number)
            return self._dates[number]
        if kind == "s":
            return self._strings[int(text)]
        if kind == "b":
            return text.strip() in ("1", "true")
        if kind == "d":
            return plain_date(
                dt.datetime.fromisoformat(text if "-" in text else f"1899-12-30T{text}")
            )
        return error_value(text) if kind == "e" else text if kind == "text" else _unescape(text)

    def date(self, serial: float) -> Value:
        # The 1900 system counts a 29 February 1900 that never was.
        start = (
            dt.datetime(1904, 1, 1) if self.is_1904 else dt.datetime(1899, 12, 30 + (serial < 60))
        )
        try:
            return plain_date(start + dt.timedelta(days=serial))
        except OverflowError:
            return Unreadable("This number is formatted as a date. Set its format to General.")

    @cached_property
    def _strings(self) -> list[str]:
        part = self.package.linked(self.part, "sharedStrings")
        return [_string(item) for item in self.package.stream(part, ("si",))] if part else []

    @cached_property
    def _styles_for(self) -> dict[str, set[str]]:
        """The cell styles that show a number as a date, and those that show it as a percent."""
        found: dict[str, set[str]] = {"date": set(), "percent": set(), "number": set()}
        for style, code in self._codes.items():
            found[format_kind(code)].add(style)
        return found

    @cached_property
    def _codes(self) -> dict[str, str]:
        """Each cell style's number format. One date stands for all the built-in ones."""
        if (part := self.package.linked(self.part, "styles")) is None:
            return {}
        styles = self.package.read(part)
        codes = {str(n): "yyyy" for n in _BUILT_IN_DATES} | {"9": "0%", "10": "0.00%"}
        for code in styles.iterfind("{*}numFmts/{*}numFmt"):
            codes[code.get("numFmtId", "")] = code.get("formatCode", "")
        formats = enumerate(styles.iterfind("{*}cellXfs/*"))
        return {str(i): codes.get(style.get("numFmtId", "0"), "") for i, style in formats}


def _formula(element: Element, at: Position, parsed: Parsed) -> Formula:
    formula = Formula(element.text or "", at, element.get("t") in ("array", "dataTable"))
    if element.get("t") != "shared":
        return formula
    return parsed.shared.setdefault(element.get("si", ""), formula)


def _mark_spills(parsed: Parsed, spills: list[Area]) -> None:
    """Only the first cell of an array formula holds the formula, but all hold its results."""
    limits.enforce(
        "cells on one input sheet", sum((a[2] - a[0] + 1) * (a[3] - a[1] + 1) for a in spills)
    )
    for area in spills:
        covered = set(_positions(area))
        parsed.formulas |= covered
        parsed.sheet.spilled |= covered - {area[:2]}
        if area[:2] in parsed.without_value:
            parsed.without_value |= covered


def _positions(area: Area) -> Iterator[Position]:
    return ((r, c) for r in range(area[0], area[2] + 1) for c in range(area[1], area[3] + 1))


def _string(item: Element) -> str:
    """Plain and rich text, without the phonetic hints."""
    runs = (t for t in item.iter("{*}t") if not str(t.getparent().tag).endswith("}rPh"))  # type: ignore[union-attr]
    return _unescape("".join(t.text or "" for t in runs))


def _unescape(text: str) -> str:
    if "_x" not in text:
        return text
    text = _ESCAPE.sub(lambda match: chr(int(match[1], 16)), text)
    return text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
