"""A name is only a name: renaming anything changes no figure, and a side note stops nothing."""

import random

import pytest

from smoothplan import InputError
from smoothplan.inputs.words import vocabulary
from smoothplan.model.arrays import Arrays
from tests.support.books import read, turned
from tests.support.names import SIDE_SHEETS, draw, from_the_glossaries, small_plan, with_side_note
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
