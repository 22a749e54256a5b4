"""A sheet seen as it is or turned on its side, so that one reader serves both ways."""

import bisect
import copy
from collections import defaultdict
from dataclasses import dataclass, field
from itertools import pairwise

from smoothplan.cells.addresses import Position
from smoothplan.cells.sheet import Cell, Sheet, Value
from smoothplan.inputs.findings import Findings
from smoothplan.inputs.words.spelling import exact


class View:
    def __init__(self, sheet: Sheet, across: bool) -> None:
        self.sheet, self.across = sheet, across
        lines: dict[int, dict[int, Value]] = defaultdict(dict)
        for position, value in sheet.cells.items():
            lines[position[across]][position[not across]] = value
        self.lines = dict(lines)
        self.occupied = sorted(lines)
        self._merged: dict[Position, Position] = {}
        budget = 200_000  # A merge can span a whole sheet.
        for top, left, bottom, right in sheet.merged:
            size = (bottom - top + 1) * (right - left + 1)
            if (top, left) in sheet.cells and 0 < size <= min(budget, 20_000):
                budget -= size
                for row in range(top, bottom + 1):
                    for column in range(left, right + 1):
                        self._merged[row, column] = (top, left)

    def cell(self, line: int, index: int) -> Cell:
        at = (index, line) if self.across else (line, index)
        return Cell(self.sheet, *at, self.sheet.cells.get(at))

    def covered(self, line: int, index: int) -> Cell:
        """Like `cell`, but a blank under a merged cell takes that cell's value."""
        cell = self.cell(line, index)
        anchor = self._merged.get((cell.row, cell.column))
        if anchor is None or anchor == (cell.row, cell.column):
            return cell
        return cell._replace(value=self.sheet.cells[anchor], borrowed=True)

    def part(self, lines: range | None = None, indexes: range | None = None) -> "View":
        """With only these lines, and these cells of each."""
        part = copy.copy(self)
        chosen = ((n, cells) for n, cells in self.lines.items() if lines is None or n in lines)
        cut = {
            n: {i: v for i, v in cells.items() if indexes is None or i in indexes}
            for n, cells in chosen
        }
        part.lines = {n: cells for n, cells in cut.items() if cells}
        part.occupied = sorted(part.lines)
        return part

    def end_of_table(self, headed: list[int], lines: list[int]) -> int:
        """The last of these columns before an empty one. What lies beyond may be a side note."""
        for here, after in pairwise(headed):
            if after > here + 1 and not any(here + 1 in self.lines[line] for line in lines[:50]):
                return here
        return max(headed, default=0)

    def below(self, line: int, most: int | None = None) -> list[int]:
        start = bisect.bisect_right(self.occupied, line)
        return self.occupied[start : None if most is None else start + most]


@dataclass
class Column:
    heading: Cell
    name: str
    index: int
    apart: bool = False
    """A blank column lies between this one and the grid's first columns."""


@dataclass
class Table:
    view: View
    key: Column
    """The column that names each line: its period, product or setting."""
    columns: list[Column]
    lines: list[int]
    labels: list[Cell] = field(default_factory=list)
    facts: list[int] = field(default_factory=list)
    """Lines that give a fact about each column, such as a product's opening stock."""
    continued: "list[Table]" = field(default_factory=list)
    """Further blocks with the same columns. Their labels are among this one's."""

    def cells(self, column: Column) -> list[Cell]:
        found = [self.view.covered(line, column.index) for line in self.lines]
        for block in self.continued:
            own = next((c for c in block.columns if exact(c.name) == exact(column.name)), None)
            found += block.cells(own) if own else [c._replace(value=None) for c in block.labels]
        return found

    def text_cells(self) -> list[Cell]:
        """The body's text, which may show how this workbook writes its numbers."""
        indexes = {column.index for column in self.columns}
        return [cell for block in self.continued for cell in block.text_cells()] + [
            self.view.cell(line, index)
            for line in self.lines
            for index, value in self.view.lines.get(line, {}).items()
            if isinstance(value, str) and index in indexes
        ]

    def note_hidden(self, findings: Findings) -> None:
        sheet = self.view.sheet
        for cell in [*self.labels, *(column.heading for column in self.columns)]:
            if cell.row in sheet.hidden_rows or cell.column in sheet.hidden_columns:
                findings.group("note", cell, "This is hidden or filtered out, but is read.")
