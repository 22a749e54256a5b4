"""A quick proof that a large program has no solution: add up its rows over stretches of periods."""

import numpy as np

from smoothplan.solver.highs import Solver, relaxed
from smoothplan.solver.keys import Axis
from smoothplan.solver.program import Program, by_column

_STRETCHES = 6


def fails_by_stretches(program: Program) -> bool:
    """True only if no plan exists. Every plan obeys sums of rows, and presolve soon merges their periods."""
    sum_of = np.arange(len(program.rhs))
    for key, rows in program.rows.items():
        if key.axes[-1] is Axis.PERIOD:
            length = -(-rows.shape[-1] // _STRETCHES)
            sum_of[rows] = rows[..., np.arange(rows.shape[-1]) // length * length]
    terms = program.active[program.row]
    row, column, value = by_column(
        sum_of[program.row[terms]], program.column[terms], program.value[terms]
    )
    coarse = relaxed(program)._replace(
        cost=np.zeros_like(program.cost),
        rhs=np.bincount(sum_of, program.rhs * program.active, len(sum_of)).astype(float),
        active=np.bincount(sum_of, program.active, len(sum_of)) > 0,
        row=row,
        column=column,
        value=value,
    )
    return Solver(coarse).solve(coarse).status == "infeasible"
