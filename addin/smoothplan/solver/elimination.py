"""Take each product's output out of the rows that all products share.

Output is nearly always in the basis. While it stands in a shared row, a simplex step on that row
reaches every product's balance. So a multiple of the balance is taken off the shared row, which then
speaks of stocks instead. The solutions and the bases stay the same, and a step takes a quarter of the time.
"""

from typing import NamedTuple

import numpy as np

from smoothplan.model.arrays import Floats, Indexes, Mask
from smoothplan.solver.program import Program, by_column

_SHORT, _SHARED = 6, 30
"""Terms in a row. No row is both, so no row that is taken off another is changed itself."""


class Elimination(NamedTuple):
    """Each ``source`` row is taken so many ``times`` off its ``target`` row."""

    source: Indexes
    target: Indexes
    times: Floats

    def matrix(self, program: Program) -> tuple[Indexes, Indexes, Floats]:
        """The changed rows, columns and values."""
        lengths, by_row = np.bincount(program.row), np.argsort(program.row, kind="stable")
        step = np.repeat(np.arange(len(self.source)), lengths[self.source])
        nth = np.arange(len(step)) - np.searchsorted(step, step)
        term = by_row[(np.cumsum(lengths) - lengths)[self.source][step] + nth]
        return by_column(
            np.concatenate([program.row, self.target[step]]),
            np.concatenate([program.column, program.column[term]]),
            np.concatenate([program.value, -self.times[step] * program.value[term]]),
        )

    def rhs(self, rhs: Floats) -> Floats:
        return rhs - np.bincount(self.target, self.times * rhs[self.source], len(rhs))

    def duals(self, changed: Floats) -> Floats:
        """Of the rows as they were."""
        return changed - np.bincount(self.source, self.times * changed[self.target], len(changed))

    def holds_with(self, active: Mask) -> bool:
        """A row that is not enforced must not be taken off one that is."""
        return bool((active[self.source] | ~active[self.target]).all())


def elimination_for(program: Program) -> Elimination | None:
    """Of each variable that usually takes up a short row, with a factor of 1 so that nothing is rounded."""
    row, column, value = program.row, program.column, program.value
    lengths, usual = np.bincount(row, minlength=len(program.rhs)), np.full(len(program.rhs), -1)
    usual[program.usual[0]] = program.usual[1]
    pivots = np.flatnonzero(
        (usual[row] == column) & (lengths[row] <= _SHORT) & (np.abs(value) == 1)
    )
    pivot_of = np.full(len(program.cost), -1)
    pivot_of[column[pivots]] = pivots
    terms = np.flatnonzero((lengths[row] >= _SHARED) & (pivot_of[column] >= 0))
    own = pivot_of[column[terms]]
    return Elimination(row[own], row[terms], value[terms] * value[own]) if terms.size else None
