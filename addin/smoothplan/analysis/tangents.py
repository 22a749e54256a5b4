"""Points of the curve of commitment, each with a tangent there."""

from collections.abc import Sequence
from typing import NamedTuple, Protocol

import numpy as np

from smoothplan.features.keys import BALANCE, COMMITTED_HOURS, HOURS, OUTPUT, STOCK
from smoothplan.features.shortcuts import Shortcut
from smoothplan.model.arrays import Floats
from smoothplan.planning.planner import Planner
from smoothplan.solver.highs import Solution
from smoothplan.solver.program import Program

_MOST_CUTS = 800_000
"""Over all the edges, since each keeps a table of them. Beyond this, HiGHS is used."""


class Touch(NamedTuple):
    level: float
    cost: float
    slope: float
    is_busy: bool
    """A cheapest plan here uses all the hours that are paid for."""


class Tangents(Protocol):
    def at(self, level: float, piece: int) -> Touch:
        """At the edge between two pieces, each has a slope of its own."""


def tangents_for(planner: Planner, edges: Sequence[float]) -> Tangents:
    return ByCuts(planner, edges) if ByCuts.fits(planner) else BySolving(planner, edges)


class BySolving:
    """For any program. The slope follows from the reduced costs."""

    def __init__(self, planner: Planner, edges: Sequence[float]) -> None:
        self._planner = planner
        self._edges = {level: self._solve(level) for level in reversed(edges[1:])}
        planner.start_again()
        self._edges[edges[0]] = self._solve(edges[0])

    def _solve(self, level: float) -> tuple[Program, Solution]:
        program = self._planner.at(level)
        return program, self._planner.solver.solve(program)

    def at(self, level: float, piece: int) -> Touch:
        program, solution = self._edges.get(level) or self._solve(level)
        labour, reduced = self._planner.data.labour_supply, program.reduced_costs(solution.duals)
        dust = 1e-13 * float((program.cost * program.size)[solution.x != 0].sum())
        return Touch(
            level,
            solution.cost if solution.cost > dust else 0.0,
            labour.commitment_slope(program, reduced, level, piece),
            labour.uses_all_it_pays(program, solution.x),
        )


class ByCuts:
    """For the paper's model, in which the hours are simply used in the order of their cost.

    A source is the paid or the other hours of one shift in one period. docs/mathematics.md has the formula.
    """

    @staticmethod
    def fits(planner: Planner) -> bool:
        """The program has nothing but one product's output, stock and hours, and no ceiling but on hours."""
        program, data = planner.program, planner.data
        keys, periods = (OUTPUT, STOCK, HOURS, COMMITTED_HOURS), len(data.periods)
        if not all(key in program.variables for key in keys) or len(program.rhs) != 2 * periods:
            return False
        output, stock, *hours = (program.variables[key].ravel() for key in keys)
        return bool(
            len(program.cost) == 2 * periods + 2 * hours[0].size
            and 2 * hours[0].size * periods * (len(data.capacity) + 1) <= _MOST_CUTS
            and data.kept == 1
            and data.routes.hours.size == 1
            and data.allows(Shortcut.PLAIN)
            and np.isinf(program.upper[[output, stock]]).all()
            and not program.lower[np.concatenate([output, *hours])].any()
        )

    def __init__(self, planner: Planner, edges: Sequence[float]) -> None:
        program, each = planner.program, planner.data.routes.hours.item()
        output, stock = (program.variables[key][0] for key in (OUTPUT, STOCK))
        demand = np.cumsum(program.rhs[program.rows[BALANCE][0]])
        needed = each * np.maximum.accumulate(np.append(0, demand + program.lower[stock]))
        # A unit is charged for staying in stock to the end, and demand is credited with the same.
        to_the_end = np.cumsum(program.cost[stock][::-1])[::-1]
        credit = float(program.cost[stock] @ demand)

        paid, other = (program.variables[key].ravel() for key in (COMMITTED_HOURS, HOURS))
        sources = np.concatenate([paid, other])
        period = program.period[sources]
        rate = program.cost[sources] + (program.cost[output] + to_the_end)[period] / each
        order = np.argsort(rate, kind="stable")
        self._rate, self._is_paid = rate[order], order < len(paid)
        is_before = period[order, None] < np.arange(len(needed))

        programs = [planner.at(level) for level in edges]
        hours = [at.upper[sources[order]] for at in programs]
        hours = [np.where(np.isinf(each), needed[-1], each) for each in hours]
        self._edges, self._fixed = edges, [at.constant - credit for at in programs]
        self._paid = [float(each[self._is_paid].sum()) for each in hours]
        self._cuts = [np.cumsum(each[:, None] * is_before, 0) for each in hours]
        """By edge, source and period: the earlier hours of that source and of all cheaper ones."""
        self._later: Floats = needed[-1] - needed

    def at(self, level: float, piece: int) -> Touch:
        width = self._edges[piece + 1] - self._edges[piece]
        share, (left, right) = (level - self._edges[piece]) / width, self._cuts[piece : piece + 2]
        cuts = left + share * (right - left) + self._later
        tightest = np.arange(len(cuts)), cuts.argmin(1)
        used, more = (
            np.diff(each, prepend=0) for each in (cuts[tightest], right[tightest] - left[tightest])
        )
        fixed, paid = (
            (1 - share) * each[piece] + share * each[piece + 1]
            for each in (self._fixed, self._paid)
        )
        spent = float(self._rate @ used)
        return Touch(
            level,
            spent + fixed if spent + fixed > 1e-13 * spent else 0.0,
            float(self._rate @ more + self._fixed[piece + 1] - self._fixed[piece]) / width,
            bool(used[self._is_paid].sum() >= paid * (1 - 1e-10)),
        )
