"""What routes, opening, classes of worker and the planner's own rules may be combined with.

Each fault says which input and whose it is about, so that the reader can give it a cell.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from smoothplan.catalogue import inputs
from smoothplan.catalogue.kinds import Input
from smoothplan.model.own_rules import BY_ROUTE, OWNERS, Rule, Term
from smoothplan.model.route_arrays import Routes
from smoothplan.model.structure import by_period
from smoothplan.words import listing


class Fault(NamedTuple):
    input: Input
    whose: str | None
    text: str


def combination_faults(problem: Any) -> Iterator[Fault]:
    """``problem`` need only have a problem's fields."""
    yield from _of_opening(problem)
    yield from _of_classes(problem)
    if bought := [r for p in problem.products for r in p.routes if r.bought and r.components]:
        text = f"The route '{bought[0].name}' is bought, and so uses no component. Remove one of the two."
        yield Fault(inputs.QUANTITY, None, text)
    unknown = [fault for rule in problem.own_rules for fault in _of_a_rule(problem, rule)]
    yield from unknown or _of_idle_setups(problem)


def _of_opening(problem: Any) -> Iterator[Fault]:
    for shift in (*problem.shifts, *(s for each in problem.classes for s in each.shifts or ())):
        if shift.opens_by_choice and problem.classes:
            text = (
                f"'{shift.name}' cannot be opened and closed beside a workforce, whose head count"
            )
            each = inputs.START_COST if shift.fixed_cost is None else inputs.FIXED_COST
            yield Fault(
                each, shift.name, f"{text} sets its hours. Remove this cost, or the workforce."
            )
    for each in (*problem.shifts, *problem.resources):
        if each.open_at_start is not None and each in problem.shifts and each.open_at_start > 1:
            yield Fault(inputs.OPEN_AT_START, each.name, "A shift is open or closed. Enter 1 or 0.")


def _of_classes(problem: Any) -> Iterator[Fault]:
    known = {shift.name for shift in problem.shifts}
    for each in problem.classes:
        names = [shift.name for shift in each.shifts or ()]
        if each.attrition and each.whole_workers:
            text = "Attrition takes a share of the workers, which is seldom a whole number."
            yield Fault(
                inputs.ATTRITION, each.name, f"{text} Clear it, or set Whole workers to no."
            )
        if each.shifts is not None and (
            not names or {*names} - known or len({*names}) < len(names)
        ):
            text = (
                f"The class '{each.name}' needs at least one of the plan's shifts, each named once."
            )
            yield Fault(inputs.OPENING_WORKERS, each.name, f"{text} Give it a capacity on a shift.")


def names_for(problem: Any, quantity: str) -> list[str]:
    """Those that this quantity can be of."""
    owners = {"product": problem.products, "shift": problem.shifts}
    owners |= {"resource": problem.resources, "class": problem.classes}
    return [each.name for kind in OWNERS[quantity] for each in owners[kind]]


def _of_a_rule(problem: Any, rule: Rule) -> Iterator[Fault]:
    if rule.at_least is None and rule.at_most is None:
        yield Fault(
            inputs.RULE,
            rule.name,
            f"The rule '{rule.name}' has no bound. Give At least or At most.",
        )
    elif rule.at_least is not None and rule.at_most is not None and rule.at_least > rule.at_most:
        yield Fault(
            inputs.RULE,
            rule.name,
            f"In the rule '{rule.name}', At least is above At most. Correct one.",
        )
    for term in rule.terms:
        if text := term_fault(problem, term):
            yield Fault(inputs.RULE, rule.name, f"In the rule '{rule.name}': {text}")


def term_fault(problem: Any, term: Term) -> str | None:
    """Why the plan has no such quantity."""
    if term.quantity not in OWNERS:
        return f"'{term.quantity}' is no quantity. Enter {listing(list(OWNERS), 12, 'or')}."
    names, kinds = names_for(problem, term.quantity), " or ".join(OWNERS[term.quantity])
    if not names:
        return f"{term.quantity} is that of a {kinds}, and the plan has none. Remove this row."
    if term.of is None and term.quantity in ("Hours", "Open"):
        return f"{term.quantity} is that of one {kinds}. Under Of, enter {listing(names, 6, 'or')}."
    if term.of is not None and names.count(term.of) != 1:
        found = "both a shift and a resource" if term.of in names else f"no {kinds}"
        return f"There is {found} '{term.of}'. Enter {listing(names, 6, 'or')}."
    if term.route is None:
        return None
    if term.quantity not in BY_ROUTE:
        return f"{term.quantity} is not counted by route. Clear the route."
    own = [r for p in problem.products if term.of in (None, p.name) for r in p.routes]
    fits = [
        r.name for r in own if term.quantity == "Setups" or r.bought == (term.quantity == "Bought")
    ]
    if term.route in fits:
        return None
    if term.route in (route.name for route in own):
        other = "Output" if term.quantity == "Bought" else "Bought"
        return f"What is started on '{term.route}' counts as {other}. Enter that."
    return (
        f"There is no route '{term.route}'{f' for {term.of}' if term.of else ''}. Correct the name."
    )


def _of_idle_setups(problem: Any) -> Iterator[Fault]:
    """With no minimum lot, the plan would set up for next to no output, just to count it."""
    least = [k for k, each in enumerate(problem.resources) if any(by_period(each.minimum_hours, 1))]
    rewarded = [(r, t) for r in problem.own_rules for t in r.terms if r.rewards_more(t)]
    if not (least or rewarded):
        return
    routes = Routes(problem)
    has_no_lot = ((routes.minimum_lot == 0) & routes.may_start).any(1)

    def taking_time_on(name: str | None) -> Any:
        uses, found = routes.resource_setup_time, np.zeros(len(routes), dtype=bool)
        found[
            [r for r, k in zip(uses.route, uses.of) if name in (None, problem.resources[k].name)]
        ] = True
        return (
            found | routes.setup_time.any(1) if name in (s.name for s in problem.shifts) else found
        )

    cases = [
        (inputs.MINIMUM_HOURS, (name := problem.resources[k].name), taking_time_on(name))
        for k in least
    ]
    for rule, term in rewarded:
        if term.quantity == "Setups":
            cases.append((inputs.RULE, rule.name, routes.chosen(term.of, term.route)))
        elif term.quantity in ("Hours", "Overtime"):
            cases.append((inputs.RULE, rule.name, taking_time_on(term.of)))
    for each, whose, chosen in cases:
        if products := [routes.pairs[r][0].name for r in np.flatnonzero(chosen & has_no_lot)]:
            what = f"The rule '{whose}'" if each is inputs.RULE else f"The minimum hours of {whose}"
            text = f"{what} could be met by set-ups with next to no output."
            yield Fault(
                each, whose, f"{text} Give {listing([*dict.fromkeys(products)])} a Minimum lot."
            )
