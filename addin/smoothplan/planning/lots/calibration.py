"""The scale of things in one plant: each product's usual lot, and what that takes of the shared rows."""

from typing import NamedTuple

import numpy as np

from smoothplan.model.arrays import Floats
from smoothplan.planning.lots.market import Market
from smoothplan.planning.lots.split import Split

_COMPONENT_PERIODS = 3
"""A component's lot is taken to last so long at least, since its products draw on it in lots."""
_FIRM = 300.0
"""A hardness at which the plant supplies what is asked of it, if it can."""
_TINY = 1e-9


class Scales(NamedTuple):
    lot: Floats
    """By product: its economic lot, within its limits."""
    peak: Floats
    """By product: the most that one period needs."""
    money: float
    """About what a set-up costs."""


def calibrate(market: Market) -> Scales:
    """Also sets the market's usual loads and charges, and gives the plant's hours a first price."""
    rate = _rates(market.split)
    for _ in range(2):  # The second time, the hours of a set-up have a price.
        scales = _scales(market, rate)
        used = _set_charges(market, scales, rate)
        market.follow(
            market.plant.within_reach(used), market.charge * _FIRM, pace=0.0, plants_pace=1.0
        )
    return scales


def _on_first_ways(split: Split, arriving: Floats) -> Floats:
    """The variables, with so much arriving of each product in every period."""
    ways, x = split.ways, np.zeros_like(split.cost)
    x[ways.units[ways.firsts]] = arriving[:, None] / ways.gain[ways.firsts]
    x[-1] = 0
    return x


def _rates(split: Split) -> Floats:
    """What each product needs in an average period."""
    rate = np.zeros(len(split.stocks.need))
    for _ in range(split.products.depth.max() + 1):
        rate = split.products.need_with(_on_first_ways(split, rate)).clip(0).mean(1)
    return np.asarray(rate + split.stocks.wanted.max(1) / split.stocks.need.shape[1])


def _scales(market: Market, rate: Floats) -> Scales:
    split, cost = market.split, market.priced_costs()
    ways, stocks, periods = split.ways, split.stocks, split.stocks.need.shape[1]
    setup = cost[ways.setups[ways.firsts]].mean(1).clip(0)
    holding = split.cost[stocks.held].mean(1)
    economic = np.sqrt(2 * setup * rate / holding.clip(_TINY))
    lot = np.minimum(economic, rate * np.minimum(stocks.life, periods / 2))
    lot = np.maximum(lot, rate * np.where(split.products.depth > 0, _COMPONENT_PERIODS, 1))
    least = (ways.least * ways.gain)[ways.firsts].max(1)
    lot = np.maximum(lot, np.minimum(least, rate * stocks.life.clip(max=periods)))
    lot = np.minimum(lot, np.add.reduceat(ways.most * ways.gain, ways.firsts).max(1))

    due = (stocks.need.cumsum(1) + stocks.wanted).clip(0)
    drawn = (split.products.used * _on_first_ways(split, lot)).max(axis=1).toarray()
    peak = np.maximum(np.diff(due, prepend=0), drawn.reshape(due.shape)).max(1)
    money = max(float(setup.mean()), float((holding * lot).mean()))
    return Scales(lot, peak, money or float((cost[ways.units[ways.firsts]].T * lot).mean()) or 1.0)


def _set_charges(market: Market, scales: Scales, rate: Floats) -> Floats:
    """An excess as large as the swing in a row's load costs about a set-up. Gives the average loads."""
    split, ways = market.split, market.split.ways
    size, often = np.zeros_like(split.cost), np.zeros_like(split.cost)
    size[ways.units] = scales.lot[ways.product, None] / ways.gain
    size[ways.setups] = 1
    size[split.stocks.held] = size[split.stocks.owed] = scales.lot[:, None] / 2
    share = (rate / scales.lot.clip(_TINY)).clip(max=1)[ways.product] * (ways.rank == 0)
    often[ways.units] = often[ways.setups] = share[:, None]
    often[split.stocks.held] = 1
    seldom = 1e-3  # A second choice of route is no reason for a row to have no scale.
    amounts = (market.taken * size).tocsr()
    market.usual = (abs(amounts) @ (often + seldom)).clip(_TINY)
    market.charge = scales.money / (amounts.power(2) @ (often + seldom)).clip(_TINY)
    return np.asarray(amounts @ often)
