"""Where no argument bounds a lot, the cost of a plan that we have does.

A cheaper plan also obeys the program in fractions without its bounds on lots. So the most that can
be started in that program, at no more than this cost, is a true bound.
"""

import numpy as np

from smoothplan.features.keys import STARTED
from smoothplan.features.lot_bounds import LotBounds
from smoothplan.model.arrays import Floats, Mask
from smoothplan.solver.highs import Solver, no_dearer_than, relaxed
from smoothplan.solver.program import Program

WIDEST = 1000
"""Times the estimate. Beyond that, HiGHS would take a trickle of output for none."""
_MOST_SOLVES = 40


def lots_within(program: Program, lots: LotBounds, budget: float) -> tuple[Floats, Mask]:
    """A bound by route and period; and the routes for which it is only the widest that we try."""
    most, is_open = lots.most.copy(), np.zeros(len(lots.most), dtype=bool)
    free = relaxed(unbounded(program, ~is_open))
    free = no_dearer_than(free, budget, 0 * free.cost) if np.isfinite(budget) else free
    solver, size = Solver(free), lots.estimate.max(1, keepdims=True)
    assumed = np.flatnonzero(lots.is_assumed.any(1))
    for group in np.array_split(assumed, min(len(assumed), _MOST_SOLVES)):
        variables = program.variables[STARTED][group]
        cost, upper = np.zeros_like(free.cost), free.upper.copy()
        cost[variables] = -1.0 * lots.is_assumed[group] / size[group]
        upper[variables] = np.where(
            lots.is_assumed[group],
            np.minimum(upper[variables], 2 * WIDEST * size[group]),
            upper[variables],
        )
        found = solver.solve(free._replace(cost=cost, constant=0.0, upper=upper))
        times = -found.cost * (1 + 1e-6) if found.found else 0.0
        most[group] = np.maximum(
            most[group], min(times, WIDEST) * size[group] * lots.is_assumed[group]
        )
        is_open[group] = times > WIDEST
    return most, is_open


def unbounded(program: Program, routes: Mask) -> Program:
    """Without the rows that rest on the bound on these routes' lots. No plan is cheaper than its best."""
    rows, owners = program.lot_rows
    active = program.active.copy()
    active[rows[(owners < 0) | routes[owners]]] = False
    return program._replace(active=active)
