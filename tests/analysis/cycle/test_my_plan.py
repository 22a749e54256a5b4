import random
from dataclasses import replace

import numpy as np
import pytest

from smoothplan import Limits, Product, solve
from smoothplan.model.periods import MONTHS as YEAR
from tests.support.books import MONTHS, clean, errors, read
from tests.support.oracles import textbook_cost
from tests.support.problems import factory, manne, with_product
from tests.support.sampling import some


def test_by_hand():
    # 160 a period costs 3 x 1,900, and 80 are held twice at 4.
    result = solve(manne(my_plan=[160, 160, 160]))
    assert (result.total_cost, result.my_plan.total_cost, result.my_plan.saving) == (
        5940,
        6340,
        400,
    )
    assert result.my_plan.plan.by_period.tolist() == [2220, 2220, 1900]


def test_extra_closing_stock_is_not_counted_as_saved():
    # The best way to end with 20 is 100, 200 and 200: 6,000, and 20 + 60 held.
    mine = solve(manne(my_plan=[160, 160, 180])).my_plan
    assert (mine.total_cost, mine.left_over, mine.saving) == (6640, 20, 6640 - 6320)


@pytest.mark.parametrize(
    ("options", "output", "expected"),
    [
        ({}, [100, 100, 250], [("Units that are needed", 1, 40)]),
        ({"holding": 0}, [300, 100, 50], [("Units that are needed", 2, 30)]),
        ({}, [80, 160, 350], [("Capacity in units", 2, 50)]),
        ({"limits": Limits(storage=50)}, [160, 160, 160], [("Storage", 0, 30), ("Storage", 1, 30)]),
        (
            {"limits": Limits(fixed_output=[90, None, None])},
            [100, 180, 200],
            [("Fixed output", 0, 10)],
        ),
        ({"product": {"closing_stock": 25}}, [100, 180, 200], [("Closing stock", None, 25)]),
        ({"product": {"minimum_lot": 120}}, [100, 180, 200], [("Minimum lot", 0, 20)]),
        (
            {"product": {"periods_of_cover": 0.25}},
            [100, 200, 240],
            [("Minimum stock or cover", 0, 20)],
        ),
    ],
)
def test_where_it_breaks_a_limit_and_by_how_much(options, output, expected):
    mine = solve(manne(my_plan=output, **options)).my_plan
    assert (mine.status, mine.total_cost) == ("infeasible", None)
    assert [(b.name, b.period, b.by) for b in mine.breaches] == expected


def fixed_at(problem, outputs):
    for p, row in enumerate(outputs):
        problem = with_product(
            problem, p, limits=replace(problem.products[p].limits, fixed_output=row)
        )
    return problem


@pytest.mark.parametrize("seed", some(range(40), 9))
def test_with_every_feature_against_the_second_model(seed):
    r, problem = (
        random.Random(seed),
        replace(factory(seed, lots=seed % 4 == 0), commitment_curve=False),
    )
    other = replace(
        problem,
        products=[
            replace(p, material=r.sample(range(0, 60, 6), len(p.demand))) for p in problem.products
        ],
    )
    plan = solve(other).plan
    outputs = (
        plan.output + (seed % 3 == 0) * 10
        if plan
        else np.array([p.demand for p in problem.products])
    )
    result = solve(
        replace(problem, my_plan={p.name: row for p, row in zip(problem.products, outputs)})
    )
    mine, expected = result.my_plan, textbook_cost(fixed_at(problem, outputs))
    assert bool(mine.breaches) == (expected is None)
    if expected is None:
        return
    close = {"rel": 2e-5, "abs": 1e-3}
    assert mine.plan.full_cost == pytest.approx(expected, **close)
    assert mine.plan.by_period.sum() == pytest.approx(expected, **close)
    for p, end in enumerate(mine.plan.stock[:, -1] if mine.left_over else ()):
        problem = with_product(problem, p, closing_stock=max(end - 1e-9, 0))
    assert mine.best.full_cost == pytest.approx(textbook_cost(problem), **close)
    for move in mine.moves:
        outputs, expected = np.maximum(outputs + move.change, 0), expected - move.saving
        assert textbook_cost(fixed_at(problem, outputs)) == pytest.approx(expected, **close)


def test_one_column_for_several_products_fixes_their_sum():
    items = [Product(name=name, demand=[40, 80, 120], holding=4) for name in "AB"]
    assert solve(replace(manne(), products=items, my_plan=[160] * 3)).my_plan.total_cost == 6340


def test_the_sheet_may_have_more_than_the_output():
    mine = [["Month", "Production", "Stock", "Cost"], *([m, 1800, 5, 9] for m in MONTHS)]
    problem, messages = read(clean(**{"My plan": mine}))
    assert (problem.my_plan, {m.level for m in messages}) == ((1800,) * 6, {"note"})


def test_a_fault_on_it_is_named():
    mine = [["Period", "Output"], ["All", 1800], ["Oct", "lots"]]
    assert [m.cell for m in errors(clean(**{"My plan": mine}))] == ["'My plan'!B3"]


def test_a_name_that_demand_has_twice_means_the_planned_one():
    demand = [["Period", "Demand"], *([name, 10] for name in (YEAR * 2)[:14])]
    sheets = clean(Demand=demand, Settings=[["Setting", "Value"], ["First period", "Dec"]])
    mine = [["Period", "Output"], ["Dec", 1], ["Jan", 2], ["Feb", 3]]
    assert read(sheets | {"My plan": mine}).problem.my_plan == (1, 2, 3)
