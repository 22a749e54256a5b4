"""Demand against capacity, in units: what the planner sees before the first solve."""

import math
from typing import NamedTuple

import numpy as np

from smoothplan.catalogue import inputs
from smoothplan.model.arrays import Arrays, Floats
from smoothplan.model.problem import Problem


class Balance(NamedTuple):
    problem: Problem
    demand: Floats
    """By product and period."""
    capacity: Floats | None
    """By period: the units that the tightest of the shifts and the resources allows."""

    @property
    def ratio(self) -> float:
        """Of all the capacity to all the demand."""
        total = float(self.demand.sum())
        return (
            float(self.capacity.sum()) / total if total and self.capacity is not None else math.nan
        )


def balance_of(problem: Problem, has_capacity: bool) -> Balance:
    """Hours become units at the mix of the whole demand, and with the opening head count."""
    data = Arrays(problem)
    totals = data.demand.sum(1)
    mix = totals / totals.sum() if totals.sum() else np.full(len(totals), 1 / len(totals))
    workers = problem.classes[0].opening_workers if problem.classes else 1
    limits = []
    if data.shifts and workers and (hours := float(mix @ data.hours_per_unit[:, 0])):
        limits.append(data.capacity.sum(0) * workers / hours)
    for hours, use in zip(data.of_resources(inputs.RESOURCE_HOURS), mix @ use_by_product(data)):
        if use > 0:
            limits.append(hours / use)
    return Balance(problem, data.demand, np.min(limits, 0) if limits and has_capacity else None)


def use_by_product(data: Arrays) -> Floats:
    """Hours for one unit, by product and resource. With routes, those of the first."""
    table = np.zeros((len(data.routes), len(data.problem.resources)))
    route, resource, hours = data.routes.resource_hours
    table[route, resource] = hours.max(1, initial=0)
    return table[np.searchsorted(data.routes.product, np.arange(len(data.demand)))]
