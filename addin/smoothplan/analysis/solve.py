"""From a problem to everything we can say about it."""

import contextlib
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager
from dataclasses import replace
from typing import TypeVar

from smoothplan.analysis.curve import lacks_only_time, trace_curve
from smoothplan.analysis.cycle.outputs import free_plan
from smoothplan.analysis.intervals import interval_ends
from smoothplan.analysis.messages import messages_on
from smoothplan.analysis.pricing.levers import best_lever
from smoothplan.analysis.pricing.prices import directions_at, find_prices
from smoothplan.analysis.result import Result
from smoothplan.analysis.rules import cost_rules
from smoothplan.analysis.scenarios import Solves, listed_scenarios, solve_scenarios
from smoothplan.analysis.sources import trace_sources
from smoothplan.analysis.time_shares import main_plan
from smoothplan.errors import most_serious_first
from smoothplan.features.in_use import Model
from smoothplan.model.plan import Plan
from smoothplan.model.problem import Problem, has_own_plan
from smoothplan.planning.check import check_plan
from smoothplan.planning.clock import Clock
from smoothplan.planning.planner import Planner, Solved
from smoothplan.process import give_back_memory
from smoothplan.progress import meanwhile, stage
from smoothplan.solver.deadline import OutOfTime
from smoothplan.solver.engines import HUGE

T = TypeVar("T")


def solve(problem: Problem) -> Result:
    """The cheapest plan with its prices and scenarios, or the reason that there is none."""
    stage("finding the plan")
    clock, data = Clock(problem.time_limit), Model(problem)
    parts = _Parts(clock, 2 * data.demand.size > HUGE)
    with clock.enforced():
        result = _analyse(data, parts)
    parts.tidy_up()
    return replace(result, messages=most_serious_first(messages_on(data, result, parts.cut_short)))


class _Parts:
    """Announces each part of the work, and notes those for which the time was too short."""

    def __init__(self, clock: Clock, is_huge: bool) -> None:
        self.clock, self.cut_short, self._is_huge = clock, list[str](), is_huge

    @contextlib.contextmanager
    def doing(self, name: str) -> Iterator[None]:
        """The rest of the block is left out once a linear solve has been given up."""
        stage(name)
        self.tidy_up()
        before = self.clock.cuts
        with self.clock.in_time():
            yield
        if self.clock.cuts > before:
            self.cut_short.append(name)
        self.tidy_up()

    def tidy_up(self) -> None:
        if self._is_huge:
            give_back_memory()


def find_shortfall(problem: Problem) -> Result | None:
    """The result of a problem that is proven to have no plan even in fractions, else None."""
    from smoothplan.analysis.no_plan.failure import has_plan_in_fractions

    stage("looking for a plan")
    clock = Clock(problem.time_limit)
    with clock.in_time():
        if not has_plan_in_fractions(Model(problem)):
            return solve(
                replace(
                    problem,
                    my_plan=None,
                    my_workers=None,
                    my_bought=None,
                    my_total=None,
                    what_ifs={},
                )
            )
    return None


def _analyse(data: Model, parts: _Parts) -> Result:
    """In the order in which the time limit is spent: the plan, what the planner asked, the rest."""
    problem, planner, clock = data.problem, Planner(data), parts.clock
    solved = main_plan(planner, clock)
    if solved.solution.status == "stopped" and solved.plan is None:
        return _without_an_answer(planner, solved, parts)
    result = Result(status="infeasible", problem=problem)
    if solved.plan is None:
        from smoothplan.analysis.no_plan.shortfall import diagnose

        with parts.doing("finding why there is no plan"):
            result = replace(result, shortfall=diagnose(data, clock))
    solves = solve_scenarios(planner, solved, clock)
    planner.start_again()  # That also frees its memory.
    result = _with_comparisons(result, planner, solves, clock)
    solved = solves[problem.commitment]
    check = check_plan(data, solved.plan, solved) if solved.plan else None
    if check and not check.passed:
        return Result(status="failed", problem=problem, check=check)

    if has_own_plan(problem):
        from smoothplan.analysis.cycle.my_plan import cost_my_plan

        with parts.doing("costing your plan"):
            my_plan = cost_my_plan(planner, solved.plan, solved.is_exact, clock)
            result = replace(result, my_plan=my_plan)
    if solved.plan is None:
        return result
    result = replace(
        result,
        status="stopped" if solved.solution.status == "stopped" else "optimal",
        plan=solved.plan,
        gap=solved.gap,
        largest_lot=solved.largest_lot,
        check=check,
        sources=trace_sources(data, solved.plan),
    )
    return _with_the_rest(result, planner, solved, solved.plan, parts)


def _without_an_answer(planner: Planner, solved: Solved, parts: _Parts) -> Result:
    """There is neither a plan nor a proof that there is none. With many lots, a change may still be found."""
    result = Result(status="stopped", problem=planner.data.problem, largest_lot=solved.largest_lot)
    if planner.has_many_lots and parts.clock.left:
        from smoothplan.analysis.no_plan.shortfall import diagnose

        stage("looking for a change that gives a plan")
        shortfall = diagnose(planner.data, parts.clock, is_proven=False)
        return replace(result, shortfall=shortfall if shortfall.mends else None)
    return result


def _with_comparisons(result: Result, planner: Planner, solves: Solves, clock: Clock) -> Result:
    """The scenarios and the what-ifs. The latter may improve ``solves``."""
    if not result.problem.what_ifs:
        return replace(result, scenarios=listed_scenarios(planner.data, solves))
    from smoothplan.analysis.cycle.what_ifs import checked, regrets, solve_what_ifs

    attempts = solve_what_ifs(planner, solves, clock)
    scenarios = listed_scenarios(planner.data, solves)
    what_ifs = tuple(checked(each, scenarios) for each in attempts)
    return replace(
        result, scenarios=scenarios, what_ifs=what_ifs, regrets=regrets(scenarios, what_ifs)
    )


def _with_the_rest(
    result: Result, planner: Planner, solved: Solved, plan: Plan, parts: _Parts
) -> Result:
    """What nobody asked for: the prices, the curve, the rules of thumb and a plan with no output fixed."""
    data, clock, has_curve = planner.data, parts.clock, result.problem.commitment_curve
    # A large plan's rules of thumb and curve get threads of their own. A huge one has no memory for that.
    at_once = not (planner.is_small or data.whole or len(planner.program.cost) > HUGE)
    apart = Planner(data, like=planner) if at_once and has_curve else planner
    rules_clock, scenarios = clock.alongside(), result.scenarios
    with (
        _begun(lambda: tuple(cost_rules(data, plan, solved.gap, rules_clock)), at_once) as costed,
        _begun(lambda: trace_curve(apart, scenarios, clock), apart is not planner) as traced,
    ):
        with parts.doing("working out the prices"):
            result = _with_prices(result, planner, solved, plan, clock)
        if data.is_fixed.any():
            with parts.doing("costing the fixed output"):
                result = replace(result, free_plan=free_plan(planner, clock))
        if has_curve:
            stage("tracing the curve of commitment")
            try:
                result = replace(result, curve=traced())
                is_left_out = result.curve is None and lacks_only_time(planner, scenarios)
            except OutOfTime:
                is_left_out = True
            parts.cut_short += ["tracing the curve of commitment"] * is_left_out
        planner.start_again()
        stage("costing the rules of thumb")
        result = replace(result, rules=costed())
        parts.cut_short += ["costing the rules of thumb"] * (rules_clock.cuts > 0)
    return result


def _with_prices(
    result: Result, planner: Planner, solved: Solved, plan: Plan, clock: Clock
) -> Result:
    data = planner.data
    if data.problem.own_rules:
        from smoothplan.analysis.pricing.own_rules import cost_own_rules

        result = replace(result, own_rules=cost_own_rules(planner, plan, clock, solved.is_exact))
    directions = None
    with clock.in_time():
        directions = directions_at(planner, solved)
    if directions is None:
        return result
    with clock.in_time():
        prices = find_prices(planner, directions, plan, clock, solved)
        result = replace(
            result, prices=prices, interval_ends=interval_ends(data, directions, solved.tied)
        )
    if result.prices is None:
        return replace(
            result, prices=find_prices(planner, directions.unsolved(), plan, clock, solved)
        )
    del directions  # Its solver is large.
    if not solved.is_exact:
        return result
    return replace(result, lever=best_lever(planner, plan, result.prices.bottlenecks, clock))


def _begun(work: Callable[[], T], on_another_core: bool) -> AbstractContextManager[Callable[[], T]]:
    """Gives a function that returns the result of the work, doing it then if it was not begun at once."""
    return meanwhile(work) if on_another_core else contextlib.nullcontext(work)
