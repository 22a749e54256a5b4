"""Each machine that is open must work so many hours. Overtime and set-up times count."""

from collections.abc import Iterator
from typing import ClassVar

import numpy as np

from smoothplan.catalogue import inputs
from smoothplan.features.base import Feature
from smoothplan.features.concerns import Mends
from smoothplan.features.keys import BY_RESOURCE, OPEN_RESOURCES, OVERTIME, REGULAR_HOURS
from smoothplan.features.parts import Limit, Rule
from smoothplan.features.shortcuts import Shortcut
from smoothplan.model.arrays import Floats
from smoothplan.model.plan import Plan
from smoothplan.solver.builder import Builder
from smoothplan.solver.keys import Bound, Key

_ENOUGH = Key("minimum hours", BY_RESOURCE)


class MinimumHours(Feature, Mends):
    allows = ~(Shortcut.PLAIN | Shortcut.INTERVALS | Shortcut.CHASE)
    reasons: ClassVar = {Shortcut.CHASE: "the minimum hours may leave stock over"}
    limits = (
        Limit(
            inputs.MINIMUM_HOURS,
            35,
            "a resource's minimum hours are more than it can work, or than can be sold or stored",
            "it conflicts with a resource's minimum hours",
        ),
    )

    def is_used(self) -> bool:
        return bool(self.data.of_resources(inputs.MINIMUM_HOURS).any())

    def build(self, model: Builder) -> None:
        least, size = self.data.of_resources(inputs.MINIMUM_HOURS), self.data.resource_size
        worked = (
            model[REGULAR_HOURS] + model[OVERTIME] if OVERTIME in model else model[REGULAR_HOURS]
        )
        give = model.give(Bound(inputs.MINIMUM_HOURS), least * self.data.machines, size)
        worked = worked if give is None else worked + give
        if OPEN_RESOURCES in model:
            model.inequality(_ENOUGH, least * model[OPEN_RESOURCES] - worked, size)
        else:
            model.inequality(_ENOUGH, -worked, size, at_most=-least * self.data.machines)

    def rules(self, plan: Plan) -> Iterator[Rule]:
        least = self.data.of_resources(inputs.MINIMUM_HOURS) * plan.open_resources
        size = np.maximum(self.data.resource_size, least.max(1, keepdims=True))
        yield Rule("the minimum hours", least - plan.resource_hours, size)

    def per_cell(self, limit: Limit) -> Floats:
        return self.data.machines
