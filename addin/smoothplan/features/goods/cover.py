"""Each ending stock covers the product's own demand for a while to come."""

from collections.abc import Iterator
from functools import cached_property
from typing import ClassVar

import numpy as np

from smoothplan.catalogue import inputs
from smoothplan.catalogue.kinds import Input
from smoothplan.features.base import Feature
from smoothplan.features.concerns import FloorsStock, HasPrices
from smoothplan.features.keys import ASKED, COUNTED_STOCK
from smoothplan.features.parts import Limit, LotEffect, Rule
from smoothplan.features.scales import unit_size
from smoothplan.features.shortcuts import Shortcut
from smoothplan.model.arrays import Floats, Indexes
from smoothplan.model.plan import Plan
from smoothplan.solver.builder import Builder
from smoothplan.solver.keys import Key
from smoothplan.solver.sums import Sum, Variables

_COVERS = (inputs.PERIODS_OF_COVER, inputs.DAYS_OF_COVER)


class Cover(Feature, FloorsStock, HasPrices):
    allows = ~(
        Shortcut.PLAIN | Shortcut.FIXED_DEMAND | Shortcut.SEPARATE_PERIODS | Shortcut.INTERVALS
    )
    reasons: ClassVar = {Shortcut.INTERVALS: "cover ties each period's stock to later demand"}
    limits = tuple(
        Limit(
            each,
            41,
            f"the stock for the {each.name.lower()} cannot be built up in time, or there is no room for it",
            "it cannot keep the cover",
            is_searched=True,
        )
        for each in _COVERS
    )

    def is_used(self) -> bool:
        return any(self.data[each].any() for each in _COVERS)

    @cached_property
    def _demand(self) -> Floats:
        """With that of the periods after the plan, where a product's last figure repeats."""
        rows = [[*item.demand, *item.later_demand] for item in self.data.problem.products]
        width = max(map(len, rows))
        return np.array([row + row[-1:] * (width - len(row)) for row in rows], dtype=float)

    def _lengths(self, cover: Input) -> Floats:
        days = self.data.problem.calendar_days if cover is inputs.DAYS_OF_COVER else None
        given = np.atleast_1d(np.array(1 if days is None else days, dtype=float))
        return given[np.minimum(np.arange(self._demand.shape[1]), len(given) - 1)]

    def _shares(self, cover: Input) -> Iterator[tuple[Indexes, Floats]]:
        """For one period ahead, then two and so on: which period that is, and the share covered."""
        lengths, left = self._lengths(cover), self.data[cover] + np.zeros_like(self.data.demand)
        last = len(lengths) - 1
        for step in range(1, last + 2):
            ahead = np.minimum(np.arange(len(self.data.periods)) + step, last)
            # The last period repeats for as long as is needed.
            taken = np.where(ahead == last, left, np.minimum(left, lengths[ahead]))
            yield ahead, taken / lengths[ahead]
            left = left - taken
            if not left.any():
                return

    def lot_effect(self) -> LotEffect:
        return LotEffect()  # `Stock` declares all the floors together.

    def build(self, model: Builder) -> None:
        data, asked = self.data, model[ASKED]
        if (later := self._demand[:, len(data.periods) :]).size:
            given = model.given(Key("later demand"), later, data.size, period=0)
            asked = Variables(np.hstack([asked.index, given.index]))
        for cover in (each for each in _COVERS if data[each].any()):
            needed = sum((share * asked[:, ahead] for ahead, share in self._shares(cover)), Sum())
            model.inequality(Key(cover.name), needed - model[COUNTED_STOCK], data.size)

    def stock_floor(self) -> Floats:
        demand = self._demand
        floors = [[demand[:, t] * share for t, share in self._shares(each)] for each in _COVERS]
        return np.asarray(np.max([np.sum(parts, axis=0) for parts in floors], axis=0))

    def rules(self, plan: Plan) -> Iterator[Rule]:
        """From demand to date, which runs on in a straight line after the last period."""
        for cover in _COVERS:
            ends, needed = np.cumsum([0, *self._lengths(cover)]), np.zeros_like(plan.stock)
            for p, demand in enumerate(self._demand):
                to_date, until = np.cumsum([0, *demand]), ends[1:] + self.data[cover][p]
                beyond = np.maximum(until - ends[-1], 0) * demand[-1] / (ends[-1] - ends[-2])
                covered = np.interp(until, ends, to_date) + beyond - to_date[1:]
                needed[p] = covered[: len(self.data.periods)]
            yield Rule(
                cover.name.lower(),
                needed - self.peers.total(plan, "held", "short"),
                unit_size(self.data, plan),
            )

    def done_without(self) -> Iterator[Input]:
        return (each for each in _COVERS if self.data[each].any())
