"""The rows and columns of labels that run along some figures."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from smoothplan.cells.ranges import AXES, DOWN, Range
from smoothplan.cells.references import within
from smoothplan.cells.sheet import Sheet, Value, text_of
from smoothplan.inputs.periods.label_meanings import readings
from smoothplan.inputs.tables.corner import period_word
from smoothplan.inputs.tables.skipped import is_figure
from smoothplan.inputs.values.number_syntax import is_dash
from smoothplan.inputs.values.units import is_unit
from smoothplan.inputs.words import vocabulary
from smoothplan.inputs.words.glossary import gist
from smoothplan.inputs.words.spelling import exact
from smoothplan.inputs.words.tags import is_just_total

_SAMPLE, _MOST_LINES = 400, 60


@dataclass(eq=False)
class Line:
    """A row or column of cells that runs along the figures, and may label them."""

    range: Range
    values: list[Value | None]
    """One for each of the first figures."""
    heading: str
    is_apart: bool = False
    """A blank lies between it and the figures."""

    @cached_property
    def filled(self) -> list[Value]:
        return [value for value in self.values if value is not None]

    @property
    def is_one_cell(self) -> bool:
        """It names a whole row or column of figures, and does not run along them."""
        return all(self.range.length(axis) == 1 for axis in AXES)

    @cached_property
    def repeats(self) -> bool:
        return len(set(self.filled)) < len(self.filled)

    @cached_property
    def likeness(self) -> int:
        """To periods: 2 if the labels or their heading say so, 1 if they only count, else 0."""
        values = [v for v in self.filled if not is_just_total(text_of(v))]
        kinds = [found[0].kind for value in values if (found := readings(value))]
        if period_word(self.heading) and 2 * len(kinds) > len(values):
            return 2
        if all(isinstance(value, float) for value in values):
            counts = [*range(len(values))], [*range(1, len(values) + 1)]
            return int(len(values) > 2 and values in counts and not self.names_products)
        if 2 * len(kinds) <= len(values):
            return 2 if period_word(self.heading) else 0
        return 1 if "number" in kinds else 2

    @cached_property
    def names_products(self) -> bool:
        return (
            "product" in gist(self.heading)
            or vocabulary.on("Demand").meaning(self.heading) == "Product"
        )

    @cached_property
    def has_names(self) -> bool:
        texts = [v for v in self.filled if isinstance(v, str) and not (is_figure(v) or is_dash(v))]
        are_units = all(is_unit(text) and not text.isupper() for text in texts)
        is_text = 2 * len(texts) > len(self.filled) and not are_units
        return self.names_products or (is_text and self.likeness < 2)

    def share_in(self, names: Collection[str]) -> float:
        return sum(exact(text_of(value)) in names for value in self.filled) / len(self.filled)


def lines_along(sheet: Sheet, figures: Range, axis: int) -> Iterator[Line]:
    """The nearest first: those before the figures, and then, in a list, those after them."""
    other, start = 1 - axis, figures.area[axis]
    first, last = figures.area[other], figures.area[other + 2]
    if figures.is_whole(axis):
        start = min((at[axis] for at in within(figures.area, sheet.cells)), default=0) + 1
    places = range(start, min(start + _SAMPLE, figures.area[axis + 2] + 1))

    def line(number: int) -> Line:
        cells = [
            sheet.cells.get((p, number) if axis == DOWN else (number, p))
            for p in (start - 1, *places)
        ]
        return Line(figures.spanning(other, number, number), cells[1:], text_of(cells[0]))

    if figures.is_whole(other):
        return
    before = (line(number) for number in range(first - 1, max(first - _MOST_LINES, -1), -1))
    least = 1 if len(places) == 1 else 2
    is_apart = False
    for each in before:
        each.is_apart, is_apart = is_apart, is_apart or not each.filled
        if len(each.filled) >= least:
            yield each
    for number in range(last + 1, last + _MOST_LINES) if axis == DOWN and first == last else ():
        if len((after := line(number)).filled) < 2:
            return
        yield after


def measures_among(lines: list[Line]) -> Line | None:
    """Where each product has a block of rows, the line that says what each row of a block is."""
    if len(lines) < 2 or any(len(set(line.filled)) == len(line.values) for line in lines):
        return None
    cycles = (
        line for line in lines if line.repeats and all(a != b for a, b in pairwise(line.values))
    )
    return next(cycles, None)
