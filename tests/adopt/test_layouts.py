"""A planner's own workbook, with links added, solves with no edit."""

import datetime as dt
import json

import openpyxl
import pytest

from smoothplan import InputError, read_workbook, solve
from smoothplan.adopt.workbook import with_links
from smoothplan.xlsx.sources import Source
from tests.support.books import (
    CLEAN_COST,
    MONTHS,
    ROOT,
    SHARED,
    UNITS,
    clean,
    edit,
    need_shared,
    parts,
    save,
    shared_files,
    text_in,
    turned,
    values,
)

_ = None
DOWN = [["Month", "Forecast"], *map(list, zip(MONTHS, UNITS))]
RATES = [
    ["Regular capacity", 1500],
    ["Overtime capacity", 800],
    ["Regular cost", 12],
    ["Overtime cost", 17],
    ["Holding cost", 2],
    ["Beginning inventory", 200],
]


def adopted(tmp_path, sheets):
    theirs = sheets if not isinstance(sheets, dict) else save(tmp_path / "theirs.xlsx", sheets)
    data, messages = with_links([Source(theirs.name, theirs.read_bytes())])
    (tmp_path / "plan.xlsx").write_bytes(data)
    return tmp_path / "plan.xlsx", messages


def total(path):
    return solve(read_workbook(path).problem).total_cost


@pytest.mark.parametrize("path", shared_files("own_layout"))
def test_the_shared_layouts(path, tmp_path):
    need_shared(path)
    expected = json.loads((SHARED / "own_layout" / "expected.json").read_text("utf-8"))
    plan, _ = adopted(tmp_path, path)
    assert total(plan) == pytest.approx(expected[path.name]["total_cost"])
    theirs = {name: data for name, data in parts(path).items() if "worksheets/" in name}
    assert theirs.items() <= parts(plan).items()


LAYOUTS = {
    "one sheet": {"Plan": [*DOWN, [], *RATES]},
    "rates beside the months": {
        "Plan": [[*a, _, *b] for a, b in zip(DOWN, [["Item", "Value"], *RATES])]
    },
    "sheets with our names": {"Demand": turned(DOWN), "Costs": RATES},
    "rates in a row": {"Plan": [*turned(RATES), [], *turned(DOWN)]},
    "a table of shifts": {
        "Sales": DOWN,
        "Works": [
            ["Shift", "Capacity", "Cost"],
            ["Day", 1500, 12],
            ["Night", 800, 17],
            [],
            *RATES[4:],
        ],
    },
    "hours and a yearly holding cost": {
        "Plan": [
            *DOWN,
            [],
            ["Regular hours available", 3000, "hours/month"],
            ["Overtime hours available", 1600, "hours/month"],
            ["Minutes per unit", 120],
            ["Regular wage", 6, "$/hour"],
            ["Overtime premium", 17 / 12],
            ["Holding cost per unit per year", 24],
            RATES[5],
        ]
    },
    "an extra cost for overtime": {
        "Plan": [*DOWN, [], *RATES[:3], ["Overtime extra cost", 5], *RATES[4:]]
    },
    "a list of orders": {
        "Orders": [
            ["Order", "Due date", "Qty"],
            *(
                [f"SO-{t}{k}0", dt.date(2027 + t // 4, (8 + t) % 12 + 1, 5 + k), n / 2]
                for t, n in enumerate(UNITS)
                for k in (0, 1)
            ),
        ],
        "Rates": [["Regular capacity per month", 1500], *RATES[1:]],
    },
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_it_solves_as_it_stands(layout, tmp_path):
    assert total(adopted(tmp_path, LAYOUTS[layout])[0]) == pytest.approx(CLEAN_COST)


def test_their_cells_stay_the_master(tmp_path):
    plan, _ = adopted(tmp_path, LAYOUTS["hours and a yearly holding cost"])
    (row,) = (row for row in openpyxl.load_workbook(plan)["Links"].values if row[0] == "Holding")
    assert (row[1], row[8]) == ("='Plan'!$B$14", 12)
    edit(plan, Plan_B14=36)
    assert total(plan) == pytest.approx(CLEAN_COST + 3100)  # Each unit held costs 1 more.


@pytest.mark.slow
def test_the_stored_values_are_what_libreoffice_computes(tmp_path, office):
    plan, _ = adopted(tmp_path, LAYOUTS["hours and a yearly holding cost"])
    stored = [pytest.approx(list(row)) for row in values(plan, "Links")]
    openpyxl.load_workbook(plan).save(plan)  # Which drops them.
    office.convert(plan, tmp_path / "again.xlsx")
    assert [list(row) for row in values(tmp_path / "again.xlsx", "Links")] == stored


def test_what_was_not_found_is_left_empty_and_marked(tmp_path):
    plan, messages = adopted(tmp_path, {"Plan": [*DOWN, [], *RATES[:4]]})
    name, cell = openpyxl.load_workbook(plan)["Links"][7][:2]
    assert (name.value, cell.value, cell.fill.fgColor.rgb) == ("Holding", None, "FFF8CBAD")
    assert messages[0].cell == "Links!A7"
    assert "Holding: Not found" in text_in(plan, "To review")
    with pytest.raises(InputError, match="A7: This row has no figure"):
        read_workbook(plan)


def test_what_the_last_release_wrote_still_solves():
    assert total(ROOT / "tests" / "frozen" / "format-2-from.xlsx") == pytest.approx(CLEAN_COST)


def test_a_workbook_in_our_own_layout_needs_no_links(tmp_path):
    plan, messages = adopted(tmp_path, clean())
    assert total(plan) == pytest.approx(CLEAN_COST)
    assert [m.text for m in messages if "needs no links" in m.text]


def test_the_planner_sees_demand_against_capacity(tmp_path):
    plan, messages = adopted(tmp_path, LAYOUTS["hours and a yearly holding cost"])
    rows = [row[:4] for row in values(plan, "To review")]
    assert [MONTHS[0], UNITS[0], 2300, 2300 - UNITS[0]] in map(list, rows)  # 4,600 hours at 2 each.
    assert f"Demand is {sum(UNITS):,} units" in messages[0].text


def test_a_label_stays_text(tmp_path):
    rows = [["Month", "=A1", "B&B's"], *([month, 1, 2] for month in MONTHS)]
    theirs = save(tmp_path / "theirs.xlsx", {"Pat's plan": [*rows, [], *RATES[:5]]})
    book = openpyxl.load_workbook(theirs)
    book.active["B1"].data_type = "s"
    book.save(theirs)
    plan, _ = adopted(tmp_path, theirs)
    assert [p.name for p in read_workbook(plan).problem.products] == ["=A1", "B&B's"]


@pytest.mark.parametrize(
    ("encoding", "text"),
    [
        ("utf-8-sig", 'Month,Demand\nSep,"1,200.5"\nOct,30\n'),
        ("cp1252", "Mês;Previsão\r\nSetembro;1.200,5\r\nOutubro;30\r\n"),
        ("cp1254", "Ay;Talep\nEylül;1200,5\nEkim;30\n"),
        ("utf-16", "Month\tDemand\nSep\t1200.5\nOct\t30\n"),
        ("cp932", "月,需要\n9月,1200.5\n10月,30\n"),
        ("gb18030", "月份,需求\n九月,1200.5\n十月,30\n"),
        ("ascii", "sep=|\nMonth|Sep|Oct\nDemand|1200.5|30\n"),
    ],
)
def test_a_csv_file(encoding, text, tmp_path):
    (path := tmp_path / "theirs.csv").write_bytes(text.encode(encoding))
    plan, _ = adopted(tmp_path, path)
    edit(plan, Links_B3=5000, Links_B4=1, Links_B5=1)
    problem = read_workbook(plan).problem
    assert problem.products[0].demand == (1200.5, 30)
    assert all(period in text for period in problem.periods)


def test_the_command(tmp_path, run):
    theirs, plan = save(tmp_path / "theirs.xlsx", LAYOUTS["one sheet"]), tmp_path / "plan.xlsx"
    before = theirs.read_bytes()
    assert "--from" in run("solve", theirs)[1]
    assert run("new", theirs, "--from", theirs, "--force")[0] == 2
    code, said = run("new", plan, "--from", theirs)
    assert (code, "for a period costs 2, from 'Holding cost'" in said) == (0, True)
    assert "already has input sheets" in run("new", tmp_path / "again.xlsx", "--from", plan)[1]
    assert theirs.read_bytes() == before


@pytest.mark.parametrize(
    "text",
    [
        "Demand,Month\n10,Jan\n20,Feb\n40,Mar\n",
        "Month,Demand\nJan,10\nFeb,20\nMar,40\nTotal,70\n",
        "Date,Demand\n46388,10\n46419,20\n46447,40\n",
        "Qty,Item,Week\n10,Pump,1\n20,Pump,2\n40,Pump,3\n70,,Total\n",
    ],
)
def test_an_ordinary_export(text, tmp_path):
    (path := tmp_path / "theirs.csv").write_text(text)
    plan, messages = adopted(tmp_path, path)
    assert [m.cell for m in messages if m.level == "warning"] == [f"Links!A{n}" for n in (3, 4, 5)]
    edit(plan, Links_B3=30, Links_B4=2, Links_B5=1)
    assert total(plan) == 70 * 2 + 10


def test_several_files_are_matched_by_code(tmp_path, run):
    (tmp_path / "forecast.csv").write_text("Code,Name,Jan,Feb\nA-7,Stool,10,50\nB-2,Bench,5,5\n")
    (tmp_path / "stock.csv").write_text("Code,Opening stock\nB-2,5\nA-7,0\n")
    rates = [["Capacity", 40], ["Production cost", 3], ["Holding cost", 1]]
    files = [tmp_path / "forecast.csv", save(tmp_path / "plant.xlsx", {"Plant": rates})]
    assert (
        run("new", tmp_path / "plan.xlsx", "--from", *files, "--from", tmp_path / "stock.csv")[0]
        == 0
    )
    assert total(tmp_path / "plan.xlsx") == 65 * 3 + 15
