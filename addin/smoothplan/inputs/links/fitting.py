"""Fit a plan's links to a new export: it may have more rows and periods, but not another layout."""

import functools
import re
from collections.abc import Callable
from itertools import count

from smoothplan.cells.addresses import WHOLE_SHEET, Position, address
from smoothplan.cells.ranges import AXES, DOWN, Range
from smoothplan.cells.references import covers, within
from smoothplan.cells.sheet import Book, Sheet, drop_blanks, text_of
from smoothplan.inputs.findings import Findings
from smoothplan.inputs.links.export import Combined
from smoothplan.inputs.links.link import LABELS, Link, Part
from smoothplan.inputs.periods.label_meanings import readings
from smoothplan.inputs.values.cell_numbers import UnfitError
from smoothplan.inputs.values.number_syntax import looks_numeric
from smoothplan.inputs.words.spelling import plain
from smoothplan.inputs.words.tags import is_just_total

_HEADINGS = (0, 0, 49, WHOLE_SHEET[3])


def fit_links(
    links: list[Link], as_planned: list[Link], book: Combined, findings: Findings
) -> None:
    """``as_planned`` are the same rows, as they read in the plan alone."""
    ranges = [each for link in as_planned for each in link.ranges()]
    fitter = _Fitter(book, ranges, [r for link in as_planned for r in _under(link, *LABELS)])
    for link, old in zip(links, as_planned):
        # The export's own tables and names are true as they are.
        if link.input and list(link.ranges()) == list(old.ranges()):
            try:
                fitter.fit(link)
            except UnfitError as error:
                link.input = None
                findings.error(error.cell, error.text)


def _under(link: Link, *columns: str) -> list[Range]:
    return [each for c in columns if c in link.parts for each in link.parts[c].ranges]


def _change(link: Link, change: Callable[[Part, Range], Range]) -> None:
    for column, part in link.parts.items():
        link.parts[column] = part._replace(ranges=tuple(change(part, each) for each in part.ranges))


class _Fitter:
    def __init__(self, book: Combined, ranges: list[Range], labels: list[Range]) -> None:
        self._book, self._ranges, self._labels = book, ranges, labels
        self._old = functools.cache(lambda name: self._load(book.plan, name))
        self._new = functools.cache(lambda name: self._load(book, name))

    def _load(self, book: Book, name: str) -> Sheet:
        """Of a long list that is linked by whole columns, the headings are enough."""
        if name not in book.sheet_names:
            return Sheet(name, {})
        is_list = all(each.is_whole(DOWN) for each in self._ranges if each.sheet == name)
        return drop_blanks(
            book.within(name, [_HEADINGS if is_list else WHOLE_SHEET], as_stored=True)[0]
        )

    def fit(self, link: Link) -> None:
        ends = [self._ends_with_its_table(link, axis) for axis in AXES]
        has_a_grid = any(min(map(each.length, AXES)) > 1 for each in link.ranges())
        _change(
            link, lambda part, each: self._under_its_heading(part, each, may_move=not has_a_grid)
        )
        for axis in (axis for axis in AXES if ends[axis]):
            self._stretch(link, axis)

    def _under_its_heading(self, part: Part, own: Range, may_move: bool) -> Range:
        """A column or a figure is where the heading that it had in the plan now stands."""
        if own.sheet not in self._book.replaced or not (found := self._heading(own)):
            return own
        (at, axis), new = found, self._new(own.sheet)
        heading = text_of(self._old(own.sheet).cells[at])
        if _gist(text_of(new.cells.get(at))) == _gist(heading):
            return own
        line = Range("", WHOLE_SHEET).spanning(1 - axis, at[1 - axis], at[1 - axis]).area
        moved = [
            p for p in within(line, new.cells) if plain(text_of(new.cells[p])) == plain(heading)
        ]
        if may_move and len(moved) == 1:
            step = moved[0][axis] - at[axis]
            return own.spanning(axis, own.area[axis] + step, own.area[axis + 2] + step)
        now = f"'{text_of(new.cells[at])}'" if at in new.cells else "nothing"
        text = f"{address(own.sheet, *at)} has {now}, where the plan has '{heading}'."
        remedy = "Make the two agree, or link this file afresh."
        raise UnfitError(part.cell, f"This file is laid out otherwise: {text} {remedy}")

    def _heading(self, own: Range) -> tuple[Position, int] | None:
        """Where the plan names this line of cells, and the axis along which it could move."""
        cells = self._old(own.sheet).cells
        for axis in (axis for axis in AXES if own.length(axis) == 1):
            other, is_whole = 1 - axis, own.is_whole(1 - axis)
            before = own if is_whole else own.spanning(other, 0, own.area[other] - 1)
            places = sorted(within(before.area, cells), reverse=not is_whole)
            if places and self._is_a_heading(own.sheet, places[0]):
                return places[0], axis
        return None

    def _is_a_heading(self, name: str, at: Position) -> bool:
        """A product's or a period's name is not: it may differ in the export."""
        value = self._old(name).cells[at]
        bounded = (r for r in self._labels if r.sheet == name and not any(map(r.is_whole, AXES)))
        is_a_label = any(covers(each.area, at) for each in bounded)
        return isinstance(value, str) and not (
            is_a_label or looks_numeric(value) or readings(value)
        )

    def _running(self, link: Link, axis: int) -> list[Range]:
        """The ranges that would grow along this axis, if they are all the export's."""
        running = [each for each in link.ranges() if each.length(axis) > 1]
        is_labelled = any(each in running for each in _under(link, *LABELS))
        are_fit = all(
            each.sheet in self._book.replaced and not each.is_whole(axis) for each in running
        )
        is_even = len({each.length(axis) for each in running}) == 1
        return running if is_labelled and are_fit and is_even else []

    def _ends_with_its_table(self, link: Link, axis: int) -> bool:
        """In the plan. If not, the planner has chosen a part of it."""
        running = self._running(link, axis)
        return bool(running) and _is_an_end(link, running, axis, running[0].length(axis), self._old)

    def _stretch(self, link: Link, axis: int) -> None:
        """To the end of the export's table."""
        running = self._running(link, axis)
        old, new = (
            functools.partial(_is_an_end, link, running, axis, sheet=sheet)
            for sheet in (self._old, self._new)
        )
        had = running[0].length(axis)
        has_breaks = bool(self._old(running[0].sheet).cells) and any(map(old, range(had)))
        # A range with gaps or totals inside it can only grow: no such line shows its end.
        length = next(filter(new, count(had if has_breaks else 1)))

        def stretched(_: Part, each: Range) -> Range:
            first = each.area[axis]
            return each.spanning(axis, first, first + length - 1) if each in running else each

        _change(link, stretched)


def _is_an_end(
    link: Link, running: list[Range], axis: int, step: int, sheet: Callable[[str], Sheet]
) -> bool:
    """Whether the line so many from the start of these ranges is empty, or a total."""
    labels, is_empty = _under(link, *LABELS), True
    for each in running:
        line, cells = each.area[axis] + step, sheet(each.sheet).cells
        values = [cells[at] for at in within(each.spanning(axis, line, line).area, cells)]
        if each in labels and any(isinstance(v, str) and is_just_total(v) for v in values):
            return True
        is_empty = is_empty and not values
    return is_empty


def _gist(heading: str) -> str:
    """Forecast week 41 is Forecast week 42."""
    return " ".join(re.sub(r"\d+", " ", plain(heading)).split())
