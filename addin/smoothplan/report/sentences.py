"""Sentences that several sheets and the terminal share."""

from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, TypeVar

from smoothplan.analysis.doubt import doubt
from smoothplan.analysis.horizon import wound_down
from smoothplan.analysis.no_plan.mends import Change
from smoothplan.analysis.result import Result
from smoothplan.analysis.rules import Rule
from smoothplan.analysis.scenarios import Scenario
from smoothplan.analysis.thresholds import Threshold
from smoothplan.features.in_use import Model
from smoothplan.model.periods import period_labels
from smoothplan.model.plan import Plan
from smoothplan.model.problem import commitment_name, commitment_unit
from smoothplan.planning.search import CLOSE_ENOUGH
from smoothplan.words import (
    count,
    figure,
    in_steps,
    listing,
    money,
    percent,
    percent_at_most,
    rounded,
    rounded_up,
)

if TYPE_CHECKING:
    from smoothplan.analysis.no_plan.remedies import Mend
    from smoothplan.analysis.no_plan.shortfall import Shortfall

Figure = TypeVar("Figure")
_MOST_CHANGES = 4


def scope(data: Model) -> str:
    problem, labels = data.problem, period_labels(data.problem.periods)
    parts = [
        f"{count(len(labels), 'period')}, {labels[0]} to {labels[-1]}"
        if len(labels) > 1
        else "1 period"
    ]
    if len(problem.products) > 1:
        parts.append(count(len(problem.products), "product"))
    if problem.commitment:
        parts.append(f"{commitment_name(problem.commitment, commitment_unit(problem))} committed")
    return "; ".join(parts)


def saving_against(rule: Rule, plan: Plan) -> float:
    """In profit, where there are prices. 0 if the rule has no cost."""
    if plan.profit is not None and rule.profit is not None:
        return plan.profit - rule.profit
    return 0.0 if rule.total_cost is None else rule.total_cost - plan.total_cost


def rules_of_thumb(result: Result, plan: Plan) -> Iterator[str]:
    verb, worse, better = (
        ("cost", "more", "less") if plan.profit is None else ("earn", "less", "more")
    )
    for rule in result.rules:
        saving = saving_against(rule, plan)
        if rule.total_cost is None:
            yield f"{rule.name} {rule.reason}."
        elif abs(saving) <= 1e-9 * plan.full_cost:
            yield f"{rule.name} would {verb} the same."
        else:  # Only a plan whose search was cut short can lose to a rule.
            stock = ", but end with more stock" if rule.left_over else ""
            yield f"{rule.name} would {verb} {money(abs(saving))} {worse if saving > 0 else better}{stock}."


def level(data: Model, commitment: float) -> str:
    amount = rounded(commitment, up=False)
    text = f"{amount} {commitment_unit(data.problem)}{'' if amount == '1' else 's'}"
    return text + data.labour_supply.level_detail(commitment)


def commitments(data: Model, result: Result) -> Iterator[str]:
    if (curve := result.curve) is None or wound_down(data).any():
        return

    def said(threshold: Threshold) -> str:
        text = level(data, threshold.commitment)
        return text if threshold.exact else f"{text} (perhaps more)"

    free, busy, base = curve.free, curve.without_idle, curve.points[0][1]
    text = f"A commitment of up to {said(free)} is free."
    if not free.commitment:
        text = "Any commitment costs extra." if free.exact else "No free commitment was found."
    if busy is None and not curve.is_rough:
        text += " Some idle time is paid even with no commitment."
    elif busy and busy.commitment and data.labour_supply.may_idle():
        extra = busy.total_cost - base
        share = f" ({percent(extra / base)})" if base and result.profit is None else ""
        if said(busy) == said(free):
            text += " That is also the highest with no idle time paid."
        else:
            price = f", which costs {money(extra)}{share} extra" if extra > 1e-9 * base else ""
            text += f" The highest with no idle time paid is {said(busy)}{price}."
    yield data.labour_supply.reworded(text)


def cost_parts(data: Model, plan: Plan) -> dict[str, float]:
    return by_part(data, plan, plan.costs)


def by_part(data: Model, plan: Plan, costs: Mapping[str, Figure]) -> dict[str, Figure]:
    """Under the names that the planner sees. With nothing committed, there is just labour."""
    parts = dict(costs)
    if not plan.commitment and "Committed pay" in parts:
        del parts["Committed pay"]
        parts = {"Labour": parts.pop("Other labour")} | parts
    return {data.labour_supply.reworded(name): cost for name, cost in parts.items()}


def within(result: Result) -> str:
    """What holds for each plan that counts as solved."""
    return f"within {100 * result.problem.good_enough:.6g}% of the best"


def title(result: Result) -> str:
    if result.plan is None:
        return "There is no plan" if result.status == "infeasible" else "No plan was found"
    if result.status == "stopped":
        return f"Production plan (not proven to be {best(result)})"
    return "Production plan"


def verdict(result: Result) -> str:
    checked = "Check passed: stock balances, limits and the total cost were verified apart from the solver"
    if result.status == "optimal" and result.gap:
        return f"{checked}, and the plan is {within(result)}.{_if_much_closer(result)}"
    if result.status == "optimal":
        return f"{checked}, and no plan {'is cheaper' if result.profit is None else 'makes more profit'}."
    return f"{checked}. It is not proven to be {best(result)}."


def _if_much_closer(result: Result) -> str:
    """A wide Good enough would make a good plan look poor. With prices, the gap is no share of the profit."""
    if result.profit is None and CLOSE_ENOUGH < result.gap < result.problem.good_enough / 2:
        return f" In fact no plan is more than {percent_at_most(result.gap)} cheaper."
    return ""


def trust_in(scenarios: Sequence[Scenario]) -> Iterator[str]:
    """What the gaps of these plans mean for their extra costs, each against the first."""
    first, *others = scenarios
    if not (first.plan and others and (off := doubt(*scenarios))):
        return
    gap = percent_at_most(max(each.gap for each in scenarios))
    text = f"Each of these plans may be up to {gap} from its best"
    text = text if first.profit is None else "These plans are not proven to be the best"
    text += f", so a difference may be off by up to {rounded_up(off)}."
    unsure = [
        f"'{each.name}'"
        for each in others
        if each.plan and abs(each.plan.full_cost - first.plan.full_cost) < doubt(first, each)
    ]
    yield f"{text} That for {listing(unsure, 4)} is too small to trust." if unsure else text


def best(result: Result) -> str:
    return "the cheapest" if result.profit is None else "the most profitable"


def no_plan(data: Model, short: "Shortfall") -> list[str]:
    if not short.is_proven:
        return []
    return [f"The plan {short.when(data.periods)}: {short.explanation}.", *demand_to_go(short)]


def demand_to_go(short: "Shortfall") -> list[str]:
    if short.units is not None:
        return [f"At least {rounded(short.units, up=True)} of the units demanded would have to go."]
    return ["Dropping demand would not help."] if short.is_complete else []


def mend_text(data: Model, mend: "Mend") -> str:
    text = mend.advice or listing([_change(data, c) for c in mend.changes], _MOST_CHANGES)
    profit = mend.plan.profit
    outcome = (
        f"costs {money(mend.plan.total_cost)}"
        if profit is None
        else f"makes a profit of {money(profit)}"
    )
    then = (
        f"The plan then {outcome}."
        if mend.is_proven
        else f"With that, a plan was found that {outcome}."
    )
    return f"{text[0].upper()}{text[1:]}. {then}"


def about_mends(mends: Sequence["Mend"], schedule: str) -> Iterator[str]:
    if any(len(mend.changes) > _MOST_CHANGES for mend in mends):
        yield f"The sheet {schedule} lists each change in full."
    if not all(mend.is_proven for mend in mends):
        yield "Smaller changes may do, and cheaper plans may exist with them."


def _change(data: Model, change: Change) -> str:
    rises = change.new > change.old
    when = "" if change.period is None else f" in {data.periods[change.period]}"
    name = change.name
    if any(shift.name == name for shift in data.shifts):
        name = f"the capacity of {name}"
    elif name.startswith("Hours: "):
        name = name.replace("Hours: ", "the hours of ")
    else:
        name = name.replace(": ", " for ", 1)
    new = (
        figure(change.new)
        if in_steps(change.new, up=rises) == change.new
        else f"{change.new:,.13g}"
    )
    return f"{'raise' if rises else 'lower'} {name}{when} from {figure(change.old)} to {new}"
