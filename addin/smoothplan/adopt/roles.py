"""What a figure is, going by the words of its label."""

import re
from itertools import takewhile
from typing import NamedTuple

from smoothplan.adopt.figures import Figure
from smoothplan.catalogue import inputs
from smoothplan.inputs.words import vocabulary
from smoothplan.inputs.words.glossary import gist
from smoothplan.inputs.words.spelling import plain
from smoothplan.inputs.words.tags import (
    has_tag,
    is_total,
    is_unrelated,
)

# Beside these, a role is the name of one of our inputs.
CAPACITY, COST, BUYING_LIMIT = "capacity", "cost", "Subcontract limit"
HOURS, DAYS, RATE, PREMIUM = "hours worked", "Working days", "output per worker", "premium"
REGULAR, OVERTIME = "Regular", "Overtime"

_PREMIUM = {"premium", "multiplier", "factor", "extra", "additional", "surcharge"}
_LIMIT = {"capacity", "maximum"}
_NOT_A_NAME = {
    *("hourly", "daily", "weekly", "monthly", "yearly", "average", "standard", "manufacturing"),
    *("capacity", "maximum", "cost", "wage", "production", "unit", "labour", "time", "hour", "per"),
    *("worker", "value", "day", "week", "month", "period", "quarter", "variable", "direct", "in"),
}
_CUTS = {
    "oee",
    "efficiency",
    "utilisation",
    "utilization",
    "availability",
    "downtime",
    "absenteeism",
}
_OF_A_PLAN = {
    *_CUTS,
    *("shift", "line", "lines", "machine"),
    *("cost", "wage", "capacity", "maximum", "minimum", "stock", "worker", "overtime", "hour"),
    *(
        "holding",
        "backlog",
        "subcontract",
        "buy",
        "setup",
        "lot",
        "lead time",
        "loss",
        "scrap",
        "yield",
    ),
}


class Role(NamedTuple):
    name: str
    whose: str | None = None
    """The shift or the product."""


def role_of(figure: Figure, products: list[str]) -> Role | None:
    product = _product_in(figure.label, products)
    if product:
        label = re.sub(re.escape(product), " ", figure.label, count=1, flags=re.IGNORECASE)
        figure = Figure(label, figure.cells, figure.unit, figure.context, figure.is_series)
    if name := _by_our_name(figure):
        return Role(name, product)
    if not may_be_input(figure):
        return None
    if name := _of_goods(figure):
        return Role(name, product)
    if name := _of_workers(figure):
        return Role(name)
    return None if product else _of_a_shift(figure)


def _by_our_name(figure: Figure) -> str | None:
    """Those of format 2, which must be named much as we name them."""
    names = (
        vocabulary.on(sheet).meaning(figure.label) for sheet in (*inputs.SHEETS[:5], "Workforce")
    )
    later = (name for name in names if name and vocabulary.format_of(name) != 1)
    return next((name for name in later if name != inputs.PERIOD_LENGTH.name), None)


def may_be_input(figure: Figure) -> bool:
    is_a_sum = is_total(figure.label) and not figure.words & {"capacity", "storage"}
    return not (is_a_sum or is_unrelated(figure.label)) or "subcontract" in figure.words - {"total"}


def could_change_the_plan(figure: Figure) -> bool:
    """A row of stocks or head counts by period is their own plan, and not an input."""
    words = figure.words & (
        {"cost", "wage", "capacity", "maximum", "minimum", "shift", *_CUTS}
        if figure.is_series
        else _OF_A_PLAN
    )
    return may_be_input(figure) and not figure.is_worked_out and bool(words)


def is_demand(figure: Figure) -> bool:
    words = figure.words
    is_named = (
        words & {"demand", "sales", "order"}
        or vocabulary.on("Demand").meaning(figure.label) == "Demand"
    )
    is_other = words & {"lost", "backlog", "net", "met", "unmet", "receipts"} or figure.is_money
    return bool(is_named) and not is_other and may_be_input(figure)


def could_be_a_product(figure: Figure) -> bool:
    is_ours = role_of(figure, []) or figure.words & (
        _OF_A_PLAN | {"production", "hiring", "layoff"}
    )
    return may_be_input(figure) and not is_ours and not has_tag(figure.label, "scenario")


def own_name(label: str, without: set[str]) -> str:
    """The words of the label, as they were typed, that are not among these."""
    words = re.sub(r"\(.*?\)|\[.*?\]", " ", label).replace("/", " per ").split()
    words = list(takewhile(lambda word: gist(word) != ("per",), words))
    kept = [
        w for w in words if (gist(w) and not {*gist(w)} <= without) or (w.isupper() and len(w) == 1)
    ]
    return " ".join(kept).strip(" :-,")


def _product_in(label: str, products: list[str]) -> str | None:
    named = [
        p
        for p in products
        if f" {plain(p)} " in f" {plain(label)} " and p.casefold() in label.casefold()
    ]
    return max(named, key=len, default=None)


def _says(figure: Figure, word: str) -> bool:
    """Under the title Costs, Regular is a cost."""
    context = {*gist(figure.context)} & {"cost", "capacity"}
    return context == {word} and not figure.is_money and not figure.words & _LIMIT


def _of_goods(figure: Figure) -> str | None:
    words, is_money = figure.words, figure.is_money or _says(figure, "cost")
    is_limit = bool(words & _LIMIT) or _says(figure, "capacity")
    may_be_money = is_money or not figure.is_series
    named = vocabulary.on("Settings").meaning(figure.label)
    if named in ("Opening stock", "Closing stock", "Stock loss") and not figure.is_money:
        return None if figure.is_series else named
    if words & {"subcontract", "buy"} and "material" not in words:
        return (
            BUYING_LIMIT if is_limit and not is_money else "Subcontract" if may_be_money else None
        )
    if is_limit and not is_money and words & {"storage", "stock"}:
        return "Storage"
    is_a_level = bool(words & {"opening", "closing", "safety", "minimum"}) and not figure.is_money
    if "stock" in words and (is_a_level or not is_money) and "holding" not in words:
        if words & {"safety", "minimum"} and "closing" not in words:
            return "Minimum stock"
        names = (
            ("opening", "Opening stock"),
            ("closing", "Closing stock"),
            ("end", "Closing stock"),
        )
        return next((name for word, name in names if word in words and not figure.is_series), None)
    if words & {"opening", "closing"}:
        return None
    if (
        not figure.is_money
        and "unit" in figure.per
        and (figure.is_in("hour") or figure.is_in("minute"))
    ):
        return "Hours per unit"
    costs = {
        "Lost sale": "lost" in words,
        "Backlog": words & {"backlog", "stockout", "shortage", "late"} or {"stock", "out"} <= words,
        "Holding": words & {"holding", "stock", "storage"},
        "Material": "material" in words,
    }
    return next((name for name, fits in costs.items() if fits and may_be_money), None)


def _of_workers(figure: Figure) -> str | None:
    words, is_money = figure.words, figure.is_money or _says(figure, "cost")
    if words & {"hiring", "layoff"}:
        is_cost = (
            (is_money or not figure.is_series) and not words & _LIMIT and "unit" not in figure.per
        )
        return ("Hiring cost" if "hiring" in words else "Layoff cost") if is_cost else None
    if figure.is_money or "overtime" in words:
        return None
    if (
        "day" in words
        and "day" not in plain(figure.label).split()
        and (words <= {"day", "working", "production", "capacity", "in", "business", "month"})
    ):
        return DAYS if "week" not in figure.per else None
    if figure.is_in("hour") and (figure.per & {"day", "shift", "worker"} or "working" in words):
        return HOURS if "capacity" not in words or "worker" in figure.per else None
    if figure.per & {"worker", "hour"} and words & {"unit", "production", "capacity"}:
        return RATE
    if words - {"size", "opening", "minimum", "maximum"} == {"worker"} and not figure.is_series:
        kind = next((word for word in ("minimum", "maximum") if word in words), "opening")
        return f"{kind.capitalize()} workers"
    return None


def _of_a_shift(figure: Figure) -> Role | None:
    words = figure.words
    is_money = (
        figure.is_money
        or _says(figure, "cost")
        or (
            "rate" in plain(figure.label).split()
            and bool(words & {"labour", "regular", "overtime"})
        )
    )
    is_day = plain(figure.label).split()[:1] == ["day"] and "wage" not in words
    shift = (
        OVERTIME
        if "overtime" in words
        else own_name(figure.label, _NOT_A_NAME - {"day"} if is_day else _NOT_A_NAME)
    )
    shift = REGULAR if not shift or "regular" in words else shift
    if words & {"setup", "minimum", "increase", "decrease", "fixed", "price"}:
        return None
    if shift == OVERTIME and words & _PREMIUM and not words & _LIMIT:
        return Role(PREMIUM, shift)
    if is_money:
        is_wage = (
            ("wage" in words and "unit" not in figure.per)
            or "worker" in figure.per
            or figure.time not in (None, "hour")
        )
        is_wage = is_wage or (words <= {"cost", "worker", "regular"} and "worker" in words)
        return (
            Role("Wage")
            if is_wage and shift == REGULAR and "unit" not in figure.per
            else Role(COST, shift)
        )
    is_limit = words & _LIMIT or _says(figure, "capacity")
    is_plain_overtime = (
        shift == OVERTIME and not figure.is_series and (figure.per or figure.is_percent)
    )
    return Role(CAPACITY, shift) if is_limit or is_plain_overtime else None


def is_usual_shift(name: str) -> bool:
    """Its cost alone, or its capacity alone, shows that it is a shift."""
    return name in (REGULAR, OVERTIME) or bool({"shift", "night", "weekend"} & {*gist(name)})
