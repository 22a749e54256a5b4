"""What it costs to raise or lower output, and how fast that may be done."""

from collections.abc import Iterator, Mapping
from typing import ClassVar, NamedTuple

import numpy as np

from smoothplan.catalogue import inputs
from smoothplan.catalogue.kinds import Input
from smoothplan.features.base import Feature
from smoothplan.features.keys import BY_PERIOD, OUTPUT
from smoothplan.features.parts import Cost, Limit, LotEffect, Rule, Stage, Values
from smoothplan.features.shortcuts import Shortcut
from smoothplan.model.arrays import Floats, finite
from smoothplan.model.plan import Plan
from smoothplan.solver.builder import Builder
from smoothplan.solver.keys import Bound, Key


class _Way(NamedTuple):
    name: str
    sign: int
    cost: Input
    limit: Input


_WAYS = (
    _Way("increase", 1, inputs.INCREASE_COST, inputs.MAXIMUM_INCREASE),
    _Way("decrease", -1, inputs.DECREASE_COST, inputs.MAXIMUM_DECREASE),
)
_CHANGES = {
    (way, is_own): Key(way.name) if is_own else Key(f"{way.name} in all", BY_PERIOD)
    for way in _WAYS
    for is_own in (True, False)
}
_INPUTS = [each for way in _WAYS for each in (way.cost, way.limit)]


def _has_changes(values: Mapping[Input, Floats]) -> bool:
    """``values`` are the products' own limits, or those on their sum."""
    return any((values[each] != each.absent).any() for each in _INPUTS)


class OutputChanges(Feature):
    allows = ~(Shortcut.PLAIN | Shortcut.SEPARATE_PERIODS | Shortcut.INTERVALS)
    undelivered = "changes of output"
    reasons: ClassVar = {
        Shortcut.INTERVALS: "each period's output is tied to that of the one before"
    }
    limits = tuple(
        Limit(
            way.limit,
            65,
            f"the maximum {way.name} does not let output {verb} fast enough",
            f"it needs more than the maximum {way.name}",
        )
        for way, verb in zip(_WAYS, ("rise", "fall"))
    )

    def is_used(self) -> bool:
        return _has_changes(self.data.own) or _has_changes(self.data.shared)

    def _previous(self, is_own: bool) -> Floats:
        """NaN where it is not given. One product by itself is also the sum."""
        problem = self.data.problem
        own = [product.limits.previous_output for product in problem.products]
        whole = [problem.limits.previous_output]
        if len(own) == 1:
            own = whole = own if own[0] is not None else whole
        return np.array(own if is_own else whole[0], dtype=float)

    def _inputs(self, is_own: bool, way: _Way) -> tuple[Floats, Floats]:
        values = self.data.own if is_own else self.data.shared
        cost, most = values[way.cost].copy(), values[way.limit].copy()
        is_free = np.isnan(self._previous(is_own))
        cost[..., 0], most[..., 0] = (
            np.where(is_free, 0, cost[..., 0]),
            np.where(is_free, np.inf, most[..., 0]),
        )
        return cost, most

    def _scopes(self) -> list[bool]:
        return [
            is_own
            for is_own in (True, False)
            if _has_changes(self.data.own if is_own else self.data.shared)
        ]

    def lot_effect(self) -> LotEffect:
        previous = np.fmax(self._previous(True), self._previous(False))
        is_shared = _has_changes(self.data.shared) and len(self.data.demand) > 1
        return LotEffect(level=finite(previous)[:, None], may_reward_surplus=is_shared)

    def build(self, model: Builder) -> None:
        data, output = self.data, model[OUTPUT]
        for is_own in self._scopes():
            size = data.size if is_own else data.size.sum()
            rise, fall = (
                model.variables(_CHANGES[way, is_own], size, self._inputs(is_own, way)[0])
                for way in _WAYS
            )
            before = np.zeros(rise.index.shape)
            before[..., 0] = finite(self._previous(is_own))
            rows = Key("change", _CHANGES[_WAYS[0], is_own].axes)
            model.equation(rows, output - output.earlier() - rise + fall, size, equals=before)
            for way, change in zip(_WAYS, (rise, fall)):
                model.limit(Bound(way.limit, is_own), change, self._inputs(is_own, way)[1], size)

    def costs(self, values: Values) -> Iterator[Cost]:
        for way in _WAYS:
            if self.data.own[way.cost].any() or self.data.shared[way.cost].any():
                paid = np.sum(
                    [values.spent(_CHANGES[way, is_own]) for is_own in self._scopes()], axis=0
                )
                yield Cost(Stage.FIXED, f"{way.name.capitalize()}s of output", paid)

    def _changes(self, plan: Plan) -> Iterator[tuple[_Way, Floats, Mapping[Input, Floats]]]:
        for is_own, values in ((True, self.data.own), (False, self.data.shared)):
            output = plan.output if is_own else plan.output.sum(0)
            steps = np.nan_to_num(np.diff(output, prepend=self._previous(is_own)[..., None]))
            yield from ((way, np.maximum(way.sign * steps, 0), values) for way in _WAYS)

    def rules(self, plan: Plan) -> Iterator[Rule]:
        for way, change, values in self._changes(plan):
            yield Rule(
                f"the maximum {way.name}", change - values[way.limit], float(self.data.size.sum())
            )

    def checked_cost(self, plan: Plan) -> float:
        return float(
            sum((change * values[way.cost]).sum() for way, change, values in self._changes(plan))
        )
