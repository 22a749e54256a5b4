"""The cheapest path through a grid of lots and stocks, for many products at once.

Costs are in single precision, and have the size or the level as their first axis: both for speed.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from smoothplan.model.arrays import Indexes, Mask

Costs = NDArray[np.float32]


def single(values: NDArray[Any]) -> Costs:
    return values.astype(np.float32)


class Mix:
    """The cheapest way to get each number of steps in a period, from all of a product's ways together."""

    def __init__(
        self, by_way: Costs, rank: Indexes, is_made: Mask, on_output: Costs | None
    ) -> None:
        """``by_way`` is by size, way and period. ``on_output`` is a cost on what is made in house."""
        self._by_way, self._owner = by_way, np.cumsum(rank == 0) - 1
        self._firsts = np.flatnonzero(rank == 0)
        self._added: list[tuple[Indexes, Costs]] = []
        self.cost: Costs = by_way[:, self._firsts]
        """By size, product and period."""
        self._add_each(rank, is_made & (rank > 0))
        if on_output is not None:
            self.cost += on_output
        self._add_each(rank, ~is_made)

    def _add_each(self, rank: Indexes, which: Mask) -> None:
        for k in np.unique(rank[which]):
            ways = np.flatnonzero(which & (rank == k))
            before = np.ascontiguousarray(self.cost[:, self._owner[ways]])
            more, after = np.ascontiguousarray(self._by_way[:, ways]), before.copy()
            for size in range(1, len(more)):
                np.minimum(after[size:], before[:-size] + more[size], out=after[size:])
            self.cost[:, self._owner[ways]] = after
            self._added.append((ways, before))

    def shares(self, sizes: Indexes) -> Indexes:
        """The steps of each way, given those of each product."""
        left, steps = sizes.copy(), np.zeros(self._by_way.shape[1:], np.intp)
        for ways, before in reversed(self._added):
            rest = left[self._owner[ways]] - np.arange(len(before))[:, None, None]
            paid = np.take_along_axis(before, np.maximum(rest, 0), 0) + self._by_way[:, ways]
            steps[ways] = np.where(rest < 0, np.inf, paid).argmin(0)
            left[self._owner[ways]] -= steps[ways]
        steps[self._firsts] = left
        return steps


def cheapest_sizes(by_size: Costs, by_level: Costs, lowest: Indexes) -> Indexes:
    """The steps that arrive, by product and period.

    Level ``k`` means that ``lowest + k`` steps have arrived to date, and ``by_level`` is what that costs.
    """
    (sizes, count, periods), levels = by_size.shape, len(by_level)
    products, shift = np.arange(count), np.diff(lowest, prepend=0).T
    largest_first = np.ascontiguousarray(by_size[::-1].transpose(2, 0, 1))
    keeping = by_level.transpose(2, 1, 0)

    # The last period's levels, as they are numbered in this one. One more stands for any that is not there.
    earlier = shift[..., None] + np.arange(1 - sizes, levels)
    earlier[(earlier < 0) | (earlier > levels)] = levels
    earlier += (levels + 1) * products[:, None]
    least = np.full((count, levels + 1), np.inf, np.float32)
    least[:, 0] = 0
    before = np.empty((periods, count, levels + sizes - 1), np.float32)
    by_lot = np.lib.stride_tricks.sliding_window_view(before, levels, axis=2).transpose(0, 2, 1, 3)
    paid = np.empty((sizes, count, levels), np.float32)
    for t in range(periods):
        least.take(earlier[t], out=before[t], mode="clip")
        np.add(by_lot[t], largest_first[t, :, :, None], out=paid)
        np.add(paid.min(0), keeping[t], out=least[:, :levels])

    chosen, level = np.zeros((count, periods), np.intp), least.argmin(1)
    for t in range(periods - 1, -1, -1):
        chosen[:, t] = sizes - 1 - (by_lot[t][:, products, level] + largest_first[t]).argmin(0)
        level = np.maximum(np.minimum(level + shift[t] - chosen[:, t], levels - 1), 0)
    return chosen
