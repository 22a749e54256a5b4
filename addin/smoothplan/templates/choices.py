"""The drop-down lists of Routes and Rules."""

from smoothplan.catalogue import inputs
from smoothplan.model.own_rules import OWNERS
from smoothplan.model.problem import Problem

_LONGEST = 255
"""Excel's limit for a list that is typed into a cell's rule, in characters."""


def drop_downs(sheet: str, problem: Problem | None) -> dict[str, list[str]]:
    """By heading. Names that do not fit such a list are left for the planner to type."""
    products = [p.name for p in problem.products if p.name != "Demand"] if problem else []
    lists: dict[str, list[str]] = {}
    if sheet == inputs.ROUTE.sheet:
        lists = {"Product": products, "Bought": list(inputs.ROUTE_IS_BOUGHT.choices)}
    elif sheet == inputs.RULE.sheet:
        lists = {"Quantity": list(OWNERS), "Per": list(inputs.RULE_PER.choices)}
        if problem:
            others = [each.name for each in (*problem.shifts, *problem.resources)]
            lists["Of"] = (
                products + others + [each.name for each in problem.classes if problem.classes[1:]]
            )
            lists["Route"] = list(dict.fromkeys(r.name for p in problem.products for r in p.routes))
    return {heading: names for heading, names in lists.items() if _fit(names)}


def _fit(names: list[str]) -> bool:
    is_plain = not any(name.startswith("=") or {*name} & {*',;"'} for name in names)
    return is_plain and 0 < len(",".join(names)) <= _LONGEST
