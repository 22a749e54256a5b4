"""A plant with room to spare gets a checked plan from negotiation alone, whatever its features."""

import pytest
from pytest import approx

from smoothplan import Problem, Product, Resource, Route, solve
from smoothplan.features.in_use import Model
from smoothplan.planning.lots.coarse import fails_by_stretches
from smoothplan.planning.planner import build
from tests.support.factories import FEATURES, factory
from tests.support.lots import LONG, copies, negotiated

pytestmark = pytest.mark.filterwarnings("error")
SMALL_PLANT = {"products": 16, "weeks": 13, "lines": 2, "load": 0.7}


@pytest.mark.parametrize(
    "features",
    [
        *([name] for name in FEATURES),
        ["components", "shelf life", "rules", "multiples"],
        ["no lateness", "receipts", "cover", "lead times", "whole workers"],
        ["components", "whole units", "shifts that open", "lost sales"],
    ],
    ids=", ".join,
)
def test_each_feature(features):
    plan, bound = negotiated(factory(*features, **SMALL_PLANT))
    assert 0.8 * plan.full_cost < bound <= plan.full_cost


@pytest.mark.parametrize("rounded", ["whole units", "pallets"])
def test_rounded_lots_still_fill_the_minimum_hours_of_a_quiet_line(rounded):
    plan, bound = negotiated(factory("minimum hours", rounded, **SMALL_PLANT | {"load": 0.35}))
    assert bound <= plan.full_cost


def test_a_product_that_needs_two_lines_at_once():
    routes = [Route(line, resource_hours={line: 1}, setup_cost=50) for line in "AB"]
    item = Product(demand=[180] * 6, holding=9, routes=routes)
    plan, _ = negotiated(Problem([item], resources=[Resource(line, 100) for line in "AB"]))
    assert plan.total_cost == approx(12 * 50)


def test_a_season_that_must_be_built_for_all_year():
    # All 30 periods are full, and the stock grows by 100 in each: far more than a few lots.
    product = {"demand": [0] * 29 + [3000], "holding": 1, "setup_cost": 5}
    plan, _ = negotiated(copies(1, hours=100, product=product))
    assert plan.total_cost == approx(30 * 5 + 100 * sum(range(30)))


def test_a_minimum_lot_that_would_spoil_is_made_again():
    # A lot of 100 serves its own period and the next. Of each, 10 are kept once.
    product = {
        "demand": [10] * 8,
        "holding": 1,
        "setup_cost": 40,
        "minimum_lot": 100,
        "shelf_life": 1,
    }
    plan, _ = negotiated(copies(1, product=product))
    assert plan.total_cost == approx(4 * (40 + 10))


def test_many_products_that_do_not_meet_are_proven_best():
    result = solve(copies(40, time_limit=LONG, commitment_curve=False))
    assert (result.status, result.gap, result.total_cost) == ("optimal", 0, approx(40 * 864))


@pytest.mark.parametrize(("hours", "fails"), [(99, True), (100, False)])
def test_the_coarse_proof_at_the_very_limit(hours, fails):
    product = {"demand": [0] * 11 + [600], "holding": 1, "setup_cost": 5}
    assert fails_by_stretches(build(Model(copies(2, hours, product)))) == fails


@pytest.mark.slow
def test_the_example_is_near_the_best_known():
    """That is 1,422,149: see tests/benchmarks/factories.py."""
    plan, bound = negotiated(factory(), tries=2)
    assert 0.94 * plan.total_cost < bound < 1_422_149
    assert plan.total_cost < 1.01 * 1_422_149
