"""The rules that every problem obeys, however it was made."""

import datetime as dt
import math
from collections.abc import Iterator, Mapping
from numbers import Real
from typing import Any

from smoothplan.catalogue import inputs
from smoothplan.catalogue.kinds import GRIDS, Input
from smoothplan.errors import InputError, Message
from smoothplan.model.combinations import combination_faults
from smoothplan.model.routes import BY_PERIOD, BY_RESOURCE
from smoothplan.model.structure import structure_faults
from smoothplan.words import figure

LARGEST = 1e15

# Combinations with no sound meaning. The reader gives the same reasons, with a cell.
CURVE_WITH_SHIFTS = "A cost curve stands in for the shifts. Remove the shifts or the cost curve."
CURVE_WITH_WORKFORCE = (
    "A cost curve is for the whole plant, but a workforce needs capacity per worker. "
    "Remove the cost curve or the workforce."
)
CURVE_WITH_DAYS = (
    "A cost curve is for a whole period, so working days cannot scale it. "
    "Remove the cost curve or the working days."
)
UNLIMITED_PER_WORKER = (
    "With a workforce, capacity is per worker and cannot be unlimited: the plan would need "
    "no workers. Enter the most that one worker can do."
)


def is_amount(value: Any) -> bool:
    plain = type(value) is float or (isinstance(value, Real) and not isinstance(value, bool))
    return plain and 0 <= value <= LARGEST


def _doubtful(values: tuple[Any, ...]) -> tuple[Any, ...]:
    """None of them, if a quick look shows that all are amounts."""
    are_numbers = {*map(type, values)} <= {float, int}
    return () if are_numbers and min(values, default=0) >= 0 and sum(values) <= LARGEST else values


def validate(problem: Any) -> None:
    """Raise `InputError` with every fault of a `Problem`."""
    products = problem.products
    if not isinstance(products, tuple) or not products:
        raise InputError("A problem needs a list of at least one Product.")
    if not all(isinstance(getattr(p, "demand", None), tuple) and p.demand for p in products):
        raise InputError("Each product must be a Product whose demand is a list, one per period.")
    parts = [("Shift", shift) for shift in _each(problem.shifts)]
    parts += [("Resource", resource) for resource in _each(problem.resources)]
    parts += [("Limits", owner.limits) for owner in (problem, *products)]
    parts += [("Workforce", each) for each in problem.classes]
    parts += [("CostCurve", each) for each in [problem.cost_curve] if each is not None]
    parts += [("Route", route) for product in products for route in _each(product.routes)]
    parts += [("Rule", rule) for rule in _each(problem.own_rules)]
    _refuse_other_kinds(parts)
    _refuse_other_kinds(
        [("Term", term) for rule in problem.own_rules for term in _each(rule.terms)]
    )
    _refuse_other_kinds(
        [("Shift", s) for each in problem.classes for s in _each(each.shifts or ())]
    )
    faults = list(_number_faults(problem)) or list(_rule_faults(problem))
    faults = faults or [fault.text for fault in combination_faults(problem)]
    if faults:
        raise InputError(Message("error", text) for text in faults)


def _refuse_other_kinds(parts: list[tuple[str, Any]]) -> None:
    for kind, part in parts:
        if all(base.__name__ != kind for base in type(part).__mro__):
            raise InputError(f"A {kind} is needed in place of {part!r}.")


def commitment_fault(level: float, capacities: Mapping[str, Any]) -> str | None:
    """Why so many shifts cannot be committed, given each shift's capacity."""
    if level > len(capacities):
        return (
            f"A commitment of {figure(level)} shifts is more than the {len(capacities)} "
            f"that there are. Enter a number from 0 to {len(capacities)}."
        )
    for j, (name, capacity) in enumerate(capacities.items()):
        if level > j and math.inf in _each(capacity):
            return (
                f"A commitment of {figure(level)} shifts would pay for {name}, which is "
                f"unlimited. Commit at most {j}, or give that shift a capacity."
            )
    return None


def _each(value: Any) -> tuple[Any, ...]:
    return tuple(value) if isinstance(value, tuple | list) else (value,)


def _levels(problem: Any) -> list[Any]:
    listed = problem.commitments
    return [problem.commitment, *(listed.values() if isinstance(listed, dict) else _each(listed))]


def _values(problem: Any) -> Iterator[tuple[str, Input, Any]]:
    """Every input of the problem, with a label for whatever holds it."""
    holders = [("Problem", "problem", problem), ("Limits", "limits", problem.limits)]
    for product in problem.products:
        label = f"Product {product.name!r}"
        holders += [(label, "product", product), (label, "limits", product.limits)]
    holders += [(f"Shift {shift.name!r}", "shift", shift) for shift in problem.shifts]
    holders += [(f"Resource {r.name!r}", "resource", r) for r in problem.resources]
    for each in problem.classes:
        holders += [("Workforce", "workforce", each)]
        holders += [(f"Shift {shift.name!r}", "shift", shift) for shift in each.shifts or ()]
    declared = {owner: inputs.owned_by(owner) for owner in {owner for _, owner, _ in holders}}
    for label, owner, holder in holders:
        for each in declared[owner]:
            yield label, each, getattr(holder, each.field)


def _number_faults(problem: Any) -> Iterator[str]:
    periods = len(problem.periods) or len(problem.products[0].demand)
    for label, each, value in _values(problem):
        if each.choices or each is inputs.COMMITMENT:
            continue
        may_be_none = each.may_be_none or (each.sheet in GRIDS and not each.is_required)
        if value is None and may_be_none:
            continue
        allowed = [None] * may_be_none + [math.inf] * each.kind.ceiling
        values = _each(value) if each.varies else (value,)
        if bad := [v for v in _doubtful(values) if not is_amount(v) and v not in allowed]:
            yield f"{label}: {each.field} has {bad[0]!r}. Give a number from 0 to {LARGEST:g}."
        elif isinstance(value, tuple) and len(value) != periods:
            yield f"{label}: {each.field} has {len(value)} values for {periods} periods."
    for product in problem.products:
        for field in ("resource_hours", "resource_setup_time", "components"):
            given = getattr(product, field) or {}
            if not isinstance(given, dict) or not all(map(is_amount, given.values())):
                yield f"Product {product.name!r}: {field} must map names to numbers of 0 or more."
        if not all(map(is_amount, _each(product.later_demand))):
            yield f"Product {product.name!r}: later_demand must list numbers of 0 or more."
    yield from _comparison_faults(problem, periods)
    yield from _route_faults(problem, periods)
    yield from _own_rule_faults(problem, periods)
    if (days := problem.calendar_days) is not None:
        has_each = not isinstance(days, tuple) or len(days) >= periods
        if not has_each or not all(is_amount(each) and each > 0 for each in _each(days)):
            yield "calendar_days must be a number above 0, or one for each period."
    for level in _levels(problem):
        if not is_amount(level):
            yield f"A commitment must be a number of 0 or more, not {level!r}."


def _route_faults(problem: Any, periods: int) -> Iterator[str]:
    bounds = {each.field: each.bound for each in (inputs.YIELD, inputs.LEAD_TIME)}
    for route in (route for product in problem.products for route in product.routes):
        label, given = f"Route {route.name!r}", [(f, getattr(route, f)) for f in BY_PERIOD]
        for field in (*BY_RESOURCE, "components"):
            if not isinstance(named := getattr(route, field) or {}, dict):
                yield f"{label}: {field} must map names to numbers of 0 or more."
            else:
                given += [(field, value) for value in named.values()]
        for field, value in [*given, ("is_open", route.is_open)]:
            allowed = {"is_open": (True, False), "maximum_output": (None, math.inf)}.get(
                field, (None,)
            )
            numbers, bound = [v for v in _each(value) if v not in allowed], bounds.get(field)
            if not all(map(is_amount, numbers)) or (field == "components" and not is_amount(value)):
                yield f"{label}: {field} has {value!r}. Give numbers from 0 to {LARGEST:g}."
            elif isinstance(value, tuple) and len(value) != periods:
                yield f"{label}: {field} has {len(value)} values for {periods} periods."
            elif bound and not all(map(bound.holds, numbers)):
                yield f"{label}: {field} {bound.for_programs}."


def _own_rule_faults(problem: Any, periods: int) -> Iterator[str]:
    def is_signed(value: Any) -> bool:
        return value is None or (isinstance(value, Real) and is_amount(abs(value)))

    for rule in problem.own_rules:
        label, times = f"Rule {rule.name!r}", [term.times for term in rule.terms]
        numbers = [rule.at_least, rule.at_most, *(value for each in times for value in _each(each))]
        if not all(map(is_signed, numbers)) or not (
            rule.penalty is None or is_amount(rule.penalty)
        ):
            yield f"{label}: its bounds and times must be numbers, and its penalty 0 or more."
        elif any(isinstance(each, tuple) and len(each) != periods for each in times):
            yield f"{label}: times needs one number, or one for each period."
        elif not rule.terms or rule.per not in inputs.RULE_PER.choices:
            yield f"{label} needs terms, and per must be one of {inputs.RULE_PER.choices}."


def _own_plan_faults(problem: Any, periods: int) -> Iterator[str]:
    products = {product.name for product in problem.products}
    classes = {each.name for each in problem.classes}
    for field, names in (("my_plan", products), ("my_workers", classes), ("my_bought", products)):
        mine = getattr(problem, field)
        for name, own in mine.items() if isinstance(mine, dict) else [(None, mine)]:
            if name is not None and name not in names:
                yield f"{field} names {name!r}, which the problem lacks."
            elif mine is not None and not (
                isinstance(own, tuple) and len(own) == periods and all(map(is_amount, own))
            ):
                yield f"{field} needs a number of 0 or more for each period."
    if problem.my_workers and not classes:
        yield "my_workers needs a workforce."
    if problem.my_total is not None and not is_amount(problem.my_total):
        yield "my_total must be a number of 0 or more."


def _comparison_faults(problem: Any, periods: int) -> Iterator[str]:
    yield from _own_plan_faults(problem, periods)
    others = problem.what_ifs
    if not isinstance(others, dict) or not all(
        isinstance(name, str) and isinstance(other, type(problem)) and len(other.periods) == periods
        for name, other in others.items()
    ):
        yield "what_ifs must map names to problems with the same periods."


def _rule_faults(problem: Any) -> Iterator[str]:
    for kind, names in {
        "products": [product.name for product in problem.products],
        "shifts": [shift.name for shift in problem.shifts],
        "resources": [resource.name for resource in problem.resources],
        "periods": problem.periods,
        "classes of worker": [each.name for each in problem.classes],
        "rules": [rule.name for rule in problem.own_rules],
        "routes of a product": [
            (p.name, route.name) for p in problem.products for route in p.routes
        ],
    }.items():
        if len(set(names)) < len(names):
            yield f"Two {kind} have the same name. Give each its own."
    if not all(isinstance(period, str | Real | dt.date) for period in problem.periods):
        yield "A period's label must be text, a number or a date."
    for _, each, value in _values(problem):
        if each.bound and not all(each.bound.holds(v) for v in _each(value) if v is not None):
            yield f"{each.field} {each.bound.for_programs}."
        elif each.is_switch and value not in (True, False):
            yield "A yes-or-no setting must be True or False."
        elif each.choices and not each.is_switch and value not in each.choices:
            yield f"{each.field} must be one of {each.choices}."
    yield from _idle_limits(problem)
    yield from _capacity_faults(problem)
    yield from structure_faults(problem)


def _idle_limits(problem: Any) -> Iterator[str]:
    holders = [(problem.limits, problem.products), *((p.limits, [p]) for p in problem.products)]
    for each in inputs.owned_by("limits"):
        if each.needs is None:
            continue
        needed = each.needs[0].field
        for limits, products in holders:
            is_given = getattr(limits, each.field) is not None
            if is_given and all(getattr(product, needed) is None for product in products):
                yield f"A {each.field} limit has no effect without a {needed} cost. Give the cost."


def _capacity_faults(problem: Any) -> Iterator[str]:
    capacities = {shift.name: shift.capacity for shift in problem.shifts}
    if problem.cost_curve:
        if problem.shifts:
            yield CURVE_WITH_SHIFTS
        if problem.workforce:
            yield CURVE_WITH_WORKFORCE
        if problem.working_days is not None:
            yield CURVE_WITH_DAYS
        capacities = {str(i): 0 for i in range(1, len(problem.cost_curve.points))}
    elif not problem.shifts and not problem.resources:
        yield "A problem needs at least one Shift, or a cost curve, or a Resource."
    if problem.workforce:
        own = [shift.capacity for each in problem.classes for shift in each.shifts or ()]
        if any(math.inf in _each(capacity) for capacity in (*capacities.values(), *own)):
            yield UNLIMITED_PER_WORKER
    elif fault := commitment_fault(max(_levels(problem)), capacities):
        yield fault
