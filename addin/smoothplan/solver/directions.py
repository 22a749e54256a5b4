"""The true rate at which an optimum's cost changes, where a solver's dual is one of many.

We solve for the cheapest small step from the optimum: each variable may move only in the
directions that its bounds leave open. docs/mathematics.md has the argument.
"""

import copy
from functools import cached_property

import numpy as np

from smoothplan.model.arrays import Floats, Indexes, Mask
from smoothplan.solver.highs import Solution
from smoothplan.solver.part import Part, enforced_part
from smoothplan.solver.program import RESOLUTION, Program, with_a_variable_for

EFFORT = 3_000_000
"""Single-row solves allowed, times the program's size. Counted, not timed, so results repeat."""

MORE, LESS = 1, -1


class Directions:
    def __init__(self, program: Program, optimum: Solution) -> None:
        self.program, self.x, self.duals = program, optimum.x, optimum.duals
        self.can_rise: Mask = self.x < program.upper - RESOLUTION * program.size
        self.can_fall: Mask = self.x > program.lower + RESOLUTION * program.size
        # Rounding must not leave a step that saves money for ever.
        reduced = program.reduced_costs(self.duals)
        reduced[np.abs(reduced) <= program.cost_noise(self.duals)] = 0
        reduced = np.where(self.can_rise, np.maximum(reduced, 0), reduced)
        self.reduced: Floats = np.where(self.can_fall, np.minimum(reduced, 0), reduced)
        self.pinned = self._pinned_rows()
        self.is_network = self._is_network()
        self._solves_left = EFFORT // (len(program.cost) + 200)
        self._together: dict[int, tuple[Floats, Mask]] = {}
        self._alone: dict[tuple[int, int], Floats | None] = {}

    def unsolved(self) -> "Directions":
        """For when there is no time: it gives the duals as they are, marked as estimates."""
        plain = copy.copy(self)
        plain.is_network, plain._solves_left = False, 0
        return plain

    def rates(self, rows: Indexes, side: int) -> tuple[Floats, Mask]:
        """Cost per unit of moving each row's right-hand side, and where that is exact.

        A move that cannot be made gives ``side * inf``. An inexact rate is the solver's dual.
        """
        exact = np.ones(rows.shape, dtype=bool)
        if self.is_network:
            duals, blocked = self._all_rows(side)
            return np.where(blocked[rows], side * np.inf, duals[rows]), exact
        rates, open_rows = self.duals[rows], ~self.pinned[rows]
        if not self.afford(int(open_rows.sum())):
            return rates, ~open_rows
        for at in zip(*np.nonzero(open_rows)):
            found = self.duals_for(int(rows[at]), side)
            rates[at] = side * np.inf if found is None else found[rows[at]]
        return rates, exact

    def duals_for(self, row: int, side: int) -> Floats | None:
        """Optimal duals that stay optimal as this row moves; None if it cannot move."""
        if self.pinned[row]:
            return self.duals
        if self.is_network:
            duals, blocked = self._all_rows(side)
            return None if blocked[row] else duals
        if (row, side) not in self._alone:
            rhs = np.zeros_like(self.duals)
            rhs[row] = side * self.program.row_size[row]
            step = self._solver.solve(self._steps._replace(rhs=rhs))
            self._alone[row, side] = self.duals + step.duals if step.found else None
        return self._alone[row, side]

    def worth_of_room(self, variables: Indexes, side: int = MORE) -> tuple[Floats, Mask]:
        """What one unit beyond each variable's ceiling, or floor, saves; and where that is exact."""
        program = self.program
        worth = np.maximum(-side * self.reduced[variables], 0)
        unsure = (worth > 0) & self._is_loose[variables]
        if not self.afford(int(unsure.sum())):
            return worth, ~unsure
        for i in np.flatnonzero(unsure):
            lower, upper = self._steps.lower.copy(), self._steps.upper.copy()
            size = program.size[variables[i]]
            (upper if side == MORE else lower)[variables[i]] = side * size
            worth[i] = (
                -self._solver.solve(self._steps._replace(lower=lower, upper=upper)).cost / size
            )
        return worth, np.ones(len(variables), dtype=bool)

    def worth_of_both(self, variables: Indexes, units: Floats) -> tuple[Floats, Mask]:
        """What it saves to raise two ceilings at once, by so many units each; and where that is exact.

        The first axis runs over the two, which stand in the same rows.
        """
        program = self.program
        worth = (units * np.maximum(-self.reduced[variables], 0)).sum(0)
        unsure = (worth > 0) & self._is_loose[variables[0]]
        if not self.afford(int(unsure.sum())):
            return worth, ~unsure
        for at in zip(*np.nonzero(unsure)):
            both, upper = variables[:, *at], self._steps.upper.copy()
            size = program.size[both[0]]
            upper[both] += units[:, *at] * size
            worth[at] = -self._solver.solve(self._steps._replace(upper=upper)).cost / size
        return worth, np.ones_like(unsure)

    def is_held_beyond(self, variables: Indexes, rows: Indexes) -> bool:
        """Whether any of these variables stands in some other row that may have a price."""
        has_a_price = ~self.pinned | (self.duals != 0)
        has_a_price[rows] = False
        return bool(np.isin(variables, self.program.column[has_a_price[self.program.row]]).any())

    def afford(self, solves: int) -> bool:
        """Take so many solves from the allowance, if it has them."""
        if solves > self._solves_left:
            return False
        self._solves_left -= solves
        return True

    def _pinned_rows(self) -> Mask:
        """Rows whose dual is unique: a variable between its bounds fixes the last of its rows."""
        program = self.program
        free = self.can_rise & self.can_fall
        pinned = np.zeros(len(program.rhs), dtype=bool)
        row, column = program.row[free[program.column]], program.column[free[program.column]]
        while (is_last := np.bincount(column)[column] == 1).any():
            pinned[row[is_last]] = True
            row, column = row[~pinned[row]], column[~pinned[row]]
        # A vertex with as many free variables as rows has a single dual solution.
        return np.ones_like(pinned) if free.sum() == len(pinned) else pinned

    def _is_network(self) -> bool:
        """Whether each variable joins at most two unpinned rows, with opposite signs."""
        program = self.program
        counts = (self.can_rise | self.can_fall)[program.column] & ~self.pinned[program.row]
        return all(
            np.bincount(program.column[counts & sign]).max(initial=0) <= 1
            for sign in (program.value > 0, program.value < 0)
        )

    def _all_rows(self, side: int) -> tuple[Floats, Mask]:
        """On a network the duals form a lattice, so one solve takes all of them to an extreme."""
        if self.pinned.all():
            return self.duals, ~self.pinned
        if side not in self._together:
            rhs = np.where(self.pinned, 0, side * self.program.row_size)
            blocked = self._blocked(rhs)
            step = self._solver.solve(self._steps._replace(rhs=np.where(blocked, 0, rhs)))
            self._together[side] = self.duals + step.duals, blocked
        return self._together[side]

    def _blocked(self, rhs: Floats) -> Mask:
        """The rows that cannot move: those that need their stand-in variable."""
        steps, count = self._steps, len(self.program.cost)
        lower, upper, cost = steps.lower.copy(), steps.upper.copy(), np.zeros_like(steps.cost)
        lower[count:], upper[count:] = np.minimum(rhs, 0), np.maximum(rhs, 0)
        cost[count:] = np.sign(rhs) / steps.row_size
        found = self._solver.solve(steps._replace(cost=cost, lower=lower, upper=upper, rhs=rhs))
        return np.asarray(np.abs(found.x[count:]) > steps.row_size / 2)

    @cached_property
    def _is_loose(self) -> Mask:
        """By variable: it stands in a row whose dual may not be the only one."""
        loose = np.zeros(len(self.program.cost), dtype=bool)
        loose[self.program.column[~self.pinned[self.program.row]]] = True
        return loose

    @cached_property
    def _steps(self) -> Program:
        """The program of small steps, with a closed stand-in variable for each row."""
        program = self.program
        rows, zeros = np.arange(len(program.rhs)), np.zeros_like(program.rhs)
        # A pinned row can absorb any step at no reduced cost, so it is left out.
        return with_a_variable_for(program, rows)._replace(
            cost=np.append(self.reduced, zeros),
            constant=0.0,
            lower=np.append(np.where(self.can_fall, -np.inf, 0), zeros),
            upper=np.append(np.where(self.can_rise, np.inf, 0), zeros),
            rhs=zeros,
            active=~self.pinned,
        )

    @cached_property
    def _solver(self) -> Part:
        return enforced_part(self._steps, starts_as_usual=True)
