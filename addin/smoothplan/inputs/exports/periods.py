"""An export's periods in the order of the calendar, with none missing."""

import datetime as dt
import re
from collections import Counter
from itertools import pairwise
from string import ascii_lowercase
from typing import NamedTuple

from smoothplan.catalogue import inputs
from smoothplan.cells.ranges import ACROSS
from smoothplan.cells.sheet import Cell
from smoothplan.inputs.exports.parts.texts import key_of, period_kinds
from smoothplan.inputs.findings import Findings
from smoothplan.inputs.links import periods
from smoothplan.inputs.links.figures import Followed
from smoothplan.inputs.periods import orders
from smoothplan.inputs.periods.calendar import one_kind
from smoothplan.inputs.periods.codes import year_and_count
from smoothplan.inputs.periods.label_meanings import Reading, has_a_time, readings, settled_readings
from smoothplan.inputs.values.cell_numbers import UnfitError

_IN_A_YEAR = {"month": 12, "quarter": 4, "week": 52}
_DAYS_IN_A_YEAR, _LONGER = 366, 1.5
_LAST_OF_A_YEAR = (4, 12, 13, 52, 53)


class _Counts(NamedTuple):
    """Periods as numbers that go up by one."""

    numbers: list[int]
    cycle: int | None = None
    """Where they have no year, how many there are in one."""
    has_years: bool = False

    def step(self, before: int, after: int) -> int:
        return (after - before) % self.cycle if self.cycle else after - before


class Periods:
    def __init__(self, planned: list[Followed], findings: Findings) -> None:
        """``planned`` are the links as they read in the plan."""
        self._findings = findings
        demand = [each for each in planned if each.input is inputs.DEMAND]
        labels = periods.period_labels(demand)
        words = {
            key_of(c.value) for c in labels if not (readings(c.value) or period_kinds(c.value))
        }
        self._words = words if 2 * len(words) < len(labels) else set()
        """Such as Overdue and Later, which the plan has beside its periods."""
        self._old = [cell for cell in labels if key_of(cell.value) not in self._words]
        self._like = periods.length_of(self._old)
        self._is_a_series = bool(demand) and all(map(_has_every_period, demand))

    def in_order(self, followed: list[Followed], length: str | None) -> list[Cell]:
        """Raises `UnfitError` where the order is in doubt, or a period is missing."""
        demand = [each for each in followed if each.input is inputs.DEMAND]
        labels = periods.period_labels(demand)
        own = [cell for cell in labels if key_of(cell.value) not in self._words]
        if own == labels or not own:
            return self._sorted(labels, followed, length)
        as_written = {cell.address: cell for cell in own}
        in_order = (as_written[cell.address] for cell in self._sorted(own, followed, length))
        return [next(in_order) if cell.address in as_written else cell for cell in labels]

    def _sorted(
        self, labels: list[Cell], followed: list[Followed], length: str | None
    ) -> list[Cell]:
        like = self._like or periods.length_beside_demand(followed)
        labels = periods.understood(labels, length, like)
        old = periods.understood(self._old, length, like)
        if orders.due_dates(labels) and length and not (self._is_a_series and self._like):
            return labels  # Orders: a week with none is a week with no demand.
        self._refuse_another_length(labels, length)
        counts = _counted(labels, self._like)
        if counts is None:
            _refuse_changes(labels, old)
            _refuse_skipped_days(labels, old)
            if self._words:
                return labels
            return _as_before(labels, old) or periods.as_mentioned(followed, length)
        before = _counted(old, self._like)
        if before and before.has_years != counts.has_years:
            before = None
        pairs = _sorted(labels, counts, before)
        _refuse_gaps(pairs, counts, before, self._is_a_series)
        if before and self._is_a_series:
            self._warn_of_an_early_end(pairs, counts, before, old)
        return [cell for _, cell in pairs]

    def _refuse_another_length(self, labels: list[Cell], length: str | None) -> None:
        """The plan's capacities are for its own periods."""
        own = periods.length_of(labels)
        if own and self._like and own != self._like and not length and self._is_a_series:
            text = f"These periods are {own}s, where the plan's are {self._like}s."
            raise UnfitError(labels[0], f"{text} Export the demand by {self._like}.")

    def _warn_of_an_early_end(
        self, pairs: list[tuple[int, Cell]], counts: _Counts, before: _Counts, old: list[Cell]
    ) -> None:
        last, cell = pairs[-1]
        if (
            pairs[0][0] in before.numbers
            and last in before.numbers[:-1]
            and before.numbers[-1] not in counts.numbers
        ):
            text = (
                f"The demand ends with '{cell.text}', where the plan's goes on to '{old[-1].text}'."
            )
            self._findings.warning(cell, f"{text} Check that this file is whole.")


def _has_every_period(demand: Followed) -> bool:
    """For each product, as a forecast has and a list of orders has not."""
    counts = [len(demand.labels(column)) or 1 for column in ("Period", "Product")]
    is_across = any(block.runs(ACROSS) for block in demand.frame.under("Period"))
    return is_across or (len(demand.mentions) == counts[0] * counts[1] and counts[0] > 2)


def _counted(labels: list[Cell], length: str | None) -> _Counts | None:
    """None if they are names, days, or of several kinds. ``length`` is that of the plan's periods."""
    if counts := _counted_codes(labels):
        return counts
    alike = one_kind(settled_readings([cell.value for cell in labels]))
    if not alike or any(has_a_time(cell.value) for cell in labels):
        return None
    if alike[0].kind == "day":
        return _counted_dates(alike, length)
    if all(each.year is None for each in alike):
        return _counted_with_no_year(alike)
    size = _IN_A_YEAR.get(alike[0].kind)
    if size is None or not all(each.year for each in alike):
        return None
    if alike[0].kind == "week":
        return _Counts([_week(each) for each in alike], has_years=True)
    return _Counts([(each.year or 0) * size + each.number for each in alike], has_years=True)


def _counted_codes(labels: list[Cell]) -> _Counts | None:
    """Such as 202701, which may be a month or a week."""
    codes = [code for cell in labels if (code := year_and_count(cell.value) or _two_numbers(cell))]
    if not codes or len(codes) < len(labels):
        return None
    most = max(count for _, count in codes)
    in_a_year = 12 if most <= 12 else max(most, 52)
    return _Counts([year * in_a_year + count for year, count in codes], has_years=True)


def _counted_with_no_year(alike: list[Reading]) -> _Counts:
    numbers, size = [each.number for each in alike], _IN_A_YEAR.get(alike[0].kind)
    most = max(numbers)
    if size is None:  # Plain numbers may come round too: 51, 52, 1.
        return _Counts(numbers, most if most in _LAST_OF_A_YEAR else None)
    longest_year = 53 if alike[0].kind == "week" else size
    is_of_a_project = most > longest_year  # Such as week 60.
    return _Counts(numbers, None if is_of_a_project else max(size, most))


def _two_numbers(cell: Cell) -> tuple[int, int] | None:
    """A year and a count that we cannot otherwise read, as in 49/2026 or 2026 49."""
    numbers = sorted(map(int, re.findall(r"\d+", cell.text)))
    if len(numbers) != 2 or set(cell.text.casefold()) & set(ascii_lowercase):
        return None
    count, year = numbers
    return (year, count) if 1 <= count <= 53 and 1990 <= year < 2100 else None


def _week(reading: Reading) -> int:
    first = dt.date.fromisocalendar(reading.year or 2000, 1, 1)
    return first.toordinal() // 7 + reading.number - 1


def _counted_dates(days: list[Reading], length: str | None) -> _Counts | None:
    if not all(each.year for each in days):
        return None
    if length == "week":
        return _Counts([(each.date.toordinal() - 1) // 7 for each in days], has_years=True)
    months = {"month": 1, "quarter": 3, "year": 12}.get(length or "")
    if months is None:
        return None
    return _Counts(
        [(each.date.year * 12 + each.number - 1) // months + 1 for each in days], has_years=True
    )


def _sorted(labels: list[Cell], counts: _Counts, before: _Counts | None) -> list[tuple[int, Cell]]:
    """With no year, they start after the longest gap. A whole year starts where the file does."""
    given = list(zip(counts.numbers, labels))
    pairs = sorted(given, key=lambda pair: pair[0])
    first = pairs.index(given[0])
    is_in_order = given == pairs[first:] + pairs[:first]
    if not counts.cycle or len(pairs) < 2:
        if first and is_in_order and not counts.has_years and pairs[0][0] <= 1:
            text = f"The numbers start again at '{pairs[0][1].text}'. Is that a new year, or are they out"
            raise UnfitError(pairs[0][1], f"{text} of order? Sort them, or add the year.")
        return pairs
    gaps = [counts.step(pairs[n - 1][0], number) for n, (number, _) in enumerate(pairs)]
    starts = [n for n, gap in enumerate(gaps) if gap == max(gaps)]
    if is_in_order and max(gaps) <= gaps[first] + 1:  # Q1, Q2, Q4 lacks Q3.
        return given
    is_as_before = before is not None and before.numbers[0] == given[0][0]
    if starts[1:] and not (first in starts and is_as_before):
        text = "These periods are out of order, and have no year to show which of them comes first."
        raise UnfitError(labels[0], f"{text} Sort them, or write them like Jan 2027.")
    start = first if starts[1:] else starts[0]
    return pairs[start:] + pairs[:start]


def _refuse_gaps(
    pairs: list[tuple[int, Cell]], counts: _Counts, before: _Counts | None, is_a_series: bool
) -> None:
    """A gap that the plan has too is a shutdown, or the usual step."""
    numbers = before.numbers if before else []
    old = list(pairwise(numbers if before and before.cycle else sorted(numbers)))
    steps = Counter(before.step(*pair) for pair in old if before)
    usual = steps.most_common(1)[0][0] if steps else 1
    for (first, earlier), (second, cell) in pairwise(pairs):
        if counts.step(first, second) > usual and (first, second) not in old:
            raise _missing(earlier, cell)
        if first == second and is_a_series and 0 not in steps:
            text = f"'{cell.text}' and '{earlier.text}' fall in one period, as no two of the plan's do."
            raise UnfitError(cell, f"{text} If one of them is a total, remove it.")


def _missing(earlier: Cell, cell: Cell) -> UnfitError:
    text = f"'{cell.text}' follows '{earlier.text}', so a period is missing between them."
    return UnfitError(cell, f"{text} Add it to the file, with 0 if it has no demand.")


def _refuse_changes(labels: list[Cell], old: list[Cell]) -> None:
    """Of periods that we cannot count, those that the plan has too must follow each other as there."""
    place = {key_of(cell.value): n for n, cell in enumerate(old)}
    if orders.due_dates(labels) or {key_of(cell.value) for cell in labels} == place.keys():
        return
    shared = [cell for cell in labels if key_of(cell.value) in place]
    from_the_first = labels[labels.index(shared[0]) :] if shared else []
    for cell, wanted in zip(from_the_first, shared):
        if cell != wanted:  # A new period stands among the plan's.
            raise _out_of_order(cell)
    places = [place[key_of(cell.value)] for cell in shared]
    for (earlier, cell), (before, after) in zip(pairwise(shared), pairwise(places)):
        if after != before + 1:
            raise _missing(earlier, cell) if places == sorted(places) else _out_of_order(cell)


def _refuse_skipped_days(labels: list[Cell], old: list[Cell]) -> None:
    """Days with no year, such as 8 Feb, may be no further apart than the plan's."""
    steps, before = _days_between(labels), _days_between(old)
    for step, (earlier, cell) in zip(steps, pairwise(labels)):
        if before and step > _LONGER * max(before):
            raise _missing(earlier, cell) if step < _DAYS_IN_A_YEAR / 2 else _out_of_order(cell)


def _days_between(labels: list[Cell]) -> list[int]:
    alike = one_kind(settled_readings([cell.value for cell in labels]))
    if not alike or alike[0].kind != "day" or any(each.year for each in alike):
        return []
    return [(b.date - a.date).days % _DAYS_IN_A_YEAR for a, b in pairwise(alike)]


def _out_of_order(cell: Cell) -> UnfitError:
    text = f"'{cell.text}' is not where the plan's order of periods would have it."
    return UnfitError(cell, f"{text} Sort the periods, or write them as dates.")


def _as_before(labels: list[Cell], old: list[Cell]) -> list[Cell] | None:
    """Periods with names, such as seasons, keep the plan's order, wherever they start."""
    cells, keys = {key_of(cell.value): cell for cell in labels}, [key_of(c.value) for c in old]
    if cells.keys() != set(keys):
        return None
    start = keys.index(next(iter(cells)))
    is_rolled_on = list(cells) == keys[start:] + keys[:start]
    return labels if is_rolled_on else [cells[key] for key in keys]
