"""What one unit more or less of demand costs, and what more capacity or room is worth."""

import contextlib
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import count

import numpy as np

from smoothplan.analysis.no_plan.searched import without
from smoothplan.analysis.pricing.ranges import units_held
from smoothplan.analysis.pricing.small_steps import by_small_steps
from smoothplan.analysis.pricing.whole_prices import by_whole_units
from smoothplan.catalogue import inputs
from smoothplan.errors import InputError
from smoothplan.features.concerns import (
    CapsPrices,
    HasPrices,
)
from smoothplan.features.in_use import Model
from smoothplan.features.keys import (
    DEMAND,
)
from smoothplan.features.parts import Place, Priced
from smoothplan.features.shortcuts import Shortcut
from smoothplan.model.arrays import Floats, Mask, finite, tidy
from smoothplan.model.plan import Plan
from smoothplan.planning.clock import Clock
from smoothplan.planning.held import held_as_planned
from smoothplan.planning.planner import Planner, Solved
from smoothplan.planning.search import CLOSE_ENOUGH
from smoothplan.solver.directions import LESS, MORE, Directions
from smoothplan.solver.keys import Bound

WITHOUT = "doing without"


@dataclass(frozen=True)
class Bottleneck:
    name: str
    period: int | None
    """Counted from 0; None for a limit on the whole plan."""
    worth: float
    """What one more hour, unit or worker saves."""
    exact: bool
    per: str = "unit"
    change: str = "one more"
    """Or "one less", for a floor; or `WITHOUT`, where the worth is that of dropping the rule."""
    cell: Place | None = field(default=None, compare=False, repr=False)


@dataclass(frozen=True, eq=False, kw_only=True)
class Prices:
    """Rates per unit or hour. NaN marks a change that cannot be made.

    Where an ``exact`` array is False, the figure is one valid dual and not a true side.
    """

    dual: Floats
    less: Floats
    more: Floats
    exact: Mask
    less_holds_for: Floats | None
    more_holds_for: Floats | None
    capacity: Floats
    capacity_exact: Mask
    storage: Floats | None
    storage_exact: Mask | None
    bottlenecks: tuple[Bottleneck, ...]
    resources: Floats | None = None
    """What one more hour saves, by resource."""
    resources_exact: Mask | None = None


def directions_at(planner: Planner, solved: Solved) -> Directions:
    """Whole numbers have no prices: some stay as planned, and the others may be split."""
    program, solution = solved.program, solved.solution
    if planner.data.whole and solved.plan:
        program = held_as_planned(planner.data, planner.at(solved.plan.commitment), solution.x)
        program, solution = planner.solve_held(program, solution.x)
    return Directions(program, solution)


def find_prices(
    planner: Planner, directions: Directions, plan: Plan, clock: Clock, solved: Solved
) -> Prices:
    data, is_proven = planner.data, solved.is_exact
    rows = directions.program.rows[DEMAND]
    (less, less_exact), (more, more_exact) = (directions.rates(rows, s) for s in (LESS, MORE))
    exact = less_exact & more_exact
    dual = directions.duals[rows]
    if not data.allows(Shortcut.DUAL_PRICES):
        less, more, exact = by_small_steps(planner, directions, plan.commitment)
        dual = np.where(exact, np.where(np.isfinite(more), more, less), dual)
    less, more = np.where(exact, less, dual), np.where(exact, more, dual)
    costs = [
        data.labour.max(initial=0) * data.hours_per_unit,
        data[inputs.MATERIAL],
        data.holding,
        data[inputs.PRICE],
        np.abs(dual),
    ]
    size = np.hstack(costs).max(1, keepdims=True)

    def price(rates: Floats) -> Floats:
        for feature in data.having(CapsPrices):
            rates = feature.price(rates)
        return _figures(rates, size)

    worth, rates, capacity_exact = data.labour_supply.capacity_worth(directions, plan.commitment)
    capacity = _figures(
        worth, max(np.abs(finite(rates)).max(initial=0), data.labour.max(initial=0))
    )
    limits = list(_limit_worth(data, directions))
    storage = next((limit[1:3] for limit in limits if limit[0] == "Storage"), (None, None))
    one = len(rows) == 1 and exact.all() and data.allows(Shortcut.DUAL_PRICES)
    # A cost curve has no shifts of the planner's: its segments are not limits to be raised.
    places = (Place(inputs.SHIFT_CAPACITY, j) for j in range(len(data.shifts)))
    shifts = zip((shift.name for shift in data.problem.shifts), capacity, capacity_exact, places)
    bottlenecks = [
        Bottleneck(name, int(t), float(worth[t]), bool(is_exact[t]), per, cell=place)
        for per, priced in ((data.hour, shifts), ("unit", limits))
        for name, worth, is_exact, place in priced
        for t in np.flatnonzero(worth > 0)
    ]
    others = {
        each.name: (each, *_worth(each, directions))
        for f in data.having(HasPrices)
        for each in f.priced(directions.program)
    }
    bottlenecks += [
        Bottleneck(
            name,
            int(t),
            float(worth[t]),
            bool(is_exact[t]),
            each.per,
            "one less" if each.is_floor else "one more",
            each.place,
        )
        for name, (each, worth, is_exact) in others.items()
        for t in np.flatnonzero(worth > 0)
    ]
    if solved.gap <= CLOSE_ENOUGH:  # Or a saving might only be that of a better search.
        bottlenecks += _by_solving_again(planner, plan, clock, is_proven)
    machines = [others[resource.name] for resource in data.problem.resources]
    more_costs, more_exact = price(more), exact
    if data.whole:
        more_costs, more_exact = by_whole_units(
            data, plan, more_costs, exact, clock if is_proven else None
        )
    return Prices(
        dual=price(dual),
        less=np.where(data.demand > 0, price(less), np.nan),
        more=more_costs,
        exact=more_exact,
        less_holds_for=units_held(data, directions, less[0], LESS) if one else None,
        more_holds_for=units_held(data, directions, more[0], MORE) if one else None,
        capacity=capacity,
        capacity_exact=capacity_exact,
        storage=storage[0],
        storage_exact=storage[1],
        bottlenecks=tuple(
            sorted(bottlenecks, key=lambda b: (b.change == WITHOUT, -b.worth, b.period or 0))
        ),
        resources=np.array([worth for _, worth, _ in machines]) if machines else None,
        resources_exact=np.array([is_exact for *_, is_exact in machines]) if machines else None,
    )


def _worth(limit: Priced, directions: Directions) -> tuple[Floats, Mask]:
    worth, exact = np.zeros(len(limit.variables)), np.ones(len(limit.variables), dtype=bool)
    is_set = limit.variables >= 0
    variables = limit.variables[is_set]
    worth[is_set], exact[is_set] = directions.worth_of_room(
        variables, LESS if limit.is_floor else MORE
    )
    return _figures(worth, np.abs(directions.reduced[variables]).max(initial=0)), exact


def _by_solving_again(
    planner: Planner, plan: Plan, clock: Clock, is_proven: bool
) -> Iterator[Bottleneck]:
    """That holds for whole numbers too."""
    data = planner.data
    variants = [
        (*each, "one more") for feature in data.having(HasPrices) for each in feature.one_more(plan)
    ]
    for rule in (each for feature in data.having(HasPrices) for each in feature.done_without()):
        with contextlib.suppress(InputError):  # A rule of the planner's may need the minimum lot.
            variants.append((rule.name, "plan", without(data.problem, rule), WITHOUT))
    for name, per, changed, change in variants:
        if data.whole and clock.is_up():
            return
        solved = Planner(Model(changed), like=planner).solve(plan.commitment, clock)
        saving = plan.full_cost - solved.plan.full_cost if solved.plan else 0
        is_exact = solved.is_exact and is_proven
        if saving > (1e-9 if is_exact else CLOSE_ENOUGH) * plan.full_cost:
            yield Bottleneck(name, None, float(tidy(saving, plan.full_cost)), is_exact, per, change)


def _limit_worth(data: Model, directions: Directions) -> Iterator[tuple[str, Floats, Mask, Place]]:
    limits = directions.program.limits
    for each in (each for each in inputs.owned_by("limits") if each.kind.ceiling):
        label, shared, own = (
            each.name,
            limits.get(Bound(each)),
            limits.get(Bound(each, is_own=True)),
        )
        ceilings = [(label, shared.variables, shared.values, Place(each))] if shared else []
        if own:
            names = (f"{label}: {product.name}" for product in data.problem.products)
            ceilings += zip(
                names, own.variables, own.values, (Place(each, p, True) for p in count())
            )
        for name, variables, values, place in ceilings:
            # Where a second ceiling holds the same variable, raising this one frees nothing.
            alone = values <= directions.program.upper[variables]
            if shared and own and np.array_equal(own.variables, shared.variables[None]):
                alone &= shared.values != own.values[0]
            worth, exact = np.zeros(len(values)), np.ones(len(values), dtype=bool)
            worth[alone], exact[alone] = directions.worth_of_room(variables[alone])
            yield name, _figures(worth, np.abs(directions.reduced[variables]).max()), exact, place


def _figures(values: Floats, size: Floats | float) -> Floats:
    size = np.where(np.asarray(size) > 0, size, 1.0)
    return np.where(np.isfinite(values), tidy(finite(values), size), np.nan)
