"""What a cell of Links points at: ranges, or nothing if it holds a figure or a word."""

import re

from smoothplan.cells.addresses import WHOLE_SHEET, parse_area
from smoothplan.cells.ranges import ACROSS, DOWN, ExcelTable, Range
from smoothplan.cells.sheet import Book, Cell
from smoothplan.inputs.values.cell_numbers import UnfitError
from smoothplan.inputs.words.spelling import exact
from smoothplan.words import listing

_CELL, _COLUMN, _ROW = r"\$?[A-Za-z]{1,3}\$?\d{1,7}", r"\$?[A-Za-z]{1,3}", r"\$?\d{1,7}"
_AREA = rf"{_CELL}(?::{_CELL})?|{_COLUMN}:{_COLUMN}|{_ROW}:{_ROW}"
_NAME = r"(?:[^\W\d]|\\)[\w.\\]*"
# Excel swallows the apostrophe that starts a cell, so a sheet's name may have the last one alone.
_SHEET = r"'?(?:[^']|'')+'|[^!]+"
_TYPED_ADDRESS = re.compile(rf"(?P<sheet>{_SHEET})!\s*(?P<area>{_AREA})")
_FORMULA_ADDRESS = re.compile(rf"(?:(?P<sheet>'(?:[^']|'')+'|[\w.]+)!)?(?P<area>{_AREA})")
_DEFINED = re.compile(rf"(?:(?P<sheet>'(?:[^']|'')+'|[\w.]+)!)?(?P<name>{_NAME})")
_TABLE = re.compile(rf"(?P<name>{_NAME})\[(?P<inside>(?:[^\[\]']|'.|\[(?:[^\[\]']|'.)*\])*)\]")
_WRAPPED = re.compile(r"(?:SUM|COUNTA|_xlfn\.SINGLE)\((.*)\)|[+@](.*)", re.IGNORECASE | re.DOTALL)
_OTHER_BOOK = re.compile(r"\[(\d+|[^\[\]]+\.\w{3,4})\][^\[\]!]*!|\.(xl\w\w?|csv|ods)'?!", re.I)
_LIST_ITEM = re.compile(r"(?:'(?:[^']|'')+'(?=!)|\[(?:[^\[\]]|\[[^\[\]]*\])*\]|[^,;])+")
_MOST_NAMES_DEEP = 10

_GONE = "These cells have been deleted (#REF!). Point at the figures again."
_ELSEWHERE = (
    "This points into another workbook, and a link reaches only into its own. Copy that sheet into "
    "this workbook, and point at the copy."
)


def pointed_at(cell: Cell, book: Book, takes_names: bool = True) -> tuple[Range, ...]:
    """Raises `UnfitError` for a reference that leads nowhere."""
    at = cell.row, cell.column
    if formula := cell.sheet.formulas.get(at):
        return _Finder(cell, book).in_formula(formula.text, formula.written_at != at)
    if cell.text == "#REF!":
        raise UnfitError(cell, _GONE)
    if not isinstance(cell.value, str):
        return ()
    text = cell.value.strip()
    if text.startswith("="):  # In a cell that is formatted as text.
        return _Finder(cell, book).in_formula(text[1:], False)
    return _Finder(cell, book).in_text(text, takes_names)


class _Finder:
    def __init__(self, cell: Cell, book: Book) -> None:
        self._cell, self._book = cell, book
        self._names_seen: list[str] = []

    def in_formula(self, text: str, is_shared: bool) -> tuple[Range, ...]:
        """A bare reference, or SUM or COUNTA of one. Any other formula is a figure."""
        self._refuse_broken(re.sub(r'"[^"]*"', "", text))
        if is_shared:
            from openpyxl.formula.translate import Translator

            formula = self._cell.sheet.formulas[self._cell.row, self._cell.column]
            first = self._cell._replace(row=formula.written_at[0], column=formula.written_at[1])
            text = Translator(f"={text}", first.place).translate_formula(self._cell.place)[1:]
        text, is_wrapped = text.strip(), False
        while wrapped := _WRAPPED.fullmatch(text):
            text, is_wrapped = (
                (wrapped[1] or wrapped[2] or "").strip(),
                is_wrapped or bool(wrapped[1]),
            )
        items = [item.strip() for item in _LIST_ITEM.findall(text)]
        found = [self._reference(item, _FORMULA_ADDRESS, needs_cells=is_wrapped) for item in items]
        return tuple(each for ranges in found for each in ranges) if all(found) else ()

    def in_text(self, text: str, takes_names: bool) -> tuple[Range, ...]:
        self._refuse_broken(text)
        if "!" not in text and "[" not in text and not takes_names:
            return ()
        items = [item.strip() for item in _LIST_ITEM.findall(text)]
        if text.count("!") == 1 and _TYPED_ADDRESS.fullmatch(
            text
        ):  # A sheet's name may have a comma.
            items = [text]
        found = [self._reference(item, _TYPED_ADDRESS) for item in items]
        if found and all(found):
            return tuple(each for ranges in found for each in ranges)
        if re.search(r"\S!\$?[A-Za-z]{0,3}\$?[\d:]", text) or re.fullmatch(
            rf"{_CELL}:{_CELL}", text
        ):
            remedy = "Write it like Forecast!B4:M9, with the sheet's name before each range."
            raise UnfitError(self._cell, f"'{text}' is not an address. {remedy}")
        return ()

    def _refuse_broken(self, text: str) -> None:
        if "#REF!" in text:
            raise UnfitError(self._cell, _GONE)
        if _OTHER_BOOK.search(text):
            raise UnfitError(self._cell, _ELSEWHERE)

    def _reference(
        self, text: str, address: re.Pattern[str], needs_cells: bool = True
    ) -> tuple[Range, ...]:
        """``needs_cells`` says that a name which stands for anything else is a fault."""
        if (match := address.fullmatch(text)) and (found := self._address(match)):
            return (found,)
        if (match := _TABLE.fullmatch(text)) and (table := self._book.table(match["name"])):
            return (self._part_of(table, match["name"], match["inside"]),)
        if not (match := _DEFINED.fullmatch(text)):
            return ()
        name = f"{_unquoted(match['sheet'])}!{match['name']}" if match["sheet"] else match["name"]
        if (meaning := self._book.defined(name)) is not None:
            return self._named(name, meaning, needs_cells)
        return (self._part_of(table, name, ""),) if (table := self._book.table(name)) else ()

    def _address(self, match: re.Match[str]) -> Range | None:
        top, left, bottom, right = parse_area(match["area"])
        (top, bottom), (left, right) = sorted((top, bottom)), sorted((left, right))
        if top < 0 or bottom > WHOLE_SHEET[2] or right > WHOLE_SHEET[3]:
            return None
        sheet = _unquoted(match["sheet"]) if match["sheet"] else self._cell.sheet.name
        spelt = (name for name in self._book.sheet_names if exact(name) == exact(sheet))
        is_there = sheet in self._book.sheet_names
        return Range(sheet if is_there else next(spelt, sheet), (top, left, bottom, right))

    def _named(self, name: str, meaning: str, needs_cells: bool) -> tuple[Range, ...]:
        if self._names_seen.count(name.casefold()) or len(self._names_seen) > _MOST_NAMES_DEEP:
            text = (
                f"The name {name} refers to itself, in a circle. Point at the figures themselves."
            )
            raise UnfitError(self._cell, text)
        self._refuse_broken(meaning)
        self._names_seen.append(name.casefold())
        found = self._reference(meaning.strip(), _FORMULA_ADDRESS, needs_cells)
        self._names_seen.pop()
        if needs_cells and not found:
            text = f"The name {name} is a formula, and not one range of cells."
            raise UnfitError(self._cell, f"{text} Point at the cells, or at their whole columns.")
        return found

    def _part_of(self, table: ExcelTable, name: str, inside: str) -> Range:
        """Like Orders[Qty], Orders[[Jan]:[Dec]] or Orders[[#Headers],[Jan]:[Dec]]."""
        items = re.findall(r"\[((?:[^\[\]']|'.)*)\]", inside) or ([inside] if inside else [])
        top, left, bottom, _ = table.range.area
        rows = {
            "#all": (top, bottom),
            "#data": (top + table.has_headings, bottom - table.has_totals),
            "#headers": (top, top),
            "#totals": (bottom, bottom),
        }
        asked = [rows[item.lower()] for item in items if item.lower() in rows] or [rows["#data"]]
        found = table.range.spanning(DOWN, min(asked)[0], max(last for _, last in asked))
        headings, columns = list(map(exact, table.columns)), []
        for item in (re.sub("'(.)", r"\1", item) for item in items if item.lower() not in rows):
            if exact(item) not in headings:
                text = f"The table {name} has no column '{item}'."
                raise UnfitError(self._cell, f"{text} Enter {listing(table.columns, 8, 'or')}.")
            columns.append(left + headings.index(exact(item)))
        return found.spanning(ACROSS, min(columns), max(columns)) if columns else found


def _unquoted(sheet: str) -> str:
    sheet = sheet.strip()
    return sheet.removeprefix("'")[:-1].replace("''", "'") if sheet.endswith("'") else sheet
