"""Demand as a limit: where there is no plan, some of it may have to go."""

import numpy as np

from smoothplan.catalogue import inputs
from smoothplan.features.base import Feature
from smoothplan.features.keys import DEMAND
from smoothplan.features.parts import Limit, LotEffect
from smoothplan.features.shortcuts import ALL, Shortcut
from smoothplan.model.arrays import Floats
from smoothplan.solver.builder import Builder
from smoothplan.solver.keys import Bound


class Demand(Feature):
    allows = ALL
    limits = (Limit(inputs.DEMAND, 110, None),)

    def lot_effect(self) -> LotEffect:
        return LotEffect()

    def build(self, model: Builder) -> None:
        bound = Bound(inputs.DEMAND)
        most = self._most_to_drop() if bound in model.soft else self.data.demand
        if (give := model.give(bound, most, self.data.size)) is not None:
            model.add(DEMAND, give)

    def _most_to_drop(self) -> Floats:
        """Demand that may be let go is no obstacle, unless the stock must cover it."""
        data = self.data
        costs = [data[flow.cost] for flow in self.peers.flows("dropped") if flow.cost]
        is_harmless = np.isfinite(costs).any(0) & self.peers.allow(Shortcut.FIXED_DEMAND)
        return np.where(is_harmless, 0, data.demand - data[inputs.MINIMUM_SALES])
