"""A plant that is described by its resources alone."""

from collections.abc import Callable
from typing import Any

import numpy as np

from smoothplan.features.labour import Labour
from smoothplan.features.parts import LotEffect, Values
from smoothplan.features.shortcuts import ALL
from smoothplan.model.arrays import Floats, Mask
from smoothplan.model.plan import Plan
from smoothplan.solver.directions import Directions
from smoothplan.solver.program import Program


class NoShifts(Labour):
    allows = ALL
    about_commitment = "There is no shift, and resources are never committed."

    def is_used(self) -> bool:
        return not self.data.shifts

    def lot_effect(self) -> LotEffect:
        return LotEffect()

    def commit(self, program: Program, level: float) -> Program:
        return program

    def figures(self, values: Values) -> dict[str, Any]:
        none = np.zeros_like(self.data.capacity)
        return {"available": none, "used": none, "idle": none, "idle_pay": 0.0}

    def commitment_edges(
        self, base: Plan, listed: float, is_feasible: Callable[[float], bool]
    ) -> list[float]:
        return []

    def commitment_slope(
        self, program: Program, reduced: Floats, level: float, piece: int
    ) -> float:
        return 0.0

    def capacity_worth(
        self, directions: Directions, commitment: float
    ) -> tuple[Floats, Floats, Mask]:
        none = np.zeros_like(self.data.capacity)
        return none, none, none > 0

    def undelivered_cost(self) -> str:
        return ""
