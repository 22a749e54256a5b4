"""The quantities that the planner's own rules count, read off a plan."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from smoothplan.model.arrays import Arrays, Floats, Mask
from smoothplan.model.own_rules import Rule, Term
from smoothplan.model.plan import Plan


def named(owners: Sequence[Any], name: str | None) -> Mask:
    """Those with this name; all, for None."""
    return np.array([name in (None, owner.name) for owner in owners], dtype=bool)


def measured(data: Arrays, plan: Plan, rule: Rule) -> tuple[Floats, float]:
    """The rule's sum in each period, NaN in those that it does not cover; and the size of its parts."""
    times = data.table((term.times for term in rule.terms), np.nan)
    parts = times * np.array([_quantity(data, plan, term) for term in rule.terms])
    typical = np.nansum(np.abs(parts)) + np.nan_to_num(np.abs(times)).max() * float(data.size.max())
    return np.where(np.isnan(times).all(0), np.nan, np.nansum(parts, axis=0)), float(typical) or 1.0


def _quantity(data: Arrays, plan: Plan, term: Term) -> Floats:
    problem, routes, quantity = data.problem, data.routes, term.quantity
    if quantity in ("Workers", "Hires", "Layoffs"):
        field = {"Workers": "workers", "Hires": "hired", "Layoffs": "laid_off"}[quantity]
        return np.asarray(getattr(plan.classes, field)[named(problem.classes, term.of)].sum(0))
    if quantity in ("Hours", "Open") and (shifts := named(data.shifts, term.of)).any():
        are_open = plan.open_shifts if _has_a_choice(data) else np.ones_like(plan.used)
        return np.asarray((plan.used if quantity == "Hours" else are_open)[shifts].sum(0))
    if quantity in ("Hours", "Open", "Overtime"):
        figures = {
            "Hours": plan.resource_hours,
            "Open": plan.open_resources,
            "Overtime": plan.overtime,
        }
        return np.asarray(figures[quantity][named(problem.resources, term.of)].sum(0))
    if term.route is not None:
        is_meant = {"Output": ~routes.is_bought, "Bought": routes.is_bought}.get(quantity, True)
        units = plan.route_setups if quantity == "Setups" else plan.started
        return np.asarray(units[routes.chosen(term.of, term.route) & is_meant].sum(0))
    units = data.demand - plan.lost if quantity == "Sales" else getattr(plan, quantity.lower())
    return np.asarray(units[named(problem.products, term.of)].sum(0))


def _has_a_choice(data: Arrays) -> bool:
    return any(shift.opens_by_choice for shift in data.shifts)
