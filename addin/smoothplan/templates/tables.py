"""A problem as the rows of its input sheets."""

from collections.abc import Iterator, Mapping
from typing import Any

from smoothplan.catalogue import inputs
from smoothplan.catalogue.kinds import Input
from smoothplan.model.problem import Problem, Product, Workforce, commitment_name, commitment_unit

Rows = list[list[Any]]


def input_tables(problem: Problem) -> dict[str, Rows]:
    listed = _lists_products(problem)
    grids = _grid_columns(problem, listed)
    tables = {name: _grid(problem, columns, name != "Demand") for name, columns in grids.items()}
    if listed:
        tables["Products"] = _products(problem)
    if problem.workforce:
        tables["Workforce"] = _workforce(problem.workforce)
    if problem.cost_curve:
        tables["Cost curve"] = [["Output", "Total cost"], *map(list, problem.cost_curve.points)]
    if problem.resources:
        tables["Resources"] = _grid(problem, _resources(problem), with_all=True)
    if parts := [
        [p.name, *part] for p in problem.products for part in (p.components or {}).items()
    ]:
        tables["Components"] = [list(inputs.on("Components")), *parts]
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
        "Capacity": {shift.name: shift.capacity for shift in problem.shifts},
        "Costs": {shift.name: shift.cost for shift in problem.shifts},
    }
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


def _workforce(force: Workforce) -> Rows:
    values = ((each, getattr(force, each.field)) for each in inputs.owned_by("workforce"))
    pairs = ([each.name, value] for each, value in values if each.format == 1 or value is not None)
    return [["Setting", "Value"], *pairs]


def _resources(problem: Problem) -> dict[str, Any]:
    return {
        resource.name if each.has_their_name else f"{each.name}: {resource.name}": getattr(
            resource, each.field
        )
        for each in inputs.owned_by("resource")
        for resource in problem.resources
    }


def _use_of_resources(problem: Problem) -> dict[str, list[Any]]:
    return {
        prefix + resource.name: [
            (getattr(p, field) or {}).get(resource.name, blank) for p in problem.products
        ]
        for prefix, field, blank in (
            ("", "resource_hours", 0),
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
    return [*rows, ["Format", inputs.FORMAT]]
