"""Look for the best plan in whole numbers, starting from those already found."""

import contextlib
import time
from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from smoothplan.errors import SmoothplanError
from smoothplan.features.in_use import Model
from smoothplan.model.arrays import Floats
from smoothplan.model.problem import Problem
from smoothplan.planning.effort import Effort
from smoothplan.planning.standing import ANY_PLAN, Standing
from smoothplan.progress import detailed_by
from smoothplan.solver.deadline import OutOfTime, seconds_left
from smoothplan.solver.engines import LARGE, Search
from smoothplan.solver.highs import NOTHING_FOUND, Solution, Solver, holding, relaxed
from smoothplan.solver.program import Program
from smoothplan.solver.rounding import dived, rounded_up

if TYPE_CHECKING:
    from smoothplan.planning.lots.search import LotSearch

CLOSE_ENOUGH = Problem.good_enough
"""Plans that are proven within this share of the best can be compared as if they were the best."""
SMALL = 1500
"""Variables. Up to so many, the search tries to close that gap too."""
_QUICK = 1.0
"""Seconds. A search of a small program that ends within this is made twice."""
_FEW = 400
"""Whole numbers that can be rounded one at a time."""
_MOST_STARTS = 3


class WholeSearch:
    """For one program, at any commitment. A higher one is never cheaper, so bounds carry upwards."""

    def __init__(
        self,
        data: Model,
        program: Program,
        solver: Solver,
        plans: Sequence[tuple[float, Floats]] = (),
        by_lots: bool = False,
        assumes: bool = False,
    ) -> None:
        """``program`` has just been built from ``data``. The search starts from ``plans``, if any.

        With ``by_lots``, lots are negotiated; `LotSearch` says what it ``assumes``.
        """
        self._data, self._program, self._solver = data, program, solver
        self._is_small, self._lot_bounds = len(program.cost) <= SMALL, data.peers.lots
        self._by_lots, self._assumes = by_lots, assumes
        self._is_hard = bool(plans) or not self._is_small
        self._bounds: dict[float, float] = {}
        self.plans = list(plans)
        """Commitments, with solutions."""

    @cached_property
    def lots(self) -> "LotSearch":
        from smoothplan.planning.lots.search import LotSearch

        return LotSearch(self._data, self._program, self._lot_bounds, self._assumes)

    def run(
        self, program: Program, level: float, fractional: Solution | None, effort: Effort
    ) -> Solution:
        """Unless there is surely none, its status is "stopped": the caller judges it by its bound.

        ``fractional`` is the best solution in fractions. A search among many lots does without it.
        """
        end = time.monotonic() + effort.clock.left * effort.share
        known = [bound for at, bound in self._bounds.items() if at <= level]
        standing = Standing(self._data, effort.within, max([0.0, *known]))
        standing.note(bound=fractional.cost if fractional else 0)
        with detailed_by(standing.__str__):
            if fractional is None:
                best = self._many_lots(program, level, standing, effort)
            elif self._is_small:
                best = self._small(program, level, fractional, standing, end, effort.is_shown)
            else:
                best = self._large(program, level, fractional, standing, end)
        if best.status == "infeasible":
            return best
        self._bounds[level] = standing.bound
        return best._replace(
            status="stopped", duals=np.empty(0), bound=min(standing.bound, best.cost)
        )

    def _small(
        self,
        program: Program,
        level: float,
        fractional: Solution,
        standing: Standing,
        end: float,
        twice: bool,
    ) -> Solution:
        """HiGHS goes first, since it usually proves the best plan at once."""
        best, seconds = NOTHING_FOUND, 0.97 * (end - time.monotonic())
        if self._is_hard or seconds <= 0:
            best = self._from_earlier(program, level)
        is_patient = self._data.problem.good_enough <= CLOSE_ENOUGH and standing.share != ANY_PLAN
        alone = min(seconds / 2, _QUICK) if self._by_lots else seconds
        found = self._searched(program, best, standing, alone, is_patient, twice and is_patient)
        if found.status == "infeasible" and not best.found:
            return found
        best = _cheaper(found, best)
        if found.status != "stopped" or standing.will_do:
            return best
        best = _cheaper(best, self._from_earlier(program, level))
        if self._by_lots and seconds > 0:
            starts, left = [best.x] if best.found else [], end - time.monotonic()
            found = self.lots.run(program, starts, standing, left, left, is_patient)
            if found.status == "infeasible" and not best.found:
                return found
            best = _cheaper(best, found)
        if best.found and self._by_lots:
            return best
        return _cheaper(best, self._rounded(program, fractional, end - time.monotonic(), standing))

    def _many_lots(
        self, program: Program, level: float, standing: Standing, effort: Effort
    ) -> Solution:
        """The plan in fractions is the last resort, where it takes no time to speak of."""
        left = effort.clock.left
        best = self.lots.run(
            program,
            self._nearest(level),
            standing,
            left * effort.share,
            left * effort.share_for_a_plan,
        )
        if best.status == "infeasible" or len(program.cost) > LARGE:
            return best
        if not standing.bound:
            loose = self._solver.solve(self.lots.in_fractions(program))
            standing.note(bound=loose.cost if loose.found else 0)
        if best.found:
            return best
        fractional = self._solver.solve(relaxed(program))
        if not fractional.found:
            return best if self.lots.assumed.any() else fractional
        return self._rounded(program, fractional, 0, standing)

    def _large(
        self, program: Program, level: float, fractional: Solution, standing: Standing, end: float
    ) -> Solution:
        """HiGHS goes last, since a rounded plan is often close enough."""
        best = NOTHING_FOUND
        with contextlib.suppress(OutOfTime):
            best = self._from_earlier(program, level)
            standing.note(best.cost)
            if not standing.will_do:
                seconds = (end - time.monotonic()) / 4
                best = _cheaper(best, self._rounded(program, fractional, seconds, standing))
                standing.note(best.cost)
        if standing.will_do:
            return best
        found = self._searched(program, best, standing, 0.97 * (end - time.monotonic()))
        return found if found.status == "infeasible" and not best.found else _cheaper(found, best)

    def _searched(
        self,
        program: Program,
        start: Solution,
        standing: Standing,
        seconds: float,
        is_patient: bool = False,
        twice: bool = False,
    ) -> Solution:
        shown = Standing(self._data, standing.share, standing.bound)  # HiGHS's news is not final.

        def on_news(cost: float, bound: float) -> bool:
            shown.note(cost, bound)
            return shown.will_do and not is_patient

        began, x = time.monotonic(), start.x if start.found else None
        gap = Standing(self._data, min(standing.share, CLOSE_ENOUGH), standing.bound).allowed_gap
        with detailed_by(shown.__str__):
            best = self._solver.solve(
                program, Search(seconds, gap, is_patient, start=x, on_news=on_news)
            )
        taken = time.monotonic() - began
        self._is_hard |= taken > _QUICK
        if twice and best.status != "stopped" and taken < _QUICK:
            # Where a plan fits a limit to within its tolerance, HiGHS can cut that plan off.
            strict = Search(min(seconds_left(), 2 * _QUICK), is_strict=True)
            with contextlib.suppress(SmoothplanError):
                again = self._solver.solve(program, strict)
                if again.status == "optimal" and again.cost < best.cost * (1 - 1e-8):
                    best = again
        standing.note(best.cost, best.bound)
        return best

    def _nearest(self, level: float) -> list[Floats]:
        """The plans found so far, those for the nearest commitments first. Of each, the latest."""
        latest = sorted(dict(self.plans).items(), key=lambda plan: abs(plan[0] - level))
        return [x for _, x in latest]

    def _from_earlier(self, program: Program, level: float) -> Solution:
        best = NOTHING_FOUND
        for x in self._nearest(level)[:_MOST_STARTS]:
            x = np.maximum(x, np.ceil(program.lower - 1e-9))
            if (x <= program.upper + 1e-9)[program.whole].all():
                best = _cheaper(best, self._solver.solve(holding(program, x, program.whole)))
        return best

    def _rounded(
        self, program: Program, fractional: Solution, seconds: float, standing: Standing
    ) -> Solution:
        are_counts = (program.upper[program.whole] > 1).all()
        if not (are_counts and program.whole.sum() <= _FEW):
            return rounded_up(self._solver, program, fractional, seconds)
        best = dived(self._solver, program, fractional, seconds / 2, tries_both=False)
        if best.cost > standing.bound + standing.allowed_gap:
            best = _cheaper(
                best, dived(self._solver, program, fractional, seconds / 2, tries_both=True)
            )
        return best if best.found else rounded_up(self._solver, program, fractional, 0)


def _cheaper(first: Solution, second: Solution) -> Solution:
    return second if second.cost < first.cost * (1 - 1e-12) else first
