"""The two rules of thumb, each as the cheapest plan that obeys it."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from smoothplan.analysis.scenarios import judge
from smoothplan.errors import SmoothplanError
from smoothplan.features.in_use import Model
from smoothplan.features.keys import (
    ARRIVALS,
    OUTPUT,
    STOCK,
)
from smoothplan.features.shortcuts import Shortcut
from smoothplan.model.arrays import Mask, tidy, tidy_number
from smoothplan.model.plan import Plan
from smoothplan.planning.clock import Clock
from smoothplan.planning.planner import Block, Planner
from smoothplan.planning.search import CLOSE_ENOUGH
from smoothplan.solver.builder import Builder
from smoothplan.solver.keys import Axis, Key

_SHARE_IF_ROUGH = 0.1
"""Of the time limit."""
_NO_COST = {
    "stopped": "could not be costed within the time limit",
    "failed": "could not be costed reliably",
}
_OBSTACLES = {
    "capacity": "it needs more capacity than there is",
    "whole numbers": "it cannot be met in whole numbers",
    "several limits": "it breaks several limits",
}


@dataclass(frozen=True)
class Rule:
    name: str
    total_cost: float | None
    reason: str | None
    """Why there is no cost."""
    profit: float | None = None
    left_over: float = 0.0
    """How many more units it ends with than the plan does."""


def cost_rules(data: Model, plan: Plan, gap: float, clock: Clock) -> Iterator[Rule]:
    """A rule's cost is given only if it is proven, however rough a ``gap`` the plan may have."""
    if data.problem.good_enough > CLOSE_ENOUGH and data.whole:
        data = Model(replace(data.problem, good_enough=CLOSE_ENOUGH))
    if gap > CLOSE_ENOUGH:  # Then a rule is seldom proven either.
        clock = clock.part(_SHARE_IF_ROUGH)
    for key, name, block in (
        (Shortcut.LEVEL, "Level output", _level),
        (Shortcut.CHASE, "Chasing demand", _chase),
    ):
        if why := data.why_left_out(key):
            yield Rule(name, None, f"is not compared: {why}")
            continue
        try:
            with clock.enforced():
                rule = _cost(data, plan, name, block, clock)
        except SmoothplanError:  # Trouble with a comparison must not cost the planner the plan.
            rule = Rule(name, None, _NO_COST["failed"])
        yield rule


def _cost(data: Model, plan: Plan, name: str, block: Block, clock: Clock) -> Rule:
    if data.whole and clock.is_up():
        return Rule(name, None, _NO_COST["stopped"])
    outcome = judge(data, Planner(data, block).solve(data.problem.commitment, clock), name)
    if outcome.status == "optimal" and outcome.plan:
        more = tidy(outcome.plan.stock - plan.stock, 1000 * data.size)[:, -1]
        return Rule(
            name, outcome.total_cost, None, outcome.profit, tidy_number(more[more > 0].sum())
        )
    if outcome.status != "infeasible":
        return Rule(name, None, _NO_COST[outcome.status])
    from smoothplan.analysis.no_plan.failure import Failure

    cuts, failure = clock.cuts, Failure(data, clock, block)
    period, cause = failure.when().period, ""
    with clock.in_time():
        cause = failure.cause(period)
    if clock.cuts > cuts:
        return Rule(name, None, "cannot be done")
    obstacles = _OBSTACLES | {limit.kind: limit.obstacle for _, limit in data.limits}
    return Rule(name, None, f"cannot be done: by {data.periods[period]} {obstacles[cause]}")


def _level(model: Builder, data: Model) -> None:
    """Each product is made at one rate: per working day, if days are given.

    Periods that are closed or fixed are left out, since one of those would set the rate for all.
    """
    days = data.days / (data.days.max() or 1)
    rate, rows = model.variables(Key("rate", (Axis.PRODUCT, Axis.ONCE)), data.size), Key("level")
    output, is_fixed = model[OUTPUT], data.is_fixed
    is_level = _is_open(data) & ~is_fixed
    model.equation(rows, output - days * is_level * rate, data.size, usually=output)
    if is_fixed.any():
        model.add(rows, -model.variables(Key("fixed"), data.size, 0, np.where(is_fixed, np.inf, 0)))
    model.expect(model.rows[ARRIVALS], model[STOCK])
    if data.problem.whole_units:  # Whole units can follow a rate only to the nearest one.
        uneven = np.where((days == 1) | (days == 0), 0, 0.999) * is_level
        model.add(rows, -model.variables(Key("rounding"), data.size, 0, uneven))


def _is_open(data: Model) -> Mask:
    """By product and period: whether any of it can be made."""
    routes = data.routes
    has_hours = (data.capacity.sum(0) > 0) | (routes.hours == 0) | (not data.shifts)
    is_open = (data.peers.lot_bounds().ceiling > 0) & has_hours & ~routes.is_bought[:, None]
    return routes.by_product(np.where(is_open, 1.0, 0.0)) > 0


def _chase(model: Builder, data: Model) -> None:
    """Nothing is made ahead or delivered late: stock is what is required, or left over."""
    floor = data.required_stock
    most, opening = np.empty_like(floor), data.opening_stock[:, 0]
    net = data.demand - sum(data[flow.given] for flow in data.flows_that("arrives") if flow.given)
    for t in range(len(data.periods)):
        left = opening - net[:, t]
        need = np.maximum(floor[:, t] - left, 0)
        most[:, t] = left + (np.ceil(need - 1e-9) if data.problem.whole_units else need)
        opening = most[:, t] * data.kept
    model.cap(model[STOCK], np.maximum(most, floor))
    for flow in data.flows_that("owed"):
        model.cap(model[flow.variables], 0)
