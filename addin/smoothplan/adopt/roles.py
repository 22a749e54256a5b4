"""What the words of a label suggest that a figure is, and whether they leave any doubt of it."""

from collections.abc import Callable
from typing import NamedTuple

from smoothplan.adopt.wording import Wording, own_name
from smoothplan.catalogue import inputs, links
from smoothplan.inputs.words import vocabulary
from smoothplan.inputs.words.glossary import gist
from smoothplan.inputs.words.spelling import plain
from smoothplan.inputs.words.tags import is_aside, is_total, is_unrelated

# A role is the name of an input on Links, or one of these, which only go into conversions.
HOURS, RATE, PREMIUM = "hours worked", "output per worker", "overtime premium"
DAYS, CAPACITY, COST = "Working days", "Shift capacity", "Shift cost"
REGULAR, OVERTIME = "Regular", "Overtime"

IN_PART = "Only a part of its label says so."
_PREMIUM = {"premium", "multiplier", "factor", "extra", "additional", "surcharge"}
_OF_ANY_INPUT = {
    *("cost", "capacity", "maximum", "unit", "quantity", "value", "in", "on", "per", "each"),
    *("period", "month", "week", "quarter", "average", "standard", "variable", "direct", "plant"),
}
"""Words that say how a figure is measured, and not what it is."""
_OF_ANY_SHIFT = {*_OF_ANY_INPUT, "wage", "production", "manufacturing", "labour", "time", "hour"}
_OF_ANY_SHIFT |= {"worker", "day", "hourly", "daily", "weekly", "monthly", "yearly"}
_NO_DEMAND = {
    *("lost", "backlog", "net", "met", "unmet", "receipts", "stock", "minimum", "lot", "buy"),
    *("production", "capacity", "hour", "worker", "material", "cumulative", "subcontract"),
}
_OF_NO_SHIFT = {
    *("setup", "minimum", "increase", "decrease", "fixed", "price", "opening", "closing"),
    *("hiring", "layoff", "backlog", "stock", "demand", "sales", "material", "lost"),
}
_ONLY_BY_NAME = ("Minimum output", "Commitment", "Time limit", "Minimum workers", "Maximum workers")


class Role(NamedTuple):
    name: str
    of: str | None = None
    """The shift or the resource."""


class Guess(NamedTuple):
    role: Role
    doubt: str = ""
    """Empty if the whole label, its units aside, is a name of that input."""


def _is_money(wording: Wording, is_series: bool) -> bool:
    return wording.is_priced


def _is_a_limit(wording: Wording, is_series: bool) -> bool:
    return (wording.is_limit or wording.is_headed("capacity")) and not wording.is_money


def _may_be_money(wording: Wording, is_series: bool) -> bool:
    """'Hiring | 300' is a cost. A series under that label is how many were hired."""
    is_bare = not (is_series or wording.is_percent or _is_a_limit(wording, is_series))
    return wording.is_priced or is_bare


def _is_for_a_head(wording: Wording, is_series: bool) -> bool:
    return _may_be_money(wording, is_series) and "unit" not in wording.per


def _is_an_amount(wording: Wording, is_series: bool) -> bool:
    return not wording.is_money and not wording.is_limit


def _is_one_amount(wording: Wording, is_series: bool) -> bool:
    return _is_an_amount(wording, is_series) and not is_series


def _is_hours_of_a_unit(wording: Wording, is_series: bool) -> bool:
    is_a_time = any(map(wording.is_in, ("hour", "minute"))) and not wording.time
    is_per_unit = "unit" in wording.per or "labour" in wording.words
    return is_a_time and is_per_unit and _is_an_amount(wording, is_series)


def _is_days(wording: Wording, is_series: bool) -> bool:
    """'Days' and 'Working day' are, but 'Day' is a shift."""
    is_counted = "working" in wording.words or "day" not in plain(wording.label).split()
    return is_counted and not wording.is_money


def _is_hours_of_a_worker(wording: Wording, is_series: bool) -> bool:
    is_worked = bool(wording.per & {"day", "shift", "worker"}) or "working" in wording.words
    is_of_the_plant = "capacity" in wording.words and "worker" not in wording.per
    is_other = wording.is_money or "overtime" in wording.words
    return wording.is_in("hour") and is_worked and not (is_of_the_plant or is_other)


def _is_output_of_a_worker(wording: Wording, is_series: bool) -> bool:
    is_other = wording.is_money or not wording.words <= {*_OF_ANY_SHIFT, "regular"}
    return bool(wording.per & {"worker", "hour"}) and not is_other


class _Name(NamedTuple):
    role: str
    fits: Callable[[Wording, bool], bool]
    """Whether the figure is measured as this input is."""
    needs: str
    """Words with spaces between, of which the label has each. A bar parts those that would do."""
    may_have: str = ""


_NAMES = (
    _Name("Subcontract limit", _is_a_limit, "subcontract|buy", "upto"),
    _Name("Subcontract cost", _may_be_money, "subcontract|buy", "price"),
    _Name("Storage", _is_a_limit, "storage|stock", "space"),
    _Name("Opening stock", _is_one_amount, "opening stock", "hand"),
    _Name("Closing stock", _is_one_amount, "closing|end stock", "desired target minimum"),
    _Name("Minimum stock", _is_an_amount, "safety|minimum stock"),
    _Name("Hours per unit", _is_hours_of_a_unit, "", "hour minute labour production time"),
    _Name("Lost sale", _may_be_money, "lost", "sales"),
    _Name("Backlog", _may_be_money, "backlog|stockout|shortage|late", "marginal"),
    _Name("Backlog", _may_be_money, "stock out", "backlog marginal"),
    _Name("Holding", _may_be_money, "holding", "stock storage"),
    _Name("Holding", _is_money, "stock|storage"),
    _Name("Material", _may_be_money, "material"),
    _Name("Hiring cost", _is_for_a_head, "hiring", "worker"),
    _Name("Layoff cost", _is_for_a_head, "layoff", "worker"),
    _Name(DAYS, _is_days, "day", "working production business"),
    _Name(HOURS, _is_hours_of_a_worker, "", "hour working regular shift labour worker time"),
    _Name(RATE, _is_output_of_a_worker, "unit|production|capacity", "regular worker labour"),
    _Name("Opening workers", _is_one_amount, "worker", "opening size"),
)


def role_of(wording: Wording, is_series: bool) -> Role | None:
    guess = guess_at(wording, is_series)
    return guess.role if guess else None


def guess_at(wording: Wording, is_series: bool) -> Guess | None:
    """The name that explains the most of the label. One with another input's word in it is none."""
    if name := _by_our_name(wording, is_series):
        return Guess(Role(name))
    is_a_sum = is_total(wording.label) and not wording.words & {"capacity", "storage"}
    if is_a_sum or is_unrelated(wording.label):
        return None
    rests = [
        (name.role, wording.words - _OF_ANY_INPUT - _words_of(name))
        for name in _NAMES
        if all(wording.words & {*each.split("|")} for each in name.needs.split())
        if name.fits(wording, is_series)
    ]
    shift = _of_a_shift(wording, is_series)
    if not rests or (
        shift
        and not shift.doubt
        and shift.role.of in (REGULAR, OVERTIME)
        and all(rest for _, rest in rests)
    ):
        return shift
    role, rest = min(rests, key=lambda each: len(each[1]))
    return None if rest & _KEY_WORDS else Guess(Role(role), IN_PART if rest else "")


def _words_of(name: _Name) -> set[str]:
    return {*f"{name.needs} {name.may_have}".replace("|", " ").split()}


_KEY_WORDS = {word for name in _NAMES for word in name.needs.replace("|", " ").split()}
_KEY_WORDS = (_KEY_WORDS | {"overtime", "setup", "demand"}) - {"production", "out", "end"}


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


def _by_our_name(wording: Wording, is_series: bool) -> str | None:
    """The inputs that must be named much as our own sheets name them."""
    if wording.words - {"unit", "margin"} in ({"profit"}, {"contribution"}):
        return inputs.PRICE.name if "unit" in wording.per | wording.words else None
    for sheet in (*inputs.SHEETS[:5], "Workforce"):
        name = vocabulary.on(sheet).meaning(wording.label)
        each = links.LINKABLE.get(name or "")
        if name in ("Opening stock", "Closing stock", "Stock loss"):
            return None if is_series or wording.is_money else name
        if each and (each.format > 1 or name in _ONLY_BY_NAME or each.kind.measure == "words"):
            return name
    return None


def _of_a_shift(wording: Wording, is_series: bool) -> Guess | None:
    """What is left of the label names the shift, as in 'Night shift capacity'."""
    words, typed = wording.words, plain(wording.label).split()
    if words & _OF_NO_SHIFT:
        return None
    is_by_day = typed[:1] == ["day"] and "wage" not in words
    shift = own_name(wording.label, _OF_ANY_SHIFT - {"day"} if is_by_day else _OF_ANY_SHIFT)
    rest = words - {*_OF_ANY_SHIFT, *_PREMIUM, "regular", "overtime", "shift"}
    doubt = IN_PART if rest and words & {"regular", "overtime"} else ""
    if "overtime" in words:
        shift = OVERTIME
    elif not shift or "regular" in words:
        shift = REGULAR
    role = _shift_role(wording, shift, is_series)
    return Guess(role, doubt) if role else None


def _shift_role(wording: Wording, shift: str, is_series: bool) -> Role | None:
    words = wording.words
    if shift == OVERTIME and words & _PREMIUM and not wording.is_limit:
        return Role(PREMIUM, shift)
    is_a_rate = "rate" in plain(wording.label).split() and words & {"labour", "regular", "overtime"}
    if wording.is_priced or (is_a_rate and "production" not in words):
        if wording.is_limit:
            return None
        return Role("Wage") if shift == REGULAR and _is_a_wage(wording) else Role(COST, shift)
    if "unit" in wording.per:
        return None
    is_plain_overtime = shift == OVERTIME and not is_series and (wording.per or wording.is_percent)
    return Role(CAPACITY, shift) if _is_a_limit(wording, is_series) or is_plain_overtime else None


def _is_a_wage(wording: Wording) -> bool:
    words, per = wording.words, wording.per
    is_for_a_worker = "worker" in per or {"worker"} <= words <= {"cost", "worker", "regular"}
    is_for_a_span = wording.time not in (None, "hour") and bool(words & {"labour", "regular"})
    return "unit" not in per and ("wage" in words or is_for_a_worker or is_for_a_span)
