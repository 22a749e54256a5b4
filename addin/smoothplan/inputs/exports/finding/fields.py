"""Find each linked field of a table in the export: by its heading, or else by what it holds."""

from collections import Counter
from collections.abc import Callable, Collection
from typing import NamedTuple

from smoothplan.cells.sheet import Cell, text_of
from smoothplan.inputs.exports.finding.shape import Line, Shape
from smoothplan.inputs.exports.parts.extent import RELINK
from smoothplan.inputs.exports.parts.run import SPLIT, Field
from smoothplan.inputs.exports.parts.strip import Side, Strip
from smoothplan.inputs.exports.parts.texts import (
    bare,
    has_a_digit,
    is_wording,
    key_of,
    masked,
    period_kinds,
)
from smoothplan.inputs.findings import Findings
from smoothplan.inputs.links.frame import is_a_figure
from smoothplan.inputs.values.cell_numbers import UnfitError
from smoothplan.inputs.words.spelling import in_brackets

_SAMPLE = 300
GONE = -1
"""The place of a field that no link reads, and that the export lacks."""


class NotFoundError(UnfitError):
    """The export lacks what the plan has, as another kind of file would."""


def laid_out_otherwise(cell: Cell, text: str) -> NotFoundError:
    return NotFoundError(cell, f"This file is laid out otherwise: {text} {RELINK}")


class _Headings(NamedTuple):
    view: Side
    line: int | None

    def texts(self) -> dict[int, str]:
        cells = {} if self.line is None else self.view.lines.get(self.line, {})
        return {index: text_of(cells[index]) for index in sorted(cells)}

    def like(self, text: str, form: Callable[[str], str]) -> list[int]:
        return [index for index, other in self.texts().items() if form(other) == form(text)]

    def context(self, index: int) -> tuple[str, str]:
        """What tells two equal headings apart: the heading over theirs, or their block's caption."""
        assert self.line is not None
        view, over = self.view, self.view.lines.get(self.line - 1, {})
        group = over.get(max((n for n in over if n <= index), default=-1))
        after = view.lines.get(self.line + 1, {})
        captions = [text for n, text in self.texts().items() if n < index and n not in after]
        return masked(text_of(group)), key_of(captions[-1]) if view.across and captions else ""


class FieldFinder:
    def __init__(self, shape: Shape, view: Side, head: int | None, findings: Findings) -> None:
        self._shape, self._view, self._findings = shape, view, findings
        self._old, self._new = _Headings(shape.view, shape.head), _Headings(view, head)
        self._sample = view.occupied[:_SAMPLE] if head is None else view.below(head, _SAMPLE)

    def labels(self) -> list[int]:
        """Raises `UnfitError`, as `numbers` does."""
        found = []
        for line, field in zip(self._shape.labels, self._shape.run.fields):
            index = self._by_heading(line)
            if index is None and line.column == SPLIT:
                index = GONE
            found.append(self._by_labels(line, field) if index is None else index)
        return found

    def numbers(self, labels: list[int]) -> list[int]:
        found = []
        for line in self._shape.numbers:
            index = self._by_heading(line)
            if index is None and line.place in self._old.texts():
                raise self._missing(line)
            found.append(self._by_place(line, labels) if index is None else index)
        return found

    def _missing(self, line: Line) -> UnfitError:
        shape, heading = self._shape, self._old.texts().get(line.place)
        if heading and shape.head is not None:
            place = shape.view.cell(shape.head, line.place).address
            text = f"it has no heading '{heading}', which the plan has in {place}."
        else:
            own = line.member.range if line.member else shape.piece.sheet
            text = f"we cannot tell where it has {own}, which has no heading in the plan."
        return laid_out_otherwise(shape.link.at(line.column), text)

    def _by_heading(self, line: Line) -> int | None:
        """As it is; else with other numbers, as in Forecast week 41; else with a unit added."""
        heading = self._old.texts().get(line.place)
        if heading is None or self._new.line is None:
            return None
        old, new = (each.like(heading, masked) for each in (self._old, self._new))
        before = {key_of(self._old.texts()[index]) for index in old}
        now = {key_of(self._new.texts()[index]) for index in new}
        if key_of(heading) in now and (before <= now or now <= before):
            return self._one_of(
                line, self._old.like(heading, key_of), self._new.like(heading, key_of)
            )
        if new and before.isdisjoint(now) and len(old) == len(new):
            return new[old.index(line.place)]
        if new:
            text = f"'{heading}' is one of several numbered headings in the plan, and they have changed."
            cell = self._view.cell(self._new.line, new[0])
            raise UnfitError(cell, f"{text} We cannot tell which is meant. {RELINK}")
        return self._with_other_additions(heading)

    def _one_of(self, line: Line, old: list[int], new: list[int]) -> int:
        """Of several equal headings."""
        assert self._new.line is not None
        if len(old) > 1 or len(new) > 1:
            context = self._old.context(line.place)
            same = [index for index in new if self._new.context(index) == context]
            ours = [index for index in old if self._old.context(index) == context]
            if len(same) == len(ours):
                old, new = ours, same
            elif not same and len(ours) < len(old):  # What sets it apart in the plan is gone.
                raise self._missing(line)
        if len(old) == len(new):
            return new[old.index(line.place)]
        if len(old) == 1 and all(self._are_copies(new[0], index) for index in new):
            return new[0]
        cells = [self._view.cell(self._new.line, index) for index in new]
        text = f"The heading '{cells[0].text}' is in {' and '.join(cell.place for cell in cells)}."
        remedy = "We cannot tell which the plan means: rename or remove the others."
        raise UnfitError(cells[-1], f"{text} {remedy if new[1:] else RELINK}")

    def _are_copies(self, first: int, second: int) -> bool:
        return all(cells.get(first) == cells.get(second) for cells in self._view.lines.values())

    def _with_other_additions(self, heading: str) -> int | None:
        """Qty (pcs) may be Qty, but Qty (kg) is not Qty (t), and Qty (000) is neither."""
        old, new = (each.like(heading, bare) for each in (self._old, self._new))
        if len(old) != 1 or len(new) != 1 or self._new.line is None:
            return None
        cell = self._view.cell(self._new.line, new[0])
        units = [in_brackets(text) for text in (heading, cell.text)]
        if all(units) or "000" in heading + cell.text or any(map(has_a_digit, units)):
            return None
        text = f"'{cell.text}' is taken for the plan's '{heading}'."
        self._findings.warning(cell, f"{text} Check that its figures are in the same unit.")
        return new[0]

    def _by_labels(self, line: Line, field: Field) -> int:
        """The one field that holds labels like the plan's, and is no other field of the plan."""
        has_heading = line.place in self._old.texts()
        if field.kind and has_heading and not self._view.across and not self._shape.band:
            raise self._missing(line)  # An order has several dates.
        others = {key_of(text) for index, text in self._old.texts().items() if index != line.place}
        taken = {i for i, text in self._new.texts().items() if key_of(text) in others}
        old, new = (
            _fields_like(field, view, lines, skipped)
            for view, lines, skipped in (
                (
                    self._shape.view,
                    self._shape.run.records[:_SAMPLE],
                    self._old.texts().keys() - {line.place},
                ),
                (self._view, self._sample, taken),
            )
        )
        if line.place in old and len(old) == len(new):
            return new[old.index(line.place)]
        if not (new or has_heading or field.kind) and self._shape.band:
            return self._at_the_corner(line)
        raise self._missing(line)

    def _at_the_corner(self, line: Line) -> int:
        """A grid with no heading over its products, all of which are new."""
        texts = Counter(
            index
            for n in self._sample
            for index, value in self._view.lines[n].items()
            if is_wording(value) and not is_a_figure(value)
        )
        if len(texts) != 1:
            raise self._missing(line)
        return next(iter(texts))

    def _by_place(self, line: Line, labels: list[int]) -> int:
        """Figures with no heading: the export must have as many fields of figures as the plan."""
        shape = self._shape
        old = _fields_of_figures(shape.view, shape.run.records[:_SAMPLE], shape.run.strip.labels)
        named = [n for n in self._sample if all(i in self._view.lines[n] for i in labels)]
        new = _fields_of_figures(self._view, named, labels)
        if line.place not in old or len(old) != len(new):
            raise self._missing(line)
        return new[old.index(line.place)]


def _fields_like(field: Field, view: Side, lines: list[int], skipped: Collection[int]) -> list[int]:
    """Those that have nearly as many of this field's labels, or of periods like them, as any has."""
    strip, counts = Strip(view, [], [], is_a_figure), Counter[int]()
    for line in lines:
        for index in view.lines[line].keys() - skipped:
            value = strip.label(line, index)
            is_a_period = field.kind and field.kind != "number" and period_kinds(value) - {"number"}
            is_like = key_of(value) in field.known or (is_a_period and not isinstance(value, float))
            counts[index] += bool(is_like)
    most = max(counts.values(), default=0)
    return sorted(index for index, count in counts.items() if 2 * count > most)


def _fields_of_figures(view: Side, lines: list[int], labels: Collection[int]) -> list[int]:
    counts = Counter(
        index for n in lines for index, value in view.lines[n].items() if is_a_figure(value)
    )
    most = max((count for index, count in counts.items() if index not in labels), default=0)
    return sorted(i for i, count in counts.items() if i not in labels and 2 * count > most)
