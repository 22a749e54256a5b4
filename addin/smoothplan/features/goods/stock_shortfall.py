"""Stock may be below the minimum stock or the cover, at a cost."""

from collections.abc import Iterator

import numpy as np

from smoothplan.catalogue import inputs
from smoothplan.features.base import Feature
from smoothplan.features.concerns import GuidesLots
from smoothplan.features.keys import COUNTED_STOCK, STOCK
from smoothplan.features.parts import Cost, Flow, LotEffect, LotGuide, Rule, Stage, Values
from smoothplan.features.scales import each_unit, unit_size
from smoothplan.features.shortcuts import Shortcut
from smoothplan.model.arrays import finite
from smoothplan.model.plan import Plan
from smoothplan.solver.builder import Builder
from smoothplan.solver.keys import Key

_SHORT = Key("stock_shortfall")


class StockShortfall(Feature, GuidesLots):
    allows = Shortcut.DUAL_PRICES | Shortcut.FIXED_DEMAND | Shortcut.DIRECT_ARRIVALS
    flows = (
        Flow(
            _SHORT,
            "Ending stock shortfall",
            "short",
            inputs.STOCK_SHORTFALL,
            phrase="lets stock fall short of its floor by up to {}",
        ),
    )

    def is_used(self) -> bool:
        return bool(np.isfinite(self.data[inputs.STOCK_SHORTFALL]).any())

    def lot_effect(self) -> LotEffect:
        return LotEffect()

    def lot_guide(self) -> LotGuide:
        return LotGuide(shortfall_cost=self.data[inputs.STOCK_SHORTFALL])

    def build(self, model: Builder) -> None:
        data, cost = self.data, self.data[inputs.STOCK_SHORTFALL]
        upper = np.where(np.isfinite(cost), np.inf, 0)
        short = model.variables(_SHORT, data.size, finite(cost), upper, 2 * each_unit(data))
        counted = model.variables(COUNTED_STOCK, data.size)
        model.equation(COUNTED_STOCK, model[STOCK] + short - counted, data.size, usually=counted)

    def costs(self, values: Values) -> Iterator[Cost]:
        yield Cost(Stage.KEEPING, "Stock shortfall", values.spent(_SHORT))

    def rules(self, plan: Plan) -> Iterator[Rule]:
        short, is_barred = plan.stock_shortfall, np.isinf(self.data[inputs.STOCK_SHORTFALL])
        yield Rule(
            "stock shortfall", np.maximum(short * is_barred, -short), unit_size(self.data, plan)
        )
