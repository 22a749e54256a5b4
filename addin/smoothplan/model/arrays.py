"""A problem as arrays: one row per product or shift, one column per period."""

import graphlib
from collections.abc import Iterable
from functools import cached_property, reduce
from typing import Any

import numpy as np
from numpy.typing import NDArray

from smoothplan.catalogue import inputs
from smoothplan.catalogue.kinds import Input
from smoothplan.model.cost_curve import segments
from smoothplan.model.periods import period_names
from smoothplan.model.pools import pools_of
from smoothplan.model.problem import Problem, Shift
from smoothplan.model.route_arrays import Routes
from smoothplan.words import count

Floats = NDArray[np.float64]
Indexes = NDArray[np.intp]
Mask = NDArray[np.bool_]


def shifts_of(problem: Problem) -> list[Shift]:
    """The shifts, or the segments of the cost curve that stand in for them."""
    if problem.cost_curve is None:
        return list(problem.shifts)
    return [Shift(*segment) for segment in segments(problem.cost_curve.points)]


class Arrays:
    """An option that is not allowed costs infinity here, and an absent ceiling is infinity."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.periods = period_names(problem.periods)
        self.shifts = shifts_of(problem)
        products = problem.products

        self._by_product = {
            each: self.table((getattr(p, each.field) for p in products), each.absent)
            for each in inputs.owned_by("product")
        }
        limits = inputs.owned_by("limits")
        self.own = {
            each: self.table((getattr(p.limits, each.field) for p in products), each.absent)
            for each in limits
        }
        self.shared = {
            each: self.table([getattr(problem.limits, each.field)], each.absent)[0]
            for each in limits
        }
        self.demand = self[inputs.DEMAND]
        self.holding = self[inputs.HOLDING] + self[inputs.HOLDING_RATE] * self[inputs.UNIT_VALUE]
        self.hours_per_unit = self[inputs.HOURS_PER_UNIT]
        self.opening_stock = self[inputs.OPENING_STOCK]
        self.kept = 1.0 - problem.stock_loss

        self.days = self.table([problem.working_days], 1)[0]
        self.routes, self.pools = Routes(problem), pools_of(self.shifts, problem.classes)
        per_day = self.table((shift.capacity for shift in self.pools.rates), 0)
        self.capacity = np.where(self.days > 0, per_day, 0) * self.days
        """By pool, as is ``labour``."""
        self.labour = self.table((shift.cost for shift in self.pools.rates), 0)

        # The size of each product's quantities: the yardstick for scaling and tolerances.
        amounts = [
            np.atleast_2d(finite(values)).max(1, keepdims=True)
            for each, values in [*self._by_product.items(), *self.own.items(), *self.shared.items()]
            if each.kind.measure == "units" and not each.kind.ceiling
        ]
        size = reduce(np.maximum, amounts)
        routes = self.routes
        if routes.are_given:
            lots = np.maximum(routes.minimum_lot, routes.lot_multiple).max(1, keepdims=True)
            size = np.maximum(size, routes.by_product(lots, np.maximum))
        if routes.components.route.size:
            for parent in parents_first(self.components):
                size = np.maximum(size, self.components[parent, :, None] * size[parent])
        self.size: Floats = np.where(size > 0, size, size.max() or 1.0)
        self.route_size = self.size[routes.product] / routes.yields.min(1, keepdims=True)
        hours = self.route_size * routes.hours.max(1, keepdims=True)
        self.hours_size = float(routes.by_product(hours, np.maximum).sum() or self.size.sum())

    def __getitem__(self, each: Input) -> Floats:
        """A product's input. One that does not vary by period is a single column."""
        return self._by_product[each] if each.varies else self._by_product[each][:, :1]

    def of_resources(self, each: Input) -> Floats:
        return self.table((getattr(r, each.field) for r in self.problem.resources), each.absent)

    @cached_property
    def machines(self) -> Floats:
        """How many there are of each resource."""
        return self.table((resource.number for resource in self.problem.resources), 1)

    def resource_limits(self, machines: Floats) -> tuple[Floats, Floats]:
        """The regular hours, and the most overtime, of so many machines."""
        is_allowed = np.isfinite(self.of_resources(inputs.OVERTIME_COST))
        hours, overtime = (
            self.of_resources(inputs.RESOURCE_HOURS),
            self.of_resources(inputs.OVERTIME),
        )
        is_open = machines > 0
        return np.where(is_open, hours, 0) * machines, np.where(
            is_open & is_allowed, overtime, 0
        ) * machines

    @cached_property
    def resource_size(self) -> Floats:
        """The yardstick for each resource's hours."""
        size, (route, resource, hours) = (
            np.zeros(len(self.problem.resources)),
            self.routes.resource_hours,
        )
        np.add.at(size, resource, hours.max(1, initial=0) * self.route_size[route, 0])
        setups = self.routes.resource_setup_time
        np.add.at(size, setups.of, setups.amount.max(1, initial=0))
        return np.where(size > 0, size, 1.0)[:, None]

    def of_classes(self, each: Input) -> Floats:
        """A row for each class of worker. An input that does not vary by period is a single column."""
        table = self.table((getattr(own, each.field) for own in self.problem.classes), each.absent)
        return table if each.varies else table[:, :1]

    @property
    def pools_are_shifts(self) -> bool:
        """There is at most one class of worker, and it works every shift."""
        return (
            self.pools.shift.tolist() == list(range(len(self.shifts)))
            and not self.problem.classes[1:]
        )

    def by_shift(self, by_pool: Floats) -> Floats:
        table = np.zeros((len(self.shifts), by_pool.shape[1]))
        np.add.at(table, self.pools.shift, by_pool)
        return table

    @cached_property
    def components(self) -> Floats:
        """How many of each column's product go into one of each row's, on the route that takes most."""
        table, (route, part, quantity) = np.zeros((len(self.demand),) * 2), self.routes.components
        np.maximum.at(table, (self.routes.product[route], part), quantity[:, 0])
        return table

    @cached_property
    def may_start(self) -> Mask:
        """By product: where a unit that is started in house would arrive by the last period."""
        in_house = self.routes.may_start & ~self.routes.is_bought[:, None]
        return np.asarray(self.routes.by_product(1.0 * in_house) > 0)

    def is_given(self, each: Input) -> bool:
        """Whether any product has this input, be it 0."""
        return any(getattr(product, each.field) is not None for product in self.problem.products)

    def table(self, rows: Iterable[Any], absent: float) -> Floats:
        """Stack numbers, lists and None into full rows."""
        listed = list(rows)
        if all(row is None for row in listed):
            return np.full((len(listed), len(self.periods)), absent, dtype=float)
        table = np.empty((len(listed), len(self.periods)))
        for i, row in enumerate(listed):
            table[i] = row  # None becomes NaN.
        table[np.isnan(table)] = absent
        return table

    @property
    def hour(self) -> str:
        """What the planner counts shifts in."""
        is_one_each = (
            len(self.demand) == 1 and (self.routes.hours[~self.routes.is_bought] == 1).all()
        )
        return "unit" if is_one_each else "hour"

    def units_of(self, product: int, amount: float) -> str:
        """In words, with the product's name if there are several."""
        products = self.problem.products
        return count(amount, "unit") + (f" of {products[product].name}" if products[1:] else "")

    @property
    def is_fixed(self) -> Mask:
        """By product and period: its output is given, alone or as part of the sum."""
        own, shared = (limits[inputs.FIXED_OUTPUT] for limits in (self.own, self.shared))
        return np.asarray(~np.isnan(own) | ~np.isnan(shared))

    def holding_weights(self) -> tuple[Floats, Floats]:
        """Holding cost per unit of each period's opening stock, and of its ending stock."""
        rule = self.problem.holding_charged_on
        if rule == "average stock":
            return self.holding / 2, self.holding / 2
        ending = self.holding.copy()
        if rule == "carried stock":
            ending[:, -1] = 0
        return np.zeros_like(ending), ending

    def opening(self, stock: Floats) -> Floats:
        """Each period's opening stock, from the ending stocks."""
        return np.hstack([self.opening_stock, stock[:, :-1] * self.kept])


def parents_first(components: Floats) -> list[int]:
    parents = {c: np.flatnonzero(column).tolist() for c, column in enumerate(components.T)}
    return list(graphlib.TopologicalSorter(parents).static_order())


def finite(values: Floats) -> Floats:
    """The cost of an option, with 0 where it is not allowed."""
    return np.where(np.isfinite(values), values, 0.0)


def tidy(values: Any, size: Any) -> Floats:
    """Round away floating-point dust: keep 12 digits of ``size``."""
    unit = 10.0 ** (11 - np.floor(np.log10(size)))
    return np.asarray(np.round(values * unit) / unit + 0.0)


def tidy_number(value: float) -> float:
    return float(f"{value:.13g}") + 0.0
