"""Named changes of the inputs, each solved at each commitment."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from smoothplan.analysis.cycle.exchange import exchange_plans
from smoothplan.analysis.no_plan.shortfall import diagnose
from smoothplan.analysis.scenarios import Scenario, Solves, judge, solve_levels
from smoothplan.analysis.time_shares import exchange_clock, what_ifs_clock
from smoothplan.errors import InputError, Status
from smoothplan.features.in_use import Model
from smoothplan.model.arrays import tidy
from smoothplan.model.plan import HasPlan, Plan
from smoothplan.model.problem import Problem
from smoothplan.planning.clock import USUAL_SHARE, Clock
from smoothplan.planning.planner import Planner
from smoothplan.progress import counted, stage

AS_PLANNED = "As planned"


@dataclass(frozen=True, eq=False)
class WhatIf(HasPlan):
    name: str
    problem: Problem
    status: Status
    plan: Plan | None
    gap: float
    scenarios: tuple[Scenario, ...]
    """At the commitments of the main problem, in their order."""
    reason: str | None = None
    """Why there is no plan."""


@dataclass(frozen=True)
class Regret:
    """The most by which a commitment falls behind the best one, had the outcome been known."""

    name: str
    commitment: float
    amount: float
    """Infinite where it has no plan and another commitment has."""
    worst_in: str


class Unchecked(NamedTuple):
    """A what-if as it was solved. Its plans have not been checked."""

    name: str
    data: Model
    solves: Solves
    reason: str | None


def solve_what_ifs(planner: Planner, main: Solves, clock: Clock) -> list[Unchecked]:
    """At the commitments of ``main``, whose plans may be improved by theirs."""
    named = counted("solving what-if", planner.data.problem.what_ifs.items())
    attempts = [
        _solve(name, changed, sorted(main), what_ifs_clock(planner, clock, done), planner)
        for done, (name, changed) in enumerate(named)
    ]
    stage("comparing the what-ifs")
    own_clock = exchange_clock(clock)
    with own_clock.in_time():
        exchange_plans(planner, main, [(each.data, each.solves) for each in attempts], own_clock)
    return attempts


def _solve(
    name: str, problem: Problem, listed: Sequence[float], clock: Clock, like: Planner
) -> Unchecked:
    levels = [level for level in listed if _can_commit(problem, level)]
    data = Model(problem := replace(problem, commitments=levels))
    planner = Planner(data, like=like)
    if like.has_many_lots:  # The clock is this what-if's alone.
        share, others = 1 / (1 + 0.3 * (len(levels) - 1)), clock
    else:
        share, others = USUAL_SHARE, None
    solves = {problem.commitment: planner.solve(problem.commitment, clock, True, share)}
    others = others or clock.part(1 / (1 + len(like.data.problem.what_ifs)))
    solve_levels(planner, solves, levels, others, False)
    reason = None
    if solves[problem.commitment].solution.status == "infeasible":
        short = diagnose(data, clock)
        reason = f"It {short.when(data.periods)}: {short.explanation}."
    return Unchecked(name, data, solves, reason)


def checked(attempt: Unchecked, listed: Sequence[Scenario]) -> WhatIf:
    name, data, solves, reason = attempt
    scenarios = tuple(
        judge(data, solves[s.commitment], s.name, s.commitment)
        if s.commitment in solves
        else Scenario(s.name, s.commitment, "infeasible", None, 0.0)
        for s in listed
    )
    own = judge(data, solves[data.problem.commitment], name)
    return WhatIf(name, data.problem, own.status, own.plan, own.gap, scenarios, reason)


def _can_commit(problem: Problem, level: float) -> bool:
    """A shift that has become unlimited cannot be."""
    try:
        replace(problem, commitments=[level])
    except InputError:
        return False
    return True


def is_comparable(scenarios: Sequence[Scenario]) -> bool:
    """Some commitment has a plan, and each that has none is known to have none."""
    return any(s.plan for s in scenarios) and all(
        s.plan or s.status == "infeasible" for s in scenarios
    )


def regrets(listed: Sequence[Scenario], what_ifs: Sequence[WhatIf]) -> tuple[Regret, ...]:
    cases = [(AS_PLANNED, listed), *((each.name, each.scenarios) for each in what_ifs)]
    behind = []
    for name, scenarios in (case for case in cases if is_comparable(case[1])):
        costs = [s.plan.full_cost if s.plan else math.inf for s in scenarios]
        behind.append([(float(tidy(c - min(costs), 1000 * min(costs) or 1)), name) for c in costs])
    worst = (max(column, key=lambda pair: pair[0]) for column in zip(*behind))
    found = (Regret(s.name, s.commitment, *pair) for s, pair in zip(listed, worst))
    return tuple(found) if what_ifs and listed[1:] else ()


def least_regret(found: Sequence[Regret]) -> Regret | None:
    """Of the true commitments, since none at all is never dearer. The highest wins a tie."""
    real = [each for each in found if each.commitment and math.isfinite(each.amount)]
    return min(real, key=lambda each: (each.amount, -each.commitment), default=None)
