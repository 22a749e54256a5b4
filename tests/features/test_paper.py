"""Manne 1957: Table 3, section 5, and conditions (4.1) to (4.4)."""

import pytest
from pytest import approx

from smoothplan import Limits, Problem, Product, Shift, solve
from tests.support.oracles import greedy_cost
from tests.support.problems import basic, manne
from tests.support.sampling import some


def test_table_3():
    result = solve(manne())
    assert result.total_cost == 5940
    assert result.plan.used.tolist() == [[100, 100, 100], [0, 80, 100], [0, 0, 0]]
    assert result.plan.stock.tolist() == [[20, 40, 0]]
    assert result.prices.dual.tolist() == [[11, 15, 19]]


def test_section_5_counts_committed_pay():
    scenarios = solve(manne(commitments=[2, 1, 1.6])).scenarios
    assert [(s.commitment, s.total_cost) for s in scenarios] == [
        (0, 5940),
        (1, 5940),
        (1.6, 6340),
        (2, 7660),
    ]
    assert [s.plan.costs["Committed pay"] for s in scenarios] == [0, 3000, 5700, 7500]
    # Two shifts make 80 of their 200 in period 1: 20 idle at 10, and 100 at 15.
    assert [s.plan.idle_pay for s in scenarios] == [0, 0, 0, 1700]


def test_storage_of_30_moves_ten_units_to_the_third_shift():
    assert solve(manne(limits=Limits(storage=30))).total_cost == 5940 + 10 * (20 - 19)


def test_opening_stock_above_all_demand_is_a_plan():
    result = solve(manne(product={"opening_stock": 1000}))
    assert result.plan.output.tolist() == [[0, 0, 0]]
    assert result.total_cost == 4 * (920 + 760)


@pytest.mark.slow
@pytest.mark.parametrize("whole", [False, True])
def test_paid_hours_make_nothing_that_nobody_needs(whole):
    problem = manne((80.5, 160, 10), commitment=3, whole_units=whole)
    assert solve(problem).plan.output.tolist() == [[81 if whole else 80.5, 160, 10]]


def test_a_cheaper_later_shift_draws_a_warning():
    shifts = [Shift("Day", 10, 5), Shift("Night", 10, [6, 4])]
    (message,) = solve(Problem([Product(demand=[5, 5], holding=1)], shifts)).messages
    assert message.level == "warning"
    assert "Night (4) is cheaper than the earlier Day (5) in period 2" in message.text


@pytest.mark.parametrize("seed", some(range(120), 3))
def test_agrees_with_the_greedy_rule_and_the_papers_conditions(seed):
    problem = basic(seed)
    result, expected = solve(problem), greedy_cost(problem)
    if expected is None:
        assert result.status == "infeasible"
        return
    assert result.total_cost == approx(expected)
    u, h, x = result.prices.dual[0], result.plan.stock[0], result.plan.used
    alpha, tiny = problem.products[0].holding, 1e-7
    for t in range(len(u) - 1):
        assert u[t + 1] <= u[t] + alpha[t] + tiny  # (4.1)
        assert (u[t] + alpha[t] - u[t + 1]) * h[t] == approx(0, abs=tiny)  # (4.2)
    for j, shift in enumerate(problem.shifts):
        for t, (a, c) in enumerate(zip(shift.capacity, shift.cost)):
            if j and x[j, t] > 0:  # (4.3)
                assert x[j - 1, t] == problem.shifts[j - 1].capacity[t]
            assert x[j, t] == 0 or u[t] >= c - tiny  # (4.4)
            assert x[j, t] == a or u[t] <= c + tiny
