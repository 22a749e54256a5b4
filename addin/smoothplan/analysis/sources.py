"""Which period and shift serves which period's demand: first made, first delivered."""

from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from smoothplan.catalogue import inputs
from smoothplan.features.in_use import Model
from smoothplan.features.shortcuts import Shortcut
from smoothplan.model.arrays import finite
from smoothplan.model.plan import Plan

OPENING, IN_HOUSE = "Opening stock", "In house"


class Flow(NamedTuple):
    """Products and periods are counted from 0."""

    product: int
    source: str
    """A shift's name, ``Opening stock``, or the name that a feature gives its flow."""
    made: int
    served: int | None
    """None for what is left as closing stock."""
    units: float
    """As made."""
    arriving: float
    """What stock loss leaves of them."""
    cost: float
    """In total: labour at the shift's rate, material, holding and lateness."""


@dataclass(slots=True)
class _Lot:
    source: str
    made: int
    units: float
    cost: float
    """Per unit as made, so far."""
    left: float = 1.0
    """The share that stock loss has left."""


def trace_sources(data: Model, plan: Plan) -> tuple[Flow, ...]:
    if data.why_left_out(Shortcut.SOURCES):
        return ()
    # Products share each period's shifts in proportion to the hours that they take.
    hours = plan.used.sum(0)
    shares = (plan.used / np.where(hours > 0, hours, 1)).T.tolist()
    shares = shares if data.shifts else [[1.0]] * len(hours)
    weights = data.holding_weights()
    return tuple(
        flow
        for p in range(len(data.demand))
        for flow in _one_product(data, plan, p, shares, [w[p].tolist() for w in weights])
    )


class _Series(NamedTuple):
    source: str
    units: list[float]
    cost: list[float]


def _series(data: Model, plan: Plan, p: int, role: str) -> list[_Series]:
    free = np.zeros(len(data.periods))
    return [
        _Series(
            f.source, f.of(plan)[p].tolist(), (finite(data[f.cost][p]) if f.cost else free).tolist()
        )
        for f in data.flows_that(role)
    ]


def _one_product(
    data: Model, plan: Plan, p: int, shares: list[list[float]], holding: list[list[float]]
) -> Iterator[Flow]:
    dust = 1e-9 * float(data.size[p, 0])
    names, lead = (
        [shift.name for shift in data.shifts] or [IN_HOUSE],
        int(data[inputs.LEAD_TIME][p, 0]),
    )
    labour = data.labour if data.shifts else np.zeros((1, len(data.periods)))
    made_at = (labour * data.hours_per_unit[p] + data[inputs.MATERIAL][p]).T.tolist()
    output, demand = plan.output[p].tolist(), data.demand[p].tolist()
    arrivals, drops, debts = (
        _series(data, plan, p, role) for role in ("arrives", "dropped", "owed")
    )
    owed, late = (debts[0].units, debts[0].cost) if debts else ([0.0] * len(demand),) * 2
    lateness = [0.0, *np.cumsum(late).tolist()]
    on_opening, on_ending = holding
    opening = float(data.opening_stock[p, 0])
    lots = deque([_Lot(OPENING, 0, opening, 0.0)] if opening > dust else [])
    orders: deque[list[float]] = deque()
    for t in range(len(demand)):
        for lot in lots:
            lot.cost += lot.left * on_opening[t]
        start = t - lead
        for name, share, cost in zip(names, shares[start], made_at[start]) if start >= 0 else ():
            if output[start] * share > dust:
                lots.append(_Lot(name, start, output[start] * share, cost))
        lots += (_Lot(a.source, t, a.units[t], a.cost[t]) for a in arrivals if a.units[t] > dust)
        for source, gone, each in drops:
            if gone[t] > dust:
                yield Flow(p, source, t, t, gone[t], gone[t], gone[t] * each[t])
        ordered = demand[t] - sum(drop.units[t] for drop in drops)
        if ordered > dust:
            orders.append([t, ordered])
        due = ordered + (owed[t - 1] if t else 0) - owed[t]
        while due > dust and lots and orders:
            lot, order = lots[0], orders[0]
            served, arriving = int(order[0]), min(due, order[1], lot.units * lot.left)
            units = arriving / lot.left
            cost = units * lot.cost + arriving * (lateness[t] - lateness[served])
            yield Flow(p, lot.source, lot.made, served, units, arriving, cost)
            due, order[1], lot.units = due - arriving, order[1] - arriving, lot.units - units
            if order[1] <= dust:
                orders.popleft()
            if lot.units <= dust:
                lots.popleft()
        kept = data.kept if t < len(demand) - 1 else 1.0
        for lot in lots:
            lot.cost += lot.left * on_ending[t]
            lot.left = max(lot.left * kept, 1e-300)
    for lot in lots:
        yield Flow(
            p, lot.source, lot.made, None, lot.units, lot.units * lot.left, lot.units * lot.cost
        )
