"""What a cell's text is like, apart from the numbers and dates that change from week to week."""

import functools
import re

from smoothplan.cells.sheet import Value, text_of
from smoothplan.inputs.periods.codes import year_and_count
from smoothplan.inputs.periods.label_meanings import packed_date, readings
from smoothplan.inputs.words.months import month_number
from smoothplan.inputs.words.spelling import exact, plain

DATED = frozenset({"day", "month", "week", "quarter", "code"})
"""The kinds of period that a count, such as 1, 2, 3, is not."""


@functools.lru_cache(maxsize=65_536)
def key_of(value: Value | None) -> str:
    """The same for the same label, whatever its case and spacing."""
    return exact(text_of(value))


def masked(text: str) -> str:
    """'Forecast, week 41' and 'Forecast week 42' are both 'forecast week #'."""
    words = re.findall(r"\d+|[^\W\d_]+|[%$€£]", exact(text))
    marked = " ".join("#" if word.isdecimal() or month_number(word) else word for word in words)
    return re.sub(r"#( #)+", "#", marked)


@functools.lru_cache(maxsize=65_536)
def bare(text: str) -> str:
    """Without its numbers, and without anything in brackets."""
    return " ".join(masked(plain(text)).replace("#", " ").split()) or exact(text)


@functools.lru_cache(maxsize=65_536)
def period_kinds(value: Value | None) -> frozenset[str]:
    """Those that it could be. 202701 is a "code", of a month or a week."""
    kinds = frozenset(each.kind for each in readings(value))
    if kinds - {"number"}:
        return kinds
    if packed_date(value):
        return frozenset({"day"})
    return frozenset({"code"}) if year_and_count(value) else kinds


def has_a_digit(text: str) -> bool:
    return any(map(str.isdigit, text))


def is_wording(value: Value | None) -> bool:
    """Text that is the same next week, as the name of a period is not."""
    return isinstance(value, str) and not period_kinds(value) & DATED and not value.isdecimal()
