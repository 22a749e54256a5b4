"""How the time limit is shared between the plan, the scenarios and the what-ifs."""

import math

from smoothplan.model.problem import Problem, has_own_plan
from smoothplan.planning.clock import Clock
from smoothplan.planning.planner import Planner, Solved
from smoothplan.solver.deadline import ending_at

# Weights, against 1 for the plan itself.
_SCENARIO, _WHAT_IF, _MY_PLAN, _THE_REST = 0.35, 0.5, 0.2, 0.05
_EXCHANGE = 0.1
_LEAST_SHARE, _LEAST_SHARE_IF_SMALL = 0.4, 0.75
_FIRST_PLAN_SHARE = 0.55
"""Where many lots have no plan by then, the rest goes to finding a change that gives one."""


def main_plan(planner: Planner, clock: Clock) -> Solved:
    """The plan at the problem's own commitment."""
    problem = planner.data.problem
    if not planner.data.whole and problem.time_limit == Problem.time_limit:
        # There is no plan at all until this solve ends, and nobody has asked us to hurry.
        with ending_at(math.inf):
            return planner.solve(problem.commitment, clock, is_shown=True)
    share = _plans_share(planner)
    return planner.solve(problem.commitment, clock, True, share, share_for_a_plan=_FIRST_PLAN_SHARE)


def scenarios_share(planner: Planner, still_to_solve: int) -> float:
    """Of the time that is left, for the next scenario."""
    later = _comparisons(planner.data.problem) + 4 * _THE_REST
    return 1 / (still_to_solve + (later / _SCENARIO if planner.has_lots else 1))


def what_ifs_clock(planner: Planner, clock: Clock, done: int) -> Clock:
    """For the next what-if, with all its commitments."""
    if not planner.has_many_lots:
        return clock
    later = _comparisons(planner.data.problem) - done * _WHAT_IF + 2 * _THE_REST
    return clock.part_of_the_rest(_WHAT_IF / later)


def exchange_clock(clock: Clock) -> Clock:
    """For the plan and its what-ifs to try each other's set-ups. What they do not get to is no cut."""
    return clock.alongside().part_of_the_rest(_EXCHANGE / (_EXCHANGE + 2 * _THE_REST))


def _plans_share(planner: Planner) -> float:
    """A small program's other solves take no time, unless they too have lots to choose."""
    problem = planner.data.problem
    if planner.is_small and not planner.has_lots:
        return 1.0
    listed = problem.commitments
    levels = {0, *(listed.values() if isinstance(listed, dict) else listed)} - {problem.commitment}
    others = _SCENARIO * len(levels) + _comparisons(problem)
    if planner.is_small:
        return max(1 / (1 + others), _LEAST_SHARE_IF_SMALL)
    return max(1 / (1 + others + _THE_REST), _LEAST_SHARE)


def _comparisons(problem: Problem) -> float:
    what_ifs = _WHAT_IF * len(problem.what_ifs) + _EXCHANGE * bool(problem.what_ifs)
    return what_ifs + _MY_PLAN * has_own_plan(problem)
