"""The errors, warnings and notes that a solve adds."""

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
from smoothplan.words import count, figure, listing, money, percent


def messages_on(data: Model, result: Answers, cut_short: list[str]) -> Iterator[Message]:
    for _, _, text in cheaper_later_shifts(data):
        yield Message("warning", text)
    if short := result.shortfall:
        text = f"No plan meets every limit. It first fails in {data.periods[short.period]}: "
        yield Message("error", f"{text}{short.explanation}.")
    if result.check and not result.check.passed:
        text = f"The plan failed our check of {result.check.failures[0]}, so it is not shown."
        yield Message("error", f"{text} {TROUBLE}")
    if result.status == "stopped":
        limit = count(data.problem.time_limit, "second")
        text = f"The search for whole numbers reached its time limit of {limit}"
        has_fractions = data.in_fractions() != data.problem
        remedy = f"Raise the Time limit setting{', or allow fractions' if has_fractions else ''}."
        if result.largest_lot is not None:
            text = "Here it may pay to make more than is needed, and nothing limits how much. The"
            text += f" search went up to lots of {figure(result.largest_lot)}"
            remedy = "For a proof, give the plan a capacity or a Maximum output."
        if result.plan:
            saving = f"A plan up to {percent(result.gap)} cheaper may exist."
            if result.profit is not None:
                saving = (
                    f"A plan with up to {money(result.gap * result.plan.full_cost)} more profit "
                    "may exist."
                )
            yield Message("warning", f"{text}. {saving} {remedy}")
        else:
            yield Message("error", f"{text}, and found no plan. One may still exist. {remedy}")
    if cut_short:
        text = f"The time limit cut short {listing(cut_short)}"
        if result.shortfall:
            yield Message(
                "warning", f"{text}, so the period, the cause and the amounts may be off."
            )
        else:
            yield Message("note", f"{text}. For more there, raise the Time limit setting.")
    yield from horizon_messages(data, result.plan)
    if result.plan:
        yield from _about_the_plan(data, result)


def _better(plan: Plan, gap: float) -> str:
    if plan.profit is None:
        return f"be {percent(gap)} cheaper"
    return f"earn {money(gap * plan.full_cost)} more"


def _about_the_plan(data: Model, result: Answers) -> Iterator[Message]:
    for scenario in result.scenarios:
        if scenario.status != "optimal" and scenario.commitment != data.problem.commitment:
            why = {
                "infeasible": data.labour_supply.why_no_plan(scenario.commitment),
                "failed": "failed our check and is not shown",
                "stopped": f"is not proven the best, and might {_better(scenario.plan, scenario.gap)}"
                if scenario.plan
                else "has no plan that the search could find",
            }[scenario.status]
            yield Message("warning", f"The scenario '{scenario.name}' {why}.")
    if result.prices and not (result.prices.exact | np.isnan(result.prices.more)).all():
        text = (
            "This plan is too large to work out both sides of every price. Prices marked as "
            "estimates lie between what one unit less saves and what one more costs."
        )
        yield Message("note", text)
    if held := [words for feature in data.having(KeepsWhole) if (words := feature.price_assumes())]:
        assumed = listing([*dict.fromkeys(held)])
        text = f"Whole numbers have no exact prices. Those shown assume that {assumed}."
        yield Message("note", text)
    yield from (
        Message("note", text) for feature in data.having(Explains) for text in feature.notes()
    )
