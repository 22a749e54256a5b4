"""The smallest changes to a problem's limits that give it a plan."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from smoothplan.catalogue import inputs
from smoothplan.features.concerns import (
    Mends,
)
from smoothplan.features.in_use import Model
from smoothplan.features.parts import Place
from smoothplan.model.arrays import Floats, tidy
from smoothplan.model.problem import Problem
from smoothplan.model.route_arrays import Routes
from smoothplan.planning.clock import Clock
from smoothplan.planning.planner import Block, build
from smoothplan.planning.search import SMALL
from smoothplan.solver.builder import Builder
from smoothplan.solver.faces import preferred
from smoothplan.solver.highs import Solver, holding, relaxed
from smoothplan.solver.keys import Bound
from smoothplan.solver.program import Program
from smoothplan.words import in_steps


@dataclass(frozen=True)
class Change:
    """One input, in the terms of its cell: capacity is per working day if days are given."""

    name: str
    period: int | None
    """Counted from 0; None for a setting."""
    old: float
    new: float


def feasibility_program(
    data: Model, soft: Collection[Bound] = (), rule: Block | None = None, more: Block | None = None
) -> Program:
    """Committing shifts only costs money. Committing workers is a limit that can fail.

    A ``rule`` constrains the output. What is ``more`` does not.
    """

    def extra(model: Builder, data: Model) -> None:
        data.labour_supply.limit_commitment(model)
        for block in filter(None, (rule, more)):
            block(model, data)

    return build(data, extra, soft, is_a_rule=bool(rule))


def least_give(
    program: Program, clock: Clock, weights: Mapping[Bound, Floats] | None = None
) -> dict[Bound, Floats] | None:
    """The least total by which the soft limits must give, in the cheapest such way."""
    if not (gives := program.gives):
        return None
    total = np.zeros_like(program.cost)
    for name, variables in gives.items():
        # With several kinds at once, dropping an order is the last resort.
        usual = 1000 if name.input is inputs.DEMAND and len(gives) > 1 else 1
        total[variables] = (weights or {}).get(name, usual)
    least, solver = program._replace(cost=total, constant=0.0), Solver(program, program.usual)
    if len(program.cost) > SMALL:
        # With no cost on anything else, the solver wanders. This ends near the answer, and soon.
        dear = 1e3 * np.abs(program.cost * program.size).max() / (total * program.size).max()
        solver.solve(relaxed(program._replace(cost=program.cost + dear * total)))
    best = clock.solve(solver, least)
    if best.found and program.whole.any():
        least = holding(least, best.x, program.whole)
        best = solver.solve(least)
    if not best.found:
        return None
    return amounts_given(program, preferred(solver, relaxed(least), best, program.cost).x)


def amounts_given(program: Program, x: Floats) -> dict[Bound, Floats]:
    """By how much each soft limit gives in this solution."""
    x = np.where(x > 1e-9 * program.size, x, 0.0)
    # To nine digits, and upwards: a mend that is a hair too small mends nothing.
    digit = 10.0 ** (np.floor(np.log10(program.size)) - 8)
    x = tidy(np.ceil(x / digit - 1e-4) * digit, program.size)
    return {name: x[variables] for name, variables in program.gives.items()}


def mended(
    data: Model, gives: dict[Bound, Floats], as_shown: bool = False
) -> tuple[Problem, tuple[Change, ...]]:
    """The problem with these limits moved, and the list of what moved.

    ``as_shown`` moves each on to a figure that a sentence shows in full.
    """
    problem, fields = data.problem, _editable(data.problem)
    changes: list[Change] = []
    per_cell = {
        bound: feature.per_cell(limit) if isinstance(feature, Mends) else 1.0
        for feature, limit in data.limits
        for bound in limit.bounds
    }
    for bound, give in gives.items():
        give = give / np.where(np.asarray(per_cell[bound]) > 0, per_cell[bound], np.inf)
        for i, row in enumerate(np.atleast_2d(give if bound.is_ceiling else -give)):
            if row.any():
                changes += _move(
                    problem, fields, Place(bound.input, i, bound.is_own), row, as_shown
                )
    return _with(problem, fields), tuple(changes)


def eased_by_one(problem: Problem, place: Place, period: int) -> tuple[Problem, Change]:
    fields, by = _editable(problem), np.zeros(len(problem.periods))
    by[period] = 1 if place.input.kind.ceiling else -1
    (change,) = _move(problem, fields, place, by, False)
    return _with(problem, fields), change


def _editable(problem: Problem) -> dict[str, Any]:
    names = "products", "shifts", "resources", "classes", "own_rules"
    return {name: list(getattr(problem, name)) for name in names}


def _with(problem: Problem, fields: dict[str, Any]) -> Problem:
    classes, fields = fields["classes"], {k: v for k, v in fields.items() if k != "classes"}
    if classes:
        fields["workforce"] = classes if isinstance(problem.workforce, tuple) else classes[0]
    return replace(problem, **fields)


def _move(
    problem: Problem, fields: dict[str, Any], place: Place, by: Floats, as_shown: bool
) -> list[Change]:
    """Move one input, in the problem's ``fields``."""
    (each, i, is_own), changes = place, []

    def moved(holder: Any, label: str = each.name) -> Any:
        old = getattr(holder, each.field)
        values = list(old) if isinstance(old, tuple) else [old] * len(by)
        for t in np.flatnonzero(by).tolist():
            new = float(f"{values[t] + by[t]:.13g}")
            new = new if each.owner == "rule" else max(new, 0.0)
            new = in_steps(new, up=by[t] > 0) if as_shown else new
            changes.append(Change(label, t if each.varies else None, values[t], new))
            values[t] = new
        return values if each.varies else values[0]

    def edited(holder: Any, label: str = each.name) -> Any:
        return replace(holder, **{each.field: moved(holder, label)})

    if each.owner == "problem":
        fields[each.field] = moved(problem)
    elif each.owner == "shift":
        fields["shifts"][i] = edited(fields["shifts"][i], fields["shifts"][i].name)
    elif each.owner == "resource":
        resource = fields["resources"][i]
        what = "Hours" if each.has_their_name else each.name
        fields["resources"][i] = edited(resource, f"{what}: {resource.name}")
    elif each.owner in ("workforce", "rule"):
        own = fields["classes" if each.owner == "workforce" else "own_rules"]
        is_named = own[1:] or each.owner == "rule"
        own[i] = edited(own[i], f"{each.name}: {own[i].name}" if is_named else each.name)
    elif each.owner == "route":
        routes = Routes(problem)
        p = int(routes.product[i])
        product, k = fields["products"][p], i - int(np.searchsorted(routes.product, p))
        own = list(product.routes)
        own[k] = edited(own[k], f"{each.name}: {routes.label(i)}")
        fields["products"][p] = replace(product, routes=own)
    elif is_own:
        product = fields["products"][i]
        limits = edited(product.limits, f"{each.name}: {product.name}")
        fields["products"][i] = replace(product, limits=limits)
    elif each.owner == "product":
        product = fields["products"][i]
        whose = f": {product.name}" if len(problem.products) > 1 else ""
        fields["products"][i] = edited(product, each.name + whose)
    else:  # The problem has a field of the owner's name.
        fields[each.owner] = edited(fields.get(each.owner, getattr(problem, each.owner)))
    return changes
