"""A problem cut down to some of its periods."""

from dataclasses import replace
from typing import Any

from smoothplan.catalogue import inputs
from smoothplan.errors import InputError
from smoothplan.model.periods import Period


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
        return replace(holder, **{field: part(getattr(holder, field)) for field in fields}, **more)

    def product(item: Any) -> Any:
        later = item.demand[end:] + item.later_demand
        return cut(item, "product", limits=cut(item.limits, "limits"), later_demand=later)

    days = problem.calendar_days
    return cut(
        problem,
        "problem",
        periods=part(problem.periods),
        products=[*map(product, problem.products)],
        shifts=[cut(shift, "shift") for shift in problem.shifts],
        resources=[cut(resource, "resource") for resource in problem.resources],
        limits=cut(problem.limits, "limits"),
        workforce=problem.workforce and cut(problem.workforce, "workforce"),
        calendar_days=days[start:] if isinstance(days, tuple) else days,
        my_plan=part(problem.my_plan),
        what_ifs={name: _cut(other, start, end) for name, other in problem.what_ifs.items()},
    )
