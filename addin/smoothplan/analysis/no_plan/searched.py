"""Mends for the rules that are no bound in the program, such as a lot size: found by trial."""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from smoothplan.catalogue import inputs
from smoothplan.catalogue.kinds import Input
from smoothplan.errors import InputError
from smoothplan.model.problem import Problem
from smoothplan.model.structure import by_period

_MOST_TRIED, _HALVINGS = 12, 10


class Spot(NamedTuple):
    """Where one product, route or class of worker has a rule."""

    owner: int
    rule: Input
    resource: str | None = None
    route: int | None = None


def spots(problem: Problem, *rules: Input) -> dict[Spot, float]:
    """Those that could be eased, with their values. Of one that varies by period, the highest."""
    found = (each for rule in rules for each in _spots(problem, rule))
    highest = (
        (s, max((v for v in by_period(value, 1) if v is not None), default=None))
        for s, value in found
    )
    return {
        spot: value
        for spot, value in highest
        if value is not None
        and (value < _no_rule(problem, spot) if spot.rule.kind.ceiling else value)
    }


def _no_rule(problem: Problem, spot: Spot) -> float:
    """The value at which it stops nothing. A ceiling, such as a shelf life, is in periods."""
    return float(len(problem.periods)) if spot.rule.kind.ceiling else 0.0


def _spots(problem: Problem, rule: Input) -> Iterator[tuple[Spot, Any]]:
    for p, owner in enumerate(problem.classes if rule.owner == "workforce" else problem.products):
        for route, holder in [(None, owner), *enumerate(getattr(owner, "routes", ()))]:
            yield Spot(p, rule, None, route), getattr(holder, rule.field, None)
            if rule is inputs.SETUP_TIME:
                times = (getattr(holder, "resource_setup_time", None) or {}).items()
                yield from ((Spot(p, rule, name, route), hours) for name, hours in times)


def with_values(problem: Problem, values: Mapping[Spot, float]) -> Problem:
    products: list[Any] = list(problem.products)
    classes: list[Any] = list(problem.classes)
    for spot, value in values.items():
        owners, p = classes if spot.rule.owner == "workforce" else products, spot.owner
        if spot.route is None:
            owners[p] = _eased(owners[p], spot, value)
        else:
            routes = list(owners[p].routes)
            routes[spot.route] = _eased(routes[spot.route], spot, value)
            owners[p] = replace(owners[p], routes=routes)
    problem = replace(problem, products=products)
    return problem.with_classes(classes) if tuple(classes) != problem.classes else problem


def _eased(holder: Any, spot: Spot, value: float) -> Any:
    def at_most(old: Any) -> Any:
        return [v and min(v, value) for v in old] if isinstance(old, tuple) else value

    if spot.resource is None:
        return replace(holder, **{spot.rule.field: at_most(getattr(holder, spot.rule.field))})
    times = holder.resource_setup_time
    return replace(
        holder, resource_setup_time={**times, spot.resource: at_most(times[spot.resource])}
    )


def without(problem: Problem, *rules: Input) -> Problem:
    """Raises `InputError` where the problem cannot do without them."""
    return with_values(problem, no_rules(problem, *rules))


def no_rules(problem: Problem, *rules: Input) -> dict[Spot, float]:
    """The values at which these rules stop nothing."""
    return {spot: _no_rule(problem, spot) for spot in spots(problem, *rules)}


def nearest_values(
    problem: Problem, rules: tuple[Input, ...], has_plan: Callable[[Problem], bool]
) -> dict[Spot, float] | None:
    """New values for those that must move. With many products, only the first are tried one by one."""
    old, new = spots(problem, *rules), no_rules(problem, *rules)

    def works(changes: dict[Spot, float]) -> bool:
        try:
            return has_plan(with_values(problem, new | changes))
        except InputError:
            return False

    if not old or not works({}):
        return None
    for spot in list(old)[: 4 * _MOST_TRIED]:
        if works({spot: old[spot]}):
            del new[spot]
    # A smaller multiple is no sure relief, so that rule is dropped whole.
    for spot in [each for each in new if each.rule is not inputs.LOT_MULTIPLE][:_MOST_TRIED]:
        step = 1.0  # One that a sentence shows in full.
        if spot.rule.kind.measure != "periods" or spot.rule.bound is None:
            step = max(0.01, 10.0 ** (math.floor(math.log10(old[spot])) - 2))
        good, bad = round(new[spot] / step), math.ceil(old[spot] / step - 1e-9)
        for _ in range(_HALVINGS):
            if abs(bad - good) > 1:
                middle = (good + bad) // 2
                good, bad = (
                    (middle, bad) if works({spot: round(middle * step, 2)}) else (good, middle)
                )
        new[spot] = round(float(good * step), 2)
    return new or None


def label(problem: Problem, spot: Spot) -> str:
    where = f" on {spot.resource}" if spot.resource else ""
    if spot.rule.owner == "workforce":
        return (
            f"{spot.rule.name}: {problem.classes[spot.owner].name}"
            if problem.classes[1:]
            else spot.rule.name
        )
    product = problem.products[spot.owner]
    names = [product.name] if problem.products[1:] else []
    names += [] if spot.route is None else [product.routes[spot.route].name]
    return ": ".join(filter(None, (spot.rule.name + where, " on ".join(names))))
