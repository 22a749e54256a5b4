"""Independent answers. Nothing here uses the product's arrays, builder or solver wrapper."""

import math

from tests.support.problems import per_period
from tests.support.second_model import holding_shares, shift_table, textbook_cost


def greedy_cost(problem):
    """Serve each period from the cheapest unused capacity so far. For the paper's model only."""
    (product,) = problem.products
    periods = len(problem.periods)
    holding = per_period(product.holding, periods)
    needs = list(product.demand)
    needs[-1] += product.closing_stock
    total, stock, offers = 0.0, product.opening_stock, []
    for t, need in enumerate(needs):
        from_stock = min(stock, need)
        stock, need = stock - from_stock, need - from_stock
        for shift in problem.shifts:
            offers.append([per_period(v, periods)[t] for v in (shift.cost, shift.capacity)])
        for offer in sorted(offers):
            taken = min(need, offer[1])
            total, need, offer[1] = total + taken * offer[0], need - taken, offer[1] - taken
        if need > 0:
            return None
        if t < periods - 1:
            total += stock * holding[t]
            for offer in offers:
                offer[0] += holding[t]
    return total


def rebuild_cost(problem, out):
    """Assert every balance and limit from the JSON alone, and return the cost it implies."""
    periods, force, tiny = len(problem.periods), problem.workforce, 1e-6
    total = problem.cost_curve.points[0][1] * periods if problem.cost_curve else 0

    def at(value, t, absent=None):
        return per_period(value, periods, absent)[t]

    def within(limits, rows, t):
        def summed(key):
            return sum(row[key][t] for row in rows)

        assert summed("stock") <= at(limits.storage, t, math.inf) + tiny
        assert summed("bought") <= at(limits.subcontract, t, math.inf) + tiny
        assert summed("output") <= at(limits.maximum_output, t, math.inf) + tiny
        assert summed("output") >= at(limits.minimum_output, t, 0) - tiny

    for t in range(periods):
        heads = out["workforce"]["workers"][t] if force else 1
        if force:
            change = heads - (out["workforce"]["workers"][t - 1] if t else force.opening_workers)
            assert (
                abs(out["workforce"]["hired"][t] - out["workforce"]["laid_off"][t] - change) < tiny
            )
            assert heads >= max(force.minimum_workers, problem.commitment) - tiny
            assert heads <= (force.maximum_workers or math.inf) + tiny
            assert not force.whole_workers or heads == round(heads)
            total += force.wage * heads
            total += force.hiring_cost * max(change, 0) + force.layoff_cost * max(-change, 0)
        for j, shift in enumerate(shift_table(problem)):
            (capacity, rate), used = shift[t], out["shifts"][j]["used"][t]
            assert 0 <= used <= capacity * heads + tiny
            if force and j == 0 and not force.idle_time_allowed:
                assert used >= capacity * heads - tiny
            share = 0 if force else min(max(problem.commitment - j, 0), 1)
            total += rate * max(used, capacity * share if share else 0)
        within(problem.limits, out["products"], t)
        hours = 0
        for item, row in zip(problem.products, out["products"]):
            within(item.limits, [row], t)
            opening = row["stock"][t - 1] * (1 - problem.stock_loss) if t else item.opening_stock
            shipped = opening + row["output"][t] + row["bought"][t] - row["stock"][t]
            shipped += at(item.receipts, t, 0)
            due = item.demand[t] - row["lost"][t] + (row["backlog"][t - 1] if t else 0)
            assert shipped >= -tiny
            assert abs(due - shipped - row["backlog"][t]) < tiny
            assert row["stock"][t] >= at(item.minimum_stock, t, 0) - tiny
            assert row["lost"][t] <= item.demand[t]
            assert not problem.whole_units or row["output"][t] % 1 == row["bought"][t] % 1 == 0
            hours += row["output"][t] * item.hours_per_unit
            on_opening, on_ending = holding_shares(problem, t)
            total += at(item.holding, t) * (on_opening * opening + on_ending * row["stock"][t])
            total += at(item.material, t, 0) * row["output"][t]
            prices = {"bought": item.subcontract, "backlog": item.backlog, "lost": item.lost_sale}
            for key, price in prices.items():
                total += at(price, t, math.inf) * row[key][t] if row[key][t] else 0
        assert abs(hours - sum(shift["used"][t] for shift in out["shifts"])) < tiny
    for item, row in zip(problem.products, out["products"]):
        assert row["backlog"][-1] == 0
        assert row["stock"][-1] >= item.closing_stock - tiny
    return total


def agrees(plan, problem):
    """With the second model, whose own bound on a lot lets a trickle through."""
    expected = textbook_cost(problem)
    if plan is None or expected is None:
        return plan is expected
    return math.isclose(plan.full_cost, expected, rel_tol=2e-5, abs_tol=1e-4)
