"""The program in fractions that stands in for one in whole numbers, when prices are wanted."""

import numpy as np

from smoothplan.features.concerns import KeepsWhole
from smoothplan.features.in_use import Model
from smoothplan.model.arrays import Floats
from smoothplan.solver.highs import holding
from smoothplan.solver.program import Program


def held_as_planned(data: Model, program: Program, x: Floats) -> Program:
    """Some whole numbers stay as they are in ``x``, and the others may be split."""
    is_held = np.zeros_like(program.whole)
    for feature in data.having(KeepsWhole):
        program = feature.for_prices(program, x)
        for key in feature.held_for_prices():
            is_held[program.variables[key]] = True
    return holding(program, x, is_held & program.whole)
