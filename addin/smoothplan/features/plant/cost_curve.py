"""A convex cost of production. Its straight segments are shifts in all but name."""

from collections.abc import Iterator

import numpy as np

from smoothplan.features.concerns import Explains
from smoothplan.features.parts import Cost, Limit, Stage, Values
from smoothplan.features.plant.shifts import Shifts
from smoothplan.model import cost_curve
from smoothplan.model.plan import Plan
from smoothplan.solver.builder import Builder
from smoothplan.words import figure

_MOST_SHOWN = 8


_WORDS = {
    "Labour": "Production",
    "Committed pay": "Committed production",
    "Other labour": "Other production",
    "Idle pay": "Paid for unused output",
    "Idle time paid": "Unused output paid for",
    "idle time is paid": "unused output is paid for",
    "idle time paid": "unused output paid for",
    "steady hours": "steady output",
    ", on which shift,": ",",
    "period and shift": "period and part of the curve",
    "labour at the shift's rate": "production at the curve's slope",
    "a period's shifts": "a period's curve",
}


class CostCurve(Shifts, Explains):
    about_commitment = (
        "Committed segments of the curve are paid in every period, whether they are used or not."
    )

    def reworded(self, text: str) -> str:
        for ours, theirs in _WORDS.items():
            text = text.replace(ours, theirs)
        return text

    def is_used(self) -> bool:
        return self.data.problem.cost_curve is not None

    @property
    def _curve(self) -> cost_curve.CostCurve:
        assert self.data.problem.cost_curve
        return self.data.problem.cost_curve

    @property
    def _fixed_cost(self) -> float:
        return self._curve.points[0][1] * len(self.data.periods)

    def build(self, model: Builder) -> None:
        super().build(model)
        model.constant += self._fixed_cost

    def costs(self, values: Values) -> Iterator[Cost]:
        yield from super().costs(values)
        if self._fixed_cost:
            yield Cost(
                Stage.FIXED,
                "Fixed production cost",
                np.full(len(self.data.periods), self._curve.points[0][1]),
            )

    def checked_cost(self, plan: Plan) -> float:
        return super().checked_cost(plan) + self._curve.points[0][1] * len(plan.used[0])

    def can_give(self, limit: Limit) -> bool:
        return False

    def undelivered_cost(self) -> str:
        return "fixed cost and unused output" if self._fixed_cost else "unused output"

    def shift_titles(self) -> list[str]:
        """The many segments of a fine curve would be noise."""
        titles = [f"Output from {segment.name}" for segment in self.data.shifts]
        return titles if len(titles) <= _MOST_SHOWN else []

    def level_detail(self, level: float) -> str:
        outputs = [output for output, _ in self._curve.points]
        output = float(np.interp(level, range(len(outputs)), outputs))
        return f" (an output of {figure(output)} a period)"

    def notes(self) -> Iterator[str]:
        if error := self._curve.error * len(self.data.periods):
            yield f"Straight segments overstate the curved cost by at most {figure(error)}."
