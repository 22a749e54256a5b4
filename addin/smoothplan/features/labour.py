"""What the one feature that supplies hours must say, so that they can be committed and priced."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any, ClassVar

import numpy as np

from smoothplan.features.base import Feature
from smoothplan.model.arrays import Floats, Mask, tidy, tidy_number
from smoothplan.model.plan import Plan
from smoothplan.solver.builder import Builder
from smoothplan.solver.directions import Directions
from smoothplan.solver.program import Program


class Labour(Feature, ABC):
    """Each problem has one. It may supply several pools of hours: shifts, or classes of worker."""

    about_commitment: ClassVar[str]
    has_fixed_hours: ClassVar[bool] = True
    """The hours on offer are an input, and do not follow from the plan."""

    @abstractmethod
    def commit(self, program: Program, level: float) -> Program: ...

    def limit_commitment(self, model: Builder) -> None:
        """Where a commitment can leave no plan, add it as a limit."""

    @abstractmethod
    def commitment_edges(
        self, base: Plan, listed: float, is_feasible: Callable[[float], bool]
    ) -> list[float]:
        """The ends of the pieces on which cost is convex in the commitment."""

    @abstractmethod
    def commitment_slope(
        self, program: Program, reduced: Floats, level: float, piece: int
    ) -> float:
        """A tangent's slope, from the reduced costs of the bounds that the commitment moves."""

    @abstractmethod
    def capacity_worth(
        self, directions: Directions, commitment: float
    ) -> tuple[Floats, Floats, Mask]:
        """What one more hour of each shift saves, the rates behind that, and where it is exact."""

    def shift_titles(self) -> list[str]:
        return [shift.name for shift in self.data.shifts]

    def may_idle(self) -> bool:
        return True

    def uses_all_it_pays(self, program: Program, x: Floats) -> bool:
        """A quick guess from any cheapest solution, where one can be made."""
        return False

    def commitment_step(self) -> float:
        return 0.01

    def undelivered_cost(self) -> str:
        """What the costs are that belong to no delivery."""
        return "idle time"

    def reworded(self, text: str) -> str:
        """Our own words about shifts and labour, as they apply here."""
        return text

    def level_detail(self, level: float) -> str:
        return ""

    def why_no_plan(self, level: float) -> str:
        return "has no plan"

    def idle_figures(self, used: Floats, paid: Floats, rate: Floats) -> dict[str, Any]:
        size = self.data.hours_size
        idle = np.where(paid - used > 1e-9 * size, tidy(paid - used, size), 0.0)
        return {"used": used, "idle": idle, "idle_pay": tidy_number((idle * rate).sum())}
