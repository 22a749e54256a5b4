"""With the set-ups held, two thirds of a program's rows say next to nothing. HiGHS is spared them.

The rows that tie a lot to its set-up become bounds. An output that only adds up its routes is left out.
"""

import numpy as np

from smoothplan.features.keys import ARRIVALS, BALANCE, OUTPUT
from smoothplan.model.arrays import Indexes, Mask
from smoothplan.planning.lots.elastic import Elastic
from smoothplan.planning.lots.products import matrix_of
from smoothplan.solver.highs import Solution
from smoothplan.solver.part import Part
from smoothplan.solver.program import Program


class Slim:
    """For the elastic program."""

    def __init__(self, elastic: Elastic) -> None:
        self._split, program = elastic.split, elastic.at(elastic.split.program)
        rows, variables = program.usual
        is_alone = np.bincount(program.column, minlength=len(program.cost))[variables] == 1
        is_free = (program.lower[variables] == 0) & np.isinf(program.upper[variables])
        is_a_sum = np.isin(variables, np.setdiff1d(program.variables[OUTPUT], self._split.started))
        is_spared = is_alone & (elastic.lot_rows[rows] | (is_a_sum & is_free))
        self._rows, self._variables = rows[is_spared], variables[is_spared]
        self._rooms = variables[is_spared & elastic.lot_rows[rows]]
        self._matrix = matrix_of(program)[self._rows][:, :-1]
        self._times = self._matrix @ np.isin(np.arange(len(program.cost)), self._variables)
        self._duals = program.cost[self._variables] / self._times
        active = program.active.copy()
        active[self._rows] = False
        self._program = program._replace(
            active=active, cost=program.cost - self._duals @ self._matrix
        )

    def part(self, is_used: Mask) -> Part:
        """For these set-ups, by way and period, or fewer of them."""
        ways, is_free = self._split.ways, np.ones(len(self._program.cost), dtype=bool)
        is_closed = ~is_used & (ways.setups < len(self._split.program.cost))
        is_free[self._variables] = is_free[ways.units[is_closed]] = is_free[
            ways.setups[is_closed]
        ] = False
        program = self._program._replace(usual=self._lot_by_lot(~is_closed))
        return Part(program, is_free, np.zeros(len(is_free)), starts_as_usual=True)

    def bounded(self, program: Program, is_used: Mask, are_capped: bool = True) -> Program:
        """With these set-ups held, and bounds on the lots in place of their rows.

        Unless they ``are_capped``, lots may be larger than any cheapest plan needs.
        """
        ways, lower, upper = self._split.ways, program.lower.copy(), program.upper.copy()
        has_setup = ways.setups < len(self._split.program.cost)
        units, setups, is_open = ways.units[has_setup], ways.setups[has_setup], is_used[has_setup]
        lower[setups] = upper[setups] = is_open
        lower[units] = np.maximum(lower[units], ways.least[has_setup] * is_open)
        most = ways.most[has_setup] if are_capped else np.inf
        upper[units] = np.minimum(upper[units], np.where(is_open, most, 0))
        lower[self._rooms] = -np.inf
        return program._replace(lower=lower, upper=upper)

    def solve(self, part: Part, program: Program) -> Solution:
        """``program`` has been `bounded`. The solution has every variable and every dual."""
        found = part.solve(program._replace(cost=self._program.cost))
        if found.found:
            x, rows = found.x, self._rows
            x[self._variables] = (program.rhs[rows] - self._matrix @ x) / self._times
            found.duals[rows] = self._duals
        return found

    def _lot_by_lot(self, is_open: Mask) -> Indexes:
        """Where the solver starts, as `Program.usual`: each lot lasts just until the next."""
        program, ways, held = self._split.program, self._split.ways, self._split.stocks.held
        none = len(program.cost)
        lots = np.minimum.reduceat(
            np.where(is_open & ways.is_made[:, None], ways.units, none), ways.firsts
        )
        has_lot = lots < none
        carried = np.where(has_lot.cumsum(1) > 0, np.roll(held, 1, axis=1), held)
        usual = np.full(len(program.rhs), -1)
        usual[program.usual[0]] = program.usual[1]
        arrivals, balance = program.rows[ARRIVALS], program.rows[BALANCE]
        # Where arrivals have rows of their own, their variable moves over to make way for the stock.
        usual[arrivals] = usual[balance]
        usual[balance[~has_lot]] = carried[~has_lot]
        usual[arrivals[has_lot]] = lots[has_lot]
        return np.array([np.flatnonzero(usual >= 0), usual[usual >= 0]])
