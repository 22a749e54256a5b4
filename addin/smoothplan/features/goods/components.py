"""Products that go into others, in the period in which those are started."""

from collections.abc import Iterator
from typing import Any, ClassVar

import numpy as np

from smoothplan.catalogue import inputs
from smoothplan.features.base import Feature
from smoothplan.features.keys import BALANCE, STARTED
from smoothplan.features.parts import Flow, LotEffect, Rule, Values
from smoothplan.features.scales import started, unit_size
from smoothplan.features.shortcuts import Shortcut
from smoothplan.model.arrays import tidy
from smoothplan.model.plan import Plan
from smoothplan.solver.builder import Builder
from smoothplan.solver.keys import Key


class Components(Feature):
    allows = (
        Shortcut.DUAL_PRICES
        | Shortcut.FIXED_DEMAND
        | Shortcut.DIRECT_ARRIVALS
        | Shortcut.SEPARATE_PERIODS
    )
    reasons: ClassVar = {
        Shortcut.INTERVALS: "components tie the products together",
        Shortcut.LEVEL: "a component's output has to follow its product's",
        Shortcut.CHASE: "a component's demand follows from the plan itself",
        Shortcut.SOURCES: "a component's units and costs pass into other products",
    }
    flows = (Flow(Key("consumed"), "Used as component", "used"),)

    def is_used(self) -> bool:
        return bool(self.data.routes.components.route.size)

    def lot_effect(self) -> LotEffect:
        return LotEffect(may_reward_surplus=self._may_pay_to_use_up())

    def _may_pay_to_use_up(self) -> bool:
        """Whether spare components might be cheaper to keep, or only fit, inside a product."""
        data, routes = self.data, self.data.routes
        has_limited_room = np.isfinite(
            [*data.own[inputs.STORAGE], data.shared[inputs.STORAGE]]
        ).any()
        if data.kept < 1 or has_limited_room or routes.are_given or (routes.yields != 1).any():
            return True
        on_opening, on_ending = data.holding_weights()
        weights = on_ending + np.pad(on_opening[:, 1:], ((0, 0), (0, 1)))
        to_the_end = np.cumsum(weights[:, ::-1], axis=1)[:, ::-1]
        as_product = data[inputs.MATERIAL] + np.take_along_axis(to_the_end, routes.arrival, 1)
        return bool(
            (routes.may_start & (as_product * (1 + 1e-9) < data.components @ to_the_end)).any()
        )

    def build(self, model: Builder) -> None:
        route, part, quantity = self.data.routes.components
        model.add(BALANCE, -(quantity * model[STARTED][route]).into(part))

    def figures(self, values: Values) -> dict[str, Any]:
        (route, part, quantity), consumed = (
            self.data.routes.components,
            np.zeros_like(self.data.demand),
        )
        np.add.at(consumed, part, quantity * values.unrounded(STARTED)[route])
        return {"consumed": tidy(consumed, self.data.size)}

    def rules(self, plan: Plan) -> Iterator[Rule]:
        data = self.data
        needed = {product.name: np.zeros(len(data.periods)) for product in data.problem.products}
        for (product, route), units in zip(data.routes.pairs, started(data, plan)):
            parts = (
                {} if route.bought else {**(product.components or {}), **(route.components or {})}
            )
            for name, quantity in parts.items():
                needed[name] += quantity * units
        yield Rule(
            "components",
            np.abs(np.array([*needed.values()]) - plan.consumed),
            unit_size(data, plan),
        )
