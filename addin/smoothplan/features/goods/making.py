"""Output in house, and its material."""

from collections.abc import Iterator

from smoothplan.catalogue import inputs
from smoothplan.features.base import Feature
from smoothplan.features.keys import OUTPUT, STARTED
from smoothplan.features.parts import Cost, Flow, LotEffect, Stage, Values
from smoothplan.features.shortcuts import ALL
from smoothplan.solver.builder import Builder


class Making(Feature):
    allows = ALL
    flows = (Flow(OUTPUT, "Output", "made", inputs.MATERIAL, is_always_in_json=True),)

    def lot_effect(self) -> LotEffect:
        return LotEffect()

    def build(self, model: Builder) -> None:
        data = self.data
        output = model.variables(OUTPUT, data.size, data[inputs.MATERIAL])
        if not data.routes.are_given:
            model.also_name(output, STARTED)

    def costs(self, values: Values) -> Iterator[Cost]:
        if self.data.is_given(inputs.MATERIAL):
            yield Cost(Stage.SUPPLY, "Material", values.spent(OUTPUT))
