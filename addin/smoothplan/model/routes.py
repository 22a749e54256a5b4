"""The ways to get a product: a line, a recipe, a plant or a supplier."""

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass

from smoothplan.model.frozen import Frozen, OptionalPerPeriod


@dataclass(frozen=True)
class Route(Frozen):
    """One way to get a product. A product that has routes is made in no other way.

    Everything counts units started. ``cost`` is per unit, on top of material and shift costs.
    ``None`` takes the product's own value; but a route that is ``bought`` has only its own, and uses
    no component. ``is_open`` says in which periods units may be started on it.
    """

    name: str
    _: KW_ONLY
    cost: OptionalPerPeriod = None
    hours_per_unit: OptionalPerPeriod = None
    resource_hours: Mapping[str, OptionalPerPeriod] | None = None
    yield_: OptionalPerPeriod = None
    lead_time: OptionalPerPeriod = None
    setup_cost: OptionalPerPeriod = None
    setup_time: OptionalPerPeriod = None
    resource_setup_time: Mapping[str, OptionalPerPeriod] | None = None
    minimum_lot: OptionalPerPeriod = None
    lot_multiple: OptionalPerPeriod = None
    maximum_output: OptionalPerPeriod = None
    components: Mapping[str, float] | None = None
    bought: bool = False
    is_open: bool | Sequence[bool] = True


BY_PERIOD = (
    *("cost", "hours_per_unit", "yield_", "lead_time", "setup_cost", "setup_time"),
    *("minimum_lot", "lot_multiple", "maximum_output"),
)
BY_RESOURCE = ("resource_hours", "resource_setup_time")
