"""Orders from before the plan. They are due with the first period's demand, but are no sale."""

from collections.abc import Iterator

import numpy as np

from smoothplan.catalogue import inputs
from smoothplan.features.base import Feature
from smoothplan.features.keys import ORDERS
from smoothplan.features.parts import Flow, Limit, LotEffect, Rule
from smoothplan.features.scales import unit_size
from smoothplan.features.shortcuts import Shortcut
from smoothplan.model.arrays import Floats
from smoothplan.model.plan import Plan
from smoothplan.solver.builder import Builder
from smoothplan.solver.keys import Bound, Key

_DUE = Key("opening_backlog")


class OpeningBacklog(Feature):
    allows = Shortcut.DUAL_PRICES | Shortcut.FIXED_DEMAND | Shortcut.DIRECT_ARRIVALS
    flows = (Flow(_DUE, "Owed from before", "due", given=inputs.OPENING_BACKLOG),)
    limits = (
        Limit(
            inputs.OPENING_BACKLOG,
            45,
            "the opening backlog cannot be delivered in time",
            "it cannot deliver the opening backlog",
        ),
    )

    def is_used(self) -> bool:
        return bool(self._due.any())

    @property
    def _due(self) -> Floats:
        is_first = np.arange(len(self.data.periods)) == 0
        return np.where(is_first, self.data[inputs.OPENING_BACKLOG], 0.0)

    def lot_effect(self) -> LotEffect:
        return LotEffect(owed=self.data[inputs.OPENING_BACKLOG])

    def build(self, model: Builder) -> None:
        data = self.data
        due = model.variables(_DUE, data.size, upper=self._due)
        model.limit(Bound(inputs.OPENING_BACKLOG), due[:, :1], self._due[:, :1], data.size)
        model.add(ORDERS, -due)

    def rules(self, plan: Plan) -> Iterator[Rule]:
        wrong = np.abs(plan.opening_backlog - self._due)
        yield Rule("the opening backlog", wrong, unit_size(self.data, plan))
