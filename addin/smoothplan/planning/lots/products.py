"""Each product by itself: the ways in which units reach it, and the stock that they pass through.

Both are read from the program's stock balance, so that no source or use of units can be overlooked.
A variable that does not exist is numbered ``len(program.cost)``: see `padded`.
"""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from smoothplan.catalogue import inputs
from smoothplan.features import keys
from smoothplan.features.in_use import Model
from smoothplan.features.lot_bounds import LotBounds
from smoothplan.model.arrays import Floats, Indexes, Mask
from smoothplan.solver.program import Program

BALANCES = (keys.ARRIVALS, keys.BALANCE, keys.ORDERS, keys.SALES, keys.DEMAND)
"""Added up, these rows say that what comes in, less what is kept, meets demand."""


class Ways(NamedTuple):
    """A row for each way to get a product: a route, buying it in, or letting its demand go.

    The rows are sorted by product, and each product has at least one. The columns are the periods in
    which the units arrive.
    """

    product: Indexes
    rank: Indexes
    """Among the product's ways, from 0. Those that make it in house come first."""
    is_made: Mask
    units: Indexes
    """The variable for the units started."""
    setups: Indexes
    gain: Floats
    """The units that arrive for each one started."""
    least: Floats
    most: Floats
    proven_most: Floats
    """Like ``most``, but it rests on no assumption."""
    multiple: Floats

    def of(self, products: Indexes) -> Indexes:
        """The rows of these products, which must be sorted."""
        return np.flatnonzero(np.isin(self.product, products))

    @property
    def firsts(self) -> Indexes:
        """Each product's first row."""
        return np.flatnonzero(self.rank == 0)


class Stocks(NamedTuple):
    """By product and period, unless it says otherwise."""

    held: Indexes
    owed: Indexes
    may_owe: Mask
    need: Floats
    """Demand, less the opening stock and whatever else arrives in any case."""
    floor: Floats
    wanted: Floats
    """At least the floor. Each unit below it costs ``shortfall_cost``."""
    shortfall_cost: Floats
    ceiling: Floats
    least_made: Floats
    """The limits on output in house, as units that arrive."""
    most_made: Floats
    life: Floats
    """By product, as is ``may_discard``."""
    may_discard: Mask

    def of(self, products: Indexes) -> "Stocks":
        return Stocks._make(each[products] for each in self)


class Products(NamedTuple):
    ways: Ways
    stocks: Stocks
    used: sparse.csr_array
    """Times the variables, what each product in each period goes into others."""
    depth: Indexes
    """By product: 0 unless it is a component, and otherwise more than that of all it goes into."""
    loss: float

    def need_with(self, x: Floats) -> Floats:
        """With what the lots in ``x`` take as components."""
        return np.asarray(self.stocks.need + (self.used @ x).reshape(self.stocks.need.shape))


class Lots(NamedTuple):
    """A proposal, by variable of the program."""

    x: Floats
    is_held: Mask
    """Its size is part of the proposal. Of the other lots, only that they are made."""


def padded(values: Floats, last: float = 0.0) -> Floats:
    """With a value for the variable that does not exist."""
    return np.append(values, last)


def matrix_of(program: Program) -> sparse.csr_array:
    """With an empty column for the variable that does not exist."""
    shape = len(program.rhs), len(program.cost) + 1
    return sparse.csr_array((program.value, (program.row, program.column)), shape=shape)


def products_of(data: Model, program: Program, lots: LotBounds) -> Products:
    blocks = {int(program.rows[key][0, 0]): program.rows[key].ravel() for key in BALANCES}
    matrix = matrix_of(program)
    balance = sparse.coo_array(sum(matrix[rows] for rows in blocks.values()))
    row, column, value = balance.row, balance.col, balance.data

    is_started = np.isin(column, program.variables[keys.STARTED])
    is_stock = np.isin(column, [program.variables[keys.STOCK], _owed(program)])
    is_given = (program.lower == program.upper)[column] & ~is_started & ~is_stock
    is_source = (value > 0) & ~is_stock & ~is_given & (program.upper[column] > 0)
    is_sink = (value < 0) & ~is_stock & ~is_given & ~is_started
    is_use = (value < 0) & is_started

    given = np.bincount(row, value * program.lower[column] * is_given, balance.shape[0])
    need = np.sum([program.rhs[rows] for rows in blocks.values()], axis=0) - given
    has_sink = np.bincount(row[is_sink] // len(data.periods), minlength=len(data.demand)) > 0
    ways = _ways(data, program, lots, row[is_source], column[is_source], value[is_source])
    stocks = _stocks(data, program, ways, need.reshape(data.demand.shape), has_sink)
    used = sparse.csr_array((-value[is_use], (row[is_use], column[is_use])), shape=balance.shape)
    return Products(ways, stocks, used, _depths(data), 1 - data.kept)


def _owed(program: Program) -> Indexes:
    none = np.full_like(program.variables[keys.STOCK], len(program.cost))
    return program.variables.get(keys.BACKLOG, none)


def _ways(
    data: Model, program: Program, lots: LotBounds, cell: Indexes, variable: Indexes, gain: Floats
) -> Ways:
    """Each variable brings units to one ``cell``, which counts the periods of one product after another."""
    (products, periods), none = data.demand.shape, len(program.cost)
    started = program.variables[keys.STARTED]
    is_made = np.isin(variable, started[~data.routes.is_bought])
    rank = np.zeros(len(variable), dtype=np.intp)
    rank[is_made] = _ranks(cell[is_made], variable[is_made])
    rank[~is_made] = _ranks(cell[~is_made], variable[~is_made])

    product, period = np.divmod(cell, periods)
    made_ways, other_ways = np.ones(products, np.intp), np.zeros(products, np.intp)
    np.maximum.at(made_ways, product[is_made], rank[is_made] + 1)
    np.maximum.at(other_ways, product[~is_made], rank[~is_made] + 1)
    counts = made_ways + other_ways
    firsts, owner = np.cumsum(counts) - counts, np.repeat(np.arange(products), counts)
    place = firsts[product] + rank + made_ways[product] * ~is_made, period
    units, gains = np.full((len(owner), periods), none), np.ones((len(owner), periods))
    units[place], gains[place] = variable, gain

    def by_way(by_route: Floats | float, otherwise: Floats) -> Floats:
        values = otherwise.copy()
        values[started] = by_route
        return np.asarray(values[units])

    setups = np.full(none + 1, none)
    if keys.SETUPS in program.variables:
        own = program.variables[keys.SETUPS]
        setups[started] = np.where(program.upper[own] > 0, own, none)
    upper = padded(program.upper)
    for flow in data.flows_that("dropped"):  # The program may hold this in rows.
        dropped = program.variables[flow.variables]
        upper[dropped] = np.minimum(upper[dropped], data.demand - data[inputs.MINIMUM_SALES])
    has_setups = setups[started] < none
    ranks = np.arange(len(owner)) - firsts[owner]
    return Ways(
        product=owner,
        rank=ranks,
        is_made=ranks < made_ways[owner],
        units=units,
        setups=setups[units],
        gain=gains,
        least=by_way(data.peers.lot_guide().least, np.zeros(none + 1)),
        most=by_way(np.minimum(np.where(has_setups, lots.most, np.inf), upper[started]), upper),
        proven_most=by_way(np.minimum(lots.proven, upper[started]), padded(program.upper)),
        multiple=by_way(lots.step, padded(program.whole.astype(float))),
    )


def _ranks(cell: Indexes, variable: Indexes) -> Indexes:
    """Each variable's place among those of its cell."""
    order = np.lexsort((variable, cell))
    rank = np.empty(len(cell), dtype=np.intp)
    rank[order] = np.arange(len(cell)) - np.searchsorted(cell[order], cell[order])
    return rank


def _stocks(data: Model, program: Program, ways: Ways, need: Floats, has_sink: Mask) -> Stocks:
    held, owed, guide = program.variables[keys.STOCK], _owed(program), data.peers.lot_guide()
    shortfall_cost = np.broadcast_to(guide.shortfall_cost, need.shape)
    wanted = np.maximum(program.lower[held], data.peers.floor_by_period())
    # Output is limited when it is started, which is taken to be as on the first way.
    first, gain = ways.units[ways.firsts], ways.gain[ways.firsts]
    is_open = first < len(program.cost)
    start = program.period[np.where(is_open, first, 0)]
    output = np.take_along_axis(program.variables[keys.OUTPUT], start, 1)
    return Stocks(
        held=held,
        owed=owed,
        may_owe=padded(program.upper)[owed] > 0,
        need=need,
        floor=np.where(np.isfinite(shortfall_cost), program.lower[held], wanted),
        wanted=wanted,
        shortfall_cost=np.where(np.isfinite(shortfall_cost), shortfall_cost, 0),
        ceiling=program.upper[held],
        least_made=program.lower[output] * gain * is_open,
        most_made=program.upper[output] * gain,
        life=np.broadcast_to(guide.life, (len(need), 1))[:, 0],
        may_discard=has_sink,
    )


def _depths(data: Model) -> Indexes:
    route, part, _ = data.routes.components
    depth = np.zeros(len(data.demand), dtype=np.intp)
    while (depth[part] <= depth[data.routes.product[route]]).any():
        np.maximum.at(depth, part, depth[data.routes.product[route]] + 1)
    return depth
