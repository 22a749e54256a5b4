"""The period by which a problem fails, and the kind of limit that is to blame there."""

from typing import NamedTuple

import numpy as np

from smoothplan.analysis.no_plan.mends import feasibility_program
from smoothplan.analysis.no_plan.searched import spots, without
from smoothplan.errors import InputError
from smoothplan.features.in_use import Model
from smoothplan.features.parts import Limit
from smoothplan.planning.clock import Clock
from smoothplan.planning.planner import Block, Planner, has_many_lots
from smoothplan.planning.search import SMALL
from smoothplan.solver.highs import Solver, relaxed
from smoothplan.solver.part import enforced_part
from smoothplan.solver.program import Program

SEVERAL = "several limits"


def has_plan_in_fractions(data: Model) -> bool:
    planner = Planner(data)
    program = relaxed(planner.at(data.problem.commitment))
    # Presolve takes the set-ups out, which is worth more than the usual start.
    return (Solver(program) if planner.has_many_lots else planner.solver).solve(program).found


def through(program: Program, last: int) -> Program:
    """Only what must hold up to the end of period ``last``, at no cost."""
    row_period = np.zeros(len(program.rhs), dtype=np.intp)
    np.maximum.at(row_period, program.row, program.period[program.column])
    lower = np.where(program.period > last, 0, program.lower)
    return program._replace(cost=program.cost * 0, lower=lower, active=row_period <= last)


class When(NamedTuple):
    period: int
    """The limits cannot all hold up to the end of this one."""
    is_first: bool
    """It is proven that they can up to the one before."""


class Failure:
    """Of a problem that is known to have no plan, perhaps only under a ``rule`` of thumb."""

    def __init__(self, data: Model, clock: Clock, rule: Block | None = None) -> None:
        self._data, self._clock, self._rule = data, clock, rule
        self._program = feasibility_program(data, rule=rule)
        self._solver = Solver(self._program, self._program.usual)
        self._in_fractions = has_many_lots(data, self._program) and rule is None
        """HiGHS would not finish a search in whole numbers."""

    def when(self) -> When:
        """By bisection, for as long as there is time."""
        low, high, cuts = 0, len(self._data.periods) - 1, self._clock.cuts
        with self._clock.in_time():
            while low < high:
                middle = (low + high) // 2
                low, high = (
                    (low, middle) if self._fails(self._program, middle) else (middle + 1, high)
                )
        return When(high, not high or (self._clock.cuts == cuts and not self._in_fractions))

    def cause(self, period: int) -> str:
        """The first kind of limit without which the periods up to this one have a plan."""
        data, program = self._data, self._program
        limits = [limit for _, limit in data.limits]
        is_about_whole = bool(program.whole.any()) and not self._fails(relaxed(program), period)
        for limit in (each for each in limits if each.is_about_lots):
            if self._is_the_obstacle(limit, period, is_about_whole):
                return limit.kind
        if is_about_whole and data.in_fractions() != data.problem:
            return "whole numbers"
        if self._rule:  # A rule of thumb that more capacity would allow is short of capacity.
            limits = [limit for limit in limits if limit.kind != "demand"]
            limits.sort(
                key=lambda limit: not (limit.input.kind.ceiling and limit.input.owner != "limits")
            )
        for limit in limits:
            if self._is_the_obstacle(limit, period, is_about_whole):
                return limit.kind if limit.cause else "capacity"
        return SEVERAL

    def _is_the_obstacle(self, limit: Limit, period: int, in_whole_numbers: bool) -> bool:
        data = self._data
        if limit.is_searched:
            if not spots(data.problem, limit.input):
                return False
            try:
                eased = Model(without(data.problem, limit.input))
            except InputError:
                return False
            return not self._fails(feasibility_program(eased, rule=self._rule), period)
        if not any(name in self._program.limits for name in limit.bounds):
            return False
        soft = feasibility_program(data, limit.bounds, self._rule)
        return not self._fails(soft if in_whole_numbers else relaxed(soft), period)

    def _fails(self, whole_plan: Program, last: int) -> bool:
        """Whether it is proven that this program cannot hold up to the end of that period."""
        part, solver = through(whole_plan, last), None
        if (self._rule and len(part.cost) > SMALL) or self._in_fractions:
            # Presolve then leaves little to solve. With no costs to go by, the solver would wander.
            part = part if self._rule else part._replace(cost=whole_plan.cost)
            is_possible = enforced_part(part).solve(part).found
        else:
            is_same = whole_plan.value is self._program.value
            solver = self._solver if is_same else Solver(part, part.usual)
            is_possible = solver.solve(relaxed(part._replace(cost=whole_plan.cost))).found
        if not is_possible or not part.whole.any() or self._in_fractions:
            return not is_possible
        return self._clock.solve(solver or Solver(part), part).status == "infeasible"
