"""Among equally cheap plans: the one on time, then the smoothest, then the one with the least stock."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from smoothplan.features.in_use import Model
from smoothplan.features.keys import (
    OUTPUT,
    STOCK,
)
from smoothplan.features.shortcuts import Shortcut
from smoothplan.model.arrays import Floats, Mask
from smoothplan.solver.faces import free_part, held_by_rows
from smoothplan.solver.highs import Solution, Solver
from smoothplan.solver.part import Part
from smoothplan.solver.program import RESOLUTION, Program


def break_ties(
    data: Model, program: Program, best: Solution, last: Solver, is_main: bool
) -> tuple[Floats, Mask]:
    """The chosen solution, and the periods whose output another equally good plan might change.

    ``last`` has just found ``best``.
    """
    count = len(program.cost)
    lower, upper = program.face(best.x, best.duals)
    dust, untied = RESOLUTION * program.size, np.zeros(len(data.periods), dtype=bool)
    is_at_a_bound = (best.x <= lower + dust) | (best.x >= upper - dust)
    if (
        len(data.periods) < 2
        or not (is_at_a_bound & (lower < upper)).any()
        or last.is_one_point(lower, upper)
    ):
        return best.x, untied
    wider = _with_steps(held_by_rows(program._replace(lower=lower, upper=upper), best.x), data)
    solver, x = free_part(wider), best.x
    steps = len(wider.cost) - count

    def narrowed(current: Program, weights: Floats) -> Program:
        nonlocal x
        counts = (weights > 0) & (current.lower < current.upper)
        if not counts[count:].any() and (x <= current.lower[:count])[counts[:count]].all():
            return current._replace(upper=np.where(counts, current.lower, current.upper))
        staged = current._replace(cost=weights)
        if not (found := solver.solve(staged)).found:
            return current
        x, (low, high) = found.x[:count], staged.face(found.x, found.duals)
        return staged._replace(lower=low, upper=high)

    wider = narrowed(wider, _longer(_failings(data, program), steps))
    # Only the main plan's intervals need to know which, and where periods are tied there are none.
    tied = (
        ~untied
        if not data.allows(Shortcut.SEPARATE_PERIODS) or not is_main
        else _tied_periods(data, wider, solver)
    )
    if tied.any():
        wider = narrowed(wider, np.pad(np.ones(steps) / data.size.sum(), (count, 0)))
    if not solver.is_one_point(wider):
        narrowed(wider, _longer(program.preferences, steps))
    return x, tied


def _tied_periods(data: Model, program: Program, solver: Part) -> Mask:
    """A plan whose output can move at all moves under one of two opposite sets of odd weights."""
    probe, output = np.zeros_like(program.cost), program.variables[OUTPUT]
    probe[output] = np.sin(1e3 * np.sqrt(2.0 + output)) / data.size
    ends = [solver.solve(program._replace(cost=sign * probe)) for sign in (1, -1)]
    if not all(end.found for end in ends):
        return np.ones(len(data.periods), dtype=bool)
    return np.asarray((np.abs(ends[0].x - ends[1].x)[output] > 1e-7 * data.size).any(0))


def _failings(data: Model, program: Program) -> Floats:
    """Demand that is late or let go; and units that nobody needs, which paid hours make for free."""
    weights = np.zeros_like(program.cost)
    for flow in data.flows_that("dropped", "owed"):
        variables = program.variables[flow.variables]
        weights[variables] = program.preferences[variables]
    weights[program.variables[STOCK][:, -1:]] = 1 / data.size
    weights[program.variables[STOCK][:, :-1]] = (1 - data.kept) / data.size
    return weights


def _with_steps(program: Program, data: Model) -> Program:
    """Two more variables for each period but the first: the rise and the fall of all output."""
    output, size = program.variables[OUTPUT], float(data.size.sum())
    count, steps = len(program.cost), output.shape[1] - 1
    rows = len(program.rhs) + np.arange(steps)
    each = np.broadcast_to(rows, output[:, 1:].shape).ravel()
    row = np.concatenate([program.row, each, each, rows, rows])
    new = count + np.arange(2 * steps)
    column = np.concatenate([program.column, output[:, 1:].ravel(), output[:, :-1].ravel(), new])
    signs = np.repeat([1.0, -1, -1, 1], [each.size, each.size, steps, steps])
    order = np.argsort(column, kind="stable")
    return program._replace(
        cost=_longer(program.cost, 2 * steps),
        constant=0.0,
        lower=_longer(program.lower, 2 * steps),
        upper=_longer(program.upper, 2 * steps, np.inf),
        whole=_longer(program.whole, 2 * steps),
        size=_longer(program.size, 2 * steps, size),
        rhs=_longer(program.rhs, steps),
        active=_longer(program.active, steps, True),
        row_size=_longer(program.row_size, steps, size),
        row=row[order],
        column=column[order],
        value=np.concatenate([program.value, signs])[order],
    )


def _longer(values: NDArray[Any], more: int, fill: float = 0) -> NDArray[Any]:
    """Ten times as quick as `np.pad`."""
    return np.concatenate([values, np.full(more, fill, values.dtype)])
