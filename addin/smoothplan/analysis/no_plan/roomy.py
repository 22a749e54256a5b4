"""Changes that give a plan to a problem with many lots.

The smallest change could not be found in time, and would be of no use: with no room to spare, the
planner's next solve would not find the plan that it allows. So these leave some.
"""

import contextlib
from dataclasses import replace

import numpy as np

from smoothplan.analysis.no_plan.failure import SEVERAL
from smoothplan.analysis.no_plan.mends import amounts_given, mended
from smoothplan.analysis.no_plan.remedies import (
    Mend,
    changes_to,
    soft_kinds,
    switches,
    where_cells_are,
)
from smoothplan.analysis.no_plan.searched import no_rules, with_values
from smoothplan.analysis.scenarios import judge
from smoothplan.catalogue import inputs
from smoothplan.errors import InputError, SmoothplanError
from smoothplan.features.in_use import Model
from smoothplan.features.keys import BACKLOG, FOR_SOME, SETUPS, STOCK
from smoothplan.features.parts import Limit
from smoothplan.model.arrays import Floats, finite
from smoothplan.model.plan import Plan
from smoothplan.model.problem import Problem
from smoothplan.planning.clock import Clock
from smoothplan.planning.lots.search import LotSearch
from smoothplan.planning.planner import Planner
from smoothplan.planning.standing import ANY_PLAN, Standing
from smoothplan.progress import counted
from smoothplan.solver.builder import Builder
from smoothplan.solver.highs import Solution
from smoothplan.solver.keys import Axis, Bound, Key
from smoothplan.solver.program import Program
from smoothplan.solver.sums import Sum
from smoothplan.words import count, figure, listing

_ROOM, _MORE_ROOM = 0.05, 0.12
"""A change is made for so much more demand than there is."""
_SHARE = 0.5
"""Of the time that is left, for each search. Most end far sooner."""
_GIVING = 30.0
"""In set-ups: what it costs to give way by what one product takes in a period."""
_EVEN = {inputs.RESOURCE_HOURS: "the hours of", inputs.SHIFT_CAPACITY: "the capacity of"}
"""These rise by one share in every period: a change that a planner can make, and that leaves even room."""
_TIERS = (0.25, 0.25, 0.5, np.inf)
"""Each further part of such a rise is dearer by half, or one line would be doubled to spare the others."""
_RISES = {
    each: [Key(f"rise {n}", (Axis.SOME, Axis.ONCE)) for n in range(len(_TIERS))] for each in _EVEN
}
_OF_CAPACITY = (*_EVEN, inputs.MAXIMUM_WORKERS)


def roomy_mends(data: Model, clock: Clock) -> list[Mend]:
    """Capacity goes first and demand last, since there may be time for only one kind."""
    kinds, found = soft_kinds(data), list[Mend | None]()
    limits = {limit.kind: limit for _, limit in data.limits}
    in_order = sorted(
        kinds,
        key=lambda kind: (
            limits[kind].input not in _OF_CAPACITY,
            limits[kind].input is inputs.DEMAND,
        ),
    )
    for kind in counted("trying remedy", in_order):
        found.append(_by_giving(data, kind, kinds[kind], clock))
    for limit in limits.values():
        if limit.is_searched and not any(found):
            found.append(_doing_without(data.problem, limit, clock))
    if not any(found):
        found.append(_by_giving(data, SEVERAL, sum(kinds.values(), ()), clock))
    for kind, advice, changed in switches(data):
        if not any(found) and (plan := _any_plan(changed, clock)):
            found.append(Mend(kind, (), changed, plan, advice, is_proven=False))
    return [mend for mend in found if mend]


def _by_giving(data: Model, kind: str, limits: tuple[Bound, ...], clock: Clock) -> Mend | None:
    """If there is time, it is solved afresh as the planner would solve it, and widened if that fails."""
    before = clock.left
    mend = _with_room(data, kind, limits, _ROOM, clock) or _with_room(
        data, kind, limits, 0.0, clock
    )
    if mend is None or clock.left < 3 * (before - clock.left):
        return mend
    if plan := _any_plan(mend.problem, clock.part_of_the_rest(_SHARE)):
        return replace(mend, plan=min(plan, mend.plan, key=lambda each: each.full_cost))
    return _with_room(data, kind, limits, _MORE_ROOM, clock) or mend


def _with_room(
    data: Model, kind: str, limits: tuple[Bound, ...], room: float, clock: Clock
) -> Mend | None:
    if clock.is_up():
        return None
    with clock.in_time(), contextlib.suppress(SmoothplanError):
        products = [
            replace(p, demand=np.multiply(p.demand, 1 + room).tolist())
            for p in data.problem.products
        ]
        busier = Model(replace(data.problem, products=products))
        program = where_cells_are(busier, limits, _evenly)
        found = _with_little_give(busier, program, clock)
        if not found.found:
            return None
        gives, words = _in_round_figures(data, program, amounts_given(program, found.x), room)
        problem, changes = mended(data, gives, as_shown=True)
        start = {key: found.x[block] for key, block in program.variables.items()}
        if changes and (plan := _any_plan(problem, clock, start)):
            return Mend(kind, changes, problem, plan, words, is_proven=False)
    return None


def _evenly(model: Builder, _: Model) -> None:
    for each, keys in _RISES.items():
        if (give := model.giving(Bound(each))) is not None:
            now, owners = finite(model.limit_of(Bound(each))), len(give.index)
            rises = (
                model.variables(key, 1.0, upper=most, some=owners)
                for key, most in zip(keys, _TIERS)
            )
            left = give - now * sum(rises, Sum())
            model.equation(Key("evenly", FOR_SOME), left, model.size_of(give), some=owners)


def _in_round_figures(
    data: Model, program: Program, gives: dict[Bound, Floats], room: float
) -> tuple[dict[Bound, Floats], str | None]:
    """For the real demand. Where only one bound gives, also the change in a few words."""
    words = None
    for bound, give in gives.items():
        if bound.input is inputs.DEMAND:
            most = data.demand - data[inputs.MINIMUM_SALES]
            gives[bound] = give = np.minimum(np.ceil(give / (1 + room) - 1e-6), most)
            whose = f" for {count(give.any(1).sum(), 'product')}" if len(give) > 1 else ""
            words = f"Lower the demand{whose} by {count(give.sum(), 'unit')} in all"
        elif bound.input in _EVEN and (limit := program.limits[bound]):
            now = finite(limit.values)
            percents = np.ceil(100 * give.sum(1) / now.sum(1).clip(1e-300) - 1e-4)
            gives[bound] = now * percents[:, None] / 100
            owners = data.problem.resources if bound.input is inputs.RESOURCE_HOURS else data.shifts
            rises = [f"{each.name} by {figure(p)}%" for each, p in zip(owners, percents) if p]
            words = f"In every period, raise {_EVEN[bound.input]} {listing(rises, 12)}"
    return gives, words if len(gives) == 1 else None


def _with_little_give(data: Model, program: Program, clock: Clock) -> Solution:
    """Only the costs that size the lots count, or dear products would be dropped for no lack of hours."""
    cost, size, blocks = np.zeros_like(program.cost), program.size, program.variables
    holding = program.cost[blocks[STOCK]] * size[blocks[STOCK]]
    setups = program.cost[blocks[SETUPS]] if SETUPS in blocks else np.zeros(1)
    money = float(setups.mean() + holding.mean()) or 1.0
    # A little more than the real costs, since those may be 0.
    cost[blocks[STOCK]] = (holding + money / 100) / size[blocks[STOCK]]
    if BACKLOG in blocks:
        cost[blocks[BACKLOG]] = 5 * cost[blocks[STOCK]]
    if SETUPS in blocks:
        cost[blocks[SETUPS]] = setups + money / 10
    for bound, block in program.gives.items():
        sharing = max(len(data.demand) / len(np.atleast_2d(block)), 1)
        cost[block] = _GIVING * money * sharing / size[block]
        if bound.input in _RISES and (limit := program.limits[bound]):
            doubling = (cost[block] * finite(limit.values)).sum(1, keepdims=True)
            for tier, key in enumerate(_RISES[bound.input]):
                cost[blocks[key]] = doubling * tier / 2
    program, seconds = program._replace(cost=cost, constant=0.0), clock.left * _SHARE
    search = LotSearch(data, program, data.peers.lots, assumes=True)
    found = search.run(program, [], Standing(data, ANY_PLAN), seconds, seconds)
    if found.status == "stopped" and not found.found:
        clock.cut()
    return found


def _doing_without(problem: Problem, limit: Limit, clock: Clock) -> Mend | None:
    """There is no time to find out which products have to do without this rule, so all do."""
    new = no_rules(problem, limit.input)
    with contextlib.suppress(InputError):
        eased = with_values(problem, new)
        if new and (plan := _any_plan(eased, clock)):
            return Mend(limit.kind, changes_to(problem, new), eased, plan, is_proven=False)
    return None


def _any_plan(
    problem: Problem, clock: Clock, start: dict[Key, Floats] | None = None
) -> Plan | None:
    """The first that is found and passes the check. ``start`` has a like problem's solution."""
    if clock.is_up():
        return None
    data = Model(problem)
    planner = Planner(data)
    if start:
        planner.start_with(start)
    with clock.in_time():
        solved = planner.solve(problem.commitment, clock, share=_SHARE, within=ANY_PLAN)
        return judge(data, solved, "").plan
    return None
