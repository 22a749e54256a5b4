"""A list of orders with due dates: which period each one falls in."""

import datetime as dt
from collections.abc import Iterable, Iterator
from itertools import pairwise

from smoothplan.cells import limits
from smoothplan.cells.sheet import Cell, Sheet, Value
from smoothplan.inputs.findings import Findings
from smoothplan.inputs.periods.label_meanings import readings, settled_readings
from smoothplan.inputs.words.glossary import gist

_SPANS = ("week", "month", "quarter")
_DAY = dt.timedelta(1)
_DAYS = {"day": 1, "week": 7, "month": 31, "quarter": 92}
"""The most in a period of each length."""
_LONGEST_GAP = 371
"""Days. A year of 53 weeks."""


def due_dates(labels: list[Cell]) -> list[dt.date] | None:
    """None unless every label is surely one day of one year."""
    options = settled_readings([label.value for label in labels])
    days = [each[0].date for each in options if len(each) == 1 and each[0].day and each[0].year]
    return days if len(days) == len(labels) else None


def check_far_dates(
    labels: list[Cell], dates: list[dt.date], length: str | None, findings: Findings
) -> None:
    """A date that is years from the rest is a slip, or a system's way to say that there is none."""
    far = _far_from_the_rest(dates)
    near = [date for date in dates if date not in far]
    days = (max(dates) - min(dates)).days
    is_too_long = length is not None and days // _DAYS[length] > limits.MOST["periods"]
    for cell, date in zip(labels, dates):
        if date in far:
            text = (
                f"The date {date} is more than a year from the others, which run from {min(near)} "
                f"to {max(near)}. Correct it, or leave its row out."
            )
            (findings.error if is_too_long else findings.insist)(cell, text)
    if far and is_too_long:
        findings.stop_if_errors()


def _far_from_the_rest(dates: list[dt.date]) -> set[dt.date]:
    """Those that a gap of over a year parts from the largest group."""
    in_order = sorted(set(dates))
    groups = [in_order[:1]]
    for before, date in pairwise(in_order):
        if (date - before).days > _LONGEST_GAP:
            groups.append([])
        groups[-1].append(date)
    largest = max(groups, key=len)
    return set(in_order) - set(largest) if len(largest) > 1 else set()


def are_evenly_spaced(dates: list[dt.date]) -> bool:
    gaps = {(b - a).days for a, b in pairwise(sorted(set(dates)))}
    return len(gaps) <= 1 or gaps <= {*range(28, 32)} or gaps <= {*range(89, 93)}


def length_shown(dates: list[dt.date], sheet: Sheet | None) -> str | None:
    """By what Capacity is per or is labelled with, or else by the dates themselves."""
    values = list(sheet.cells.values()) if sheet else []
    said = {*_spans_of_rates(values), *_spans_of_labels(values)}
    if len(said) == 1:
        return said.pop()
    if all(date.day == 1 for date in dates) or all((date + _DAY).day == 1 for date in dates):
        return "month"
    is_weekly = len({date.weekday() for date in dates}) == 1 and len(set(dates)) > 2
    return "week" if is_weekly else None


def length_said(sheets: Iterable[Sheet]) -> str | None:
    """If all the rates in a workbook are for the same span."""
    said = {span for sheet in sheets for span in _spans_of_rates(sheet.cells.values())}
    return said.pop() if len(said) == 1 else None


def _spans_of_rates(values: Iterable[Value]) -> Iterator[str]:
    for text in {value for value in values if isinstance(value, str)}:
        words = gist(text.replace("(", " ").replace(")", " "))
        yield from (b for a, b in pairwise(words) if a == "per" and b in _SPANS)
        yield from (word.removesuffix("ly") for word in words if word in ("weekly", "monthly"))


def _spans_of_labels(values: list[Value]) -> Iterator[str]:
    yield from (r.kind for value in values for r in readings(value)[:1] if r.kind in _SPANS)
    if (dates := [v for v in values if isinstance(v, dt.date)]) and all(d.day == 1 for d in dates):
        yield "month"


def period_start(date: dt.date, length: str) -> dt.date:
    """A week starts on Monday."""
    if length in ("day", "week"):
        return date - _DAY * date.weekday() * (length == "week")
    return date.replace(month=date.month - (date.month - 1) % 3 * (length == "quarter"), day=1)


def periods_between(first: dt.date, last: dt.date, length: str) -> list[dt.date]:
    step = _DAYS[length]
    limits.enforce("periods", (last - first).days // step)
    found = [first]
    while found[-1] < last:
        found.append(period_start(found[-1] + _DAY * step, length))
    return found


def ask_for_length(corner: Cell, findings: Findings) -> None:
    remedy = "On Settings, add 'Period length' with day, week, month or quarter."
    if findings.format < 2:
        remedy += " Set Format to 2 as well."
    findings.ask(corner, f"These are orders with due dates. How long is a period? {remedy}")
