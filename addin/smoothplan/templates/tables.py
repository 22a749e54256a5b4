"""A problem as the rows of its input sheets."""

import itertools
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from smoothplan.catalogue import inputs
from smoothplan.catalogue.kinds import Input
from smoothplan.model.problem import (
    Problem,
    Product,
    Shift,
    Workforce,
    commitment_name,
    commitment_unit,
)
from smoothplan.templates.lists import Rows, component_rows, route_rows, rule_rows


def input_tables(problem: Problem) -> dict[str, Rows]:
    listed = _lists_products(problem)
    grids = _grid_columns(problem, listed)
    tables = {name: _grid(problem, columns, name != "Demand") for name, columns in grids.items()}
    if listed:
        tables["Products"] = _products(problem)
    if problem.classes:
        tables["Workforce"] = _workforce(problem.classes)
    if problem.cost_curve:
        tables["Cost curve"] = [["Output", "Total cost"], *map(list, problem.cost_curve.points)]
    if problem.resources:
        tables["Resources"] = _grid(problem, _resources(problem), with_all=True)
    lists = {
        "Routes": route_rows(problem),
        "Components": component_rows(problem),
        "Rules": rule_rows(problem),
    }
    tables |= {name: rows for name, rows in lists.items() if rows[1:]}
    if problem.shifts or problem.cost_curve:
        tables["Commitments"] = _commitments(problem)
    tables["Settings"] = _settings(problem, listed)
    if mine := problem.my_plan:
        outputs = dict(mine) if isinstance(mine, Mapping) else {inputs.MY_OUTPUT.name: mine}
        tables["My plan"] = _grid(problem, outputs, with_all=False)
    return tables


def _lists_products(problem: Problem) -> bool:
    """Whether the sheet Products is needed."""
    first, *others = problem.products
    has_a_row = first.name != "Demand" or first.hours_per_unit != 1
    return (
        bool(others or has_a_row or problem.resources) or first.limits.previous_output is not None
    )


def _product_inputs(problem: Problem) -> Iterator[tuple[Input, list[Any]]]:
    """Each with its value for every product. A newer one that no product has is left out."""
    for each in (each for each in inputs.on("Products").values() if each.owner == "product"):
        values = [getattr(product, each.field) for product in problem.products]
        if each.format == 1 or any(value != getattr(Product, each.field) for value in values):
            yield each, values


def _grid_columns(problem: Problem, listed: bool) -> dict[str, dict[str, Any]]:
    """For Demand, Capacity and Costs: the values under each heading."""
    products = problem.products
    parts = {name for product in products for name in product.components or ()}
    grids: dict[str, dict[str, Any]] = {
        "Demand": {p.name: p.demand for p in products if any(p.demand) or p.name not in parts},
        "Capacity": {name: shift.capacity for name, shift in _shifts(problem).items()},
        "Costs": {name: shift.cost for name, shift in _shifts(problem).items()},
    }
    for each in (each for each in inputs.owned_by("pool") if each.varies):
        grids["Costs"] |= {f"{each.name}: {s.name}": getattr(s, each.field) for s in problem.shifts}
    for force, each in itertools.product(problem.classes, inputs.owned_by("workforce")):
        if isinstance(value := getattr(force, each.field), tuple):
            grids["Costs"][f"{each.name}: {force.name}" if problem.classes[1:] else each.name] = (
                value
            )
    for each in (each for each in inputs.owned_by("limits") if each.varies):
        grids[each.sheet][each.name] = getattr(problem.limits, each.field)
        grids[each.sheet] |= {
            f"{each.name}: {p.name}": getattr(p.limits, each.field) for p in products
        }
    grids["Capacity"][inputs.WORKING_DAYS.name] = problem.working_days
    for each, values in (pair for pair in _product_inputs(problem) if pair[0].varies):
        narrowed = {
            f"{each.name}: {p.name}": v for p, v in zip(products, values) if isinstance(v, tuple)
        }
        grids[each.sheet] |= narrowed if listed else {each.name: values[0]}
    if all(value is None for value in grids["Costs"].values()):  # A grid needs a column.
        grids["Costs"][inputs.HOLDING.name] = (None,) * len(problem.periods)
    return grids


def _shifts(problem: Problem) -> dict[str, Shift]:
    """By heading. Where classes of worker have shifts of their own, each is narrowed to its class."""
    if not any(force.shifts for force in problem.classes):
        return {shift.name: shift for shift in problem.shifts}
    return {
        f"{shift.name}: {force.name}": own
        for shift in problem.shifts
        for force in problem.classes
        for own in force.shifts or problem.shifts
        if own.name == shift.name
    }


def _products(problem: Problem) -> Rows:
    columns: dict[str, list[Any]] = {"Product": [product.name for product in problem.products]}
    for each, values in _product_inputs(problem):
        columns[each.name] = [None if isinstance(value, tuple) else value for value in values]
    columns[inputs.PREVIOUS_OUTPUT.name] = [p.limits.previous_output for p in problem.products]
    if not problem.shifts and not problem.cost_curve:
        del columns[inputs.HOURS_PER_UNIT.name]
    columns |= _use_of_resources(problem)
    filled = {
        name: values for name, values in columns.items() if any(v is not None for v in values)
    }
    return [list(filled), *map(list, zip(*filled.values()))]


def _workforce(classes: Sequence[Workforce]) -> Rows:
    is_named = bool(classes[1:] or classes[0].shifts or classes[0].name != Workforce.name)
    rows: Rows = [["Setting", *([each.name for each in classes] if is_named else ["Value"])]]
    for each in inputs.owned_by("workforce"):
        values = [getattr(force, each.field) for force in classes]
        if each.format == 1 or any(value != getattr(Workforce, each.field) for value in values):
            rows.append([each.name, *(None if isinstance(v, tuple) else v for v in values)])
    return rows


def _resources(problem: Problem) -> dict[str, Any]:
    return {
        resource.name if each.has_their_name else f"{each.name}: {resource.name}": getattr(
            resource, each.field
        )
        for each in inputs.owned_by("resource")
        if each.varies
        for resource in problem.resources
    }


def _use_of_resources(problem: Problem) -> dict[str, list[Any]]:
    return {
        prefix + resource.name: [
            (getattr(p, field) or {}).get(resource.name, blank) for p in problem.products
        ]
        for prefix, field, blank in (
            ("", "resource_hours", None if any(p.routes for p in problem.products) else 0),
            ("Setup time: ", "resource_setup_time", None),
        )
        for resource in problem.resources
    }


def _grid(problem: Problem, columns: dict[str, Any], with_all: bool) -> Rows:
    """A value that most periods share goes in the row All."""
    count = len(problem.periods)
    full = {
        name: list(value) if isinstance(value, tuple) else [value] * count
        for name, value in columns.items()
        if value is not None or name == "Storage"
    }
    if not with_all:
        return [["Period", *full], *map(list, zip(problem.periods, *full.values()))]
    usual = [_usual(values) for values in full.values()]
    rows = [["Period", *full], ["All", *usual]]
    for t, period in enumerate(problem.periods):
        own = [
            None if values[t] == common else values[t]
            for values, common in zip(full.values(), usual)
        ]
        if any(value is not None for value in own):
            rows.append([period, *own])
    return rows


def _usual(values: list[Any]) -> Any:
    common = max(dict.fromkeys(values), key=values.count) if None not in values else None
    return common if 2 * values.count(common) > len(values) else None


def _commitments(problem: Problem) -> Rows:
    listed, unit = problem.commitments, commitment_unit(problem)
    named = listed.items() if isinstance(listed, Mapping) else [(None, level) for level in listed]
    rows = [
        [level, None if name == commitment_name(level, unit) else name] for name, level in named
    ]
    return [["Workers" if problem.workforce else "Shifts", "Scenario"], *rows]


def _settings(problem: Problem, listed: bool) -> Rows:
    """The essential ones, and those that differ from their defaults."""
    holders: dict[str, Any] = {"problem": problem, "limits": problem.limits} | (
        {} if listed else {"product": problem.products[0]}
    )
    rows: Rows = [["Setting", "Value"]]
    for name, each in inputs.on("Settings").items():
        if holder := holders.get(each.owner):
            value = getattr(holder, each.field)
            if each.is_essential or value != getattr(type(holder), each.field):
                rows.append([name, value])
    for pool in (*problem.shifts, *problem.resources):
        if pool.open_at_start is not None:
            rows.append([f"{inputs.OPEN_AT_START.name}: {pool.name}", pool.open_at_start])
    return [*rows, ["Format", inputs.FORMAT]]
