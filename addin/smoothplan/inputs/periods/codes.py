"""Labels such as 202701 and 2/1/2027, which name a period once its length is known."""

import datetime as dt
import re

from smoothplan.cells.sheet import Cell, Value, text_of
from smoothplan.inputs.periods.label_meanings import readings

_CODE = re.compile(r"(199\d|20\d\d)\.?(\d\d)")


def year_and_count(value: Value | None) -> tuple[int, int] | None:
    """From 202701 or 2027.01. As a number, October's is 2027.1."""
    is_a_fraction = isinstance(value, float) and not value.is_integer() and round(value, 2) == value
    match = _CODE.fullmatch(f"{value:.2f}" if is_a_fraction else text_of(value))
    return (int(match[1]), int(match[2])) if match and 1 <= int(match[2]) <= 53 else None


def decoded(labels: list[Cell], length: str | None) -> list[Cell]:
    """With the first day of each month or week in place of its code, if all are such codes."""
    starts = [_start(cell.value, length) for cell in labels]
    if not all(starts):
        return labels
    return [cell._replace(value=start) for cell, start in zip(labels, starts)]


def _start(value: Value | None, length: str | None) -> dt.date | None:
    code = year_and_count(value)
    try:
        if code and length == "month":
            return dt.date(*code, 1)
        return dt.date.fromisocalendar(*code, 1) if code and length == "week" else None
    except ValueError:
        return None


def as_months(labels: list[Cell]) -> list[Cell]:
    """1/1/2027, 2/1/2027 and 3/1/2027 as the first days of three months, if they can be."""
    firsts = [
        [each.date for each in readings(cell.value) if each.day == 1 and each.year]
        for cell in labels
    ]
    if not all(firsts):
        return labels
    return [cell._replace(value=days[0]) for cell, days in zip(labels, firsts)]
