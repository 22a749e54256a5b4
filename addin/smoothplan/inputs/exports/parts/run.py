"""What the plan shows about the lines that a link runs along: the rows of a list, or a grid's columns."""

import math
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property

from smoothplan.cells.sheet import Cell, Value
from smoothplan.inputs.exports.parts.strip import Strip
from smoothplan.inputs.exports.parts.texts import has_a_digit, key_of, period_kinds
from smoothplan.inputs.links.criteria import criterion
from smoothplan.inputs.periods.languages import marked_months
from smoothplan.inputs.words.tags import is_just_total

SPLIT = "Split"
"""In place of a column of Links: a field that no link reads, but that tells lines apart, as Region may."""


@dataclass
class Field:
    """One line of labels, as the plan has it."""

    column: str
    """Of Links."""
    values: Counter[Value | None]
    """How often the lines with figures have each."""

    @cached_property
    def known(self) -> set[str]:
        return {key_of(value) for value in self.values if value is not None}

    @cached_property
    def kind(self) -> str | None:
        """Of period, if that is what its labels are. An empty list may have any."""
        filled = [value for value in self.values if value is not None]
        if self.column != "Period":
            return None
        return usual_kind(filled) if filled else "day"

    @cached_property
    def has_blanks(self) -> bool:
        return None in self.values

    def is_out_of_place(self, value: Value) -> bool:
        """Whether this is a month or a date, where the plan has names. DEC-12 may be a code."""
        if isinstance(value, float) or not _is_a_date(value) or self._has_dates:
            return False
        if not isinstance(value, str) or not has_a_digit(value):
            return True
        has_a_year = re.search(r"(?<!\d)20\d\d(?!\d)", value) is not None
        return has_a_year and (any(map(str.isalpha, value)) or not self._has_codes)

    @cached_property
    def _has_dates(self) -> bool:
        return any(_is_a_date(key) and any(map(str.isalpha, key)) for key in self.known)

    @cached_property
    def _has_codes(self) -> bool:
        return any(map(has_a_digit, self.known))


def _is_a_date(value: Value) -> bool:
    return bool(period_kinds(value) & {"day", "month"})


def kinds_of(values: Iterable[Value]) -> dict[Value, frozenset[str]]:
    """The kinds of period that each could be, in whatever language they name their months."""
    distinct = list(dict.fromkeys(values))
    # A month in another language equals its plain text, so the cache cannot tell the two apart.
    return {v: period_kinds.__wrapped__(m) for v, m in zip(distinct, marked_months(distinct))}


def usual_kind(values: Iterable[Value], liked: str | None = None) -> str | None:
    """The kind of period that most of these are. ``liked`` wins wherever two of them are it."""
    kinds = kinds_of(values)
    counts = Counter(kind for each in kinds.values() for kind in sorted(each, reverse=True))
    if liked and counts[liked] > 1:
        return liked
    kind, count = max(counts.items(), key=lambda c: (c[1], c[0] == liked), default=(None, 0))
    return kind if liked or 2 * count >= len(kinds) else None


@dataclass
class Run:
    strip: Strip
    columns: list[str]
    """For each label of the strip, its column of Links."""
    span: range
    head: int | None
    """The line with the headings."""
    wanted: Cell | None = None
    """The cell under Is."""
    taken: frozenset[int] = frozenset()
    """In a grid, the lines that have the other side's labels."""
    may_repeat: bool = False
    """Its lines are events, such as deliveries, of which there may be two alike or none."""

    @cached_property
    def holds(self) -> Callable[[Value | None], bool] | None:
        """The criterion, if one of the columns is Where."""
        return criterion(self.wanted) if self.wanted and "Where" in self.columns else None

    def is_named(self, value: Value | None) -> bool:
        """Whether the criterion itself speaks of this value: it names it, or compares with it."""
        assert self.wanted and self.holds
        text = self.wanted.text
        if text.startswith("<>"):
            return not self.holds(value) or text == "<>"
        return self.holds(value) or (text.startswith(("<", ">")) and value is not None)

    @cached_property
    def records(self) -> list[int]:
        """Its lines with figures. Whole columns may take in a total or a repeated heading too."""
        strip = self.strip
        lines = (n for n in strip.view.occupied if n in self.span and n not in self.taken)
        filled = (n for n in lines if strip.values_of(n) or not strip.figures)
        return [n for n in filled if not self._is_furniture(n)]

    def _is_furniture(self, line: int) -> bool:
        strip, labels = self.strip, self.strip.labels_of(line)
        if self.head is not None and labels and labels == self._headings:
            return not strip.has_figures(line) or strip.values_of(line) == strip.values_of(
                self.head
            )
        if "Where" in self.columns:
            chosen = labels[self.columns.index("Where")]
            if self.holds and not self.holds(chosen):
                return False
        return any(value in self._totals for value in labels)

    @cached_property
    def _headings(self) -> tuple[Value | None, ...]:
        return () if self.head is None else self.strip.labels_of(self.head)

    @cached_property
    def _totals(self) -> set[Value | None]:
        strip = self.strip
        lines = (n for n in strip.view.occupied if n in self.span)
        texts = {value for n in lines for value in strip.labels_of(n) if isinstance(value, str)}
        return {text for text in texts if is_just_total(text)}

    @cached_property
    def fields(self) -> list[Field]:
        """Labels that stand on a line of their own, over a block of rows, are known too."""
        strip, found = self.strip, []
        for column, index in zip(self.columns, strip.labels):
            values = Counter(strip.label(line, index) for line in self.records)
            for line in self.label_lines:
                if (value := strip.label(line, index)) is not None:
                    values[value] += 0
            found.append(Field(column, values))
        return found

    @cached_property
    def label_lines(self) -> list[int]:
        """Its lines with a label and no figure."""
        strip = self.strip
        lines = (n for n in strip.view.occupied if n in self.span and n not in self.taken)
        return [n for n in lines if strip.figures and strip.has_any(n) and not strip.values_of(n)]

    @cached_property
    def is_of_periods(self) -> bool:
        """Its lines are told apart by their periods alone."""
        own = [field for field in self.fields if field.column != "Where"]
        return bool(own) and all(field.kind for field in own)

    @cached_property
    def has_dates(self) -> bool:
        return any(field.kind == "day" for field in self.fields)

    @cached_property
    def is_unique(self) -> bool:
        """No two lines have the same labels, and they are no orders, which could have."""
        if self.may_repeat:
            return False
        if self.has_dates and not (self.is_of_periods and self.strip.view.across):
            return False
        keys = list(carried(self.strip.labels_of(line) for line in self.records))
        return bool(self.columns and keys) and len(set(keys)) == len(keys)

    @cached_property
    def is_full(self) -> bool:
        """It has no blank figure."""
        width = len(self.strip.figures)
        are_full = all(len(self.strip.values_of(line)) == width for line in self.records)
        return bool(self.records) and are_full and not self.label_lines

    @cached_property
    def outside(self) -> list[int]:
        """The sheet's other lines that have something where this run has its labels or figures."""
        strip = self.strip
        lines = (n for n in strip.view.occupied if n not in self.span and n != self.head)
        return [n for n in lines if n not in self.taken and strip.has_any(n)]

    def is_a_total(self, line: int) -> bool:
        """For a line outside the run."""
        strip = self.strip
        if any(isinstance(value, str) and is_just_total(value) for value in strip.labels_of(line)):
            return True
        own = strip.amounts_of(line)
        return any(own) and all(map(math.isclose, own, self._sums))

    @cached_property
    def _sums(self) -> list[float]:
        return self.strip.sums_of(self.records)

    def is_parted_from(self, line: int) -> bool:
        """Whether an empty line lies between this run and that one."""
        between = (
            range(self.span.stop, line) if line >= self.span.stop else range(line, self.span.start)
        )
        return any(n not in self.strip.view.lines for n in between)


def carried(rows: Iterable[tuple[Value | None, ...]]) -> Iterator[tuple[str, ...]]:
    """The keys of each line's labels, where a blank one is that of the line before."""
    last: tuple[str, ...] = ()
    for labels in rows:
        keys = tuple(map(key_of, labels))
        last = tuple(key or before for key, before in zip(keys, last)) if last else keys
        yield last
