"""Show HiGHS only the part of a program that matters. Each of its runs takes time for every variable."""

from functools import cached_property

import numpy as np

from smoothplan.errors import SmoothplanError
from smoothplan.model.arrays import Floats, Mask
from smoothplan.solver.engines import Search
from smoothplan.solver.highs import Solution, Solver
from smoothplan.solver.program import Program


class Part:
    """Solves for some variables, in the enforced rows that have any of them.

    The other variables stay as they are in ``held``. The other rows are not looked at, and get a dual of 0.
    """

    def __init__(
        self, program: Program, is_free: Mask, held: Floats, starts_as_usual: bool = False
    ) -> None:
        terms = is_free[program.column] & program.active[program.row]
        is_needed = np.bincount(program.row[terms], minlength=len(program.rhs)) > 0
        self._free, self._rows = free, rows = np.flatnonzero(is_free), np.flatnonzero(is_needed)
        self._held = np.where(is_free, 0, held)
        self._taken = np.bincount(
            program.row, program.value * self._held[program.column], len(is_needed)
        )
        new_row, new_column = np.cumsum(is_needed) - 1, np.cumsum(is_free) - 1
        usual = program.usual[:, is_needed[program.usual[0]] & is_free[program.usual[1]]]
        self._part = program._replace(
            cost=program.cost[free],
            whole=np.zeros(len(free), dtype=bool),
            size=program.size[free],
            rhs=program.rhs[rows],
            active=program.active[rows],
            row_size=program.row_size[rows],
            row=new_row[program.row[terms]],
            column=new_column[program.column[terms]],
            value=program.value[terms],
            usual=np.array([new_row[usual[0]], new_column[usual[1]]]),
        )
        self._start = self._part.usual if starts_as_usual else None

    @cached_property
    def _solver(self) -> Solver:
        return Solver(self._part, self._start)

    def solve(self, program: Program) -> Solution:
        """In fractions. It may differ from the first program in its costs, right-hand sides and bounds."""
        x, duals = self._held.copy(), np.zeros_like(program.rhs)
        if self._free.size:
            found = self._solver.solve(self._of(program))
            if not found.found:
                return found
            x[self._free], duals[self._rows] = found.x, found.duals
        return Solution("optimal", x, duals, float(program.cost @ x) + program.constant)

    def search(self, program: Program, search: Search) -> Floats | None:
        """The best solution found in whole numbers. Its other quantities are only roughly right."""
        part = self._of(program)._replace(whole=program.whole[self._free])
        start = None if search.start is None else search.start[self._free]
        try:
            found = Solver(part, scales_all=False).solve(part, search._replace(start=start))
        except SmoothplanError:
            return None
        if not found.found:
            return None
        x = self._held.copy()
        x[self._free] = found.x
        return x

    def basis(self) -> object:
        return self._solver.basis()

    def start_from(self, basis: object) -> None:
        self._solver.start_from(basis)

    def _of(self, program: Program) -> Program:
        return self._part._replace(
            cost=program.cost[self._free],
            lower=program.lower[self._free],
            upper=program.upper[self._free],
            rhs=(program.rhs - self._taken)[self._rows],
        )

    def is_one_point(self, program: Program) -> bool:
        """Whether the last solution is the only one within these bounds. False where that is not known."""
        return self._solver.is_one_point(program.lower[self._free], program.upper[self._free])


def enforced_part(program: Program, starts_as_usual: bool = False) -> Part:
    """A variable that is in no enforced row stays at 0, if its bounds allow that."""
    columns = program.column[program.active[program.row]]
    is_free = np.bincount(columns, minlength=len(program.cost)) > 0
    is_free |= (program.lower > 0) | (program.upper < 0)
    return Part(program, is_free, np.zeros_like(program.cost), starts_as_usual)
