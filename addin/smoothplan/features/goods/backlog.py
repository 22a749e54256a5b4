"""Orders that wait for a later period. All are delivered by the last."""

from collections.abc import Iterator

import numpy as np

from smoothplan.catalogue import inputs
from smoothplan.features.base import Feature
from smoothplan.features.keys import BACKLOG, ORDERS
from smoothplan.features.parts import Cost, Flow, LotEffect, Rule, Stage, Values
from smoothplan.features.scales import each_unit, unit_size
from smoothplan.features.shortcuts import ALL
from smoothplan.model.arrays import finite
from smoothplan.model.plan import Plan
from smoothplan.solver.builder import Builder


class Backlog(Feature):
    allows = ALL
    flows = (
        Flow(
            BACKLOG,
            "Ending backlog",
            "owed",
            inputs.BACKLOG,
            phrase="runs late by up to {}",
            is_always_in_json=True,
        ),
    )

    def is_used(self) -> bool:
        return bool(np.isfinite(self.data[inputs.BACKLOG][:, :-1]).any())

    def lot_effect(self) -> LotEffect:
        demand, may_be_late = (
            self.data.demand,
            np.isfinite(self.data[inputs.BACKLOG]).any(1, keepdims=True),
        )
        return LotEffect(owed=(demand.cumsum(1) - demand) * may_be_late)

    def build(self, model: Builder) -> None:
        data, cost = self.data, self.data[inputs.BACKLOG].copy()
        cost[:, -1] = np.inf
        upper = np.where(np.isfinite(cost), np.inf, 0)
        owed = model.variables(BACKLOG, data.size, finite(cost), upper, 2 * each_unit(data))
        model.add(ORDERS, owed - owed.earlier())

    def costs(self, values: Values) -> Iterator[Cost]:
        yield Cost(Stage.KEEPING, "Backlog", values.spent(BACKLOG))

    def rules(self, plan: Plan) -> Iterator[Rule]:
        is_barred = np.isinf(self.data[inputs.BACKLOG])
        is_barred[:, -1] = True
        yield Rule("backlog", plan.backlog * is_barred, unit_size(self.data, plan))
