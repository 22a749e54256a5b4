"""A made-up plant of any size, from a seed: fast and slow movers on several lines, with set-ups."""

from typing import NamedTuple

import numpy as np

from smoothplan.model.arrays import Floats
from smoothplan.model.problem import Problem, Product, Resource, Shift, Workforce
from smoothplan.model.routes import Route

LINE_HOURS, CREW = 120.0, 3.0
"""A line's hours in a week at the usual load, and the workers that it takes."""
HOLDING_RATE = 0.25 / 52
"""Of a unit's value, for a week."""
_USUAL_LOAD, _OUTPUTS_SHARE, _SETUPS_SHARE = 0.85, 0.70, 0.15
_SHUTDOWN_AT, _SHUTDOWN_HOURS = 0.58, 0.4
"""As shares: of the horizon, and of a line's usual hours."""
_SLOWER = 0.15
"""Each further choice of line takes so much longer."""
_LONGEST_LEAST_RUN = 25.0
"""Hours."""


class Making(NamedTuple):
    """What it takes to make each of some products on its first line."""

    line: np.ndarray
    hours: Floats
    setup_time: Floats
    setup_cost: Floats
    minimum_lot: Floats

    def routes(
        self, p: int, lines: list[str], count: int, extra_cost: float, places: int
    ) -> list[Route]:
        """On its own line and the next ones. Each costs ``extra_cost`` a unit more than the one before."""
        routes = []
        for k in range(min(count, len(lines))):
            line, slower = lines[(self.line[p] + k) % len(lines)], 1 + _SLOWER * k
            hours = round(float(self.hours[p]) * slower, places)
            setup_time = round(float(self.setup_time[p]) * slower, 2)
            route = Route(
                line,
                cost=round(extra_cost * k, 2),
                hours_per_unit=round(hours * CREW, places),
                resource_hours={line: hours},
                setup_cost=round(float(self.setup_cost[p]) * slower),
                setup_time=round(setup_time * CREW, 2),
                resource_setup_time={line: setup_time},
                minimum_lot=float(self.minimum_lot[p]),
            )
            routes.append(route)
        return routes


class Plant(NamedTuple):
    problem: Problem
    weekly: Floats
    """Each product's demand in a usual week."""
    cycle: Floats
    """The weeks that its economic lot lasts."""


def plant(
    products: int = 50, weeks: int = 26, seed: int = 1, load: float = _USUAL_LOAD, lines: int = 8
) -> Plant:
    """``load`` is the share of the lines' hours that output and set-ups would take, at economic lots."""
    rng, family = np.random.default_rng(seed), np.arange(products) % lines
    weekly = np.clip(rng.lognormal(5.0, 1.0, products), 10, 3000)
    demand = _demand(rng, weekly, rng.normal(0.62, 0.15, lines)[family], weeks)
    holding = np.round(rng.uniform(8, 60, products) * HOLDING_RATE, 3)
    setup_cost = np.round(rng.uniform(80, 400, products))
    cycle = np.clip(np.sqrt(2 * setup_cost / (holding * weekly)), 1, 13)
    hours = filling(rng.uniform(0.6, 1.4, products), weekly, family, _OUTPUTS_SHARE)
    setup_time = filling(rng.uniform(0.5, 1.5, products), 1 / cycle, family, _SETUPS_SHARE)
    least = minimum_lots(rng, weekly * np.minimum(cycle, 6), hours)
    choices = [rng.choice([1, 2, 3], p=[0.35, 0.45, 0.2]) for _ in range(products)]
    opening = np.round(weekly * (1 + cycle * rng.random(products)))

    making, names = (
        Making(family, hours, setup_time, setup_cost, least),
        [f"Line {n + 1}" for n in range(lines)],
    )
    items = [
        Product(
            name=f"P{p + 1:03}",
            demand=demand[p].tolist(),
            holding=float(holding[p]),
            backlog=round(12 * float(holding[p]), 3),
            opening_stock=float(opening[p]),
            routes=making.routes(p, names, choices[p], extra_cost=0.1, places=5),
        )
        for p in range(products)
    ]
    line_hours = [round(LINE_HOURS * _USUAL_LOAD / load, 1)] * weeks
    line_hours[int(weeks * _SHUTDOWN_AT)] = round(line_hours[0] * _SHUTDOWN_HOURS, 2)
    workers = round(0.8 * LINE_HOURS * lines * CREW / 40)
    problem = Problem(
        items,
        [Shift("Regular", 40, 0), Shift("Overtime", 8, 36)],
        periods=[f"W{t + 1:02}" for t in range(weeks)],
        resources=[Resource(name, line_hours) for name in names],
        workforce=Workforce(opening_workers=workers, hiring_cost=2500, layoff_cost=4000, wage=900),
        commitments=[workers, round(1.15 * workers)],
        holding_charged_on="ending stock",
    )
    return Plant(problem, weekly, cycle)


def _demand(rng: np.random.Generator, weekly: Floats, peak: Floats, weeks: int) -> Floats:
    """With a season and some noise. A slow mover is ordered only in some weeks, and then more."""
    shape = len(weekly), weeks
    swing = rng.uniform(0.05, 0.45, len(weekly))[:, None]
    season = 1 + swing * np.cos(2 * np.pi * (np.arange(weeks) / weeks - peak[:, None]))
    demand = weekly[:, None] * season * rng.gamma(16, 1 / 16, shape)
    chance = np.where(weekly < 80, 0.55, 1.0)[:, None]
    return np.asarray(np.round(demand * (rng.random(shape) < chance) / chance))


def filling(times: Floats, in_a_week: Floats, line: np.ndarray, share: float) -> Floats:
    """The times, scaled so that on each line they take this share of a week."""
    return np.asarray(times * share * LINE_HOURS / np.bincount(line, times * in_a_week)[line])


def minimum_lots(rng: np.random.Generator, usual: Floats, hours: Floats) -> Floats:
    """A round part of the usual lot, which does not hold up a line for too long."""
    least = np.round(usual * rng.uniform(0.4, 0.9, len(usual)), -1).clip(10)
    return np.asarray(np.minimum(least, np.floor(_LONGEST_LEAST_RUN / hours)))
