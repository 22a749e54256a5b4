"""Modigliani and Hohn's planning intervals (the paper's footnote 7)."""

import numpy as np

from smoothplan.features.in_use import Model
from smoothplan.features.keys import (
    BALANCE,
    ORDERS,
    STOCK,
)
from smoothplan.features.shortcuts import Shortcut
from smoothplan.model.arrays import Mask
from smoothplan.solver.directions import LESS, MORE, Directions


def interval_ends(data: Model, directions: Directions, tied: Mask | None) -> tuple[int, ...] | None:
    """The last period of each interval: small changes in later demand leave it and all before.

    None where head count, whole numbers or a binding shared limit tie the periods together.
    """
    if (
        data.why_left_out(Shortcut.INTERVALS)
        or not data.allows(Shortcut.SEPARATE_PERIODS)
        or data.whole
        or not directions.is_network
    ):
        return None
    program = directions.program
    every_row = np.arange(len(program.rhs))
    balance, demand = program.rows[BALANCE], program.rows[ORDERS]
    links = [(STOCK, balance[:, :-1], balance[:, 1:], data.kept, MORE)]
    links += [
        (flow.variables, demand[:, 1:], demand[:, :-1], 1.0, LESS)
        for flow in data.flows_that("owed")
    ]
    # Where output is chosen for its smoothness, it follows the next period's.
    apart = np.ones(len(data.periods) - 1, dtype=bool) if tied is None else ~tied[:-1]
    for name, source, target, kept, rises_with in links:
        link = program.variables[name][:, :-1]
        # More demand later pulls goods forward; less lets them flow back. Each must cost extra.
        for side in (MORE, LESS):
            rate = directions.rates(every_row, side)[0]
            step = 1 if side == rises_with else -1
            earlier = source if name is STOCK else target
            with np.errstate(invalid="ignore"):
                extra = step * (program.cost[link] + rate[source] - kept * rate[target])
                dearer = extra > 1e-9 * (program.cost[link] + np.abs(rate[earlier]))
            can_move = (directions.can_rise if step > 0 else directions.can_fall)[link]
            apart &= (~can_move | np.isinf(rate[earlier]) | dearer).all(0)
    return (*np.flatnonzero(apart).tolist(), len(data.periods) - 1)
