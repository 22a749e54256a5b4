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
from smoothplan.solver.highs import NOTHING_FOUND, Solution, relaxed
from smoothplan.solver.program import Program

_FIRST_ROUNDS, _ROUNDS = 25, 100
_FIRST_HARDNESS, _HARDNESS = 1.0, 2.0
"""Of a negotiation from a plain plan, and of one that starts from the lots and prices of the last."""
_FIRST_SHARE, _BOUNDS_SHARE = 0.3, 0.3
"""Of the time that is left."""
_PRESSES, _REPAIRS = 6, 12
"""How often broken rows are pressed on; and how many searches nearby may fail in a row to mend them."""
_MOST_SEARCHED, _MOST_RESTARTED = 60_000, 6_000
"""Variables. Beyond the first, HiGHS's search of the whole program hardly gets started."""
_RESTART = 0.45
"""After this share of the time, HiGHS starts again from our plan, if that is better than its own."""
_WEAK = 0.9
"""A bound below this share of the cost may be beaten by the plan in fractions."""
_NO_PLAN = Solution("infeasible", np.empty(0), np.empty(0))


class LotSearch:
    """For one problem, at any commitment. Each search goes on from where the last one stopped."""

    def __init__(self, data: Model, program: Program, lots: LotBounds, assumes: bool) -> None:
        """If it ``assumes`` the bound on lots, it claims only what holds without that."""
        self.split, self.rng = Split(data, program, lots), np.random.default_rng(0)
        self.assumed = np.asarray(lots.is_assumed.any(1) & assumes)
        """By route."""
        self.market = Market(self.split, Plant(self.split, program))
        self.negotiation = Negotiation(self.market, self.rng)
        self.trials = Trials(self.split, self.negotiation.scales)
        self.negotiated: Program | None = None
        """The program of the last negotiation."""
        self.is_exhausted = False
        """HiGHS has finished its search of the whole program, at the last commitment."""

    def in_fractions(self, program: Program) -> Program:
        """A program whose best is no dearer than any plan. Minimum lots would only slow it down."""
        active = program.active & ~self.trials.elastic.lot_rows
        active[program.lot_rows[0]] = True
        program = relaxed(program._replace(active=active))
        return unbounded(program, self.assumed) if self.assumed.any() else program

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
        self.market.plant = Plant(self.split, program)
        with Aside(standing) as aside:
            attempt = _Attempt(self, program, standing, aside, seconds)
            with contextlib.suppress(OutOfTime):
                if not self.market.plant.is_possible():
                    return _NO_PLAN
                attempt.run(starts, is_patient)
        self.is_exhausted = aside.is_over and not aside.has_no_plan
        if attempt.plan is None:
            return _NO_PLAN if aside.has_no_plan else NOTHING_FOUND._replace(bound=standing.bound)
        return Solution(
            "stopped", attempt.plan, np.empty(0), attempt.cost, min(standing.bound, attempt.cost)
        )


class _Attempt:
    """One search, at one commitment."""

    def __init__(
        self, search: LotSearch, program: Program, standing: Standing, aside: Aside, seconds: float
    ) -> None:
        self._search, self._trials, self._negotiation = search, search.trials, search.negotiation
        self._program, self._standing, self._aside = program, standing, aside
        self._start, self._seconds = time.monotonic(), seconds
        self._nearby, self._nearby_share = Nearby(search.trials.elastic, program, search.rng), 0.3
        self._best: Trial | None = None
        self._may_restart = len(program.cost) <= _MOST_RESTARTED

    @property
    def plan(self) -> Floats | None:
        """The best solution of the real program."""
        return (
            self._best.x[: len(self._program.cost)] if self._best and self._best.is_plan else None
        )

    def run(self, starts: Sequence[Floats], is_patient: bool) -> None:
        for x in starts:
            is_cheaper = self._program.cost @ x + self._program.constant < self.cost
            if not is_cheaper and seconds_left() < 1.5 * self._trials.seconds:
                continue
            self._keep(self._trials.again(x, self._program))
            if self._trials.has_whole_plant:
                self._keep(self._trials.exact(x, self._program))
        if self._goes_on():
            self._first_plan()
            if self._goes_on() or is_patient:
                self._search_aside()
        while self._goes_on() and self.plan is None:
            self._negotiation.start_again()
            self._negotiate(_FIRST_HARDNESS, 2 * _FIRST_ROUNDS, 0.5)
        if self._goes_on() and self._standing.share != ANY_PLAN:
            self._find_bound()
            if self._standing.bound < _WEAK * self.cost:
                self._aside.solve_in_fractions(self._search.in_fractions(self._program))
        while self._goes_on():
            self._improve()
        if is_patient:
            self._aside.wait(min(time.monotonic() - self._start + GRACE, self._left()))
        if (better := self._aside.better_than(self.cost)) is not None:
            self._keep(self._trials.exact(better, self._program))

    @property
    def cost(self) -> float:
        return self._best.cost if self._best and self._best.is_plan else np.inf

    def _left(self) -> float:
        """Seconds, less those that the last trial of lots and the prices will take."""
        trial = 1.3 * self._trials.seconds
        for_prices = trial / 2 if self.cost < np.inf else 0
        own = self._start + self._seconds - time.monotonic()
        return min(own, seconds_left() - for_prices) - trial

    def _goes_on(self) -> bool:
        will_do = self._standing.will_do or self._standing.would_do(self._aside.best_cost)
        return self._left() > 0 and not will_do and not self._aside.is_over

    def _keep(self, trial: Trial | None) -> None:
        if trial and (self._best is None or trial.rank < self._best.rank):
            self._best = trial
            self._standing.note(cost=self.cost)

    def _first_plan(self) -> None:
        program, last = self._program, self._search.negotiated
        if self.plan is None:  # It may prove that there is none.
            self._aside.solve_in_fractions(self._search.in_fractions(program))
        self._search.negotiated = program
        if last is None:
            self._negotiate(_FIRST_HARDNESS, _FIRST_ROUNDS, _FIRST_SHARE)
        elif not np.array_equal([last.lower, last.upper], [program.lower, program.upper]):
            self._negotiate(_HARDNESS, 2 * _FIRST_ROUNDS, _FIRST_SHARE)

    def _search_aside(self) -> None:
        if len(self._program.cost) <= _MOST_SEARCHED:
            search = Search(self._left(), start=self.plan)
            self._aside.search(self._program, search, proves=not self._search.assumed.any())

    def _negotiate(self, hardness: float, rounds: int, share: float) -> None:
        """Propose lots, and press on the rows that they break. What is still broken is mended nearby."""
        end = time.monotonic() + share * self._left()
        for _ in self._negotiation.settling(hardness, rounds, end):
            if self._aside.is_over or self._standing.will_do:
                return
        best = trial = self._trials.of_lots(self._negotiation.lots(), self._program)
        for _ in range(_PRESSES):
            if not (
                trial and self._is_worth_mending(trial) and self._negotiation.press(trial.broken)
            ):
                break
            trial = self._trials.of_lots(self._negotiation.lots(), self._program)
            if trial and best and trial.rank < best.rank:
                best = trial
        self._keep(best)
        if best and self._is_worth_mending(best):
            self._search_nearby(best, self._left() / 2)

    def _is_worth_mending(self, trial: Trial) -> bool:
        return not trial.is_plan and trial.real_cost < self.cost and self._goes_on()

    def _find_bound(self) -> None:
        market, end = self._search.market, time.monotonic() + _BOUNDS_SHARE * self._left()
        constant, leaning = (
            self._search.split.cost_of_the_rest(self._program),
            0 * market.split.cost,
        )
        for count, bound in enumerate(price_bounds(market, constant, end), 1):
            self._standing.note(bound=bound.cost)
            # Later rounds weigh more, since their prices are better.
            leaning = self._nearby.leaning = leaning + (bound.lots.x - leaning) * 2 / (count + 1)
            if (
                bound.fits
            ):  # Nothing is scarce, so the products' own plans may be the best there are.
                self._keep(self._trials.of_lots(bound.lots, self._program))
            if bound.fits or not self._goes_on():
                return

    def _improve(self) -> None:
        """Negotiate again, and then search near the best plan: for longer, the less negotiating gains."""
        start, before = time.monotonic(), self.cost
        if self._left() > self._trials.seconds:
            self._negotiate(_HARDNESS, _ROUNDS, 1.0)
        self._nearby_share = 0.3 if self.cost < before else 3 * self._nearby_share
        seconds = max(self._nearby_share * (time.monotonic() - start), self._trials.seconds)
        if self._best:
            self._search_nearby(self._best, seconds)

    def _search_nearby(self, trial: Trial, seconds: float) -> None:
        """Improve a plan for so long, or mend what is no plan until it is one."""
        found, failures, end = trial, 0, time.monotonic() + seconds
        while self._goes_on() and time.monotonic() < end:
            better = self._nearby.improved(found, self._left())
            found, failures = better, 0 if better is not found else failures + 1
            if not trial.is_plan and (found.is_plan or failures >= _REPAIRS):
                break
            if self._is_time_to_restart(found):
                break
        if found is not trial:
            self._keep(self._trials.exact(found.x, self._program))
        if self._best and self._is_time_to_restart(self._best):
            self._may_restart = False
            self._search_aside()

    def _is_time_to_restart(self, trial: Trial) -> bool:
        is_late = time.monotonic() - self._start > _RESTART * self._seconds
        is_better = trial.is_plan and trial.cost < self._aside.best_cost * (1 - 1e-9)
        return self._may_restart and is_late and is_better and self._left() > 0.25 * self._seconds
