"""What each of the planner's own rules comes to in the plan, and what it costs."""

from dataclasses import dataclass, replace

import numpy as np

from smoothplan.analysis.scenarios import solve_alone
from smoothplan.model.arrays import Floats, tidy
from smoothplan.model.own_rules import Rule
from smoothplan.model.plan import Plan
from smoothplan.model.quantities import measured
from smoothplan.planning.clock import Clock
from smoothplan.planning.planner import Planner


@dataclass(frozen=True, eq=False)
class OwnRule:
    rule: Rule
    values: Floats
    """Its sum in each period; NaN in those that it does not cover."""
    worth: float | None
    """What dropping it would save, by solving again. None where that could not be proved in time."""

    @property
    def total(self) -> float:
        return float(tidy(np.nansum(self.values), np.nansum(np.abs(self.values)) or 1))


def cost_own_rules(
    planner: Planner, plan: Plan, clock: Clock, is_proven: bool
) -> tuple[OwnRule, ...]:
    data, found = planner.data, []
    for rule in data.problem.own_rules:
        values, size = measured(data, plan, rule)
        worth = None
        if is_proven and not (data.whole and clock.is_up()):
            others = [each for each in data.problem.own_rules if each is not rule]
            free = solve_alone(replace(data.problem, own_rules=others), clock)
            if free.is_exact and free.plan:
                worth = float(tidy(plan.full_cost - free.plan.full_cost, 100 * plan.full_cost or 1))
        found.append(
            OwnRule(
                rule, np.where(np.isnan(values), np.nan, tidy(np.nan_to_num(values), size)), worth
            )
        )
    return tuple(found)
