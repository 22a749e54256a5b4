"""The few figures that stand beside the total, and what to do in the first open period."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

import numpy as np

from smoothplan.analysis.horizon import wound_down
from smoothplan.catalogue import inputs
from smoothplan.features.in_use import Model
from smoothplan.model.plan import Plan
from smoothplan.report.sheets.choices import openings
from smoothplan.words import count, listing

PEAK_STOCK = "Peak stock"


class Headline(NamedTuple):
    name: str
    value: float
    kind: Literal["share", "quantity"]


class Order(NamedTuple):
    """Units of one product to start in one way."""

    verb: Literal["Make", "Buy"]
    what: str
    units: float


def headlines(data: Model, plan: Plan) -> Iterator[Headline]:
    """Products are not added up: each figure is that of the one for which it is worst."""
    products = data.problem.products

    def named(title: str, p: int) -> str:
        return f"{title}: {products[p].name}" if products[1:] else title

    served = data.demand - plan.lost
    on_time, wanted = (served - np.minimum(plan.backlog, served)).sum(1), data.demand.sum(1)
    if wanted.any():
        shares = np.where(wanted > 0, on_time / np.where(wanted > 0, wanted, 1), 1.0)
        title, p = "Demand met on time", int(shares.argmin())
        # Rounded down, so that 100% means all of it.
        share = np.floor(shares[p] * 1000 + 1e-9) / 1000
        yield Headline(
            title if share == 1 or not products[1:] else named(f"{title}, at worst", p),
            share,
            "share",
        )
    p, t = divmod(int(plan.stock.argmax()), len(data.periods))
    title = named(f"{PEAK_STOCK}, in {data.periods[t]}", p) if plan.stock.any() else PEAK_STOCK
    yield Headline(title, plan.stock.max(), "quantity")
    if data.problem.shifts[1:]:
        title = f"{data.hour.capitalize()}s beyond {data.problem.shifts[0].name}"
        yield Headline(title, plan.used[1:].sum(), "quantity")
    if any(each.overtime_cost is not None for each in data.problem.resources):
        yield Headline("Overtime hours on machines", plan.overtime.sum(), "quantity")
    yield from _busiest(data, plan)
    if plan.classes is not None:
        yield Headline("Most workers", plan.workers.max(), "quantity")


def _busiest(data: Model, plan: Plan) -> Iterator[Headline]:
    """Over the whole plan, against the regular hours of what is open."""
    problem = data.problem
    loads = [
        *zip(problem.shifts, plan.used, plan.available),
        *zip(problem.resources, plan.resource_hours, data.regular_hours(plan)),
    ]
    shares = {
        each.name: used.sum() / most.sum() for each, used, most in loads if 0 < most.sum() < np.inf
    }
    if shares:
        name = max(shares, key=lambda name: shares[name])
        yield Headline(
            f"Load on {name}" + (", the busiest" if loads[1:] else ""), shares[name], "share"
        )


def first_open_period(data: Model) -> int | None:
    """The first whose output is not all fixed. None if the end of the plan bends it."""
    own, shared = (~np.isnan(limits[inputs.FIXED_OUTPUT]) for limits in (data.own, data.shared))
    is_fixed = own.all(0) | (shared.ravel() & (len(own) == 1))
    t = int(is_fixed.argmin())
    return None if is_fixed.all() or wound_down(data)[t] else t


def orders(data: Model, plan: Plan, t: int) -> list[Order]:
    routes, products, found = data.routes, data.problem.products, []
    names = [each.name if each.name != "Demand" else "" for each in products]
    for r, units in enumerate((plan.started if routes.are_given else plan.output)[:, t]):
        is_bought, name = routes.is_bought[r], routes.names[r]
        way = f"{'from' if is_bought else 'on'} {name}" if name else ""
        found.append(
            Order(
                "Buy" if is_bought else "Make", f"{names[routes.product[r]]} {way}".strip(), units
            )
        )
    found += [
        Order("Buy", f"{name} from Subcontract".strip(), units)
        for name, units in zip(names, plan.subcontracted[:, t])
    ]
    return [each for each in found if each.units]


def crew_changes(data: Model, plan: Plan, t: int) -> Iterator[str]:
    """Less than half a worker is no advice."""
    classes, said = data.problem.classes, []
    for c, each in enumerate(classes):
        assert plan.classes
        for verb, workers in (
            ("hire", plan.classes.hired[c, t]),
            ("lay off", plan.classes.laid_off[c, t]),
        ):
            if workers >= 0.5:
                said.append(
                    f"{verb} {count(workers, 'worker')}"
                    + (f" ({each.name})" if classes[1:] else "")
                )
    if said:
        yield f"{listing(said)[0].upper()}{listing(said)[1:]}."
    states = [(name, row[t]) for name, row in openings(data, plan)]
    for title, names in (
        ("Open", [name if n == 1 else f"{n:g} of {name}" for name, n in states if n]),
        ("Closed", [name for name, n in states if not n]),
    ):
        if names:
            yield f"{title}: {listing(names, 8)}."
