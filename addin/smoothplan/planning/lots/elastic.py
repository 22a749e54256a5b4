"""The real program, but with rows that may be broken at a high cost. Any lots then have a solution,
which shows what is wrong with them."""

import numpy as np

from smoothplan.features.keys import ARRIVALS, BALANCE, OUTPUT
from smoothplan.model.arrays import Floats, Indexes, Mask
from smoothplan.planning.lots.calibration import Scales
from smoothplan.planning.lots.owners import PLANT
from smoothplan.planning.lots.split import Split
from smoothplan.solver.program import Program, with_a_variable_for

_DEAR, _DEARER = 1e3, 1e4
"""In set-ups: what it costs to break a shared row, or a product's own, by a lot's worth."""


class Elastic:
    """The variables of excess come after the program's own."""

    def __init__(self, split: Split, scales: Scales) -> None:
        program, owner = split.program, split.owners.of_row
        self.split, self.count = split, len(program.cost)
        self.setups = np.setdiff1d(split.ways.setups, self.count)
        self.lot_rows: Mask = np.zeros(len(program.rhs), dtype=bool)
        """They tie a lot to its set-up."""
        self.lot_rows[program.row[np.isin(program.column, self.setups)]] = True
        self.lot_rows &= owner != PLANT

        both_ways = np.flatnonzero((owner == PLANT) | _limits_output(split))
        is_full = np.isfinite(split.stocks.ceiling).any(1)
        missing, too_much = program.rows[ARRIVALS].ravel(), program.rows[BALANCE][is_full].ravel()
        self.rows: Indexes = np.r_[both_ways, missing, both_ways, too_much]
        """The row of each variable of excess."""
        sign = np.where(np.arange(len(self.rows)) < len(both_ways) + len(missing), 1.0, -1.0)
        wider = with_a_variable_for(program, self.rows, sign)
        dear = np.where(owner[self.rows] == PLANT, _DEAR, _DEARER) * scales.money
        self.dear: Floats = dear / _a_lots_worth(split, scales)[self.rows]
        """The cost of each variable of excess."""
        wider.cost[self.count :] = self.dear
        self._wider = wider

        when = np.zeros(len(owner), np.intp)
        np.maximum.at(when, program.row, program.period[program.column])
        self.period: Indexes = np.r_[program.period, when[self.rows]]
        self.owner: Indexes = np.r_[split.owners.of_variable, owner[self.rows]]

    def at(self, program: Program) -> Program:
        """With the bounds and the constant of this commitment."""
        more = len(self.rows)
        return self._wider._replace(
            lower=np.r_[program.lower, np.zeros(more)],
            upper=np.r_[program.upper, np.full(more, np.inf)],
            constant=program.constant,
        )

    def is_broken(self, x: Floats) -> Mask:
        """By variable of excess."""
        return np.asarray(x[self.count :] > 1e-10 * self._wider.size[self.count :])


def _limits_output(split: Split) -> Mask:
    """By row: it is a product's own, and ties its output to a limit. Missing units cannot mend that."""
    program, owner = split.program, split.owners.of_row

    def has_any(variables: Mask) -> Mask:
        return np.bincount(program.row, variables[program.column], len(owner)) > 0

    numbers = np.arange(len(program.cost))
    is_limited = (program.lower > 0) | (np.isfinite(program.upper) & (program.upper > 0))
    is_a_count = program.whole & ~np.isin(numbers, split.started)
    rows = has_any(np.isin(numbers, program.variables[OUTPUT])) & has_any(is_limited)
    rows[program.rows[ARRIVALS]] = rows[program.rows[BALANCE]] = False
    return rows & ~has_any(is_a_count)


def _a_lots_worth(split: Split, scales: Scales) -> Floats:
    """By row: about what one lot takes of it."""
    program, owner = split.program, split.owners.of_row
    lot = np.maximum(scales.lot, 1e-3 * program.size[split.stocks.held[:, 0]])
    whose = split.owners.of_variable
    size = np.append(np.where(np.isin(np.arange(len(whose)), split.ways.setups), 1, lot[whose]), 0)
    taken = abs(split.by_products)
    worth = np.where(owner == PLANT, program.row_size / len(lot), lot[owner])
    worth[split.shared_rows] = (taken @ size) / np.diff(taken.indptr)
    return np.asarray(worth)
