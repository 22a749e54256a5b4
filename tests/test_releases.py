"""A workbook that a release solved rightly still solves, at the same cost and with the same names."""

import json
import os
import random
import subprocess
import sys
from dataclasses import replace

import openpyxl
import pytest

from smoothplan import InputError, read_workbook, solve, solve_workbook
from smoothplan.inputs.words.tags import is_marked
from tests.support.books import ROOT, need, save
from tests.support.names import (
    EVERYDAY,
    SIDE_SHEETS,
    from_the_glossaries,
    is_free,
    small_plan,
    with_side_note,
)
from tests.support.release import RELEASES, export_release
from tests.support.sampling import some

TOTALS = """
import dataclasses, json, sys, smoothplan
def total(path):
    try:
        problem = smoothplan.read_workbook(path).problem
    except smoothplan.InputError:
        return None
    return smoothplan.solve(dataclasses.replace(problem, commitment_curve=False)).total_cost
print(json.dumps([smoothplan.__file__, list(map(total, sys.argv[1:]))]))
"""
PLAIN = {
    "shifts": ["Alpha", "Bravo"],
    "periods": ["Jan", "Feb", "Mar", "Apr"],
    "products": ["Xylo", "Yarn"],
}
SIDE_COLUMNS = [
    "Last year",
    "Previous forecast",
    "Revenue",
    "Growth",
    "Actual",
    "Export",
    "Note: pallets",
]


def case(seed, number):
    """A plan with plain names, and the same plan as a planner might name and annotate it."""
    r, names = random.Random(f"case {seed}"), dict(PLAIN)
    names["products"] = names["products"] if r.random() < 0.4 else []
    theirs = {kind: list(own) for kind, own in names.items()}
    own = r.choice([each for each in theirs.values() if each])
    name = r.choice(r.choice([EVERYDAY, from_the_glossaries()]))
    place = r.randrange(len(own))
    # Before or after the periods, one of our inputs' names is that input: On hand, or Price.
    is_an_input = own is theirs["periods"] and place in (0, len(own) - 1) and not is_free(name)
    own[place] = "Other" if is_marked(name) or is_an_input else name
    plain, sheets = (
        small_plan(random.Random(seed), **each, format_number=number) for each in (names, theirs)
    )
    extra = r.choice(["note", "sheet", "column", "total", "setting", None])
    head, *rows = sheets["Demand"]
    if extra == "note":
        sheets = with_side_note(r, sheets)
    elif extra == "sheet":
        title = r.choice(
            ["Inventory", "Staff", "Rates", "Items", "Machines", "Personal", "Lager", "Data"]
        )
        sheets[title] = r.choice(SIDE_SHEETS)
    elif extra == "column":
        sheets["Demand"] = [
            [*head, r.choice(SIDE_COLUMNS)],
            *([*row, r.randint(1, 900)] for row in rows),
        ]
    elif extra == "total":
        sums = map(sum, zip(*(row[1:] for row in rows)))
        sheets["Demand"].append([r.choice(["Total", "Sum", "FY27", "Grand total", None]), *sums])
    elif extra == "setting":
        sheets["Settings"].append([r.choice(["Version", "Tax", "Plant code", "Shelf space"]), 7])
    return plain, sheets


def on_the_path(folder, number):
    """An environment in which Python imports that release."""
    known = subprocess.run(
        ["git", "-C", ROOT, "cat-file", "-e", RELEASES[number]], capture_output=True
    )
    need(known.returncode == 0, "this clone lacks the history of the releases")
    return os.environ | {"PYTHONPATH": str(export_release(folder / "release", number))}


def total(path):
    try:
        return solve(replace(read_workbook(path).problem, commitment_curve=False)).total_cost
    except InputError as error:
        return str(error)


@pytest.mark.slow
@pytest.mark.parametrize("batch", some(range(6), 6))
@pytest.mark.parametrize("number", RELEASES)
def test_what_a_release_solved_rightly_costs_the_same(tmp_path, number, batch):
    environment = on_the_path(tmp_path, number)
    paths = [
        save(tmp_path / f"{seed}-{side}.xlsx", sheets)
        for seed in range(50 * batch, 50 * batch + 50)
        for side, sheets in enumerate(case(seed, number))
    ]
    printed = subprocess.check_output([sys.executable, "-c", TOTALS, *paths], env=environment)
    source, totals = json.loads(printed.splitlines()[-1])
    assert str(tmp_path) in source
    # Right is what the same plan costs under plain names.
    pairs = zip(paths[1::2], totals[::2], totals[1::2])
    right = {
        path: plain for path, plain, theirs in pairs if plain and theirs == pytest.approx(plain)
    }
    assert len(right) > 10
    found = {path: total(path) for path in right}
    assert {
        p.name: (now, right[p]) for p, now in found.items() if now != pytest.approx(right[p])
    } == {}


SOLVE_EXAMPLES = """
import pathlib, sys, smoothplan
from smoothplan.cli import main
from smoothplan.templates.examples import EXAMPLES
folder = pathlib.Path(sys.argv[1])
assert str(folder) in smoothplan.__file__
for name in EXAMPLES:
    main(["new", str(folder / f"{name}.xlsx"), "--example", name])
for path in folder.glob("*.xlsx"):
    smoothplan.solve_workbook(path, path)
"""
SHIFTS_BY_NAME = {
    "overtime alone": ["Day", "Overtime"],
    "overtime last": ["Day", "Night", "Weekend overtime"],
    "no overtime": ["Day", "Night"],
}


def with_shifts(names):
    """No period is full, and a what-if reaches into the last shift."""
    costs = [10 + 2 * i for i in range(len(names))]
    return {
        "Demand": [["Period", "Demand"], ["Jan", 90], ["Feb", 100 * len(names) - 70]],
        "Capacity": [["Period", *names], ["All", *[100] * len(names)]],
        "Costs": [["Period", *names, "Holding"], ["All", *costs, 9]],
        "Settings": [["Setting", "Value"], ["Format", 2]],
        "What if": [
            ["Scenario", "Sheet", "Column", "Multiply by"],
            ["Boom", "Demand", "Demand", 1.1],
        ],
    }


def named_figures(path):
    """By name, the values of its cells. A name that shows #N/A is left out."""
    book = openpyxl.load_workbook(path, data_only=True)
    return {
        name: [cell.value for (cell,) in book[sheet][area if ":" in area else f"{area}:{area}"]]
        for name, defined in book.defined_names.items()
        if name.startswith("smoothplan_") and defined.attr_text != "NA()"
        for sheet, area in defined.destinations
    }


def is_kept(then, now):
    """Numbers stay. Words may be reworded, and a blank may gain one."""
    if isinstance(then, int | float):
        return now == pytest.approx(then, rel=1e-6, abs=1e-6)
    return isinstance(now, str) or now == then


@pytest.mark.slow
@pytest.mark.parametrize("number", [number for number in RELEASES if number > 1])
def test_every_name_that_a_release_defined_keeps_its_figures(tmp_path, number):
    """The first release defined none."""
    environment = on_the_path(tmp_path, number)
    for title, names in SHIFTS_BY_NAME.items():
        save(tmp_path / f"{title}.xlsx", with_shifts(names))
    subprocess.check_output([sys.executable, "-c", SOLVE_EXAMPLES, tmp_path], env=environment)
    compared, differences = 0, {}
    for path in tmp_path.glob("*.xlsx"):
        then = named_figures(path)
        solve_workbook(path, path)
        now = named_figures(path)
        compared += len(then)
        differences |= {
            (path.stem, name): (values, now.get(name))
            for name, values in then.items()
            if len(now.get(name, ())) != len(values) or not all(map(is_kept, values, now[name]))
        }
    assert compared > 200
    assert differences == {}
