"""Units are made and bought whole."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from smoothplan.features.base import Feature
from smoothplan.features.concerns import KeepsWhole
from smoothplan.features.keys import BOUGHT, STARTED
from smoothplan.features.parts import LotEffect, Rule
from smoothplan.features.scales import started
from smoothplan.features.shortcuts import ALL
from smoothplan.model.plan import Plan
from smoothplan.model.problem import Problem
from smoothplan.solver.builder import Builder


class WholeUnits(Feature, KeepsWhole):
    allows = ALL

    def is_used(self) -> bool:
        return self.data.problem.whole_units

    def lot_effect(self) -> LotEffect:
        return LotEffect()  # The bound is rounded up to whole lots.

    def build(self, model: Builder) -> None:
        for key in (key for key in (STARTED, BOUGHT) if key in model):
            model.make_whole(model[key])

    def rules(self, plan: Plan) -> Iterator[Rule]:
        units = np.vstack([started(self.data, plan), plan.bought])
        yield Rule("whole units", np.abs(units - np.round(units)), 100.0)

    def price_assumes(self) -> str:
        return "units may be split"

    def in_fractions(self, problem: Problem) -> Problem:
        return replace(problem, whole_units=False)
