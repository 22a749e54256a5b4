"""Units already ordered. They arrive whatever the plan, at no further cost."""

from collections.abc import Iterator

import numpy as np

from smoothplan.catalogue import inputs
from smoothplan.features.base import Feature
from smoothplan.features.keys import ARRIVALS
from smoothplan.features.parts import Flow, LotEffect, Rule
from smoothplan.features.shortcuts import ALL
from smoothplan.model.plan import Plan
from smoothplan.solver.builder import Builder
from smoothplan.solver.keys import Key

_RECEIVED = Key("received")


class Receipts(Feature):
    allows = ALL
    flows = (Flow(_RECEIVED, "Receipts", "arrives", given=inputs.RECEIPTS, source="Receipts"),)

    def is_used(self) -> bool:
        return bool(self.data[inputs.RECEIPTS].any())

    def lot_effect(self) -> LotEffect:
        return LotEffect()

    def build(self, model: Builder) -> None:
        received = model.given(_RECEIVED, self.data[inputs.RECEIPTS], self.data.size)
        model.add(ARRIVALS, received)

    def rules(self, plan: Plan) -> Iterator[Rule]:
        yield Rule("receipts", np.abs(plan.received - self.data[inputs.RECEIPTS]), self.data.size)
