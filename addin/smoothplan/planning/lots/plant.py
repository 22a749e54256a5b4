"""The plant's side of the shared rows: what it offers, and how it answers what the products take.

Some rows have a fixed room, as a line has its hours. In others the plant adapts at a cost, by hiring
or by overtime. Such a row is listed a second time, as a fixed room, if there is an end to that.
"""

import contextlib

import numpy as np
from scipy import sparse

from smoothplan.errors import SmoothplanError
from smoothplan.model.arrays import Floats, Indexes, Mask
from smoothplan.planning.lots.split import Split
from smoothplan.solver.highs import Solution, Solver
from smoothplan.solver.program import Program, by_column, with_a_variable_for

_PIECES = np.r_[0, 0.004 * 2.2 ** np.arange(11)]
"""A square is cut into straight pieces at these shares of a row's usual load. The last has no end."""


class Plant:
    """At one commitment. What is used of each of its ``rows`` should lie between ``low`` and ``high``."""

    def __init__(self, split: Split, program: Program) -> None:
        self._split, shared = split, len(split.shared_rows)
        self._program = _plants_part(split, program)
        by_plant = sparse.csc_array(split.by_plant)
        is_room = (np.diff(by_plant.indptr) == 1) & (self._program.cost == 0)
        self._moving = sparse.csr_array(split.by_plant[:shared] * ~is_room)
        self._moving.eliminate_zeros()
        self.adapting: Indexes = np.flatnonzero(np.diff(self._moving.indptr))
        """The first ``rows`` in which the plant has a part to choose."""

        # Which rows are listed twice must not depend on the commitment.
        can_bind = _can_bind(split.by_products, *_reach(_plants_part(split, split.program), shared))
        twice = self.adapting[can_bind[self.adapting]]
        self.rows: Indexes = np.r_[np.arange(shared), twice]
        """As places among the shared rows."""
        own = self._program
        room = _range(own, own.lower * is_room, np.where(is_room, own.upper, 0))
        reach = _reach(own, shared)
        self.low: Floats = np.r_[room[0][:shared], reach[0][twice]]
        self.high: Floats = np.r_[room[1][:shared], reach[1][twice]]
        self._own_rows = own._replace(active=np.arange(len(own.rhs)) >= shared)
        self._answering: tuple[Program, Solver] | None = None
        self._pricing: Solver | None = None

    def is_possible(self) -> bool:
        """False if its own rows cannot hold whatever is made, as with more workers than can be hired."""
        with contextlib.suppress(SmoothplanError):
            return self._alone(self._program.cost).status != "infeasible"
        return True

    def within_reach(self, used: Floats) -> Floats:
        """The nearest loads that the plant could serve, with a little to spare."""
        shared, near = len(self._split.shared_rows), used.copy()
        twice = self.rows[shared:]
        near[twice] = used[twice].clip(0.98 * self.low[shared:], 0.98 * self.high[shared:])
        return near

    def answer(
        self, used: Floats, price: Floats, charge: Floats, usual: Floats
    ) -> tuple[Floats, Floats]:
        """What the plant would add to the rows in which it adapts, and what it would then ask for them.

        All are for those rows alone. It pays ``price`` for any excess, and half of ``charge`` on its square.
        """
        own, count = self._program, len(self._program.cost)
        if self._answering is None:
            program = _with_pieces(self._own_rows, self.adapting)
            self._answering = program, Solver(program)
        program, solver = self._answering
        slope = np.outer(charge * usual, (_PIECES[1:] + _PIECES[:-1]) / 2)
        widths = np.outer(usual, np.diff([*_PIECES[:-1], np.inf])).ravel()
        rhs = own.rhs.copy()
        rhs[self.adapting] -= used
        above, below = (slope + sign * price[:, None] for sign in (1, -1))
        cost, upper = (
            np.r_[own.cost, above.ravel(), below.ravel()],
            np.r_[own.upper, widths, widths],
        )
        with contextlib.suppress(SmoothplanError):
            found = solver.solve(program._replace(cost=cost, upper=upper, rhs=rhs))
            if found.found:
                return (self._moving @ found.x[:count])[self.adapting], -found.duals[self.adapting]
        return rhs[self.adapting], price

    def value(self, price: Floats) -> float:
        """The plant's part of the bound at these prices of its ``rows``. It may be minus infinity."""
        shared = len(self._split.shared_rows)
        first, again = price[:shared], price[shared:]
        ends = np.where(again > 0, self.high[shared:], np.where(again < 0, self.low[shared:], 0))
        with contextlib.suppress(SmoothplanError):
            found = self._alone(self._program.cost + first @ self._split.by_plant[:shared])
            if found.found:
                return float(found.cost - first @ self._program.rhs[:shared] - again @ ends)
        return -np.inf

    def _alone(self, cost: Floats) -> Solution:
        """Without the shared rows."""
        if not cost.size:
            return Solution("optimal", np.zeros(1), np.empty(0), 0.0)
        if self._pricing is None:
            self._pricing = Solver(self._own_rows)
        return self._pricing.solve(self._own_rows._replace(cost=cost))


def _plants_part(split: Split, program: Program) -> Program:
    own, rows = split.plant_variables, np.r_[split.shared_rows, split.plant_rows]
    terms = sparse.coo_array(split.by_plant)
    row, column, value = by_column(terms.row, terms.col, terms.data)
    return program._replace(
        cost=split.cost[own],
        constant=0.0,
        lower=program.lower[own],
        upper=program.upper[own],
        whole=np.zeros(len(own), dtype=bool),
        size=program.size[own],
        rhs=program.rhs[rows],
        active=np.ones(len(rows), dtype=bool),
        row_size=program.row_size[rows],
        row=row,
        column=column,
        value=value,
    )


def _with_pieces(own: Program, rows: Indexes) -> Program:
    """With these rows enforced too, but for pieces of excess: first those above, and then those below."""
    each = np.tile(np.repeat(rows, len(_PIECES) - 1), 2)
    active = own.active.copy()
    active[rows] = True
    wider = with_a_variable_for(own, each, np.repeat([-1.0, 1.0], len(each) // 2))
    return wider._replace(active=active)


def _range(own: Program, lower: Floats, upper: Floats) -> tuple[Floats, Floats]:
    """The least and the most that each row leaves for the products, with the plant within these bounds."""
    ends = np.sort([own.value * lower[own.column], own.value * upper[own.column]], axis=0)
    least, most = (np.bincount(own.row, each, len(own.rhs)) for each in ends)
    return own.rhs - most, own.rhs - least


def _reach(own: Program, shared: int) -> tuple[Floats, Floats]:
    """The same for the shared rows, with the ceilings that the plant's own rows pass on.

    A ceiling on the head count, for one, is a ceiling on the hours.
    """
    upper, is_own = own.upper.copy(), own.row >= shared
    row, column, value = own.row[is_own], own.column[is_own], own.value[is_own]
    for _ in range(own.period.max() + 3):
        low, high = _range(own, own.lower, upper)
        rise = np.where(value > 0, high[row], low[row]) / value
        before = upper.copy()
        np.minimum.at(upper, column, own.lower[column] + np.maximum(rise, 0))
        if np.array_equal(upper, before):
            break
    low, high = _range(own, own.lower, upper)
    return low[:shared], high[:shared]


def _can_bind(taken: sparse.csr_array, low: Floats, high: Floats) -> Mask:
    """By row: whether what the products take could be outside its range."""
    may_fall, may_rise = ((sign * taken > 0).sum(axis=1) > 0 for sign in (-1, 1))
    too_low = np.where(may_fall, np.isfinite(low), low > 0)
    too_high = np.where(may_rise, np.isfinite(high), high < 0)
    return np.asarray(too_low | too_high)
