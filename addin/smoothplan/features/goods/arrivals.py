"""What is started reaches stock some periods later, and only the good units do."""

from collections.abc import Iterator
from typing import Any, ClassVar

import numpy as np

from smoothplan.catalogue import inputs
from smoothplan.features.base import Feature
from smoothplan.features.keys import ARRIVALS, STARTED
from smoothplan.features.parts import Flow, Limit, LotEffect, Rule, Values
from smoothplan.features.scales import started, unit_size
from smoothplan.features.shortcuts import Shortcut
from smoothplan.model.arrays import tidy
from smoothplan.model.plan import Plan
from smoothplan.solver.builder import Builder
from smoothplan.solver.keys import Key


class Arrivals(Feature):
    allows = ~(Shortcut.PLAIN | Shortcut.SEPARATE_PERIODS | Shortcut.INTERVALS)
    reasons: ClassVar = {
        Shortcut.INTERVALS: "they are not worked out beside lead times, yields or routes",
        Shortcut.SOURCES: "some of the units that are started never arrive",
    }
    flows = (Flow(Key("finished"), "Arrives from production", "finished"),)
    limits = (
        Limit(
            inputs.LEAD_TIME,
            95,
            "the lead time is too long: what is needed by then cannot arrive in time",
            "the lead time is too long for it",
            is_searched=True,
        ),
    )

    def is_used(self) -> bool:
        routes = self.data.routes
        return bool(routes.are_given or routes.lead_time.any() or (routes.yields != 1).any())

    def shortcuts(self) -> Shortcut:
        is_lossless = (self.data.routes.yields == 1).all()
        return self.allows if is_lossless else self.allows & ~Shortcut.SOURCES

    def lot_effect(self) -> LotEffect:
        return LotEffect()  # The bound is worked out in units started, from each lot's arrival on.

    def build(self, model: Builder) -> None:
        routes, units = self.data.routes, model[STARTED]
        good = units * (routes.yields * routes.may_start)
        model.add(ARRIVALS, good.into(routes.product[:, None], routes.arrival))
        model.cap(units, np.where(routes.may_start, np.inf, 0))
        if not routes.are_given:
            p, t = np.nonzero(routes.may_start)
            model.expect(model.rows[ARRIVALS][p, routes.arrival[p, t]], units[p, t])

    def figures(self, values: Values) -> dict[str, Any]:
        routes, finished = self.data.routes, np.zeros_like(self.data.demand)
        good = values.unrounded(STARTED) * routes.yields
        np.add.at(finished, (routes.product[:, None], routes.arrival), good)
        return {"finished": tidy(finished, self.data.size)}

    def rules(self, plan: Plan) -> Iterator[Rule]:
        data, routes, periods = self.data, self.data.routes, len(self.data.periods)
        due, too_late = np.zeros((2, *plan.output.shape))
        units = started(data, plan)
        leads, yields = (np.broadcast_to(x, units.shape) for x in (routes.lead_time, routes.yields))
        for r, t in np.argwhere(units).tolist():
            if t + leads[r, t] < periods:
                due[routes.product[r], t + int(leads[r, t])] += units[r, t] * yields[r, t]
            else:
                too_late[routes.product[r], t] += units[r, t]
        yield Rule("the lead time and yield", np.abs(due - plan.finished), unit_size(data, plan))
        yield Rule("output that arrives too late", too_late, unit_size(data, plan))
