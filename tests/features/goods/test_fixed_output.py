import random
from dataclasses import replace

import pytest

from smoothplan import Limits, solve, solve_workbook
from tests.support.books import clean, errors, save, text_in, values
from tests.support.oracles import agrees
from tests.support.problems import factory, manne, with_product
from tests.support.sampling import some


def test_by_hand():
    # 80, 200 and 200 cost 800 + 2,500 + 2,500, and 40 are held once at 4.
    result = solve(manne(limits=Limits(fixed_output=[80, None, None])))
    assert (result.total_cost, result.free_plan.total_cost) == (5960, 5940)


@pytest.mark.parametrize(("fixed", "mended"), [(0, 80), (350, 300)])
def test_it_is_blamed_and_mended_in_either_direction(fixed, mended):
    short = solve(manne(limits=Limits(fixed_output=[fixed, None, None]))).shortfall
    (mend,) = (mend for mend in short.mends if mend.kind == "fixed output")
    assert (short.cause, [(c.period, c.new) for c in mend.changes]) == (
        "fixed output",
        [(0, mended)],
    )


@pytest.mark.parametrize("seed", some(range(30), 4))
def test_with_every_feature_against_the_second_model(seed):
    r, problem = random.Random(seed), replace(factory(seed), commitment_curve=False)
    fixed = [r.choice([None, None, None, 0, 70, 175]) for _ in problem.periods]
    if seed % 2:
        problem = replace(problem, limits=replace(problem.limits, fixed_output=fixed))
    else:
        problem = with_product(
            problem, 0, limits=replace(problem.products[0].limits, fixed_output=fixed)
        )
    result = solve(problem)
    found = [(problem, result.plan)]
    found += (
        [(mend.problem, mend.plan) for mend in result.shortfall.mends] if result.shortfall else []
    )
    for each, plan in found:
        assert agrees(plan, each)


def capacity(value):
    return [
        ["Period", "Day", "Night", "Fixed output"],
        ["All", 1500, 800],
        ["Sep", None, None, value],
    ]


def test_the_sheets_mark_it_and_say_what_it_costs(tmp_path):
    solve_workbook(path := save(tmp_path / "a.xlsx", clean(Capacity=capacity(1700))), path)
    heading, *rows = values(path, "Schedule")[3:6]
    assert [row[heading.index("Fixed output")] for row in rows] == ["fixed", None]
    # 100 of October's night shift are made in September's, and held a month at 2.
    assert "costs 200 more than a free plan, which would cost 144,700" in text_in(path, "Summary")


def test_a_dash_is_a_question():
    assert [m.cell for m in errors(clean(Capacity=capacity("-")))] == ["Capacity!D3"]
