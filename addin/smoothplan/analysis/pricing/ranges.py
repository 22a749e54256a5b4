"""For one product: how many units more, or fewer, each period's price holds for.

A price holds while demand can be met by moving only the variables whose reduced cost is zero.
"""

import numpy as np

from smoothplan.features.concerns import (
    CapsPrices,
)
from smoothplan.features.in_use import Model
from smoothplan.features.keys import (
    COMMITTED_HOURS,
    DELIVERED,
    DEMAND,
    HOURS,
    OUTPUT,
    STOCK,
)
from smoothplan.features.shortcuts import Shortcut
from smoothplan.model.arrays import Floats, tidy
from smoothplan.solver.directions import MORE, Directions
from smoothplan.solver.highs import Solver
from smoothplan.solver.keys import Key
from smoothplan.solver.program import with_a_variable_for


def units_held(data: Model, directions: Directions, rates: Floats, side: int) -> Floats:
    """``rates`` are the demand rows' own. NaN where there is no price or it was not worked out."""
    rows = directions.program.rows[DEMAND][0]
    movable = np.isfinite(rates)
    units = np.full(len(rows), np.nan)
    is_chain = (
        data.allows(Shortcut.SEPARATE_PERIODS) and DELIVERED not in directions.program.variables
    )
    is_chain &= data.allows(Shortcut.PLAIN) and STOCK.total not in directions.program.variables
    if is_chain and directions.is_network and movable.any():
        # The rows that are not pinned share one set of duals, and that set serves the rest too.
        row = rows[np.argmax(movable * (2 - directions.pinned[rows]))]
        units = _along_the_chain(data, directions, int(row), side)
    elif movable.any() and directions.afford(2 * len(rows)):
        units = _period_by_period(directions, movable, side)
    units[~movable] = np.nan
    if side != MORE:
        units = np.minimum(units, data.demand[0])
    for feature in data.having(CapsPrices):
        units = feature.holds_for(units, rates, side)
    if side != MORE:
        units[data.demand[0] == 0] = np.nan
    return tidy(units, data.size[0])


def _along_the_chain(data: Model, directions: Directions, row: int, side: int) -> Floats:
    """What a period can supply itself, plus what can reach it from before and from after."""
    program, x = directions.program, directions.x
    duals = directions.duals_for(row, side)
    assert duals is not None
    lower, upper = program.face(x, duals)
    up, down = (upper - x, x - lower) if side == MORE else (x - lower, upper - x)

    def room(towards: Floats, *names: Key) -> Floats:
        found = [towards[program.variables[n]].sum(0) for n in names if n in program.variables]
        return np.asarray(sum(found, np.zeros(len(data.periods))))

    direct = [flow.variables for flow in data.flows_that("arrives", "dropped")]
    owed = [flow.variables for flow in data.flows_that("owed")]
    hours = room(up, HOURS, COMMITTED_HOURS) / data.hours_per_unit[0, 0]
    own = (np.minimum(room(up, OUTPUT), hours) + room(up, *direct)).tolist()
    forward = (room(up, STOCK) + room(down, *owed)).tolist()
    back = (room(down, STOCK) + room(up, *owed)).tolist()
    before, after = [0.0] * len(own), [0.0] * len(own)
    for t in range(1, len(own)):
        before[t] = data.kept * min(forward[t - 1], own[t - 1] + before[t - 1])
    after[-1] = back[-1]
    for t in reversed(range(len(own) - 1)):
        after[t] = min(back[t], (own[t + 1] + after[t + 1]) / data.kept)
    return np.asarray(np.add(own, before) + after)


def _period_by_period(directions: Directions, movable: np.ndarray, side: int) -> Floats:
    program = directions.program
    rows, count = program.rows[DEMAND][0], len(program.cost)
    wider = with_a_variable_for(program, rows)
    solver, units = Solver(wider), np.full(len(rows), np.nan)
    for t in np.flatnonzero(movable):
        duals = directions.duals_for(int(rows[t]), side)
        assert duals is not None
        lower, upper, cost = wider.lower.copy(), wider.upper.copy(), np.zeros_like(wider.cost)
        lower[:count], upper[:count] = program.face(directions.x, duals)
        (lower if side == MORE else upper)[count + t] = -side * np.inf
        cost[count + t] = side
        found = solver.solve(wider._replace(cost=cost, constant=0.0, lower=lower, upper=upper))
        if found.status != "infeasible":
            units[t] = -found.cost if found.found else np.inf
    return units
