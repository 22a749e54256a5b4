"""What a period's label could mean. A label may have two readings, as 03/04/2027 has."""

import datetime as dt
import functools
import re
from collections.abc import Sequence
from typing import Literal, NamedTuple

from smoothplan.cells.sheet import Value, text_of
from smoothplan.inputs.words.glossary import gist
from smoothplan.inputs.words.months import ENGLISH, Month, month_number
from smoothplan.inputs.words.spelling import exact, plain

Kind = Literal["day", "month", "week", "quarter", "number"]

_COUNTED: dict[str, Kind] = {
    **dict.fromkeys(("w", "wk", "week", "cw", "kw"), "week"),
    **dict.fromkeys(("q", "qtr", "quarter"), "quarter"),
    **dict.fromkeys(("p", "period", "t", "m", "month", "day", "year"), "number"),
}
_NOISE = {"st", "nd", "rd", "th", "of", "fy", "per", "wc", "no"}
_TIME = re.compile(
    r"(?<=\d)(?:t|,? |(?<=-\d\d-\d\d)-)"
    r"(?P<clock>\d\d?(?::\d\d|\.\d\d(?=\.\d\d\.\d))(?:[:.]\d\d(?:[.,]\d+)?)?)"
    r" ?(?P<half>[ap]\.?m\.?)? ?(?:z|utc|gmt|[-+]\d\d(?::?\d\d)?)?$"
)
"""What a database writes after a date, like 00:00:00.000, 12:00:00 AM or T08:30+01:00."""


class Reading(NamedTuple):
    kind: Kind
    year: int | None
    number: int
    """The month of a day; otherwise which month, week or quarter it is."""
    day: int = 0

    @property
    def date(self) -> dt.date:
        return dt.date(self.year or 2000, self.number, self.day or 1)


def readings(value: Value | None) -> tuple[Reading, ...]:
    if isinstance(value, dt.date):
        return (Reading("day", value.year, value.month, value.day),)
    if isinstance(value, float) and value.is_integer():
        if 36_526 <= value < 73_051:  # A date of this century that has lost its format.
            return readings(dt.date(1899, 12, 30) + dt.timedelta(value))
        return (Reading("number", None, int(value)),)
    value = value.english if isinstance(value, Month) else value
    return _from_text(exact(value)) if isinstance(value, str) and len(value) < 60 else ()


def settled_readings(values: Sequence[Value | None]) -> list[tuple[Reading, ...]]:
    """The readings of a column of labels. One date like 25/04/2027 settles all the others."""
    found = _days_or_months(_with_packed_dates(values))
    orders = set()
    for value, options in zip(values, found):
        parts = _numeric_date(exact(value)) if isinstance(value, str) else None
        if parts and len(options) == 1 and parts[0] != parts[1]:
            orders.add(0 if options[0].day == parts[0] else 1)
    if len(orders) != 1:
        return found
    order = orders.pop()
    return [
        (options[order],) if [r.kind for r in options] == ["day", "day"] else options
        for options in found
    ]


def packed_date(value: Value | None) -> dt.date | None:
    """From 20270105, as a number or as text."""
    match = re.fullmatch(
        r"(199\d|20\d\d)(\d\d)(\d\d)(?:\d{6})?", _without_time(exact(text_of(value)))
    )
    days = _days((int(match[1]), int(match[2]), int(match[3]))) if match else ()
    return days[0].date if days else None


def _with_packed_dates(values: Sequence[Value | None]) -> list[tuple[Reading, ...]]:
    """20270105 is a date where most of the numbers beside it are. By itself it may be a code."""
    found = [readings(value) for value in values]
    numbers = [i for i, each in enumerate(found) if each and each[0].kind == "number"]
    dates = {i: date for i in numbers if (date := packed_date(values[i]))}
    if 2 * len(dates) > len(numbers):
        for i, date in dates.items():
            found[i] = readings(date)
    return found


def has_a_time(value: Value | None) -> bool:
    """Whether a date also gives a time of day, other than midnight."""
    if not isinstance(value, str):
        return isinstance(value, dt.datetime)
    match = _TIME.search(exact(value))
    if match is None:
        return False
    hour, *rest = map(int, re.findall(r"\d+", match["clock"]))
    midnight = 12 if (match["half"] or "").startswith("a") else 0
    return hour != midnight or any(rest)


def _without_time(text: str) -> str:
    return _TIME.sub("", text)


def _days_or_months(found: list[tuple[Reading, ...]]) -> list[tuple[Reading, ...]]:
    """Jan 27 is a day beside Feb 3, or beside Jan 20. Beside Feb 27 it may be either."""
    either = [options for options in found if is_month_or_day(options)]
    has_days = any(len(each) == 1 and each[0][:2] == ("day", None) for each in found)
    years = {options[0].year for options in either if options[0].year}
    # No plan skips a year.
    if has_days or (years and max(years) - min(years) >= len(years)):
        return [options[1:] if is_month_or_day(options) else options for options in found]
    return found


def is_month_or_day(options: tuple[Reading, ...]) -> bool:
    return [reading.kind for reading in options] == ["month", "day"]


def _numeric_date(text: str) -> tuple[int, int, int] | None:
    match = re.fullmatch(
        r"(\d\d?)(?:[-/]|\. ?)(\d\d?)(?:[-/]|\. ?)(\d{4}|\d\d)", _without_time(text)
    )
    return (int(match[1]), int(match[2]), _year(int(match[3]))) if match else None


def _year(number: int) -> int:
    return number + 2000 if number < 100 else number


def _days(*dates: tuple[int | None, int, int]) -> tuple[Reading, ...]:
    found = []
    for year, month, day in dict.fromkeys(dates):
        try:
            dt.date(year or 2000, month, day)
        except (ValueError, OverflowError):
            continue
        found.append(Reading("day", year, month, day))
    return tuple(found)


@functools.lru_cache(maxsize=4096)
def _from_text(text: str) -> tuple[Reading, ...]:
    text = _without_time(text)
    if parts := _numeric_date(text):
        first, second, full_year = parts
        day_first = (full_year, second, first)
        # Nobody writes the month first with dots.
        return _days(day_first) if "." in text else _days(day_first, (full_year, first, second))
    if re.fullmatch(r"\d+", text):
        return (Reading("number", None, int(text)),)
    text = re.sub(r"^(\d\d?) ?[月월]$", lambda m: ENGLISH[(int(m[1]) - 1) % 12], text)
    text = re.sub(r"^w/[ce]\b|^week (of|\w+ing)\b|[年月日]", " ", text)
    tokens = [t for t in re.findall(r"\d+|[^\W\d]+", plain(text)) if t not in _NOISE]
    tokens = [t for t in tokens if t != "第"]
    words = [token for token in tokens if not token.isdecimal()]
    numbers = [int(token) for token in tokens if token.isdecimal()]
    years = [n for n in numbers if 1900 <= n <= 2200]
    rest = [n for n in numbers if n not in years]
    year = years[0] if years else None
    if len(words) > 1 or len(years) > 1:
        return ()
    if not words:
        if year and len(rest) == 2 and numbers[0] == year:
            return _days((year, rest[0], rest[1]))
        is_month = year and len(rest) == 1 and 1 <= rest[0] <= 12
        return (Reading("month", year, rest[0]),) if is_month else ()
    if month := month_number(words[0]):
        return _with_month_name(month, year, rest)
    words = [words[0] if words[0] in _COUNTED else " ".join(gist(words[0]))]
    kind = _COUNTED.get(words[0])
    if kind is None:
        return ()
    if year is None and len(rest) == 2 and kind != "number":
        # Q1 27, FY27 Q1 or 1Q27.
        count_first = not tokens[0].isdecimal() or (kind == "quarter" and rest[0] <= 4)
        year, rest = (_year(rest[1]), rest[:1]) if count_first else (_year(rest[0]), rest[1:])
    if len(rest) != 1 or rest[0] > {"quarter": 4, "week": 10_000, "number": 10**9}[kind]:
        return ()
    if year and words[0] in ("m", "month") and 1 <= rest[0] <= 12:
        kind = "month"
    return (Reading(kind, year, rest[0]),)


def _with_month_name(month: int, year: int | None, rest: list[int]) -> tuple[Reading, ...]:
    if not rest:
        return (Reading("month", year, month),)
    if len(rest) == 2 and year is None:
        return _days((_year(rest[1]), month, rest[0]))
    if len(rest) > 1:
        return ()
    as_day = _days((year, month, rest[0]))
    # Sep 27 is a month of 2027 or a day.
    as_month = year is None and 20 <= rest[0] < 100
    return (Reading("month", _year(rest[0]), month), *as_day) if as_month else as_day
