"""Numbers and lists as they read in a sentence."""

import math
from collections.abc import Sequence


def figure(value: float) -> str:
    """Two decimals at most, unless that would hide a small number."""
    if math.isinf(value):
        return "unlimited"
    decimals = 2 if value == 0 or abs(value) >= 1 else 2 - math.floor(math.log10(abs(value)))
    text = f"{value + 0.0:,.{decimals}f}"
    return text.rstrip("0").rstrip(".")


def money(value: float) -> str:
    """Like `figure`, but 12.50 and not 12.5."""
    text = figure(value)
    return f"{text}0" if text[-2:-1] == "." else text


def rounded(value: float, *, up: bool) -> str:
    """Like `figure`, for a threshold: the rounding errs on the side where the claim holds."""
    return figure(in_steps(value, up=up))


def rounded_up(amount: float) -> str:
    """To two digits, for the size of a doubt."""
    step = 10.0 ** (math.floor(math.log10(amount)) - 1)
    return figure(math.ceil(amount / step) * step)


def in_steps(value: float, *, up: bool) -> float:
    step = 0.01 if value == 0 or abs(value) >= 1 else 10 ** (math.floor(math.log10(abs(value))) - 2)
    steps = round(value / step, 4)
    return float(f"{(math.ceil(steps) if up else math.floor(steps)) * step:.15g}")


def percent(share: float) -> str:
    return "under 0.1%" if 0 < share < 0.0005 else f"{share:.1%}"


def percent_at_most(share: float) -> str:
    """For a gap, which must not be understated."""
    places = 1 if share > 0.001 else 2
    return f"{math.ceil(share * 100 * 10**places - 1e-6) / 10**places:.{places}f}%"


def count(number: float, noun: str) -> str:
    text = figure(number)
    return f"{text} {noun}" if text == "1" else f"{text} {noun}s"


def span(low: float, high: float, noun: str) -> str:
    if figure(low) == figure(high):
        return f"stays at {count(high, noun)}"
    return f"runs from {figure(low)} to {count(high, noun)}"


def listing(items: Sequence[str], most: int = 5, last: str = "and") -> str:
    """``a, b and c``, or ``a, b and 7 more``."""
    if len(items) > most:
        return f"{', '.join(items[: most - 1])} and {len(items) - most + 1:,} more"
    return f"{', '.join(items[:-1])} {last} {items[-1]}" if len(items) > 1 else "".join(items)
