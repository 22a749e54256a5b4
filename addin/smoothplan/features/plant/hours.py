"""The shifts supply the hours that output takes."""

from collections.abc import Iterator

import numpy as np

from smoothplan.features.base import Feature
from smoothplan.features.keys import HOURS, STARTED, WORKED
from smoothplan.features.parts import LotEffect, Rule
from smoothplan.features.scales import later_shifts, set_up, started
from smoothplan.features.shortcuts import ALL, Shortcut
from smoothplan.model.plan import Plan
from smoothplan.solver.builder import Builder


class Hours(Feature):
    """All pools' hours serve all routes. A `Labour` says how many there are, and what is paid."""

    def shortcuts(self) -> Shortcut:
        """Where a unit takes no time, hours cannot be turned into units."""
        return (
            ALL
            if self.data.routes.hours.all()
            else ~(Shortcut.PLAIN | Shortcut.SOURCES | Shortcut.INTERVALS)
        )

    def is_used(self) -> bool:
        return bool(self.data.shifts)

    def lot_effect(self) -> LotEffect:
        return LotEffect()

    def build(self, model: Builder) -> None:
        data, size = self.data, self.data.hours_size
        hours = model.variables(HOURS, size, data.labour, avoid=later_shifts(data))
        model.equation(WORKED, hours - data.routes.hours * model[STARTED], size)

    def rules(self, plan: Plan) -> Iterator[Rule]:
        data, routes = self.data, self.data.routes
        needed = started(data, plan) * routes.hours + set_up(data, plan) * routes.setup_time
        yield Rule("the hours worked", np.abs(plan.used.sum(0) - needed.sum(0)), data.hours_size)
