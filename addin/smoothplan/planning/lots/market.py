"""The prices of the shared rows, and how they follow what the products take."""

import copy

import numpy as np

from smoothplan.model.arrays import Floats
from smoothplan.planning.lots.plant import Plant
from smoothplan.planning.lots.split import Split
from smoothplan.solver.program import Program

_ADAPTING_HARDNESS = 0.3
"""An exponent. The plant can follow the products in some rows, so their charge rises slowly."""


class Market:
    """Each array is by row of the `Plant`, but ``worth``."""

    def __init__(self, split: Split, plant: Plant) -> None:
        self.split, self.plant = split, plant
        self.taken = split.by_products[plant.rows]
        """Times the variables, what the products take."""
        self.price = np.zeros(len(plant.rows))
        self.added = np.zeros(len(plant.rows))
        """What the plant adds, where it adapts."""
        self.charge = np.ones(len(plant.rows))
        """On half the square of any excess, at a hardness of 1."""
        self.usual = np.ones(len(plant.rows))
        """About what the products take."""
        self.worth = np.zeros_like(split.stocks.need)
        """By product and period: what a unit costs as a component."""

    def copy_for(self, program: Program) -> "Market":
        """With the same prices and a plant of its own, for another thread."""
        other = copy.copy(self)
        other.plant, other.price, other.added = (
            Plant(self.split, program),
            self.price.copy(),
            self.added.copy(),
        )
        return other

    def charges(self, hardness: float) -> Floats:
        factor = np.full(len(self.charge), hardness)
        factor[self.plant.adapting] **= _ADAPTING_HARDNESS
        return np.asarray(self.charge * factor)

    def priced_costs(self) -> Floats:
        """Each variable's cost, with the shared rows and the components that it takes."""
        used = self.split.products.used
        return np.asarray(self.split.cost + self.price @ self.taken + self.worth.ravel() @ used)

    def follow(self, used: Floats, charge: Floats, pace: float, plants_pace: float) -> None:
        """Move each price a part of the way to what the last unit of excess is charged."""
        plant, adapting = self.plant, self.plant.adapting
        level = used + self.price / charge
        move = pace * (charge * (level - level.clip(plant.low, plant.high)) - self.price)
        if adapting.size:
            own = (each[adapting] for each in (used, self.price, charge, self.usual))
            self.added[adapting], asked = plant.answer(*own)
            move[adapting] = plants_pace * (asked - self.price[adapting])
        self.price += move
        self._value_components()

    def _value_components(self) -> None:
        """Each at the least that it costs to get and to keep, with a set-up spread over the largest lot."""
        ways, stocks, products = self.split.ways, self.split.stocks, self.split.products
        is_there = ways.units < len(self.split.cost) - 1
        is_limited = is_there & np.isfinite(ways.proven_most) & (ways.proven_most > 0)
        spread = np.divide(1, ways.proven_most, out=np.zeros(is_there.shape), where=is_limited)
        for _ in range(products.depth.max()):
            cost = self.priced_costs()
            each = (cost[ways.units] + cost[ways.setups] * spread) / ways.gain
            worth = np.minimum.reduceat(np.where(is_there, each, np.inf), ways.firsts)
            worth = np.minimum(worth, np.where(np.isfinite(worth), worth, 0).max(1, keepdims=True))
            waiting = np.where(stocks.may_owe, cost[stocks.owed], np.inf)
            for t in range(worth.shape[1] - 2, -1, -1):
                worth[:, t] = np.minimum(worth[:, t], worth[:, t + 1] + waiting[:, t])
            for t in range(1, worth.shape[1]):
                kept = (worth[:, t - 1] + cost[stocks.held[:, t - 1]]) / (1 - products.loss)
                worth[:, t] = np.minimum(worth[:, t], kept)
            self.worth = np.maximum(worth, 0) * (products.depth > 0)[:, None]
