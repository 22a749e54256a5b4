"""The manual stays true to the code."""

import re
import shutil
from dataclasses import fields

import pytest

from smoothplan import Limits, Problem, Product, Resource, Shift, Workforce, solve
from smoothplan.catalogue import inputs, links
from smoothplan.catalogue.kinds import GRIDS
from smoothplan.cells import limits
from smoothplan.cli import smoothplan
from tests.pictures import PICTURES
from tests.support.books import ROOT, TEMPLATES, read
from tests.support.links import PLANT, linked
from tests.support.problems import factory, manne


def page(name):
    return (ROOT / "docs" / name).read_text(encoding="utf-8")


def test_the_python_examples_run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copy(TEMPLATES / "paper.xlsx", "plan.xlsx")
    shutil.copy(TEMPLATES / "own-layout.xlsx", "linked.xlsx")
    shutil.copy(TEMPLATES / "own-layout.xlsx", "export.xlsx")
    exec("\n".join(re.findall(r"```python\n(.*?)```", page("python.md"), re.S)), {})
    assert (tmp_path / "plan-solved.xlsx").exists()


def sheets_in(text):
    """Each table that stands under a name in bold."""

    def cell(text):
        return float(text) if re.fullmatch(r"[\d.]+", text) else text or None

    found = re.findall(r"(?m)^\*\*([\w ]+)\*\*\n\n(\|.*\n)\|[-|]+\n((?:\|.*\n)+)", text)
    lines = {name: (head + rest).splitlines() for name, head, rest in found}
    return {
        name: [[cell(c.strip()) for c in line.split("|")[1:-1]] for line in own]
        for name, own in lines.items()
    }


@pytest.mark.parametrize(
    "section", page("recipes.md").split("\n## ")[1:], ids=lambda text: text.partition("\n")[0]
)
def test_each_recipe_costs_what_it_says(section):
    shared = sheets_in(page("recipes.md").partition("\n## ")[0])
    problem, messages = read(
        shared | sheets_in(section) | {"Settings": [["Setting", "Value"], ["Format", 3]]}
    )
    assert f"The plan costs {solve(problem).total_cost:,.0f}." in section
    assert messages == ()
    assert all(
        (TEMPLATES / f"{name}.xlsx").exists() for name in re.findall("example `(.*?)`", section)
    )


def tables_by_section():
    """The rows of each table on the page of inputs, under their section's heading."""
    sections = re.split(r"(?m)^## (.*)$", page("inputs.md"))
    return dict(zip(sections[1::2], sections[2::2]))


@pytest.mark.parametrize("sheet", inputs.SHEETS)
def test_the_page_of_inputs_follows_the_catalogue(sheet):
    declared = {
        each.name: each for each in inputs.ALL if each.sheet == sheet and not each.has_their_name
    }
    if sheet in GRIDS[:3]:
        rows = re.search(
            rf"(?m)^\| {sheet} \|.*\n(\| \|.*\n)*", tables_by_section()["The three grids"]
        )
        cells = [line.split("|")[2:4] for line in rows[0].splitlines()]
        listed = {name: text for names, text in cells for name in re.findall("`(.*?)`", names)}
        assert {name: "Optional" in text for name, text in listed.items()} == {
            name: not each.is_required for name, each in declared.items()
        }
    elif sheet in ("Settings", "Workforce"):
        firsts = re.findall(r"(?m)^\| (`.*?) \|", tables_by_section()[sheet])
        assert set(re.findall("`(.*?)`", " ".join(firsts))) == set(declared)
    else:
        assert [
            name for name in declared if not re.search(f"`{name}[`:]", tables_by_section()[sheet])
        ] == []


def test_the_public_classes_have_the_catalogues_fields_and_the_page_lists_them():
    for kind in (Product, Shift, Resource, Limits, Workforce, Problem):
        names = {field.name for field in fields(kind)}
        assert {each.field for each in inputs.owned_by(kind.__name__.lower())} <= names
        row = re.search(rf"(?m)^\| `{kind.__name__}` \|(.*)", page("python.md"))[1]
        assert set(re.findall("`(.*?)`", row)) == names


def test_every_size_limit_is_described():
    assert [n for n in limits.MOST.values() if f"{n:,}" not in page("inputs.md")] == []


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
