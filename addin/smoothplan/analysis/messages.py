"""The errors, warnings and notes that a solve adds."""

import math
from collections.abc import Iterator

import numpy as np

from smoothplan.analysis.answers import Answers
from smoothplan.analysis.horizon import horizon_messages
from smoothplan.errors import Message
from smoothplan.features.concerns import Explains, KeepsWhole
from smoothplan.features.in_use import Model
from smoothplan.model.cautions import cheaper_later_shifts
from smoothplan.model.plan import Plan
from smoothplan.solver.highs import TROUBLE
from smoothplan.words import count, figure, listing, money, percent_at_most

_WORTH_ACCEPTING = 0.1
"""A gap below this may well be good enough."""


def messages_on(data: Model, result: Answers, cut_short: list[str]) -> Iterator[Message]:
    for _, _, text in cheaper_later_shifts(data):
        yield Message("warning", text)
    short = result.shortfall
    if short and short.is_proven:
        text = f"No plan meets every limit. It {short.when(data.periods)}: {short.explanation}."
        yield Message("error", text)
    if result.check and not result.check.passed:
        text = f"The plan failed our check of {result.check.failures[0]}, so it is not shown."
        yield Message("error", f"{text} {TROUBLE}")
    if result.status == "stopped":
        yield _stopped(data, result)
    if cut_short and short:
        text = f"The time limit cut short {listing(cut_short)}"
        yield Message(
            "note" if short.mends else "warning",
            f"{text}, so there may be other causes, and smaller changes that would do.",
        )
    elif cut_short:
        text = f"The time limit cut short {listing(cut_short)}"
        yield Message("note", f"{text}. For more there, raise the Time limit setting.")
    if (total := data.problem.my_total) is not None and (result.plan or result.my_plan):
        from smoothplan.analysis.cycle.my_total import about_the_total

        yield from about_the_total(total, result.my_plan)
    yield from horizon_messages(data, result.plan)
    if result.plan:
        yield from _about_the_plan(data, result)


def _stopped(data: Model, result: Answers) -> Message:
    limit = count(data.problem.time_limit, "second")
    text = f"The search for whole numbers reached its time limit of {limit}"
    has_fractions = data.in_fractions() != data.problem
    remedy = f"Raise the Time limit setting{', or allow fractions' if has_fractions else ''}."
    if not data.whole:
        text = f"The solve reached its time limit of {limit}"
    if result.largest_lot is not None:
        text = "Here it may pay to make more than is needed, and nothing limits how much. The"
        text += f" search went up to lots of {figure(result.largest_lot)}"
        remedy = "For a proof, give the plan a capacity or a Maximum output."
    elif result.shortfall:
        text = f"The search had its share of the time limit of {limit}"
        remedy = f"{remedy[:-1]}, or make one of the changes that are listed."
    elif result.plan and result.profit is None and result.gap < _WORTH_ACCEPTING:
        enough = math.ceil(100 * result.gap / (1 - result.gap) + 0.3)
        accept = f"If that will do, set Good enough to {enough}% to get such a plan sooner."
        remedy = f"{accept} If not, r{remedy[1:]}"
    if not result.plan:
        return Message("error", f"{text}, and found no plan. One may still exist. {remedy}")
    saving = f"A plan up to {percent_at_most(result.gap)} cheaper may exist."
    if result.profit is not None:
        saving = (
            f"A plan with up to {money(result.gap * result.plan.full_cost)} more profit may exist."
        )
    return Message("warning", f"{text}. {saving} {remedy}")


def _better(plan: Plan, gap: float) -> str:
    if plan.profit is None:
        return f"be {percent_at_most(gap)} cheaper"
    return f"earn {money(gap * plan.full_cost)} more"


def _about_the_scenarios(data: Model, result: Answers) -> Iterator[Message]:
    """Where the plan itself is not proven, its warning and the table's own words do for them too."""
    for each in result.scenarios:
        if each.status == "optimal" or each.commitment == data.problem.commitment:
            continue
        if each.status == "infeasible":
            why = data.labour_supply.why_no_plan(each.commitment)
        elif each.status == "failed":
            why = "failed our check and is not shown"
        elif each.plan is None:
            why = "was not solved within the time limit, and may still have a plan"
        elif result.status != "stopped":
            why = f"is not proven the best, and might {_better(each.plan, each.gap)}"
        else:
            continue
        yield Message("warning", f"The scenario '{each.name}' {why}.")


def _about_the_plan(data: Model, result: Answers) -> Iterator[Message]:
    yield from _about_the_scenarios(data, result)
    if result.prices and not (result.prices.exact | np.isnan(result.prices.more)).all():
        text = (
            "This plan is too large to work out both sides of every price. Prices marked as "
            "estimates lie between what one unit less saves and what one more costs."
        )
        yield Message("note", text)
    held = [words for feature in data.having(KeepsWhole) if (words := feature.price_assumes())]
    if held and result.prices:
        assumed = listing([*dict.fromkeys(held)])
        text = f"Whole numbers have no exact prices. Those shown assume that {assumed}."
        yield Message("note", text)
    yield from (
        Message("note", text) for feature in data.having(Explains) for text in feature.notes()
    )
