"""The planner's own plan against the best, and fixed output against free."""

from collections.abc import Iterator

import numpy as np

from smoothplan.analysis.cycle.breaches import SHORT, Breach
from smoothplan.analysis.cycle.moves import Move
from smoothplan.analysis.cycle.my_plan import MyPlan
from smoothplan.analysis.cycle.my_total import agreeing_figure
from smoothplan.analysis.doubt import doubt
from smoothplan.analysis.result import Result
from smoothplan.catalogue import inputs
from smoothplan.features.in_use import Model
from smoothplan.model.arrays import Floats, tidy
from smoothplan.model.periods import period_labels
from smoothplan.model.plan import Plan
from smoothplan.report.builder import Column, PageBuilder, chart, numbers, summed
from smoothplan.report.page import GREY, NAVY, ORANGE, RED, Page
from smoothplan.report.sentences import cost_parts
from smoothplan.report.sheets.product_grid import product_grid
from smoothplan.words import count, figure, listing, money, percent

_NOT_COSTED = {"stopped": "within the time limit", "failed": "reliably"}
_MOST_CHARTED = 400


def fixed_output_text(result: Result) -> Iterator[str]:
    free, plan = result.free_plan, result.plan
    if free is None or plan is None:
        return
    about = "about " if free.gap or result.gap else ""
    if free.plan is None or "stopped" in (free.status, result.status):
        return
    if (extra := plan.full_cost - free.plan.full_cost) <= max(
        1e-9 * plan.full_cost, doubt(free, result)
    ):
        return
    if free.profit is None:
        text = f"The fixed output costs {about}{money(extra)} more than a free plan"
        yield f"{text}, which would cost {money(free.plan.total_cost)}."
    else:
        text = f"The fixed output earns {about}{money(extra)} less than a free plan"
        yield f"{text}, whose profit would be {money(free.profit)}."


def my_plan_text(data: Model, mine: MyPlan, main: Plan | None) -> str:
    """``main`` is the plan that the other sheets show."""
    if mine.status == "infeasible":
        said = listing([_breach(data, each) for each in mine.breaches], 3)
        return f"Your plan breaks a limit, so it is not costed{f': {said}' if said else ''}."
    if mine.plan is None:
        return f"Your plan could not be costed {_NOT_COSTED[mine.status]}."
    by_profit, saving = mine.plan.profit is not None, mine.saving
    text = (
        f"Your plan makes a profit of {money(mine.plan.profit or 0)}"
        if by_profit
        else f"Your plan costs {money(mine.plan.total_cost)}"
    )
    text += _agreement(data.problem.my_total, mine.plan)
    best = "The best plan" if mine.is_proven else "The best plan found"
    if mine.left_over and main:
        stock = (
            "more stock"
            if len(data.demand) > 1
            else f"{count(mine.left_over, 'more unit')} in stock"
        )
        worse = money(mine.plan.full_cost - main.full_cost)
        text += f", which is {worse} {'less' if by_profit else 'more'} than {best.lower()}"
        text += f", and it ends with {stock}"
        if not saving or saving < 0:
            return f"{text}."
        best += " that ends with as much"
    if saving is None or mine.best is None:
        return f"{text}."
    if saving <= 0:
        return f"{text}. {best} is no better."
    if by_profit:
        return f"{text}. {best} earns {money(saving)} more."
    share = percent(saving / mine.plan.total_cost)
    return f"{text}. {best} costs {money(mine.best.total_cost)}, and so saves {money(saving)} ({share})."


def _agreement(total: float | None, plan: Plan) -> str:
    """A warning says so where they differ."""
    ours = None if total is None else agreeing_figure(plan, total)
    if total is None or ours is None:
        return ""
    if money(ours) == money(total):
        return " (that agrees with your own total)"
    return f" (that agrees with your own {money(total)} to within 0.1%)"


def _breach(data: Model, each: Breach) -> str:
    when = "" if each.period is None else f" in {data.periods[each.period]}"
    if each.name.startswith(SHORT):
        whose = each.name.removeprefix(SHORT).replace(":", " of", 1)
        return f"it is {count(each.by, 'unit')}{whose} short{when}"
    name = each.name[0].lower() + each.name[1:].replace(": ", " for ", 1)
    side = "above" if each.planned > each.limit else "below"
    return f"it is {figure(each.by)} {side} the {name}{when} ({figure(each.limit)})"


def move_text(data: Model, mine: MyPlan, move: Move) -> str:
    rows, periods = (sorted(set(at.tolist())) for at in np.nonzero(move.change))
    products, names = data.problem.products, data.periods
    whose = [
        products[p].name for r in rows if products[1:] and (p := mine.outputs.whose[r]) is not None
    ]
    of, line = f" of {listing(whose, 3)}" if whose else "", move.change[rows[0]]
    if len(rows) == len(periods) == 1:
        more = "more unit" if line.sum() > 0 else "fewer unit"
        return f"Make {count(abs(line.sum()), more)}{of} in {names[periods[0]]}"
    if len(rows) == 1 and len(periods) == 2 and line.sum() == 0:
        return f"Move {count(line.max(), 'unit')}{of} from {names[line.argmin()]} to {names[line.argmax()]}"
    span = (
        f"from {names[periods[0]]} to {names[periods[-1]]}"
        if periods[1:]
        else f"in {names[periods[0]]}"
    )
    return f"Follow the best plan's output{of} {span}"


def comparison_page(name: str, data: Model, mine: MyPlan, main: Plan | None) -> Page:
    problem = data.problem
    given = {
        "output": problem.my_plan,
        "head count": problem.my_workers,
        "buying in": problem.my_bought,
    }
    kept = [name for name, values in given.items() if values]
    about = (
        f"Your {listing(kept)} {'are' if kept[1:] else 'is'} kept as given. All else is chosen as "
        "cheaply as can be."
    )
    page = PageBuilder(name, "My plan against the best", about, columns=7)
    page.text([my_plan_text(data, mine, main)], None if mine.plan else RED)
    if mine.breaches:
        _breaches(page, data, mine.breaches)
    if mine.plan and mine.best:
        _by_part(page, data, mine.plan, mine.best)
        if mine.moves:
            page.heading("The changes that bring the most, in this order")
            verb = "saves" if mine.plan.profit is None else "earns"
            page.text(
                [
                    f"{n}. {move_text(data, mine, m)}: {verb} {money(m.saving)}."
                    for n, m in enumerate(mine.moves, 1)
                ]
            )
        _by_period(page, data, mine.plan, mine.best)
        if len(data.demand) > 1:
            figures = {"My plan": numbers(mine.plan.output), "Best plan": numbers(mine.best.output)}
            product_grid(page, data, "Each product's output", figures, "quantity")
    return page.finish()


def _breaches(page: PageBuilder, data: Model, found: tuple[Breach, ...]) -> None:
    page.heading("Where, and by how much")
    periods = [None if b.period is None else data.problem.periods[b.period] for b in found]
    page.table(
        [
            Column("Limit", [b.name for b in found], "label"),
            Column("Period", periods, "label"),
            Column("The limit", numbers([b.limit for b in found]), "exact"),
            Column("Your plan", numbers([b.planned for b in found]), "exact"),
            Column("Off by", numbers([b.by for b in found]), "exact"),
        ]
    )


def _money(mine: Floats, best: Floats, what: str, gain: str) -> list[Column]:
    """A gain is less cost, or more profit."""
    better = tidy((mine - best) * (1 if gain == "Saving" else -1), 1000 * np.abs(mine).max() or 1)
    titles = (f"My plan{what}", f"Best plan{what}", gain)
    return [summed(t, v)._replace(kind="money") for t, v in zip(titles, (mine, best, better))]


def _by_part(page: PageBuilder, data: Model, mine: Plan, best: Plan) -> None:
    page.heading("By part of the cost" if mine.profit is None else "By part of the profit")
    ours, theirs = cost_parts(data, mine), cost_parts(data, best)
    sides = [np.array([each.get(part, 0.0) for part in ours]) for each in (ours, theirs)]
    parts, gain = list(ours), "Saving"
    if mine.revenue is not None and best.revenue is not None:
        sides = [np.append(plan.revenue or 0, -side) for plan, side in zip((mine, best), sides)]
        parts, gain = ["Revenue", *parts], "Gain"
    page.table(
        [Column("Part", parts, "label"), *_money(sides[0], sides[1], "", gain)], named="my plan"
    )


def _by_period(page: PageBuilder, data: Model, mine: Plan, best: Plan) -> None:
    what, gain, sides = "cost", "Saving", [mine.by_period, best.by_period]
    if mine.profit is not None:
        what, gain = "profit", "Gain"
        sides = [(data[inputs.PRICE] * data.demand).sum(0) - side for side in sides]
    outputs = [plan.output.sum(0) for plan in (mine, best)]
    if 1 < len(data.periods) <= _MOST_CHARTED:
        page.heading(f"Output and {what} in each period")
        labels, names = (
            Column("Period", period_labels(data.problem.periods)),
            ("My plan", "Best plan"),
        )
        page.charts(
            *(
                chart(
                    "lines",
                    [labels, *map(Column, names, map(numbers, pair))],
                    (ORANGE, NAVY),
                    "Period",
                    title,
                )
                for pair, title in ((outputs, "Output"), (sides, what.capitalize()))
            )
        )
    page.heading("By period")
    page.text(
        ["Making early costs in one period what it saves in another, so go by the total."], GREY
    )
    page.table(
        [
            Column("Period", data.problem.periods, "label"),
            summed("My plan: output", outputs[0]),
            summed("Best plan: output", outputs[1]),
            Column("My plan: ending stock", numbers(mine.stock.sum(0))),
            Column("Best plan: ending stock", numbers(best.stock.sum(0))),
            *_money(sides[0], sides[1], f": {what}", gain),
        ]
    )
