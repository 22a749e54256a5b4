"""The bound from prices is never above the best plan, and is the best plan where nothing is scarce."""

from dataclasses import replace

import pytest
from pytest import approx

from smoothplan import Problem, Product, Resource, Route, Shift
from smoothplan.features.in_use import Model
from smoothplan.planning.planner import Planner
from tests.support.choices import with_choices
from tests.support.lots import copies, negotiated
from tests.support.problems import factory
from tests.support.sampling import some
from tests.support.second_model import textbook_cost

pytestmark = pytest.mark.filterwarnings("error")


def test_wagner_and_whitins_example():
    assert negotiated(copies(3))[1] == approx(3 * 864)


@pytest.mark.parametrize(
    ("more", "cost"),
    [
        # Three lots; or one, with 100 and 50 kept at 2.
        ({}, 300),
        ({"holding": 1}, 250),
        # One lot in the last period, with 50 and 100 owed.
        ({"backlog": 0.1}, 115),
        # 20 are left after the first period. Then one lot of 80, of which 50 are kept.
        ({"opening_stock": 70, "holding": 1}, 20 + 100 + 50),
        ({"receipts": [0, 100, 0], "holding": 1}, 100 + 50),
        # The last period's stock is not charged.
        ({"minimum_stock": 10}, 300 + 40),
        # Two lots, with 50 kept once. In the other period it falls short by 10.
        ({"minimum_stock": 10, "stock_shortfall": 0.5}, 200 + 100 + 5),
        ({"periods_of_cover": 0.5}, 300 + 100),
        ({"lost_sale": [9, 9, 1]}, 250),
        ({"subcontract": 1.5}, 225),
        ({"yield_": 0.5, "material": 1}, 300 + 300),
        ({"lead_time": 1, "opening_stock": 50}, 200),
        ({"routes": [Route("Quick", cost=3, setup_cost=10), Route("Slow", setup_cost=200)]}, 460),
    ],
)
def test_one_product_by_hand(more, cost):
    product = {"demand": [50, 50, 50], "holding": 2, "setup_cost": 100} | more
    assert negotiated(copies(1, product=product))[1] == approx(cost)


def test_scarce_hours_raise_it():
    # Alone, each makes its 100 in the last period, for 10. Only one can, and the other holds them at 1.
    product = {"demand": [0, 100], "holding": 1, "setup_cost": 10}
    plan, bound = negotiated(copies(2, hours=100, product=product))
    assert plan.total_cost == approx(120)
    assert 115 < bound <= 120 + 1e-6


def test_a_component_counts_at_least_its_hours():
    lots = {"holding": 1, "setup_cost": 30}
    chair = Product(name="Chair", demand=[10, 10], components={"Leg": 4}, **lots)
    leg = Product(name="Leg", demand=[0, 0], **lots)
    plan, bound = negotiated(Problem([chair, leg], [Shift("Day", 500, 2)]), tries=2)
    # One lot of each, 10 chairs kept, and 100 hours at 2. The leg's set-up is the part left unproven.
    assert plan.total_cost == approx(270)
    assert 240 - 0.5 <= bound <= 270


def test_a_price_that_rewards_output_proves_nothing_false():
    # The machine must work 80 hours in each period, so 60 units are left over. 30 are kept once, at 1.
    item = Product(
        demand=[50, 50], holding=1, setup_cost=10, minimum_lot=1, resource_hours={"M": 1}
    )
    problem = Problem([item], resources=[Resource("M", 200, minimum_hours=80)])
    assert negotiated(problem)[1] <= 50 + 1e-6


MIXES = [
    problem
    for seed in some(range(240), 6)
    if Planner(Model(problem := (with_choices if seed % 5 else factory)(seed))).has_lots
]


@pytest.mark.parametrize("problem", MIXES)
def test_the_second_models_optimum_lies_between_the_bound_and_the_plan(problem):
    problem = replace(problem, commitment_curve=False)
    (plan, bound), best = negotiated(problem), textbook_cost(problem)
    if best is None:
        assert plan is None
    else:  # That model's own bound on a lot lets a trickle through.
        assert bound <= best * (1 + 1.1e-4) + 1e-3
        assert plan is None or plan.full_cost >= best * (1 - 1.1e-4) - 1e-3
