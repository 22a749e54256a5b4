"""Solve a program, and variants of it that share its matrix, in the planner's own units."""

from typing import NamedTuple

import numpy as np

from smoothplan.errors import SmoothplanError
from smoothplan.model.arrays import Floats
from smoothplan.progress import tick
from smoothplan.solver.elimination import Elimination, elimination_for
from smoothplan.solver.engines import LARGE, Matrix, Numbers, Outcome, Search, engine_for
from smoothplan.solver.program import RESOLUTION, Program

# HiGHS's tolerances are absolute, so it is shown quantities and costs near these values.
_QUANTITY = 2.0**12
_COST = 2.0**6
_EVERYDAY = 1.0, 2.0**16
"""Sizes that a long search takes as they are. Scaled, they give HiGHS far weaker cuts."""

TROUBLE = (
    "The solver could not reach a reliable answer. This happens when the numbers differ "
    "enormously in size. Replace very large stand-in values with realistic ones, and solve again."
)


class Solution(NamedTuple):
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


NOTHING_FOUND = Solution("stopped", np.empty(0), np.empty(0))
"""Of a search that has neither a solution nor a proof that there is none."""


class Solver:
    def __init__(self, program: Program, start: object = None, scales_all: bool = True) -> None:
        """``start`` is another solver's basis, or the program's ``usual``.

        Without ``scales_all`` a search is quicker and less precise: solve its quantities again.
        """
        self._unit = np.where(program.whole, 1.0, _units(program.size, scales_all))
        self._row_unit = _units(program.row_size, scales_all)
        # With no start, or in a search, HiGHS's presolve makes its own choice of such steps.
        is_worth_it = start is not None and len(program.cost) > LARGE and not program.whole.any()
        self._load(program, elimination_for(program) if is_worth_it else None, start)

    def _load(self, program: Program, elimination: Elimination | None, start: object) -> None:
        self._elimination = elimination
        plain = program.row, program.column, program.value
        row, column, value = elimination.matrix(program) if elimination else plain
        columns = np.searchsorted(column, np.arange(len(program.cost) + 1))
        self._matrix = Matrix(columns, row, value * self._unit[column] / self._row_unit[row])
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
        rows, (cost, money) = self._rows(program), self._costs(program.cost)
        numbers = Numbers(cost, lower / self._unit, upper / self._unit, *rows, program.whole)
        if whole and search.seconds <= 0:
            return NOTHING_FOUND
        if whole:
            search = self._scaled(search, money, program.constant)
        answer = self._engine.run(numbers, search)
        if answer.status == "failed":
            raise SmoothplanError(TROUBLE)
        if answer.x is None:
            return Solution(answer.status, nothing, nothing)
        x = answer.x * self._unit
        if whole:
            x = np.where(program.whole, np.round(x), x)
        duals = nothing if answer.duals is None else answer.duals * money / self._row_unit
        if self._elimination and duals.size:
            duals = self._elimination.duals(duals)
        total = float(program.cost @ x) + program.constant
        return Solution(
            answer.status, x, duals, total, float(answer.bound * money) + program.constant
        )

    def _scaled(self, search: Search, money: float, constant: float) -> Search:
        """The same search in HiGHS's units."""
        listener = search.on_news

        def on_news(cost: float, bound: float) -> bool:
            return bool(listener and listener(cost * money + constant, bound * money + constant))

        start = None if search.start is None else search.start / self._unit
        return search._replace(gap=search.gap / money, start=start, on_news=on_news)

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
            if self._elimination and not self._elimination.holds_with(program.active):
                self._load(program, None, self.basis() or program.usual)
            rhs = self._elimination.rhs(program.rhs) if self._elimination else program.rhs
            rhs, active = rhs / self._row_unit, program.active
            last = self._last_rows = (
                program,
                np.where(active, rhs, -np.inf),
                np.where(active, rhs, np.inf),
            )
        return last[1:]

    def is_one_point(self, lower: Floats, upper: Floats) -> bool:
        """Columns of a basis are independent, so they cannot move while all others are held."""
        free = np.flatnonzero(lower < upper)
        return not free.size or self._engine.are_basic(free)


def relaxed(program: Program) -> Program:
    """The same program with fractions allowed."""
    return program._replace(whole=np.zeros_like(program.whole))


def holding(program: Program, x: Floats, which: np.ndarray) -> Program:
    """The relaxed program with some variables held at their values in ``x``."""
    lower, upper = program.lower.copy(), program.upper.copy()
    lower[which] = upper[which] = x[which]
    return relaxed(program)._replace(lower=lower, upper=upper)


def no_dearer_than(program: Program, most: float, weights: Floats) -> Program:
    """Minimise ``weights @ x`` over all that costs no more than ``most``."""
    paid = np.flatnonzero(program.cost)
    budget = most - program.constant
    size = budget or 1.0
    column = np.concatenate([program.column, paid, [len(program.cost)]])
    row = np.concatenate([program.row, np.full(paid.size + 1, len(program.rhs))])
    value = np.concatenate([program.value, program.cost[paid], [1.0]])
    order = np.argsort(column, kind="stable")
    return program._replace(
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


def _units(sizes: Floats, scales_all: bool) -> Floats:
    """What HiGHS counts quantities of these sizes in."""
    if scales_all:
        return _power_of_two(sizes / _QUANTITY)
    return _power_of_two(sizes / sizes.clip(*_EVERYDAY))


def _power_of_two(values: Floats) -> Floats:
    """Scaling by these is exact."""
    return np.asarray(np.exp2(np.round(np.log2(values))))
