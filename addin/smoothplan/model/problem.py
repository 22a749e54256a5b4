"""A planning problem, as the planner states it."""

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from typing import Any, Literal, cast

from smoothplan.catalogue.kinds import Input
from smoothplan.model.cost_curve import CostCurve
from smoothplan.model.frozen import Frozen, OptionalPerPeriod, PerPeriod
from smoothplan.model.own_rules import Rule
from smoothplan.model.periods import Period
from smoothplan.model.routes import Route
from smoothplan.model.validate import validate
from smoothplan.model.window import shortened

HoldingRule = Literal["carried stock", "ending stock", "average stock"]


@dataclass(frozen=True)
class _Opens(Frozen):
    """What a shift and a resource share. Either cost, even 0, makes opening it the plan's choice."""

    name: str
    _: KW_ONLY
    fixed_cost: OptionalPerPeriod = None
    start_cost: OptionalPerPeriod = None
    open_at_start: float | None = None

    @property
    def opens_by_choice(self) -> bool:
        given = (
            each if isinstance(each, tuple) else [each]
            for each in (self.fixed_cost, self.start_cost)
        )
        return any(cost is not None for costs in given for cost in costs)


@dataclass(frozen=True)
class Shift(_Opens):
    """Capacity in hours (``math.inf`` for no limit) and labour cost per hour.

    A unit takes one hour unless its product says otherwise, so hours and units often coincide.
    With a ``fixed_cost`` for each period open, or a ``start_cost``, the plan chooses when it is open.
    """

    capacity: PerPeriod
    cost: PerPeriod


@dataclass(frozen=True)
class Resource(_Opens):
    """A machine or work centre, with its hours in the whole period. A cost allows overtime.

    There is a ``number`` of them, and all figures are for each that is open. With a ``fixed_cost``
    or a ``start_cost``, the plan chooses how many are.
    """

    hours: PerPeriod
    _: KW_ONLY
    overtime_cost: OptionalPerPeriod = None
    overtime: OptionalPerPeriod = None
    number: OptionalPerPeriod = None
    minimum_hours: OptionalPerPeriod = None


@dataclass(frozen=True, kw_only=True)
class Limits(Frozen):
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
class Product(Frozen):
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
    yield_: float = 1
    """The good units that arrive for each one started."""
    routes: Sequence[Route] = ()
    opening_backlog: float = 0
    shelf_life: float | None = None
    stock_shortfall: OptionalPerPeriod = None


@dataclass(frozen=True, kw_only=True)
class Workforce(Frozen):
    """A head count that the plan may change. Shift capacities are then per worker.

    A problem may have several, one for each class of worker, each with its ``name``. A class works
    its own ``shifts``, which are named as the problem's; or, with None, all of the problem's.
    """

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
    name: str = "Workers"
    shifts: Sequence[Shift] | None = None
    attrition: float = 0
    training_periods: float = 0
    trainee_wage: float | None = None
    trainer_hours: float = 0


@dataclass(frozen=True)
class Problem(Frozen):
    """Everything that a workbook's input sheets say. Raises `InputError` if it makes no sense."""

    products: Sequence[Product]
    shifts: Sequence[Shift] = ()
    _: KW_ONLY
    periods: Sequence[Period] = ()
    limits: Limits = field(default_factory=Limits)
    working_days: OptionalPerPeriod = None
    workforce: Workforce | Sequence[Workforce] | None = None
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
    own_rules: Sequence[Rule] = ()
    good_enough: float = 0.0001
    """A search for whole numbers ends once its plan is proven within this share of the best."""
    my_workers: Sequence[float] | Mapping[str, Sequence[float]] | None = None
    """The head count of the planner's own plan: of all classes together, or by class."""
    my_bought: Sequence[float] | Mapping[str, Sequence[float]] | None = None
    """What that plan buys in: of all products together, or by product."""
    my_total: float | None = None
    """What the planner's own sheet says that their plan costs."""

    def __post_init__(self) -> None:
        super().__post_init__()
        validate(self)
        if not self.periods:
            object.__setattr__(self, "periods", tuple(range(1, len(self.products[0].demand) + 1)))

    @property
    def classes(self) -> tuple[Workforce, ...]:
        """The workforce as a list of classes, however it was given."""
        return (
            tuple(self.workforce)
            if isinstance(self.workforce, Sequence)
            else (self.workforce,)
            if self.workforce
            else ()
        )

    def with_classes(self, classes: Sequence[Workforce]) -> "Problem":
        """The same problem with these classes of worker."""
        return replace(
            self, workforce=classes if isinstance(self.workforce, Sequence) else classes[0]
        )

    def between(self, first: Period | None = None, last: Period | None = None) -> "Problem":
        """These periods alone. Opening stock and workers are then for the start of the first."""
        return cast("Problem", shortened(self, first, last))


def has_own_plan(problem: Problem) -> bool:
    """Whether any part of the planner's own plan is given, to be costed beside the best."""
    return bool(problem.my_plan or problem.my_workers or problem.my_bought)


def default_of(each: Input) -> Any:
    holder = {"problem": Problem, "product": Product, "workforce": Workforce}.get(each.owner)
    return getattr(holder, each.field, None)


def commitment_unit(problem: Problem) -> str:
    return "worker" if problem.workforce else "segment" if problem.cost_curve else "shift"


def commitment_name(level: float, unit: str) -> str:
    if level == 0:
        return "No commitment"
    return f"{level:.10g} {unit}{'' if level == 1 else 's'}"
