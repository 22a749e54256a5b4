"""With prices, every comparison is by profit."""

from smoothplan import Problem, Product, Shift, solve
from smoothplan.report.terminal import result_lines


def test_by_hand():
    # A unit earns 14. Day makes 100 at 10; Night, at 15, is not worth it.
    item = Product(demand=[80, 160], holding=1, price=14, lost_sale=0)
    shifts = [Shift("Day", 100, 10), Shift("Night", 100, 15)]
    result = solve(Problem([item], shifts, commitments=[2]))
    out, text = result.to_dict(), "\n".join(result_lines(result))
    assert (out["total_cost"], out["revenue"], out["profit"]) == (2020, 2800, 780)
    assert out["products"][0]["profit_more"] == [1, 0]
    assert [scenario["profit"] for scenario in out["scenarios"]] == [780, 3360 - 5000]
    assert out["profit_curve"][0] == [0, 780]
    assert "leaves demand for 40 units unmet, in period 2. That is 560 of revenue" in text
    assert "earns 60 more than chasing demand" in text
    assert "cheaper" not in text
