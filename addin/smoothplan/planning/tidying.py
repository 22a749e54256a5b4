"""Take out of a solution in whole numbers what it has no need of."""

import numpy as np

from smoothplan.features.concerns import KeepsWhole
from smoothplan.features.in_use import Model
from smoothplan.features.keys import STARTED, STOCK
from smoothplan.model.arrays import Floats
from smoothplan.solver.engines import Search
from smoothplan.solver.highs import Solution, Solver, no_dearer_than
from smoothplan.solver.program import Program


def tidied(data: Model, program: Program, x: Floats) -> Floats:
    """With 0 for whole variables that do nothing, such as a set-up with no lot."""
    for feature in data.having(KeepsWhole):
        x = feature.without_idle_choices(program, x)
    return x


def is_tidy(data: Model, program: Program, x: Floats) -> bool:
    return bool(np.abs(tidied(data, program, x) - x).max() <= 1e-9)


def is_a_plan(data: Model, program: Program, x: Floats) -> bool:
    """Whether a solution in fractions is one in whole numbers too."""
    whole = x[program.whole]
    return bool(np.abs(whole - np.round(whole)).max(initial=0) <= 1e-9) and is_tidy(
        data, program, x
    )


def without_waste(data: Model, program: Program, best: Solution, seconds: float) -> Floats:
    """Paid hours can make units that nobody needs, at no cost. Take those out."""
    last = program.variables[STOCK][:, -1]
    is_whole = (
        program.whole[program.variables[STARTED]].any() or program.preferences[program.whole].any()
    )
    if not is_whole or (best.x[last] < data.required_stock[:, -1] + 1).all():
        return best.x
    fewer = program._replace(upper=np.where(program.whole, best.x, program.upper))
    second = no_dearer_than(fewer, best.cost, program.preferences)
    found = Solver(second).solve(second, Search(seconds))
    return found.x[:-1] if found.found else best.x
