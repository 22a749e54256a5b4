"""A cost that no plan can beat: price the shared rows, and let each product plan alone.

Any prices give a true bound. Alone, a product has no limit on its lots and no minimum lot, which only
makes it cheaper. Its cheapest plan is then found exactly, in the manner of Wagner and Whitin (1958).
"""

import time
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from smoothplan.model.arrays import Floats, Indexes, Mask
from smoothplan.planning.lots.market import Market
from smoothplan.planning.lots.products import Lots, Stocks
from smoothplan.planning.lots.split import Split
from smoothplan.progress import tick
from smoothplan.solver.program import Program

_ROUNDS = 120
_FIRST_STEP, _LAST_STEP = 0.3, 0.005
"""Times each row's charge."""
_GAIN, _MOST_GAIN = 1.15, 30.0
"""A price that keeps moving one way takes ever longer steps."""
_MOST_AT_ONCE = 600_000
"""Products times periods times levels, so that the tables stay small and quick."""


class Bound(NamedTuple):
    cost: float
    lots: Lots
    """The products' own plans at these prices."""
    fits: bool
    """They keep within the shared rows, and fill all that have a price."""


def price_bounds(market: Market, program: Program, end: float) -> Iterator[Bound]:
    """One for each round, as the market's prices move on. ``program`` is at its plant's commitment."""
    constant, start = market.split.cost_of_the_rest(program), time.monotonic()
    gain, last_move = np.ones_like(market.price), np.zeros_like(market.price)
    done, rounds, lately = 0.0, 0, None
    while done < 1:
        tick()
        cost, x = _products_part(market)
        cost += market.plant.value(market.price) + constant

        used, before = market.taken @ x, market.price.copy()
        lately = used if lately is None else (lately + used) / 2
        step = _FIRST_STEP * (_LAST_STEP / _FIRST_STEP) ** done
        market.follow(lately, market.charge * gain * step, 1.0, 1.0)
        move = market.price - before
        gain = np.where(move * last_move > 0, gain * _GAIN, gain / _GAIN**1.5).clip(1, _MOST_GAIN)
        fits = np.allclose(before, market.price, rtol=1e-9, atol=0) and np.allclose(used, lately)
        yield Bound(cost, Lots(x, np.zeros(len(x), dtype=bool)), fits)

        last_move, rounds = move, rounds + 1
        done = max(rounds / _ROUNDS, (time.monotonic() - start) / max(end - start, 1e-9))


def _products_part(market: Market) -> tuple[float, Floats]:
    """What all products cost at the market's prices, and their plans."""
    split, cost = market.split, market.priced_costs()
    depth, x, total = split.products.depth, np.zeros_like(cost), 0.0
    levels = 2 * split.stocks.need.shape[1] + 1
    at_once = max(1, _MOST_AT_ONCE // (levels * split.stocks.need.shape[1]))
    for level in range(depth.max() + 1):
        need, products = split.products.need_with(x), np.flatnonzero(depth == level)
        for some in np.array_split(products, -(-len(products) // at_once)):
            least = _plan_alone(split, cost, need, some, x)
            total += least if level == 0 else 0.0  # Those of components only steer the prices.
    return total + _components_part(market, cost), x


def _components_part(market: Market, cost: Floats) -> float:
    """Their stock balance is priced too, so each of their variables is chosen by itself."""
    split = market.split
    parts = np.flatnonzero(split.products.depth > 0)
    ways, stocks, own = split.ways, split.stocks, split.ways.of(parts)
    if not parts.size:
        return 0.0
    worth, later = market.worth[parts], np.pad(market.worth[parts, 1:], ((0, 0), (0, 1)))
    holding = cost[stocks.held[parts]] + worth - (1 - split.products.loss) * later
    waiting = cost[stocks.owed[parts]] + later - worth
    each = cost[ways.units[own]] - market.worth[ways.product[own]] * ways.gain[own]
    noise = 1e-12 * worth.max()

    def at_best(rate: Floats, least: Floats | float, most: Floats) -> Floats:
        return np.asarray(rate * np.where(rate < -noise, most, least))

    lots = np.minimum(at_best(each, 0.0, ways.proven_most[own]) + cost[ways.setups[own]], 0)
    kept = at_best(holding, stocks.floor[parts], stocks.ceiling[parts])
    owed = at_best(waiting, 0.0, np.where(stocks.may_owe[parts], np.inf, 0))
    return float((worth * stocks.need[parts]).sum() + lots.sum() + kept.sum() + owed.sum())


class _Offers(NamedTuple):
    """Some products' ways, by way and period."""

    owner: Indexes
    """A place among those products."""
    firsts: Indexes
    each: Floats
    """The cost of a unit that arrives."""
    setup: Floats
    """Infinite where the way is closed."""


def _plan_alone(split: Split, cost: Floats, need: Floats, products: Indexes, x: Floats) -> float:
    """The least that these products can cost. Their plans are written to ``x``.

    A state is all that has arrived so far. In some cheapest plan it is always 0, or just what is needed
    up to the end of some period.
    """
    ways, own = split.ways, split.ways.of(products)
    stocks = split.stocks.of(products)
    due = need[products].cumsum(1)
    corners = [np.zeros((len(due), 1)), due + stocks.floor]
    if (stocks.wanted > stocks.floor).any():
        corners.append(due + stocks.wanted)
    levels = np.sort(np.hstack(corners), axis=1)

    owner, setup = np.searchsorted(products, ways.product[own]), cost[ways.setups[own]]
    is_open = ways.units[own] < len(cost) - 1
    offers = _Offers(
        owner,
        np.flatnonzero(ways.rank[own] == 0),
        cost[ways.units[own]] / ways.gain[own],
        np.where(is_open, np.maximum(setup, 0), np.inf),
    )
    # Stock that is lost counts as thrown away by choice.
    may_discard = stocks.may_discard | (split.products.loss > 0)
    least = _forwards(
        offers, levels, _keeping(stocks, cost, levels - due.T[..., None]), may_discard
    )
    reached, way, arrived = _backwards(offers, levels, least, may_discard)

    product, period = np.nonzero(arrived > 0)
    used = own[way[product, period]], period
    x[ways.units[used]] = arrived[product, period] / ways.gain[used]
    x[ways.setups[used]] = 1
    x[stocks.held] = np.maximum(reached - due, _least_held(stocks, cost))
    x[stocks.owed] = x[stocks.held] - (reached - due)
    x[-1] = 0
    if _pays_without_end(offers, stocks, cost, may_discard):
        return -np.inf
    return float(least[-1].min(1).sum() + np.minimum(setup, 0).sum())


def _keeping(stocks: Stocks, cost: Floats, net: Floats) -> Floats:
    """The least cost of a stock less backlog of ``net``, which has the levels as its last axis."""
    holding, waiting = cost[stocks.held].T[..., None], cost[stocks.owed].T[..., None]
    held = np.maximum(net, _least_held(stocks, cost).T[..., None])
    paid = (holding + waiting) * held - waiting * net
    if (stocks.wanted > stocks.floor).any():
        paid += stocks.shortfall_cost.T[..., None] * np.maximum(
            stocks.wanted.T[..., None] - held, 0
        )
    dust = 1e-9 * (np.abs(stocks.need).sum(1) + stocks.wanted.max(1))[:, None]
    paid[net < np.where(stocks.may_owe, -np.inf, stocks.floor - dust).T[..., None]] = np.inf
    return np.asarray(paid)


def _least_held(stocks: Stocks, cost: Floats) -> Floats:
    """Orders may be kept waiting to hold the stock up, where that is cheaper than falling short."""
    is_held_up = stocks.may_owe & (cost[stocks.held] + cost[stocks.owed] < stocks.shortfall_cost)
    return np.where(is_held_up, stocks.wanted, stocks.floor)


def _pays_without_end(offers: _Offers, stocks: Stocks, cost: Floats, may_discard: Mask) -> bool:
    """Whether these prices may reward making, keeping or owing for its own sake."""
    holding = cost[stocks.held]
    to_the_end = holding[:, ::-1].cumsum(1)[:, ::-1] * ~may_discard[:, None]
    is_rewarded = np.isfinite(offers.setup) & (offers.each + to_the_end[offers.owner] < 0)
    return bool(is_rewarded.any() or (holding < 0).any() or (cost[stocks.owed] < 0).any())


def _forwards(offers: _Offers, levels: Floats, keeping: Floats, may_discard: Mask) -> Floats:
    """The least cost of reaching each level by the start of each period, and by the end of the last."""
    periods, by_way = len(keeping), levels[offers.owner]
    least = np.empty((periods + 1, *levels.shape))
    least[0] = np.where(levels == 0, 0, np.inf)
    for t in range(periods):
        up_to = offers.each[:, t, None] * by_way
        by_lot = np.minimum.accumulate(least[t, offers.owner] - up_to, axis=1)
        by_lot += up_to + offers.setup[:, t, None]
        best = np.minimum(least[t], np.minimum.reduceat(by_lot, offers.firsts))
        if may_discard.any():
            best[may_discard] = np.minimum.accumulate(best[may_discard, ::-1], axis=1)[:, ::-1]
        least[t + 1] = best + keeping[t]
    return least


def _backwards(
    offers: _Offers, levels: Floats, least: Floats, may_discard: Mask
) -> tuple[Floats, Indexes, Floats]:
    """By product and period: the level that the cheapest plan reaches, by which way, and its lot."""
    products, ways = np.arange(len(levels)), np.arange(len(offers.owner))
    shape = len(levels), len(least) - 1
    reached, way, arrived = np.zeros(shape), np.zeros(shape, np.intp), np.zeros(shape)
    at = least[-1].argmin(1)
    for t in range(shape[1] - 1, -1, -1):
        reached[:, t] = levels[products, at]
        rise = reached[:, t, None] - levels
        idle = np.where((rise == 0) | (may_discard[:, None] & (rise < 0)), least[t], np.inf)
        lots = rise[offers.owner]
        paid = np.where(lots > 0, least[t, offers.owner] + offers.each[:, t, None] * lots, np.inf)
        source = paid.argmin(1)
        by_lot = paid[ways, source] + offers.setup[:, t]
        way[:, t] = np.lexsort((by_lot, offers.owner))[offers.firsts]
        is_made = by_lot[way[:, t]] < idle.min(1)
        at = np.where(is_made, source[way[:, t]], idle.argmin(1))
        arrived[:, t] = rise[products, at] * is_made
    return reached, way, arrived
