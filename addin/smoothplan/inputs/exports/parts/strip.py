"""The rows of a sheet, or its columns, each seen as some labels and some figures."""

import bisect
import math
from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import cached_property

from smoothplan.cells.sheet import Cell, Sheet, Value
from smoothplan.inputs.exports.parts.texts import bare, is_wording
from smoothplan.inputs.tables.evidence import rough
from smoothplan.inputs.tables.view import View


class Side(View):
    """A view that can be searched for a text."""

    @cached_property
    def _lines_by_text(self) -> dict[str, set[int]]:
        found: dict[str, set[int]] = defaultdict(set)
        for line, cells in self.lines.items():
            for value in cells.values():
                if type(value) is str:
                    found[bare(value)].add(line)
        return found

    def lines_with(self, texts: Iterable[str]) -> set[int]:
        """Those that have all of these texts, which are `bare`."""
        found = [self._lines_by_text.get(text, set()) for text in texts]
        return set.intersection(*found) if found else set()

    def at(self, line: int, index: int) -> Value | None:
        cells = self.lines.get(line)
        return cells.get(index) if cells else None

    def above(self, line: int, most: int) -> list[int]:
        stop = bisect.bisect_left(self.occupied, line)
        return self.occupied[max(stop - most, 0) : stop]

    def wording(self, line: int, indexes: Iterable[int] | None = None) -> list[str]:
        """The `bare` texts of a line, without those that name a period."""
        cells = self.lines.get(line, {})
        values = (cells.get(i) for i in (sorted(cells) if indexes is None else indexes))
        return [bare(str(value)) for value in values if is_wording(value)]


class Sides:
    """A sheet by its rows and by its columns. Each is built when it is first asked for."""

    def __init__(self, sheet: Sheet) -> None:
        self.sheet = sheet
        self._built: dict[bool, Side] = {}

    def __getitem__(self, across: int) -> Side:
        if bool(across) not in self._built:
            self._built[bool(across)] = Side(self.sheet, bool(across))
        return self._built[bool(across)]


@dataclass
class Strip:
    view: Side
    labels: list[int]
    """Where each line has its labels, and its cell under Where."""
    figures: list[int]
    is_figure: Callable[[Value], bool]
    respelt: dict[str, Value] = field(default_factory=dict)
    """Labels of a CSV file that the plan has as numbers."""

    def label(self, line: int, index: int) -> Value | None:
        """As it was typed. A merged cell speaks for all that it covers."""
        view, value = self.view, self.view.at(line, index)
        if value is None:
            return view.covered(line, index).value if view.sheet.merged else None
        if type(value) is float and view.sheet.typed:
            value = view.sheet.typed.get((index, line) if view.across else (line, index), value)
        return self.respelt.get(value, value) if type(value) is str else value

    def labels_of(self, line: int) -> tuple[Value | None, ...]:
        return tuple(self.label(line, index) for index in self.labels)

    def values_of(self, line: int) -> list[Value]:
        """Whatever the line has where its figures belong."""
        cells = self.view.lines.get(line, {})
        return [cells[index] for index in self.figures if index in cells]

    def amounts_of(self, line: int) -> tuple[float, ...]:
        """Good enough for sums: anything that is no number counts as 0."""
        cells = self.view.lines.get(line, {})
        return tuple(rough(cells.get(index)) or 0.0 for index in self.figures)

    def sums_of(self, lines: Iterable[int]) -> list[float]:
        """For each place of the figures."""
        return list(map(math.fsum, zip(*map(self.amounts_of, lines))))

    def has_figures(self, line: int) -> bool:
        return any(map(self.is_figure, self.values_of(line)))

    def has_any(self, line: int) -> bool:
        cells = self.view.lines.get(line, {})
        return any(index in cells for index in (*self.labels, *self.figures))

    def cell(self, line: int, field: int | None = None) -> Cell:
        """One of its labels; by default the first that is filled, or else its first figure."""
        cells = self.view.lines.get(line, {})
        indexes = [*self.labels, *self.figures] if field is None else [self.labels[field]]
        index = next((index for index in indexes if index in cells), max(indexes[0], 0))
        return self.view.cell(line, index)._replace(value=self.label(line, index))

    @property
    def noun(self) -> str:
        return "column" if self.view.across else "row"
