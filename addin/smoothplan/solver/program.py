"""A sparse program, min cost.x with A x = rhs and bounds on x."""

from typing import Any, NamedTuple

import numpy as np

from smoothplan.model.arrays import Floats, Indexes, Mask
from smoothplan.solver.keys import Bound, Key

RESOLUTION = 2e-10
"""A quantity below this share of its size counts as zero."""


class Limit(NamedTuple):
    """A named bound, kept so that we can price it or ask how far it must give."""

    variables: Indexes
    values: Floats
    is_ceiling: bool


class Program(NamedTuple):
    """Its arrays never change once it has been solved: a solver knows them again by identity."""

    cost: Floats
    constant: float
    lower: Floats
    upper: Floats
    whole: Mask
    rhs: Floats
    active: Mask
    """Rows that are False here are not enforced."""

    # The matrix, as triplets sorted by column.
    row: Indexes
    column: Indexes
    value: Floats

    # Typical magnitudes, for scaling and tolerances.
    size: Floats
    row_size: Floats

    period: Indexes
    variables: dict[Key, Indexes]
    rows: dict[Key, Indexes]
    limits: dict[Bound, Limit | None]
    """None for one that is held in rows, and is no bound on a variable."""
    gives: dict[Bound, Indexes]
    """The variables by which the soft limits are exceeded."""
    lot_rows: Indexes
    """Rows over routes: those that hold only if the bound on that route's lots does."""
    preferences: Floats
    """Weights that choose among equally cheap solutions."""
    usual: Indexes
    """Rows over variables: what takes up each row in a plain solution, for the solver to start from."""

    def reduced_costs(self, duals: Floats) -> Floats:
        return self.cost - self._by_column(self.value * duals[self.row])

    def cost_noise(self, duals: Floats) -> Floats:
        """Below this, a reduced cost is rounding error."""
        terms = np.abs(self.cost) + self._by_column(np.abs(self.value * duals[self.row]))
        worth = np.abs(duals * self.row_size).max(initial=0)
        return np.asarray(1e-10 * terms + 1e-14 * worth / self.size)

    def face(self, x: Floats, duals: Floats) -> tuple[Floats, Floats]:
        """The bounds within which every feasible point is as cheap as the optimum ``x``."""
        held = np.abs(self.reduced_costs(duals)) > self.cost_noise(duals)
        return np.where(held, x, self.lower), np.where(held, x, self.upper)

    def _by_column(self, entries: Floats) -> Floats:
        return np.asarray(np.bincount(self.column, entries, len(self.cost)), dtype=float)


def with_a_variable_for(program: Program, rows: Indexes, times: Floats | float = 1.0) -> Program:
    """Append one variable to each of these rows. It costs nothing, and is fixed at 0."""
    zeros = np.zeros(len(rows))
    return program._replace(
        cost=np.append(program.cost, zeros),
        lower=np.append(program.lower, zeros),
        upper=np.append(program.upper, zeros),
        whole=np.append(program.whole, zeros > 0),
        size=np.append(program.size, program.row_size[rows]),
        row=np.append(program.row, rows),
        column=np.append(program.column, len(program.cost) + np.arange(len(rows))),
        value=np.append(program.value, zeros + times),
    )


def by_column(row: Any, column: Any, value: Floats) -> tuple[Indexes, Indexes, Floats]:
    """Sorted by column. Terms for the same row and variable are added up, as HiGHS takes only one."""
    is_there = value != 0
    row, column = row[is_there].astype(np.intp), column[is_there].astype(np.intp)
    place = column * (row.max(initial=0) + 1) + row
    order = np.argsort(place, kind="stable")
    firsts = np.flatnonzero(np.diff(place[order], prepend=-1))
    value = np.add.reduceat(value[is_there][order], firsts)
    kept = order[firsts][value != 0]
    return row[kept], column[kept], value[value != 0]
