"""Output that is already decided: for one product, or for the sum over all."""

from collections.abc import Iterator

import numpy as np

from smoothplan.catalogue import inputs
from smoothplan.features.base import Feature
from smoothplan.features.concerns import Explains
from smoothplan.features.keys import OUTPUT
from smoothplan.features.parts import Limit, LotEffect, Mark, Rule
from smoothplan.features.scales import unit_size
from smoothplan.features.shortcuts import ALL
from smoothplan.model.arrays import Floats, finite
from smoothplan.model.plan import Plan
from smoothplan.solver.builder import Builder
from smoothplan.solver.keys import Bound
from smoothplan.words import listing


class FixedOutput(Feature, Explains):
    allows = ALL
    limits = (
        Limit(
            inputs.FIXED_OUTPUT,
            5,
            "the fixed output does not fit the demand or the other limits",
            "it conflicts with the fixed output",
        ),
    )

    @property
    def _own(self) -> Floats:
        return self.data.own[inputs.FIXED_OUTPUT]

    @property
    def _shared(self) -> Floats:
        return np.asarray(self.data.shared[inputs.FIXED_OUTPUT])

    def is_used(self) -> bool:
        return not (np.isnan(self._own).all() and np.isnan(self._shared).all())

    def lot_effect(self) -> LotEffect:
        most = np.nan_to_num(np.fmin(self._own, self._shared), nan=np.inf, posinf=np.inf)
        return LotEffect.of_output(self.data, finite(self._own), finite(self._shared), most)

    def build(self, model: Builder) -> None:
        size = self.data.size
        held = [(True, self._own, model[OUTPUT], size)]
        if not np.isnan(self._shared).all():
            total = model.total(OUTPUT, np.ones_like(size), float(size.sum()))
            held.append((False, self._shared, total, size.sum()))
        for is_own, values, variables, sizes in held:
            ceiling = np.where(np.isnan(values), np.inf, values)
            model.limit(Bound(inputs.FIXED_OUTPUT, is_own, "above"), variables, ceiling, sizes)
            model.limit(
                Bound(inputs.FIXED_OUTPUT, is_own, "below"), variables, finite(values), sizes
            )

    def rules(self, plan: Plan) -> Iterator[Rule]:
        size = unit_size(self.data, plan)
        yield Rule("the fixed output", np.nan_to_num(np.abs(plan.output - self._own)), size)
        off = np.nan_to_num(np.abs(plan.output.sum(0) - self._shared))
        yield Rule("the fixed total output", off, float(size.sum()))

    def marks(self) -> Iterator[Mark]:
        names = np.array([product.name for product in self.data.problem.products], dtype=object)
        words: list[str | None] = []
        for own, total in zip(~np.isnan(self._own).T, ~np.isnan(self._shared)):
            parts = ["the total", *names[own]] if total else list(names[own])
            is_all = own.all() or (total and len(names) == 1)
            words.append("fixed" if is_all else listing(parts, 3) or None)
        yield Mark(inputs.FIXED_OUTPUT.name, words, self._own)
