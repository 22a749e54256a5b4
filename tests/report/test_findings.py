"""Each kind of sentence on the Summary is confirmed with the second model, or from the JSON alone."""

import functools
import random
import re
from dataclasses import replace

import numpy as np
import pytest

from smoothplan import Limits, Problem, Product, Route, Rule, Shift, Term, solve
from smoothplan.analysis.horizon import hidden_demand
from smoothplan.features.in_use import Model
from smoothplan.report.findings import findings, most_valuable
from smoothplan.report.headlines import first_open_period, headlines, orders
from tests.support.choices import with_choices
from tests.support.problems import manne, mixed, moved, per_period, with_demand_moved
from tests.support.sampling import some
from tests.support.second_model import SecondModel, textbook_cost

SEEDS = sorted({*some(range(90), 7, 1), 32, 75})  # Those two have the rare kinds.
NUMBER = r"(-?[\d,]*\.?\d+)"


def figures(pattern, text):
    found = re.search(pattern.replace("#", NUMBER), text)
    return [float(each.replace(",", "")) for each in found.groups()] if found else None


def shown(value):
    return pytest.approx(value, abs=0.011, rel=1e-6)


def with_output(problem, rows):
    products = zip(problem.products, rows)
    return replace(
        problem,
        products=[replace(p, limits=replace(p.limits, fixed_output=row)) for p, row in products],
    )


@functools.cache
def case(seed):
    """With a plan of the planner's, a what-if or a fixed period, now and then."""
    r = random.Random(seed)
    problem = with_choices(seed, lots=seed % 9 == 0) if seed % 3 == 0 else mixed(seed)
    if seed % 6 == 3:
        problem = replace(problem, own_rules=[Rule("Keep some", [Term("Stock")], at_least=15)])
    if seed % 15 == 6:
        soft = [replace(item, minimum_stock=30, stock_shortfall=0.2) for item in problem.products]
        problem = replace(problem, products=soft)
    first = solve(replace(problem, commitment_curve=False)).plan
    if first and r.random() < 0.4:
        rows = np.round(first.output + 3 * (np.arange(len(problem.periods)) == 0), 6).tolist()
        if r.random() < 0.5:
            problem = with_output(problem, [[row[0], *[None] * len(row[1:])] for row in rows])
        else:
            mine = {p.name: row for p, row in zip(problem.products, rows)}
            problem = replace(
                problem, my_plan=mine, what_ifs={"More": with_demand_moved(problem, 0, 0, 2)}
            )
    return solve(problem)


def my_plan(problem, result, text):
    mine = textbook_cost(with_output(problem, problem.my_plan.values()))
    assert ("breaks a limit" in text) == (mine is None)
    if (said := figures("Your plan costs #", text)) and not result.profit:
        assert said[0] == shown(mine)
    if said := figures("which is # (?:more|less) than the best", text):
        assert said[0] == shown(mine - textbook_cost(problem))


def what_ifs(problem, result, text):
    other = textbook_cost(problem.what_ifs["More"])
    assert ("has no plan" in text) == (other is None)
    if said := figures("costs # (?:more|less)", text):
        assert said[0] == shown(abs(other - textbook_cost(problem)))


def fixed_output(problem, result, text):
    free = textbook_cost(with_output(problem, [None] * len(problem.products)))
    assert figures("(?:costs|earns) (?:about )?# (?:more|less) than", text)[0] == shown(
        textbook_cost(problem) - free
    )


def flow(key, over_periods):
    def confirm(problem, result, text):
        amounts = {row["name"]: over_periods(row[key]) for row in result.to_dict()["products"]}
        said = re.findall(rf"{NUMBER} units?(?: of (\w+))?", text)
        assert said
        for units, name in said:
            assert float(units.replace(",", "")) == shown(amounts[name or problem.products[0].name])

    return confirm


def own_rule(problem, result, text):
    others = [rule for rule in problem.own_rules if f"'{rule.name}'" not in text]
    free = textbook_cost(replace(problem, own_rules=others))
    assert figures("(?:saves|earns) #", text)[0] == shown(textbook_cost(problem) - free)


def rules_of_thumb(problem, result, text):
    """Both rules are stated again as rows of the second model."""
    cost, periods = textbook_cost(problem), range(len(problem.periods))
    if said := figures(r"#(?: \([^)]*\) against| more than) level output", text):
        model, days = SecondModel(problem, None), per_period(problem.working_days, len(periods), 1)
        for p, item in enumerate(problem.products):
            fixed = per_period(item.limits.fixed_output, len(periods))
            for t in (t for t in periods if fixed[t] is None and can_make(problem, p, t)):
                model.between(0, {("make", p, t): 1, ("rate", p): -days[t]}, 0)
        assert said[0] <= model.solve() - cost + 0.011
        assert problem.whole_units or problem.classes or said[0] == shown(model.solve() - cost)
    if said := figures(r"#(?: \([^)]*\) against| more than) chasing demand", text):
        model, data = SecondModel(problem, None), Model(problem)
        for p, item in enumerate(problem.products):
            left = item.opening_stock
            for t in periods:
                left = max(
                    left + model.at(item.receipts, t, 0) - item.demand[t], data.required_stock[p, t]
                )
                model.between(None, {("stock", p, t): 1}, left)
                model.between(None, {("owe", p, t): 1}, 0)
                left *= 1 - problem.stock_loss
        assert said[0] == shown(model.solve() - cost)


def can_make(problem, p, t):
    """With demand and limits on output set aside, whether the second model can make any."""
    model = SecondModel(problem, None)
    is_kept = {"make", "start", "work", "heads", "open", "extra"}
    model.rows = [row for row in model.rows if {name[0] for name in row[1]} <= is_kept | {"set"}]
    model.rows = [
        (-np.inf if all(n[0] == "make" for n in terms) else low, terms, high)
        for low, terms, high in model.rows
    ]
    model.between(1e-3, {("make", p, t): 1}, None)
    return model.solve() is not None


def lever(problem, result, text):
    old, new, saving = figures("from # to # (?:saves|earns) #", text)
    assert (abs(new - old), textbook_cost(problem) - textbook_cost(result.lever.problem)) == (
        shown(1),
        shown(saving),
    )
    top, shifts = result.prices.bottlenecks[0], list(problem.shifts)
    for j, shift in enumerate(shifts):
        if shift.name == top.name and not problem.classes[1:]:
            shifts[j] = replace(
                shift, capacity=moved(shift.capacity, len(problem.periods), top.period, 1)
            )
            assert textbook_cost(problem) - textbook_cost(replace(problem, shifts=shifts)) == shown(
                saving
            )


def limit(problem, result, text):
    name = re.search("(?:without|Raising) (.*?)(?::| by 1| saves| earns)", text)[1]
    field, whose = name.lower().replace(" ", "_"), re.search(r": (\w+)", text)

    def eased(owners, change):
        return [
            replace(each, **{field: change(getattr(each, field))})
            if not whose or whose[1] == each.name
            else each
            for each in owners
        ]

    if "by 1" in text:
        other = problem.with_classes(eased(problem.classes, lambda most: most + 1))
    else:
        products = eased(problem.products, lambda _: 0)
        for p, item in enumerate(products):
            if hasattr(Route, field) and (not whose or whose[1] == item.name):
                products[p] = replace(item, routes=[replace(r, **{field: 0}) for r in item.routes])
        other = replace(problem, products=products)
    assert figures("(?:saves|earns) #", text)[0] == shown(
        textbook_cost(problem) - textbook_cost(other)
    )


def commitment(problem, result, text):
    costs = (
        textbook_cost(replace(problem, commitment=level)) for level in (0, *figures("of #", text))
    )
    assert next(costs) == shown(next(costs))


def prices(problem, result, text):
    more = [textbook_cost(with_demand_moved(problem, 0, t, 1)) for t in range(len(problem.periods))]
    assert ("No more" in text) == (None in more)
    earned = per_period(problem.products[0].price, len(more))
    rates = [cost - textbook_cost(problem) for cost in more if cost is not None]
    if result.profit is not None:
        rates = [
            (price or 0) - rate
            for price, rate in zip((e for e, m in zip(earned, more) if m is not None), rates)
        ]
    said = figures("from # in .* to # in", text) or figures("(?:costs|profit) #", text) * 2
    assert said == [shown(min(rates)), shown(max(rates))]


def closing_stock(problem, result, text):
    assert any(
        p.opening_stock and not row["stock"][-1]
        for p, row in zip(problem.products, result.to_dict()["products"])
    )


def whole_workers(problem, result, text):
    assert any(n % 1 for n in result.to_dict()["workforce"]["workers"])


CONFIRMS = {
    "my plan": my_plan,
    "what-ifs": what_ifs,
    "fixed output": fixed_output,
    "bought": flow("bought", sum),
    "lost": flow("lost", sum),
    "thrown_away": flow("thrown_away", sum),
    "backlog": flow("backlog", max),
    "stock_shortfall": flow("stock_shortfall", max),
    "own rule": own_rule,
    "rules of thumb": rules_of_thumb,
    "lever": lever,
    "limit": limit,
    "commitment": commitment,
    "prices": prices,
    "closing stock": closing_stock,
    "whole workers": whole_workers,
}


def said_of(seed):
    result = case(seed)
    return list(findings(Model(result.problem), result)) if result.plan else []


@pytest.mark.parametrize("seed", SEEDS)
def test_each_finding_holds(seed):
    result = case(seed)
    for kind, text, _ in said_of(seed):
        if not (kind == "bought" and result.plan.ordered.any()):  # The JSON's figure has both.
            CONFIRMS[kind](result.problem, result, text)
    top = [finding.worth for finding in most_valuable(Model(result.problem), result)]
    assert top == sorted(top, reverse=True)[:5]


def test_the_seeds_reach_every_kind_of_finding():
    assert {finding.kind for seed in SEEDS for finding in said_of(seed)} == CONFIRMS.keys()


@pytest.mark.parametrize("seed", SEEDS)
def test_the_headlines_and_the_first_orders_are_in_the_schedule(seed):
    result = case(seed)
    if result.plan is None:
        return
    data, rows, shares = Model(result.problem), result.to_dict()["products"], []
    for item, row in zip(result.problem.products, rows):
        due = np.cumsum(np.subtract(item.demand, row["lost"]))
        # The oldest orders go first: those of a period are on time as far as deliveries reach into them.
        on_time = np.clip(due - row["backlog"] - np.append(0, due[:-1]), 0, None).sum()
        shares += [on_time / sum(item.demand)] if any(item.demand) else []
    said = {name.split(",")[0]: value for name, value, _ in headlines(data, result.plan)}
    assert said["Demand met on time"] == pytest.approx(min(shares), abs=1e-3)
    assert said["Peak stock"] == max(max(row["stock"]) for row in rows)
    if (t := first_open_period(data)) is not None:
        for verb, key in (("Make", "output"), ("Buy", "bought")):
            units = sum(each.units for each in orders(data, result.plan, t) if each.verb == verb)
            assert units == pytest.approx(sum(row[key][t] for row in rows))


def test_a_closed_period_does_not_set_the_level_rate():
    """Level is 150 in each open period: 4,500, with 50 and then 100 held."""
    item = Product(demand=[100, 100, 100, 150], holding=1)
    level, _ = solve(Problem([item], [Shift("Day", [300, 300, 0, 300], 10)])).rules
    assert level.total_cost == 4650


def test_the_end_of_the_plan_is_warned_of():
    def warnings(problem):
        return " ".join(m.text for m in solve(problem).messages if m.level == "warning")

    late = Product(demand=[0, 50, 50], holding=1, lead_time=1)
    assert "nothing is started in period 3" in warnings(
        Problem([late], [Shift("Day", 100, 1)], commitments=[1])
    )
    assert "ends with 120 units" in warnings(replace(manne(), limits=Limits(minimum_output=200)))
    assert warnings(manne()) == ""
    # Period 3 needs 60 made ahead.
    longer = manne((80, 160, 360))
    (found,) = hidden_demand(solve(longer.between(1, 2)).plan, longer)
    assert "period 3" in found.text
    assert list(hidden_demand(solve(manne().between(1, 2)).plan, manne())) == []


def test_a_plan_that_makes_too_much_is_told_its_cost():
    result = solve(manne(my_plan=[100, 180, 300]))
    first = most_valuable(Model(result.problem), result)[0]
    assert "which is 2,000 more than the best plan, and it ends with 100 more units" in first.text
