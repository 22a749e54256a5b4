"""The list of features, and those of them that a problem uses."""

from functools import cached_property
from typing import get_args

from smoothplan.features.base import Feature
from smoothplan.features.concerns import KeepsWhole
from smoothplan.features.goods.arrivals import Arrivals
from smoothplan.features.goods.backlog import Backlog
from smoothplan.features.goods.buying import Buying
from smoothplan.features.goods.components import Components
from smoothplan.features.goods.cover import Cover
from smoothplan.features.goods.demand import Demand
from smoothplan.features.goods.fixed_output import FixedOutput
from smoothplan.features.goods.lost_sales import LostSales
from smoothplan.features.goods.making import Making
from smoothplan.features.goods.minimum_sales import MinimumSales
from smoothplan.features.goods.minimum_stock import MinimumStock
from smoothplan.features.goods.opening_backlog import OpeningBacklog
from smoothplan.features.goods.receipts import Receipts
from smoothplan.features.goods.routing import Routing
from smoothplan.features.goods.selling import Selling
from smoothplan.features.goods.shelf_life import ShelfLife
from smoothplan.features.goods.stock import Stock
from smoothplan.features.goods.stock_shortfall import StockShortfall
from smoothplan.features.goods.unit_limits import UnitLimits
from smoothplan.features.goods.whole_units import WholeUnits
from smoothplan.features.labour import Labour
from smoothplan.features.parts import Flow, Limit, Role
from smoothplan.features.peers import Peers
from smoothplan.features.plant.cost_curve import CostCurve
from smoothplan.features.plant.hiring_limits import HiringLimits
from smoothplan.features.plant.hours import Hours
from smoothplan.features.plant.lot_multiples import LotMultiples
from smoothplan.features.plant.minimum_hours import MinimumHours
from smoothplan.features.plant.no_shifts import NoShifts
from smoothplan.features.plant.opening import OpeningResources, OpeningShifts
from smoothplan.features.plant.output_changes import OutputChanges
from smoothplan.features.plant.own_rules import OwnRules
from smoothplan.features.plant.resources import Resources
from smoothplan.features.plant.setups import Setups
from smoothplan.features.plant.shifts import Shifts
from smoothplan.features.plant.workforce import Workforce
from smoothplan.features.shortcuts import Shortcut
from smoothplan.model.arrays import Arrays, Floats
from smoothplan.model.plan import Plan
from smoothplan.model.problem import Problem
from smoothplan.solver.keys import Axis

# In the order in which they are built: each may use the variables and rows of those before it.
FEATURES: tuple[type[Feature], ...] = (
    Making,
    Routing,
    Stock,
    StockShortfall,
    MinimumStock,
    Hours,
    Shifts,
    CostCurve,
    NoShifts,
    Arrivals,
    Components,
    Buying,
    Receipts,
    ShelfLife,
    Backlog,
    OpeningBacklog,
    LostSales,
    Selling,
    MinimumSales,
    Cover,
    Demand,
    UnitLimits,
    FixedOutput,
    Setups,
    LotMultiples,
    Resources,
    OpeningShifts,
    OpeningResources,
    MinimumHours,
    OutputChanges,
    Workforce,
    HiringLimits,
    OwnRules,
    WholeUnits,
)

_COLUMN_ORDER = get_args(Role)


class Model(Arrays):
    """A problem's arrays, with the features that it uses."""

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        self.peers = Peers(self)
        self.features = [each for kind in FEATURES if (each := kind(self, self.peers)).is_used()]
        self.peers.features = self.features
        self.having, self.allows = self.peers.having, self.peers.allow
        (self.labour_supply,) = self.having(Labour)

    @property
    def lengths(self) -> dict[Axis, int]:
        return {
            Axis.PRODUCT: len(self.demand),
            Axis.ROUTE: len(self.routes),
            Axis.POOL: len(self.capacity),
            Axis.CLASS: len(self.problem.classes),
            Axis.RESOURCE: len(self.problem.resources),
            Axis.PERIOD: len(self.periods),
            Axis.ONCE: 1,
        }

    @property
    def flows(self) -> list[Flow]:
        """In the order of the plan's columns."""
        flows = (flow for feature in self.features for flow in feature.flows)
        return sorted(flows, key=lambda flow: _COLUMN_ORDER.index(flow.role))

    def flows_that(self, *roles: str) -> list[Flow]:
        return [flow for flow in self.flows if flow.role in roles]

    @property
    def limits(self) -> list[tuple[Feature, Limit]]:
        """In the order in which they are blamed."""
        found = ((feature, limit) for feature in self.features for limit in feature.limits)
        return sorted(found, key=lambda pair: pair[1].blame)

    @cached_property
    def whole(self) -> bool:
        """Whether anything is kept to whole numbers."""
        return any(feature.price_assumes() for feature in self.having(KeepsWhole))

    def why_left_out(self, answer: Shortcut) -> str | None:
        """For the planner, if a feature does not allow this answer."""
        refusing = [feature for feature in self.features if answer not in feature.shortcuts()]
        reasons = (feature.reasons[answer] for feature in refusing if answer in feature.reasons)
        return next(reasons, "that is not worked out for a plan of this kind") if refusing else None

    def regular_hours(self, plan: Plan) -> Floats:
        """By resource and period: those of the machines that are open in this plan."""
        is_a_choice = any(each.opens_by_choice for each in self.problem.resources)
        return self.resource_limits(plan.open_resources if is_a_choice else self.machines)[0]

    @property
    def required_stock(self) -> Floats:
        return self.peers.required_stock()

    def in_fractions(self) -> Problem:
        """The problem with every setting off that keeps something whole."""
        problem = self.problem
        for feature in self.having(KeepsWhole):
            problem = feature.in_fractions(problem)
        return problem
