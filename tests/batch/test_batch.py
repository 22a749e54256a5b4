import contextlib
import csv
import json
import os
import shutil
import signal
import subprocess
import sys
import time
import zipfile
from pathlib import Path

import psutil
import pytest

from tests.support.books import TEMPLATES, clean, edit, posix_only, save, values

COMMAND = [sys.executable, "-m", "smoothplan", "batch"]


@pytest.fixture
def plans(tmp_path, monkeypatch):
    """In the current folder: in/a.xlsx costs 5940, and in/sub/a.xlsx 19 more."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "in" / "sub").mkdir(parents=True)
    for name in ("a.xlsx", "sub/a.xlsx"):
        shutil.copy(TEMPLATES / "paper.xlsx", tmp_path / "in" / name)
    edit("in/sub/a.xlsx", Demand_B4=241)
    return tmp_path / "in"


def outcomes(out):
    return {
        row["output"] or Path(row["file"]).as_posix(): row["total_cost"] or row["status"]
        for row in out["files"]
    }


def test_a_folder_with_good_bad_and_foreign_files(plans, run):
    (plans / "broken.xlsx").write_text("not a workbook")
    (plans / "~$a.xlsx").touch()
    (plans / "notes.txt").touch()
    edit(save(plans / "short.xlsx", clean()), Demand_B5=4500)
    for _ in range(2):
        code, out = run("batch", "in", "--out", "in/results", "--json")
        assert code == 2
        assert outcomes(out) == {
            "a.xlsx": 5940,
            "in/broken.xlsx": "invalid",
            "short.xlsx": "infeasible",
            "sub/a.xlsx": 5959,
        }
    assert values("in/results/sub/a.xlsx", "Summary")[3][1] == 5959
    sheet = values("in/results/batch-summary.xlsx", "Batch")
    assert sheet[1][0] == "4 workbooks: 2 solved, 1 no plan, 1 bad input"
    assert sheet[4] == [str(Path("in/a.xlsx")), "solved", 5940, 5940, 5940, 6340, 7660, None]
    with open("in/results/batch-summary.csv", encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file))
    assert float(rows[0]["Scenario: 1.6 shifts"]) == 6340
    assert "first fails in Dec" in rows[2]["First problem"]
    # Nor is an earlier batch's folder taken for input.
    assert len(run("batch", "in", "--out", "elsewhere", "--json")[1]["files"]) == 4


@pytest.mark.slow
@pytest.mark.parametrize(
    ("paths", "expected"),
    [
        (["in/**/*.xlsx"], {"a.xlsx": 5940, "sub/a.xlsx": 5959}),
        (["in/s*"], {"sub/a.xlsx": 5959}),
        (["in/a.xlsx", "in/sub/a.xlsx", "in/../in/a.xlsx"], {"a.xlsx": 5940, "a (2).xlsx": 5959}),
        (["in/sub", "in/a.xlsx"], {"a.xlsx": 5940, "sub/a.xlsx": 5959}),
    ],
)
def test_patterns_and_names_that_clash(plans, run, paths, expected):
    code, text = run("batch", *paths, "--out", "out", "--summary", "json")
    assert (code, "solved" in text) == (0, True)
    assert (
        outcomes(json.loads((plans.parent / "out" / "batch-summary.json").read_text())) == expected
    )


@pytest.mark.parametrize(
    ("arguments", "words"),
    [("in --out in", "would replace"), ("*.xls --out out", "Nothing matches")],
)
def test_mistakes_write_nothing(plans, run, arguments, words):
    before = sorted(plans.parent.rglob("*"))
    code, text = run("batch", *arguments.split())
    assert (code, words in text) == (2, True)
    assert sorted(plans.parent.rglob("*")) == before


@pytest.mark.slow
@pytest.mark.parametrize("name", ["batch-summary.csv", "batch-summary.xlsx"])
def test_an_open_summary_stops_the_batch_before_it_changes_anything(plans, run, name):
    out = plans.parent / "out"
    run("batch", "in", "--out", "out")
    edit("in/a.xlsx", Demand_B4=250)
    (out / f".~lock.{name}#").touch()
    before = {path: path.read_bytes() for path in out.rglob("*.*")}
    code, text = run("batch", "in", "--out", "out")
    assert (code, "nothing was changed. It is open" in text) == (1, True)
    assert {path: path.read_bytes() for path in out.rglob("*.*")} == before


def test_a_summary_that_cannot_be_written_at_the_end_does_not_deny_the_results(plans, run):
    (plans.parent / "out" / "batch-summary.csv").mkdir(parents=True)
    code, text = run("batch", "in", "--out", "out")
    assert (code, "nothing was changed" in text) == (1, False)
    assert "The results are in out (2 workbooks: 2 solved), but batch-summary.csv" in text
    assert values("out/batch-summary.xlsx", "Batch")[4][2] == 5940


def test_text_stays_text_in_the_summaries(plans, run, monkeypatch):
    monkeypatch.chdir(plans)
    shutil.copy("a.xlsx", "=1+1.xlsx")
    edit("=1+1.xlsx", Commitments_B2="007")
    run("batch", "=1+1.xlsx", "--out", "out")
    with open("out/batch-summary.csv", encoding="utf-8-sig") as file:
        heading, row = csv.reader(file)
    assert (row[0], heading[4]) == ("./=1+1.xlsx", "Scenario: 007")
    assert values("out/batch-summary.xlsx", "Batch")[4][0] == "./=1+1.xlsx"


@pytest.mark.slow
def test_a_second_run_skips_what_is_unchanged_and_retires_what_is_stale(plans, run):
    def again(*options):
        files = run("batch", "in", "--out", "out", "--skip-unchanged", "--json", *options)[1][
            "files"
        ]
        return [(row["skipped"], row["total_cost"]) for row in files]

    assert again() == [(False, 5940), (False, 5959)]
    assert again() == [(True, 5940), (True, 5959)]
    assert again("--no-curve") == [(False, 5940), (False, 5959)]
    os.remove("out/a.xlsx")
    edit("in/sub/a.xlsx", Demand_B4="tbd")
    assert again("--no-curve") == [(False, 5940), (False, None)]
    assert os.listdir("out/sub") == ["a (out of date 1).xlsx"]


def add_hard(plans):
    """A search for whole numbers that takes far longer than any test waits."""
    names = [f"P{p}" for p in range(12)]
    return save(
        plans / "0-hard.xlsx",
        {
            "Demand": [
                ["Period", *names],
                *([t, *((t * 7 + p * p * 3) % 9 + 1 for p in range(12))] for t in range(1, 37)),
            ],
            "Capacity": [["Period", "Day"], ["All", 157.3]],
            "Costs": [["Period", "Day"], ["All", 0]],
            "Products": [
                ["Product", "Hours per unit", "Holding"],
                *([n, 31.7 + 4.93 * p, 1.1 + 0.7 * p] for p, n in enumerate(names)),
            ],
            "Workforce": [
                ["Opening workers", 20],
                ["Hiring cost", 900],
                ["Layoff cost", 1300],
                ["Wage", 700],
                ["Whole workers", "yes"],
            ],
            "Settings": [["Whole units", "yes"], ["Time limit", 300]],
        },
    )


@pytest.mark.slow
def test_a_time_limit_costs_that_file_only(plans, run):
    add_hard(plans)
    code, out = run("batch", "in", "--out", "out", "--timeout", 6, "--json")
    assert (code, outcomes(out)) == (
        1,
        {"in/0-hard.xlsx": "failed", "a.xlsx": 5940, "sub/a.xlsx": 5959},
    )
    assert "not done after 6 seconds" in out["files"][0]["problem"]


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return found


@contextlib.contextmanager
def started(*command, **options):
    """Ends the process and its own children, whatever happens."""
    with psutil.Popen([*map(str, command)], text=True, **options) as process:
        try:
            yield process
        finally:
            with contextlib.suppress(psutil.NoSuchProcess):
                for each in [*process.children(recursive=True), process]:
                    each.kill()


def test_a_worker_that_dies_costs_that_file_only(plans):
    add_hard(plans)
    with started(
        *COMMAND, "in", "--out", "out", "--jobs", 1, "--json", stdout=subprocess.PIPE
    ) as batch:
        wait_for(batch.children)[0].kill()
        out = json.loads(batch.stdout.read())
    assert outcomes(out) == {"in/0-hard.xlsx": "failed", "a.xlsx": 5940, "sub/a.xlsx": 5959}
    assert "died" in out["files"][0]["problem"]


def add_many(plans, count):
    for n in range(count):
        shutil.copy(plans / "a.xlsx", plans / f"m{n:03}.xlsx")


@pytest.mark.slow
@pytest.mark.parametrize(
    "how", [*(pytest.param(name, marks=posix_only) for name in ("SIGINT", "SIGTERM")), "SIGKILL"]
)
def test_an_interrupted_run_leaves_whole_workbooks_and_can_go_on(plans, run, how):
    add_many(plans, 30)
    out = plans.parent / "out"
    with started(*COMMAND, "in", "--out", out, stderr=subprocess.PIPE) as batch:
        wait_for((out / "m003.xlsx").exists)
        children = batch.children()
        batch.kill() if how == "SIGKILL" else batch.send_signal(signal.Signals[how])
        assert "Traceback" not in batch.stderr.read()
        assert batch.wait() != 0
    wait_for(
        lambda: not any(c.is_running() and c.status() != psutil.STATUS_ZOMBIE for c in children)
    )
    assert all(zipfile.ZipFile(path).testzip() is None for path in out.rglob("*.xlsx"))
    assert how == "SIGKILL" or "pending" in (out / "batch-summary.csv").read_text()
    code, again = run("batch", "in", "--out", out, "--skip-unchanged", "--json")
    assert (code, 0 < sum(row["skipped"] for row in again["files"]) < 32) == (0, True)
    assert not list(out.rglob("*partial"))


def test_progress_shows_on_a_terminal(plans):
    pty = pytest.importorskip("pty", reason="needs a POSIX terminal")
    screen, terminal = pty.openpty()
    subprocess.run([*COMMAND, "in", "--out", "out"], stderr=terminal, check=True)
    assert b"2/2" in os.read(screen, 10_000)
    os.close(screen), os.close(terminal)


@pytest.mark.slow
def test_on_a_dask_cluster_a_killed_worker_costs_nothing(plans, tmp_path_factory):
    """The cluster runs in another folder, where the batch's relative paths mean nothing."""
    add_many(plans, 60)
    far = tmp_path_factory.mktemp("cluster")
    quiet = {"cwd": far, "stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    local = [
        "--host",
        "127.0.0.1",
        "--no-dashboard",
        "--dashboard-address",
        "127.0.0.1:0",
        "--scheduler-file",
        "s.json",
    ]
    worker = [
        sys.executable,
        "-m",
        "distributed.cli.dask_worker",
        *local,
        "--no-nanny",
        "--nthreads",
        1,
    ]
    with (
        started(
            sys.executable, "-m", "distributed.cli.dask_scheduler", *local, "--port", 0, **quiet
        ),
        started(*worker, **quiet) as first,
        started(*worker, **quiet) as second,
    ):
        from distributed import Client

        wait_for(lambda: (far / "s.json").exists() and (far / "s.json").read_text().endswith("}"))
        address = json.loads((far / "s.json").read_text())["address"]
        with Client(address, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=120)
        with started(
            *COMMAND, "in", "--out", "out", "--scheduler", address, "--json", stdout=subprocess.PIPE
        ) as batch:
            wait_for(
                lambda: (
                    (plans.parent / "out" / "m003.xlsx").exists()
                    and first.children()
                    and second.children()
                )
            )
            assert batch.poll() is None
            assert batch.children() == []
            first.kill()
            out = json.loads(batch.stdout.read())
            assert batch.wait() == 0
    assert sorted(outcomes(out).values()) == [5940] * 61 + [5959]
