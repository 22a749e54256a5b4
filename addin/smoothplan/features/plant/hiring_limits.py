"""The most workers of a class that may be hired, or laid off, in one period."""

from collections.abc import Iterator

import numpy as np

from smoothplan.catalogue import inputs
from smoothplan.features.base import Feature
from smoothplan.features.concerns import HasPrices
from smoothplan.features.keys import HIRED, LAID_OFF
from smoothplan.features.parts import Limit, LotEffect, Rule, Variant, with_one_more
from smoothplan.features.shortcuts import ALL
from smoothplan.model.arrays import finite
from smoothplan.model.plan import Plan
from smoothplan.solver.builder import Builder
from smoothplan.solver.keys import Bound

_BOUNDED = {inputs.MAXIMUM_HIRES: HIRED, inputs.MAXIMUM_LAYOFFS: LAID_OFF}


class HiringLimits(Feature, HasPrices):
    allows = ALL
    limits = (
        Limit(
            inputs.MAXIMUM_HIRES,
            78,
            "the maximum hires do not let the head count grow fast enough",
            "it needs more than the maximum hires",
        ),
        Limit(
            inputs.MAXIMUM_LAYOFFS,
            55,
            "the maximum layoffs do not let the head count fall fast enough",
            "it needs more than the maximum layoffs",
        ),
    )

    def is_used(self) -> bool:
        classes = self.data.problem.classes
        return any(getattr(own, each.field) is not None for own in classes for each in _BOUNDED)

    def lot_effect(self) -> LotEffect:
        return LotEffect()

    def build(self, model: Builder) -> None:
        for each, key in _BOUNDED.items():
            most = self.data.of_classes(each)
            model.limit(Bound(each), model[key], most, np.maximum(finite(most), 1.0))

    def rules(self, plan: Plan) -> Iterator[Rule]:
        for each, key in _BOUNDED.items():
            excess = getattr(plan.classes, key.name) - self.data.of_classes(each)
            yield Rule(each.name.lower(), excess, max(float(plan.workers.max()), 1.0))

    def one_more(self, plan: Plan) -> Iterator[Variant]:
        for each, key in _BOUNDED.items():
            yield from with_one_more(self.data, each, getattr(plan.classes, key.name))
