"""A plan in whole numbers without a search, for when the search runs out of time."""

import time

import numpy as np

from smoothplan.solver.highs import NOTHING_FOUND, Solution, Solver, holding, relaxed
from smoothplan.solver.program import Program

_MOST_ROUNDS = 20


def rounded_up(solver: Solver, program: Program, fractional: Solution, seconds: float) -> Solution:
    """Round up, then charge each fraction what its whole costs, and go round again.

    That is slope scaling (Kim and Pardalos 1999). The result may be that nothing was found.
    """
    best, end = NOTHING_FOUND, time.monotonic() + seconds
    cost, x = program.cost, fractional.x
    for _ in range(_MOST_ROUNDS):
        up = np.ceil(x - 1e-9)
        found = solver.solve(holding(program, np.minimum(up, program.upper), program.whole))
        best = (
            found if found.cost < best.cost and (up <= program.upper)[program.whole].all() else best
        )
        used = program.whole & (x > 1e-6)
        cost = np.where(used, program.cost * up / np.where(used, x, 1), cost)
        if (
            time.monotonic() > end
            or not (again := solver.solve(relaxed(program._replace(cost=cost)))).found
        ):
            break
        x = again.x
    return best


def dived(
    solver: Solver, program: Program, fractional: Solution, seconds: float, tries_both: bool
) -> Solution:
    """For a few whole numbers: round one, with all that equal it, solve again, and so on.

    The nearest to whole goes first, to its nearest; or the furthest, whichever way is cheaper.
    """
    current, best, end = relaxed(program), fractional, time.monotonic() + seconds
    while best.found:
        off = np.abs(best.x - np.round(best.x)) * program.whole
        if off.max() < 1e-7:
            return solver.solve(holding(program, np.round(best.x), program.whole))
        if time.monotonic() > end:
            break
        value = best.x[off.argmax() if tries_both else np.where(off < 1e-7, 1, off).argmin()]
        alike = program.whole & (np.abs(best.x - value) < 1e-7)
        ways = [
            current._replace(upper=np.where(alike, np.floor(value), current.upper)),
            current._replace(lower=np.where(alike, np.ceil(value), current.lower)),
        ][:: 1 if value % 1 < 0.5 else -1]
        current, best = ways[0], solver.solve(ways[0])
        if (tries_both or not best.found) and (other := solver.solve(ways[1])).cost < best.cost:
            current, best = ways[1], other
    return NOTHING_FOUND
