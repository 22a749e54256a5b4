"""The search for a plan with many set-ups, for one problem at any commitment."""

import contextlib
from collections.abc import Sequence

import numpy as np

from smoothplan.features.in_use import Model
from smoothplan.features.lot_bounds import LotBounds
from smoothplan.model.arrays import Floats
from smoothplan.planning.lots.aside import Aside
from smoothplan.planning.lots.attempt import Attempt, Seconds
from smoothplan.planning.lots.market import Market
from smoothplan.planning.lots.negotiation import Negotiation
from smoothplan.planning.lots.plant import Plant
from smoothplan.planning.lots.split import Split
from smoothplan.planning.lots.trials import Trials
from smoothplan.planning.standing import Standing
from smoothplan.planning.wider_lots import unbounded
from smoothplan.solver.deadline import OutOfTime
from smoothplan.solver.highs import NOTHING_FOUND, Solution, relaxed
from smoothplan.solver.program import Program

_NO_PLAN = Solution("infeasible", np.empty(0), np.empty(0))


class LotSearch:
    """Each search goes on from the lots and the prices at which the last one stopped."""

    def __init__(self, data: Model, program: Program, lots: LotBounds, assumes: bool) -> None:
        """If it ``assumes`` the bound on lots, it claims only what holds without that."""
        self._split = Split(data, program, lots)
        self._market = Market(self._split, Plant(self._split, program))
        self._negotiation = Negotiation(self._market, np.random.default_rng(0))
        self.trials = Trials(self._split, self._negotiation.scales)
        self.assumed = np.asarray(lots.is_assumed.any(1) & assumes)
        """By route."""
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
        seconds_for_a_plan: float,
        is_patient: bool = False,
    ) -> Solution:
        """``starts`` are solutions whose set-ups are tried first. With no seconds, that is all.

        Until there is a plan, ``seconds_for_a_plan`` are the limit. If it ``is_patient``, HiGHS goes on
        for a while after a plan will do, to close the gap. Unless there is surely no plan, the status
        is "stopped": the caller judges it by its bound.
        """
        self._market.plant = Plant(self._split, program)
        with Aside(program, self.in_fractions(program), standing, not self.assumed.any()) as aside:
            limits = Seconds(seconds, seconds_for_a_plan)
            attempt = Attempt(program, self._negotiation, self.trials, aside, limits)
            with contextlib.suppress(OutOfTime):
                if not self._market.plant.is_possible():
                    return _NO_PLAN
                attempt.run(starts, is_patient)
        self.is_exhausted = aside.is_over and not aside.has_no_plan
        if attempt.plan is None:
            return _NO_PLAN if aside.has_no_plan else NOTHING_FOUND._replace(bound=standing.bound)
        bound = min(standing.bound, attempt.cost)
        return Solution("stopped", attempt.plan, np.empty(0), attempt.cost, bound)
