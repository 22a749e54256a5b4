"""Number formats that show enough digits, and the widths they need."""

import datetime as dt
import math
import statistics
from collections.abc import Iterable, Sequence

from smoothplan.model.periods import is_monthly
from smoothplan.report.page import Content


def decimals(values: Iterable[Content], kind: str) -> int:
    """No more than the numbers have; and for small ones, enough for three digits."""
    numbers = {abs(v) for v in values if isinstance(v, float | int) and v}
    kind = "price" if kind == "worth" else kind
    if not numbers:
        return 0
    digits = 2 - math.floor(
        math.log10(statistics.median_low(numbers) if kind == "price" else max(numbers))
    )
    digits = min(digits, 2) if kind == "price" and max(numbers) >= 10 else digits
    usual = 2 if kind == "price" or (kind == "money" and max(numbers) < 1e5) else 1
    if kind != "price" and max(numbers) >= 1e5:
        usual = 0
    most = min(max(usual, digits), 12, max(2, 6 - math.floor(math.log10(max(numbers)))))
    for places in range(most):
        if all(abs(v - round(v, places)) <= 1e-9 * v for v in numbers):
            return 2 if places == 1 and kind != "quantity" and most > 1 else places
    return most


def number_format(places: int, dash_for_zero: bool = False) -> str:
    code = "#,##0" + ("." + "0" * places if places else "")
    return f'{code};-{code};"–"' if dash_for_zero else code


def date_format(values: Sequence[Content]) -> str | None:
    dates = list({value for value in values if isinstance(value, dt.date)})
    if not dates:
        return None
    if any(isinstance(value, dt.datetime) for value in dates):
        return "d mmm yyyy hh:mm"
    return "mmm yyyy" if is_monthly(dates) else "d mmm yyyy"


def text_width(text: str) -> int:
    """East Asian characters take two places."""
    return len(text) if text.isascii() else sum(1 + (c >= "\u1100") for c in text)


def width_of(values: Sequence[Content], places: int) -> int:
    distinct = set(values)
    numbers = [abs(v) for v in distinct if isinstance(v, float | int)]
    widths = [len(f"-{max(numbers):,.{places}f}")] if numbers else [0]
    widths += [text_width(v) for v in distinct if isinstance(v, str)]
    widths += [17 if isinstance(v, dt.datetime) else 11 for v in distinct if isinstance(v, dt.date)]
    return max(widths)
