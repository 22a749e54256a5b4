"""Check a plan against the problem itself, trusting neither the solver nor its status."""

from dataclasses import dataclass

import numpy as np

from smoothplan.catalogue import inputs
from smoothplan.features.in_use import Model
from smoothplan.model.plan import Plan
from smoothplan.planning.planner import Solved

TOLERANCE = 1e-8
"""For a balance or a bound, as a share of the product's largest quantity."""
GAP = 1e-7
"""For the cost, as a share of it."""


@dataclass(frozen=True)
class Check:
    failures: tuple[str, ...]
    lower_bound: float
    """No plan costs less than this, counting any revenue forgone."""

    @property
    def passed(self) -> bool:
        return not self.failures


def check_plan(data: Model, plan: Plan, solved: Solved) -> Check:
    failures = [
        f"{rule} in {data.periods[int(np.nonzero(broken)[-1].min())]}"
        for feature in data.features
        for rule, excess, size in feature.rules(plan)
        if (broken := ~(excess <= TOLERANCE * size)).any()
    ]
    cost = sum(feature.checked_cost(plan) for feature in data.features)
    forgone = float((data[inputs.PRICE] * data.peers.total(plan, "dropped")).sum())
    bound = _lower_bound(solved)
    # The plan's figures are rounded, which costs a little even when the total is zero.
    dust = 1e-10 * float((solved.program.cost * solved.program.size)[solved.solution.x > 0].sum())
    slack = GAP * (cost + forgone) + dust
    if not abs(cost - plan.total_cost) <= slack:
        failures.append("the total cost")
    room = min(solved.gap, solved.within) * (cost + forgone)
    if solved.solution.status == "optimal" and not -slack <= cost + forgone - bound <= slack + room:
        failures.append("the proof that no plan is cheaper")
    return Check(tuple(failures), bound)


def _lower_bound(solved: Solved) -> float:
    """Weak duality: any prices at all give a cost that no plan can beat."""
    program, solution = solved.program, solved.solution
    if solution.duals.size == 0:
        return solution.bound  # For whole numbers, the bound is the search's own.
    reduced = program.reduced_costs(solution.duals)
    # Rounding error must not be multiplied by "no limit". The whole plan's volume stands in.
    volume = solution.x + program.size * (program.period.max() + 1)
    cheapest = np.where(reduced > 0, program.lower, np.minimum(program.upper, volume))
    noise = np.abs(reduced) <= program.cost_noise(solution.duals)
    cheapest = np.where(noise, solution.x, cheapest)
    return float(program.constant + solution.duals @ program.rhs + reduced @ cheapest)
