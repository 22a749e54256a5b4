"""From a problem to everything we can say about it."""

import contextlib
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager
from dataclasses import replace
from typing import TypeVar

from smoothplan.analysis.curve import needs_a_search, trace_curve
from smoothplan.analysis.cycle.outputs import free_plan
from smoothplan.analysis.intervals import interval_ends
from smoothplan.analysis.messages import messages_on
from smoothplan.analysis.pricing.levers import best_lever
from smoothplan.analysis.pricing.prices import directions_at, find_prices
from smoothplan.analysis.result import Result
from smoothplan.analysis.rules import cost_rules
from smoothplan.analysis.scenarios import solve_scenarios
from smoothplan.analysis.sources import trace_sources
from smoothplan.errors import most_serious_first
from smoothplan.features.in_use import Model
from smoothplan.model.problem import Problem
from smoothplan.planning.check import check_plan
from smoothplan.planning.clock import Clock
from smoothplan.planning.planner import Planner, Solved
from smoothplan.process import give_back_memory
from smoothplan.progress import counted, meanwhile, stage
from smoothplan.solver.engines import HUGE

T = TypeVar("T")


def solve(problem: Problem) -> Result:
    """The cheapest plan with its prices and scenarios, or the reason that there is none."""
    stage("finding the plan")
    clock, data = Clock(problem.time_limit), Model(problem)
    parts = _Parts(clock, 2 * data.demand.size > HUGE)
    result = _analyse(data, parts)
    parts.tidy_up()
    return replace(result, messages=most_serious_first(messages_on(data, result, parts.cut_short)))


class _Parts:
    """Announces each part of the work, and notes those for which the time was too short."""

    def __init__(self, clock: Clock, is_huge: bool) -> None:
        self.clock, self.cut_short, self._is_huge = clock, list[str](), is_huge

    @contextlib.contextmanager
    def doing(self, name: str) -> Iterator[None]:
        stage(name)
        self.tidy_up()
        before = self.clock.cuts
        yield
        if self.clock.cuts > before:
            self.cut_short.append(name)
        self.tidy_up()

    def tidy_up(self) -> None:
        if self._is_huge:
            give_back_memory()


def find_shortfall(problem: Problem) -> Result | None:
    """The result of a problem that has no plan even in fractions, else None. Quick if it has."""
    from smoothplan.analysis.no_plan.shortfall import has_plan_in_fractions

    stage("looking for a plan")
    found = has_plan_in_fractions(Model(problem))
    return None if found else solve(replace(problem, my_plan=None, what_ifs={}))


def _analyse(data: Model, parts: _Parts) -> Result:
    """In the order in which the time limit is spent: the plan, what the planner asked, the rest."""
    problem, planner, clock = data.problem, Planner(data), parts.clock
    solved = planner.solve(problem.commitment, clock, is_shown=True, share=1)
    if solved.solution.status == "stopped" and solved.plan is None:
        return Result(status="stopped", problem=problem, largest_lot=solved.largest_lot)
    shortfall = None
    if solved.plan is None:
        from smoothplan.analysis.no_plan.shortfall import diagnose

        with parts.doing("finding why there is no plan"):
            shortfall = diagnose(data, clock)
    solved, scenarios = solve_scenarios(planner, solved, clock)
    plan = solved.plan
    planner.start_again()  # That also frees its memory.
    check = check_plan(data, plan, solved) if plan else None
    if check and not check.passed:
        return Result(status="failed", problem=problem, check=check)

    asked = Result(status="infeasible", problem=problem, shortfall=shortfall, scenarios=scenarios)
    if problem.what_ifs or problem.my_plan:
        asked = _with_comparisons(asked, planner, solved, parts)
    if plan is None:
        return asked
    free = free_plan(planner, clock)
    # A large plan's rules of thumb and curve get threads of their own. A huge one has no memory for that.
    at_once = not (planner.is_small or data.whole or len(planner.program.cost) > HUGE)
    apart = Planner(data, like=planner) if at_once and problem.commitment_curve else planner
    with (
        _begun(lambda: tuple(cost_rules(data, plan, clock)), at_once) as costed,
        _begun(lambda: trace_curve(apart, scenarios, clock), apart is not planner) as traced,
    ):
        with parts.doing("working out the prices"):
            directions = directions_at(planner, solved)
            prices = find_prices(planner, directions, plan, clock, solved.is_exact)
            ends = interval_ends(data, directions, solved.tied)
            del directions  # Its solver is large.
            lever = (
                best_lever(planner, plan, prices.bottlenecks, clock) if solved.is_exact else None
            )
            if problem.own_rules:
                from smoothplan.analysis.pricing.own_rules import cost_own_rules

                own_rules = cost_own_rules(planner, plan, clock, solved.is_exact)
                asked = replace(asked, own_rules=own_rules)
        stage("tracing the curve of commitment")
        curve = traced() if problem.commitment_curve else None
        planner.start_again()
        with parts.doing("costing the rules of thumb"):
            rules = costed()
    if problem.commitment_curve and curve is None and needs_a_search(planner, scenarios):
        parts.cut_short.append("tracing the curve of commitment")
    return replace(
        asked,
        status="stopped" if solved.solution.status == "stopped" else "optimal",
        plan=plan,
        gap=solved.gap,
        largest_lot=solved.largest_lot,
        check=check,
        free_plan=free,
        prices=prices,
        lever=lever,
        interval_ends=ends,
        rules=rules,
        curve=curve,
        sources=trace_sources(data, plan),
    )


def _with_comparisons(result: Result, planner: Planner, solved: Solved, parts: _Parts) -> Result:
    from smoothplan.analysis.cycle.my_plan import cost_my_plan
    from smoothplan.analysis.cycle.what_ifs import regrets, solve_what_if

    problem, scenarios, clock = result.problem, result.scenarios, parts.clock
    changes = counted("solving what-if", problem.what_ifs.items())
    what_ifs = tuple(solve_what_if(*each, scenarios, clock, planner) for each in changes)
    with parts.doing("costing your plan") if problem.my_plan else contextlib.nullcontext():
        my_plan = cost_my_plan(planner, solved.plan, solved.is_exact, clock)
    return replace(result, what_ifs=what_ifs, regrets=regrets(scenarios, what_ifs), my_plan=my_plan)


def _begun(work: Callable[[], T], on_another_core: bool) -> AbstractContextManager[Callable[[], T]]:
    """Gives a function that returns the result of the work, doing it then if it was not begun at once."""
    return meanwhile(work) if on_another_core else contextlib.nullcontext(work)
