"""The few sizes of lot among which a product chooses while it negotiates: multiples of its own step."""

import numpy as np

from smoothplan.model.arrays import Floats, Indexes, Mask
from smoothplan.planning.lots.products import Products, Ways

SIZES = 24
"""From no step to the most that may arrive in one period."""
_LARGEST = 2.2
"""Times the economic lot."""
_FINE = 4
"""A lot multiple that goes into a step so many times is left to be rounded afterwards."""
_DUST = 1e-9


class Grid:
    def __init__(self, products: Products, lot: Floats, peak: Floats) -> None:
        """By product: the ``lot`` that it would choose alone, and the most that one period needs."""
        ways = self._ways = products.ways
        self.step = _steps(products, lot, peak)
        """By product, in units that arrive."""
        step = self.step[ways.product, None]
        self.is_batched: Mask = ways.multiple * ways.gain * _FINE > step
        """By way and period: its lots stay as proposed, because they could not be rounded."""
        self.spoils: Mask = products.stocks.life < ways.units.shape[1]

        asked = np.arange(SIZES)[:, None, None] * step / ways.gain
        self.units: Floats = _in_batches(
            np.maximum(asked, ways.least), ways.multiple * self.is_batched
        )
        """By size, way and period: what has to be started for so many steps to arrive."""
        self.units[0] = 0
        # A size that is mostly surplus would hide stock, unless the surplus is thrown away.
        is_honest = (self.units - asked) * ways.gain < step * (1 - _DUST)
        is_honest[-1] = True
        is_honest |= self.spoils[ways.product, None]
        self.is_allowed: Mask = is_honest & (self.units <= _most(ways, step) * (1 + _DUST))

    def first_lots(self, own: Indexes, due: Indexes) -> Indexes:
        """Steps by way and period that follow ``due`` as closely as each way's own limits allow.

        ``own`` are the ways of some products, and ``due`` is by those products and period, to date.
        """
        allowed, rank = self.is_allowed[:, own], self._ways.rank[own]
        owner, sizes = np.cumsum(rank == 0) - 1, np.arange(SIZES)[:, None]
        largest = SIZES - 1 - allowed[::-1].argmax(0)
        reach = np.add.reduceat(largest, np.flatnonzero(rank == 0)).clip(max=SIZES - 1).cumsum(1)
        aim = np.maximum.accumulate((due - reach)[:, ::-1], axis=1)[:, ::-1] + reach
        steps, so_far = np.zeros(largest.shape, np.intp), np.zeros(len(due), np.intp)
        for t in range(due.shape[1]):
            before = so_far.copy()
            for w in (np.flatnonzero(rank == k) for k in range(rank.max() + 1)):
                room = SIZES - 1 - (so_far - before)[owner[w]]
                fits = allowed[:, w, t] & (sizes <= room)
                is_enough = fits & (sizes >= (aim[:, t] - so_far)[owner[w]])
                most = SIZES - 1 - fits[::-1].argmax(0)
                steps[w, t] = np.where(is_enough.any(0), is_enough.argmax(0), most)
                so_far[owner[w]] += steps[w, t]
        return steps


def _steps(products: Products, lot: Floats, peak: Floats) -> Floats:
    ways, stocks = products.ways, products.stocks
    least = np.maximum.reduceat((ways.least * ways.gain).max(1), ways.firsts)
    least = np.where(stocks.life < ways.units.shape[1], 0, least)
    top = np.max([_LARGEST * lot, least, peak, stocks.least_made.max(1)], axis=0)
    most = np.add.reduceat(ways.most * ways.gain, ways.firsts).max(1)
    step = np.minimum(top, most) / (SIZES - 1)
    step = np.where(step > 0, step, 1.0)
    # Whole batches should fall on the grid, and the largest size take at least one.
    batch = (ways.multiple * ways.gain)[ways.firsts].max(1)
    has_batches = batch * _FINE > step
    batch = np.where(has_batches, batch, step)
    parts = np.floor(batch / step + _DUST).clip(1, SIZES - 1)
    return np.where(batch >= step, batch / parts, batch * np.ceil(step / batch))


def _in_batches(units: Floats, multiple: Floats) -> Floats:
    batch = np.where(multiple > 0, multiple, 1)
    return np.where(multiple > 0, np.ceil(units / batch - _DUST) * batch, units)


def _most(ways: Ways, step: Floats) -> Floats:
    """Limits below a step, such as the demand that may be let go, are rounded as they add up."""
    is_plain = (ways.least == 0) & ~ways.is_made[:, None] & np.isfinite(ways.most)
    to_date = np.ceil((np.where(is_plain, ways.most, 0) * ways.gain / step).cumsum(1) - _DUST)
    return np.where(is_plain, np.diff(to_date, prepend=0) * step / ways.gain, ways.most)
