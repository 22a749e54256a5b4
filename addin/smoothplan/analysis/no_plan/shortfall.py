"""Why there is no plan: where it first fails, by how much, and what would mend it."""

import contextlib
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from smoothplan.analysis.no_plan.mends import Change, feasibility_program, least_give, mended
from smoothplan.analysis.no_plan.searched import label, nearest_values, spots, with_values, without
from smoothplan.analysis.scenarios import solve_alone
from smoothplan.catalogue import inputs
from smoothplan.catalogue.kinds import Input
from smoothplan.errors import InputError, SmoothplanError
from smoothplan.features.concerns import (
    Mends,
)
from smoothplan.features.in_use import Model
from smoothplan.features.parts import Limit, Variant
from smoothplan.features.shortcuts import Shortcut
from smoothplan.model.arrays import Floats, Mask, tidy_number
from smoothplan.model.plan import Plan
from smoothplan.model.problem import Problem
from smoothplan.planning.clock import Clock
from smoothplan.planning.planner import Block, Planner
from smoothplan.planning.search import SMALL
from smoothplan.progress import counted
from smoothplan.solver.highs import Solver, relaxed
from smoothplan.solver.keys import Bound
from smoothplan.solver.part import enforced_part
from smoothplan.solver.program import Program
from smoothplan.words import count, figure, listing

_CAUSES = {
    "capacity": "capacity to date is less than demand to date",
    "whole numbers": "no plan in whole units or whole workers fits the limits",
    "several limits": "several limits conflict, and changing one kind alone is not enough",
}


_NAMED_CAUSES = (
    "resource hours",
    "resource overtime",
    "resource minimum hours",
    "route maximum output",
    "own rule",
)


@dataclass(frozen=True, eq=False)
class Mend:
    """One way to get a plan. ``problem`` has the changes made, and ``plan`` solves it."""

    kind: str
    changes: tuple[Change, ...]
    problem: Problem
    plan: Plan
    advice: str | None = None
    """In words, where it is a setting to switch and has no ``changes``."""


@dataclass(frozen=True, eq=False)
class Shortfall:
    period: int
    """The first period that cannot be served, counted from 0."""
    units: float | None
    """The least total demand that would have to go; None where dropping demand cannot help."""
    cause: str
    explanation: str
    mends: tuple[Mend, ...]
    """The first gives the best plan that can be had."""
    short: Floats | None
    """The demand that this plan leaves unmet, by product and period."""


def _causes(data: Model) -> dict[str, str]:
    return _CAUSES | {limit.kind: limit.cause for _, limit in data.limits if limit.cause}


def diagnose(data: Model, clock: Clock) -> Shortfall:
    period, cause = why_not(data, clock)
    mends, least = list[Mend](), None
    for mend, give in _mends(data, clock):
        mends.append(mend)
        least = give if mend.kind == "demand" else least
    cause = _that_can_be_mended(data, cause, [mend.kind for mend in mends])
    mends.sort(key=lambda m: (m.kind != "demand", m.kind != cause))
    explanation = _causes(data)[cause]
    if cause == "capacity":
        explanation += _to_date(data, period, clock)
    named = (c.name.partition(": ")[2] for m in mends if m.kind == cause for c in m.changes)
    if cause in _NAMED_CAUSES and (names := list(dict.fromkeys(named))):
        explanation += f" ({listing(names)})"
    units = short = None
    if least is not None:
        short = data.demand - Model(mends[0].problem).demand
        units = tidy_number(float(f"{least:.11g}"))
    return Shortfall(period, units, cause, explanation, tuple(mends), short)


def _that_can_be_mended(data: Model, cause: str, mended: list[str]) -> str:
    """A limit is blamed only if changing it alone gives a plan."""
    if cause in mended or (cause == "capacity" and "demand" in mended):
        return cause
    kinds = [
        limit.kind if limit.cause else "capacity"
        for _, limit in data.limits
        if limit.kind in mended
    ]
    return next(iter(kinds), "whole numbers" if "whole numbers" in mended else "several limits")


def has_plan_in_fractions(data: Model) -> bool:
    planner = Planner(data)
    return planner.solver.solve(relaxed(planner.at(data.problem.commitment))).found


def why_not(data: Model, clock: Clock, rule: Block | None = None) -> tuple[int, str]:
    """The first period by which the limits cannot all hold, and the kind of limit to blame."""
    program = feasibility_program(data, rule=rule)
    kept = Solver(program, program.usual)

    def fails(whole_plan: Program, last: int) -> bool:
        part = _through(whole_plan, last)
        if rule and len(part.cost) > SMALL:  # A rule leaves presolve next to nothing to solve.
            solver, is_possible = None, enforced_part(part).solve(part).found
        else:  # With no costs to go by, the solver would wander.
            solver = kept if whole_plan.value is program.value else Solver(part, part.usual)
            is_possible = solver.solve(relaxed(part._replace(cost=whole_plan.cost))).found
        if not is_possible:
            return True
        return (
            bool(part.whole.any())
            and clock.solve(solver or Solver(part), part).status == "infeasible"
        )

    low, high = 0, len(data.periods) - 1
    while low < high:
        middle = (low + high) // 2
        low, high = (low, middle) if fails(program, middle) else (middle + 1, high)

    def is_the_obstacle(limit: Limit) -> bool:
        if limit.is_searched:
            if not spots(data.problem, limit.input):
                return False
            try:
                eased = Model(without(data.problem, limit.input))
            except InputError:
                return False
            return not fails(feasibility_program(eased, rule=rule), low)
        if not any(name in program.limits for name in limit.bounds):
            return False
        soft = feasibility_program(data, limit.bounds, rule)
        soft = soft if is_about_whole else relaxed(soft)
        return not fails(soft, low)

    kinds = [limit for _, limit in data.limits]
    is_about_whole = bool(program.whole.any()) and not fails(relaxed(program), low)
    if lots := next((k for k in kinds if k.is_about_lots and is_the_obstacle(k)), None):
        return low, lots.kind
    if is_about_whole and data.in_fractions() != data.problem:
        return low, "whole numbers"
    if rule:  # A rule of thumb that more capacity would allow is short of capacity.
        kinds = [limit for limit in kinds if limit.kind != "demand"]
        kinds.sort(
            key=lambda limit: not (limit.input.kind.ceiling and limit.input.owner != "limits")
        )
    for limit in kinds:
        if is_the_obstacle(limit):
            return low, limit.kind if limit.cause else "capacity"
    return low, "several limits"


def _through(program: Program, last: int) -> Program:
    """Only what must hold up to the end of period ``last``, at no cost."""
    row_period = np.zeros(len(program.rhs), dtype=np.intp)
    np.maximum.at(row_period, program.row, program.period[program.column])
    lower = np.where(program.period > last, 0, program.lower)
    return program._replace(cost=program.cost * 0, lower=lower, active=row_period <= last)


def _to_date(data: Model, period: int, clock: Clock) -> str:
    demand_bound = Bound(inputs.DEMAND)
    gives = least_give(_through(feasibility_program(data, [demand_bound]), period), clock)
    if gives is None:
        return ""
    demand, short = data.demand[:, : period + 1].sum(), gives[demand_bound][:, : period + 1].sum()
    to_date = slice(0, period + 1)
    if not data.allows(Shortcut.PLAIN):
        return f", by at least {count(short, 'unit')}" if short else ""
    if data.hour == "hour" and data.labour_supply.has_fixed_hours:
        needed = (data.demand * data.hours_per_unit)[:, to_date].sum()
        available = data.capacity[:, to_date].sum()
        hours = f"demand takes {count(needed, 'hour')}, the shifts have {figure(available)}"
        # Stock to be kept or lost, or a limit on one product, can cause it with hours to spare.
        return f", by at least {count(short, 'unit')}" + (
            f" ({hours})" if needed > available else ""
        )
    if data.flows_that("dropped"):
        return f", by {count(short, 'unit')}"
    keeps = data[inputs.MINIMUM_STOCK][:, period].any() or (
        period == len(data.periods) - 1 and data[inputs.CLOSING_STOCK].any()
    )
    most = f"at most {figure(demand - short)} to be had{' after keeping the required stock' if keeps else ''}"
    return f" ({count(demand, 'unit')} needed, {most})"


def _mends(data: Model, clock: Clock) -> Iterator[tuple[Mend, float]]:
    """Each kind of change that is enough by itself, or else all kinds together; with its least size."""
    present = feasibility_program(data).limits
    kinds: dict[str, tuple[Bound, ...]] = {}
    for feature, limit in data.limits:
        if any(bound in present for bound in limit.bounds) and np.any(_can_give(feature, limit)):
            kinds[limit.kind] = kinds.get(limit.kind, ()) + limit.bounds
    found = False
    searched = [limit for _, limit in data.limits if limit.is_searched]
    for limit in searched:
        for mend in _by_trial(data, limit.kind, (limit.input,), clock):
            found = True
            yield mend, 0.0
    ways = [*kinds.items(), ("several limits", sum(kinds.values(), ()))]
    for kind, limits in counted("trying remedy", ways):
        if found and kind == "several limits":
            break
        with contextlib.suppress(SmoothplanError):  # The other mends are still worth having.
            if gives := least_give(_where_cells_are(data, limits), clock):
                for mend in _as_shown(data, kind, gives, clock):
                    found = True
                    yield mend, sum(float(give.sum()) for give in gives.values())
    if not found and searched[1:]:
        rules = tuple(limit.input for limit in searched)
        yield from ((mend, 0.0) for mend in _by_trial(data, "several limits", rules, clock))
    others = [variant for feature in data.having(Mends) for variant in feature.other_mends()]
    if (problem := data.in_fractions()) != data.problem:
        others.append(Variant("whole numbers", "Allow fractions of units and workers", problem))
    for kind, advice, changed in others:
        yield from (
            (replace(mend, advice=advice), 0.0) for mend in _verified(kind, changed, (), clock)
        )


def _as_shown(data: Model, kind: str, gives: dict[Bound, Floats], clock: Clock) -> list[Mend]:
    """In round figures; or, where those would break another limit, in all their digits."""
    with contextlib.suppress(SmoothplanError):
        if found := _verified(kind, *mended(data, gives, as_shown=True), clock):
            return found
    return _verified(kind, *mended(data, gives), clock)


def _by_trial(data: Model, kind: str, rules: tuple[Input, ...], clock: Clock) -> list[Mend]:
    def has_plan(problem: Problem) -> bool:
        program = feasibility_program(Model(problem))
        return clock.solve(
            Solver(program, program.usual), program._replace(cost=program.cost * 0)
        ).found

    problem = data.problem
    if (new := nearest_values(problem, rules, has_plan)) is None:
        return []
    old = spots(problem, *rules)
    changes = tuple(Change(label(problem, spot), None, old[spot], new[spot]) for spot in new)
    return _verified(kind, with_values(problem, new), changes, clock)


def _where_cells_are(data: Model, limits: tuple[Bound, ...]) -> Program:
    """A day without work, for one, has no capacity to raise."""
    program = feasibility_program(data, limits)
    upper = program.upper.copy()
    for feature, limit in data.limits:
        for give in map(program.gives.get, limit.bounds):
            if give is not None:
                upper[give] = np.where(_can_give(feature, limit), upper[give], 0)
    return program._replace(upper=upper)


def _can_give(feature: object, limit: Limit) -> Mask | bool:
    return feature.can_give(limit) if isinstance(feature, Mends) else True


def _verified(kind: str, problem: Problem, changes: tuple[Change, ...], clock: Clock) -> list[Mend]:
    """A mend is offered only once its problem has been solved and the plan checked."""
    plan = solve_alone(problem, clock).plan
    return [Mend(kind, changes, problem, plan)] if plan else []
