"""The manual stays true to the code."""

import re
import shutil
from dataclasses import fields

from smoothplan import Limits, Problem, Product, Resource, Shift, Workforce, solve
from smoothplan.catalogue import inputs, links
from smoothplan.cells import limits
from smoothplan.cli import smoothplan
from tests.manual import reference
from tests.manual.link_pictures import PICTURES
from tests.manual.pages import page, sheets_in
from tests.support.books import ROOT, TEMPLATES, read
from tests.support.links import PLANT, linked
from tests.support.problems import factory, manne


def test_the_python_examples_run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copy(TEMPLATES / "paper.xlsx", "plan.xlsx")
    shutil.copy(TEMPLATES / "own-layout.xlsx", "linked.xlsx")
    shutil.copy(TEMPLATES / "own-layout.xlsx", "export.xlsx")
    exec("\n".join(re.findall(r"```python\n(.*?)```", page("python.md"), re.S)), {})
    assert (tmp_path / "plan-solved.xlsx").exists()


def test_the_page_of_inputs_has_the_catalogues_table_for_each_sheet():
    text = page("inputs.md")
    assert sorted(reference.TABLE.findall(text)) == sorted(inputs.SHEETS)
    assert text == reference.with_tables(text), "Run: python -m tests.manual"


def test_the_plan_on_the_page_of_inputs_costs_what_it_says():
    # Day makes 300 at 10 and Night 180 at 15, with 20 and 40 units in stock at 4.
    problem, messages = read(sheets_in(page("inputs.md")))
    assert (solve(problem).total_cost, messages) == (5940, ())
    assert "The plan costs 5,940." in page("inputs.md")


def test_the_public_classes_have_the_catalogues_fields_and_the_page_lists_them():
    for kind in (Product, Shift, Resource, Limits, Workforce, Problem):
        names = {field.name for field in fields(kind)}
        assert {each.field for each in inputs.owned_by(kind.__name__.lower())} <= names
        row = re.search(rf"(?m)^\| `{kind.__name__}` \|(.*)", page("python.md"))[1]
        assert set(re.findall("`(.*?)`", row)) == names


def test_every_size_limit_is_described():
    assert [n for n in limits.MOST.values() if f"{n:,}" not in page("reading.md")] == []


def keys_in(value):
    if isinstance(value, dict):
        return set(value).union(
            *(keys_in(v) for key, v in value.items() if key not in ("costs", "changes"))
        )
    return set().union(*map(keys_in, value)) if isinstance(value, list) else set()


def test_every_json_key_and_option_is_described():
    text = page("commands.md")
    keys = keys_in(
        [
            solve(problem).to_dict()
            for problem in (
                manne(),
                manne((80, 160, 740)),
                *(factory(n, lots=False) for n in range(12)),
            )
        ]
    )
    assert [key for key in keys if f"`{key}`" not in text] == []
    options = [
        p.opts for c in smoothplan.commands.values() for p in c.params if p.opts[0][0] == "-"
    ]
    assert [names for names in options if not any(name in text for name in names)] == []


def test_links_lead_somewhere():
    for path in [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]:
        for target in re.findall(r"\]\((?!http)([^)#]+)", path.read_text(encoding="utf-8")):
            assert (path.parent / target).exists(), f"{path.name} links to {target}"


def test_the_pictures_of_links_read_as_their_page_says():
    def problem(*keys, rest=PLANT):
        sheets = {PICTURES[key][0]: PICTURES[key][1] for key in keys}
        return read(
            linked(sheets, *(row for key in keys for row in PICTURES[key][2]), *rest)
        ).problem

    demand = {key: [p.demand for p in problem(key).products] for key in ("grid", "list", "blocks")}
    assert demand == {
        "grid": [(90, 120, 210), (20, 30, 50)],
        "list": [(90, 0, 0), (0, 0, 50)],
        "blocks": [(90, 120), (20, 30)],
    }
    shop = problem("grid", "machines", rest=PLANT[2:])
    assert [p.resource_hours for p in shop.products] == [{"Saw": 0.1, "Lathe": 0.25}, {"Saw": 0.5}]


def test_the_page_of_links_has_every_column_and_every_name_of_its_own():
    own = [name for name, each in links.LINKABLE.items() if each.link]
    assert [name for name in (*links.COLUMNS, *own) if f"`{name}`" not in page("links.md")] == []
