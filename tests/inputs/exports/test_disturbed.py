"""Exports that are disturbed at random give the clean figures, or stop and name a cell."""

import datetime as dt
import random

import pytest

from smoothplan import InputError
from tests.support import exports
from tests.support.exports import HARMFUL, HARMLESS, LAYOUTS, MONTHS, NAMES
from tests.support.sampling import some


def outcome(seed, layout, disturbances):
    """'right', 'wrong' or the error, with the export's rows."""
    r = random.Random(seed)
    names = r.sample(NAMES, r.randint(4, 6))
    start, stock = r.randrange(12), {name: r.randrange(10, 400) for name in names}
    before = exports.forecast(r, names[:-1], range(start, start + 4))
    plan = exports.plan_for(exports.table_of(layout, before, dict(list(stock.items())[:-1])))
    start += r.randrange(2)
    demand = exports.forecast(
        r, names[: r.choice([-1, None])], range(start, start + r.choice([4, 5]))
    )
    table = exports.table_of(layout, demand, {name: stock[name] for name in demand})
    for disturb in disturbances:
        disturb(r, table)
    rows = table.lines()
    file = exports.as_csv(rows, delimiter=r.choice(",;\t")) if r.random() < 0.5 else {"S": rows}
    try:
        problem = exports.read_export(plan, file).problem
    except InputError as error:
        return error.messages[0], rows
    months = [MONTHS[p.month - 1] if isinstance(p, dt.date) else p for p in problem.periods]
    found = {p.name: (list(zip(months, p.demand)), p.opening_stock) for p in problem.products}
    expected = {
        name: (
            [(MONTHS[m % 12], qty) for m, qty in own.items()],
            stock[name] * (layout == "stacked"),
        )
        for name, own in demand.items()
    }
    return "right" if found == expected else "wrong", rows


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("disturb", HARMLESS)
def test_one_harmless_disturbance_gives_the_clean_figures(layout, disturb):
    for seed in some(range(30), 10):
        result, rows = outcome(f"{layout} {disturb.__name__} {seed}", layout, [disturb])
        assert result == "right", rows


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("seed", some(range(10), 10))
def test_several_give_the_clean_figures_or_stop(layout, seed):
    results = []
    for case in (f"{layout} {seed} {n}" for n in range(40)):
        r = random.Random(case)
        result, rows = outcome(case, layout, [each for each in HARMLESS if r.random() < 0.3])
        assert result == "right" or result.cell, rows
        results.append(result)
    assert results.count("right") >= 36, [each for each in results if each != "right"]


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("disturb", HARMFUL)
def test_a_figure_in_doubt_is_never_misread(layout, disturb):
    for case in (f"{layout} {disturb.__name__} {n}" for n in some(range(40), 8)):
        r = random.Random(case)
        others = [each for each in HARMLESS[2:5] + HARMLESS[8:] if r.random() < 0.2]
        result, rows = outcome(case, layout, [disturb, *others])
        assert result != "wrong", rows
        assert result == "right" or result.cell, rows
