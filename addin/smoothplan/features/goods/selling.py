"""Prices. The most profit is the least of cost and revenue forgone, which the program minimises."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from smoothplan.catalogue import inputs
from smoothplan.features.base import Feature
from smoothplan.features.parts import LotEffect, Rule, Values
from smoothplan.features.shortcuts import ALL
from smoothplan.model.arrays import tidy, tidy_number
from smoothplan.model.plan import Plan


class Selling(Feature):
    allows = ALL

    def is_used(self) -> bool:
        return self.data.is_given(inputs.PRICE)

    def lot_effect(self) -> LotEffect:
        return LotEffect()

    def figures(self, values: Values) -> dict[str, Any]:
        price, demand = self.data[inputs.PRICE], self.data.demand
        gone = sum(
            float((price * values.unrounded(f.variables)).sum())
            for f in self.peers.flows("dropped")
        )
        whole = float((price * demand).sum())
        return {"revenue": float(tidy(whole - gone, whole or 1)), "forgone": tidy_number(gone)}

    def rules(self, plan: Plan) -> Iterator[Rule]:
        price, demand = self.data[inputs.PRICE], self.data.demand
        earned = (price * (demand - self.peers.total(plan, "dropped"))).sum()
        size = float((price * self.data.size).sum())
        yield Rule("the revenue", np.abs(np.atleast_1d(earned - (plan.revenue or 0))), size)
