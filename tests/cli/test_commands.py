import subprocess
import sys

import openpyxl
import pytest

from smoothplan import workbook
from smoothplan.log import state_folder
from tests.support.books import (
    clean,
    edit,
    save,
)

KEYS = {
    "status",
    "total_cost",
    "periods",
    "shifts",
    "products",
    "scenarios",
    "curve",
    "shortfall",
    "messages",
}


def test_the_json_of_the_contract(paper, run):
    code, out = run("solve", paper, "--json")
    assert (code, out["status"], out["total_cost"]) == (0, "optimal", 5940)
    assert out["periods"] == ["1", "2", "3"]
    assert out["shifts"][0].items() >= {"name": "Shift 1", "used": [100, 100, 100]}.items()
    expected = {"name": "Demand", "output": [100, 180, 200], "stock": [20, 40, 0]}
    expected |= dict.fromkeys(("price", "price_less", "price_more"), (11, 15, 19))
    assert {k: out["products"][0][k] for k in expected} == {
        k: v if k == "name" else list(v) for k, v in expected.items()
    }
    assert [(s["commitment"], s["total_cost"]) for s in out["scenarios"]][2:] == [
        (1.6, 6340),
        (2, 7660),
    ]
    assert out["curve"][2] == [1.4, 6100]
    assert (out["shortfall"], out["messages"]) == (None, [])
    assert out["output"] == str(paper.with_name("paper-solved.xlsx"))


def test_the_terminal_shows_a_short_result(paper, run):
    code, text = run("solve", paper)
    assert code == 0
    assert text.startswith("Total cost 5,940")
    assert len(text.splitlines()) <= 28


@pytest.mark.parametrize("command", ["check", "solve"])
def test_bad_input_lists_every_problem_and_writes_nothing(paper, run, command):
    edit(paper, Demand_B3=-5, Costs_C2="tbd", Commitments_A2=9, Settings_A2="Opning stock")
    code, out = run(command, paper, "--json")
    assert (code, out["status"], set(out)) == (2, "invalid", KEYS)
    assert {m["cell"] for m in out["messages"]} == {
        "Demand!B3",
        "Costs!C2",
        "Commitments!A2",
        "Settings!A2",
    }
    assert list(paper.parent.iterdir()) == [paper]


@pytest.mark.parametrize("command", ["check", "solve"])
def test_no_plan_is_exit_3(tmp_path, run, command):
    """Through December 9,800 are needed, and 200 + 4 * 2,300 can be had."""
    path = save(tmp_path / "plan.xlsx", clean())
    edit(path, Demand_B5=4500)
    code, out = run(command, path, "--json")
    assert (code, out["status"], out["total_cost"]) == (3, "infeasible", None)
    assert out["shortfall"] == {"period": "Dec", "units": 400}


def test_check_writes_nothing(paper, run):
    assert run("check", paper, "--json")[1]["status"] == "valid"
    assert list(paper.parent.iterdir()) == [paper]


def test_an_earlier_result_is_pointed_out_when_nothing_is_written(paper, run):
    run("solve", paper)
    edit(paper, Demand_B3="lots")
    assert "paper-solved.xlsx are from an earlier solve" in run("solve", paper)[1]


@pytest.mark.parametrize(
    ("arguments", "code", "words"),
    [
        (["solve"], 2, "Missing argument"),
        (["solve", "missing.xlsx"], 2, "does not exist"),
        (["solve", "."], 2, "is not a file"),
        (["solve", "paper.xlsx", "-o", "a.xlsx", "--in-place"], 2, "either"),
        (["solve", "paper.xlsx", "-o", "a.xlsm"], 2, "ends in .xlsx"),
        (["solve", "paper.xlsx", "--time-limit", "nan"], 2, "time"),
        (["solve", "paper.xlsx", "-o", "nowhere/a.xlsx"], 1, "folder does not exist"),
    ],
)
def test_mistakes_are_json_too(paper, run, monkeypatch, arguments, code, words):
    monkeypatch.chdir(paper.parent)
    found, out = run(*arguments, "--json")
    assert (found, set(out)) == (code, KEYS)
    assert words in out["messages"][0]["text"]
    assert run(*arguments)[0] == code


def test_a_fault_of_ours_goes_to_the_log(paper, run, monkeypatch):
    monkeypatch.setattr(workbook, "describe", lambda *_: 1 / 0)
    code, text = run("solve", paper)
    log = state_folder() / "smoothplan.log"
    assert (code, str(log) in text) == (1, True)
    assert "ZeroDivisionError" in log.read_text()


def test_options_override_the_workbook(paper, run):
    assert run("solve", paper, "--no-curve", "--in-place", "--json")[1]["curve"] == []
    assert "Summary" in openpyxl.load_workbook(paper).sheetnames


def imported_by(*arguments):
    command = [sys.executable, "-X", "importtime", "-m", "smoothplan", *arguments]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    return {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}


@pytest.mark.parametrize("option", ["--help", "--version"])
def test_help_imports_nothing_heavy(option):
    imported = imported_by(option)
    assert "click" in imported
    assert not imported & {"numpy", "scipy", "xlwings", "lxml"}


def test_the_papers_model_loads_no_code_that_it_does_not_need(paper):
    imported = imported_by("solve", paper)
    ours = [
        "analysis.cycle.my_plan",
        "analysis.no_plan.shortfall",
        "inputs.links.reading",
        "worker",
    ]
    unneeded = {
        "babel",
        "openpyxl",
        "scipy",
        "xlsxwriter",
        *(f"smoothplan.{name}" for name in ours),
    }
    assert "smoothplan.xlsx.splice" in imported
    assert not imported & unneeded


def test_with_no_console_at_all_the_plan_is_still_written(paper):
    """As under pythonw."""
    code = (
        "import os, sys; sys.stdout = sys.stderr = None; os.close(1); os.close(2); "
        "from smoothplan.cli import main; sys.exit(main(sys.argv[1:]))"
    )
    assert subprocess.run([sys.executable, "-c", code, "solve", paper]).returncode == 0
    assert (
        openpyxl.load_workbook(paper.with_name("paper-solved.xlsx"))["Summary"]["B4"].value == 5940
    )


@pytest.mark.parametrize(
    "command",
    ["new {}", "check {}", "solve {}", "solve paper.xlsx -o {}", "batch paper.xlsx --out {}"],
)
def test_a_name_that_is_too_long_is_called_so(command, paper, run, monkeypatch):
    monkeypatch.chdir(paper.parent)
    code, text = run(*command.format("a" * 300 + ".xlsx").split())
    assert (code, "too long. Choose a shorter one" in text) == (2, True)
    assert list(paper.parent.iterdir()) == [paper]
