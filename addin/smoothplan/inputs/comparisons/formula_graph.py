"""Which cells the inputs' formulas read, directly or through others, and their values after a change."""

import re
from collections.abc import Collection, Iterable, Mapping

from smoothplan.cells.addresses import Area, Position
from smoothplan.cells.references import references, within
from smoothplan.cells.sheet import Book, Cell, Formula, Sheet, Unreadable, Value
from smoothplan.errors import InputError
from smoothplan.inputs.exports.export import Calculate

Place = tuple[str, Position]
"""With the sheet's name in lower case."""

_WORDS = re.compile(
    r""""(?:[^"]|"")*"|'(?:[^']|'')*'|\[[^\]]*\]|(?<![\w.!$])([^\W\d][\w.]*)(?![\w.(!$])"""
)
_HIDES_ITS_CELLS = re.compile(r"\b(INDIRECT|OFFSET)\(", re.IGNORECASE)


def place_of(cell: Cell) -> Place:
    return cell.sheet.name.casefold(), (cell.row, cell.column)


class FormulaGraph:
    def __init__(self, book: Book, cells: Iterable[Cell], calculate: Calculate | None) -> None:
        self._book, self._calculate = book, calculate
        self._sheets: dict[str, Sheet | None] = {}
        self._formulas: dict[Place, Formula] = {}
        self._reads: dict[Place, list[tuple[str, Area]]] = {}
        self.untraced: list[Cell] = []
        """Formulas of which we cannot tell what they read."""
        todo = [place_of(cell) for cell in cells if (cell.row, cell.column) in cell.sheet.formulas]
        seen: set[tuple[str, Area]] = set()
        while todo:
            if (place := todo.pop()) in self._reads:
                continue
            for name, area in (each for each in self._trace(place) if each not in seen):
                seen.add((name, area))
                if sheet := self._sheet(name):
                    todo += [(name, at) for at in within(area, sheet.formulas)]

    def _sheet(self, name: str) -> Sheet | None:
        """None for one that is missing, holds results, or is too large to read whole."""
        if name not in self._sheets:
            own = [
                n
                for n in self._book.sheet_names
                if n.casefold() == name and not self._book.is_result(n)
            ]
            try:
                self._sheets[name] = self._book.sheets(own)[0][0] if own else None
            except InputError:
                self._sheets[name] = None
        return self._sheets[name]

    def _trace(self, place: Place) -> list[tuple[str, Area]]:
        name, at = place
        sheet, areas = self._sheet(name), self._reads.setdefault(place, [])
        if sheet is None or at not in sheet.formulas:
            return areas

        def spelt_out(match: re.Match[str]) -> str:
            word = match[1]
            if word and (table := self._book.table(word)):
                areas.append((table.range.sheet.casefold(), table.range.area))
            meaning = word and (
                self._book.defined(f"{sheet.name}!{word}") or self._book.defined(word)
            )
            return (
                meaning
                if meaning and re.fullmatch(r".+![$\w:]+", meaning)
                else f"({meaning})"
                if meaning
                else match[0]
            )

        formula = sheet.formulas[at]._replace(text=_WORDS.sub(spelt_out, sheet.formulas[at].text))
        self._formulas[place] = formula
        areas += references(formula, sheet.name, at)
        if "[@" in formula.text or "#This Row" in formula.text:  # A table's own row.
            areas.append((name, (at[0], 0, at[0], 16_383)))
        if _HIDES_ITS_CELLS.search(formula.text):
            self.untraced.append(Cell(sheet, *at, None))
        return areas

    def readers(self, changed: Collection[Place]) -> set[Place]:
        """The formulas that depend on these cells. One that is itself among them is no formula any more."""
        found: set[Place] = set()
        new = set(changed)
        while new:
            by_sheet = {name: {at for own, at in new if own == name} for name, _ in new}
            new = {
                place
                for place, areas in self._reads.items()
                if place not in found and place not in changed
                if any(within(area, by_sheet[name]) for name, area in areas if name in by_sheet)
            }
            found |= new
        return found

    def worked_out(
        self, formulas: set[Place], typed: Mapping[Place, Value | None]
    ) -> dict[Place, Value]:
        """The values of these formulas with other values in some cells. Those in doubt are left out."""
        copies: dict[str, Sheet] = {}
        for name, area in {
            each
            for place in formulas
            for each in ((place[0], (*place[1], *place[1])), *self._reads[place])
        }:
            sheet = self._sheet(name)
            if sheet is None or self._calculate is None:
                return {}
            cells = copies.setdefault(name, Sheet(sheet.name, {})).cells
            cells |= {at: sheet.cells[at] for at in within(area, sheet.cells)}
        for (name, at), value in typed.items():
            if name in copies and value is not None:
                copies[name].cells[at] = value
        for name, at in formulas:
            copies[name].formulas[at] = self._formulas[name, at]
            copies[name].cells.pop(at, None)
        is_sound = not any(self._formulas[place].is_array for place in formulas) and not any(
            isinstance(value, Unreadable)
            for copy in copies.values()
            for value in copy.cells.values()
        )
        if not (is_sound and self._calculate):
            return {}
        fresh = dict(zip(copies, self._calculate(list(copies.values()))))
        values = {(name, at): fresh[name].cells.get(at) for name, at in formulas}
        return {
            place: v
            for place, v in values.items()
            if v is not None and not isinstance(v, Unreadable)
        }
