"""A problem's routes, components and rules as the rows of their sheets."""

from collections.abc import Iterator
from itertools import groupby
from typing import Any

from smoothplan.catalogue import inputs
from smoothplan.model.problem import Problem
from smoothplan.model.routes import BY_PERIOD, Route

Rows = list[list[Any]]


def component_rows(problem: Problem) -> Rows:
    rows = [
        {"Product": p.name, "Component": part, "Quantity": quantity, "Route": route}
        for p in problem.products
        for route, parts in [(None, p.components), *((r.name, r.components) for r in p.routes)]
        for part, quantity in (parts or {}).items()
    ]
    return _table(rows)


def route_rows(problem: Problem) -> Rows:
    rows = []
    for p in problem.products:
        for route in p.routes:
            names = {"Product": None if p.name == "Demand" else p.name, "Route": route.name}
            by_period = [_route_figures(problem, route, t) for t in range(len(problem.periods))]
            rows += [names | span | figures for span, figures in _runs(problem, by_period)]
    return _table(rows)


def _route_figures(problem: Problem, route: Route, t: int) -> dict[str, Any] | None:
    if not _in(route.is_open, t):
        return None
    declared = (each for each in inputs.on("Routes").values() if each.field in BY_PERIOD)
    found = {each.name: getattr(route, each.field) for each in declared}
    for name in (each.name for each in problem.resources):
        found[name] = (route.resource_hours or {}).get(name)
        found[f"{inputs.SETUP_TIME.name}: {name}"] = (route.resource_setup_time or {}).get(name)
    return {name: _in(value, t) for name, value in found.items()} | {"Bought": route.bought or None}


def rule_rows(problem: Problem) -> Rows:
    rows = []
    for rule in problem.own_rules:
        once = {
            "Per": rule.per,
            "At least": rule.at_least,
            "At most": rule.at_most,
            "Penalty": rule.penalty,
        }
        for term in rule.terms:
            names = {
                "Rule": rule.name,
                "Quantity": term.quantity,
                "Of": term.of,
                "Route": term.route,
            }
            by_period = [_in(term.times, t) for t in range(len(problem.periods))]
            for span, times in _runs(problem, by_period):
                rows.append(names | {"Times": times} | span | once)
                once = dict.fromkeys(once)
    return _table(rows, keeps_empty=True)


def _in(value: Any, t: int) -> Any:
    return value[t] if isinstance(value, tuple) else value


def _runs(problem: Problem, by_period: list[Any]) -> Iterator[tuple[dict[str, Any], Any]]:
    """From, To and the value, for each run of periods that have the same one. None is left out."""
    for value, run in groupby(zip(problem.periods, by_period), key=lambda pair: pair[1]):
        periods = [period for period, _ in run]
        ends = (None, None) if len(periods) == len(by_period) else (periods[0], periods[-1])
        if value is not None:
            yield dict(zip(("From", "To"), ends)), value


def _table(rows: list[dict[str, Any]], keeps_empty: bool = False) -> Rows:
    headings = [
        h
        for h in (rows[0] if rows else ())
        if keeps_empty or any(row[h] is not None for row in rows)
    ]
    return [headings, *([row[heading] for heading in headings] for row in rows)]
