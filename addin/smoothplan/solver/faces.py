"""Choose among the equally cheap solutions of a program.

Few variables differ between them, so HiGHS is shown only those.
"""

import numpy as np

from smoothplan.model.arrays import Floats
from smoothplan.solver.engines import LARGE
from smoothplan.solver.highs import Solution, Solver
from smoothplan.solver.part import Part
from smoothplan.solver.program import Program

_NARROW = 0.15
"""A share of the variables."""


def preferred(solver: Solver, program: Program, best: Solution, weights: Floats) -> Solution:
    """Among solutions as cheap as ``best``, which ``solver`` has just found, the least ``weights @ x``.

    The duals of ``best`` hold for all of them.
    """
    lower, upper = program.face(best.x, best.duals)
    if solver.is_one_point(lower, upper):
        return best
    face = program._replace(cost=weights, lower=lower, upper=upper)
    narrow = held_by_rows(face, best.x) if len(weights) > LARGE else None
    # A solver of its own starts from nothing, which pays only if it has far less to solve.
    if narrow and (narrow.lower < narrow.upper).mean() < _NARROW:
        second = free_part(narrow).solve(narrow)
    else:
        second = solver.solve(face)
    if not second.found:
        return best
    return best._replace(x=second.x, cost=float(program.cost @ second.x) + program.constant)


def held_by_rows(program: Program, x: Floats) -> Program:
    """A variable that is the last free one in a row cannot leave its value in the solution ``x``."""
    is_free = program.lower < program.upper
    terms = is_free[program.column] & program.active[program.row]
    row, column = program.row[terms], program.column[terms]
    while (is_last := np.bincount(row)[row] == 1).any():
        is_free[column[is_last]] = False
        row, column = row[is_free[column]], column[is_free[column]]
    lower, upper = (np.where(is_free, bound, x) for bound in (program.lower, program.upper))
    return program._replace(lower=lower, upper=upper)


def free_part(program: Program) -> Part:
    """For a program that has a solution. Later ones may have other costs and narrower bounds."""
    return Part(program, program.lower < program.upper, program.lower)
