"""Find the cheapest plan of one problem, at any commitment."""

import contextlib
from collections.abc import Callable, Collection, Iterator, Mapping
from typing import NamedTuple

import numpy as np

from smoothplan.features.in_use import Model
from smoothplan.features.keys import SETUPS
from smoothplan.features.parts import Values
from smoothplan.model.arrays import Floats, Mask
from smoothplan.model.plan import Plan
from smoothplan.planning.clock import USUAL_SHARE, Clock
from smoothplan.planning.effort import Effort
from smoothplan.planning.plans import plan_from
from smoothplan.planning.search import CLOSE_ENOUGH, SMALL, WholeSearch
from smoothplan.planning.standing import Standing
from smoothplan.planning.tidying import is_a_plan, is_tidy, tidied, without_waste
from smoothplan.planning.ties import break_ties
from smoothplan.planning.wider_lots import lots_within, unbounded
from smoothplan.solver.builder import Builder
from smoothplan.solver.deadline import OutOfTime
from smoothplan.solver.engines import Outcome
from smoothplan.solver.faces import preferred
from smoothplan.solver.highs import (
    NOTHING_FOUND,
    Solution,
    Solver,
    holding,
    relaxed,
)
from smoothplan.solver.keys import Bound, Key
from smoothplan.solver.program import Program

_EXACT = 1e-7
"""A gap below this share is rounding error."""

Block = Callable[[Builder, Model], None]


def build(
    data: Model,
    extra: Block | None = None,
    soft: Collection[Bound] = (),
    is_a_rule: bool = True,
    lots: Floats | None = None,
) -> Program:
    """The program with no commitment. ``is_a_rule`` says that ``extra`` constrains the output.

    The bounds in ``soft`` may give. ``lots`` is a bound on the lots that has been proved.
    """
    model, is_level = Builder(data.lengths, soft), bool(extra) and is_a_rule
    data.peers.lots = data.peers.lot_bounds(is_level=is_level, is_soft=bool(soft), wider=lots)
    for feature in data.features:
        feature.build(model)
    if extra:
        extra(model, data)
    return model.finish()


class Solved(NamedTuple):
    program: Program
    solution: Solution
    plan: Plan | None
    tied: Mask | None = None
    """The periods in which an equally good plan has other output."""
    largest_lot: float | None = None
    """Where larger lots than this were not tried, and might give a plan or a cheaper one."""
    within: float = CLOSE_ENOUGH
    """The share of the best that counted as good enough."""

    @property
    def gap(self) -> float:
        """The share of the cost that a longer search for whole numbers might still save."""
        if self.plan is None or self.solution.duals.size or not self.solution.cost:
            return 0.0
        share = 1 - max(self.solution.bound, 0) / self.solution.cost
        return share if share > _EXACT or (share > 0 and self.solution.status == "stopped") else 0.0

    @property
    def is_exact(self) -> bool:
        """No plan is cheaper, or none exists."""
        return self.solution.status in ("optimal", "infeasible") and not self.gap

    @property
    def may_gain(self) -> bool:
        """Another plan's whole numbers may be worth trying."""
        return self.gap > CLOSE_ENOUGH if self.plan else self.solution.status == "stopped"


def _has_lots(data: Model, program: Program) -> bool:
    """Whether any lot has a set-up, or comes in batches."""
    return SETUPS in program.variables or bool(data.routes.lot_multiple.any())


def has_many_lots(data: Model, program: Program) -> bool:
    """HiGHS alone may then find no plan at all, and even the plan in fractions takes long."""
    return _has_lots(data, program) and len(program.cost) > SMALL


class Planner:
    """Keeps one solver, so that each commitment starts from the last one's answer."""

    def __init__(
        self, data: Model, extra: Block | None = None, like: "Planner | None" = None
    ) -> None:
        """It starts from the answers of ``like``, if that has a program of the same shape."""
        self.data, self._extra = data, extra
        self.program = program = build(data, extra)
        self._lots, self._unbounded = data.peers.lots, np.zeros(len(data.routes), dtype=bool)
        is_assumed = bool(program.lot_rows.size and self._lots.is_assumed.any())
        self._proven_up_to = -np.inf if is_assumed else np.inf
        """Plans that cost no more than this keep within the program's bound on a lot."""
        like = like if like and _shape(like.program) == _shape(program) else None
        self._basis: object = like._basis if like else None
        self.solver = Solver(program, self._basis or program.usual)
        self.is_small = len(program.cost) <= SMALL
        self.has_lots = _has_lots(data, program) and extra is None
        """To be negotiated. Under a rule of thumb they are not."""
        self.has_many_lots = self.has_lots and has_many_lots(data, program)
        self._widest, plans = np.zeros(0), like._search.plans if like else []
        assumes = is_assumed and self.has_many_lots
        self._search: WholeSearch = WholeSearch(
            data, program, self.solver, plans, self.has_lots, assumes
        )

    def start_with(self, values: Mapping[Key, Floats]) -> None:
        """A solution of a like problem, whose whole numbers are worth trying."""
        x = np.zeros_like(self.program.cost)
        for key, block in self.program.variables.items():
            if key in values and values[key].shape == block.shape:
                x[block] = values[key]
        self._search.plans.append((self.data.problem.commitment, x))

    def start_again(self) -> None:
        """From the first solve's answer, if the program is large enough for that to matter."""
        if self._basis:
            self.solver.start_from(self._basis)

    def start_afresh(self) -> None:
        """The same, but from a plain plan."""
        if self._basis:
            self.solver.start_from(self.program.usual)

    def at(self, commitment: float) -> Program:
        return (
            self.data.labour_supply.commit(self.program, commitment) if commitment else self.program
        )

    def solve(
        self,
        commitment: float,
        clock: Clock,
        is_shown: bool = False,
        share: float = USUAL_SHARE,
        within: float = 0.0,
        share_for_a_plan: float | None = None,
    ) -> Solved:
        """`Effort` explains the arguments. The problem's own Good enough will always do."""
        within = max(within, self.data.problem.good_enough)
        effort = Effort(clock, is_shown, share, within, share_for_a_plan or share)
        answers = [Solved(self.at(commitment), NOTHING_FOUND, None)]
        with clock.unless_out_of_time():
            for solved in self._ever_surer(commitment, effort):
                answers.append(solved)
        return answers[-1]._replace(within=within)

    def improved(self, own: Solved, level: float, other: Solved, clock: Clock) -> Solved:
        """``own``, unless the whole numbers of a like problem's plan give a cheaper one here."""
        if not (own.may_gain and other.plan and _shape(other.program) == _shape(self.program)):
            return own
        effort = Effort(clock.alongside(), True, 0, own.within, 0)
        kept, self._search.plans = self._search.plans, [(level, other.solution.x)]
        try:
            tried = self._solve(level, effort)
        except OutOfTime:
            return own
        finally:
            self._search.plans = kept
        if tried.solution.cost >= own.solution.cost * (1 - _EXACT):
            return own
        kept.append((level, tried.solution.x))
        better = self._judged(tried, min(own.solution.bound, tried.solution.cost), effort)
        return better._replace(within=own.within, largest_lot=own.largest_lot)

    def _ever_surer(self, level: float, effort: Effort) -> Iterator[Solved]:
        """The answer as it stands, before each step for which there may be no time."""
        is_first, proven = self._proven_up_to == -np.inf, 0.0
        if is_first and self.has_many_lots:
            # Its bound assumes nothing. Wider lots are worth a try only if HiGHS could finish.
            solved = self._solve(level, effort)
            yield solved
            if solved.solution.status != "stopped" or not self._search.lots.is_exhausted:
                return
            proven = solved.solution.bound
        else:
            brief = effort._replace(clock=effort.clock.alongside(), share=effort.share / 3)
            solved = self._solve(level, brief if is_first else effort)
            yield self._judged(solved, proven, effort)

        if solved.solution.cost > self._proven_up_to:
            self._widen(solved.solution.cost)
            first, solved = solved, self._solve(level, effort)
            # A wide bound can lead the search astray.
            if first.solution.cost < solved.solution.cost:
                again = self._solve(level, effort._replace(share=0, share_for_a_plan=0))
                solved = self._judged(again, solved.solution.bound, effort)
        if self._unbounded.any():
            solved = self._without_assuming(solved, level, effort)
        if solved.solution.status == "stopped" and proven > solved.solution.bound:
            solved = self._judged(solved, proven, effort)
        yield solved

    def _widen(self, cost: float) -> None:
        """Build the program again, with a bound that holds for every plan up to a little over this cost."""
        lots, self._unbounded = lots_within(self.program, self._lots, 1.5 * cost)
        self._proven_up_to, self._widest = 1.5 * cost, lots
        self.program = build(self.data, self._extra, lots=lots)
        self.solver, plans = Solver(self.program, self.program.usual), self._search.plans
        self._search = WholeSearch(self.data, self.program, self.solver, plans, self.has_lots)

    def _without_assuming(self, solved: Solved, level: float, effort: Effort) -> Solved:
        """Some lots have no proven bound. Claim only what a search with none on them shows."""
        if solved.solution.duals.size:
            program = relaxed(unbounded(self.at(level), self._unbounded))
            if self.solver.solve(program).cost >= solved.solution.cost * (1 - _EXACT):
                return solved
        free = unbounded(self.at(level), self._unbounded)
        found = effort.clock.solve(self.solver, free)
        if found.status == "infeasible":
            return solved
        bound = max(found.bound, self.solver.solve(relaxed(free)).cost)
        solved = self._judged(solved, bound, effort)
        is_proven = solved.solution.status == "optimal"
        return (
            solved
            if is_proven
            else solved._replace(largest_lot=float(self._widest[self._unbounded].max()))
        )

    def _judged(self, solved: Solved, bound: float, effort: Effort) -> Solved:
        """With this as the cost that no plan can beat."""
        is_close = solved.solution.found and self._is_close(
            solved.program, solved.solution.cost, bound, effort.within
        )
        status: Outcome = "optimal" if is_close else "stopped"
        return solved._replace(
            solution=solved.solution._replace(status=status, bound=bound, duals=np.empty(0))
        )

    def _is_close(self, program: Program, cost: float, bound: float, within: float) -> bool:
        dust = _EXACT * cost + 1e-11 * float((program.cost * program.size).sum())
        allowed = Standing(self.data, within, bound).allowed_gap
        return cost - bound <= max(allowed * 1.0005, dust)

    def _solve(self, commitment: float, effort: Effort) -> Solved:
        data, program = self.data, self.at(commitment)
        # Breaking ties chooses among the cheapest too. Prices need the main plan's own vertex.
        is_main = commitment == data.problem.commitment
        is_plain = effort.is_shown and not data.whole and not is_main and len(data.periods) > 1
        solve = self.solver.solve if is_plain else self.solve_fractional
        solution = None if self.has_many_lots else solve(relaxed(program))
        if solution is None or (solution.found and not is_a_plan(data, program, solution.x)):
            found = self._search.run(program, commitment, solution, effort)
            solution = self._settled(program, found, commitment, effort)
        if not solution.found:
            return Solved(program, solution, None)
        # The solution stays a vertex, which the prices need. The plan may lie between several.
        x = solution.x
        tied: Mask | None = np.ones(len(data.periods), dtype=bool)
        if effort.is_shown and not self._is_rough(program, solution):
            with effort.clock.unless_out_of_time():
                x, tied = self._smoothest(program, solution, is_main)
        return Solved(program, solution, plan_from(data, Values(program, x, commitment)), tied)

    def _is_rough(self, program: Program, solution: Solution) -> bool:
        """With many lots and a wide gap, a choice among equally cheap plans is not worth its time."""
        is_close = self._is_close(program, solution.cost, solution.bound, CLOSE_ENOUGH)
        return self.has_many_lots and not is_close

    def _smoothest(
        self, program: Program, solution: Solution, is_main: bool
    ) -> tuple[Floats, Mask | None]:
        held, best = program, solution
        if self.data.whole:
            held = holding(program, solution.x, program.whole)
            best = self.solver.solve(held)
        if not best.found:
            return solution.x, None
        smooth, tied = break_ties(self.data, held, best, self.solver, is_main)
        return smooth if is_tidy(self.data, program, smooth) else solution.x, tied

    def solve_fractional(self, program: Program) -> Solution:
        best = self.solver.solve(program)
        if not best.found:
            return best
        if self._basis is None and not self.is_small:
            self._basis = self.solver.basis()
        with contextlib.suppress(OutOfTime):  # It is as cheap without.
            best = preferred(self.solver, program, best, self.program.preferences)
        return best

    def solve_held(self, held: Program, x: Floats) -> tuple[Program, Solution]:
        """For prices: ``held`` is in fractions, with the set-ups of ``x``. It may gain bounds."""
        if self.has_many_lots:
            return self._search.lots.trials.priced(held, x)
        return held, self.solve_fractional(held)

    def _settled(self, program: Program, best: Solution, level: float, effort: Effort) -> Solution:
        """What a search has found, made exact and judged by its bound."""
        if best.found:
            x, clock = tidied(self.data, program, best.x), effort.clock
            if not self._is_rough(program, best):
                with clock.unless_out_of_time():
                    x = self._balanced(
                        program, without_waste(self.data, program, best, clock.left / 10)
                    )
            cost = float(program.cost @ x) + program.constant
            self._search.plans.append((level, x))
            is_close = self._is_close(program, cost, best.bound, effort.within)
            best = best._replace(x=x, cost=cost, status="optimal" if is_close else "stopped")
        if best.status == "stopped":
            effort.clock.cut()
        return best

    def _balanced(self, program: Program, x: Floats) -> Floats:
        """The rest is solved again, so that it balances the rounded whole numbers exactly."""
        while (rest := self.solve_fractional(holding(program, x, program.whole))).found:
            x = tidied(self.data, program, rest.x)
            if is_tidy(self.data, program, rest.x):
                break
        return x


def _shape(program: Program) -> object:
    return len(program.rhs), [(key.name, each.shape) for key, each in program.variables.items()]
