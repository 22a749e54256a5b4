"""Why there is no plan: where it first fails, by how much, and what would mend it."""

from dataclasses import dataclass

from smoothplan.analysis.no_plan.failure import SEVERAL, Failure, When, through
from smoothplan.analysis.no_plan.mends import feasibility_program, least_give
from smoothplan.analysis.no_plan.remedies import Mend, smallest_mends
from smoothplan.catalogue import inputs
from smoothplan.features.in_use import Model
from smoothplan.features.shortcuts import Shortcut
from smoothplan.model.arrays import Floats, tidy_number
from smoothplan.planning.clock import Clock
from smoothplan.planning.planner import has_many_lots
from smoothplan.solver.highs import relaxed
from smoothplan.solver.keys import Bound
from smoothplan.solver.program import Program
from smoothplan.words import count, figure, listing

_UNKNOWN = "unknown"
_CAUSES = {
    "capacity": "capacity to date is less than demand to date",
    "whole numbers": "no plan in whole units or whole workers fits the limits",
    SEVERAL: "several limits conflict, and changing one kind alone is not enough",
    _UNKNOWN: "there was no time to find the cause",
}
_NAMED_CAUSES = (
    "resource hours",
    "resource overtime",
    "resource minimum hours",
    "route maximum output",
    "own rule",
)
_MENDS_SHARE = 0.85
"""Of the time that is left. A change that works is worth more than the period."""
_DEMAND = Bound(inputs.DEMAND)


@dataclass(frozen=True, eq=False)
class Shortfall:
    period: int
    """The first period that cannot be served, counted from 0; or a later one, unless ``is_first``."""
    units: float | None
    """No less demand than this would have to go. None where that cannot help, or is not known."""
    cause: str
    explanation: str
    mends: tuple[Mend, ...]
    """The first gives the best plan that was found."""
    short: Floats | None
    """The demand that this plan leaves unmet, by product and period."""
    is_proven: bool = True
    """There is no plan. Otherwise the search has only found none, and ``period`` is the last."""
    is_first: bool = True
    is_complete: bool = True
    """Every kind of change was tried to the end, so one that is not listed would not help by itself."""

    def when(self, periods: list[str]) -> str:
        """After "It" or "The plan"."""
        return f"{'first fails in' if self.is_first else 'fails by'} {periods[self.period]}"


def diagnose(data: Model, clock: Clock, is_proven: bool = True) -> Shortfall:
    """Without ``is_proven``, the search for a plan ran out of time, and only the changes are sure."""
    cuts, many_lots = clock.cuts, has_many_lots(data, feasibility_program(data))
    if many_lots:
        from smoothplan.analysis.no_plan.roomy import roomy_mends

        mends = roomy_mends(data, clock.part_of_the_rest(_MENDS_SHARE if is_proven else 1))
    else:
        mends = smallest_mends(data, clock.part_of_the_rest(_MENDS_SHARE))
    is_complete = clock.cuts == cuts and not many_lots

    when, blamed = When(len(data.periods) - 1, False), _UNKNOWN
    if is_proven:
        when = (failure := Failure(data, clock)).when()
        with clock.in_time():
            blamed = _UNKNOWN if many_lots else failure.cause(when.period)
    cause = _that_can_be_mended(data, blamed, [mend.kind for mend in mends], is_complete)
    mends.sort(key=lambda mend: (mend.kind != "demand", mend.kind != cause))
    explanation = _explanation(data, cause, mends, is_proven)
    if cause == "capacity" and is_proven:
        explanation += _to_date(data, when.period, clock)

    units = short = None
    if mends and mends[0].kind == "demand":
        short = data.demand - Model(mends[0].problem).demand
        least = (
            mends[0].given if mends[0].is_proven else _least_in_fractions(data, clock, is_proven)
        )
        units = tidy_number(float(f"{least:.11g}")) if least or mends[0].is_proven else None
    return Shortfall(
        when.period,
        units,
        cause,
        explanation,
        tuple(mends),
        short,
        is_proven,
        when.is_first,
        is_complete,
    )


def _that_can_be_mended(data: Model, cause: str, mended: list[str], is_complete: bool) -> str:
    """A limit is blamed only if changing it alone gives a plan; and several, only if none does."""
    if cause != SEVERAL and (cause in mended or (cause == "capacity" and "demand" in mended)):
        return cause
    for _, limit in data.limits:
        if limit.kind in mended:
            return limit.kind if limit.cause else "capacity"
    if "whole numbers" in mended:
        return "whole numbers"
    return SEVERAL if is_complete else _UNKNOWN


def _explanation(data: Model, cause: str, mends: list[Mend], is_proven: bool) -> str:
    causes = _CAUSES | {limit.kind: limit.cause for _, limit in data.limits if limit.cause}
    text = causes[cause] if is_proven or cause == _UNKNOWN else f"perhaps {causes[cause]}"
    named = (c.name.partition(": ")[2] for m in mends if m.kind == cause for c in m.changes)
    if cause in _NAMED_CAUSES and (names := list(dict.fromkeys(named))):
        text += f" ({listing(names)})"
    return text


def _least_dropped(data: Model, program: Program, clock: Clock) -> Floats | None:
    """Demand by product and period, of which no smaller total can go. None if that is not known."""
    gives, cuts = None, clock.cuts
    with clock.in_time():
        gives = least_give(relaxed(program) if has_many_lots(data, program) else program, clock)
    return gives[_DEMAND] if gives and clock.cuts == cuts else None


def _least_in_fractions(data: Model, clock: Clock, is_proven: bool) -> float:
    """The demand that would have to go even if nothing had to be whole."""
    program = relaxed(feasibility_program(data, [_DEMAND]))
    dropped = _least_dropped(data, program, clock) if is_proven else None
    return 0.0 if dropped is None else float(dropped.sum())


def _to_date(data: Model, period: int, clock: Clock) -> str:
    dropped = _least_dropped(data, through(feasibility_program(data, [_DEMAND]), period), clock)
    if dropped is None:
        return ""
    to_date = slice(0, period + 1)
    demand, short = data.demand[:, to_date].sum(), dropped[:, to_date].sum()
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
