"""Output that comes in whole batches."""

from collections.abc import Iterator
from typing import ClassVar

import numpy as np

from smoothplan.catalogue import inputs
from smoothplan.catalogue.kinds import Input
from smoothplan.features.base import Feature
from smoothplan.features.concerns import HasPrices, KeepsWhole
from smoothplan.features.keys import FOR_SOME, STARTED
from smoothplan.features.parts import Limit, LotEffect, Rule
from smoothplan.features.scales import started, unit_size
from smoothplan.features.shortcuts import Shortcut
from smoothplan.model.plan import Plan
from smoothplan.solver.builder import Builder
from smoothplan.solver.keys import Key

_BATCHES = Key("batches", FOR_SOME)


class LotMultiples(Feature, KeepsWhole, HasPrices):
    allows = ~(Shortcut.PLAIN | Shortcut.INTERVALS | Shortcut.CHASE)
    reasons: ClassVar = {
        Shortcut.INTERVALS: "with lots, a small change of demand can move a whole lot",
        Shortcut.CHASE: "a lot leaves stock over",
    }
    limits = (
        Limit(
            inputs.LOT_MULTIPLE,
            97,
            "no whole number of the lot multiple fits the limits",
            "it does not fit the lot multiple",
            is_searched=True,
            is_about_lots=True,
        ),
    )

    def is_used(self) -> bool:
        return bool(self.data.routes.lot_multiple.any())

    def lot_effect(self) -> LotEffect:
        return LotEffect()  # The bound is rounded up to whole lots.

    def build(self, model: Builder) -> None:
        which = np.flatnonzero(self.data.routes.lot_multiple.any(1))
        multiple, size = self.data.routes.lot_multiple[which], self.data.route_size[which]
        applies, each = multiple > 0, np.where(multiple > 0, multiple, size)
        upper, avoid = np.where(applies, np.inf, 0), multiple / (64 * size)
        batches = model.variables(_BATCHES, size / each, 0, upper, avoid, some=len(which))
        model.make_whole(batches)
        model.equation(
            _BATCHES, applies * model[STARTED][which] - multiple * batches, size, some=len(which)
        )

    def rules(self, plan: Plan) -> Iterator[Rule]:
        data, units = self.data, started(self.data, plan)
        multiple = data.routes.lot_multiple
        nearest = np.round(units / np.where(multiple > 0, multiple, 1)) * multiple
        size = np.maximum(unit_size(data, plan)[data.routes.product], data.route_size)
        yield Rule("the lot multiple", np.abs(units - nearest) * (multiple > 0), size)

    def price_assumes(self) -> str:
        return "lots need not be whole multiples"

    def done_without(self) -> Iterator[Input]:
        yield inputs.LOT_MULTIPLE
