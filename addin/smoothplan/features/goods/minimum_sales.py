"""Demand that must be served, though the rest may be let go."""

from collections.abc import Iterator
from typing import ClassVar

import numpy as np

from smoothplan.catalogue import inputs
from smoothplan.features.base import Feature
from smoothplan.features.concerns import HasPrices
from smoothplan.features.keys import SOLD
from smoothplan.features.parts import Limit, LotEffect, Place, Priced, Rule
from smoothplan.features.shortcuts import Shortcut
from smoothplan.model.plan import Plan
from smoothplan.solver.builder import Builder
from smoothplan.solver.keys import Bound
from smoothplan.solver.program import Program


class MinimumSales(Feature, HasPrices):
    allows = ~(Shortcut.PLAIN | Shortcut.FIXED_DEMAND | Shortcut.INTERVALS)
    reasons: ClassVar = {Shortcut.INTERVALS: "they are not worked out beside minimum sales"}
    limits = (
        Limit(
            inputs.MINIMUM_SALES,
            45,
            "the minimum sales to date are more than can be supplied",
            "it cannot supply the minimum sales",
        ),
    )

    def is_used(self) -> bool:
        return bool(self.data[inputs.MINIMUM_SALES].any())

    def lot_effect(self) -> LotEffect:
        return LotEffect()

    def build(self, model: Builder) -> None:
        data = self.data
        model.limit(Bound(inputs.MINIMUM_SALES), model[SOLD], data[inputs.MINIMUM_SALES], data.size)

    def rules(self, plan: Plan) -> Iterator[Rule]:
        sold = self.data.demand - self.peers.total(plan, "dropped")
        yield Rule("minimum sales", self.data[inputs.MINIMUM_SALES] - sold, self.data.size)

    def priced(self, program: Program) -> Iterator[Priced]:
        products = self.data.problem.products
        for p in np.flatnonzero(self.data[inputs.MINIMUM_SALES].any(1)).tolist():
            name = f"Minimum sales: {products[p].name}" if products[1:] else "Minimum sales"
            is_set = self.data[inputs.MINIMUM_SALES][p] > 0
            yield Priced(
                name,
                "unit",
                np.where(is_set, program.variables[SOLD][p], -1),
                Place(inputs.MINIMUM_SALES, p),
            )
