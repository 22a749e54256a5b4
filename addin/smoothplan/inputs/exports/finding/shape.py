"""A list or a grid as the plan has it: its headings, its fields, and the lines that it runs along."""

from collections.abc import Callable, Iterable
from functools import cached_property
from typing import NamedTuple

from smoothplan.catalogue import inputs
from smoothplan.cells.ranges import ACROSS, DOWN
from smoothplan.cells.sheet import Value, text_of
from smoothplan.inputs.exports.finding.pieces import Member, Piece
from smoothplan.inputs.exports.parts.run import SPLIT, Run, carried, usual_kind
from smoothplan.inputs.exports.parts.strip import Side, Sides, Strip
from smoothplan.inputs.exports.parts.texts import is_wording
from smoothplan.inputs.links.frame import is_a_figure
from smoothplan.inputs.links.link import NUMBERS, Link
from smoothplan.inputs.words import vocabulary

_SAMPLE = 200


class Line(NamedTuple):
    """A field of the table: in a list that runs down, a column."""

    column: str
    """Of Links."""
    place: int
    member: Member | None = None
    """None for one that is not linked, and only helps to know the table again."""


class Shape:
    def __init__(self, piece: Piece, sides: Sides, link: Link) -> None:
        self.piece, self._sides, self.link = piece, sides, link
        self.axis = DOWN if DOWN in piece.spans else ACROSS
        """Along which its records follow each other. Those of a grid are its rows."""
        self.view, self.span = sides[self.axis], piece.spans[self.axis]
        self.band = piece.spans[ACROSS] if len(piece.spans) == 2 else None
        """A grid's columns."""
        self.is_figure = _figure_test(link)
        self._sample = [n for n in self.view.occupied if n in self.span][:_SAMPLE]
        own = self._lines(self.axis)
        self.numbers = sorted(
            (each for each in own if each.column in NUMBERS),
            key=lambda each: each.column != "Cells",
        )
        self.labels = [each for each in own if each.column not in NUMBERS]
        self.over = self._lines(ACROSS) if self.band else []
        """The rows that run along a grid's columns."""
        if not (self.numbers or self.band):
            self.numbers = self._figures_beside()
        if not self.labels and self.figures:
            self.labels = _labels_before(self.view, self._sample, min(self.figures))
        if self.band and not self.headers:
            self.over += _labels_before(sides[ACROSS], self.figures[:_SAMPLE], self.span.start)

        if self.labels and self.head is not None:
            self.labels += self._splits()

    def _splits(self) -> list[Line]:
        """Where the labels repeat: the fields of words, with a heading, that tell such lines apart."""
        assert self.head is not None
        view, lines = self.view, [n for n in self._sample if self._strip.has_figures(n)]
        own = [each.place for each in self.labels]
        keys = list(carried(tuple(view.at(n, index) for index in own) for n in lines))
        if len(set(keys)) == len(keys):
            return []
        found = []
        for index in sorted(view.lines.get(self.head, {}).keys() - {*own, *self.figures}):
            values = [view.at(n, index) for n in lines]
            are_words = all(v is None or (is_wording(v) and not is_a_figure(v)) for v in values)
            if (
                are_words
                and len(set(zip(keys, values))) > len(set(keys))
                and len(set(values)) < len(lines)
            ):
                found.append(Line(SPLIT, index))
        return found

    def _lines(self, axis: int) -> list[Line]:
        members = (member for member in self.piece.members if member.axes == (axis,))
        return [Line(member.column, member.range.area[1 - axis], member) for member in members]

    @property
    def figures(self) -> list[int]:
        """Where a record has the figures by which totals are known."""
        return list(self.band) if self.band else [each.place for each in self.numbers[:1]]

    @property
    def headers(self) -> list[Line]:
        """The rows with the labels of a grid's columns."""
        return [each for each in self.over if each.column not in NUMBERS]

    def _figures_beside(self) -> list[Line]:
        """For labels whose figures are typed, or stand elsewhere."""
        index = max(each.place for each in self.labels) + 1
        values = [self.view.at(line, index) for line in self._sample]
        are_figures = values and all(value is not None and is_a_figure(value) for value in values)
        return [Line("Cells", index)] if are_figures else []

    @cached_property
    def head(self) -> int | None:
        """The line with the headings. A grid's is the one that best tells its columns apart."""
        if self.band:
            distinct = {
                each.place: len({self.view.at(each.place, n) for n in self.band})
                for each in self.headers
            }
            return max(distinct, key=distinct.__getitem__, default=None)
        return max(self._lines_of_text(), key=self._fitness_as_head, default=None)

    def _lines_of_text(self) -> list[int]:
        """The nearest lines before the records that have words where the figures belong."""
        strip, found = self._strip, list[int]()
        for line in reversed([n for n in self.view.occupied if n < self.span.start]):
            has_words = strip.values_of(line) if strip.figures else strip.has_any(line)
            if has_words and not strip.has_figures(line):
                found.append(line)
            elif found and has_words:
                break
            if found and found[-1] - line > 1:
                break
        return found

    def _fitness_as_head(self, line: int) -> int:
        """A row of units has fewer distinct words than the row of names over it."""
        fields = (*self.labels, *self.numbers)
        return len({self.view.at(line, each.place) for each in fields} - {None})

    @property
    def _strip(self) -> Strip:
        return Strip(self.view, [each.place for each in self.labels], self.figures, self.is_figure)

    @cached_property
    def run(self) -> Run:
        taken = frozenset(each.place for each in self.over)
        return self._run(self._strip, self.labels, self.span, self.head, taken)

    @cached_property
    def band_run(self) -> Run:
        """Of a grid's columns."""
        assert self.band
        indexes = [each.place for each in self.headers]
        strip = Strip(self._sides[ACROSS], indexes, self.run.records, self.is_figure)
        taken = frozenset(each.place for each in (*self.labels, *self.numbers))
        head = max(
            (each.place for each in self.labels if each.place < self.band.start), default=None
        )
        return self._run(strip, self.headers, self.band, head, taken)

    def _run(
        self, strip: Strip, labels: list[Line], span: range, head: int | None, taken: frozenset[int]
    ) -> Run:
        may_repeat = self.link.input is inputs.RECEIPTS and not self.band
        wanted = self.link.at("Is") if "Is" in self.link.parts else None
        return Run(strip, [each.column for each in labels], span, head, wanted, taken, may_repeat)


def _figure_test(link: Link) -> Callable[[Value], bool]:
    """Bought takes yes or no where other inputs take a number."""
    if link.input is None or link.input.kind.measure != "words":
        return is_a_figure
    words = vocabulary.choices(link.input)
    return lambda value: words.meaning(text_of(value)) is not None


def _labels_before(view: Side, lines: Iterable[int], start: int) -> list[Line]:
    """The nearest field that names these lines, for figures whose labels are linked elsewhere."""
    lines = list(lines)
    for index in range(start - 1, max(start - 20, -1), -1):
        values = [value for line in lines if (value := view.at(line, index)) is not None]
        if lines and len(values) == len(lines) and not any(map(is_a_figure, values)):
            return [Line("Period" if usual_kind(values) else "Of", index)]
    return []
