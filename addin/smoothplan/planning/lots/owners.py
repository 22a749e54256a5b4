"""Which product each variable and each row of a program belongs to."""

from typing import NamedTuple

import numpy as np

from smoothplan.features.keys import FOR_SOME
from smoothplan.model.arrays import Indexes
from smoothplan.solver.keys import Axis, Key
from smoothplan.solver.program import Program

PLANT = -1
"""The owner of what is no one product's: hours, workers, sums over products and own rules."""
_UNKNOWN = -2


class Owners(NamedTuple):
    of_variable: Indexes
    of_row: Indexes


def owners_of(program: Program, product_of_route: Indexes) -> Owners:
    """A key's first axis tells, or else the company that the variable or row keeps."""
    variables = _by_key(program.variables, len(program.cost), product_of_route)
    rows = _by_key(program.rows, len(program.rhs), product_of_route)

    is_known = variables[program.column] != _UNKNOWN
    row, owner = program.row[is_known], variables[program.column[is_known]]
    lowest, highest = np.full(len(rows), np.iinfo(np.intp).max), np.full(len(rows), PLANT)
    np.minimum.at(lowest, row, owner)
    np.maximum.at(highest, row, owner)
    rows = np.where(rows == _UNKNOWN, np.where(lowest == highest, highest, PLANT), rows)

    variables[program.column[~is_known]] = rows[program.row[~is_known]]
    return Owners(np.maximum(variables, PLANT), rows)


def _by_key(blocks: dict[Key, Indexes], count: int, product_of_route: Indexes) -> Indexes:
    owner = np.full(count, _UNKNOWN)
    for key, block in blocks.items():
        if key.axes[0] is Axis.PRODUCT:
            owner[block.T] = np.arange(len(block))
        elif key.axes[0] is Axis.ROUTE:
            owner[block.T] = product_of_route
        elif key.axes != FOR_SOME:
            owner[block] = PLANT
    return owner
