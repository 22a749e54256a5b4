"""What changing one cell by 1 saves, found as a planner would find it: by solving again."""

from collections.abc import Sequence
from typing import NamedTuple

from smoothplan.analysis.no_plan.mends import Change, eased_by_one
from smoothplan.analysis.pricing.prices import Bottleneck
from smoothplan.analysis.scenarios import solve_alone
from smoothplan.model.arrays import tidy
from smoothplan.model.plan import Plan
from smoothplan.model.problem import Problem
from smoothplan.planning.clock import Clock
from smoothplan.planning.planner import Planner


class Lever(NamedTuple):
    change: Change
    saving: float
    problem: Problem
    """With the change made."""


def best_lever(
    planner: Planner, plan: Plan, bottlenecks: Sequence[Bottleneck], clock: Clock
) -> Lever | None:
    """For the tightest limit, if that is a cell. A whole step can save less than its rate, or more."""
    if not bottlenecks or (top := bottlenecks[0]).cell is None or top.period is None:
        return None
    problem, change = eased_by_one(planner.data.problem, top.cell, top.period)
    outcome = solve_alone(problem, clock, like=planner)
    if not outcome.is_exact or outcome.plan is None:
        return None
    saving = float(tidy(plan.full_cost - outcome.plan.full_cost, 100 * plan.full_cost or 1))
    return Lever(change, saving, problem) if saving > 0 else None
