"""Using a route at all in a period takes a set-up: money, hours, and a minimum lot."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any, ClassVar

import numpy as np

from smoothplan.catalogue import inputs
from smoothplan.catalogue.kinds import Input
from smoothplan.features.base import Feature
from smoothplan.features.concerns import GuidesLots, HasPrices, KeepsWhole
from smoothplan.features.keys import FOR_SOME, SETUPS, STARTED, WORKED
from smoothplan.features.parts import Cost, Flow, Limit, LotEffect, LotGuide, Rule, Stage, Values
from smoothplan.features.scales import set_up, started
from smoothplan.features.shortcuts import Shortcut
from smoothplan.model.arrays import Floats, Mask
from smoothplan.model.plan import Plan
from smoothplan.solver.builder import Builder
from smoothplan.solver.keys import Key
from smoothplan.solver.program import Program

_LARGEST_LOT, _SMALLEST_LOT = Key("largest lot", FOR_SOME), Key("smallest lot", FOR_SOME)


class Setups(Feature, KeepsWhole, HasPrices, GuidesLots):
    allows = ~(Shortcut.PLAIN | Shortcut.INTERVALS)
    reasons: ClassVar = {
        Shortcut.INTERVALS: "with set-ups, a small change of demand can move a whole lot",
        Shortcut.CHASE: "a lot leaves stock over",
    }
    undelivered = "set-ups"
    flows = (Flow(Key("setups"), "Set-ups", "counted"),)
    limits = (
        Limit(
            inputs.MINIMUM_LOT,
            96,
            "the minimum lot is more than can be made, or than can be stored",
            "it conflicts with the minimum lot",
            is_searched=True,
            is_about_lots=True,
        ),
        Limit(
            inputs.SETUP_TIME,
            98,
            "the set-up times leave too few hours for demand to date",
            "its set-ups take too many hours",
            is_searched=True,
            is_about_lots=True,
        ),
    )

    @cached_property
    def _has_setups(self) -> Mask:
        """By route. Those whose set-ups a rule counts have them too."""
        routes = self.data.routes
        found = np.hstack([routes.setup_cost, routes.setup_time, routes.minimum_lot]).any(axis=1)
        assert isinstance(found, np.ndarray)
        found[routes.resource_setup_time.route] = True
        for term in (t for rule in self.data.problem.own_rules for t in rule.terms):
            if term.quantity == "Setups":
                found |= routes.chosen(term.of, term.route)
        return np.asarray(found)

    def is_used(self) -> bool:
        return bool(self._has_setups.any())

    def shortcuts(self) -> Shortcut:
        return self.allows & ~Shortcut.CHASE if self.data.routes.minimum_lot.any() else self.allows

    def lot_effect(self) -> LotEffect:
        return LotEffect()  # The bound is rounded up to whole lots.

    def lot_guide(self) -> LotGuide:
        return LotGuide(least=self.data.routes.minimum_lot)

    def build(self, model: Builder) -> None:
        data, routes = self.data, self.data.routes
        upper = self._has_setups[:, None] & routes.may_start
        setups, units = (
            model.variables(SETUPS, 1.0, routes.setup_cost, upper, 1 / 64),
            model[STARTED],
        )
        model.make_whole(setups)
        if data.shifts and routes.setup_time.any():
            model.add(WORKED, -routes.setup_time * setups)

        r = np.flatnonzero(self._has_setups)
        largest = self.peers.lots.most[r]
        model.inequality(
            _LARGEST_LOT, units[r] - largest * setups[r], data.route_size[r], some=len(r)
        )
        model.rests_on_lots(model.rows[_LARGEST_LOT], r[:, None])
        if (r := np.flatnonzero(routes.minimum_lot.any(1))).size:
            least = routes.minimum_lot[r]
            model.inequality(
                _SMALLEST_LOT, least * setups[r] - units[r], data.route_size[r], some=len(r)
            )

    def figures(self, values: Values) -> dict[str, Any]:
        by_route = np.round(values.unrounded(SETUPS)) + 0.0
        return {"setups": self.data.routes.by_product(by_route), "route_setups": by_route}

    def costs(self, values: Values) -> Iterator[Cost]:
        if self.data.is_given(inputs.SETUP_COST) or self.data.routes.setup_cost.any():
            yield Cost(Stage.FIXED, "Set-ups", values.spent(SETUPS))

    def rules(self, plan: Plan) -> Iterator[Rule]:
        data, units = self.data, started(self.data, plan)
        is_used = (units > 1e-8 * data.route_size) & self._has_setups[:, None]
        yield Rule("the set-ups", np.abs(set_up(data, plan) - is_used), 1.0)
        yield Rule("the minimum lot", is_used * data.routes.minimum_lot - units, data.route_size)

    def checked_cost(self, plan: Plan) -> float:
        return float((self.data.routes.setup_cost * set_up(self.data, plan)).sum())

    def without_idle_choices(self, program: Program, x: Floats) -> Floats:
        units, setups, x = program.variables[STARTED], program.variables[SETUPS], x.copy()
        x[setups] *= x[units] > 1e-8 * self.data.route_size
        return x

    def price_assumes(self) -> str:
        return "the set-ups stay as planned"

    def held_for_prices(self) -> tuple[Key, ...]:
        return (SETUPS,)

    def for_prices(self, program: Program, x: Floats) -> Program:
        lower, room = program.lower.copy(), program.variables[_LARGEST_LOT]
        lower[room] = np.where(x[program.variables[SETUPS][self._has_setups]] > 0.5, -np.inf, 0)
        return program._replace(lower=lower)

    def done_without(self) -> Iterator[Input]:
        if self.data.routes.minimum_lot.any():
            yield inputs.MINIMUM_LOT
