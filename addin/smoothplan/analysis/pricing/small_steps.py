"""Prices by solving again with a little more or less demand: slow, but true of any feature."""

from dataclasses import replace

import numpy as np

from smoothplan.errors import InputError
from smoothplan.features.in_use import Model
from smoothplan.model.arrays import Floats, Mask
from smoothplan.planning.held import held_as_planned
from smoothplan.planning.planner import Planner
from smoothplan.solver.directions import LESS, MORE, Directions

_STEP = 1e-5
"""As a share of the product's size."""


def by_small_steps(
    planner: Planner, directions: Directions, commitment: float
) -> tuple[Floats, Floats, Mask]:
    """What one less saves, what one more costs, and where those were worked out."""
    data, program = planner.data, directions.program
    rates = {side: np.full(data.demand.shape, side * np.inf) for side in (LESS, MORE)}
    exact = np.zeros(data.demand.shape, dtype=bool)
    base = float(program.cost @ directions.x) + program.constant
    for p, t in np.ndindex(exact.shape):
        if not directions.afford(10):  # Each builds two programs.
            break
        for side in rates:
            step = side * _STEP * float(data.size[p, 0])
            rate = (_cost_with(planner, directions.x, commitment, p, t, step) - base) / step
            rates[side][p, t] = float(f"{rate:.6g}")
        exact[p, t] = True
    return rates[LESS], rates[MORE], exact


def _cost_with(
    planner: Planner, x: Floats, commitment: float, p: int, t: int, step: float
) -> float:
    problem = planner.data.problem
    products, demand = list(problem.products), list(problem.products[p].demand)
    demand[t] += step
    products[p] = replace(products[p], demand=demand)
    try:
        changed = Planner(Model(replace(problem, products=products)))
    except InputError:  # There cannot be less.
        return np.inf
    return changed.solver.solve(held_as_planned(changed.data, changed.at(commitment), x)).cost
