"""Each kind of change that gives a plan by itself, or else all kinds together. Each is solved and checked."""

import contextlib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from smoothplan.analysis.no_plan.failure import SEVERAL
from smoothplan.analysis.no_plan.mends import Change, feasibility_program, least_give, mended
from smoothplan.analysis.no_plan.searched import Spot, label, nearest_values, spots, with_values
from smoothplan.analysis.scenarios import solve_alone
from smoothplan.catalogue.kinds import Input
from smoothplan.errors import SmoothplanError
from smoothplan.features.concerns import Mends
from smoothplan.features.in_use import Model
from smoothplan.features.parts import Limit, Variant
from smoothplan.model.arrays import Floats, Mask
from smoothplan.model.plan import Plan
from smoothplan.model.problem import Problem
from smoothplan.planning.clock import Clock
from smoothplan.planning.planner import Block
from smoothplan.progress import counted
from smoothplan.solver.highs import Solver
from smoothplan.solver.keys import Bound
from smoothplan.solver.program import Program


@dataclass(frozen=True, eq=False)
class Mend:
    """One way to get a plan. ``problem`` has the changes made, and ``plan`` solves it."""

    kind: str
    changes: tuple[Change, ...]
    problem: Problem
    plan: Plan
    advice: str | None = None
    """In words: a setting to switch, which has no ``changes``, or many of those summed up."""
    is_proven: bool = True
    """No smaller change of this kind would do, and the plan is the best with it."""
    given: float = field(default=0.0, repr=False)
    """By how much the limits have to give in all, before rounding."""


def soft_kinds(data: Model) -> dict[str, tuple[Bound, ...]]:
    """The kinds of limit in this problem's program that the planner has cells for, with their bounds."""
    present, kinds = feasibility_program(data).limits, dict[str, tuple[Bound, ...]]()
    for feature, limit in data.limits:
        if any(bound in present for bound in limit.bounds) and np.any(_can_give(feature, limit)):
            kinds[limit.kind] = kinds.get(limit.kind, ()) + limit.bounds
    return kinds


def where_cells_are(data: Model, limits: tuple[Bound, ...], more: Block | None = None) -> Program:
    """The program in which these limits may give. A day without work, for one, has no capacity to raise."""
    program = feasibility_program(data, limits, more=more)
    upper = program.upper.copy()
    for feature, limit in data.limits:
        for give in map(program.gives.get, limit.bounds):
            if give is not None:
                upper[give] = np.where(_can_give(feature, limit), upper[give], 0)
    return program._replace(upper=upper)


def _can_give(feature: object, limit: Limit) -> Mask | bool:
    return feature.can_give(limit) if isinstance(feature, Mends) else True


def smallest_mends(data: Model, clock: Clock) -> list[Mend]:
    """Those that there is time for."""
    kinds, mends = soft_kinds(data), list[Mend]()
    searched = [limit for _, limit in data.limits if limit.is_searched]
    for limit in searched:
        with clock.in_time():
            mends += _by_trial(data, limit.kind, (limit.input,), clock)
    for kind, limits in counted("trying remedy", kinds.items()):
        mends += _by_giving(data, kind, limits, clock)
    if not mends:
        mends += _by_giving(data, SEVERAL, sum(kinds.values(), ()), clock)
    if not mends and len(searched) > 1:
        with clock.in_time():
            mends += _by_trial(data, SEVERAL, tuple(limit.input for limit in searched), clock)
    for kind, advice, changed in switches(data):
        with clock.in_time():
            mends += [replace(each, advice=advice) for each in _verified(kind, changed, (), clock)]
    return mends


def switches(data: Model) -> Iterator[Variant]:
    """The settings that might be switched."""
    for feature in data.having(Mends):
        yield from feature.other_mends()
    if (problem := data.in_fractions()) != data.problem:
        yield Variant("whole numbers", "Allow fractions of units and workers", problem)


def _by_giving(data: Model, kind: str, limits: tuple[Bound, ...], clock: Clock) -> list[Mend]:
    cuts = clock.cuts
    with (
        clock.in_time(),
        contextlib.suppress(SmoothplanError),
    ):  # The others are still worth having.
        if gives := least_give(where_cells_are(data, limits), clock):
            given = sum(float(give.sum()) for give in gives.values())
            found = _as_shown(data, kind, gives, clock)
            return [
                replace(each, given=given, is_proven=each.is_proven and clock.cuts == cuts)
                for each in found
            ]
    return []


def _as_shown(data: Model, kind: str, gives: dict[Bound, Floats], clock: Clock) -> list[Mend]:
    """In round figures; or, where those would break another limit, in all their digits."""
    with contextlib.suppress(SmoothplanError):
        if found := _verified(kind, *mended(data, gives, as_shown=True), clock):
            return found
    return _verified(kind, *mended(data, gives), clock)


def _by_trial(data: Model, kind: str, rules: tuple[Input, ...], clock: Clock) -> list[Mend]:
    def has_plan(problem: Problem) -> bool:
        program = feasibility_program(Model(problem))
        solver = Solver(program, program.usual)
        return clock.solve(solver, program._replace(cost=program.cost * 0)).found

    problem, cuts = data.problem, clock.cuts
    if (new := nearest_values(problem, rules, has_plan)) is None:
        return []
    found = _verified(kind, with_values(problem, new), changes_to(problem, new), clock)
    return [replace(each, is_proven=each.is_proven and clock.cuts == cuts) for each in found]


def changes_to(problem: Problem, new: Mapping[Spot, float]) -> tuple[Change, ...]:
    old = spots(problem, *dict.fromkeys(spot.rule for spot in new))
    return tuple(Change(label(problem, spot), None, old[spot], new[spot]) for spot in new)


def _verified(kind: str, problem: Problem, changes: tuple[Change, ...], clock: Clock) -> list[Mend]:
    """A mend is offered only once its problem has been solved and the plan checked."""
    solved = solve_alone(problem, clock)
    if solved.plan is None:
        return []
    return [Mend(kind, changes, problem, solved.plan, is_proven=solved.is_close)]
