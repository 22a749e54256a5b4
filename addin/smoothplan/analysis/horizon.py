"""Where the end of the plan, and not the plant, decides what it does."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from smoothplan.analysis.cycle.outputs import Outputs
from smoothplan.catalogue import inputs
from smoothplan.errors import Message
from smoothplan.features.in_use import Model
from smoothplan.model.arrays import Floats, Mask, tidy
from smoothplan.model.plan import Plan
from smoothplan.model.problem import Problem
from smoothplan.planning.clock import Clock
from smoothplan.words import listing

_TIED_TO_OUTPUT = (inputs.MINIMUM_OUTPUT, inputs.MAXIMUM_DECREASE, inputs.DECREASE_COST)
_SECONDS_FOR_LATER = 5


def wound_down(data: Model) -> Mask:
    """The periods in which some product is not made because it would arrive after the last."""
    routes, periods = data.routes, len(data.periods)
    is_made = ~routes.is_bought[:, None]
    is_late = np.arange(periods) + routes.lead_time >= periods
    late, in_time = (
        routes.by_product(np.where(is_made & each, 1.0, 0.0)) > 0 for each in (is_late, ~is_late)
    )
    return np.asarray((late & ~in_time).any(0))


def surplus(data: Model, plan: Plan) -> Floats:
    """By product: what is made or bought, and is at the end beyond any stock that is asked for."""
    beyond = plan.stock[:, -1] - data.required_stock[:, -1]
    made = np.minimum(beyond, (plan.output + plan.bought).sum(1))
    return np.maximum(tidy(made, 1000 * data.size[:, 0]), 0)


def horizon_messages(data: Model, plan: Plan | None) -> Iterator[Message]:
    if (last := wound_down(data)).any():
        problem, when = data.problem, listing([data.periods[t] for t in np.flatnonzero(last)], 4)
        what = "some products are not" if problem.products[1:] else "nothing is"
        text = (
            f"Because of the lead time, {what} started in {when}: that would arrive after the last "
            "period. If demand goes on, add later periods, and do not act on the end of this plan."
        )
        limits = (problem.limits, *(product.limits for product in problem.products))
        is_tied = any(
            getattr(own, each.field) is not None for own in limits for each in _TIED_TO_OUTPUT
        )
        is_felt = is_tied or problem.classes or problem.commitment or problem.commitments
        yield Message("warning" if is_felt else "note", text)
    if plan is None or not (extra := surplus(data, plan)).any():
        return
    routes = data.routes
    step = routes.by_product(np.maximum(routes.minimum_lot, routes.lot_multiple), np.maximum).max(1)
    order = [p for p in np.argsort(-extra, kind="stable").tolist() if extra[p]]
    said = [data.units_of(p, extra[p]) for p in order]
    is_rest_of_a_lot = (extra < np.maximum(step, data.problem.whole_units)).all(where=extra > 0)
    text = f"The plan ends with {listing(said, 4)} that no demand or stock limit calls for."
    yield Message("note" if is_rest_of_a_lot else "warning", text)


def hidden_demand(plan: Plan, longer: Problem) -> Iterator[Message]:
    """``longer`` starts with the plan's periods, and has those that Last period leaves out."""
    from smoothplan.analysis.no_plan.failure import Failure, has_plan_in_fractions

    planned, periods = plan.output.shape[1], len(longer.periods)
    outputs = np.full((len(plan.output), periods), None)
    outputs[:, :planned] = plan.output
    products = [replace(each, closing_stock=0) for each in longer.products]
    data = Model(
        Outputs(tuple(range(len(products))), outputs).fixed_in(replace(longer, products=products))
    )
    if has_plan_in_fractions(data):
        return
    if (period := Failure(data, Clock(_SECONDS_FOR_LATER)).when().period) >= planned:
        text = (
            f"After this plan's output, no plan gets through {data.periods[period]}, which Last period "
            "leaves out. Set Last period to that or later."
        )
        yield Message("warning", text)
