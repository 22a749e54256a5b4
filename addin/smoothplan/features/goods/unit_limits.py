"""Bounds on a flow of units: for one product, or for the sum over all."""

from collections.abc import Iterator

import numpy as np

from smoothplan.catalogue import inputs
from smoothplan.catalogue.kinds import Input
from smoothplan.features.base import Feature
from smoothplan.features.keys import BOUGHT, OUTPUT, STOCK
from smoothplan.features.parts import Limit, LotEffect, Rule
from smoothplan.features.scales import unit_size
from smoothplan.features.shortcuts import ALL
from smoothplan.model.arrays import Floats
from smoothplan.model.plan import Plan
from smoothplan.solver.builder import Builder
from smoothplan.solver.keys import Bound, Key

_BOUNDED = {
    inputs.STORAGE: STOCK,
    inputs.SUBCONTRACT_LIMIT: BOUGHT,
    inputs.MAXIMUM_OUTPUT: OUTPUT,
    inputs.MINIMUM_OUTPUT: OUTPUT,
}


class UnitLimits(Feature):
    allows = ALL
    limits = (
        Limit(
            inputs.STORAGE,
            60,
            "storage is too small for the stock that must be held",
            "its stock would not fit in storage",
        ),
        Limit(inputs.SUBCONTRACT_LIMIT, 100, None),
        Limit(
            inputs.MINIMUM_OUTPUT,
            30,
            "the minimum output is more than can be made, or than can be sold or stored",
            "it conflicts with the minimum output",
        ),
        Limit(
            inputs.MAXIMUM_OUTPUT,
            70,
            "the maximum output is too low for demand to date",
            "it needs more than the maximum output",
        ),
    )

    def lot_effect(self) -> LotEffect:
        own, shared = self.data.own, self.data.shared
        most = np.minimum(own[inputs.MAXIMUM_OUTPUT], shared[inputs.MAXIMUM_OUTPUT])
        return LotEffect.of_output(
            self.data, own[inputs.MINIMUM_OUTPUT], shared[inputs.MINIMUM_OUTPUT], most
        )

    def build(self, model: Builder) -> None:
        for limit, key in _BOUNDED.items():
            if key in model:
                self._bound(model, limit, key)

    def _bound(self, model: Builder, limit: Input, key: Key) -> None:
        data = self.data
        model.limit(Bound(limit, is_own=True), model[key], data.own[limit], data.size)
        if getattr(data.problem.limits, limit.field) is not None:
            weights = self._weights(limit)
            size = float((data.size * weights).sum() or data.size.sum())
            model.limit(Bound(limit), model.total(key, weights, size), data.shared[limit], size)

    def _weights(self, limit: Input) -> Floats:
        space = self.data[inputs.SPACE_PER_UNIT]
        return space if limit is inputs.STORAGE else np.ones_like(space)

    def rules(self, plan: Plan) -> Iterator[Rule]:
        size = unit_size(self.data, plan)
        for limit, key in _BOUNDED.items():
            units = plan.subcontracted if key is BOUGHT else getattr(plan, key.name)
            name, sign = f"the {limit.name.lower()} limit", 1 if limit.kind.ceiling else -1
            yield Rule(name, sign * (units - self.data.own[limit]), size)
            each = self.data[inputs.SPACE_PER_UNIT] if key is STOCK else 1
            excess = sign * ((units * each).sum(0) - self.data.shared[limit])
            yield Rule(f"{name} on the sum", excess, float((size * each).sum()))
