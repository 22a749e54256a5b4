"""The listed commitments, each solved and checked by itself."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from smoothplan.analysis.time_shares import scenarios_share
from smoothplan.errors import Status
from smoothplan.features.in_use import Model
from smoothplan.model.plan import HasPlan, Plan
from smoothplan.model.problem import Problem, commitment_name, commitment_unit
from smoothplan.planning.check import check_plan
from smoothplan.planning.clock import Clock
from smoothplan.planning.planner import Planner, Solved
from smoothplan.planning.search import CLOSE_ENOUGH
from smoothplan.progress import counted

Solves = dict[float, Solved]
"""Of one problem, by commitment."""


@dataclass(frozen=True, eq=False)
class Scenario(HasPlan):
    name: str
    commitment: float
    status: Status
    plan: Plan | None
    gap: float

    @property
    def is_exact(self) -> bool:
        return self.status == "optimal" and not self.gap

    @property
    def is_close(self) -> bool:
        """Its plan is so near to the best that it can be compared as if it were."""
        return self.plan is not None and self.gap <= CLOSE_ENOUGH


def judge(data: Model, solved: Solved, name: str, commitment: float = 0) -> Scenario:
    """A plan that fails the check is withheld."""
    if solved.plan and not check_plan(data, solved.plan, solved).passed:
        return Scenario(name, commitment, "failed", None, 0.0)
    status = solved.solution.status
    return Scenario(
        name, commitment, "failed" if status == "unbounded" else status, solved.plan, solved.gap
    )


def solve_alone(
    problem: Problem, clock: Clock, is_shown: bool = False, like: Planner | None = None
) -> Scenario:
    """Another problem, at its own commitment."""
    data = Model(problem)
    solved = Planner(data, like=like).solve(problem.commitment, clock, is_shown)
    return judge(data, solved, "", problem.commitment)


def solve_levels(
    planner: Planner,
    solved: Solves,
    levels: Iterable[float],
    clock: Clock,
    is_shown: bool,
) -> None:
    """Add to ``solved``. Each commitment then tries the others' plans, so that like is compared with like."""
    wanted = [level for level in dict.fromkeys(levels) if level not in solved]
    for i, level in enumerate(counted("solving commitment", wanted) if is_shown else wanted):
        share = scenarios_share(planner, len(wanted) - i)
        lower = (each for other, each in solved.items() if other < level)
        none = next((each for each in lower if each.solution.status == "infeasible"), None)
        solved[level] = none or planner.solve(level, clock, is_shown, share)
    if not wanted:
        return
    # From the top down: a plan for one commitment serves any lower one.
    for level in sorted(solved, reverse=True):
        own = solved[level]
        is_beaten = any(
            solved[other].solution.cost < own.solution.cost for other in solved if other > level
        )
        if not own.is_exact and (is_beaten or (planner.has_lots and own.may_gain)):
            again = planner.solve(level, clock, is_shown=True, share=0)
            solved[level] = again if again.solution.cost < own.solution.cost else own


def solve_scenarios(planner: Planner, chosen: Solved, clock: Clock) -> Solves:
    """At each listed commitment, and always at none. ``chosen`` is at the problem's own."""
    problem = planner.data.problem
    solved = {problem.commitment: chosen}
    solve_levels(planner, solved, (level for _, level in _levels(problem)), clock, is_shown=True)
    return solved


def listed_scenarios(data: Model, solved: Solves) -> tuple[Scenario, ...]:
    """In rising order."""
    return tuple(judge(data, solved[level], name, level) for name, level in _levels(data.problem))


def _levels(problem: Problem) -> list[tuple[str, float]]:
    listed = problem.commitments
    named = list(listed.items()) if isinstance(listed, Mapping) else []
    for level in [0, problem.commitment, *(() if isinstance(listed, Mapping) else listed)]:
        if all(level != other for _, other in named):
            named.append((commitment_name(level, commitment_unit(problem)), level))
    return sorted(((name, float(level)) for name, level in named), key=lambda pair: pair[1])
