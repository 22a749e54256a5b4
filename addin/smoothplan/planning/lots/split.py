"""A program taken apart: the products, the rows that they share, and the plant behind those rows."""

import numpy as np
from scipy import sparse

from smoothplan.features.in_use import Model
from smoothplan.features.keys import OUTPUT, STARTED
from smoothplan.features.lot_bounds import LotBounds
from smoothplan.model.arrays import Floats
from smoothplan.planning.lots.owners import PLANT, owners_of
from smoothplan.planning.lots.products import matrix_of, padded, products_of
from smoothplan.solver.program import Program


class Split:
    """It holds at every commitment, since that changes only the bounds of the plant's variables.

    A product decides its lots, set-ups, stock and backlog. Its rows other than the stock balance are
    left out, which can only make plans look cheaper than they are.
    """

    def __init__(self, data: Model, program: Program, lots: LotBounds) -> None:
        self.program, self.started = program, program.variables[STARTED]
        self.owners = owners_of(program, data.routes.product)
        self.products = products_of(data, program, lots)
        self.ways, self.stocks = self.products.ways, self.products.stocks

        in_lots = _output_as_lots(data, program)
        matrix = sparse.csr_array(matrix_of(program) @ in_lots)
        self.cost: Floats = padded(program.cost) @ in_lots

        self.is_decided = np.append((program.upper == 0) & (self.owners.of_variable != PLANT), True)
        """By variable: a product decides it, if only because it must be 0."""
        for block in (self.ways.units, self.ways.setups, self.stocks.held, self.stocks.owed):
            self.is_decided[block] = True
        is_plants = (self.owners.of_row == PLANT) & program.active
        if lots.is_assumed.any():
            is_plants[program.lot_rows[0]] = False
        is_shared = is_plants & (abs(matrix) @ self.is_decided > 0)
        self.shared_rows, self.plant_rows = (
            np.flatnonzero(is_shared),
            np.flatnonzero(is_plants & ~is_shared),
        )

        self.by_products = sparse.csr_array(matrix[self.shared_rows] * self.is_decided)
        """What the products' variables take of each shared row."""
        self.by_products.eliminate_zeros()
        rest = sparse.csc_array(matrix[np.r_[self.shared_rows, self.plant_rows]])
        self.plant_variables = np.flatnonzero((np.diff(rest.indptr) > 0) & ~self.is_decided)
        self.by_plant = sparse.csr_array(rest[:, self.plant_variables])
        """The other variables in the shared rows, and below them in the plant's own."""

    def cost_of_the_rest(self, program: Program) -> float:
        """The least that the variables can cost which neither a product nor the plant decides."""
        is_left = ~self.is_decided[:-1]
        is_left[self.plant_variables] = False
        return float(self.cost[:-1] @ (program.lower * is_left)) + program.constant


def _output_as_lots(data: Model, program: Program) -> sparse.csr_array:
    """A matrix that moves each product's output, in costs and rows, on to the routes that make it."""
    everything = np.arange(len(program.cost) + 1)
    output, is_made = program.variables[OUTPUT], ~data.routes.is_bought
    stays = np.setdiff1d(everything, output)
    source = np.r_[stays, output[data.routes.product[is_made]].ravel()]
    target = np.r_[stays, program.variables[STARTED][is_made].ravel()]
    return sparse.csr_array((np.ones(len(source)), (source, target)), shape=(len(everything),) * 2)
