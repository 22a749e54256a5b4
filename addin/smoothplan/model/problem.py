"""A planning problem, as the planner states it."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, fields
from typing import Any, Literal, cast

from smoothplan.catalogue.kinds import Input
from smoothplan.model.cost_curve import CostCurve
from smoothplan.model.periods import Period
from smoothplan.model.validate import validate
from smoothplan.model.window import shortened

PerPeriod = float | Sequence[float]
"""One number for all periods, or one for each."""

OptionalPerPeriod = float | Sequence[float | None] | None
"""The same, with ``None`` wherever the item does not apply."""

HoldingRule = Literal["carried stock", "ending stock", "average stock"]

_PLAIN = {float, int, str, bool, tuple, type(None)}


class _Frozen:
    """Copies lists into tuples, so that a caller's later edits cannot reach a checked problem."""

    def __post_init__(self: Any) -> None:
        for item in fields(self):
            value = getattr(self, item.name)
            if type(value) not in _PLAIN:
                object.__setattr__(self, item.name, _copied(value))


def _copied(value: Any) -> Any:
    if isinstance(value, Mapping):
        return {key: _copied(each) for key, each in value.items()}
    return tuple(value) if isinstance(value, Iterable) and not isinstance(value, str) else value


@dataclass(frozen=True)
class Shift(_Frozen):
    """Capacity in hours (``math.inf`` for no limit) and labour cost per hour.

    A unit takes one hour unless its product says otherwise, so hours and units often coincide.
    """

    name: str
    capacity: PerPeriod
    cost: PerPeriod


@dataclass(frozen=True)
class Resource(_Frozen):
    """A machine or work centre, with its hours in the whole period. A cost allows overtime."""

    name: str
    hours: PerPeriod
    _: KW_ONLY
    overtime_cost: OptionalPerPeriod = None
    overtime: OptionalPerPeriod = None


@dataclass(frozen=True, kw_only=True)
class Limits(_Frozen):
    """Bounds in units, and costs of change: for one product, or for the sum over all of them."""

    storage: OptionalPerPeriod = None
    subcontract: OptionalPerPeriod = None
    minimum_output: OptionalPerPeriod = None
    maximum_output: OptionalPerPeriod = None
    maximum_increase: OptionalPerPeriod = None
    maximum_decrease: OptionalPerPeriod = None
    increase_cost: OptionalPerPeriod = None
    decrease_cost: OptionalPerPeriod = None
    previous_output: float | None = None
    fixed_output: OptionalPerPeriod = None


@dataclass(frozen=True, kw_only=True)
class Product(_Frozen):
    """Demand and costs per unit. A subcontract, backlog or lost-sale cost allows that option."""

    demand: Sequence[float]
    holding: OptionalPerPeriod = None
    name: str = "Demand"
    hours_per_unit: float = 1
    opening_stock: float = 0
    closing_stock: float = 0
    minimum_stock: OptionalPerPeriod = None
    material: OptionalPerPeriod = None
    subcontract: OptionalPerPeriod = None
    backlog: OptionalPerPeriod = None
    lost_sale: OptionalPerPeriod = None
    receipts: OptionalPerPeriod = None
    holding_rate: OptionalPerPeriod = None
    unit_value: float | None = None
    periods_of_cover: float = 0
    days_of_cover: float = 0
    space_per_unit: float = 1
    price: OptionalPerPeriod = None
    minimum_sales: OptionalPerPeriod = None
    setup_cost: OptionalPerPeriod = None
    setup_time: float = 0
    minimum_lot: float = 0
    lot_multiple: float = 0
    lead_time: float = 0
    resource_hours: Mapping[str, float] | None = None
    resource_setup_time: Mapping[str, float] | None = None
    components: Mapping[str, float] | None = None
    limits: Limits = field(default_factory=Limits)
    later_demand: Sequence[float] = ()
    """After the last period. Only cover looks at it."""


@dataclass(frozen=True, kw_only=True)
class Workforce(_Frozen):
    """A head count that the plan may change. Shift capacities are then per worker."""

    opening_workers: float
    hiring_cost: PerPeriod
    layoff_cost: PerPeriod
    wage: PerPeriod = 0
    minimum_workers: float = 0
    maximum_workers: float | None = None
    whole_workers: bool = False
    idle_time_allowed: bool = True
    maximum_hires: float | None = None
    maximum_layoffs: float | None = None


@dataclass(frozen=True)
class Problem(_Frozen):
    """Everything that a workbook's input sheets say. Raises `InputError` if it makes no sense."""

    products: Sequence[Product]
    shifts: Sequence[Shift] = ()
    _: KW_ONLY
    periods: Sequence[Period] = ()
    limits: Limits = field(default_factory=Limits)
    working_days: OptionalPerPeriod = None
    workforce: Workforce | None = None
    cost_curve: CostCurve | None = None
    commitment: float = 0
    commitments: Sequence[float] | Mapping[str, float] = ()
    holding_charged_on: HoldingRule = "carried stock"
    stock_loss: float = 0
    whole_units: bool = False
    time_limit: float = 30
    commitment_curve: bool = True
    resources: Sequence[Resource] = ()
    calendar_days: PerPeriod | None = None
    my_plan: Sequence[float] | Mapping[str, Sequence[float]] | None = None
    """Output to cost beside the best plan: of all products together, or by product."""
    what_ifs: "Mapping[str, Problem]" = field(default_factory=dict, hash=False)

    def __post_init__(self) -> None:
        super().__post_init__()
        validate(self)
        if not self.periods:
            object.__setattr__(self, "periods", tuple(range(1, len(self.products[0].demand) + 1)))

    def between(self, first: Period | None = None, last: Period | None = None) -> "Problem":
        """These periods alone. Opening stock and workers are then for the start of the first."""
        return cast("Problem", shortened(self, first, last))


def default_of(each: Input) -> Any:
    holder = {"problem": Problem, "product": Product, "workforce": Workforce}.get(each.owner)
    return getattr(holder, each.field, None)


def commitment_unit(problem: Problem) -> str:
    return "worker" if problem.workforce else "segment" if problem.cost_curve else "shift"


def commitment_name(level: float, unit: str) -> str:
    if level == 0:
        return "No commitment"
    return f"{level:.10g} {unit}{'' if level == 1 else 's'}"
