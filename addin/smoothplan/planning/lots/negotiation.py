"""Products take turns to plan alone, each paying a price and a rising charge for the rows that they share.

It only proposes lots, so it may pass over rules that it does not know.
"""

import time
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from smoothplan.model.arrays import Floats, Indexes, Mask
from smoothplan.planning.lots.calibration import calibrate
from smoothplan.planning.lots.grid import SIZES, Grid
from smoothplan.planning.lots.levels import Dues, Levels, dues_of, levels_of
from smoothplan.planning.lots.market import Market
from smoothplan.planning.lots.products import Lots
from smoothplan.planning.lots.sweep import Costs, Mix, cheapest_sizes, single
from smoothplan.planning.lots.takings import Room, takings_of
from smoothplan.progress import tick

_SOFTEST, _SOFT = 1.0, 2.0
"""Multiples of the usual charge: at the start from a plain plan, and from the last lots and prices."""
_HARD, _HARDEST, _HARD_AT = 300.0, 5000.0, 0.85
"""Costs are settled by the first, at that share of the rounds. The last only makes things fit."""
_CALM = 0.4, 0.8
"""The prices of these rounds are kept. Later ones only swing, as products are made to fit."""
_PACE, _PLANTS_PACE = 0.25, 0.25
"""The share of the way that a price moves in one round."""
_BARRED, _BARRED_IF_PRESSED = 1e2, 1e4
"""In set-ups: what it costs a product to break a rule of its own by one step."""
_PRESSURE = 10.0
"""A row that turns out not to hold is charged so many times more."""


class _Change(NamedTuple):
    """New plans for some products, by product or by way, and period."""

    steps: Indexes
    arrived: Indexes
    """To date."""
    uses: Floats
    dearer_by: Floats
    """Apart from the shared rows."""
    is_lacking: Mask


class Negotiation:
    def __init__(self, market: Market, rng: np.random.Generator) -> None:
        self.market, self.rng, self._split = market, rng, market.split
        ways, stocks = market.split.ways, market.split.stocks
        self._by_lots = takings_of(market.taken, ways.units, ways.setups)
        self._by_stock = takings_of(market.taken, stocks.held, stocks.owed)
        self._pressure = np.ones(len(market.price))
        self._is_pressed = np.zeros(len(stocks.need), dtype=bool)
        self._scarcity = np.zeros_like(stocks.need)
        """On top of a component's worth, where it cannot be had in time."""
        self.round_seconds = 0.0
        self.start_again()

    def start_again(self) -> None:
        """From a plain plan, on a grid that suits the prices as they now are."""
        products, ways = self._split.products, self._split.ways
        self.scales, self.is_fresh = calibrate(self.market), True
        self._grid = Grid(products, self.scales.lot, self.scales.peak)
        self._steps = np.zeros(ways.units.shape, np.intp)
        self._arrived = np.zeros(products.stocks.need.shape, np.intp)
        self._uses = np.zeros((len(self._arrived), len(self.market.price)))
        self._is_new = np.ones(len(self._arrived), dtype=bool)
        """By product: whatever its next turn gives is taken."""

    def lots(self) -> Lots:
        ways = self._split.ways
        x, is_batched = np.zeros_like(self._split.cost), np.zeros(len(self._split.cost), dtype=bool)
        x[ways.units] = _picked(self._grid.units, self._steps)
        is_batched[ways.units] = self._grid.is_batched
        return Lots(x, is_batched)

    def settling(self, rounds: int, end: float) -> Iterator[None]:
        """Raise the charge to the hardest, in so many rounds or by this time. It pauses after each."""
        hardness, self.is_fresh = _SOFTEST if self.is_fresh else _SOFT, False
        self._pressure[:], self._is_pressed[:] = 1, False
        start, done, count, calm = time.monotonic(), 0.0, 0, []
        while done < 1:
            count += 1
            elapsed = (time.monotonic() - start) / max(end - start, 1e-9)
            done = min(max(count / rounds, elapsed), 1)
            now = np.exp(np.interp(done, [0, _HARD_AT, 1], np.log([hardness, _HARD, _HARDEST])))
            charge = self.market.charges(now)
            self._one_round(charge)
            self.market.follow(self._uses.sum(0), charge, _PACE, _PLANTS_PACE)
            if _CALM[0] <= done <= _CALM[1]:
                calm.append(self.market.price.copy())
            self.round_seconds = (time.monotonic() - start) / count
            yield
        if calm:
            self.market.price = np.mean(calm, axis=0)

    def press(self, rows: Indexes) -> bool:
        """These rows of the program did not hold: charge more for them, and round their products with care.

        Says whether any lot changed.
        """
        split, market, before = self._split, self.market, self._steps.copy()
        is_broken = np.isin(split.shared_rows[market.plant.rows], rows)
        self._pressure[is_broken] *= _PRESSURE
        is_involved = self._uses[:, is_broken].any(1) | (split.products.depth > 0)
        is_involved |= np.isin(np.arange(len(is_involved)), split.owners.of_row[rows])
        self._is_new |= is_involved & ~self._is_pressed
        self._is_pressed |= is_involved
        for _ in range(2):
            self._one_round(market.charges(_HARDEST) * self._pressure)
        return not np.array_equal(before, self._steps)

    def _one_round(self, charge: Floats) -> None:
        """Rivals for a line take different turns, and a component goes after what it goes into."""
        depth, firsts = self._split.products.depth, self._split.ways.firsts
        home = self._by_lots.row[:, firsts, 0].sum(0)
        order = np.lexsort((self.rng.random(len(home)), home))
        for level in range(depth.max() + 1):
            group = order[depth[order] == level]
            need = (
                self._split.products.need_with(self.lots().x) if level else self._split.stocks.need
            )
            cost = (
                self._split.cost
                + (self.market.worth + self._scarcity).ravel() @ self._split.products.used
            )
            turns = min(len(group), int(max(0.85 * len(group) ** 0.5, 3)))
            for turn in self.rng.permutation(turns):
                tick()
                products = np.sort(group[turn::turns])
                self._take_turn(products, need[products], cost, charge)

    def _take_turn(self, products: Indexes, need: Floats, cost: Floats, charge: Floats) -> None:
        market, own = self.market, self._split.ways.of(products)
        level = self._uses.sum(0) + market.added + market.price / charge
        others = level - self._uses[products]
        room = Room(
            *(
                each.astype(np.float32)
                for each in (market.plant.low - others, market.plant.high - others, charge / 2)
            )
        )
        change = self._best_plans(products, own, need, cost, room)

        def charged(level: Floats) -> float:
            excess = level - np.minimum(np.maximum(level, market.plant.low), market.plant.high)
            return float(charge @ (excess * excess)) / 2

        # They planned side by side, so each change must still pay after those before it.
        now, is_taken = (
            charged(level),
            self._is_new[products] | (self._split.products.depth[products] > 0),
        )
        for i, more in enumerate(change.uses - self._uses[products]):
            then = charged(level + more)
            if is_taken[i] or change.dearer_by[i] + then < now:
                level, now, is_taken[i] = level + more, then, True
        taken, by_way = (
            products[is_taken],
            is_taken[np.searchsorted(products, self._split.ways.product[own])],
        )
        self._steps[own[by_way]] = change.steps[by_way]
        self._arrived[taken], self._uses[taken] = change.arrived[is_taken], change.uses[is_taken]
        self._is_new[products] = False
        self._note_scarcity(products, change.is_lacking)

    def _best_plans(
        self, products: Indexes, own: Indexes, need: Floats, cost: Floats, room: Room
    ) -> _Change:
        """Each product's cheapest plan, with all the others as they stand."""
        ways, grid = self._split.ways, self._grid
        owner, each = np.searchsorted(products, ways.product[own]), np.arange(len(products))
        barred = (
            np.where(self._is_pressed[products, None], _BARRED_IF_PRESSED, _BARRED)
            * self.scales.money
        )
        levels = self._levels(products, own, need, cost, barred)
        by_lots, by_stock = self._by_lots.of(own), self._by_stock.of(products)

        units = grid.units[:, own]
        plain = np.where(
            grid.is_allowed[:, own], cost[ways.units[own]] * units + cost[ways.setups[own]], np.inf
        )
        plain[0] = 0
        by_way = single(plain) + by_lots.charged(single(units), single(units > 0), owner, room)
        by_level = levels.cost
        if len(by_stock.row):
            by_level = by_level + by_stock.charged(levels.held, levels.owed, each, room)
        on_output = self._on_output(products, barred)
        mix = Mix(by_way, ways.rank[own], ways.is_made[own], on_output)
        kept, made = _with_discards(mix.cost, by_level, levels.lowest, grid.spoils[products])
        steps, arrived = mix.shares(made), kept.cumsum(1)

        def own_cost(steps: Indexes, arrived: Indexes) -> Floats:
            paid = np.add.reduceat(_picked(plain, steps), np.flatnonzero(ways.rank[own] == 0))
            if on_output is not None:
                in_house = np.add.reduceat(
                    steps * ways.is_made[own, None], np.flatnonzero(ways.rank[own] == 0)
                )
                paid += _picked(on_output, in_house)
            return np.asarray((paid + _picked(levels.cost, arrived - levels.lowest)).sum(1))

        lots, at, rows = _picked(units, steps), arrived - levels.lowest, len(room.half_charge)
        uses = by_lots.by_owner(by_lots.amounts(lots, lots > 0), owner, rows)
        stock = by_stock.amounts(_picked(levels.held, at), _picked(levels.owed, at))
        dearer_by = own_cost(steps, arrived) - own_cost(self._steps[own], self._arrived[products])
        return _Change(
            steps,
            arrived,
            uses + by_stock.by_owner(stock, each, rows),
            dearer_by,
            at < levels.enough,
        )

    def _levels(
        self, products: Indexes, own: Indexes, need: Floats, cost: Floats, barred: Floats
    ) -> Levels:
        split, step = self._split, self._grid.step[products, None]
        stocks, firsts = split.stocks.of(products), split.ways.firsts[products]
        is_exact = self._is_pressed[products] | self._grid.is_batched[firsts].any(1)
        if split.products.loss:  # As much is taken to be lost as with the plan as it stands.
            held = np.maximum(self._arrived[products] * step - need.cumsum(1), stocks.floor)
            need = need + _lost(held, split.products.loss)
        dues = dues_of(stocks, need, step, is_exact[:, None])
        if not self._arrived[products].any():
            self._start_with(products, own, dues)
        return levels_of(stocks, cost, dues, step, self._arrived[products], barred)

    def _start_with(self, products: Indexes, own: Indexes, dues: Dues) -> None:
        self._steps[own] = self._grid.first_lots(own, dues.least)
        firsts = np.flatnonzero(self._split.ways.rank[own] == 0)
        self._arrived[products] = np.add.reduceat(self._steps[own], firsts).cumsum(1)
        self._is_new[products] = True

    def _on_output(self, products: Indexes, barred: Floats) -> Costs | None:
        """By size, product and period: the cost of breaking a floor or a ceiling on output."""
        stocks, step = self._split.stocks, self._grid.step[products, None]
        least, most = stocks.least_made[products] / step, stocks.most_made[products] / step
        if not least.any() and np.isinf(most).all():
            return None
        least, most = (np.maximum(np.round(each), each > 0) for each in (least, most))
        sizes = np.arange(SIZES)[:, None, None]
        return single(barred * np.abs(sizes - np.clip(sizes, least, most)))

    def _note_scarcity(self, products: Indexes, is_lacking: Mask) -> None:
        """Where a component runs out, using it until then becomes dearer."""
        parts = self._split.products.depth[products] > 0
        if not parts.any():
            return
        is_scarce = np.logical_or.accumulate(is_lacking[parts, ::-1], axis=1)[:, ::-1]
        now = self._scarcity[products[parts]]
        nudge = self.scales.money / (SIZES * self._grid.step[products[parts], None])
        self._scarcity[products[parts]] = np.where(
            is_scarce, np.minimum(2 * now + nudge, 1e6 * nudge), 0.97 * now
        )


def _with_discards(
    by_size: Costs, by_level: Costs, lowest: Indexes, spoils: Mask
) -> tuple[Indexes, Indexes]:
    """The steps that are kept, and those that are made: what would spoil may be thrown away at once."""
    if not spoils.any():
        return (kept := cheapest_sizes(by_size, by_level, lowest)), kept
    at_least = by_size.copy()
    at_least[:, spoils] = np.minimum.accumulate(by_size[::-1, spoils])[::-1]
    kept = cheapest_sizes(at_least, by_level, lowest)
    enough = np.where(np.arange(SIZES)[:, None, None] < kept, np.inf, by_size).argmin(0)
    return kept, np.where(spoils[:, None], enough, kept)


def _lost(held: Floats, loss: float) -> Floats:
    """What is lost at the start of each period, of a stock that takes no account of earlier losses."""
    lost = np.zeros_like(held)
    for t in range(1, held.shape[1]):
        lost[:, t] = loss * (held[:, t - 1] - lost[:, :t].sum(1)).clip(0)
    return lost


def _picked(table: np.ndarray, which: Indexes) -> np.ndarray:
    """One entry along the first axis, for each place in the others."""
    return np.asarray(np.take_along_axis(table, which[None], 0)[0])
