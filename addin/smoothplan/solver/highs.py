"""Solve a program, and variants of it that share its matrix, in the planner's own units."""

from dataclasses import dataclass, replace

import numpy as np

from smoothplan.errors import SmoothplanError
from smoothplan.model.arrays import Floats
from smoothplan.progress import tick
from smoothplan.solver.engines import Matrix, Numbers, Outcome, Search, engine_for
from smoothplan.solver.program import RESOLUTION, Program

# HiGHS's tolerances are absolute, so it is shown quantities and costs near these values.
_QUANTITY = 2.0**12
_COST = 2.0**6

TROUBLE = (
    "The solver could not reach a reliable answer. This happens when the numbers differ "
    "enormously in size. Replace very large stand-in values with realistic ones, and solve again."
)


@dataclass(frozen=True, eq=False)
class Solution:
    status: Outcome
    x: Floats
    """Empty where no solution was found."""
    duals: Floats
    """Empty for whole numbers."""
    cost: float = np.inf
    bound: float = -np.inf
    """For whole numbers: no solution is cheaper than this."""

    @property
    def found(self) -> bool:
        return self.x.size > 0


class Solver:
    def __init__(self, program: Program, start: object = None) -> None:
        """``start`` is another solver's basis, or the program's ``usual``."""
        self._unit = np.where(program.whole, 1.0, _power_of_two(program.size / _QUANTITY))
        self._row_unit = _power_of_two(program.row_size / _QUANTITY)
        value = program.value * self._unit[program.column] / self._row_unit[program.row]
        columns = np.searchsorted(program.column, np.arange(len(program.cost) + 1))
        self._matrix = Matrix(columns, program.row, value)
        self.start_from(start)
        # Most solves differ from the last in their bounds alone.
        self._last_costs: tuple[Floats, Floats, float] | None = None
        self._last_rows: tuple[Program, Floats, Floats] | None = None

    def start_from(self, basis: object) -> None:
        self._engine = engine_for(self._matrix, basis)

    def basis(self) -> object:
        return self._engine.basis()

    def solve(self, program: Program, search: Search = Search()) -> Solution:  # noqa: B008
        tick()
        nothing = np.empty(0)
        lower, upper, whole = program.lower, program.upper, bool(program.whole.any())
        if whole:
            lower = np.where(program.whole, np.ceil(lower - 1e-9), lower)
            upper = np.where(program.whole, np.floor(upper + 1e-9), upper)
        if (lower > upper).any():
            if (lower > upper + RESOLUTION * program.size * ~program.whole).any():
                return Solution("infeasible", nothing, nothing)
            lower = np.minimum(lower, upper)
        cost, money = self._costs(program.cost)
        numbers = Numbers(
            cost, lower / self._unit, upper / self._unit, *self._rows(program), program.whole
        )
        if whole and search.seconds <= 0:
            return Solution("stopped", nothing, nothing)
        if whole:
            start = None if search.start is None else search.start / self._unit
            search = search._replace(gap=search.gap / money, start=start)
        answer = self._engine.run(numbers, search)
        if answer.status == "failed":
            raise SmoothplanError(TROUBLE)
        if answer.x is None:
            return Solution(answer.status, nothing, nothing)
        x = answer.x * self._unit
        if whole:
            x = np.where(program.whole, np.round(x), x)
        duals = nothing if answer.duals is None else answer.duals * money / self._row_unit
        total = float(program.cost @ x) + program.constant
        return Solution(
            answer.status, x, duals, total, float(answer.bound * money) + program.constant
        )

    def _costs(self, given: Floats) -> tuple[Floats, float]:
        """Scaled, and their unit."""
        if self._last_costs is None or self._last_costs[0] is not given:
            cost = given * self._unit
            paid = np.abs(cost[cost != 0])
            money = (
                float(_power_of_two(np.sqrt(paid.min() * paid.max()) / _COST)) if paid.size else 1.0
            )
            self._last_costs = given, cost / money, money
        return self._last_costs[1:]

    def _rows(self, program: Program) -> tuple[Floats, Floats]:
        last = self._last_rows
        if last is None or last[0].rhs is not program.rhs or last[0].active is not program.active:
            rhs, active = program.rhs / self._row_unit, program.active
            last = self._last_rows = (
                program,
                np.where(active, rhs, -np.inf),
                np.where(active, rhs, np.inf),
            )
        return last[1:]

    def is_one_point(self, lower: Floats, upper: Floats) -> bool:
        """Columns of a basis are independent, so they cannot move while all others are held."""
        return self._engine.are_basic(np.flatnonzero(lower < upper))

    def prefer(self, program: Program, best: Solution, weights: Floats) -> Solution:
        """Among solutions as cheap as ``best``, the one with the least ``weights @ x``.

        The duals of ``best`` hold for all of them.
        """
        lower, upper = program.face(best.x, best.duals)
        if not (lower < upper).any() or self.is_one_point(lower, upper):
            return best
        second = self.solve(replace(program, cost=weights, lower=lower, upper=upper))
        if not second.found:
            return best
        return replace(best, x=second.x, cost=float(program.cost @ second.x) + program.constant)


def relaxed(program: Program) -> Program:
    """The same program with fractions allowed."""
    return replace(program, whole=np.zeros_like(program.whole))


def holding(program: Program, x: Floats, which: np.ndarray) -> Program:
    """The relaxed program with some variables held at their values in ``x``."""
    lower, upper = program.lower.copy(), program.upper.copy()
    lower[which] = upper[which] = x[which]
    return replace(relaxed(program), lower=lower, upper=upper)


def no_dearer_than(program: Program, most: float, weights: Floats) -> Program:
    """Minimise ``weights @ x`` over all that costs no more than ``most``."""
    paid = np.flatnonzero(program.cost)
    budget = most - program.constant
    size = budget or 1.0
    column = np.concatenate([program.column, paid, [len(program.cost)]])
    row = np.concatenate([program.row, np.full(paid.size + 1, len(program.rhs))])
    value = np.concatenate([program.value, program.cost[paid], [1.0]])
    order = np.argsort(column, kind="stable")
    return replace(
        program,
        cost=np.append(weights, 0),
        constant=0.0,
        lower=np.append(program.lower, 0),
        upper=np.append(program.upper, np.inf),
        whole=np.append(program.whole, False),
        size=np.append(program.size, size),
        rhs=np.append(program.rhs, budget * (1 + RESOLUTION)),
        active=np.append(program.active, True),
        row_size=np.append(program.row_size, size),
        row=row[order],
        column=column[order],
        value=value[order],
    )


def _power_of_two(values: Floats) -> Floats:
    """Scaling by these is exact."""
    return np.asarray(np.exp2(np.round(np.log2(values))))
