"""What must hold for each feature on the list, so that a new one is covered without being named here."""

import contextlib
import dataclasses
import functools
import itertools
import math
import random
from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pytest

from smoothplan import InputError, solve
from smoothplan.analysis.scenarios import solve_alone
from smoothplan.catalogue import inputs
from smoothplan.features.base import Feature
from smoothplan.features.in_use import FEATURES, Model
from smoothplan.planning.check import TOLERANCE
from smoothplan.planning.clock import Clock
from tests.support.choices import with_choices
from tests.support.problems import with_demand_moved

SEEDS, STEP = range(900), 0.01
TYPICAL = {"units": 20, "money": 4, "hours": 1, "days": 20, "periods": 1, "share": 0.9, "count": 1}
CHECKED_BY_STOCK = ("Making", "Demand")
"""They only add terms to the stock balance."""

pytestmark = pytest.mark.parametrize("feature", FEATURES, ids=lambda each: each.__name__)


@functools.cache
def sample(seed):
    """A random mix, in which the first product also gets an input that is drawn from the catalogue."""
    problem, r = with_choices(seed, lots=seed % 2), random.Random(seed)
    each = r.choice([each for each in inputs.owned_by("product") if each is not inputs.DEMAND])
    first, *others = problem.products
    with contextlib.suppress(InputError):
        first = replace(first, **{each.field: TYPICAL.get(each.kind.measure, 1)})
        problem = replace(problem, products=[first, *others])
    if r.random() < 0.1:
        fixed = [40.0, *[None] * (len(problem.periods) - 1)]
        first = problem.products[0]
        own = {
            "products": [replace(first, limits=replace(first.limits, fixed_output=fixed)), *others]
        }
        problem = replace(
            problem, **r.choice([own, {"limits": replace(problem.limits, fixed_output=fixed)}])
        )
    return Model(problem)


def best(problem):
    return solve_alone(problem, Clock(20)).plan


@functools.cache
def planned(seed):
    return best(sample(seed).problem)


def using(feature, has_plan=True, fits=lambda data: True, most=3):
    seeds = (s for s in SEEDS if feature in map(type, sample(s).features) and fits(sample(s)))
    found = (s for s in seeds if (planned(s) is not None) == has_plan)
    first = next(found, None)
    assert first is not None, (
        "No random mix uses this feature. Add its inputs to tests/support/choices.py."
    )
    return itertools.chain([first], itertools.islice(found, most - 1))


@functools.cache
def result(seed):
    return solve(sample(seed).problem)


@functools.cache
def wrong_prices(seed):
    problem, prices, base = sample(seed).problem, result(seed).prices, planned(seed).full_cost
    wrong = []
    for p, t in np.ndindex(prices.more.shape):
        plan = best(with_demand_moved(problem, p, t, STEP))
        rate = (plan.full_cost - base) / STEP if plan else math.nan
        if prices.exact[p, t] and prices.more[p, t] != pytest.approx(rate, abs=1e-3, nan_ok=True):
            wrong.append((p, t, prices.more[p, t], rate))
    return wrong


@pytest.mark.slow
def test_prices_equal_a_solve_again(feature):
    if all(sample(s).whole for s in SEEDS if sample(s).having(feature)):
        (seed,) = using(
            feature, most=1
        )  # It needs whole numbers, and then prices are said to be guides.
        assert any("no exact prices" in message.text for message in result(seed).messages)
        return
    for seed in using(feature, fits=lambda data: not data.whole, most=2):
        assert wrong_prices(seed) == [], seed


@pytest.mark.slow
def test_each_mend_gives_the_plan_that_it_promises(feature):
    for seed in using(feature, has_plan=False, most=2):
        short = result(seed).shortfall
        assert short.mends, seed
        for mend in short.mends:
            assert best(mend.problem).full_cost == pytest.approx(
                mend.plan.full_cost, rel=2e-4, abs=1e-6
            )
            assert all(change.new != change.old for change in mend.changes)


def tampered(plan):
    """The plan with one of its arrays made larger, smaller, ragged or empty."""

    def changes(holder, names):
        for name in names:
            if isinstance(old := getattr(holder, name), np.ndarray):
                ragged = old + 900.3 * (np.arange(old.shape[-1]) % 2)
                yield from (
                    {name: new}
                    for new in (old + 900.3, old - 900.3, ragged, old + 0.3, np.zeros_like(old))
                )

    yield from (replace(plan, **change) for change in changes(plan, vars(plan)))
    for change in changes(plan.classes, plan.classes._fields) if plan.classes else ():
        yield replace(plan, classes=plan.classes._replace(**change))


def broken(own, plan):
    return {
        name for name, excess, size in own.rules(plan) if not np.all(excess <= TOLERANCE * size)
    }


@pytest.mark.slow
def test_each_rule_catches_a_tampered_plan(feature):
    declared, caught = set(), set()
    for count, seed in enumerate(using(feature, most=60)):
        (own,) = (each for each in sample(seed).features if type(each) is feature)
        assert broken(own, planned(seed)) == set()
        declared |= {rule.name for rule in own.rules(planned(seed))}
        caught = caught.union(*(broken(own, plan) for plan in tampered(planned(seed))))
        if count > 3 and caught >= declared:
            break
    assert caught >= declared
    if feature.build is not Feature.build and feature.__name__ not in CHECKED_BY_STOCK:
        assert declared, "What it builds is not checked. Give it `rules`."


def assert_cut(whole, part, periods):
    """All that has a figure for each period has lost the first and the last."""
    if dataclasses.is_dataclass(whole):
        for name in vars(whole).keys() - {"later_demand", "calendar_days", "points"}:
            assert_cut(getattr(whole, name), getattr(part, name), periods)
    elif isinstance(whole, Mapping):
        for key in whole:
            assert_cut(whole[key], part[key], periods)
    elif isinstance(whole, tuple) and whole and dataclasses.is_dataclass(whole[0]):
        for pair in zip(whole, part, strict=True):
            assert_cut(*pair, periods)
    else:
        assert part == (
            whole[1:-1] if isinstance(whole, tuple) and len(whole) == periods else whole
        )


def test_first_and_last_period_cut_it(feature):
    for seed in using(feature, fits=lambda data: len(data.periods) > 3):
        whole = replace(sample(seed).problem, commitments=())
        part = whole.between(whole.periods[1], whole.periods[-2])
        assert_cut(whole, part, len(whole.periods))
