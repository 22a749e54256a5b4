"""Shifts and machines that the plan may open or close, period by period."""

from abc import abstractmethod
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any, ClassVar

import numpy as np

from smoothplan.catalogue import inputs
from smoothplan.features import keys
from smoothplan.features.base import Feature
from smoothplan.features.concerns import KeepsWhole
from smoothplan.features.parts import Cost, LotEffect, Rule, Stage, Values
from smoothplan.features.shortcuts import Shortcut
from smoothplan.model.arrays import Floats, Mask
from smoothplan.model.plan import Plan
from smoothplan.model.problem import Resource, Shift
from smoothplan.solver.builder import Builder
from smoothplan.solver.keys import Bound, Key
from smoothplan.solver.program import Program
from smoothplan.solver.sums import Sum, Variables


class Opening(Feature, KeepsWhole):
    """What shifts and resources share: a number that are open, and the costs of that."""

    allows = ~(Shortcut.PLAIN | Shortcut.SEPARATE_PERIODS | Shortcut.INTERVALS)
    reasons: ClassVar = {Shortcut.INTERVALS: "what is open ties the periods together"}
    undelivered = "fixed and start costs"
    open: ClassVar[Key]
    starts: ClassVar[Key]

    @property
    @abstractmethod
    def _owners(self) -> Sequence[Shift | Resource]: ...

    @property
    @abstractmethod
    def _number(self) -> Floats:
        """The most that can be open."""

    @cached_property
    def _is_choice(self) -> Mask:
        return np.array([[each.opens_by_choice] for each in self._owners], dtype=bool)

    def _costs(self) -> tuple[Floats, Floats]:
        """Fixed costs and start costs. With nothing said of the start, the first period's is free."""
        fixed, start = (
            self.data.table((getattr(owner, each.field) for owner in self._owners), 0)
            for each in (inputs.FIXED_COST, inputs.START_COST)
        )
        start[:, 0] *= [owner.open_at_start is not None for owner in self._owners]
        return fixed, start

    def _at_the_start(self) -> Floats:
        return np.array([[owner.open_at_start or 0] for owner in self._owners], dtype=float)

    def is_used(self) -> bool:
        return bool(self._is_choice.any())

    def lot_effect(self) -> LotEffect:
        return LotEffect()

    def build(self, model: Builder) -> None:
        (fixed, start), size = self._costs(), np.maximum(self._number.max(1, keepdims=True), 1)
        are_open = model.variables(self.open, size, fixed, self._number, 1 / (64 * size))
        model.make_whole(are_open)
        model.hold_up(are_open, self._number * ~self._is_choice)
        if start.any():
            started, before = model.variables(self.starts, size, start), np.zeros_like(start)
            before[:, :1] = self._at_the_start()
            more = are_open - are_open.earlier()
            model.inequality(Key("more open", self.open.axes), more - started, size, at_most=before)

    def _only_while_open(
        self,
        model: Builder,
        key: Key,
        hours: Sum,
        each: Floats,
        bound: Bound,
        by_lots: Floats,
        size: Any,
    ) -> None:
        """``hours <= each * open``. Where ``each`` is unlimited, the hours of the largest lots stand in."""
        is_unlimited, applies = np.isinf(each), self._is_choice
        room = applies * np.where(is_unlimited, by_lots, each)
        if (give := model.giving(bound)) is not None:
            hours = hours - give
        model.inequality(key, applies * hours - room * model[self.open], size)
        model.rests_on_lots(model.rows[key][is_unlimited & applies])

    def costs(self, values: Values) -> Iterator[Cost]:
        if any(owner.fixed_cost is not None for owner in self._owners):
            yield Cost(Stage.FIXED, "Fixed costs", values.spent(self.open))
        if values.has(self.starts):
            yield Cost(Stage.FIXED, "Start costs", values.spent(self.starts))

    @abstractmethod
    def _open_in(self, plan: Plan) -> Floats: ...

    def rules(self, plan: Plan) -> Iterator[Rule]:
        are_open = self._open_in(plan)
        least = np.where(self._is_choice, 0, self._number)
        yield Rule(
            "the number open",
            np.abs(are_open - np.clip(np.round(are_open), least, self._number)),
            1.0,
        )

    def checked_cost(self, plan: Plan) -> float:
        (fixed, start), are_open = self._costs(), self._open_in(plan)
        started = np.maximum(np.diff(are_open, prepend=self._at_the_start()), 0)
        return float((fixed * are_open + start * started).sum())

    def price_assumes(self) -> str:
        return "what is open stays as planned"

    def held_for_prices(self) -> tuple[Key, ...]:
        return (self.open,)


def _as_bounds(program: Program, row: Key, hours: Variables, most: Floats) -> Program:
    """With the number open held, a row that limits hours is a plain ceiling, which can be priced."""
    lower, upper = program.lower.copy(), program.upper.copy()
    lower[program.variables[row]] = -np.inf
    upper[hours.index] = np.minimum(upper[hours.index], most)
    return program._replace(lower=lower, upper=upper)


_SHIFT_HOURS = Key("hours of open shifts", keys.BY_POOL)


class OpeningShifts(Opening):
    open, starts = keys.OPEN_SHIFTS, Key("shifts started", keys.BY_POOL)

    @property
    def _owners(self) -> Sequence[Shift]:
        return self.data.problem.shifts

    @property
    def _number(self) -> Floats:
        return np.ones_like(self.data.capacity)

    def build(self, model: Builder) -> None:
        super().build(model)
        data, routes, by_lots = self.data, self.data.routes, np.zeros(1)
        if (np.isinf(data.capacity) & self._is_choice).any():
            by_lots = (self.peers.lots.most * routes.hours + routes.setup_time).sum(0)
        worked, bound = (
            model[keys.HOURS] + model[keys.COMMITTED_HOURS],
            Bound(inputs.SHIFT_CAPACITY),
        )
        self._only_while_open(
            model, _SHIFT_HOURS, worked, data.capacity, bound, by_lots, data.hours_size
        )

    def figures(self, values: Values) -> dict[str, Any]:
        are_open = np.round(values.unrounded(self.open)) + 0.0
        return {"open_shifts": are_open, "available": np.where(are_open > 0, self.data.capacity, 0)}

    def _open_in(self, plan: Plan) -> Floats:
        return plan.open_shifts

    def rules(self, plan: Plan) -> Iterator[Rule]:
        yield from super().rules(plan)
        is_committed = np.arange(len(self._owners))[:, None] < plan.commitment
        yield Rule(
            "work on a closed shift", plan.used * (plan.open_shifts < 0.5), self.data.hours_size
        )
        yield Rule("a committed shift that is closed", is_committed - plan.open_shifts, 1.0)

    def for_prices(self, program: Program, x: Floats) -> Program:
        most = np.where(x[program.variables[self.open]] > 0.5, np.inf, 0)
        return _as_bounds(program, _SHIFT_HOURS, Variables(program.variables[keys.HOURS]), most)


_REGULAR, _EXTRA = (
    Key("hours of open machines", keys.BY_RESOURCE),
    Key("their overtime", keys.BY_RESOURCE),
)


class OpeningResources(Opening):
    open, starts = keys.OPEN_RESOURCES, Key("machines started", keys.BY_RESOURCE)

    @property
    def _owners(self) -> Sequence[Resource]:
        return self.data.problem.resources

    @property
    def _number(self) -> Floats:
        return self.data.machines

    def build(self, model: Builder) -> None:
        super().build(model)
        data, size = self.data, self.data.resource_size
        regular, overtime = data.resource_limits(np.ones_like(data.machines))
        is_unlimited = ((np.isinf(regular) | np.isinf(overtime)) & self._is_choice).any()
        by_lots = self._hours_of_the_largest_lots() if is_unlimited else np.zeros(1)
        for key, hours, each, limit in (
            (_REGULAR, keys.REGULAR_HOURS, regular, inputs.RESOURCE_HOURS),
            (_EXTRA, keys.OVERTIME, overtime, inputs.OVERTIME),
        ):
            if hours in model:
                self._only_while_open(model, key, model[hours], each, Bound(limit), by_lots, size)

    def _hours_of_the_largest_lots(self) -> Floats:
        routes, hours = self.data.routes, np.zeros_like(self.data.machines)
        route, resource, each = routes.resource_hours
        np.add.at(hours, resource, each * self.peers.lots.most[route])
        np.add.at(hours, routes.resource_setup_time.of, routes.resource_setup_time.amount)
        return hours

    def _open_in(self, plan: Plan) -> Floats:
        return plan.open_resources

    def for_prices(self, program: Program, x: Floats) -> Program:
        limits = self.data.resource_limits(np.round(x[program.variables[self.open]]))
        for key, hours, most in zip(
            (_REGULAR, _EXTRA), (keys.REGULAR_HOURS, keys.OVERTIME), limits
        ):
            if key in program.variables:
                program = _as_bounds(program, key, Variables(program.variables[hours]), most)
        return program
