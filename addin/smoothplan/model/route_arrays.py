"""A problem's routes as arrays: one row per route, one column per period."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from smoothplan.model.routes import Route

Floats = NDArray[np.float64]
_PLAIN_ROUTE = Route("")


class Uses(NamedTuple):
    """What routes take of resources or components. Only the pairs that take anything are listed."""

    route: NDArray[np.intp]
    of: NDArray[np.intp]
    amount: Floats
    """By pair and period."""


class Routes:
    """A product with no routes has one, with no name. Blanks are filled in from the product."""

    def __init__(self, problem: Any) -> None:
        self._problem, self._periods = problem, len(problem.products[0].demand)
        self.are_given = any(product.routes for product in problem.products)
        self.pairs: list[tuple[Any, Route]] = [
            (product, route)
            for product in problem.products
            for route in product.routes or [_PLAIN_ROUTE]
        ]
        counts = [len(product.routes) or 1 for product in problem.products]
        self.product = np.repeat(np.arange(len(counts)), counts)
        self.names = [route.name for _, route in self.pairs]
        self.is_bought = np.array([route.bought for _, route in self.pairs])
        self.hours = self._table("hours_per_unit")
        self.yields = self._table("yield_", 1.0)
        self.lead_time = self._table("lead_time")
        self.setup_cost = self._table("setup_cost")
        self.setup_time = self._table("setup_time")
        self.minimum_lot = self._table("minimum_lot")
        self.lot_multiple = self._table("lot_multiple")

    def __len__(self) -> int:
        return len(self.pairs)

    @cached_property
    def cost(self) -> Floats:
        return self._own("cost", 0.0)

    @cached_property
    def maximum(self) -> Floats:
        return self._own("maximum_output", np.inf)

    @cached_property
    def may_start(self) -> NDArray[np.bool_]:
        """Where it is open, and a unit would arrive by the last period."""
        is_in_time = np.arange(self._periods) + self.lead_time < self._periods
        return np.asarray(is_in_time & (self._own("is_open", 1.0) > 0))

    @cached_property
    def arrival(self) -> NDArray[np.intp]:
        """The period in which what is started arrives; the last, where it would be later."""
        periods = np.arange(self._periods) + self.lead_time
        return np.asarray(np.minimum(periods, self._periods - 1), dtype=np.intp)

    @cached_property
    def resource_hours(self) -> Uses:
        return self._uses("resource_hours", self._problem.resources)

    @cached_property
    def resource_setup_time(self) -> Uses:
        return self._uses("resource_setup_time", self._problem.resources)

    @cached_property
    def components(self) -> Uses:
        return self._uses("components", self._problem.products)

    def by_product(self, values: Floats, combine: np.ufunc = np.add) -> Floats:
        """Put together the rows of each product's routes."""
        if not self.are_given:
            return np.asarray(values)
        return np.asarray(
            combine.reduceat(values, np.flatnonzero(np.diff(self.product, prepend=-1)))
        )

    def chosen(self, product: str | None, route: str | None) -> NDArray[np.bool_]:
        """Those of this product, and with this name. None is any."""
        return np.array(
            [product in (None, p.name) and route in (None, r.name) for p, r in self.pairs]
        )

    def label(self, r: int) -> str:
        product, route = self.pairs[r]
        return f"{product.name} on {route.name}" if self._problem.products[1:] else route.name

    def _rows(self, values: Sequence[Any]) -> Floats:
        """None becomes NaN. A single column, if nothing varies."""
        if not any(type(value) is tuple for value in values):
            return np.array(values, dtype=float).reshape(-1, 1)
        table = np.empty((len(values), self._periods))
        for r, value in enumerate(values):
            table[r] = value
        return table

    def _own(self, field: str, absent: float) -> Floats:
        own = self._rows([getattr(route, field) for _, route in self.pairs])
        return np.where(np.isnan(own), absent, own)

    def _table(self, field: str, absent: float = 0.0) -> Floats:
        table = self._rows([None if r.bought else getattr(p, field) for p, r in self.pairs])
        if self.are_given:
            own = self._rows([getattr(route, field) for _, route in self.pairs])
            table = np.where(np.isnan(own), table, own)
        return np.where(np.isnan(table), absent, table)

    def _uses(self, field: str, owners: Sequence[Any]) -> Uses:
        index = {owner.name: i for i, owner in enumerate(owners)}
        found = [(r, index[name], *amounts) for r, name, *amounts in self._named(field)]
        routes, of, own, plain = zip(*found) if found else ((),) * 4
        amount = np.where(np.isnan(self._rows(own)), self._rows(plain), self._rows(own))
        takes = amount.any(1)
        return Uses(np.array(routes, np.intp)[takes], np.array(of, np.intp)[takes], amount[takes])

    def _named(self, field: str) -> Iterator[tuple[int, Any, Any, Any]]:
        """Each route with each name that it or its product gives: its own amount, and the product's."""
        for r, (product, route) in enumerate(self.pairs):
            plain = {} if route.bought else getattr(product, field) or {}
            own = getattr(route, field) or {}
            yield from ((r, name, own.get(name), plain.get(name, 0)) for name in plain | own)
