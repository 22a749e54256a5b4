"""Find a table's line of headings, among titles, other tables and its own repeats."""

from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise

from smoothplan.cells.sheet import Value
from smoothplan.inputs.exports.finding.shape import Shape
from smoothplan.inputs.exports.parts.extent import RELINK, Heads
from smoothplan.inputs.exports.parts.run import SPLIT
from smoothplan.inputs.exports.parts.strip import Side
from smoothplan.inputs.exports.parts.texts import DATED, bare, is_wording, key_of, period_kinds
from smoothplan.inputs.values.cell_numbers import UnfitError

Score = tuple[int, int]
"""How many of the plan's headings a line has, and how many of the words over them."""


class HeadFinder:
    def __init__(self, shape: Shape) -> None:
        assert shape.head is not None
        self._shape, self._old, self._head = shape, shape.view, shape.head
        cells = self._old.lines.get(self._head, {})
        beside = [index for index in sorted(cells) if index not in (shape.band or ())]
        self._wording = set(self._old.wording(self._head, beside))

    @cached_property
    def in_plan(self) -> Heads:
        """Those inside the linked range are repeats of its own."""
        lines = {*self._candidates(self._old, is_sure=True), self._head}
        own = sorted(n for n in lines if n == self._head or n in self._shape.span)
        return Heads(own, sorted(lines.difference(own)))

    def in_export(self, view: Side, is_sure: bool) -> Heads | None:
        """None if it has no such line. Unless ``is_sure``, all its products may be new."""
        lines = self._candidates(view, is_sure)
        if not lines:
            return None
        scores = {line: self._score(view, line) for line in lines}
        best = [line for line in lines if scores[line] == max(scores.values())]
        rivals = [self._score(self._old, line) for line in self.in_plan.others]
        own = self._score(self._old, self._head)
        twins = sorted(n for n, score in zip(self.in_plan.others, rivals) if score == own)
        if twins and len(best) == len(twins) + 1:
            best = [best[sum(twin < self._head for twin in twins)]]
        elif rivals and max(rivals) >= scores[best[0]]:
            raise self._which(view, best[-1])
        others = [line for line in lines if line not in best]
        later = [line for line in others if line > best[0]]
        if len(later) > len(rivals) and (self._shape.band or len(self.linked) > 1):
            raise self._which(view, later[-1])
        return Heads(best, others if rivals else ())

    def _which(self, view: Side, line: int) -> UnfitError:
        cell = view.cell(line, min(view.lines[line]))
        text = (
            "These headings are like those that the plan links, but we cannot tell if this is that"
        )
        return UnfitError(cell, f"{text} table or another. Remove any other. {RELINK}")

    def _score(self, view: Side, line: int) -> Score:
        count = len(self._wording.intersection(view.wording(line)))
        return count, len(self._caption & _caption(view, line))

    @cached_property
    def _caption(self) -> set[str]:
        """It counts only where the plan has several tables with these headings."""
        return _caption(self._old, self._head) if self.in_plan.others else set()

    @cached_property
    def linked(self) -> set[str]:
        fields = (*self._shape.labels, *self._shape.numbers)
        return set(
            self._old.wording(self._head, [each.place for each in fields if each.column != SPLIT])
        )

    def _candidates(self, view: Side, is_sure: bool) -> list[int]:
        if self._shape.band:
            return [n for n in view.occupied if self._has_the_band(view.lines[n], is_sure)]
        of_figures = self._old.wording(self._head, [each.place for each in self._shape.numbers])
        return sorted(view.lines_with(self.linked) or view.lines_with(of_figures))

    def _has_the_band(self, cells: dict[int, Value], is_sure: bool) -> bool:
        """Whether a line has the labels of a grid's columns."""
        run = self._shape.band_run
        field = run.fields[run.strip.labels.index(self._head)]
        values = [cells[index] for index in sorted(cells)]
        rest = [v for v in values if not (is_wording(v) and bare(str(v)) in self._wording)]
        has_corner = len(rest) < len(values)
        if field.kind:
            count = _count_periods(rest, field.known, has_corner)
            return count > 0 if has_corner else count > 1 and 2 * count > len(rest)
        known = sum(key_of(value) in field.known for value in rest)
        if has_corner and not is_sure:
            return bool(rest) and not any(period_kinds(v) & {"day", "month"} for v in rest)
        return known > 0 and (has_corner or 2 * known > min(len(field.known), len(rest)))


def _count_periods(values: Sequence[Value], known: set[str], has_corner: bool) -> int:
    """Numbers pass for periods only beside the plan's corner, or where they count up."""
    numbers = [value for value in values if isinstance(value, float)]
    steps = [b - a for a, b in pairwise(numbers)]
    count_up = bool(steps) and 2 * steps.count(1) > len(steps) and any(k.isdecimal() for k in known)
    are_periods = has_corner or count_up or {key_of(n) for n in numbers} <= known
    return sum(
        are_periods and bool(period_kinds(value))
        if isinstance(value, float)
        else key_of(value) in known
        or bool(period_kinds(value) & DATED)
        or (has_corner and bool(period_kinds(value)))
        for value in values
    )


def _caption(view: Side, line: int) -> set[str]:
    """The line before, if it has nothing but a title."""
    values = [value for n in view.above(line, 1) for value in view.lines[n].values()]
    return {key_of(value) for value in values} if all(isinstance(v, str) for v in values) else set()
