"""Demand that is let go, at a cost: up to that period's own."""

from collections.abc import Iterator

import numpy as np

from smoothplan.catalogue import inputs
from smoothplan.features.base import Feature
from smoothplan.features.concerns import CapsPrices
from smoothplan.features.keys import SALES
from smoothplan.features.parts import Cost, Flow, LotEffect, Rule, Stage, Values
from smoothplan.features.scales import each_unit, unit_size
from smoothplan.features.shortcuts import ALL, Shortcut
from smoothplan.model.arrays import Floats, finite
from smoothplan.model.plan import Plan
from smoothplan.solver.builder import Builder
from smoothplan.solver.directions import MORE
from smoothplan.solver.keys import Key

_LOST = Key("lost")


class LostSales(Feature, CapsPrices):
    allows = ALL
    flows = (
        Flow(
            _LOST,
            "Lost sales",
            "dropped",
            inputs.LOST_SALE,
            source="Lost sale",
            phrase="leaves demand for {} unmet",
            is_always_in_json=True,
        ),
    )

    def is_used(self) -> bool:
        return bool(np.isfinite(self.data[inputs.LOST_SALE]).any())

    @property
    def _holds_demand(self) -> bool:
        """Then the program itself keeps the lost sales within the demand."""
        return not self.peers.allow(Shortcut.FIXED_DEMAND)

    @property
    def _with_revenue(self) -> Floats:
        return self.data[inputs.LOST_SALE] + self.data[inputs.PRICE]

    def lot_effect(self) -> LotEffect:
        return LotEffect()

    def build(self, model: Builder) -> None:
        data, cost = self.data, self._with_revenue
        upper = np.where(np.isfinite(cost), np.inf if self._holds_demand else data.demand, 0)
        avoid = 4 * len(data.periods) * each_unit(self.data)
        lost = model.variables(_LOST, data.size, finite(cost), upper, avoid)
        model.add(SALES, lost)

    def costs(self, values: Values) -> Iterator[Cost]:
        paid = finite(self.data[inputs.LOST_SALE]) * values.unrounded(_LOST)
        yield Cost(Stage.KEEPING, "Lost sales", paid.sum(0))

    def rules(self, plan: Plan) -> Iterator[Rule]:
        most = self.data.demand * np.isfinite(self.data[inputs.LOST_SALE])
        yield Rule("lost sales", plan.lost - most, unit_size(self.data, plan))

    def price(self, rates: Floats) -> Floats:
        """The most that may be lost moves with demand, so no unit costs more than losing it."""
        return rates if self._holds_demand else np.minimum(rates, self._with_revenue)

    def holds_for(self, units: Floats, rates: Floats, side: int) -> Floats:
        cost, demand = self._with_revenue[0], self.data.demand[0]
        if self._holds_demand:
            return units
        if side == MORE:
            return np.where(np.isfinite(cost) & (rates >= cost * (1 - 1e-9)), np.inf, units)
        return np.where(rates > cost * (1 + 1e-9), demand, units)
