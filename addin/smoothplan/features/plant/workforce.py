"""A head count that the plan may change. Shift capacities are then per worker."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from smoothplan.catalogue import inputs
from smoothplan.catalogue.kinds import Input
from smoothplan.features.labour import Labour
from smoothplan.features.parts import Cost, Limit, Rule, Stage, Tally, Values, Variant
from smoothplan.model import problem as stated
from smoothplan.model.arrays import Floats, Mask, finite, tidy
from smoothplan.model.plan import Plan
from smoothplan.model.problem import Problem
from smoothplan.solver.directions import MORE, Directions
from smoothplan.solver.program import Builder, Program


class Workforce(Labour):
    about_commitment = "A commitment is a floor on the head count in every period."
    has_fixed_hours = False
    ties_periods = True
    tallies_key = "workforce"
    tallies = (
        Tally("workers", "Workers", is_a_level=True),
        Tally("hired", "Hired"),
        Tally("laid_off", "Laid off"),
    )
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
    )

    def is_used(self) -> bool:
        return self.data.problem.workforce is not None

    @property
    def _force(self) -> stated.Workforce:
        assert self.data.problem.workforce
        return self.data.problem.workforce

    @property
    def _most(self) -> float:
        return math.inf if self._force.maximum_workers is None else self._force.maximum_workers

    def _rate(self, each: Input) -> Floats:
        """A cost per worker, in each period."""
        return np.asarray(self.data.table([getattr(self._force, each.field)], 0)[0])

    def _changed(self, problem: Problem, **changes: Any) -> Problem:
        return replace(problem, workforce=replace(self._force, **changes))

    # The program

    def build(self, model: Builder) -> None:
        data, force, shape = self.data, self._force, self.data.days.shape
        # About how many workers the peak demand would take.
        size = data.hours_size / (float(finite(data.capacity).sum(0).max()) or data.hours_size)
        workers = model.variables("workers", shape, size, self._rate(inputs.WAGE))
        if force.whole_workers:
            model.make_whole("workers")
        opening = np.zeros(shape)
        opening[0] = force.opening_workers
        heads = model.rows("head count", shape, size, opening)
        model.add(heads, workers)
        model.add(heads[1:], workers[:-1], -1)
        for name, cost, sign in (
            ("hired", self._rate(inputs.HIRING_COST), -1),
            ("laid_off", self._rate(inputs.LAYOFF_COST), 1),
        ):
            model.add(heads, model.variables(name, shape, size, cost, avoid=1 / (8 * size)), sign)
        model.at_least("minimum_workers", workers, [force.minimum_workers], size)
        model.at_most("maximum_workers", workers, [self._most], size)

        may_rest = np.full(data.capacity.shape, np.inf)
        may_rest[0] = np.inf if force.idle_time_allowed else 0
        staffed = model.rows("staffed", may_rest.shape, data.hours_size)
        model.add(staffed, model.variable["hours"])
        model.add(
            staffed, model.variables("unworked", may_rest.shape, data.hours_size, 0, may_rest)
        )
        model.add(staffed, workers, -data.capacity)

    def commit(self, program: Program, level: float) -> Program:
        workers, lower = program.variables["workers"], program.lower.copy()
        lower[workers] = np.maximum(lower[workers], level)
        return replace(program, lower=lower)

    def limit_commitment(self, model: Builder) -> None:
        level = self.data.problem.commitment
        model.at_least("commitment", model.variable["workers"], [level], level)

    # The plan

    def figures(self, values: Values) -> dict[str, Any]:
        data = self.data
        available = tidy(data.capacity * values.unrounded("workers"), data.hours_size)
        paid = np.zeros_like(available)
        paid[0] = available[0]  # Wages pay for the first shift, worked or not.
        rate = self._rate(inputs.WAGE) / np.where(data.capacity[:1] > 0, data.capacity[:1], np.inf)
        used = tidy(values.of("hours", data.labour), data.hours_size)
        return {"available": available} | self.idle_figures(used, paid, rate)

    def costs(self, values: Values) -> Iterator[Cost]:
        parts = {
            "Shift labour": "hours",
            "Wages": "workers",
            "Hiring": "hired",
            "Layoffs": "laid_off",
        }
        return (Cost(Stage.LABOUR, part, values.spent(name)) for part, name in parts.items())

    # The check

    def rules(self, plan: Plan) -> Iterator[Rule]:
        force, capacity = self._force, self.data.capacity * plan.workers
        yield self.check_capacity(plan, capacity)
        heads = max(float(plan.workers.max()), force.opening_workers, 1.0)
        change = np.diff(plan.workers, prepend=force.opening_workers)
        yield Rule("the head count", np.abs(change - plan.hired + plan.laid_off), heads)
        yield Rule("the head count", -np.minimum(plan.hired, plan.laid_off), heads)
        floor = max(force.minimum_workers, plan.commitment)
        yield Rule("minimum workers", floor - plan.workers, heads)
        yield Rule("maximum workers", plan.workers - self._most, heads)
        if force.whole_workers:
            yield Rule("whole workers", np.abs(plan.workers - np.round(plan.workers)), 100.0)
        if not force.idle_time_allowed:
            yield Rule(
                "the rule against idle time", capacity[0] - plan.used[0], self.data.hours_size
            )

    def checked_cost(self, plan: Plan) -> float:
        force = self._force
        paid = (
            np.multiply(force.wage, plan.workers)
            + np.multiply(force.hiring_cost, plan.hired)
            + np.multiply(force.layoff_cost, plan.laid_off)
        )
        return float((self.data.labour * plan.used).sum() + paid.sum())

    # Prices and commitments

    def capacity_worth(
        self, directions: Directions, commitment: float
    ) -> tuple[Floats, Floats, Mask]:
        rates, exact = directions.rates(directions.program.rows["staffed"], MORE)
        return -rates, rates, exact

    def one_more(self, plan: Plan) -> Iterator[Variant]:
        if plan.workers.max() > self._most - 1:
            raised = self._changed(self.data.problem, maximum_workers=self._most + 1)
            yield Variant(inputs.MAXIMUM_WORKERS.name, "worker", raised)

    def commitment_edges(
        self, base: Plan, listed: float, is_feasible: Callable[[float], bool]
    ) -> list[float]:
        top = min(float(math.ceil(max(1.1 * base.workers.max(), listed))), self._most)
        is_sure = self.may_idle() and self._force.maximum_hires is None
        # Without idle time, more workers can overfill the store.
        if not (is_sure or is_feasible(top)):
            low = max(listed, float(base.workers.min()))
            for _ in range(20):
                middle = (low + top) / 2
                low, top = (middle, top) if is_feasible(middle) else (low, middle)
            top = math.floor(low * 1e4) / 1e4
        return [0.0, top] if top > 0 else []

    def commitment_slope(
        self, program: Program, reduced: Floats, level: float, piece: int
    ) -> float:
        floors = np.maximum(reduced[program.variables["workers"]], 0)
        return float(floors.sum()) if level > self._force.minimum_workers else 0.0

    def commitment_step(self) -> float:
        return 1.0 if self._force.whole_workers else 0.01

    def price_assumes(self) -> str | None:
        return "the head count stays as planned" if self._force.whole_workers else None

    def held_for_prices(self) -> tuple[str, ...]:
        return ("workers",) if self._force.whole_workers else ()

    # Mends

    def in_fractions(self, problem: Problem) -> Problem:
        return self._changed(problem, whole_workers=False)

    def other_mends(self) -> Iterator[Variant]:
        if not self.may_idle():
            rested = self._changed(self.data.problem, idle_time_allowed=True)
            yield Variant("idle time", "Set 'Idle time allowed' to yes", rested)

    # Words

    def may_idle(self) -> bool:
        return self._force.idle_time_allowed

    def undelivered_cost(self) -> str:
        return "wages, hiring and layoffs"

    def why_no_plan(self, level: float) -> str:
        if level > self._most:
            return "has no plan: it is above Maximum workers"
        if level > self._force.opening_workers + (
            math.inf if (most := self._force.maximum_hires) is None else most
        ):
            return "has no plan: Maximum hires does not allow so many in the first period"
        if self.may_idle():
            return "has no plan"
        return "has no plan: with no idle time, so many would make too much"
