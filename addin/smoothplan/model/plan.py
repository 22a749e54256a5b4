"""A schedule and what it costs."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from smoothplan.model.arrays import Floats, tidy_number


class HasPlan:
    """For an outcome that may have a plan."""

    plan: "Plan | None"

    @property
    def total_cost(self) -> float | None:
        return self.plan.total_cost if self.plan else None

    @property
    def profit(self) -> float | None:
        return self.plan.profit if self.plan else None


class Classes(NamedTuple):
    """A plan's head counts, by class of worker and period."""

    workers: Floats
    trainees: Floats
    hired: Floats
    laid_off: Floats
    used: Floats
    """Hours worked: a row for each shift of each class."""


def _none() -> Floats:
    """For a plan that a program makes with the fields of the first release alone."""
    return np.zeros((1, 1))


@dataclass(frozen=True, eq=False, kw_only=True)
class Plan:
    """Read-only arrays whose last axis runs over periods."""

    commitment: float
    total_cost: float
    costs: Mapping[str, float]
    """The parts of the total that the problem can incur, by their names on the Summary."""

    used: Floats
    """Hours worked, by shift."""
    available: Floats
    """Hours that could be worked, by shift."""
    idle: Floats
    """Hours paid for but not worked, by shift."""
    idle_pay: float

    output: Floats
    """Units made in house, by product."""
    bought: Floats
    """From the subcontractor, and ordered from suppliers."""
    stock: Floats
    """At the end of each period."""
    backlog: Floats
    """Units owed at the end of each period."""
    lost: Floats
    stock_shortfall: Floats = field(default_factory=_none)
    """By how much the ending stock is below the minimum stock or the cover."""
    received: Floats = field(default_factory=_none)
    opening_backlog: Floats = field(default_factory=_none)
    finished: Floats = field(default_factory=_none)
    """With lead times: the output that arrives in stock."""
    consumed: Floats = field(default_factory=_none)
    """Units used as components."""
    thrown_away: Floats = field(default_factory=_none)
    setups: Floats = field(default_factory=_none)
    """How many of a product's routes that have set-ups or a minimum lot are used."""
    ordered: Floats = field(default_factory=_none)
    """The part of ``bought`` that is ordered from suppliers."""

    started: Floats = field(default_factory=_none)
    """With routes: units started on each, in the order of the products. One with none has one row."""
    route_setups: Floats = field(default_factory=_none)
    open_shifts: Floats = field(default_factory=_none)
    """Where the opening of any shift is a choice: 1 for each that is open."""
    open_resources: Floats = field(default_factory=_none)

    resource_hours: Floats = field(default_factory=_none)
    """Hours worked, by resource, overtime included."""
    overtime: Floats = field(default_factory=_none)

    revenue: float | None = None
    """None without prices."""
    forgone: float = 0.0
    """The revenue of the demand that is let go."""

    by_period: Floats = field(default_factory=_none)
    """The cost of each period, with its revenue forgone."""

    costs_by_period: Mapping[str, Floats] = field(default_factory=dict)

    workers: Floats
    """Head count; zero throughout without a workforce."""
    hired: Floats
    laid_off: Floats
    trainees: Floats = field(default_factory=_none)
    classes: Classes | None = None

    @property
    def subcontracted(self) -> Floats:
        """The part of ``bought`` that comes from the subcontractor."""
        if not self.ordered.any():
            return self.bought
        rest = self.bought - self.ordered
        return np.where(np.abs(rest) > 1e-11 * self.bought, rest, 0.0)

    @property
    def profit(self) -> float | None:
        return None if self.revenue is None else tidy_number(self.revenue - self.total_cost)

    @property
    def full_cost(self) -> float:
        """With revenue forgone. Of two plans for one demand, the better has less of this."""
        return self.total_cost + self.forgone

    def __post_init__(self) -> None:
        for value in (*vars(self).values(), *self.costs_by_period.values(), *(self.classes or ())):
            if isinstance(value, np.ndarray):
                value.flags.writeable = False
