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
from smoothplan.features.keys import BACKLOG, SETUPS, STOCK
from smoothplan.features.parts import Limit
from smoothplan.model.arrays import Floats
from smoothplan.model.plan import Plan
from smoothplan.model.problem import Problem
from smoothplan.planning.clock import Clock
from smoothplan.planning.lots.search import LotSearch
from smoothplan.planning.planner import Planner
from smoothplan.planning.standing import ANY_PLAN, Standing
from smoothplan.progress import counted
from smoothplan.solver.highs import Solution
from smoothplan.solver.keys import Bound, Key
from smoothplan.solver.program import Program

_ROOM, _MORE_ROOM = 0.03, 0.1
"""A change is made for so much more demand than there is."""
_SHARE = 0.5
"""Of the time that is left, for each search. Most end far sooner."""
_HOLDING, _GIVING = 0.1, 10.0
"""In set-ups: what it costs to hold a period's demand, and to give way by as much."""
_OF_CAPACITY = (inputs.RESOURCE_HOURS, inputs.SHIFT_CAPACITY, inputs.MAXIMUM_WORKERS)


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
        program = where_cells_are(busier, limits)
        found = _with_little_give(busier, program, clock)
        if not found.found:
            return None
        gives = amounts_given(program, found.x)
        if (demand := Bound(inputs.DEMAND)) in gives:
            gives[demand] /= 1 + room
        problem, changes = mended(data, gives, as_shown=True)
        start = {key: found.x[block] for key, block in program.variables.items()}
        if changes and (plan := _any_plan(problem, clock, start)):
            return Mend(kind, changes, problem, plan, is_proven=False)
    return None


def _with_little_give(data: Model, program: Program, clock: Clock) -> Solution:
    """The real costs are set aside, or dear products would be dropped for no lack of hours."""
    cost, size = np.zeros_like(program.cost), program.size
    if SETUPS in program.variables:
        cost[program.variables[SETUPS]] = 1
    for block in (program.variables[key] for key in (STOCK, BACKLOG) if key in program.variables):
        cost[block] = _HOLDING / size[block]
    for block in program.gives.values():
        sharing = max(len(data.demand) / len(np.atleast_2d(block)), 1)
        cost[block] = _GIVING * sharing / size[block]
    program = program._replace(cost=cost, constant=0.0)
    search = LotSearch(data, program, data.peers.lots, assumes=True)
    found = search.run(program, [], Standing(data, ANY_PLAN), clock.left * _SHARE)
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
