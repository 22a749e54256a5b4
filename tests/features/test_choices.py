"""Routes, opening, classes of worker, own rules and the newer facts about a product."""

import json
import random
from dataclasses import replace

import pytest

from smoothplan import Problem, Product, Rule, Shift, Term, solve
from smoothplan.features.in_use import Model
from tests.support.choices import with_choices
from tests.support.problems import mixed, moved, per_period
from tests.support.sampling import some
from tests.support.second_model import textbook_cost


def close(value):
    """A search stops within 0.01%, and the second model's own bound on a lot lets a trickle through."""
    return pytest.approx(value, rel=1.1e-4, abs=1e-3)


@pytest.mark.parametrize("seed", some(range(45), 4))
def test_random_mixes_agree_with_the_second_model(seed):
    problem = with_choices(seed, lots=seed % 3 > 0)
    result, expected = solve(problem), textbook_cost(problem)
    assert result.status == ("infeasible" if expected is None else "optimal")
    if result.plan:
        assert result.plan.full_cost == close(expected)
    for mend in result.shortfall.mends if result.shortfall else ():
        assert mend.plan.full_cost == close(textbook_cost(mend.problem))
    json.dumps(result.to_dict(), allow_nan=False)


@pytest.mark.filterwarnings("error")
def test_a_product_that_takes_no_time_is_not_held_to_the_capacity():
    item = Product(demand=[50, 60], holding=1, hours_per_unit=0, material=2)
    result = solve(Problem([item], [Shift("Day", 10, 1)]))
    assert (result.total_cost, result.prices.more.tolist()) == (220, [[2, 2]])
    assert result.prices.more_holds_for.tolist() == [float("inf")] * 2


def test_a_shift_that_a_rule_holds_back_is_no_bottleneck():
    """Night may work 20 hours in all. Day's extra hour in Feb saves making one ahead, for 3."""
    rule = Rule("Few nights", [Term("Hours", "Night")], per="total", at_most=20)
    shifts = [Shift("Day", 150, 10), Shift("Night", 100, 11)]
    prices = solve(
        Problem([Product(demand=[100, 200], holding=3)], shifts, own_rules=[rule])
    ).prices
    assert prices.capacity.tolist() == [[0, 3], [0, 0]]
    assert [each.name for each in prices.bottlenecks] == ["Day"]


def with_a_rule_on_hours(seed):
    r, problem = random.Random(seed), mixed(seed)
    owners = [each.name for each in problem.shifts]
    terms = [
        Term("Hours", name, times=r.choice([1, 1, -0.5])) for name in owners if r.random() < 0.6
    ]
    side = r.choice([{"at_most": 20}, {"at_most": 60}, {"at_least": 40, "penalty": 9}])
    rules = [Rule("Hours", terms, per=r.choice(["period", "total"]), **side)] if terms else []
    return replace(problem, own_rules=rules, commitment_curve=False)


IN_FRACTIONS = [
    problem
    for seed in some(range(120), 15)
    for problem in (with_a_rule_on_hours(seed), with_choices(seed, lots=False))
    if not Model(problem).whole
]


@pytest.mark.parametrize("problem", IN_FRACTIONS)
def test_the_worth_of_an_hour_equals_solving_again(problem):
    prices, periods, step = solve(problem).prices, len(problem.periods), 0.01
    if prices is None:
        assert textbook_cost(problem) is None
        return
    base, days = textbook_cost(problem), per_period(problem.working_days, periods, 1)

    def saving(kind, i, field, t, by):
        owners = list(getattr(problem, kind))
        owners[i] = replace(owners[i], **{field: moved(getattr(owners[i], field), periods, t, by)})
        return pytest.approx(
            (base - textbook_cost(replace(problem, **{kind: owners}))) / step, abs=1e-3
        )

    for t in range(periods):
        for j in range(0 if problem.workforce else len(problem.shifts)):
            assert prices.capacity[j, t] == saving("shifts", j, "capacity", t, step / days[t])
        for i, resource in enumerate(problem.resources):
            if number := per_period(resource.number, periods, 1)[t]:
                assert prices.resources[i, t] == saving("resources", i, "hours", t, step / number)
