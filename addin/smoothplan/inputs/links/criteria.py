"""The column Is: a criterion as Excel's SUMIFS takes it."""

import datetime as dt
import functools
import operator
import re
from collections.abc import Callable
from typing import Any

from smoothplan.cells.sheet import Cell, Value, text_of
from smoothplan.inputs.periods.label_meanings import packed_date, readings
from smoothplan.inputs.values.cell_numbers import UnfitError
from smoothplan.inputs.values.number_syntax import parse_number
from smoothplan.inputs.words.spelling import exact

_ORDERS: dict[str, Callable[[Any, Any], bool]] = {
    "<=": operator.le,
    ">=": operator.ge,
    "<": operator.lt,
    ">": operator.gt,
}
_DAY_ZERO = dt.datetime(1899, 12, 30)


def criterion(cell: Cell) -> Callable[[Value | None], bool]:
    """Whether a value meets it. Case and spacing do not count."""
    sign, wanted = "=", cell.value
    if isinstance(wanted, str) and (match := re.match(r"\s*(<>|<=|>=|<|>|=)(.*)", wanted, re.S)):
        sign, wanted = match[1], match[2].strip()
    text = exact(text_of(wanted))
    number = _as_number(wanted, cell if sign in _ORDERS else None)
    pattern = _pattern(text)

    @functools.cache
    def holds(value: Value | None) -> bool:
        meant = _in_the_form_of(wanted, value)
        own = _as_number(meant, cell if sign in _ORDERS and number is not None else None)
        if sign not in _ORDERS:
            is_same = bool(
                pattern.fullmatch(exact(text_of(value))) and (value is not None or not text)
            )
            return (is_same or (number is not None and own == number)) == (sign == "=")
        if number is not None:
            return own is not None and _ORDERS[sign](own, number)
        return isinstance(value, str) and own is None and _ORDERS[sign](exact(value), text)

    return holds


def _in_the_form_of(wanted: Value | None, value: Value | None) -> Value | None:
    """20270105 and 2027-01-05 are one day, whichever of them the criterion has."""
    if any(each.kind == "day" for each in readings(wanted)):
        return packed_date(value) or value
    days = [each for each in readings(value) if each.kind == "day" and each.year]
    if packed_date(wanted) and len(days) == 1 and not isinstance(value, float):
        return float(f"{days[0].date:%Y%m%d}")
    return value


def _pattern(text: str) -> re.Pattern[str]:
    """* is any text and ? any letter, unless ~ stands before it."""
    wild, parts = {"*": ".*", "?": "."}, re.findall(r"~[*?~]|.", re.sub(r"(?<!~)\*+", "*", text))
    pieces = "".join(wild.get(part) or re.escape(part[-1]) for part in parts)
    # Each piece between two stars is taken where it first fits, so that a match cannot take long.
    return re.compile(
        re.sub(r"(?<!\\)\.\*((?:\\.|\.(?!\*)|[^\\.])+)(?=\.\*)", r"(?>.*?\1)", pieces)
    )


def _as_number(value: Value | None, asker: Cell | None) -> float | None:
    """A date counts as Excel's number for it. With an ``asker``, one in doubt is a fault there."""
    if isinstance(value, dt.date):
        moment = value if isinstance(value, dt.datetime) else dt.datetime.combine(value, dt.time())
        return (moment - _DAY_ZERO) / dt.timedelta(days=1)
    if not isinstance(value, str):
        return value if isinstance(value, float) else None
    found = [_as_number(r.date, None) for r in readings(value) if r.kind == "day" and r.year]
    if not found and (typed := parse_number(value)) and not typed.words:
        found = list(set(typed.values.values()))
    if asker and found[1:]:
        text = f"'{value}' could be read two ways. Write a date like 2027-03-04, and a number like 1200."
        raise UnfitError(asker, text)
    return found[0] if len(found) == 1 else None
