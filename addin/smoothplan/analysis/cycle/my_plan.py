"""The planner's own plan, costed beside the best."""

from dataclasses import dataclass, replace

import numpy as np

from smoothplan.analysis.cycle.breaches import Breach, against_fixed_output, find_breaches
from smoothplan.analysis.cycle.held import departures, held_series, with_held
from smoothplan.analysis.cycle.moves import Move, best_moves
from smoothplan.analysis.cycle.outputs import Outputs, my_outputs
from smoothplan.analysis.scenarios import Scenario, solve_alone
from smoothplan.errors import InputError, Status
from smoothplan.model.arrays import tidy, tidy_number
from smoothplan.model.plan import HasPlan, Plan
from smoothplan.model.problem import Problem
from smoothplan.planning.clock import Clock
from smoothplan.planning.planner import Planner


@dataclass(frozen=True, eq=False)
class MyPlan(HasPlan):
    status: Status
    outputs: Outputs
    plan: Plan | None = None
    breaches: tuple[Breach, ...] = ()
    best: Plan | None = None
    """The best plan that ends with as much stock of each product."""
    left_over: float = 0.0
    """How many more units the planner's ends with than the main plan does."""
    is_proven: bool = False
    moves: tuple[Move, ...] = ()

    @property
    def saving(self) -> float | None:
        """Like for like. With prices, it is the gain in profit."""
        if not (self.plan and self.best):
            return None
        return float(
            tidy(self.plan.full_cost - self.best.full_cost, 100 * self.plan.full_cost or 1)
        )


def cost_my_plan(planner: Planner, best: Plan | None, is_proven: bool, clock: Clock) -> MyPlan:
    data, problem = planner.data, planner.data.problem
    mine = my_outputs(problem)
    if against_fixed_output(data, mine):
        return MyPlan("infeasible", mine, breaches=find_breaches(data, mine, clock))
    own = solve_alone(mine.fixed_in(problem), clock, is_shown=True)
    if own.status == "infeasible":
        return MyPlan("infeasible", mine, breaches=find_breaches(data, mine, clock))
    held = held_series(problem)
    if held and own.plan:
        free, own = own.plan, _with_the_rest_held(mine.fixed_in(problem), clock)
        if own.status == "infeasible" or (own.plan and departures(problem, own.plan)):
            # Dear enough that a figure gives only where it must.
            nearest = _with_the_rest_held(
                mine.fixed_in(problem), clock, 10 * free.full_cost + 1
            ).plan
            return MyPlan("infeasible", mine, breaches=departures(problem, nearest or free))
    if own.plan is None or best is None:
        return MyPlan(own.status, mine, own.plan)
    more = np.maximum(tidy(own.plan.stock - best.stock, 1000 * data.size)[:, -1], 0)
    if more.any():
        ends = zip(problem.products, own.plan.stock[:, -1].tolist())
        problem = replace(
            problem, products=[replace(p, closing_stock=max(end, 0)) for p, end in ends]
        )
        matched = solve_alone(problem, clock, is_shown=True, like=planner)
        best, is_proven = matched.plan, matched.is_exact
    moves = best_moves(problem, mine, own.plan, best, clock) if best and not held else ()
    is_proven = is_proven and own.is_exact
    return MyPlan(own.status, mine, own.plan, (), best, tidy_number(more.sum()), is_proven, moves)


def _with_the_rest_held(problem: Problem, clock: Clock, penalty: float | None = None) -> Scenario:
    try:
        return solve_alone(with_held(problem, penalty), clock, is_shown=True)
    except InputError:  # Such rules cannot be kept beside some set-ups.
        return Scenario("My plan", problem.commitment, "failed", None, 0.0)
