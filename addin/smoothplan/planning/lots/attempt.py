"""One search among many lots, at one commitment: a first plan and a bound, and then better plans."""

import time
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from smoothplan.model.arrays import Floats
from smoothplan.planning.lots.aside import Aside
from smoothplan.planning.lots.nearby import Nearby
from smoothplan.planning.lots.negotiation import Negotiation
from smoothplan.planning.lots.trials import Trial, Trials
from smoothplan.planning.standing import ANY_PLAN
from smoothplan.solver.deadline import seconds_left
from smoothplan.solver.engines import GRACE
from smoothplan.solver.program import Program

_FIRST_ROUNDS, _MORE_ROUNDS, _ROUNDS = 25, 50, 100
"""Of the first negotiation; of those that must still find a plan at this commitment; and of the rest."""
_FEWEST_ROUNDS = 8
"""Fewer will not beat a plan that we have."""
_FIRST_SHARE, _BOUNDS_SHARE = 0.5, 0.6
"""Of the time that is left."""
_PRESSES, _REPAIRS = 6, 12
"""How often broken rows are pressed on; and how many searches nearby may fail in a row to mend them."""
_NEARBY_SHARE = 0.3
"""Of the time that a negotiation took. It trebles with each that gains nothing."""
_WEAK = 0.9
"""A bound below this share of the cost may be beaten by the plan in fractions."""
_RESTART, _MOST_RESTARTED = 0.45, 6_000
"""After this share of the time, HiGHS starts again from our plan, in a program of up to so many variables."""


class Seconds(NamedTuple):
    in_all: float
    for_a_plan: float


class Attempt:
    def __init__(
        self,
        program: Program,
        negotiation: Negotiation,
        trials: Trials,
        aside: Aside,
        seconds: Seconds,
    ) -> None:
        self._program, self._negotiation, self._trials = program, negotiation, trials
        self._aside, self._standing = aside, aside.standing
        self._start, self._seconds = time.monotonic(), seconds
        self._nearby = Nearby(trials.elastic, program, negotiation.rng)
        self._nearby_share = _NEARBY_SHARE
        self._best: Trial | None = None
        self._may_restart = len(program.cost) <= _MOST_RESTARTED

    @property
    def plan(self) -> Floats | None:
        """The best solution of the real program."""
        return (
            self._best.x[: len(self._program.cost)] if self._best and self._best.is_plan else None
        )

    @property
    def cost(self) -> float:
        return self._best.cost if self._best and self._best.is_plan else np.inf

    def run(self, starts: Sequence[Floats], is_patient: bool) -> None:
        self._try_again(starts)
        has_time = self._goes_on() or self._until_the_end() > 0
        if has_time and not self._is_decided():
            self._find_a_plan(is_patient)
        if self.plan is not None:
            self._finish_the_bound()
        while self._goes_on() and self.plan is not None:
            self._improve()
        if is_patient:
            self._aside.wait(min(time.monotonic() - self._start + GRACE, self._left()))
        if (better := self._aside.better_than(self.cost)) is not None:
            self._keep(self._trials.exact(better, self._program))

    # The steps

    def _try_again(self, starts: Sequence[Floats]) -> None:
        """One that is not cheaper as it stands must leave time for the prices."""
        for x in starts:
            is_cheaper = self._program.cost @ x + self._program.constant < self.cost
            if is_cheaper or seconds_left() > 1.5 * self._trials.seconds:
                self._keep(self._trials.again(x, self._program))
                if self._trials.has_whole_plant:
                    self._keep(self._trials.exact(x, self._program))

    def _find_a_plan(self, is_patient: bool) -> None:
        if self.plan is None:
            self._aside.look_for_a_disproof()
        rounds = _FIRST_ROUNDS if self._negotiation.is_fresh else _MORE_ROUNDS
        is_worth_it = self.plan is None or self._has_time_to_negotiate(_FIRST_SHARE)
        if is_worth_it:
            self._settle(rounds, _FIRST_SHARE)
        if self._standing.share != ANY_PLAN:
            self._aside.bound_by_prices(
                self._negotiation.market, _BOUNDS_SHARE * self._until_the_end()
            )
        if is_worth_it:
            self._try_the_lots()
        if self._goes_on() or is_patient:
            self._aside.search(
                self.plan, max(self._left(), self._until_the_end() - self._reserve())
            )
        while self._goes_on() and self.plan is None:
            self._negotiation.start_again()
            self._settle(_MORE_ROUNDS, 0.5)
            self._try_the_lots()

    def _finish_the_bound(self) -> None:
        prices = self._aside.priced(lambda: not self._is_decided())
        self._nearby.leaning = prices.leaning
        if prices.fitting is not None and self._goes_on():
            self._keep(self._trials.of_lots(prices.fitting, self._program))
        if self._standing.bound < _WEAK * self.cost and self._goes_on():
            self._aside.bound_by_fractions()

    def _improve(self) -> None:
        start, before = time.monotonic(), self.cost
        if self._has_time_to_negotiate(1.0):
            self._settle(_ROUNDS, 1.0)
            self._try_the_lots()
        self._nearby_share = _NEARBY_SHARE if self.cost < before else 3 * self._nearby_share
        seconds = max(self._nearby_share * (time.monotonic() - start), self._trials.seconds)
        assert self._best
        self._search_nearby(self._best, seconds)
        if self._is_time_to_restart(self._best):
            self._may_restart = False
            self._aside.search(self.plan, self._left())

    def _settle(self, rounds: int, share: float) -> None:
        for _ in self._negotiation.settling(rounds, time.monotonic() + share * self._left()):
            if self._is_decided():
                return

    def _try_the_lots(self) -> None:
        """Press on the rows that they break. What is then still broken is mended nearby."""
        if self._is_decided():
            return
        best = trial = self._trials.of_lots(self._negotiation.lots(), self._program)
        for _ in range(_PRESSES):
            if not (
                trial and self._is_worth_mending(trial) and self._negotiation.press(trial.broken)
            ):
                break
            trial = self._trials.of_lots(self._negotiation.lots(), self._program)
            best = trial if trial and best and trial.rank < best.rank else best
        self._keep(best)
        if best and self._is_worth_mending(best):
            self._search_nearby(best, self._left() / 2)

    def _search_nearby(self, trial: Trial, seconds: float) -> None:
        """Improve a plan for so long, or mend what is no plan until it is one."""
        found, failures, end = trial, 0, time.monotonic() + seconds
        while self._goes_on() and time.monotonic() < end:
            better = self._nearby.improved(found, self._left())
            found, failures = better, 0 if better is not found else failures + 1
            is_mending_over = not trial.is_plan and (found.is_plan or failures >= _REPAIRS)
            if is_mending_over or (trial.is_plan and self._is_time_to_restart(found)):
                break
        if found is not trial:
            self._keep(self._trials.exact(found.x, self._program))

    # How it stands

    def _keep(self, trial: Trial | None) -> None:
        if trial and (self._best is None or trial.rank < self._best.rank):
            self._best = trial
            self._standing.note(cost=self.cost)

    def _has_time_to_negotiate(self, share: float) -> bool:
        return share * self._left() > _FEWEST_ROUNDS * self._negotiation.round_seconds

    def _is_worth_mending(self, trial: Trial) -> bool:
        return not trial.is_plan and trial.real_cost < self.cost and self._goes_on()

    def _is_time_to_restart(self, trial: Trial) -> bool:
        is_late = time.monotonic() - self._start > _RESTART * self._seconds.in_all
        is_better = trial.cost < self._aside.best_cost * (1 - 1e-9)
        return (
            self._may_restart and is_late and is_better and self._left() > self._seconds.in_all / 4
        )

    def _is_decided(self) -> bool:
        return self._standing.will_do or self._aside.is_over

    def _goes_on(self) -> bool:
        return self._left() > 0 and not self._is_decided()

    def _until_the_end(self) -> float:
        return self._start + self._seconds.in_all - time.monotonic()

    def _reserve(self) -> float:
        """Seconds for the last trial."""
        return 1.3 * self._trials.seconds

    def _left(self) -> float:
        """Seconds, less those that the last trial will take, and the prices of a plan."""
        if self._standing.cost == np.inf:
            return min(self._start + self._seconds.for_a_plan - time.monotonic(), seconds_left())
        return min(self._until_the_end(), seconds_left() - self._reserve() / 2) - self._reserve()
