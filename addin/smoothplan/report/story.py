"""What to do, and when: the plan in a few sentences."""

from collections.abc import Iterator
from itertools import groupby

import numpy as np

from smoothplan.features.in_use import Model
from smoothplan.model.arrays import Floats, Mask
from smoothplan.model.plan import Plan
from smoothplan.words import count, figure, listing, span

_MOST_NAMED, _MOST_SPANS = 5, 4


def story(data: Model, plan: Plan) -> list[str]:
    parts = (
        _output(data, plan),
        *_shifts(data, plan),
        *_head_count(data, plan),
        *_machines(data, plan),
    )
    return [_stock(data, plan), *parts]


def when(data: Model, mask: Mask) -> str:
    """Such as 'from Apr to Jul and in Dec'."""
    if mask.all() and len(mask) > 1:
        return "throughout"
    runs = [[t for t, _ in run] for is_on, run in groupby(enumerate(mask), lambda e: e[1]) if is_on]
    if len(runs) > _MOST_SPANS:
        return f"in {mask.sum():,} of the {len(mask):,} periods"
    names = data.periods
    if all(len(run) <= 2 for run in runs):
        return f"in {listing([names[t] for run in runs for t in run], 8)}"
    return listing(
        [
            f"from {names[run[0]]} to {names[run[-1]]}" if run[1:] else f"in {names[run[0]]}"
            for run in runs
        ]
    )


def _stock(data: Model, plan: Plan) -> str:
    stock, opening, demand = plan.stock.sum(0), data.opening(plan.stock).sum(0), data.demand.sum(0)
    dust = 1e-6 * data.size.sum()
    rises, falls = stock > opening + dust, stock < opening - dust
    if not stock.any():
        return "Make nothing ahead: no stock is carried."
    peak = f"Stock peaks at {figure(stock.max())} at the end of {data.periods[stock.argmax()]}."
    if not rises.any():
        return f"Do not build stock{' in total' * (len(plan.stock) > 1)}. {peak}"
    text, top = f"Build stock {when(data, rises)}", int(demand.argmax())
    falls &= np.arange(len(falls)) > rises.argmax()
    if falls.any():
        # What is built after the peak is for something else, such as the closing stock.
        is_for_the_peak = falls[top] and demand[top] > demand.min() and not rises[top:].any()
        text += f", and draw on it {when(data, falls)}"
        text += f", to meet the peak of demand in {data.periods[top]}" * bool(is_for_the_peak)
    return f"{text}. {peak}"


def _output(data: Model, plan: Plan) -> str:
    output = plan.output.sum(0)
    return f"Output {span(output.min(), output.max(), 'unit')} a period."


def _shifts(data: Model, plan: Plan) -> Iterator[str]:
    names = [shift.name for shift in data.problem.shifts]
    if not 0 < len(names) <= _MOST_NAMED:
        return
    is_used, is_full = plan.used > 0, is_at(plan.used, plan.available)
    parts = [
        f"{name} {when(data, used)}"
        + (
            " (always full)"
            if (full == used).all()
            else f" (full {when(data, full)})" * bool(full.any())
        )
        for name, used, full in zip(names, is_used, is_full)
        if used.any()
    ]
    unused = [name for name, used in zip(names, is_used) if not used.any()]
    text = f"Run {'; '.join(parts)}. " * bool(parts)
    yield (
        text + f"{listing(unused)} {'are' if unused[1:] else 'is'} not needed." * bool(unused)
    ).strip()


def is_at(used: Floats, most: Floats) -> Mask:
    return np.asarray((used > 0) & (used >= most * (1 - 1e-9)))


def _head_count(data: Model, plan: Plan) -> Iterator[str]:
    if not data.problem.workforce:
        return
    changes = [
        f"{verb} {count(workers.sum(), 'worker')} {when(data, workers > 0)}"
        for verb, workers in (("hire", plan.hired), ("lay off", plan.laid_off))
        if workers.any()
    ]
    text = "; ".join(changes)
    yield (
        f"{text[:1].upper()}{text[1:]}. " * bool(text)
        + f"The head count {span(plan.workers.min(), plan.workers.max(), 'worker')}."
    )


def _machines(data: Model, plan: Plan) -> Iterator[str]:
    hours = data.regular_hours(plan)
    parts = [
        f"{resource.name} is full {when(data, full)}"
        + f", with overtime {when(data, extra > 0)}" * bool(extra.any())
        for resource, worked, most, extra in zip(
            data.problem.resources, plan.resource_hours, hours, plan.overtime
        )
        if (full := is_at(worked, most)).any()
    ]
    if parts:
        others = f" So are {len(parts) - _MOST_NAMED:,} others at times." * (
            len(parts) > _MOST_NAMED
        )
        yield f"{'; '.join(parts[:_MOST_NAMED])}.{others}"
