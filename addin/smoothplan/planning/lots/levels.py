"""The levels of stock among which some products choose in one turn, and what each costs them."""

from typing import NamedTuple

import numpy as np

from smoothplan.model.arrays import Floats, Indexes, Mask
from smoothplan.planning.lots.products import Stocks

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
    """By product and period: the steps to date at level 0. The others are by level too."""
    held: Floats
    owed: Floats
    cost: Floats
    lacking: Mask
    """Units are missing that may not be."""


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
    steps = lowest + np.arange(LEVELS)[:, None, None]
    net = (steps - dues.least) * step + dues.stock
    held = np.maximum(net, stocks.floor)
    owed = held - net
    paid = cost[stocks.held] * held + np.where(stocks.may_owe, cost[stocks.owed], 0) * owed
    if (stocks.floor < stocks.wanted).any():
        paid += stocks.shortfall_cost * (stocks.wanted - held).clip(0)
    broken = lacking = np.ceil(owed / step - _DUST) * ~stocks.may_owe
    if np.isfinite(dues.most).any():
        broken = broken + (steps - dues.most).clip(0)
    if np.isfinite(stocks.ceiling).any():
        broken = broken + np.ceil((held - stocks.ceiling).clip(0) / step - _DUST)
    return Levels(lowest, held, owed, paid + barred * broken, lacking > 0)
