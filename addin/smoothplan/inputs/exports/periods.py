"""An export's periods in the order of the calendar, with none missing."""

import datetime as dt
from collections import Counter
from itertools import pairwise
from typing import NamedTuple

from smoothplan.catalogue import inputs
from smoothplan.cells.ranges import ACROSS
from smoothplan.cells.sheet import Cell
from smoothplan.inputs.exports.parts.texts import key_of
from smoothplan.inputs.findings import Findings
from smoothplan.inputs.links import periods
from smoothplan.inputs.links.figures import Followed
from smoothplan.inputs.periods import orders
from smoothplan.inputs.periods.calendar import one_kind
from smoothplan.inputs.periods.codes import year_and_count
from smoothplan.inputs.periods.label_meanings import Reading, has_a_time, settled_readings
from smoothplan.inputs.values.cell_numbers import UnfitError

_IN_A_YEAR = {"month": 12, "quarter": 4, "week": 52}


class _Counts(NamedTuple):
    """Periods as numbers that go up by one."""

    numbers: list[int]
    cycle: int | None = None
    """Where they have no year, how many there are in one."""

    def step(self, before: int, after: int) -> int:
        return (after - before) % self.cycle if self.cycle else after - before


class Periods:
    def __init__(self, planned: list[Followed], findings: Findings) -> None:
        """``planned`` are the links as they read in the plan."""
        self._findings = findings
        demand = [each for each in planned if each.input is inputs.DEMAND]
        self._old = periods.period_labels(demand)
        self._like = periods.length_of(self._old)
        self._is_a_series = bool(demand) and all(map(_has_every_period, demand))

    def in_order(self, followed: list[Followed], length: str | None) -> list[Cell]:
        """Raises `UnfitError` where the order is in doubt, or a period is missing."""
        demand = [each for each in followed if each.input is inputs.DEMAND]
        like = self._like or periods.length_beside_demand(followed)
        labels = periods.understood(periods.period_labels(demand), length, like)
        old = periods.understood(self._old, length, like)
        if orders.due_dates(labels) and length and not (self._is_a_series and self._like):
            return labels  # Orders: a week with none is a week with no demand.
        counts = _counted(labels, self._like)
        if counts is None:
            return _as_before(labels, old) or periods.as_mentioned(followed, length)
        before = _counted(old, self._like)
        if before and bool(before.cycle) != bool(counts.cycle):  # Only one of them has years.
            before = None
        pairs = _sorted(labels, counts, before)
        _refuse_gaps(pairs, counts, before)
        if before and self._is_a_series:
            self._warn_of_an_early_end(pairs, counts, before, old)
        return [cell for _, cell in pairs]

    def _warn_of_an_early_end(
        self, pairs: list[tuple[int, Cell]], counts: _Counts, before: _Counts, old: list[Cell]
    ) -> None:
        last, cell = pairs[-1]
        if last in before.numbers[:-1] and before.numbers[-1] not in counts.numbers:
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
    codes = [code for cell in labels if (code := year_and_count(cell.value))]
    if codes and len(codes) == len(labels):
        ends = {count for year, count in codes if (year + 1, 1) in codes}
        in_a_year = 12 if max(count for _, count in codes) <= 12 else max(ends | {52})
        return _Counts([year * in_a_year + count for year, count in codes])
    alike = one_kind(settled_readings([cell.value for cell in labels]))
    if not alike or any(has_a_time(cell.value) for cell in labels):
        return None
    if alike[0].kind == "day":
        return _counted_dates(alike, length)
    size = _IN_A_YEAR.get(alike[0].kind)
    if len({each.year is None for each in alike}) > 1 or (size is None and alike[0].year):
        return None
    if alike[0].year is None:
        numbers = [each.number for each in alike]
        is_longer = size is None or max(numbers) > size + (size == 52)  # Week 60 of a project.
        return _Counts(numbers, None if is_longer else max(size or 0, *numbers))
    if alike[0].kind == "week":
        return _Counts([_week(each) for each in alike])
    return _Counts([(each.year or 0) * (size or 1) + each.number for each in alike])


def _week(reading: Reading) -> int:
    first = dt.date.fromisocalendar(reading.year or 2000, 1, 1)
    return first.toordinal() // 7 + reading.number - 1


def _counted_dates(days: list[Reading], length: str | None) -> _Counts | None:
    if not all(each.year for each in days):
        return None
    if length == "week":
        return _Counts([(each.date.toordinal() - 1) // 7 for each in days])
    months = {"month": 1, "quarter": 3, "year": 12}.get(length or "")
    if months is None:
        return None
    return _Counts([(each.date.year * 12 + each.number - 1) // months + 1 for each in days])


def _sorted(labels: list[Cell], counts: _Counts, before: _Counts | None) -> list[tuple[int, Cell]]:
    """With no year, they start after the longest gap. A whole year starts where the file does."""
    given = list(zip(counts.numbers, labels))
    pairs = sorted(given, key=lambda pair: pair[0])
    if not counts.cycle or len(pairs) < 2:
        return pairs
    gaps = [counts.step(pairs[n - 1][0], number) for n, (number, _) in enumerate(pairs)]
    starts = [n for n, gap in enumerate(gaps) if gap == max(gaps)]
    first = pairs.index(given[0])
    is_in_order = given == pairs[first:] + pairs[:first]
    is_as_before = before is not None and before.numbers[0] == given[0][0]
    if starts[1:] and not (first in starts and (is_in_order or is_as_before)):
        text = "These periods are out of order, and have no year to show which of them comes first."
        raise UnfitError(labels[0], f"{text} Sort them, or write them like Jan 2027.")
    start = first if starts[1:] else starts[0]
    return pairs[start:] + pairs[:start]


def _refuse_gaps(pairs: list[tuple[int, Cell]], counts: _Counts, before: _Counts | None) -> None:
    """A gap that the plan has too is a shutdown, or the usual step."""
    old = list(
        pairwise(
            before.numbers if before and before.cycle else sorted(before.numbers) if before else ()
        )
    )
    steps = Counter(counts.step(*pair) for pair in old)
    usual = steps.most_common(1)[0][0] if steps else 1
    for (first, earlier), (second, cell) in pairwise(pairs):
        if counts.step(first, second) > usual and (first, second) not in old:
            text = f"'{cell.text}' follows '{earlier.text}', so a period is missing between them."
            raise UnfitError(cell, f"{text} Add it to the file, with 0 if it has no demand.")


def _as_before(labels: list[Cell], old: list[Cell]) -> list[Cell] | None:
    """Periods with names, such as seasons, keep the plan's order, wherever they start."""
    cells, keys = {key_of(cell.value): cell for cell in labels}, [key_of(c.value) for c in old]
    if cells.keys() != set(keys):
        return None
    start = keys.index(next(iter(cells)))
    is_rolled_on = list(cells) == keys[start:] + keys[:start]
    return labels if is_rolled_on else [cells[key] for key in keys]
