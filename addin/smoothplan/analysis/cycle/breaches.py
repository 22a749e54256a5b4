"""Where, and by how much, a planner's own output breaks the limits."""

import contextlib
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from smoothplan.analysis.cycle.outputs import Outputs, set_free
from smoothplan.analysis.no_plan.mends import feasibility_program, least_give, mended
from smoothplan.analysis.no_plan.searched import without
from smoothplan.catalogue import inputs
from smoothplan.errors import InputError
from smoothplan.features.in_use import Model
from smoothplan.features.keys import (
    ARRIVALS,
)
from smoothplan.model.arrays import Floats, tidy, tidy_number
from smoothplan.model.problem import Problem
from smoothplan.planning.clock import Clock
from smoothplan.solver.builder import Builder
from smoothplan.solver.keys import Bound

SHORT = "Units that are needed"
_MISSING = Bound(inputs.MY_OUTPUT)
"""Units that the planner's output lacks."""
_NEVER_GIVE = (inputs.DEMAND, inputs.FIXED_OUTPUT, inputs.SUBCONTRACT_LIMIT)


@dataclass(frozen=True)
class Breach:
    name: str
    period: int | None
    """Counted from 0; None for a setting."""
    limit: float
    planned: float
    """What the plan has, or needs, in the limit's place."""

    @property
    def by(self) -> float:
        return float(tidy(abs(self.planned - self.limit), 100 * max(self.planned, self.limit)))


def against_fixed_output(data: Model, mine: Outputs) -> list[Breach]:
    has_all = None not in mine.whose and len(mine.whose) == len(data.demand)
    totals = [mine.units.sum(0)] if has_all else []
    found: list[Breach] = []
    for p, units in zip([*mine.whose, None], [*mine.units, *totals]):
        fixed = data.shared[inputs.FIXED_OUTPUT] if p is None else data.own[inputs.FIXED_OUTPUT][p]
        found += _where(
            data, inputs.FIXED_OUTPUT.name, p, np.where(np.isnan(fixed), units, fixed), units
        )
    return found


def find_breaches(data: Model, mine: Outputs, clock: Clock) -> tuple[Breach, ...]:
    """In the order of time. Rules on output alone are read off; the others are made to give."""
    found = [*against_fixed_output(data, mine), *_of_lots(data, mine)]
    in_time = [data.may_start.any(0) if p is None else data.may_start[p] for p in mine.whose]
    outputs = Outputs(mine.whose, mine.units * in_time)
    for p, allowed, units in zip(mine.whose, outputs.units, mine.units):
        found += _where(data, "Output that can arrive in time", p, allowed, units)
    found += _of_limits(data, outputs, clock)
    last = len(data.periods) - 1
    return tuple(sorted(found, key=lambda each: last if each.period is None else each.period))


def _named(data: Model, name: str, p: int | None) -> str:
    products = data.problem.products
    return name if p is None or not products[1:] else f"{name}: {products[p].name}"


def _where(data: Model, name: str, p: int | None, limit: Floats, units: Floats) -> Iterator[Breach]:
    size = data.size.sum() if p is None else data.size[p, 0]
    for t in np.flatnonzero(np.abs(limit - units) > 1e-9 * size).tolist():
        yield Breach(_named(data, name, p), t, tidy_number(limit[t]), tidy_number(units[t]))


def _of_lots(data: Model, mine: Outputs) -> Iterator[Breach]:
    for p, units in zip(mine.whose, mine.units):
        if data.problem.whole_units:
            yield from _where(data, "Nearest whole number", p, np.round(units), units)
        if p is None or data.problem.products[p].routes:
            continue
        least, step = data[inputs.MINIMUM_LOT][p], data[inputs.LOT_MULTIPLE][p, 0]
        yield from _where(data, "Minimum lot", p, np.maximum(units, least * (units > 0)), units)
        if step:
            yield from _where(data, "Nearest lot multiple", p, np.round(units / step) * step, units)


def _eased(data: Model) -> Problem:
    """With no rule on lots, and with cover as the minimum stock that it comes to."""
    covers = inputs.PERIODS_OF_COVER, inputs.DAYS_OF_COVER
    problem = without(set_free(data.problem), inputs.LOT_MULTIPLE, *covers)
    with contextlib.suppress(InputError):  # A rule of the planner's may need the minimum lot.
        problem = without(problem, inputs.MINIMUM_LOT)
    floors = data.peers.floor_by_period()
    products = [replace(p, minimum_stock=row) for p, row in zip(problem.products, floors.tolist())]
    return replace(problem, products=products, whole_units=False)


def _may_run_out(model: Builder, data: Model) -> None:
    if (missing := model.give(_MISSING, np.full(data.demand.shape, np.inf), data.size)) is not None:
        model.add(ARRIVALS, missing)


def _of_limits(original: Model, mine: Outputs, clock: Clock) -> Iterator[Breach]:
    data = Model(mine.fixed_in(_eased(original)))
    soft = [n for _, limit in data.limits if limit.input not in _NEVER_GIVE for n in limit.bounds]
    # Units are missing only when there is nothing else for it, and no sooner than that.
    late = 1e3 * np.linspace(2, 1, len(data.periods))
    gives = least_give(
        feasibility_program(data, [*soft, _MISSING], _may_run_out), clock, {_MISSING: late}
    )
    if gives is None:
        return
    for p, short in enumerate(gives.pop(_MISSING)):
        needed = np.maximum(data.demand[p] + data.components[:, p] @ _by_product(data, mine), short)
        yield from _where(data, SHORT, p, needed, needed - short)
    if (hours := gives.pop(Bound(inputs.SHIFT_CAPACITY), None)) is not None:
        most = data.capacity.sum(0)
        name = f"Capacity in {data.hour}s"
        yield from (
            Breach(name, t, most[t], most[t] + v) for t, v in enumerate(hours.sum(0).tolist()) if v
        )
    has_cover = not np.array_equal(data[inputs.MINIMUM_STOCK], original[inputs.MINIMUM_STOCK])
    for change in mended(data, gives)[1]:
        name = (
            change.name.replace("Minimum stock", "Minimum stock or cover")
            if has_cover
            else change.name
        )
        yield Breach(name, change.period, change.old, change.new)


def _by_product(data: Model, mine: Outputs) -> Floats:
    known = np.zeros_like(data.demand)
    for p, units in zip(mine.whose, mine.units):
        if p is not None:
            known[p] = units
    return known
