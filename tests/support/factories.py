"""The example's plant, with one feature or another added. Each function takes a plant and gives one."""

from dataclasses import replace

import numpy as np

from smoothplan import Limits, Product, Resource, Route, Rule, Shift, Term
from smoothplan.templates.factory import HOLDING_RATE, Making, filling, minimum_lots, plant


def factory(*features, products=50, weeks=26, seed=1, load=0.85, lines=8, **settings):
    made = plant(products, weeks, seed, load, lines)
    for feature in features:
        made = made._replace(problem=FEATURES[feature](made, seed))
    return replace(made.problem, **settings)


def _each(made, changes):
    """``changes`` gives the new fields of the product in each place. Components stay as they are."""
    items = made.problem.products
    sold = [replace(item, **changes(p, item)) for p, item in enumerate(items[: len(made.weekly)])]
    return replace(made.problem, products=[*sold, *items[len(sold) :]])


def _routes(item, **changes):
    return {"routes": [replace(route, **changes) for route in item.routes]}


def components(made, seed):
    """Each product takes one or two, which are made on two more lines."""
    rng, problem = np.random.default_rng([seed, 1]), made.problem
    count = max(8, len(made.weekly) // 10)
    names, recipes, use = [f"C{c + 1:03}" for c in range(count)], [], np.zeros(count)
    for p, weekly in enumerate(made.weekly):
        parts = dict.fromkeys([p % count, int(rng.integers(count))][: rng.integers(1, 3)])
        recipes.append({names[c]: int(rng.integers(1, 3)) for c in parts})
        use[list(parts)] += weekly * np.array([*recipes[-1].values()])
    use, line = use.clip(10), np.arange(count) % 2
    holding = np.round(rng.uniform(2, 5, count) * HOLDING_RATE, 4)
    setup_cost = np.round(rng.uniform(150, 500, count))
    cycle = np.clip(np.sqrt(2 * setup_cost / (holding * use)), 1, 4)
    hours = filling(rng.uniform(0.6, 1.4, count), use, line, 0.65)
    setup_time = filling(rng.uniform(0.5, 1.5, count), 1 / cycle, line, 0.10)
    making = Making(line, hours, setup_time, setup_cost, minimum_lots(rng, use * cycle, hours))
    lines = [f"Line {len(problem.resources) + n}" for n in (1, 2)]
    routes = [making.routes(c, lines, rng.integers(1, 3), 0.02, places=6) for c in range(count)]
    opening, none = np.round(use * rng.uniform(1, 2, count)), [0] * len(problem.periods)
    parts = [
        Product(name=name, demand=none, holding=float(cost), opening_stock=float(stock), routes=own)
        for name, cost, stock, own in zip(names, holding, opening, routes)
    ]
    sold = [replace(item, components=recipe) for item, recipe in zip(problem.products, recipes)]
    workers = round(problem.workforce.opening_workers * (1 + 2 / len(problem.resources)))
    return replace(
        problem,
        products=[*sold, *parts],
        resources=[*problem.resources, *(Resource(n, problem.resources[0].hours) for n in lines)],
        workforce=replace(problem.workforce, opening_workers=workers),
        commitments=[workers, round(1.15 * workers)],
    )


def shelf_life(made, seed):
    rng, count = np.random.default_rng([seed, 2]), len(made.weekly)
    life = {p: int(rng.integers(4, 9)) for p in rng.permutation(count)[: count // 3]}
    return _each(made, lambda p, _: {"shelf_life": life.get(p)})


def rules(made, _):
    """A little above the opening stock, and above the set-ups that economic lots would take."""
    items = made.problem.products
    stock = round(1.1 * sum(item.opening_stock for item in items), -2)
    setups = np.ceil(1.15 * (1 / made.cycle).sum() + 0.6 * (len(items) - len(made.weekly)))
    warehouse = Rule("Warehouse", [Term("Stock")], at_most=stock)
    return replace(
        made.problem,
        own_rules=[warehouse, Rule("Fitters", [Term("Setups")], at_most=float(setups))],
    )


def multiples(made, seed):
    rng, items = np.random.default_rng([seed, 3]), made.problem.products
    batch = {
        p: float(np.ceil(items[p].routes[0].minimum_lot / rng.integers(1, 4)))
        for p in rng.permutation(len(made.weekly))[: len(made.weekly) // 5]
    }
    return _each(made, lambda p, _: {"lot_multiple": batch.get(p, 0)})


def no_lateness(made, _):
    return _each(made, lambda *_: {"backlog": None})


def receipts(made, _):
    def changes(p, item):
        return {
            "receipts": [round(2 * made.weekly[p]) * (t == p % 9) for t in range(len(item.demand))]
        }

    return _each(made, changes)


def cover(made, _):
    return _each(made, lambda p, _: {"periods_of_cover": 0.5 * (p % 2)})


def safety_stock(made, _):
    def changes(p, item):
        return {"minimum_stock": round(made.weekly[p] / 2), "stock_shortfall": 5 * item.holding}

    return _each(made, changes)


def lost_sales(made, _):
    return _each(made, lambda _, item: {"backlog": None, "lost_sale": 150 * item.holding})


def prices(made, _):
    return _each(made, lambda _, item: {"price": 200 * item.holding, "lost_sale": 0})


def lead_times(made, _):
    """With the stock that lasts until the first lot can arrive."""

    def changes(p, item):
        return {"lead_time": p % 3, "opening_stock": item.opening_stock + sum(item.demand[: p % 3])}

    return _each(made, changes)


def yields(made, _):
    return _each(made, lambda p, _: {"yield_": 1 - 0.03 * (p % 3)})


def suppliers(made, _):
    def changes(p, item):
        terms = {"cost": 100 * item.holding, "lead_time": 2, "setup_cost": 50, "minimum_lot": 100}
        return {"routes": [*item.routes, *[Route("Supplier", bought=True, **terms)] * (p % 4 == 0)]}

    return _each(made, changes)


def no_minimum_lots(made, _):
    return _each(made, lambda _, item: _routes(item, minimum_lot=None))


def pallets(made, _):
    return _each(made, lambda *_: {"lot_multiple": 5})


def frozen(made, _):
    """The first week is decided: a minimum lot of every fourth product, and nothing else."""

    def changes(p, item):
        first = item.routes[0].minimum_lot * (p % 4 == 0)
        return {"limits": Limits(fixed_output=[first] + [None] * (len(item.demand) - 1))}

    return _each(made, changes)


def storage(made, _):
    def changes(p, item):
        return {
            "limits": Limits(
                storage=max(item.opening_stock, 3 * item.routes[0].minimum_lot + max(item.demand))
            )
        }

    return _each(made, changes)


def ramps(made, _):
    def changes(p, item):
        return {
            "limits": Limits(
                maximum_increase=2.5 * item.routes[0].minimum_lot if p % 5 == 0 else None
            )
        }

    return _each(made, changes)


def whole_workers(made, _):
    return replace(made.problem, workforce=replace(made.problem.workforce, whole_workers=True))


def slow_hiring(made, _):
    force = replace(made.problem.workforce, maximum_hires=1, training_periods=2, attrition=0.01)
    return replace(made.problem, workforce=force)


def shifts_that_open(made, _):
    hours = 16 * made.problem.workforce.opening_workers
    shifts = [
        Shift(name, hours, cost, fixed_cost=fixed, start_cost=2000)
        for name, cost, fixed in (("Day", 20, 1000), ("Evening", 22, 3000), ("Night", 26, 4000))
    ]
    return replace(made.problem, workforce=None, shifts=shifts, commitments=[2])


def lines_that_open(made, _):
    lines = [replace(line, fixed_cost=1500, start_cost=500) for line in made.problem.resources]
    return replace(made.problem, resources=lines)


def minimum_hours(made, _):
    """A line that opens must be kept busy for a part of the week."""
    lines = [
        replace(line, fixed_cost=500, start_cost=300, minimum_hours=0.4 * min(line.hours))
        for line in made.problem.resources
    ]
    return replace(made.problem, resources=lines)


def overtime(made, _):
    lines = [
        replace(line, hours=[0.8 * h for h in line.hours], overtime_cost=40, overtime=24)
        for line in made.problem.resources
    ]
    return replace(made.problem, resources=lines)


def whole_units(made, _):
    return replace(made.problem, whole_units=True)


def stock_loss(made, _):
    return replace(made.problem, stock_loss=0.01)


FEATURES = {
    each.__name__.replace("_", " "): each
    for each in (
        *(components, shelf_life, rules, multiples, no_lateness, receipts, cover, safety_stock),
        *(lost_sales, prices, lead_times, yields, suppliers, no_minimum_lots, pallets, frozen),
        *(storage, ramps, whole_workers, slow_hiring, shifts_that_open, lines_that_open, overtime),
        *(minimum_hours, whole_units, stock_loss),
    )
}
