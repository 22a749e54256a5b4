"""Look for the best plan in whole numbers, starting from those already found."""

import contextlib
import time
from collections.abc import Sequence

import numpy as np

from smoothplan.catalogue import inputs
from smoothplan.errors import SmoothplanError
from smoothplan.features.in_use import Model
from smoothplan.model.arrays import Floats
from smoothplan.solver.engines import Search
from smoothplan.solver.highs import Solution, Solver, holding
from smoothplan.solver.program import Program
from smoothplan.solver.rounding import dived, rounded_up

CLOSE_ENOUGH = 1e-4
"""A plan that is proven to be within this share of the best counts as solved."""
SMALL = 1500
"""Variables. Up to so many, the search tries to close that gap too."""
_QUICK = 1.0
"""Seconds. A search of a small program that ends within this is made twice."""
_FEW = 400
"""Whole numbers that can be rounded one at a time."""
_MOST_STARTS = 3


class WholeSearch:
    """For one problem, at any commitment. A higher one is never cheaper, so bounds carry upwards."""

    def __init__(
        self,
        data: Model,
        solver: Solver,
        is_small: bool,
        plans: Sequence[tuple[float, Floats]] = (),
    ) -> None:
        """It starts from ``plans``, if there are any."""
        self._solver, self._is_small, self._is_hard = solver, is_small, bool(plans) or not is_small
        self._revenue = float((data[inputs.PRICE] * data.demand).sum())
        self._bounds: dict[float, float] = {}
        self.plans = list(plans)
        """Commitments, with solutions."""

    def gap(self, bound: float, share: float = CLOSE_ENOUGH) -> float:
        """In money. With prices it must also be within that share of the profit."""
        size = min(bound, abs(self._revenue - bound)) if self._revenue else bound
        return 0.999 * share * max(size, 0)

    def run(
        self,
        program: Program,
        level: float,
        fractional: Solution,
        seconds: float,
        twice: bool,
        share: float,
    ) -> Solution:
        """Unless there is surely none, its status is "stopped": the caller judges it by its bound."""
        end = time.monotonic() + seconds
        bound = max([fractional.cost, *(b for at, b in self._bounds.items() if at <= level)])
        gap = self.gap(bound, CLOSE_ENOUGH if self._is_small else share)
        best = Solution("stopped", np.empty(0), np.empty(0))
        if self._is_hard or not seconds:
            best = self._from_earlier(program, level, best)
        if not self._is_small and best.cost - bound > gap:
            best = _cheaper(best, self._rounded(program, fractional, seconds / 4, bound + gap))
        if self._is_small or best.cost - bound > gap:
            start = best.x if best.found else None
            search = Search(0.97 * (end - time.monotonic()), gap, self._is_small, start=start)
            found = self._searched(program, search, twice)
            if found.status == "infeasible" and not best.found:
                return found
            if found.status == "stopped" and self._is_small:
                best = self._from_earlier(program, level, best)
                best = _cheaper(
                    best, self._rounded(program, fractional, end - time.monotonic(), bound + gap)
                )
            best, bound = _cheaper(found, best), max(bound, found.bound)
        self._bounds[level] = bound
        return best._replace(status="stopped", duals=np.empty(0), bound=bound)

    def _searched(self, program: Program, search: Search, twice: bool) -> Solution:
        start = time.monotonic()
        best = self._solver.solve(program, search)
        taken = time.monotonic() - start
        self._is_hard |= taken > _QUICK
        if twice and self._is_small and best.status != "stopped" and taken < _QUICK:
            # Where a plan fits a limit to within its tolerance, HiGHS can cut that plan off.
            strict = Search(min(search.seconds - taken, 2 * _QUICK), is_strict=True)
            with contextlib.suppress(SmoothplanError):
                again = self._solver.solve(program, strict)
                if again.status == "optimal" and again.cost < best.cost * (1 - 1e-8):
                    return again
        return best

    def _from_earlier(self, program: Program, level: float, best: Solution) -> Solution:
        for _, x in sorted(self.plans, key=lambda plan: abs(plan[0] - level))[:_MOST_STARTS]:
            x = np.maximum(x, np.ceil(program.lower - 1e-9))
            if (x <= program.upper + 1e-9)[program.whole].all():
                best = _cheaper(best, self._solver.solve(holding(program, x, program.whole)))
        return best

    def _rounded(
        self, program: Program, fractional: Solution, seconds: float, enough: float
    ) -> Solution:
        are_counts = (program.upper[program.whole] > 1).all()
        if not (are_counts and program.whole.sum() <= _FEW):
            return rounded_up(self._solver, program, fractional, seconds)
        best = dived(self._solver, program, fractional, seconds / 2, tries_both=False)
        if best.cost > enough:
            best = _cheaper(
                best, dived(self._solver, program, fractional, seconds / 2, tries_both=True)
            )
        return best if best.found else rounded_up(self._solver, program, fractional, 0)


def _cheaper(first: Solution, second: Solution) -> Solution:
    return second if second.cost < first.cost * (1 - 1e-12) else first
