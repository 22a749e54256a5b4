"""Runs of labels in a row or a column: the periods of a table, or its products."""

import datetime as dt
import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from itertools import pairwise

from smoothplan.adopt.tables.figures import is_a_figure
from smoothplan.adopt.wording import is_of_a_plan
from smoothplan.cells.addresses import Position
from smoothplan.cells.ranges import ACROSS, DOWN, Range
from smoothplan.cells.sheet import Value, text_of
from smoothplan.inputs.periods.label_meanings import readings
from smoothplan.inputs.tables.corner import period_word
from smoothplan.inputs.tables.lines import SPAN
from smoothplan.inputs.tables.view import View
from smoothplan.inputs.words import locales, vocabulary
from smoothplan.inputs.words.glossary import LANGUAGES, gist
from smoothplan.inputs.words.months import month_word
from smoothplan.inputs.words.spelling import exact, nearest, plain
from smoothplan.inputs.words.tags import is_all_ours, is_aside, is_just_total, is_total

_SEARCHED, _WIDEST_GAP = 3000, 60
SURE, LIKELY, NAMED = range(3)
"""How surely a run is of periods: by its labels or their heading; by counting; by its heading alone."""


@dataclass(eq=False)
class Run:
    view: View
    line: int
    indexes: list[int]
    totals: list[int] = field(default_factory=list)
    """Among the labels, and not of them."""
    strays: list[int] = field(default_factory=list)
    """Those of ``totals`` that are no totals, but other figures between two periods."""
    kind: str | None = None
    """None for products."""
    rank: int = SURE
    has_an_odd_start: bool = False
    """Its first label, such as Start, names no period."""

    @property
    def axis(self) -> int:
        return DOWN if self.view.across else ACROSS

    @property
    def values(self) -> list[Value]:
        return [self.view.lines[self.line][i] for i in self.indexes]

    @property
    def heading(self) -> str:
        return _heading(self.view, self.line, self.indexes[0])

    def at(self, line: int, index: int) -> Position:
        return (index, line) if self.view.across else (line, index)

    def part(self, lines: tuple[int, int], indexes: tuple[int, int]) -> Range:
        corners = self.at(lines[0], indexes[0]), self.at(lines[1], indexes[1])
        return Range(self.view.sheet.name, (*corners[0], *corners[1]))


def period_runs(view: View) -> Iterator[Run]:
    for line in view.occupied[:_SEARCHED]:
        order, done = sorted(view.lines[line]), -1
        for n, start in enumerate(order[:_SEARCHED]):
            if start > done and (run := _run_from(view, line, order, n)):
                done = run.indexes[-1]
                yield run


def product_runs(view: View, products: Collection[str]) -> Iterator[Run]:
    """From a product's name to the end of the names that follow it."""
    for line in view.occupied[:_SEARCHED]:
        cells, done = view.lines[line], -1
        for start in sorted(i for i, value in cells.items() if exact(text_of(value)) in products):
            heading = view.cell(line, start - 1).text
            are_codes = is_a_figure(cells[start])
            if start <= done or (are_codes and "product" not in gist(heading)):
                continue
            done = start
            while done + 1 in cells and not is_just_total(text_of(cells[done + 1])):
                is_known = exact(text_of(cells[done + 1])) in products
                if is_a_figure(cells[done + 1]) and not (are_codes or is_known):
                    break
                done += 1
            known = [i for i in range(start, done + 1) if exact(text_of(cells[i])) in products]
            # What follows the last product in a row is other headings, such as Available.
            if known[1:] or (len(products) == 1 and view.across):
                yield Run(view, line, list(range(start, known[-1] + 1)))


def kind_of(value: Value | None) -> str | None:
    """Of the period that this could name. A plain number is a count."""
    found = readings(value)
    if not found or (isinstance(value, dt.date) and value.year < 1950):  # A time of day.
        return None
    if isinstance(value, float) or text_of(value).isdecimal():
        return "serial" if found[0].kind == "day" else "count"
    return {"day": "month"}.get(found[0].kind, found[0].kind)


def _heading(view: View, line: int, start: int) -> str:
    """The word for a period, if it stands before the labels or over the first of them."""
    near = [view.cell(line, start - 1), view.cell(line, start - 2)]
    near += [] if view.across else [view.covered(line - 1, start)]
    return next((cell.text for cell in near if _heads_periods(cell.text)), "")


def _heads_periods(text: str) -> bool:
    """Days is how many there are."""
    meaning = period_word(text)
    return meaning is not None and not (meaning == "Day" and plain(text).endswith(("s", "e")))


def _run_from(view: View, line: int, order: list[int], n: int) -> Run | None:
    cells, start = view.lines[line], order[n]
    kind, is_headed = kind_of(cells[start]), bool(_heading(view, line, start))
    if kind in ("count", "serial"):
        run = _counted(view, line, order, n, is_headed)
    elif kind:
        run = _grown(Run(view, line, [start], kind=kind), order, n)
        if re.fullmatch(r"[^\W\d]\W?\d+", text_of(cells[start])) and not is_headed:
            if not _count_up(run):  # P-301 and P-455 are codes.
                return None
            run.rank = LIKELY if kind == "number" else SURE
        _take_in_the_ends(run)
    elif _heads_periods(view.cell(line, start - 1).text):
        run = _named(view, line, start)
    else:
        return None
    return run if run and len(set(run.values)) > 1 else None


def _grown(run: Run, order: list[int], n: int) -> Run:
    """A subtotal may stand among the labels, and so may one that is misspelt."""
    cells, odd, totals = run.view.lines[run.line], list[int](), list[int]()
    seen = {cells[order[n]]}
    for m in range(n + 1, len(order)):
        before, i, value = order[m - 1], order[m], cells[order[m]]
        if i > before + 1 and not _may_bridge(run, before, i, value in seen):
            break
        if (kind := kind_of(value)) == run.kind:
            if odd and not _leaves_room(cells[run.indexes[-1]], value, len(odd)):
                if not _leaves_room(cells[run.indexes[-1]], value, 0):
                    break
                run.strays += odd
                totals, odd = sorted(totals + odd), []
            run.indexes += [*odd, i]
            run.totals += totals
            odd, totals = [], []
            seen.add(value)
        elif not isinstance(value, str) or period_word(value) or len(odd) > 1:
            break
        elif is_total(value) or kind == "quarter" or SPAN.fullmatch(plain(value)):
            totals.append(i)
        else:
            odd.append(i)
    return run


def _may_bridge(run: Run, before: int, after: int, is_repeated: bool) -> bool:
    """Sub-columns leave gaps between the labels, and so does a blank line after each quarter."""
    near = [run.view.lines.get(run.line + step, {}) for step in (1, 2, -1)]
    gap = range(before + 1, min(after, before + _WIDEST_GAP))
    empty = sum(not any(i in line for line in near) for i in gap)
    return after - before < _WIDEST_GAP and empty <= (0 if is_repeated else 1)


def _leaves_room(before: Value, after: Value, count: int) -> bool:
    """For so many labels that we cannot read. Among the dates of orders there is always room."""
    first, last = readings(before)[0], readings(after)[0]
    step = last.number - first.number
    return bool(first.day and first.year) or count + 1 in (step, step + 12)


def _take_in_the_ends(run: Run) -> None:
    """A first or last month that is misspelt, and the row for all periods."""
    cells = run.view.lines[run.line]
    for end, step in ((0, -1), (-1, 1)):
        place = run.indexes[end] + step
        if not isinstance(text := cells.get(place), str):
            continue
        is_all = step < 0 and vocabulary.ALL.meaning(text)
        is_under_the_heading = run.view.across and _heads_periods(text_of(cells.get(place - 1)))
        if is_all or _is_a_slip_for_the_month(text, cells[run.indexes[end]], step):
            run.indexes = sorted([*run.indexes, place])
        elif step < 0 and is_under_the_heading and not (period_word(text) or is_aside(text)):
            run.indexes, run.has_an_odd_start = [place, *run.indexes], True


def _is_a_slip_for_the_month(text: str, neighbour: Value, step: int) -> bool:
    kind, _, number, _ = readings(neighbour)[0]
    word = month_word(text)
    if kind != "month" or not word or is_all_ours(text):
        return False
    wanted = (number + step - 1) % 12 + 1
    names = (n for x in LANGUAGES for n, month in locales.months(x).items() if month == wanted)
    return nearest(word, names, 0.66) is not None


def _counted(view: View, line: int, order: list[int], n: int, is_headed: bool) -> Run | None:
    """Plain numbers are periods under such a heading, or where they count from 0 or 1."""
    cells, start = view.lines[line], order[n]
    kind = kind_of(cells[start])
    if is_headed:
        run = _grown(Run(view, line, [start], kind=kind), order, n)
        return run if kind == "serial" or _are_period_numbers(run) else None
    if readings(cells[start])[0][2:] not in ((0, 0), (1, 0)):
        return None
    run, first = Run(view, line, [start], kind=kind, rank=LIKELY), readings(cells[start])[0].number
    while [r[2:] for r in readings(cells.get(run.indexes[-1] + 1))] == [
        (first + len(run.indexes), 0)
    ]:
        run.indexes.append(run.indexes[-1] + 1)
    beside = view.lines.get(line + 1, {}).get(run.indexes[-1])
    numbers_a_list = isinstance(beside, str) and not is_a_figure(beside)
    goes_on = is_a_figure(cells.get(run.indexes[-1] + 1))
    before = [view.lines.get(line - 1, {}).get(i) for i in run.indexes]
    has_headings = len({value for value in before if isinstance(value, str)}) > 1
    is_figures = numbers_a_list or goes_on or has_headings
    return run if len(run.indexes) > 2 and not is_figures else None


def _are_period_numbers(run: Run) -> bool:
    """And not so many weeks of cover, or of lead time."""
    numbers = _numbers(run)
    is_a_list = run.view.across and len(numbers) < len(run.indexes) and max(numbers) < 60
    is_singular = not plain(run.heading).endswith("s") and plain(run.heading) != "time"
    return _count_up(run) or (is_singular and (is_a_list or numbers == sorted(numbers)))


def _numbers(run: Run) -> list[int]:
    return list(dict.fromkeys(r.number for value in run.values for r in readings(value)[:1]))


def _count_up(run: Run) -> bool:
    """From the end of a year to the next as 12 to 1, as 202712 to 202801, or as 202752 to 202801."""
    return all(b - a in (1, 89, 48, 49) or b in (0, 1) for a, b in pairwise(_numbers(run)))


def _named(view: View, line: int, start: int) -> Run | None:
    """Seasons, or months in a language that we do not know."""
    cells, end = view.lines[line], start
    while isinstance(text := cells.get(end), str) and not (is_a_figure(text) or is_aside(text)):
        end += 1
    texts = [text_of(cells[i]) for i in range(start, end)]
    if not texts or is_all_ours(texts[0]) or 2 * sum(map(is_of_a_plan, texts)) > len(texts):
        return None
    if texts[2:] and all(map(kind_of, texts[1:3])):  # A row for the start, and then months.
        return None
    return Run(view, line, list(range(start, end)), kind="name", rank=NAMED)
