"""The templates, and the command that writes them."""

import openpyxl
import pytest

from smoothplan import read_workbook
from smoothplan.analysis.scenarios import solve_alone
from smoothplan.catalogue import inputs
from smoothplan.cli.new import EXAMPLES, OPTIONAL
from smoothplan.features.in_use import Model
from smoothplan.model.arrays import Arrays
from smoothplan.planning.clock import Clock
from smoothplan.planning.planner import build
from smoothplan.templates import examples, optional
from tests.support.books import (
    INPUT_NAMES,
    TEMPLATE_FILES,
    TEMPLATES,
    edit,
    parts,
    text_in,
)


def test_the_templates_are_what_new_writes(tmp_path, run):
    assert tuple(examples.EXAMPLES) == EXAMPLES
    assert {path.stem for path in TEMPLATE_FILES} == {"blank", *EXAMPLES}
    for path in TEMPLATE_FILES:
        run(
            "new", tmp_path / path.name, *([] if path.stem == "blank" else ["--example", path.stem])
        )
        assert parts(tmp_path / path.name) == parts(path), f"write {path.name} again with 'new'"


@pytest.mark.parametrize("name", EXAMPLES)
def test_an_example_reads_back_as_it_was_written(name):
    reading = read_workbook(TEMPLATES / f"{name}.xlsx")
    assert [m.level for m in reading.messages] == ["note"] * (name == "month")
    example = examples.EXAMPLES[name]().between(reading.problem.periods[0])
    read, written = vars(Arrays(reading.problem)), vars(Arrays(example))
    for key in read.keys() - {"problem", "shifts", "pools", "routes"}:
        assert repr(read[key]) == repr(written[key])
    if name == "factory":  # Its plan is not the very best, so it need not repeat.
        programs = [build(Model(problem)) for problem in (reading.problem, example)]
        assert [programs[0].value.tolist(), reading.problem.good_enough] == [
            programs[1].value.tolist(),
            0.03,
        ]
        return
    costs = (solve_alone(problem, Clock(30)).total_cost for problem in (reading.problem, example))
    assert next(costs) == pytest.approx(next(costs), rel=1e-4)


def test_the_template_explains_and_guards_its_inputs():
    guide = text_in(TEMPLATES / "blank.xlsx", "How to")
    assert [
        each.name
        for each in inputs.ALL
        if each.format < 3 and each.name in INPUT_NAMES and each.name not in guide
    ] == []
    assert not {"Yield", "Routes", "Rules", "Attrition"} & {*guide.splitlines()}
    assert {"Routes", "Rules"} <= {*text_in(TEMPLATES / "lines.xlsx", "How to").splitlines()}
    book = openpyxl.load_workbook(TEMPLATES / "blank.xlsx")
    assert book.sheetnames == ["How to", "Demand", "Capacity", "Costs", "Commitments", "Settings"]
    for sheet in book.worksheets[1:]:
        cell = sheet["A2" if sheet.title == "Commitments" else "B2"]
        assert cell.fill.fgColor.rgb == "FFFFF9DB"
        assert any(
            cell.coordinate in rule and rule.prompt
            for rule in sheet.data_validations.dataValidation
        )


@pytest.mark.parametrize(
    ("options", "periods", "shifts", "products"),
    [
        ("--periods 3 --start 2027-11", ["2027-11-01", "2027-12-01", "2028-01-01"], 3, 1),
        ("--periods 2 --weekly --start 2027-01-04 --shifts 1", ["2027-01-04", "2027-01-11"], 1, 1),
        ("--periods 2 --shifts =A1,007 --products Chairs,Tables", ["Jan", "Feb"], 2, 2),
        ("--periods 13 --shifts 6 --products 1", [str(n) for n in range(1, 14)], 6, 1),
    ],
)
def test_new_with_options_solves_as_it_stands(tmp_path, run, options, periods, shifts, products):
    assert run("new", tmp_path / "plan", *options.split())[0] == 0
    code, out = run("solve", tmp_path / "plan.xlsx", "--json")
    others = [m for m in out["messages"] if "example figure" not in m["text"]]
    assert (code, out["periods"], others) == (0, periods, [])
    assert (len(out["shifts"]), len(out["products"])) == (shifts, products)


@pytest.mark.parametrize(
    "options",
    [
        "--shifts Day,day",
        "--shifts Holding",
        "--shifts 0",
        "--periods 999999",
        "--example paper --weekly",
    ],
)
def test_new_refuses_what_would_not_solve(tmp_path, run, options):
    assert run("new", tmp_path / "plan.xlsx", *options.split())[0] == 2
    assert list(tmp_path.iterdir()) == []


def test_new_does_not_replace_a_file(paper, run):
    before = paper.read_bytes()
    assert run("new", paper)[0] == 2
    assert paper.read_bytes() == before


def test_optional_sheets_are_added_empty_and_work_once_filled(tmp_path, run):
    assert set(OPTIONAL) == set(optional.OPTIONAL)
    path = tmp_path / "plan.xlsx"
    assert run("new", path, "--periods", 1, "--add", "resources", "--add", "components")[0] == 0
    assert run("solve", path, "--json")[1]["total_cost"] == 8000
    edit(path, Resources_B2=100, Products_D2=0.5)
    assert run("check", path, "--json")[1]["shortfall"]["units"] == 600
