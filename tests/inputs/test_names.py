"""A name is only a name: renaming anything changes no figure, and a side note stops nothing."""

import random

import pytest

from smoothplan import InputError, solve
from smoothplan.inputs.words import vocabulary
from smoothplan.model.arrays import Arrays
from tests.support.books import read, turned
from tests.support.names import (
    SIDE_SHEETS,
    WITH_COLONS,
    draw,
    from_the_glossaries,
    small_plan,
    whole_plan,
    with_side_note,
)
from tests.support.sampling import some

PLAIN = {
    "shifts": ["Alpha", "Bravo", "Charlie"],
    "periods": ["Jan", "Feb", "Mar", "Apr"],
    "products": ["Xylo", "Yarn", "Zither"],
    "resources": ["Kiln", "Loom"],
}


def figures(sheets):
    try:
        problem = read(sheets).problem
    except InputError as error:
        return str(error)
    data = Arrays(problem)
    tables = (
        data.demand,
        data.capacity,
        data.labour,
        data.holding,
        data.hours_per_unit,
        *data.routes.resource_hours,
    )
    return (
        [table.tolist() for table in tables],
        [each.hours for each in problem.resources],
        problem.workforce,
    )


def plan(seed, names):
    r = random.Random(seed)
    number = r.choice([1, 2, 3, None])
    chosen = {
        "products": names["products"] if r.random() < 0.7 else [],
        "resources": names["resources"] if number != 1 and r.random() < 0.4 else [],
    }
    chosen["resources"] = chosen["resources"] if chosen["products"] else []
    sheets = small_plan(r, **names | chosen, lists_products=r.random() < 0.5, format_number=number)
    # With names of any kind along both sides, nothing could show which way Demand runs.
    upright = ["Settings", *["Demand"] * (bool(chosen["products"]) and "Products" not in sheets)]
    return {
        name: turned(rows) if r.random() < 0.2 and name not in upright else rows
        for name, rows in sheets.items()
    }


@pytest.mark.parametrize("seed", some(range(12), 12))
@pytest.mark.parametrize("kind", PLAIN)
def test_renaming_changes_no_figure(kind, seed):
    changed = []
    for case in (f"{kind} {seed} {n}" for n in range(60)):
        r = random.Random(f"names {case}")
        names = list(PLAIN[kind])
        count = r.choice([1, 1, len(names)])
        for place, name in zip(r.sample(range(len(names)), count), draw(r, count)):
            names[place] = name
        expected, found = figures(plan(case, PLAIN)), figures(plan(case, PLAIN | {kind: names}))
        assert not isinstance(expected, str), expected
        if found != expected:
            changed.append((case, names, found if isinstance(found, str) else "other figures"))
    assert changed == []


@pytest.mark.slow
@pytest.mark.parametrize("seed", some(range(8), 8))
def test_a_side_sheet_under_any_name_changes_no_figure(seed):
    ours = [word for words in vocabulary.NAMES["sheets"].values() for word in words.split(",")]
    names = [
        *vocabulary.SHEETS.names,
        *map(str.strip, ours),
        *filter(vocabulary.SHEETS.meaning, from_the_glossaries()),
    ]
    changed = []
    for case in (f"{seed} {n}" for n in range(80)):
        r, sheets = random.Random(case), plan(case, PLAIN)
        name, side = r.choice([r.choice(names), *draw(r)]), r.choice(SIDE_SHEETS)
        if name.casefold() not in map(str.casefold, sheets) and (
            found := figures({name: side} | sheets)
        ) != figures(sheets):
            changed.append((name, side[0], found if isinstance(found, str) else "other figures"))
    assert changed == []


@pytest.mark.slow
@pytest.mark.parametrize("seed", some(range(8), 8))
def test_a_side_note_draws_one_warning_at_most(seed):
    changed = []
    for case in (f"{seed} {n}" for n in range(80)):
        sheets = plan(case, PLAIN)
        noted = with_side_note(random.Random(case), sheets)
        if (found := figures(noted)) != figures(sheets):
            changed.append(
                ([rows for name, rows in noted.items() if rows != sheets[name]], str(found)[:150])
            )
            continue
        before, after = (
            [m for m in read(each).messages if m.level == "warning"] for each in (sheets, noted)
        )
        assert len(after) <= len(before) + 1, after
    assert changed == []


TWO_OF_EACH = {
    "shifts": ["Alpha", "Bravo"],
    "periods": ["Quill", "Rhombus"],
    "products": ["Xylo", "Yarn"],
    "resources": ["Kiln", "Loom"],
    "classes": ["Fitters", "Grinders"],
    "routes": ["Umber", "Violet"],
}


@pytest.mark.parametrize("kind", TWO_OF_EACH)
@pytest.mark.parametrize("place", [0, 1])
def test_no_name_is_taken_apart(kind, place):
    expected, changed = repr(read(whole_plan(**TWO_OF_EACH)).problem), []
    for name in WITH_COLONS:
        names = list(TWO_OF_EACH[kind])
        old, names[place] = names[place], name
        try:
            found = repr(read(whole_plan(**TWO_OF_EACH | {kind: names})).problem)
        except InputError as error:
            found = str(error)
        # As a shift's heading on Costs, these are our own headings. They must stop the solve.
        is_ours = kind == "shifts" and name.startswith(("Stock:", "Holding:", "Wage:", "Bravo:"))
        if found != expected.replace(repr(old), repr(name)) and not (is_ours and "!" in found[:12]):
            changed.append((name, found[:120]))
    assert changed == []


def test_a_class_with_a_colon_makes_no_extra_shift():
    sheets = {
        "Demand": [["Period", "Demand"], [1, 1160], [2, 1400], [3, 1240]],
        "Capacity": [["Period", "Regular: Staff", "Regular: Early 06:00"], ["All", 100, 80]],
        "Costs": [
            ["Period", "Regular: Staff", "Regular: Early 06:00", "Holding"],
            ["All", 0, 0, 500],
        ],
        "Workforce": [
            ["Setting", "Staff", "Early 06:00"],
            ["Opening workers", 10, 0],
            ["Hiring cost", 0, 0],
            ["Layoff cost", 0, 0],
            ["Wage", 1000, 900],
            ["Minimum workers", 10, 0],
            ["Maximum workers", 10],
        ],
        "Settings": [["Setting", "Value"], ["Format", 3]],
    }
    # The staff make 1,000 a period. The other 160, 400 and 240 take 2, 5 and 3 early workers.
    assert solve(read(sheets).problem).total_cost == pytest.approx(3 * 10 * 1000 + 10 * 900)
