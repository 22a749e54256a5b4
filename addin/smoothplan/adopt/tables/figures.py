"""A labelled number, or a row, column or block of numbers, in the planner's workbook."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

from smoothplan.adopt.tables.lines import Line
from smoothplan.adopt.wording import Wording, is_of_a_plan
from smoothplan.cells.addresses import Position
from smoothplan.cells.ranges import AXES, Range
from smoothplan.cells.references import references, within
from smoothplan.cells.sheet import Cell, Sheet, Unreadable, Value, text_of
from smoothplan.inputs.tables.evidence import numbers_in
from smoothplan.inputs.values.number_syntax import looks_numeric, parse_number
from smoothplan.inputs.words import vocabulary
from smoothplan.inputs.words.spelling import exact

_LONGEST_TITLE = 10


class Periods(NamedTuple):
    """The labels of the periods that a figure runs along."""

    ranges: list[Range]
    """Two, where the year stands apart."""
    labels: list[Cell]
    axis: int
    is_list: bool
    """The periods repeat, or are the dates of orders."""
    heading: str | None = None
    """Month, Week and so on, if they are headed so."""
    rival: Cell | None = None
    """The heading of other dates, which might as well be the periods."""


@dataclass(eq=False)
class Figure:
    sheet: Sheet
    range: Range
    wording: Wording
    table: tuple[str, Position]
    """The same for all the figures of one table."""
    names: list[Line] = field(default_factory=list)
    """The labels that head it, nearest first, and those that run along it."""
    periods: Periods | None = None
    spans: list[tuple[int, int]] = field(default_factory=list)
    """Along its periods, the stretches between subtotals."""
    where: tuple[Range, str] | None = None
    product: Range | str | None = None
    products: frozenset[str] = frozenset()
    """Those that it is for, in their exact spelling."""
    route: Range | None = None
    caption: str = ""
    """The title over its table, whatever that says."""
    remark: str = ""
    """Words after a single figure that are no unit, such as 'of demand'."""

    @property
    def label(self) -> str:
        return self.wording.label

    @property
    def title(self) -> str:
        """What the planner would call it."""
        return self.label or self.caption or str(self.range)

    @property
    def headings(self) -> list[str]:
        """The labels that head it, and do not run along it."""
        return [text_of(name.values[0]) for name in self.names if name.is_one_cell]

    @cached_property
    def cells(self) -> list[Cell]:
        """Those that are filled."""
        values = self.sheet.cells
        places = [at for part in self.parts() for at in sorted(within(part.area, values))]
        if self.where:
            line, wanted = self.where
            places = [at for at in places if exact(self.label_at(line, at)) == exact(wanted)]
        return [Cell(self.sheet, *at, values[at]) for at in places]

    @cached_property
    def numbers(self) -> list[float]:
        return numbers_in(cell.value for cell in self.cells)

    @property
    def first(self) -> Cell:
        return self.cells[0]

    @property
    def is_single(self) -> bool:
        return all(self.range.length(axis) == 1 for axis in AXES)

    @cached_property
    def typed(self) -> list[Cell]:
        return [cell for cell in self.cells if not reads_cells(cell)]

    @property
    def first_period(self) -> Cell:
        """Of a series. Where numbered periods are repeated over each block, that of its own."""
        assert self.periods
        first, cells = self.periods.labels[0], self.sheet.cells
        rows = range(first.row, self.range.area[0]) if self.periods.axis else ()
        same = (row for row in rows if cells.get((row, first.column)) == first.value)
        last = self.periods.labels[-1]
        whole = (row for row in same if cells.get((row, last.column)) == last.value)
        return first._replace(row=max(whole, default=first.row))

    def parts(self) -> Iterator[Range]:
        """Its range, without any subtotals."""
        if self.periods and self.spans:
            yield from (self.range.spanning(self.periods.axis, *span) for span in self.spans)
        else:
            yield self.range

    def label_at(self, line: Range, at: Position) -> str:
        """What a line of labels says of the figure at this place."""
        row, column = (at[a] if line.length(a) > 1 else line.area[a] for a in AXES)
        return text_of(self.sheet.cells.get((row, column)))

    def by_place(self) -> dict[int, float]:
        """A series' numbers, by how far along it they stand."""
        axis = self.periods.axis if self.periods else 0
        found = (((cell.row, cell.column)[axis], numbers_in([cell.value])) for cell in self.cells)
        return {place - self.range.area[axis]: own[0] for place, own in found if own}

    def split(self, line: Line) -> list["Figure"]:
        """One for each text in a line of its labels, such as Forecast and Actual."""
        texts = {exact(text): text for text in reversed([*map(text_of, line.filled)])}
        names = [other for other in self.names if other is not line]
        parts = (
            replace(
                self,
                wording=replace(self.wording, label=f"{text} {self.label}".strip()),
                names=names,
                where=(line.range, text),
            )
            for text in sorted(texts.values(), key=[*map(text_of, line.filled)].index)
        )
        return [part for part in parts if part.cells]

    def rounds(self) -> list["Figure"]:
        """Where the same periods come round again with nothing to tell them apart, one for each time."""
        assert self.periods
        axis, labels = self.periods.axis, self.periods.labels
        size, start = len({cell.text for cell in labels}), self.range.area[axis]
        is_regular = [c.text for c in labels[size:]] == [c.text for c in labels[:-size]]
        if not is_regular or self.range.length(axis) != len(labels) or len(labels) % size:
            return [self]
        found = []
        for n in range(0, len(labels), size):
            own, *ranges = (
                each.spanning(axis, start + n, start + n + size - 1)
                for each in (self.range, *self.periods.ranges)
            )
            periods = self.periods._replace(
                ranges=ranges, labels=labels[n : n + size], is_list=False
            )
            found.append(replace(self, range=own, periods=periods, spans=[]))
        return [each for each in found if each.cells]

    def head(self, label: str) -> "Figure":
        """Its first cell, as a figure of its own."""
        at = self.first[1:3]
        own = Range(self.sheet.name, (*at, *at))
        wording = replace(self.wording, label=label)
        return replace(self, range=own, wording=wording, periods=None, spans=[], where=None)


def is_a_figure(value: Value | None) -> bool:
    if isinstance(value, str) and not looks_numeric(value):
        return value == "∞" or vocabulary.UNLIMITED.spelt(value) is not None
    return isinstance(value, float | str | Unreadable)


def reads_cells(cell: Cell) -> bool:
    """A formula of nothing but numbers is as good as typed."""
    at = cell.row, cell.column
    formula = cell.sheet.formulas.get(at)
    if formula is None:
        return at in cell.sheet.spilled
    return any(references(formula, "", at)) or any(c.isalpha() for c in formula.text)


def wording_for(first: Cell, label: str, unit: str, contexts: list[str]) -> Wording:
    """``contexts`` are the titles around it, nearest first. Its own text may have a unit too."""
    found = parse_number(first.value) if isinstance(first.value, str) else None
    unit = " ".join([unit, *(found.words if found else ())]).strip()
    if isinstance(first.value, str) and not looks_numeric(
        first.value
    ):  # Only a limit is unlimited.
        unit = f"maximum {unit}"
    context = next(filter(is_of_a_plan, [*contexts, first.sheet.name]), "")
    return Wording(label, unit, context, first.is_percent or bool(found and found.is_percent))


def one_label(cell: Cell, heading: str = "") -> Line:
    return Line(Range(cell.sheet.name, (*cell[1:3], *cell[1:3])), [cell.value], heading)


def title_over(sheet: Sheet, row: int, column: int, right: int = 0) -> str:
    cell = _title_over(sheet, row, column, right)
    return cell.text if cell and len(cell.text.split()) <= _LONGEST_TITLE else ""


def title_cell(figure: Figure) -> Cell | None:
    """Of a series."""
    first = figure.first_period
    return _title_over(figure.sheet, first.row, first.column, figure.range.area[1])


def _title_over(sheet: Sheet, row: int, column: int, right: int) -> Cell | None:
    """The nearest words above that stand alone as far as ``right``, with no other table in between."""
    is_past_a_gap = False
    for r in range(row - 1, max(row - 30, -1), -1):
        near = range(max(column - 4, 0), max(column, right) + 2)
        cells = [Cell(sheet, r, c, sheet.cells[r, c]) for c in near if (r, c) in sheet.cells]
        is_alone = len(cells) == 1 and cells[0].column <= column
        if is_alone and isinstance(cells[0].value, str) and not is_a_figure(cells[0].value):
            return cells[0]
        if cells and is_past_a_gap:
            break
        is_past_a_gap = is_past_a_gap or not cells
    return None
