"""A floor under each period's ending stock."""

from collections.abc import Iterator

from smoothplan.catalogue import inputs
from smoothplan.features.base import Feature
from smoothplan.features.concerns import FloorsStock
from smoothplan.features.keys import COUNTED_STOCK
from smoothplan.features.parts import Limit, LotEffect, Rule
from smoothplan.features.scales import unit_size
from smoothplan.features.shortcuts import ALL
from smoothplan.model.arrays import Floats
from smoothplan.model.plan import Plan
from smoothplan.solver.builder import Builder
from smoothplan.solver.keys import Bound


class MinimumStock(Feature, FloorsStock):
    allows = ALL
    limits = (
        Limit(
            inputs.MINIMUM_STOCK,
            40,
            "the minimum stock cannot be built up in time, or there is no room for it",
            "it cannot keep the minimum stock",
        ),
    )

    def is_used(self) -> bool:
        return bool(self.stock_floor().any())

    def lot_effect(self) -> LotEffect:
        return LotEffect()  # `Stock` declares all the floors together.

    def stock_floor(self) -> Floats:
        return self.data[inputs.MINIMUM_STOCK]

    def build(self, model: Builder) -> None:
        model.limit(
            Bound(inputs.MINIMUM_STOCK), model[COUNTED_STOCK], self.stock_floor(), self.data.size
        )

    def rules(self, plan: Plan) -> Iterator[Rule]:
        counted = self.peers.total(plan, "held", "short")
        yield Rule("minimum stock", self.stock_floor() - counted, unit_size(self.data, plan))
