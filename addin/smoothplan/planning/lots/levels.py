"""The levels of stock among which some products choose in one turn, and what each costs them."""

from typing import NamedTuple

import numpy as np

from smoothplan.model.arrays import Floats, Indexes, Mask
from smoothplan.planning.lots.products import Stocks
from smoothplan.planning.lots.sweep import Costs, single

LEVELS = 64
_LATE, _BARELY_LATE = LEVELS // 5, 2
"""Levels below what is due, for a product that may fall behind and for one that may not."""
_MARGIN = LEVELS // 8
"""Levels beyond the present plan, so that the window can follow a plan that needs far more or less."""
_DUST = 1e-9


class Dues(NamedTuple):
    """By product and period, in steps that have arrived to date."""

    least: Indexes
    """Enough for demand and the stock that is wanted."""
    most: Floats
    """More would spoil."""
    stock: Floats
    """The stock at ``least``, in units."""


class Levels(NamedTuple):
    lowest: Indexes
    """By product and period: the steps to date at level 0. The next three are by level too."""
    held: Costs
    owed: Costs
    cost: Costs
    enough: Floats
    """By product and period: below this level, units are missing that may not be."""


def dues_of(stocks: Stocks, need: Floats, step: Floats, is_exact: Mask) -> Dues:
    """``step`` and ``is_exact`` are columns. Where it is not exact, demand is rounded to the nearest
    step, since the real program will set the quantities."""
    to_date, periods = need.cumsum(1), need.shape[1]
    expiry = np.arange(periods) + stocks.life[:, None]
    last_use = np.minimum(expiry, periods - 1).astype(np.intp)

    def fresh_until(values: Floats) -> Floats:
        return np.where(expiry < periods, np.take_along_axis(values, last_use, 1), np.inf)

    # Stock that is there in any case may spoil, and so may a floor that demand does not turn over.
    renewed = (stocks.wanted + to_date - fresh_until(to_date)).clip(0) / stocks.life[:, None].clip(
        1
    )
    to_date = (
        to_date + np.maximum.accumulate((-fresh_until(to_date)).clip(0), 1) + renewed.cumsum(1)
    )
    due, fresh = (to_date + stocks.wanted) / step, fresh_until(to_date) / step
    is_loose = ~is_exact & (due > 1) & (np.arange(periods) < periods - 1)
    least = np.ceil(due - 0.5 * is_loose - _DUST).clip(0)
    most = np.maximum(np.floor(fresh + 0.5 * ~is_exact + _DUST), least)
    spare = np.where(is_exact, least - due, (-due).clip(0))
    return Dues(least.astype(np.intp), most, stocks.wanted + spare * step)


def levels_of(
    stocks: Stocks, cost: Floats, dues: Dues, step: Floats, now: Indexes, barred: Floats
) -> Levels:
    """The window always holds the plan as it is ``now``. Each step that breaks a rule costs ``barred``."""
    may_lag = (stocks.may_owe | (stocks.floor < stocks.wanted)).any(1, keepdims=True)
    lowest = np.maximum(dues.least - np.where(may_lag, _LATE, _BARELY_LATE), now + _MARGIN - LEVELS)
    lowest = np.minimum(lowest, now - _MARGIN * may_lag)
    # Single precision will do, and is twice as quick.
    above = np.arange(LEVELS, dtype=np.float32)[:, None, None]
    net = above * single(step) + single((lowest - dues.least) * step + dues.stock - stocks.floor)
    owed = np.maximum(-net, 0)
    held = net + owed + single(stocks.floor)
    paid = single(cost[stocks.held]) * held + single(cost[stocks.owed] * stocks.may_owe) * owed
    if (stocks.floor < stocks.wanted).any():
        paid += single(stocks.shortfall_cost) * np.maximum(single(stocks.wanted) - held, 0)

    # The levels between which no rule is broken.
    enough = np.ceil(dues.least - lowest + (stocks.floor - dues.stock) / step - _DUST)
    enough = np.where(stocks.may_owe, -np.inf, enough)
    room = np.floor(dues.least - lowest + (stocks.ceiling - dues.stock) / step + _DUST)
    room = np.minimum(room, dues.most - lowest)
    broken = np.maximum(single(enough) - above, 0)
    if np.isfinite(room).any():
        broken += np.maximum(above - single(room), 0)
    return Levels(lowest, held, owed, paid + single(barred) * broken, enough)
