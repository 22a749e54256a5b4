"""The rules that tie a problem's products to each other and to its resources."""

import graphlib
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from smoothplan.words import figure

SETUPS_WITHOUT_IDLE = (
    "Without idle time, the plan would fill the hours with set-ups for next to no output. "
    "Allow idle time, or give the set-up as a cost."
)
SETUP_TIME_WITHOUT_SHIFTS = (
    "Setup time is in shift hours, and there is no shift. Name the resource, as in Setup time: "
    "Press"
)
WORKFORCE_WITHOUT_SHIFTS = "A workforce needs a shift, with what one worker can do on it."
DAYS_WITHOUT_SHIFTS = (
    "Working days scale the shifts, and there is none: a resource has its hours for the whole "
    "period."
)
OVERTIME_WITHOUT_COST = "Overtime has a limit but no cost, so it would never be used."


def circle(components: Mapping[str, Sequence[str]]) -> list[str] | None:
    """Products that each need the next, ending with the first."""
    try:
        graphlib.TopologicalSorter(components).prepare()
    except graphlib.CycleError as error:
        return list(reversed(error.args[1]))
    return None


def components_of(product: Any) -> list[str]:
    """On any of its routes."""
    return list(
        dict.fromkeys(name for each in (product, *product.routes) for name in each.components or ())
    )


def circle_fault(names: list[str]) -> str:
    return f"The components form a circle: {' needs '.join(names)}. Remove one of these."


def by_period(value: Any, periods: int) -> Sequence[Any]:
    return value if isinstance(value, tuple) else [value] * periods


def structure_faults(problem: Any) -> Iterator[str]:
    names = {"components": {p.name for p in problem.products}}
    for field in ("resource_hours", "resource_setup_time"):
        names[field] = {resource.name for resource in problem.resources}
    for product in problem.products:
        for field, known in names.items():
            given = {
                name for each in (product, *product.routes) for name in getattr(each, field) or ()
            }
            for name in given - known:
                yield f"Product {product.name!r}: {field} names {name!r}, which the problem lacks."
        yield from (
            f"Product {product.name!r}: {text}" for text in _product_faults(product, problem)
        )
    if found := circle({p.name: components_of(p) for p in problem.products}):
        yield circle_fault(found)
    if any(r.overtime is not None and r.overtime_cost is None for r in problem.resources):
        yield OVERTIME_WITHOUT_COST
    times = (each.setup_time for product in problem.products for each in (product, *product.routes))
    has_setup_time = any(any(by_period(time, 1)) for time in times)
    if has_setup_time and not all(each.idle_time_allowed for each in problem.classes):
        yield SETUPS_WITHOUT_IDLE
    if problem.resources and not (problem.shifts or problem.cost_curve):
        if has_setup_time:
            yield SETUP_TIME_WITHOUT_SHIFTS
        if problem.workforce:
            yield WORKFORCE_WITHOUT_SHIFTS
        if problem.working_days is not None:
            yield DAYS_WITHOUT_SHIFTS


def _product_faults(product: Any, problem: Any) -> Iterator[str]:
    periods = len(product.demand)
    pairs = set(zip(by_period(product.holding, periods), by_period(product.holding_rate, periods)))
    if any((holding is None) == (rate is None) for holding, rate in pairs):
        yield "holding has None, or holding_rate is given too. Give each period one of them."
    elif product.unit_value is None and any(rate is not None for _, rate in pairs):
        yield "holding_rate needs a unit_value."
    for least, demand in zip(by_period(product.minimum_sales, periods), product.demand):
        if least and least > demand:
            yield f"minimum_sales of {figure(least)} is above the demand of {figure(demand)}."
    if product.days_of_cover and problem.calendar_days is None:
        yield "days_of_cover needs the problem's calendar_days."
