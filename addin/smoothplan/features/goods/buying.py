"""Buying in. It takes no hours, and is never committed."""

from collections.abc import Iterator

import numpy as np

from smoothplan.catalogue import inputs
from smoothplan.features.base import Feature
from smoothplan.features.keys import ARRIVALS, BOUGHT
from smoothplan.features.parts import Cost, Flow, LotEffect, Rule, Stage, Values
from smoothplan.features.scales import each_unit, unit_size
from smoothplan.features.shortcuts import ALL
from smoothplan.model.arrays import finite
from smoothplan.model.plan import Plan
from smoothplan.solver.builder import Builder


class Buying(Feature):
    allows = ALL
    flows = (
        Flow(
            BOUGHT,
            "Bought in",
            "arrives",
            inputs.SUBCONTRACT,
            source="Subcontract",
            phrase="buys in {}",
            is_always_in_json=True,
        ),
    )

    def is_used(self) -> bool:
        return bool(np.isfinite(self.data[inputs.SUBCONTRACT]).any())

    def lot_effect(self) -> LotEffect:
        return LotEffect()

    def build(self, model: Builder) -> None:
        data, cost = self.data, self.data[inputs.SUBCONTRACT]
        upper = np.where(np.isfinite(cost), np.inf, 0)
        model.add(
            ARRIVALS, model.variables(BOUGHT, data.size, finite(cost), upper, each_unit(data) / 2)
        )

    def costs(self, values: Values) -> Iterator[Cost]:
        yield Cost(Stage.SUPPLY, "Subcontract", values.spent(BOUGHT))

    def rules(self, plan: Plan) -> Iterator[Rule]:
        is_barred = np.isinf(self.data[inputs.SUBCONTRACT])
        yield Rule("buying in", plan.subcontracted * is_barred, unit_size(self.data, plan))
