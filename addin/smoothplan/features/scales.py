"""Yardsticks for the check, and weights for choosing among equally cheap plans."""

import numpy as np

from smoothplan.model.arrays import Arrays, Floats
from smoothplan.model.plan import Plan


def unit_size(data: Arrays, plan: Plan) -> Floats:
    """What the check measures each product's units against."""
    return np.asarray(np.maximum(data.size, plan.stock.max(1, keepdims=True)))


def each_unit(data: Arrays) -> Floats:
    """A weight against one unit of each product. It differs a little by product, to break ties."""
    products = len(data.size)
    return np.asarray((1 + np.arange(products)[:, None] / (7 * products)) / data.size)


def later_shifts(data: Arrays) -> Floats:
    """A weight against an hour of each pool, so that earlier shifts are used first."""
    count = len(data.shifts)
    return data.pools.shift[:, None] / (64 * count * data.hours_size)


def started(data: Arrays, plan: Plan) -> Floats:
    """Units started, by route."""
    return plan.started if data.routes.are_given else plan.output


def set_up(data: Arrays, plan: Plan) -> Floats:
    """Set-ups, by route."""
    return plan.route_setups if data.routes.are_given else plan.setups
