"""Head counts that the plan may change, one for each class of worker. Shift capacities are per worker."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cached_property
from typing import Any, ClassVar

import numpy as np

from smoothplan.catalogue import inputs
from smoothplan.features.concerns import HasPrices, KeepsWhole, Mends
from smoothplan.features.keys import BY_CLASS, BY_POOL, HIRED, HOURS, LAID_OFF, WORKERS
from smoothplan.features.labour import Labour
from smoothplan.features.parts import (
    Cost,
    Limit,
    LotEffect,
    Rule,
    Stage,
    Values,
    Variant,
    with_one_more,
)
from smoothplan.features.shortcuts import Shortcut
from smoothplan.model.arrays import Floats, Indexes, Mask, finite, tidy
from smoothplan.model.plan import Classes, Plan
from smoothplan.model.problem import Problem
from smoothplan.solver.builder import Builder
from smoothplan.solver.directions import MORE, Directions
from smoothplan.solver.keys import Bound, Key
from smoothplan.solver.program import Program
from smoothplan.solver.sums import Sum

_TRAINEES, _HEAD_COUNT = Key("trainees", BY_CLASS), Key("head count", BY_CLASS)
_STAFFED, _UNWORKED = Key("staffed", BY_POOL), Key("unworked", BY_POOL)


class Workforce(Labour, KeepsWhole, HasPrices, Mends):
    about_commitment = "A commitment is a floor on the head count in every period."
    has_fixed_hours = False
    allows = ~Shortcut.SEPARATE_PERIODS
    reasons: ClassVar = {Shortcut.SOURCES: "a shift's hours come from several classes of worker"}
    limits = (
        Limit(
            inputs.COMMITMENT,
            10,
            "the committed head count is more than the plant may employ or keep busy",
            "the committed workers could not be kept busy",
        ),
        Limit(
            inputs.MINIMUM_WORKERS,
            50,
            "the minimum head count is more than the plant may employ or keep busy",
            "the minimum head count could not be kept busy",
        ),
        Limit(
            inputs.MAXIMUM_WORKERS,
            80,
            "the maximum head count cannot make enough for demand to date",
            "it needs more than the maximum head count",
        ),
        Limit(
            inputs.TRAINING_PERIODS,
            82,
            "those who are hired cannot be trained in time",
            "those who are hired cannot be trained in time",
            is_searched=True,
        ),
    )

    def is_used(self) -> bool:
        return bool(self.data.problem.classes)

    def shortcuts(self) -> Shortcut:
        return self.allows if self.data.pools_are_shifts else self.allows & ~Shortcut.SOURCES

    @cached_property
    def _most(self) -> float:
        return float(self.data.of_classes(inputs.MAXIMUM_WORKERS).sum())

    @cached_property
    def _is_whole(self) -> Mask:
        return np.asarray(self.data.of_classes(inputs.WHOLE_WORKERS)[:, 0] > 0)

    @cached_property
    def _is_kept_busy(self) -> Mask:
        """By pool: the first shift of a class that may have no idle time."""
        pools, may_idle = self.data.pools, self.data.of_classes(inputs.IDLE_TIME_ALLOWED)
        return np.asarray(pools.is_first[:, None] & (may_idle[pools.worker_class] == 0))

    @cached_property
    def _trainer_hours(self) -> Floats:
        """By pool: what each trainee takes from the first shift of their class."""
        pools = self.data.pools
        each = self.data.of_classes(inputs.TRAINER_HOURS)[pools.worker_class]
        return np.asarray(each * pools.is_first[:, None])

    def _trainee_wage(self) -> Floats:
        wage = self.data.of_classes(inputs.WAGE)
        given = np.array([[each.trainee_wage] for each in self.data.problem.classes], dtype=float)
        return np.where(np.isnan(given), wage, given)

    def _changed(self, problem: Problem, **changes: Any) -> Problem:
        return problem.with_classes([replace(each, **changes) for each in problem.classes])

    def lot_effect(self) -> LotEffect:
        data = self.data
        most = data.of_classes(inputs.MAXIMUM_WORKERS)[data.pools.worker_class]
        hours = (np.where(data.capacity > 0, most, 0) * data.capacity).sum(0)
        return LotEffect.of_hours(data, hours)._replace(may_reward_surplus=not self.may_idle())

    # The program

    def build(self, model: Builder) -> None:
        data, of_classes = self.data, self.data.of_classes
        # About how many workers the peak demand would take.
        size = data.hours_size / (float(finite(data.capacity).sum(0).max()) or data.hours_size)
        workers = model.variables(WORKERS, size, of_classes(inputs.WAGE))
        hired = model.variables(HIRED, size, of_classes(inputs.HIRING_COST), avoid=1 / (8 * size))
        laid_off = model.variables(
            LAID_OFF, size, of_classes(inputs.LAYOFF_COST), avoid=1 / (8 * size)
        )
        training, opening = (
            of_classes(inputs.TRAINING_PERIODS).astype(np.intp),
            np.zeros(hired.index.shape),
        )
        opening[:, :1] = of_classes(inputs.OPENING_WORKERS)
        stayed = (1 - of_classes(inputs.ATTRITION)) * workers.earlier()
        model.equation(
            _HEAD_COUNT, workers - stayed - hired.earlier(training) + laid_off, size, equals=opening
        )
        model.make_whole(workers[self._is_whole])
        model.make_whole(hired[self._is_whole & (training[:, 0] > 0)])
        for each in (inputs.MINIMUM_WORKERS, inputs.MAXIMUM_WORKERS):
            model.limit(Bound(each), workers, of_classes(each), size)
        model.also_name(
            model.total(WORKERS, np.ones_like(training, dtype=float), size), WORKERS.total
        )

        own = data.pools.worker_class
        unworked = model.variables(
            _UNWORKED, data.hours_size, 0, np.where(self._is_kept_busy, 0, np.inf)
        )
        model.equation(
            _STAFFED, model[HOURS] + unworked - data.capacity * workers[own], data.hours_size
        )
        if training.any():
            trainees = model.variables(_TRAINEES, size, self._trainee_wage())
            lags = range(min(int(training.max()), len(data.periods)))
            learning = sum(((lag < training) * hired.earlier(lag) for lag in lags), Sum())
            model.equation(_TRAINEES, trainees - learning, size, usually=trainees)
            model.add(_STAFFED, self._trainer_hours * trainees[own])

    def commit(self, program: Program, level: float) -> Program:
        workers, lower = program.variables[WORKERS.total], program.lower.copy()
        lower[workers] = np.maximum(lower[workers], level)
        return program._replace(lower=lower)

    def limit_commitment(self, model: Builder) -> None:
        level = self.data.problem.commitment
        model.limit(Bound(inputs.COMMITMENT), model[WORKERS.total], [level], level)

    # The plan

    def figures(self, values: Values) -> dict[str, Any]:
        data, pools = self.data, self.data.pools
        like, size = values.unrounded(WORKERS), data.hours_size
        heads = [values.of(key, like) for key in (WORKERS, _TRAINEES, HIRED, LAID_OFF)]
        teaching = self._trainer_hours * heads[1][pools.worker_class]
        available = tidy(data.capacity * like[pools.worker_class] - teaching, size)
        is_first = pools.is_first[:, None]  # Wages pay for the first shift, worked or not.
        wage = data.of_classes(inputs.WAGE)[pools.worker_class]
        rate = wage / np.where(is_first & (data.capacity > 0), data.capacity, np.inf)
        used = tidy(values.of(HOURS, data.labour), size)
        figures = {"available": available} | self.idle_figures(used, available * is_first, rate)
        figures |= {
            name: tidy(data.by_shift(figures[name]), size) for name in ("available", "used", "idle")
        }
        totals = (
            tidy(each.sum(0), max(each.max(), 1)) if each[1:].size else each[0] for each in heads
        )
        return (
            figures
            | dict(zip(Classes._fields, totals))
            | {"classes": Classes._make([*heads, used])}
        )

    def costs(self, values: Values) -> Iterator[Cost]:
        parts = {"Shift labour": HOURS, "Wages": WORKERS, "Trainees' wages": _TRAINEES}
        parts |= {"Hiring": HIRED, "Layoffs": LAID_OFF}
        return (
            Cost(Stage.LABOUR, name, values.spent(key))
            for name, key in parts.items()
            if values.has(key)
        )

    # The check

    def rules(self, plan: Plan) -> Iterator[Rule]:
        data, own, of_classes = self.data, plan.classes, self.data.of_classes
        assert own is not None
        heads = max(float(own.workers.max()), of_classes(inputs.OPENING_WORKERS).max(), 1.0)
        which, size = data.pools.worker_class, data.hours_size
        capacity = data.capacity * own.workers[which] - self._trainer_hours * own.trainees[which]
        yield Rule("shift capacity", np.maximum(own.used - capacity, -own.used), size)
        yield Rule("the rule against idle time", (capacity - own.used) * self._is_kept_busy, size)
        yield Rule("the classes' hours", np.abs(data.by_shift(own.used) - plan.used), size)
        yield Rule("the classes' head count", np.abs(own.workers.sum(0) - plan.workers), heads)
        workers, trainees = self._from_the_changes(own)
        yield Rule("the head count", np.abs(workers - own.workers), heads)
        yield Rule("the trainees", np.abs(trainees - own.trainees), heads)
        yield Rule("a negative hire or layoff", -np.minimum(own.hired, own.laid_off), heads)
        yield Rule("the commitment", plan.commitment - plan.workers, heads)
        yield Rule("minimum workers", of_classes(inputs.MINIMUM_WORKERS) - own.workers, heads)
        yield Rule("maximum workers", own.workers - of_classes(inputs.MAXIMUM_WORKERS), heads)
        whole = np.vstack([own.workers[self._is_whole], own.trainees[self._is_whole]])
        yield Rule("whole workers", np.abs(whole - np.round(whole)), 100.0)

    def _from_the_changes(self, own: Classes) -> tuple[Floats, Floats]:
        """Workers and trainees, as each period's hires and layoffs would leave them."""
        workers, trainees = np.zeros((2, *own.workers.shape))
        for c, each in enumerate(self.data.problem.classes):
            wait = int(each.training_periods)
            for t in range(len(self.data.periods)):
                before = own.workers[c, t - 1] * (1 - each.attrition) if t else each.opening_workers
                workers[c, t] = (
                    before + (own.hired[c, t - wait] if t >= wait else 0) - own.laid_off[c, t]
                )
                trainees[c, t] = own.hired[c, max(t - wait + 1, 0) : t + 1].sum()
        return workers, trainees

    def checked_cost(self, plan: Plan) -> float:
        own, rate = plan.classes, self.data.of_classes
        assert own is not None
        paid = rate(inputs.WAGE) * own.workers + self._trainee_wage() * own.trainees
        paid = paid + rate(inputs.HIRING_COST) * own.hired + rate(inputs.LAYOFF_COST) * own.laid_off
        return float((self.data.labour * own.used).sum() + paid.sum())

    # Prices and commitments

    def capacity_worth(
        self, directions: Directions, commitment: float
    ) -> tuple[Floats, Floats, Mask]:
        """With several classes, a shift's hour is that of the class for which it is worth most."""
        rates, exact = directions.rates(directions.program.rows[_STAFFED], MORE)
        worth = np.full((len(self.data.shifts), rates.shape[1]), -np.inf)
        np.maximum.at(worth, self.data.pools.shift, -rates)
        return worth, rates, self.data.by_shift(np.where(exact, 0.0, 1.0)) == 0

    def one_more(self, plan: Plan) -> Iterator[Variant]:
        assert plan.classes is not None
        return with_one_more(self.data, inputs.MAXIMUM_WORKERS, plan.classes.workers)

    def commitment_edges(
        self, base: Plan, listed: float, is_feasible: Callable[[float], bool]
    ) -> list[float]:
        top = min(float(math.ceil(max(1.1 * base.workers.max(), listed))), self._most)
        if not is_feasible(top):  # Hiring may be slow, or more workers may overfill the store.
            low = max(listed, float(base.workers.min()))
            for _ in range(20):
                middle = (low + top) / 2
                low, top = (middle, top) if is_feasible(middle) else (low, middle)
            top = math.floor(low * 1e4) / 1e4
        return [0.0, top] if top > 0 else []

    def commitment_slope(
        self, program: Program, reduced: Floats, level: float, piece: int
    ) -> float:
        total: Indexes = program.variables[WORKERS.total]
        least = self.data.of_classes(inputs.MINIMUM_WORKERS)
        is_the_floor = level > (0 if least[1:].size else least[0, 0])
        return float(np.maximum(reduced[total], 0).sum()) if is_the_floor else 0.0

    def commitment_step(self) -> float:
        return 1.0 if self._is_whole.all() else 0.01

    def price_assumes(self) -> str | None:
        return "the head count stays as planned" if self._is_whole.any() else None

    def held_for_prices(self) -> tuple[Key, ...]:
        return WORKERS, HIRED

    # Mends

    def in_fractions(self, problem: Problem) -> Problem:
        return self._changed(problem, whole_workers=False)

    def other_mends(self) -> Iterator[Variant]:
        if not self.may_idle():
            rested = self._changed(self.data.problem, idle_time_allowed=True)
            yield Variant("idle time", "Set 'Idle time allowed' to yes", rested)

    # Words

    def may_idle(self) -> bool:
        return not self._is_kept_busy.any()

    def undelivered_cost(self) -> str:
        return "wages, hiring and layoffs"

    def why_no_plan(self, level: float) -> str:
        of_classes = self.data.of_classes
        if level > self._most:
            return "has no plan: it is above Maximum workers"
        hires = np.where(
            of_classes(inputs.TRAINING_PERIODS) > 0, 0, of_classes(inputs.MAXIMUM_HIRES)
        )
        if level > (of_classes(inputs.OPENING_WORKERS) + hires).sum():
            cause = "training" if of_classes(inputs.TRAINING_PERIODS).any() else "Maximum hires"
            return f"has no plan: {cause} does not allow so many in the first period"
        return "has no plan"
