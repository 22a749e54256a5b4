"""The search for a plan with many set-ups: a first plan, a bound, and then better plans."""

import contextlib
import time
from collections.abc import Sequence

import numpy as np

from smoothplan.features.in_use import Model
from smoothplan.features.lot_bounds import LotBounds
from smoothplan.model.arrays import Floats
from smoothplan.planning.lots.aside import Aside
from smoothplan.planning.lots.bound import price_bounds
from smoothplan.planning.lots.market import Market
from smoothplan.planning.lots.nearby import Nearby
from smoothplan.planning.lots.negotiation import Negotiation
from smoothplan.planning.lots.plant import Plant
from smoothplan.planning.lots.split import Split
from smoothplan.planning.lots.trials import Trial, Trials
from smoothplan.planning.standing import ANY_PLAN, Standing
from smoothplan.planning.wider_lots import unbounded
from smoothplan.solver.deadline import OutOfTime, seconds_left
from smoothplan.solver.engines import GRACE, Search
from smoothplan.solver.highs import NOTHING_FOUND, Solution
from smoothplan.solver.program import Program

_FIRST_ROUNDS, _ROUNDS = 25, 100
_FIRST_HARDNESS, _HARDNESS = 1.0, 2.0
"""Of the first negotiation, and of later ones, which start from the lots and prices of the last."""
_FIRST_SHARE, _BOUNDS_SHARE = 0.3, 0.3
"""Of the time that is left."""
_PRESSES, _REPAIRS = 6, 12
_MOST_SEARCHED = 60_000
"""Variables. Beyond this, HiGHS's search of the whole program hardly gets started."""
_NO_PLAN = Solution("infeasible", np.empty(0), np.empty(0))


class LotSearch:
    """For one problem, at any commitment. Each search goes on from where the last one stopped."""

    def __init__(self, data: Model, program: Program, lots: LotBounds, assumes: bool) -> None:
        """If it ``assumes`` the bound on lots, it claims only what holds without that."""
        self._split, self._rng = Split(data, program, lots), np.random.default_rng(0)
        self._assumed = np.asarray(lots.is_assumed.any(1) & assumes)
        self._market = Market(self._split, Plant(self._split, program))
        self._negotiation = Negotiation(self._market, self._rng)
        self._trials = Trials(self._split, self._negotiation.scales)
        self._negotiated: Program | None = None
        self.is_exhausted = False
        """HiGHS has finished its search of the whole program, at the last commitment."""

    def run(
        self,
        program: Program,
        starts: Sequence[Floats],
        standing: Standing,
        seconds: float,
        is_patient: bool = False,
    ) -> Solution:
        """``starts`` are solutions whose set-ups are tried first. With no ``seconds``, that is all.

        If it ``is_patient``, HiGHS goes on for a while after a plan will do, to close the gap.
        Unless there is surely no plan, the status is "stopped": the caller judges it by its bound.
        """
        start = time.monotonic()
        self._end, self._standing, self._program = start + seconds, standing, program
        self._best: Trial | None = None
        self._market.plant = Plant(self._split, program)
        if not self._market.plant.is_possible():
            return _NO_PLAN
        with Aside(standing) as self._aside, contextlib.suppress(OutOfTime):
            for x in starts:
                self._keep(self._trials.again(x, program))
                if self._trials.has_whole_plant:
                    self._keep(self._trials.exact(x, program))
            if self._goes_on():
                self._search(is_patient)
            if is_patient:
                self._aside.wait(min(time.monotonic() - start + GRACE, self._left()))
            if (better := self._aside.better_than(standing.cost)) is not None:
                self._keep(self._trials.exact(better, program))
        self.is_exhausted = self._aside.is_over and not self._aside.has_no_plan
        if self._best is None or not self._best.is_plan:
            return (
                _NO_PLAN
                if self._aside.has_no_plan
                else NOTHING_FOUND._replace(bound=standing.bound)
            )
        x = self._best.x[: len(program.cost)]
        return Solution(
            "stopped", x, np.empty(0), self._best.cost, min(standing.bound, self._best.cost)
        )

    def _search(self, is_patient: bool) -> None:
        program, is_searched = self._program, len(self._program.cost) <= _MOST_SEARCHED
        self._aside.solve_in_fractions(
            unbounded(program, self._assumed) if self._assumed.any() else program
        )
        if self._negotiated is None:
            self._negotiate(_FIRST_HARDNESS, _FIRST_ROUNDS, _FIRST_SHARE)
        elif not self._negotiated_for(program):
            self._negotiate(_HARDNESS, 2 * _FIRST_ROUNDS, _FIRST_SHARE)
        self._negotiated = program
        if is_searched and (self._goes_on() or is_patient):
            start = self._best.x[: len(program.cost)] if self._best and self._best.is_plan else None
            self._aside.search(program, Search(self._left(), start=start), not self._assumed.any())
        has_bound = self._standing.share == ANY_PLAN
        while self._goes_on():
            if self._standing.cost == np.inf:
                self._negotiation.start_again()
                self._negotiate(_FIRST_HARDNESS, 2 * _FIRST_ROUNDS, 0.5)
            elif not has_bound:
                has_bound = True
                self._find_bound()
            else:
                self._improve()

    def _negotiated_for(self, program: Program) -> bool:
        """Whether the last search was at the same commitment."""
        last = self._negotiated
        return last is not None and all(
            map(np.array_equal, (last.lower, last.upper), (program.lower, program.upper))
        )

    def _left(self) -> float:
        """Seconds, less those that the last trial of lots and the prices will take."""
        trial = 1.3 * self._trials.seconds
        for_prices = 1.5 * trial if self._standing.cost < np.inf else 0
        return min(self._end - time.monotonic(), seconds_left() - for_prices) - trial

    def _goes_on(self) -> bool:
        standing, aside = self._standing, self._aside
        is_close = (
            standing.will_do or aside.best_cost() - standing.bound < standing.allowed_gap < np.inf
        )
        return self._left() > 0 and not is_close and not aside.is_over

    def _keep(self, trial: Trial | None) -> None:
        if trial and (self._best is None or trial.rank < self._best.rank):
            self._best = trial
            if trial.is_plan:
                self._standing.note(cost=trial.cost)

    def _negotiate(self, hardness: float, rounds: int, share: float) -> None:
        """Propose lots, and press on the rows that they break. What is still broken is repaired."""
        for _ in self._negotiation.settling(
            hardness, rounds, time.monotonic() + share * self._left()
        ):
            if self._aside.is_over or self._standing.will_do:
                return
        best = trial = self._trials.of_lots(self._negotiation.lots(), self._program)
        for _ in range(_PRESSES):
            if (
                trial is None
                or not self._is_worth_mending(trial)
                or not self._negotiation.press(trial.broken)
            ):
                break
            trial = self._trials.of_lots(self._negotiation.lots(), self._program)
            best = trial if trial and best and trial.rank < best.rank else best
        self._keep(best)
        if best and self._is_worth_mending(best):
            self._search_nearby(best, self._left() / 2, until_mended=True)

    def _is_worth_mending(self, trial: Trial) -> bool:
        return not trial.is_plan and trial.real_cost < self._standing.cost and self._goes_on()

    def _find_bound(self) -> None:
        end = time.monotonic() + _BOUNDS_SHARE * self._left()
        for bound in price_bounds(self._market, self._split.cost_of_the_rest(self._program), end):
            self._standing.note(bound=bound.cost)
            if (
                bound.fits
            ):  # Nothing is scarce, so the products' own plans may be the best there are.
                self._keep(self._trials.of_lots(bound.lots, self._program))
                return
            if not self._goes_on():
                return

    def _improve(self) -> None:
        """Negotiate again, and then search near the best plan for a part of the time that that took."""
        start = time.monotonic()
        if self._left() > self._trials.seconds:
            self._negotiate(_HARDNESS, _ROUNDS, 1.0)
        assert self._best
        self._search_nearby(self._best, max((time.monotonic() - start) / 2, self._trials.seconds))

    def _search_nearby(self, trial: Trial, seconds: float, until_mended: bool = False) -> None:
        nearby, end = (
            Nearby(self._trials.elastic, self._program, self._rng),
            time.monotonic() + seconds,
        )
        found, failures = trial, 0
        while self._goes_on() and time.monotonic() < end:
            better = nearby.improved(found, self._left())
            found, failures = better, 0 if better is not found else failures + 1
            if until_mended and (found.is_plan or failures >= _REPAIRS):
                break
        if found is not trial:
            self._keep(self._trials.exact(found.x, self._program))
