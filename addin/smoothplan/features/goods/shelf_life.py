"""Units that spoil. The oldest go first, so a stock is fresh if recent arrivals can account for it."""

from collections.abc import Iterator

import numpy as np

from smoothplan.catalogue import inputs
from smoothplan.features.base import Feature
from smoothplan.features.concerns import GuidesLots
from smoothplan.features.keys import ARRIVED, BALANCE, FOR_SOME, STOCK
from smoothplan.features.parts import Flow, Limit, LotEffect, LotGuide, Rule
from smoothplan.features.scales import each_unit, unit_size
from smoothplan.features.shortcuts import Shortcut
from smoothplan.model.plan import Plan
from smoothplan.solver.builder import Builder
from smoothplan.solver.keys import Key
from smoothplan.solver.sums import Sum, Variables

_THROWN_AWAY, _FRESH = Key("thrown_away"), Key("fresh stock", FOR_SOME)


class ShelfLife(Feature, GuidesLots):
    allows = Shortcut.DUAL_PRICES | Shortcut.FIXED_DEMAND
    flows = (Flow(_THROWN_AWAY, "Thrown away", "used", phrase="throws away {}"),)
    limits = (
        Limit(
            inputs.SHELF_LIFE,
            60,
            "what is made ahead would be past its shelf life",
            "its stock would spoil",
            is_searched=True,
        ),
    )

    def is_used(self) -> bool:
        return bool(np.isfinite(self.data[inputs.SHELF_LIFE]).any())

    def lot_effect(self) -> LotEffect:
        # A floor under a product that spoils is made again and again, and so are its components.
        return LotEffect(may_reward_surplus=bool(self.data.components.any()))

    def lot_guide(self) -> LotGuide:
        return LotGuide(life=self.data[inputs.SHELF_LIFE])

    def build(self, model: Builder) -> None:
        data, life = self.data, self.data[inputs.SHELF_LIFE]
        periods = np.arange(len(data.periods))
        may_go = np.where(np.isfinite(life), np.inf, 0)
        avoid = 2 * len(periods) * each_unit(data)
        model.add(BALANCE, -model.variables(_THROWN_AWAY, data.size, upper=may_go, avoid=avoid))
        spoils = np.flatnonzero(life[:, 0] < len(periods))
        if not spoils.size:
            return
        life, arrived = life[spoils], Variables(model[ARRIVED].index[spoils])
        ages = range(int(life.max()))
        recent = sum((data.kept**age * (age < life) * arrived.earlier(age) for age in ages), Sum())
        opening = data.opening_stock[spoils] * data.kept**periods * (periods < life)
        left = model[STOCK][spoils] - recent
        model.inequality(_FRESH, left, data.size[spoils], at_most=opening, some=len(spoils))

    def rules(self, plan: Plan) -> Iterator[Rule]:
        data, size = self.data, unit_size(self.data, plan)
        life, arrived = data[inputs.SHELF_LIFE], self.peers.arrivals(plan)
        arrived[:, :1] += data.opening_stock
        fresh = plan.stock.copy()
        for p in np.flatnonzero(life[:, 0] < len(data.periods)):
            left = np.append(data.kept ** np.arange(life[p, 0]), 0)
            fresh[p] = np.convolve(arrived[p], left)[: len(data.periods)]
        yield Rule("shelf life", plan.stock - fresh, size)
        yield Rule("units thrown away", plan.thrown_away * np.isinf(life), size)
