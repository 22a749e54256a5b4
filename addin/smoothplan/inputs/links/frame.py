"""Line up the ranges of one link by position."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import NamedTuple

from smoothplan.cells import limits
from smoothplan.cells.addresses import Area, Position
from smoothplan.cells.ranges import ACROSS, AXES, DOWN, Range
from smoothplan.cells.references import within
from smoothplan.cells.sheet import Cell, Sheet, Unreadable, Value
from smoothplan.inputs.links.link import LABELS, NUMBERS, Link
from smoothplan.inputs.periods.label_meanings import readings
from smoothplan.inputs.values.cell_numbers import UnfitError
from smoothplan.inputs.values.number_syntax import is_dash, parse_number
from smoothplan.inputs.values.units import unknown_words
from smoothplan.inputs.words import vocabulary
from smoothplan.words import count

_LINES = {DOWN: ("row", "high"), ACROSS: ("column", "wide")}


class Spots(NamedTuple):
    """Where an export has a range's cells. They need not be side by side."""

    lines: tuple[Sequence[int], Sequence[int]]
    """For the rows of the frame, and for its columns."""
    axes: Collection[int]
    """Along which the range runs."""
    is_turned: bool
    """The export has the plan's rows as its columns."""

    def area(self) -> Area:
        rows, columns = (each or [0] for each in self.lines[:: -1 if self.is_turned else 1])
        return min(rows), min(columns), max(rows), max(columns)


class Block(NamedTuple):
    """A range with its cells. A typed figure or label is a block of one."""

    column: str
    """Of Links."""
    range: Range
    sheet: Sheet
    spots: Spots | None = None

    def runs(self, axis: int) -> bool:
        return axis in self.spots.axes if self.spots else self.range.length(axis) > 1

    def cell(self, at: Position) -> Cell:
        return Cell(self.sheet, *at, self.sheet.cells.get(at))

    def filled(self) -> list[Position]:
        return within(self.range.area, self.sheet.cells)


class Frame:
    """The rows and columns, counted from each range's corner, in which the link has anything."""

    def __init__(self, link: Link, sheets: dict[str, Sheet]) -> None:
        self.link = link
        self.blocks = [
            b for column in link.parts if column != "Is" for b in self._of(column, sheets)
        ]
        for axis in AXES:
            self._check_lengths(axis)
        filled = [(block, block.filled()) for block in self.blocks]
        self.rows, self.columns = (self._lines(axis, filled) for axis in AXES)
        limits.enforce("linked cells on one sheet", len(self.rows) * len(self.columns))

    def _of(self, column: str, sheets: dict[str, Sheet]) -> Iterator[Block]:
        cell, ranges = self.link.parts[column]
        yield from (Block(column, each, sheets[each.sheet]) for each in ranges)
        if not ranges:
            at, name = (cell.row, cell.column), cell.sheet.name
            cells = {} if cell.value is None else {at: cell.value}
            yield Block(
                column, Range(name, (*at, *at)), Sheet(name, cells, percents=cell.sheet.percents)
            )

    def under(self, *columns: str) -> list[Block]:
        return [block for column in columns for block in self.blocks if block.column == column]

    def positions(self, block: Block) -> list[Position]:
        """The block's cell for each place of the frame, row by row."""
        rows, columns = (
            [block.range.area[axis] + line * block.runs(axis) for line in lines]
            for axis, lines in zip(AXES, (self.rows, self.columns))
        )
        return [(row, column) for row in rows for column in columns]

    def _check_lengths(self, axis: int) -> None:
        running = sorted(
            (b for b in self.blocks if b.runs(axis)), key=lambda b: b.column != "Cells"
        )
        for block in running[1:]:
            if block.range.length(axis) != running[0].range.length(axis):
                sizes = [f"{each.range} {_size(each.range, axis)}" for each in (block, running[0])]
                remedy = (
                    f"Make them equally {_LINES[axis][1]}, or this one a single {_LINES[axis][0]}."
                )
                text = f"These ranges do not line up: {sizes[0]}, but {sizes[1]}. {remedy}"
                raise UnfitError(self.link.at(block.column), text)

    def _lines(self, axis: int, filled: list[tuple[Block, list[Position]]]) -> range:
        running = [(block, places) for block, places in filled if block.runs(axis) and places]
        if not running:
            return range(1)
        stop = 1 + max(max(at[axis] for at in places) - b.range.area[axis] for b, places in running)
        if not running[0][0].range.is_whole(axis):
            return range(stop)
        of_numbers = (each for column in NUMBERS for each in running if each[0].column == column)
        block, places = next(of_numbers, running[0])
        if block.column not in NUMBERS:
            return range(min(at[axis] for at in places) + 1, stop)
        return range(self._after_headings(axis, block, places), stop)

    def _after_headings(self, axis: int, block: Block, places: list[Position]) -> int:
        """In whole columns or rows, text before the first figure is a heading."""
        start = max(self._lines_of_labels(axis, block), default=-1) + 1
        cells, has_heading = block.sheet.cells, start > 0
        for at in sorted((at for at in places if at[axis] >= start), key=lambda at: at[axis]):
            is_a_bad_figure = has_heading and self._has_a_period(axis, at[axis])
            if is_a_bad_figure or (
                is_a_figure(cells[at]) and not self._heads_the_periods(axis, at[axis])
            ):
                return min(start, at[axis]) if has_heading else at[axis]
            start, has_heading = at[axis] + 1, True
        return start

    def _lines_of_labels(self, axis: int, figures: Block) -> Iterator[int]:
        """Whole columns take in the row of labels over them, though those may be numbers."""
        other, area = 1 - axis, figures.range.area
        for block in self.under(*LABELS, "Where"):
            own = block.range.area
            overlaps = own[other] <= area[other + 2] and area[other] <= own[other + 2]
            if block.sheet is figures.sheet and overlaps and not block.runs(axis):
                yield own[axis]

    def _has_a_period(self, axis: int, line: int) -> bool:
        """Beside a date and just before the figures, a word such as 'tbd' is no heading."""

        def value(block: Block, line: int) -> Value | None:
            return block.sheet.cells.get(block.range.spanning(axis, line, line).area[:2])

        for block in (each for each in self.under("Period") if each.runs(axis)):
            return all(readings(value(block, n)) for n in (line, line + 1))
        return False

    def _heads_the_periods(self, axis: int, line: int) -> bool:
        """A year may head the figures, beside a word such as Month."""
        for block in (each for each in self.under("Period") if each.runs(axis)):
            corner = block.range.spanning(axis, line, line).area[:2]
            if isinstance(text := block.sheet.cells.get(corner), str):
                return vocabulary.PERIOD.meaning(text) is not None
        return False


class FittedFrame(Frame):
    """A link in an export, where its rows and columns are those that were found."""

    def __init__(self, link: Link, found: Mapping[int, Block]) -> None:
        """``found`` are the blocks that are ranges, by their number. The link then points at them."""
        self.link, self.blocks = link, []
        for column, part in link.parts.items():
            own = [found[len(self.blocks) + n] for n in range(len(part.ranges))]
            link.parts[column] = part._replace(ranges=tuple(block.range for block in own))
            self.blocks += own or (self._of(column, {}) if column != "Is" else ())
        self.rows, self.columns = (range(self._count(axis)) for axis in AXES)
        limits.enforce("linked cells on one sheet", len(self.rows) * len(self.columns))

    def _count(self, axis: int) -> int:
        return next((len(b.spots.lines[axis]) for b in self.blocks if b.spots and b.runs(axis)), 1)

    def positions(self, block: Block) -> list[Position]:
        if block.spots is None:
            return super().positions(block)
        rows, columns = (
            own if block.runs(axis) else [own[0]] * len(lines)
            for axis, own, lines in zip(AXES, block.spots.lines, (self.rows, self.columns))
        )
        if block.spots.is_turned:
            return [(column, row) for row in rows for column in columns]
        return [(row, column) for row in rows for column in columns]


def is_a_figure(value: Value) -> bool:
    """An error value is one too: it must be reported, and not passed over."""
    if not isinstance(value, str):
        return isinstance(value, float | Unreadable)
    found = parse_number(value)
    is_a_number = found is not None and not unknown_words(found.words)
    return is_a_number or is_dash(value) or vocabulary.UNLIMITED.meaning(value) is not None


def _size(each: Range, axis: int) -> str:
    line, adjective = _LINES[axis]
    if each.is_whole(axis):
        return f"is whole {_LINES[1 - axis][0]}s"
    return f"is {count(each.length(axis), line)} {adjective}"
