"""Machines and work centres. A route needs hours on each of its own."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any

import numpy as np

from smoothplan.catalogue import inputs
from smoothplan.features.base import Feature
from smoothplan.features.concerns import HasPrices, Mends
from smoothplan.features.keys import (
    BY_RESOURCE,
    OPEN_RESOURCES,
    OVERTIME,
    REGULAR_HOURS,
    SETUPS,
    STARTED,
)
from smoothplan.features.parts import Cost, Limit, LotEffect, Place, Priced, Rule, Stage, Values
from smoothplan.features.scales import set_up, started
from smoothplan.features.shortcuts import Shortcut
from smoothplan.model.arrays import Floats, Mask, finite, tidy
from smoothplan.model.plan import Plan
from smoothplan.solver.builder import Builder
from smoothplan.solver.keys import Bound, Key
from smoothplan.solver.program import Program

_LOAD = Key("load", BY_RESOURCE)


class Resources(Feature, HasPrices, Mends):
    allows = ~Shortcut.PLAIN
    undelivered = "overtime on resources"
    limits = (
        Limit(
            inputs.RESOURCE_HOURS,
            85,
            "a resource has too few hours for demand to date",
            "it needs more hours than a resource has",
        ),
        Limit(
            inputs.OVERTIME,
            86,
            "a resource has too little overtime for demand to date",
            "it needs more overtime than a resource has",
        ),
    )

    def is_used(self) -> bool:
        return bool(self.data.problem.resources)

    @cached_property
    def _cost(self) -> Floats:
        return self.data.of_resources(inputs.OVERTIME_COST)

    def lot_effect(self) -> LotEffect:
        data, routes = self.data, self.data.routes
        hours = np.add(*data.resource_limits(data.machines))
        most = np.full(routes.may_start.shape, np.inf)
        route, resource, each = routes.resource_hours
        with np.errstate(divide="ignore", invalid="ignore"):
            np.fmin.at(most, route, np.where(each > 0, hours[resource] / each, np.inf))
        return LotEffect(ceiling=most)

    def build(self, model: Builder) -> None:
        data, size = self.data, self.data.resource_size
        most_regular, most_overtime = data.resource_limits(data.machines)
        regular = model.variables(REGULAR_HOURS, size)
        model.equation(_LOAD, regular, size)
        model.limit(Bound(inputs.RESOURCE_HOURS), regular, most_regular, size)
        if (is_allowed := np.isfinite(self._cost)).any():
            upper = np.where(is_allowed, np.inf, 0)
            extra = model.variables(OVERTIME, size, finite(self._cost), upper, 1 / (8 * size))
            model.add(_LOAD, extra)
            model.limit(
                Bound(inputs.OVERTIME), extra, np.where(is_allowed, most_overtime, np.inf), size
            )
        for key, (route, resource, hours) in (
            (STARTED, data.routes.resource_hours),
            (SETUPS, data.routes.resource_setup_time),
        ):
            if route.size:
                model.add(_LOAD, -(hours * model[key][route]).into(resource))

    def figures(self, values: Values) -> dict[str, Any]:
        overtime = values.of(OVERTIME, self._cost)
        worked = tidy(values.of(REGULAR_HOURS, self._cost) + overtime, self.data.resource_size)
        is_chosen = values.has(OPEN_RESOURCES)
        machines = values.of(OPEN_RESOURCES, worked) if is_chosen else self.data.machines.copy()
        return {"resource_hours": worked, "overtime": overtime, "open_resources": machines}

    def costs(self, values: Values) -> Iterator[Cost]:
        if np.isfinite(self._cost).any():
            yield Cost(Stage.LABOUR, "Overtime on resources", values.spent(OVERTIME))

    def rules(self, plan: Plan) -> Iterator[Rule]:
        data, needed = self.data, np.zeros_like(self._cost)
        for uses, units in (
            (data.routes.resource_hours, started(data, plan)),
            (data.routes.resource_setup_time, set_up(data, plan)),
        ):
            for route, resource, hours in zip(*uses):
                needed[resource] += hours * units[route]
        regular, most = data.resource_limits(np.minimum(plan.open_resources, data.machines))
        size, extra = np.maximum(data.resource_size, needed.max(1, keepdims=True)), plan.overtime
        yield Rule("the load on a resource", np.abs(needed - plan.resource_hours), size)
        yield Rule("the hours of a resource", needed - regular - extra, size)
        yield Rule("the overtime of a resource", np.maximum(extra - most, -extra), size)

    def checked_cost(self, plan: Plan) -> float:
        return float((finite(self._cost) * plan.overtime).sum())

    def priced(self, program: Program) -> Iterator[Priced]:
        """An hour on a machine that is closed is worth nothing."""
        chosen = program.variables.get(OPEN_RESOURCES)
        is_open = (self.data.machines if chosen is None else program.upper[chosen]) > 0.5
        for r, resource in enumerate(self.data.problem.resources):
            regular = np.where(is_open[r], program.variables[REGULAR_HOURS][r], -1)
            yield Priced(resource.name, "hour", regular, Place(inputs.RESOURCE_HOURS, r))
            if limit := program.limits.get(Bound(inputs.OVERTIME)):
                extra = np.where(np.isfinite(limit.values[r]) & is_open[r], limit.variables[r], -1)
                yield Priced(f"Overtime: {resource.name}", "hour", extra, Place(inputs.OVERTIME, r))

    def can_give(self, limit: Limit) -> Mask:
        return np.asarray(self.data.machines > 0)

    def per_cell(self, limit: Limit) -> Floats:
        return self.data.machines
