"""A choice of lines, recipes and suppliers. A product's output is the sum over its routes."""

from collections.abc import Iterator
from typing import Any, ClassVar

import numpy as np

from smoothplan.catalogue import inputs
from smoothplan.features.base import Feature
from smoothplan.features.concerns import HasPrices
from smoothplan.features.keys import OUTPUT, STARTED
from smoothplan.features.parts import (
    Cost,
    Flow,
    Limit,
    LotEffect,
    Place,
    Priced,
    Rule,
    Stage,
    Values,
)
from smoothplan.features.shortcuts import Shortcut
from smoothplan.model.arrays import Floats, tidy
from smoothplan.model.plan import Plan
from smoothplan.solver.builder import Builder
from smoothplan.solver.keys import Bound, Key
from smoothplan.solver.program import Program

_ORDERED, _SUM_OF_ROUTES = Key("ordered"), Key("sum of routes")


class Routing(Feature, HasPrices):
    allows = ~(Shortcut.PLAIN | Shortcut.INTERVALS | Shortcut.SOURCES)
    reasons: ClassVar = {
        Shortcut.INTERVALS: "they are not worked out beside routes",
        Shortcut.SOURCES: "the Schedule shows what is started on each route",
    }
    flows = (Flow(_ORDERED, "Ordered from suppliers", "ordered"),)
    limits = (
        Limit(
            inputs.ROUTE_MAXIMUM,
            72,
            "a route's maximum output is too low for demand to date",
            "it needs more than a route's maximum output",
        ),
    )

    def is_used(self) -> bool:
        return self.data.routes.are_given

    def lot_effect(self) -> LotEffect:
        return LotEffect(ceiling=self.data.routes.maximum)

    def build(self, model: Builder) -> None:
        data, routes, size = self.data, self.data.routes, self.data.route_size
        upper = np.where(routes.may_start, np.inf, 0)
        # Among equally cheap routes, the first that is listed.
        avoid = np.arange(len(routes))[:, None] / (16 * len(routes) * size)
        started = model.variables(STARTED, size, routes.cost, upper, avoid)
        made = (started * ~routes.is_bought[:, None]).into(routes.product)
        model.equation(_SUM_OF_ROUTES, made - model[OUTPUT], data.size, usually=model[OUTPUT])
        most = np.where(routes.may_start, routes.maximum, np.inf)
        model.limit(Bound(inputs.ROUTE_MAXIMUM), started, most, size)

    def figures(self, values: Values) -> dict[str, Any]:
        data, started = self.data, values.unrounded(STARTED)
        ordered = data.routes.by_product(started * data.routes.is_bought[:, None])
        return {"started": tidy(started, data.route_size), "ordered": tidy(ordered, data.size)}

    def costs(self, values: Values) -> Iterator[Cost]:
        routes = self.data.routes
        paid: Floats = routes.cost * values.unrounded(STARTED)
        for name, which in (("Routes", ~routes.is_bought), ("Suppliers", routes.is_bought)):
            if routes.cost[which].any():
                yield Cost(Stage.SUPPLY, name, paid[which].sum(0))

    def rules(self, plan: Plan) -> Iterator[Rule]:
        data, routes = self.data, self.data.routes
        made, ordered = np.zeros((2, *plan.output.shape))
        for p, is_bought, units in zip(routes.product, routes.is_bought, plan.started):
            (ordered if is_bought else made)[p] += units
        yield Rule("the sum of the routes", np.abs(made - plan.output), data.size)
        yield Rule("the sum of the suppliers", np.abs(ordered - plan.ordered), data.size)
        most = np.where(routes.may_start, routes.maximum, 0)
        yield Rule(
            "a route's limits", np.maximum(plan.started - most, -plan.started), data.route_size
        )

    def checked_cost(self, plan: Plan) -> float:
        return float((self.data.routes.cost * plan.started).sum())

    def priced(self, program: Program) -> Iterator[Priced]:
        routes = self.data.routes
        is_set = np.isfinite(routes.maximum) & routes.may_start
        for r in np.flatnonzero(is_set.any(1)).tolist():
            variables = np.where(is_set[r], program.variables[STARTED][r], -1)
            name = f"Maximum output: {routes.label(r)}"
            yield Priced(name, "unit", variables, Place(inputs.ROUTE_MAXIMUM, r))
