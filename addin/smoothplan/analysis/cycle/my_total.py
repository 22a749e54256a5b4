"""The planner's own total against our cost of their plan, which is a check on every link."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from smoothplan.errors import Message
from smoothplan.model.plan import Plan
from smoothplan.words import listing, money

if TYPE_CHECKING:
    from smoothplan.analysis.cycle.my_plan import MyPlan

TOLERANCE = 0.001


def agreeing_figure(plan: Plan, total: float) -> float | None:
    """Our cost of their plan, or its profit, if that is within the tolerance of their total."""
    ours = (each for each in (plan.total_cost, plan.profit) if each is not None)
    return next((each for each in ours if abs(each - total) <= TOLERANCE * total), None)


def about_the_total(total: float, mine: "MyPlan | None") -> Iterator[Message]:
    theirs = f"Your own sheet gives {money(total)} for your plan"
    if mine is None:
        remedy = "Link its output as My plan, and we will check that figure."
        yield Message("warning", f"{theirs}, but that plan is not linked. {remedy}")
    elif mine.plan is None:
        cause = "A link may be wrong, or your sheet may not keep to all the limits."
        yield Message("warning", f"{theirs}, but we cannot cost that plan to check it. {cause}")
    elif agreeing_figure(mine.plan, total) is None:
        plan = mine.plan
        parts = [f"{name.lower()} {money(cost)}" for name, cost in plan.costs.items() if cost]
        profit = "" if plan.profit is None else f" Its profit is {money(plan.profit)}."
        is_cheaper = len(plan.used) > 1 and plan.total_cost < total
        shifts = " We put your output on the cheapest shifts that are free." if is_cheaper else ""
        yield Message(
            "warning",
            f"{theirs}, but we cost it at {money(plan.total_cost)}, which is "
            f"{money(abs(plan.total_cost - total))} {'more' if plan.total_cost > total else 'less'}. "
            f"Our parts are: {listing(parts, len(parts)) or 'none'}.{profit}{shifts} Compare "
            "them with yours: a link may be wrong or missing, or your sheet may count something otherwise.",
        )
