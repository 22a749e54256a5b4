"""Where a grid's headings meet its labels, whichever way it runs and whatever surrounds it."""

import datetime as dt
import math
import re
from collections.abc import Collection, Iterator
from itertools import pairwise
from typing import NamedTuple

from smoothplan.cells.sheet import Sheet, Value, text_of
from smoothplan.inputs.periods.label_meanings import readings
from smoothplan.inputs.tables.headings import Knows, is_second_heading
from smoothplan.inputs.tables.view import View
from smoothplan.inputs.values.number_syntax import looks_numeric
from smoothplan.inputs.words import vocabulary
from smoothplan.inputs.words.glossary import gist
from smoothplan.inputs.words.spelling import exact
from smoothplan.inputs.words.tags import names_orders

SEARCHED = 40
_AS_WE_WRITE_IT = 9.75
"""The score of a grid in clean form. Only a column of due dates can have more."""
_CODE = re.compile(r"[^\W\d]{1,5}[-/ #]?\d{3,}[-/\d]*")


class Corner(NamedTuple):
    view: View
    line: int
    at: int
    """The index of the labels."""


def find_corner(sheet: Sheet, knows: Knows, periods: Collection[str]) -> Corner | None:
    best, most = None, -math.inf
    for view in (View(sheet, across) for across in (False, True)):
        for corner in (Corner(view, line, index) for line, index in _corners(view)):
            if (score := _score(corner, knows, periods)) > most:
                best, most = corner, score
            if score >= _AS_WE_WRITE_IT and not _has_due_dates(sheet):
                return best
    return best if most >= 3 else None


def _has_due_dates(sheet: Sheet) -> bool:
    return any(
        "due" in gist(text_of(value)) for value in sheet.cells.values() if isinstance(value, str)
    )


def is_code(value: Value | None) -> bool:
    """Like SO-4401."""
    return bool(_CODE.fullmatch(text_of(value))) and not readings(value)


def period_word(value: Value | None) -> str | None:
    return vocabulary.PERIOD.meaning(value) if isinstance(value, str) else None


def _corners(view: View) -> Iterator[tuple[int, int]]:
    """Where the heading row might meet the column of labels."""
    for line in view.occupied[:SEARCHED]:
        cells, under = view.lines[line], view.below(line, 2)
        named = [i for i in sorted(cells)[:SEARCHED] if period_word(cells[i])]
        leftmost = [min(view.lines[other]) for other in under]
        yield from ((line, index) for index in sorted({*named, *leftmost, *_dates(view, line)}))


def _dates(view: View, line: int) -> list[int]:
    """In a list of orders, the dates are the periods, whatever their heading."""
    cells, under = view.lines[line], view.below(line, 1)
    if not under or len(cells) > SEARCHED:
        return []
    first = view.lines[under[0]]
    if not (any(names_orders(text_of(v)) for v in cells.values()) or is_code(first[min(first)])):
        return []
    return [i for i, value in first.items() if isinstance(cells.get(i), str) and _is_date(value)]


def _is_date(value: Value) -> bool:
    is_text = isinstance(value, str) and any(r.kind != "number" for r in readings(value))
    return is_text or isinstance(value, dt.date)


class _Look:
    """What the cells around a possible corner look like."""

    def __init__(self, corner: Corner, knows: Knows, periods: Collection[str]) -> None:
        (view, line, index), self._periods = corner, periods
        cells, self.under = view.lines[line], view.below(line, 12)
        self.corner = cells.get(index)
        self.headings = _adjoining(cells, index)
        self.labels = [view.lines[n][index] for n in self.under if index in view.lines[n]]
        if self.under and is_second_heading(view, self.under[0], index):
            second = list(view.lines[self.under[0]].values())[:SEARCHED]
            self.headings += [value for value in second if not looks_numeric(value)]
        self.word = None if knows(text_of(self.corner)) else period_word(self.corner)
        self.known_headings = [bool(knows(text_of(value))) for value in self.headings]
        self.known_labels = [bool(knows(text_of(value))) for value in self.labels]

    def is_label(self, value: Value | None) -> bool:
        return is_label(value, self._periods)

    def has_periods_below(self) -> bool:
        numbers = [r[0].number for r in map(readings, self.labels) if r and r[0].kind == "number"]
        steps = {b - a for a, b in pairwise(numbers[:4])}
        counts_up = bool(steps) and steps <= {0, 1} and (1 in steps or bool(self.word))
        is_for_all = any(vocabulary.ALL.meaning(text_of(value)) for value in self.labels[:1])
        return counts_up or is_for_all or _most(list(map(self.is_label, self.labels)))

    def has_figures_for_headings(self) -> bool:
        pairs = zip(self.known_headings, self.headings)
        return _most([not known and (looks_numeric(v) or self.is_label(v)) for known, v in pairs])

    def preference(self, has_periods: bool) -> float:
        """Between two columns of labels: the finer, the one that Demand has, the due date."""
        text = text_of(self.corner)
        signs = [
            (0.5, len(set(self.labels[:4])) == len(self.under[:4])),
            (0.25, exact(text_of(self.labels[0])) in self._periods or self.word == "Period"),
            (-1, self.word in ("Year", "Day")),
            (0.75, has_periods and "due" in gist(text)),
            (-2, has_periods and names_orders(text)),
        ]
        return sum(weight for weight, holds in signs if holds)


def _adjoining(cells: dict[int, Value], index: int) -> list[Value]:
    """The headings, without a side note that follows a gap."""
    places = [i for i in sorted(cells)[:SEARCHED] if i != index]
    ends = (n for n, (a, b) in enumerate(pairwise(places), 1) if a > index and b > a + 1)
    return [cells[i] for i in places[: next(ends, None)]]


def _most(signs: list[bool]) -> bool:
    return 2 * sum(signs) >= len(signs)


def _score(corner: Corner, knows: Knows, periods: Collection[str]) -> float:
    """Any one of the three good signs is enough, where nothing speaks against it."""
    look = _Look(corner, knows, periods)
    if not look.headings or not look.labels:
        return 0
    has_periods = look.has_periods_below()
    if not (look.word or has_periods) and all(map(looks_numeric, look.labels)):
        return 0  # These are the first column's values: the sheet has no periods.
    signs = [
        (3, look.word),
        (3, any(look.known_headings)),
        (3, has_periods),
        (-2 if has_periods else -6, look.has_figures_for_headings()),
        (-4, not has_periods and _most(look.known_labels)),
        (-4, look.is_label(look.corner)),
    ]
    return sum(weight for weight, holds in signs if holds) + look.preference(has_periods)


def is_label(value: Value | None, periods: Collection[str]) -> bool:
    if exact(text_of(value)) in periods or vocabulary.ALL.meaning(text_of(value)):
        return True
    found = readings(value)
    return bool(found) and (found[0].kind != "number" or not text_of(value).isdigit())
