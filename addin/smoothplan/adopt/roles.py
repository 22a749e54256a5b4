"""What the words of a label suggest that a figure is."""

from typing import NamedTuple

from smoothplan.adopt.wording import Wording, own_name, sense
from smoothplan.catalogue import inputs, links
from smoothplan.inputs.words import vocabulary
from smoothplan.inputs.words.glossary import gist
from smoothplan.inputs.words.spelling import plain
from smoothplan.inputs.words.tags import is_aside, is_total, is_unrelated

# A role is the name of an input on Links, or one of these, which only go into conversions.
HOURS, RATE, PREMIUM = "hours worked", "output per worker", "overtime premium"
DAYS, CAPACITY, COST = "Working days", "Shift capacity", "Shift cost"
REGULAR, OVERTIME = "Regular", "Overtime"

_PREMIUM = {"premium", "multiplier", "factor", "extra", "additional", "surcharge"}
_NOT_A_NAME = {
    *("hourly", "daily", "weekly", "monthly", "yearly", "average", "standard", "manufacturing"),
    *("capacity", "maximum", "cost", "wage", "production", "unit", "labour", "time", "hour", "per"),
    *("worker", "value", "day", "week", "month", "period", "quarter", "variable", "direct", "in"),
    *("plant", "quantity"),
}
_NO_DEMAND = {
    *("lost", "backlog", "net", "met", "unmet", "receipts", "stock", "minimum", "lot", "buy"),
    *("production", "capacity", "hour", "worker", "material", "cumulative", "subcontract"),
}
_ONLY_BY_NAME = ("Minimum output", "Commitment", "Time limit", "Minimum workers", "Maximum workers")


class Role(NamedTuple):
    name: str
    of: str | None = None
    """The shift or the resource."""


def role_of(wording: Wording, is_series: bool) -> Role | None:
    if name := _by_our_name(wording):
        return Role(name)
    if not may_be_input(wording):
        return None
    name = _of_goods(wording, is_series) or _of_workers(wording, is_series)
    return Role(name) if name else _of_a_shift(wording, is_series)


def may_be_input(wording: Wording) -> bool:
    is_a_sum = is_total(wording.label) and not wording.words & {"capacity", "storage"}
    return not (is_a_sum or is_unrelated(wording.label))


def says_demand(wording: Wording) -> int:
    """How plainly: 3 for Forecast, 2 for Sales or Orders, 1 for Quantity or Actual sales."""
    words, label = wording.words, wording.label
    if wording.is_money or wording.is_percent or words & _NO_DEMAND:
        return 0
    if is_unrelated(label) and not is_aside(label):
        return 0
    is_vague = "due" in words or vocabulary.on("Demand").meaning(label) == "Demand"
    plainness = 3 if "demand" in words else 2 if words & {"sales", "order"} else int(is_vague)
    return min(plainness, 1) if is_aside(label) and not is_total(label) else plainness


def is_usual_shift(name: str) -> bool:
    """Its cost alone, or its capacity alone, shows that it is a shift."""
    return name in (REGULAR, OVERTIME) or bool({"shift", "night", "weekend"} & {*gist(name)})


def _by_our_name(wording: Wording) -> str | None:
    """The less usual inputs, which must be named much as we name them."""
    if wording.words - {"unit", "margin"} in ({"profit"}, {"contribution"}):
        return inputs.PRICE.name if "unit" in wording.per | wording.words else None
    for sheet in (*inputs.SHEETS[:5], "Workforce"):
        name = vocabulary.on(sheet).meaning(wording.label)
        each = links.LINKABLE.get(name or "")
        if each and (each.format > 1 or name in _ONLY_BY_NAME or each.kind.measure == "words"):
            return name
    return None


def _of_goods(wording: Wording, is_series: bool) -> str | None:
    words = wording.words
    is_money = wording.is_money or wording.is_headed("cost")
    is_limit = (wording.is_limit or wording.is_headed("capacity")) and not wording.is_money
    may_be_money = is_money or not (is_series or is_limit)
    named = vocabulary.on("Settings").meaning(wording.label)
    if named in ("Opening stock", "Closing stock", "Stock loss") and not wording.is_money:
        return None if is_series else named
    if words & {"subcontract", "buy"} and not words & {"material", "opening", "closing"}:
        return "Subcontract limit" if is_limit else "Subcontract cost" if may_be_money else None
    if is_limit and words & {"storage", "stock"} and not words & {"opening", "closing", "safety"}:
        return "Storage"
    is_a_level = bool(words & {"opening", "closing", "safety", "minimum"}) and not wording.is_money
    if "stock" in words and "out" not in words and (is_a_level or not is_money):
        return "Holding" if "holding" in words and may_be_money else _level(words, is_series)
    if words & {"opening", "closing"}:
        return None
    is_a_time = any(map(wording.is_in, ("hour", "minute"))) and not (wording.is_money or is_limit)
    if is_a_time and ("unit" in wording.per or "labour" in words) and not wording.time:
        return "Hours per unit"
    costs = {
        "Lost sale": "lost" in words,
        "Backlog": words & {"backlog", "stockout", "shortage", "late"} or {"stock", "out"} <= words,
        "Holding": "holding" in words or (is_money and words & {"stock", "storage"}),
        "Material": "material" in words,
    }
    return next((name for name, fits in costs.items() if fits and may_be_money), None)


def _level(words: set[str], is_series: bool) -> str | None:
    if words & {"safety", "minimum"} and not words & {"closing", "end"}:
        return "Minimum stock"
    if is_series or "maximum" in words:
        return None
    if "opening" in words:
        return "Opening stock"
    return "Closing stock" if words & {"closing", "end"} else None


def _of_workers(wording: Wording, is_series: bool) -> str | None:
    words = wording.words
    if words & {"hiring", "layoff"}:
        is_money = wording.is_money or wording.is_headed("cost") or not is_series
        is_cost = is_money and not words & {"capacity", "maximum", "opening"}
        is_one = len(words & {"hiring", "layoff"}) == 1 and "unit" not in wording.per
        return (
            ("Hiring cost" if "hiring" in words else "Layoff cost") if is_cost and is_one else None
        )
    if wording.is_money or "overtime" in words:
        return None
    of_days = {"day", "working", "production", "capacity", "in", "business", "month"}
    if (
        "day" in words
        and ("working" in words or "day" not in plain(wording.label).split())
        and words <= of_days
    ):
        return DAYS
    if wording.is_in("hour") and (wording.per & {"day", "shift", "worker"} or "working" in words):
        return HOURS if "capacity" not in words or "worker" in wording.per else None
    if wording.per & {"worker", "hour"} and words & {"unit", "production", "capacity"}:
        return RATE if words <= {*_NOT_A_NAME, "regular"} else None
    if words - {"size", "opening"} == {"worker"} and not is_series:
        return "Opening workers"
    return None


def _of_a_shift(wording: Wording, is_series: bool) -> Role | None:
    words, typed = wording.words, plain(wording.label).split()
    if words & {"setup", "minimum", "increase", "decrease", "fixed", "price", "opening", "closing"}:
        return None
    if words & {"hiring", "layoff", "backlog", "stock", "demand", "sales", "material", "lost"}:
        return None
    is_a_rate = "rate" in typed and bool(words & {"labour", "regular", "overtime"})
    is_money = (
        wording.is_money or wording.is_headed("cost") or (is_a_rate and "production" not in words)
    )
    is_by_day = typed[:1] == ["day"] and "wage" not in words
    shift = own_name(wording.label, _NOT_A_NAME - {"day"} if is_by_day else _NOT_A_NAME)
    if "overtime" in words:
        if {*sense(shift)} & {"incl", "including", "with", "without", "excl", "excluding", "and"}:
            return None
        shift = OVERTIME
    elif not shift or "regular" in words:
        shift = REGULAR
    if shift == OVERTIME and words & _PREMIUM and not wording.is_limit:
        return Role(PREMIUM, shift)
    if is_money:
        return (
            None
            if wording.is_limit
            else Role("Wage")
            if _is_a_wage(wording, shift)
            else Role(COST, shift)
        )
    is_plain_overtime = shift == OVERTIME and not is_series and (wording.per or wording.is_percent)
    is_limit = wording.is_limit or wording.is_headed("capacity") or is_plain_overtime
    return Role(CAPACITY, shift) if is_limit else None


def _is_a_wage(wording: Wording, shift: str) -> bool:
    words, per = wording.words, wording.per
    is_for_a_worker = "worker" in per or (
        words <= {"cost", "worker", "regular"} and "worker" in words
    )
    is_for_a_span = wording.time not in (None, "hour") and bool(words & {"labour", "regular"})
    return (
        shift == REGULAR
        and "unit" not in per
        and ("wage" in words or is_for_a_worker or is_for_a_span)
    )
