"""The paper's shifts: their capacity (2.3), and its section 5 on committing them."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from smoothplan.catalogue import inputs
from smoothplan.features.concerns import Mends
from smoothplan.features.keys import COMMITTED_HOURS, HOURS, OPEN_SHIFTS, WORKED
from smoothplan.features.labour import Labour
from smoothplan.features.parts import Cost, Limit, LotEffect, Rule, Stage, Values
from smoothplan.features.scales import later_shifts
from smoothplan.features.shortcuts import ALL
from smoothplan.model.arrays import Floats, Mask, tidy
from smoothplan.model.plan import Plan
from smoothplan.solver.builder import Builder
from smoothplan.solver.directions import LESS, Directions
from smoothplan.solver.keys import Bound
from smoothplan.solver.program import Program


class Shifts(Labour, Mends):
    allows = ALL
    about_commitment = "Committed shifts are paid in every period, whether they are used or not."
    limits = (
        Limit(
            inputs.SHIFT_CAPACITY,
            90,
            "capacity to date is less than demand to date",
            "it needs more capacity than there is",
        ),
    )

    def is_used(self) -> bool:
        return bool(self.data.problem.shifts) and not self.data.problem.workforce

    def lot_effect(self) -> LotEffect:
        return LotEffect.of_hours(self.data, self.data.capacity.sum(0))

    def build(self, model: Builder) -> None:
        data, size = self.data, self.data.hours_size
        model.add(WORKED, model.variables(COMMITTED_HOURS, size, 0, 0, later_shifts(data)))
        model.limit(Bound(inputs.SHIFT_CAPACITY), model[HOURS], data.capacity, size)

    def commit(self, program: Program, level: float) -> Program:
        """Committed hours are paid up front, and are then free to use."""
        paid, upper = self._committed_hours(level), program.upper.copy()
        upper[program.variables[COMMITTED_HOURS]] = paid
        upper[program.variables[HOURS]] -= paid
        lower = program.lower.copy()
        if OPEN_SHIFTS in program.variables:  # A shift with any committed share is open.
            lower[program.variables[OPEN_SHIFTS][self._committed_share(level)[:, 0] > 0]] = 1
        constant = program.constant + (paid * self.data.labour).sum()
        return program._replace(lower=lower, upper=upper, constant=constant)

    def _committed_share(self, level: float) -> Floats:
        return np.array([[min(max(level - j, 0.0), 1.0)] for j in range(len(self.data.shifts))])

    def _committed_hours(self, level: float) -> Floats:
        share = self._committed_share(level)
        return np.where(share > 0, self.data.capacity, 0) * share

    def figures(self, values: Values) -> dict[str, Any]:
        data = self.data
        hours = values.of(HOURS, data.labour) + values.of(COMMITTED_HOURS, data.labour)
        used, paid = tidy(hours, data.hours_size), self._committed_hours(values.commitment)
        return {"available": data.capacity.copy()} | self.idle_figures(used, paid, data.labour)

    def costs(self, values: Values) -> Iterator[Cost]:
        committed = (self._committed_hours(values.commitment) * self.data.labour).sum(0)
        yield Cost(Stage.LABOUR, "Committed pay", committed)
        yield Cost(Stage.LABOUR, "Other labour", values.spent(HOURS))

    def rules(self, plan: Plan) -> Iterator[Rule]:
        excess = np.maximum(plan.used - self.data.capacity, -plan.used)
        yield Rule("shift capacity", excess, self.data.hours_size)

    def checked_cost(self, plan: Plan) -> float:
        total = 0.0
        for j, (capacity, used, rate) in enumerate(
            zip(self.data.capacity, plan.used, self.data.labour)
        ):
            share = min(plan.commitment - j, 1)
            total += float(rate @ (np.maximum(used, capacity * share) if share > 0 else used))
        return total

    def capacity_worth(
        self, directions: Directions, commitment: float
    ) -> tuple[Floats, Floats, Mask]:
        """An extra hour saves what a free hour would, less its pay. Committed pay is due anyway."""
        program, share, cost = (
            directions.program,
            self._committed_share(commitment),
            self.data.labour,
        )
        hours = np.array([program.variables[key] for key in (COMMITTED_HOURS, HOURS)])
        if directions.is_held_beyond(hours, program.rows[WORKED]):
            # A rule counts a shift's hours, so one shift's hour is not as good as another's.
            units = np.broadcast_to([share, 1 - share], hours.shape)
            rates, exact = directions.worth_of_both(hours, units)
            worth = rates - share * cost
        else:
            rates, exact = directions.rates(program.rows[WORKED], LESS)
            worth = share * (np.maximum(rates, 0) - cost) + (1 - share) * np.maximum(
                rates - cost, 0
            )
        if OPEN_SHIFTS in program.variables:
            worth = np.where(directions.x[program.variables[OPEN_SHIFTS]] > 0.5, worth, 0)
        return worth, rates, np.broadcast_to(exact, worth.shape)

    def commitment_edges(
        self, base: Plan, listed: float, is_feasible: Callable[[float], bool]
    ) -> list[float]:
        """Each whole shift, up to the first that is unlimited."""
        limited = np.isfinite(self.data.capacity).all(1).tolist()
        return [float(j) for j in range([*limited, False].index(False) + 1)]

    def commitment_slope(
        self, program: Program, reduced: Floats, level: float, piece: int
    ) -> float:
        paid, extra = (
            np.minimum(reduced[program.variables[name][piece]], 0)
            for name in (COMMITTED_HOURS, HOURS)
        )
        return float(self.data.capacity[piece] @ (self.data.labour[piece] + paid - extra))

    def uses_all_it_pays(self, program: Program, x: Floats) -> bool:
        paid = program.variables[COMMITTED_HOURS]
        return bool((program.upper[paid] - x[paid]).max() <= 1e-9 * self.data.hours_size)

    def can_give(self, limit: Limit) -> Mask | bool:
        return np.asarray(self.data.days > 0)

    def per_cell(self, limit: Limit) -> Floats:
        return np.asarray(self.data.days)
