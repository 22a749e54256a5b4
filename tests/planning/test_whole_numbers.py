"""The search for whole numbers."""

import random
import time
from dataclasses import replace

from pytest import approx

from smoothplan import Problem, Product, Shift, Workforce, solve
from smoothplan.report.terminal import result_lines
from smoothplan.solver.engines import WarmEngine
from tests.benchmarks.plans import plant
from tests.support.oracles import rebuild_cost
from tests.support.problems import hard, manne


def test_a_time_limit_is_reported_with_its_gap():
    r = random.Random(1)
    products = [
        Product(
            name=str(p),
            demand=[r.randint(1, 9) for _ in range(24)],
            holding=r.uniform(1, 9),
            hours_per_unit=r.uniform(30, 90),
        )
        for p in range(12)
    ]
    force = Workforce(
        opening_workers=20, hiring_cost=900, layoff_cost=1300, wage=700, whole_workers=True
    )
    problem = Problem(
        products, [Shift("Day", 157.3, 0)], workforce=force, whole_units=True, time_limit=1
    )
    result = solve(problem)
    assert result.status == "stopped"
    assert "time limit of 1 second" in result.messages[0].text
    if result.plan:  # A slow machine may stop before the first plan.
        assert result.gap == approx(1 - result.check.lower_bound / result.total_cost, abs=1e-9)
        assert result.gap > 0
        assert rebuild_cost(problem, result.to_dict()) == approx(result.total_cost)


def test_whole_numbers_say_what_their_prices_mean():
    (note,) = solve(manne(whole_units=True, commitment_curve=False)).messages
    assert "units may be split" in note.text


def test_a_large_plan_within_a_ten_thousandth_counts_as_solved_and_says_so():
    problem = replace(plant(52, 30, whole=True), commitments=(), commitment_curve=False)
    result = solve(problem)
    assert (result.status, 0 < result.gap <= 1e-4) == ("optimal", True)
    assert rebuild_cost(problem, result.to_dict()) == approx(result.total_cost)
    said = "\n".join(result_lines(result))
    assert "within 0.01% of the best" in said
    assert "no plan is cheaper" not in said
    assert result.lever is None  # A difference between two such plans would be noise.


def test_one_limit_bounds_all_searches_and_scenarios_start_from_the_plan(monkeypatch):
    problem = hard(3, commitments=[0.5, 1], what_ifs={"Again": hard(3)})
    ends, run, start = [], WarmEngine._search, time.monotonic()

    def recorded(self, numbers, search):
        ends.append(time.monotonic() + search.seconds)
        return run(self, numbers, search)

    monkeypatch.setattr(WarmEngine, "_search", recorded)
    result = solve(problem)
    assert max(ends) <= start + 1.1 * problem.time_limit
    costs = [scenario.total_cost for scenario in result.scenarios]
    assert costs == sorted(costs)
    # With the main plan's set-ups, a commitment adds no more than the pay for its idle hours.
    assert costs[2] <= costs[0] + 2300 * 30 - result.plan.used[0].sum() + 1e-6
    assert result.what_ifs[0].plan is not None


def test_a_quick_search_of_a_small_plan_is_exact():
    result = solve(manne((80.5, 160, 240), whole_units=True, commitment_curve=False))
    assert (result.gap, "no plan is cheaper" in "".join(result_lines(result))) == (0, True)
