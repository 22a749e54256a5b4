"""A problem cut down to some of its periods."""

from dataclasses import replace
from typing import Any

from smoothplan.catalogue import inputs
from smoothplan.errors import InputError
from smoothplan.model.periods import Period
from smoothplan.model.routes import BY_PERIOD, BY_RESOURCE


def shortened(problem: Any, first: Period | None, last: Period | None) -> Any:
    for period in (first, last):
        if period is not None and period not in problem.periods:
            raise InputError(f"The problem has no period {period!r}.")
    start = 0 if first is None else problem.periods.index(first)
    end = len(problem.periods) if last is None else problem.periods.index(last) + 1
    if start >= end:
        raise InputError(f"The first period, {first!r}, comes after the last, {last!r}.")
    return _cut(problem, start, end)


def _cut(problem: Any, start: int, end: int) -> Any:
    def part(value: Any) -> Any:
        if isinstance(value, dict):
            return {name: part(each) for name, each in value.items()}
        return value[start:end] if isinstance(value, tuple) else value

    def cut(holder: Any, owner: str, **more: Any) -> Any:
        fields = (each.field for each in inputs.owned_by(owner) if each.varies)
        return in_parts(holder, *fields, **more)

    def in_parts(holder: Any, *fields: str, **more: Any) -> Any:
        return replace(holder, **{field: part(getattr(holder, field)) for field in fields}, **more)

    def workers(each: Any) -> Any:
        return cut(each, "workforce", shifts=each.shifts and [cut(s, "shift") for s in each.shifts])

    def rule(each: Any) -> Any:
        return replace(each, terms=[in_parts(term, "times") for term in each.terms])

    def product(item: Any) -> Any:
        later = item.demand[end:] + item.later_demand
        routes = [in_parts(route, *BY_PERIOD, *BY_RESOURCE, "is_open") for route in item.routes]
        return cut(
            item, "product", routes=routes, limits=cut(item.limits, "limits"), later_demand=later
        )

    days, force = problem.calendar_days, problem.workforce
    return cut(
        problem,
        "problem",
        periods=part(problem.periods),
        products=[*map(product, problem.products)],
        shifts=[cut(shift, "shift") for shift in problem.shifts],
        resources=[cut(resource, "resource") for resource in problem.resources],
        limits=cut(problem.limits, "limits"),
        workforce=[*map(workers, force)] if isinstance(force, tuple) else force and workers(force),
        own_rules=[*map(rule, problem.own_rules)],
        calendar_days=days[start:] if isinstance(days, tuple) else days,
        my_plan=part(problem.my_plan),
        my_workers=part(problem.my_workers),
        my_bought=part(problem.my_bought),
        my_total=problem.my_total if end - start == len(problem.periods) else None,
        what_ifs={name: _cut(other, start, end) for name, other in problem.what_ifs.items()},
    )
