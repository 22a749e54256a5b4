"""The plan's periods, as the Demand sheet sets them."""

import copy
import datetime as dt
from calendar import monthrange
from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import pairwise

from smoothplan.cells.sheet import Cell
from smoothplan.inputs.findings import Findings
from smoothplan.inputs.periods.label_meanings import Reading, has_a_time, settled_readings
from smoothplan.inputs.words.spelling import exact
from smoothplan.model.periods import Period, period_labels

_IN_A_YEAR = {"month": 12, "quarter": 4, "week": 52}


def identity(cell: Cell, options: Sequence[Reading]) -> object:
    """Equal for two labels that surely name one period."""
    return options[0] if len(options) == 1 and not has_a_time(cell.value) else exact(cell.text)


class Calendar:
    def __init__(self, labels: list[Cell], findings: Findings) -> None:
        self.labels = labels
        self.readings = settled_readings([cell.value for cell in labels])
        self._alike = one_kind(self.readings)
        self.length = _length(self._alike)
        if self._alike and self._alike[0].kind == "month":
            self.readings = [(reading,) for reading in self._alike]
        self.periods = self._name(findings)
        self.names = period_labels(self.periods)
        self._check_order(findings)
        self.whole, self.span = self, range(len(labels))
        """All of Demand's periods, and which of them these are."""
        for cell, options in zip(labels, self.readings):
            if [reading.kind for reading in options] == ["day", "day"]:
                text = (
                    "This could be day/month or month/day. It is kept as text, in the order given."
                )
                findings.group("note", cell, text)

    def between(self, span: range) -> "Calendar":
        part, cut = copy.copy(self), slice(span.start, span.stop)
        part.labels, part.readings, part._alike = (
            self.labels[cut],
            self.readings[cut],
            self._alike[cut],
        )
        part.periods, part.names, part.span = self.periods[cut], self.names[cut], span
        return part

    def spellings(self) -> set[str]:
        """How another sheet is likely to label these periods: as here, or Week 3 as 3."""
        counted = (r.number for r in self._alike if r.kind in ("week", "quarter", "number"))
        return {exact(cell.text) for cell in self.labels} | set(map(str, counted))

    def days(self) -> list[float] | None:
        """In each period. A month with no name is a twelfth of a year, and February with no year has 28."""
        months = {"month": 1, "quarter": 3, "year": 12}.get(self.length or "")
        if self.length and not months:
            return [7.0 if self.length == "week" else 1.0] * len(self.labels)
        if months and self._alike and self._alike[0].kind != "number":
            firsts = [
                (r.year or 2001, r.number * 3 - 2 if r.kind == "quarter" else r.number)
                for r in self._alike
            ]
            spans = (
                [divmod(year * 12 + month - 1 + k, 12) for k in range(months)]
                for year, month in firsts
            )
            return [float(sum(monthrange(y, m + 1)[1] for y, m in span)) for span in spans]
        if months:
            return [365 / 12 * months] * len(self.labels)
        dated = [r.date for r in self._alike if r.kind == "day" and r.year]
        gaps = [float((b - a).days) for a, b in pairwise(dated)]
        return [*gaps, gaps[-1]] if gaps and min(gaps) > 0 else None

    def _name(self, findings: Findings) -> list[Period]:
        """A month, week or quarter may come round again a year later. Nothing else repeats."""
        seen: dict[object, list[int]] = defaultdict(list)
        periods: list[Period] = []
        for t, (cell, options) in enumerate(zip(self.labels, self.readings)):
            earlier = seen[identity(cell, options)]
            period = cell.value if isinstance(cell.value, float | dt.date) else cell.text
            if isinstance(period, float) and period.is_integer():
                period = int(period)
            if earlier and self._comes_round(earlier[-1], t):
                period = f"{cell.text} (year {len(earlier) + 1})"
                findings.group(
                    "note", cell, "This name comes round again, and is taken as a year later."
                )
            elif earlier:
                text = f"The period '{cell.text}' is already in {self.labels[earlier[0]].place}."
                findings.error(
                    cell, f"{text} Give each period its own name, or add the two together."
                )
            earlier.append(t)
            periods.append(period)
        return periods

    def _comes_round(self, before: int, now: int) -> bool:
        if not self._alike or self._alike[now].year:
            return False
        size = _IN_A_YEAR.get(self._alike[now].kind)
        # Allow for a month or two of shutdown, or a year of 53 weeks.
        return size is not None and 0.75 * size < now - before <= size + (size == 52)

    def _check_order(self, findings: Findings) -> None:
        if findings.is_an_export and self._alike and self._alike[0].kind == "number":
            return  # Their order is checked against the plan's, where 1 may follow 52.
        steps = [_step(a, b, self.length) for a, b in pairwise(self._alike)]
        usual = Counter(steps).most_common(1)[0][0] if steps else 1
        for t, step in enumerate(steps, 1):
            cell, before = self.labels[t], self.labels[t - 1]
            wraps = self._alike[t].year is None and self._alike[t].kind in _IN_A_YEAR
            if step < 0 or (wraps and step > 0.75 * _IN_A_YEAR[self._alike[t].kind]):
                text = "seems to come before"
            elif step > usual and self.length != "day":
                text = "does not directly follow"
            else:
                continue
            findings.warning(
                cell,
                f"'{cell.text}' {text} '{before.text}'. Periods are planned in the order of this "
                "sheet, each one step after the last. Check the order, and that none is missing.",
            )
            return


def one_kind(options: list[tuple[Reading, ...]]) -> list[Reading]:
    """One reading per label, where they can all be read as one kind; else nothing."""
    for kind in ("month", "day", "week", "quarter", "number"):
        found = [[reading for reading in each if reading.kind == kind] for each in options]
        if all(len(each) == 1 for each in found):
            return [each[0] for each in found]
    return []


def _length(alike: list[Reading]) -> str | None:
    if not alike or alike[0].kind == "number":
        return None
    if alike[0].kind != "day":
        return alike[0].kind
    gaps = Counter(abs((b.date - a.date).days) for a, b in pairwise(alike))
    days = gaps.most_common(1)[0][0] if gaps else 30
    spans = {
        "day": (1, 1),
        "week": (7, 7),
        "month": (28, 35),
        "quarter": (89, 92),
        "year": (365, 366),
    }
    return next((name for name, (low, high) in spans.items() if low <= days <= high), None)


def _step(a: Reading, b: Reading, length: str | None) -> int:
    if a.kind == "number":
        return b.number - a.number if a.year == b.year else 1
    if a.kind == "day" and length not in ("month", "quarter", "year"):
        days = (b.date - a.date).days
        return days if a.year and b.year else 1 if days else 0
    size = _IN_A_YEAR.get(a.kind, 12)
    size += a.kind == "week" and a.number == 53
    if a.year and b.year:
        return (b.year - a.year) * size + b.number - a.number
    return b.number - a.number if b.number > a.number else (b.number - a.number) % size
