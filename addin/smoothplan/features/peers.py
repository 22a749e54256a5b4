"""What the features in use add up to. Each feature sees the others only through this."""

from collections.abc import Callable
from functools import cached_property, reduce
from operator import and_
from typing import Any, TypeVar

import numpy as np

from smoothplan.catalogue import inputs
from smoothplan.features.concerns import FloorsStock, GuidesLots
from smoothplan.features.lot_bounds import LotBounds
from smoothplan.features.parts import Flow, LotGuide, Role
from smoothplan.features.shortcuts import ALL, Shortcut
from smoothplan.model.arrays import Arrays, Floats
from smoothplan.model.plan import Plan

Concern = TypeVar("Concern")


class Peers:
    def __init__(self, data: Arrays) -> None:
        self._data = data
        self.features: list[Any] = []
        self.lots = self.lot_bounds()
        """For the program that is being built."""

    def lot_bounds(self, **options: Any) -> LotBounds:
        return LotBounds(
            self._data, lambda: [each.lot_effect() for each in self.features], **options
        )

    def lot_guide(self) -> LotGuide:
        """All the features' guides as one."""
        guides = [LotGuide(), *(feature.lot_guide() for feature in self.having(GuidesLots))]
        return LotGuide(
            least=reduce(np.maximum, (each.least for each in guides)),
            life=reduce(np.minimum, (each.life for each in guides)),
            shortfall_cost=reduce(np.minimum, (each.shortfall_cost for each in guides)),
        )

    def having(self, concern: Callable[..., Concern]) -> list[Concern]:
        """The features that inherit from this class of `concerns`."""
        return [feature for feature in self.features if concern in type(feature).__mro__]

    @cached_property
    def _shortcuts(self) -> Shortcut:
        return reduce(and_, (feature.shortcuts() for feature in self.features), ALL)

    def allow(self, shortcut: Shortcut) -> bool:
        return shortcut in self._shortcuts

    def flows(self, *roles: Role) -> list[Flow]:
        return [flow for feature in self.features for flow in feature.flows if flow.role in roles]

    def total(self, plan: Plan, *roles: Role) -> Floats:
        """The sum of all the flows with these roles."""
        return sum((flow.of(plan) for flow in self.flows(*roles)), np.zeros_like(plan.output))

    def arrivals(self, plan: Plan) -> Floats:
        """All that enters stock in each period."""
        return self.total(plan, "finished" if self.flows("finished") else "made", "arrives")

    def floor_by_period(self) -> Floats:
        """The higher of the minimum stock and the cover."""
        floors = [each.stock_floor() for each in self.having(FloorsStock)]
        return np.asarray(np.max([np.zeros_like(self._data.demand), *floors], axis=0))

    def required_stock(self) -> Floats:
        """The same, with the closing stock in the last period."""
        floor = self.floor_by_period()
        floor[:, -1:] = np.maximum(floor[:, -1:], self._data[inputs.CLOSING_STOCK])
        return floor
