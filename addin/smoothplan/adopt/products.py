"""Which products each figure is for, and which machines they take their hours on."""

import re
from collections import Counter
from collections.abc import Collection
from dataclasses import replace

from smoothplan.adopt.accounts import Accounts
from smoothplan.adopt.roles import COST, Role, role_of
from smoothplan.adopt.tables.figures import Figure
from smoothplan.adopt.tables.lines import Line
from smoothplan.adopt.wording import is_of_a_plan, sense
from smoothplan.cells.ranges import AXES
from smoothplan.cells.sheet import text_of
from smoothplan.inputs.values.units import is_unit
from smoothplan.inputs.words.spelling import exact, plain
from smoothplan.inputs.words.tags import is_all_ours

USE, HOURS = "Hours on resource", "Resource hours"
_OF_ANY_RESOURCE = {
    *("hour", "minute", "time", "per", "unit", "capacity", "maximum", "cost", "on", "in", "used"),
    *("usage", "needed", "total", "month", "week", "day", "period", "monthly", "weekly", "daily"),
}


def tie_to_products(figure: Figure, products: dict[str, str]) -> None:
    """``products`` are by their exact spelling. Its label is left with what it says of them."""
    for line in figure.names:
        known = {exact(text_of(value)) for value in line.filled} & products.keys()
        if known and (2 * len(known) > min(len({*line.filled}), len(products))):
            figure.product, figure.products = line.range, frozenset(known)
            if line.is_one_cell:
                _reword(figure, _without_its_names(figure, line))
            elif is_unit(figure.label) and not (is_of_a_plan(figure.label) or figure.periods):
                unit = f"{figure.wording.unit} {figure.wording.context}"
                figure.wording = replace(figure.wording, unit=unit)
            return
    words = f" {plain(figure.label)} "
    named = [
        name
        for key, name in products.items()
        if len(products) < 200 and f" {plain(name)} " in words and key in exact(figure.label)
    ]
    if name := max(named, key=len, default=None):
        rest = re.sub(
            rf"(?<![^\W_]){re.escape(name)}(?![^\W_])", " ", figure.label, count=1, flags=re.I
        )
        # A product called A is not the article in "Cost of a unit".
        if len(name) > 1 or re.search(rf"(?<![^\W_]){re.escape(name)}(?![^\W_])", figure.label):
            figure.product, figure.products = name, frozenset([exact(name)])
            _reword(figure, " ".join(rest.split()))


def _without_its_names(figure: Figure, product: Line) -> str:
    """Its code and its description stand in one row or column."""
    label = figure.label
    for name in (n for n in figure.names if n.is_one_cell):
        is_beside = any(
            name.range.area[a] == product.range.area[a] == figure.range.area[a] for a in AXES
        )
        text = text_of(name.filled[0])
        if name is product or (is_beside and not is_all_ours(text)):
            label = label.replace(text, "", 1)
    return " ".join(label.split())


def _reword(figure: Figure, label: str) -> None:
    """A table of products against periods says in its title what its figures are."""
    figure.wording = replace(
        figure.wording, label=label or figure.wording.context or figure.caption or figure.sheet.name
    )


def resource_roles(figures: Collection[Figure], accounts: Accounts) -> dict[Figure, Role]:
    """A name that heads figures by product in one table, and a single figure in another, is a resource."""
    uses = {f: core for f in figures if _may_be_a_use(f) and (core := _core(f.label))}
    hours = _hours_of(set(uses.values()), figures, accounts)
    names = {_core(name): name for name in hours.values()}
    # Line 1 is a better name than Hours per month, Line 1.
    names |= {core: f.label for f, core in uses.items() if f.label in names.get(core, "")}
    has_hourly_costs = any(f.wording.is_money and f.wording.time == "hour" for f in figures)
    if len(names) == len({*uses.values()}) == 1 and has_hourly_costs:  # The hours of shifts.
        return {}
    taken = {figure: Role(USE, names[core]) for figure, core in uses.items() if core in names}
    if len(names) > 1 and len({name.rstrip("0123456789") for name in names}) == 1:
        for figure in taken:  # Line 1 and Line 2 are more likely a choice than two steps.
            figure.route = next((n.range for n in figure.names if n.is_one_cell), None)
        accounts.doubt(taken, "If every unit passes through all of these, clear Route.")
    return {figure: Role(HOURS, names[_core(name)]) for figure, name in hours.items()} | taken


def _hours_of(
    cores: set[str], figures: Collection[Figure], accounts: Accounts
) -> dict[Figure, str]:
    """Of the figures that a resource names: its limit, or its only one in a list of resources."""
    named = {
        figure: name
        for figure in figures
        if not (figure.product or figure.wording.is_percent)
        for name in reversed(figure.headings)
        if _core(name) in cores
    }
    in_line = Counter((f.table, axis, f.range.area[axis]) for f in named for axis in AXES)
    each_has = Counter(map(_core, named.values()))

    def is_its_hours(figure: Figure, name: str) -> bool:
        wording = figure.wording
        is_in_a_list = any(in_line[figure.table, a, figure.range.area[a]] > 1 for a in AXES)
        is_its_only = is_in_a_list and each_has[_core(name)] == 1 and bool(figure.typed)
        is_a_limit = wording.is_limit or wording.is_headed("capacity") or is_its_only
        is_a_limit = is_a_limit or (wording.is_in("hour") and bool(wording.time))
        return is_a_limit and not wording.words & {"cost", "wage", "price", "overtime"}

    hours = {figure: name for figure, name in named.items() if is_its_hours(figure, name)}
    if others := {f.table for f in named if f not in hours and f.typed and not f.wording.is_money}:
        text = "If it is for one of several machines, or before losses, point at those under Times."
        accounts.doubt((f for f in hours if f.table in others and not f.wording.is_limit), text)
    return hours


def _may_be_a_use(figure: Figure) -> bool:
    if not figure.product or figure.periods:
        return False
    role = role_of(figure.wording, False)
    return role is None or role.name in ("Hours per unit", COST, "Material")


def _core(text: str) -> str:
    """Lathe, from both Lathe hours per unit and Lathe (min)."""
    words = [w for w in sense(text) if w not in _OF_ANY_RESOURCE]
    return "".join(word for word in words if len(word) == 1 or not is_unit(word))
