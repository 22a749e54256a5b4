"""What blocks of variables take of the shared rows, laid out so that many products are charged at once."""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from smoothplan.model.arrays import Floats, Indexes, Mask
from smoothplan.planning.lots.sweep import Costs


class Takings(NamedTuple):
    """For two blocks of one shape, such as lots and their set-ups.

    The first axis runs over the rows that each pair of variables stands in. Zeros fill it up.
    """

    row: Indexes
    first: Floats
    second: Floats

    def of(self, some: Indexes) -> "Takings":
        """For some ways or products."""
        return Takings(self.row[:, some], self.first[:, some], self.second[:, some])

    def amounts(self, first: Floats, second: Floats | Mask) -> Floats:
        return self.first * first + self.second * second

    def by_owner(self, amounts: Floats, owner: Indexes, rows: int) -> Floats:
        """The amounts added up, by owner and row. ``owner`` counts from 0, along the blocks' first axis."""
        count = owner[-1] + 1
        places = self.row + rows * owner[:, None]
        sums = np.bincount(places.ravel(), amounts.ravel(), count * rows)
        return np.asarray(sums, dtype=float).reshape(count, rows)

    def charged(self, first: Costs, second: Costs, owner: Indexes, room: "Room") -> Costs:
        """The rise in the charges, for values of both blocks that have one more axis in front."""
        total = np.zeros(first.shape, np.float32)
        for row, by_first, by_second in zip(*self):
            amount = by_first.astype(np.float32) * first + by_second.astype(np.float32) * second
            low, high = room.low[owner[:, None], row], room.high[owner[:, None], row]
            now = np.maximum(low, 0) + np.minimum(high, 0)
            amount -= np.minimum(np.maximum(amount, low), high)
            total += room.half_charge[row] * (amount * amount - now * now)
        return total


class Room(NamedTuple):
    """By product and row: between what it may take without a charge, with the others as they stand."""

    low: Costs
    high: Costs
    half_charge: Costs
    """By row."""


def takings_of(taken: sparse.csr_array, first: Indexes, second: Indexes) -> Takings:
    by_variable = sparse.csc_array(taken)
    # As one complex matrix, the two blocks' terms for the same row stay together.
    terms = sparse.csc_array(
        by_variable[:, first.ravel()] + 1j * by_variable[:, second.ravel()]
    ).tocoo()
    rank = np.arange(terms.nnz) - np.searchsorted(terms.col, terms.col)
    shape = rank.max(initial=-1) + 1, first.size
    row, times = np.zeros(shape, np.intp), np.zeros(shape, complex)
    row[rank, terms.col], times[rank, terms.col] = terms.row, terms.data
    times = times.reshape(len(row), *first.shape)
    return Takings(row.reshape(times.shape), times.real.copy(), times.imag.copy())
