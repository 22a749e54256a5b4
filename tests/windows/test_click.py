"""The installed add-in, its Python, pywin32 and COM, against a stand-in for Excel."""

import json
import shutil
import subprocess
import sys
import time

import pytest

from smoothplan import solve_workbook
from tests.support.books import RESULTS, ROOT, TEMPLATES, save, values
from tests.support.swallowed import assert_nothing_swallowed


class StandIn:
    def __init__(self, planner, process, path):
        self.planner, self.process, self.path = planner, process, path
        self.window = int(process.stdout.readline())

    def do(self, line):
        print(line, file=self.process.stdin, flush=True)
        return json.loads(self.process.stdout.readline())

    def get(self, expression):
        return self.do(f"answer = {expression}")

    def press(self, *steps):
        command = [sys.executable, "-m", "tests.windows.press", self.window, self.path, *steps]
        code, text = self.planner.run(*command, cwd=ROOT)
        assert code == 0, text
        return json.loads(text.splitlines()[-1])


@pytest.fixture
def open_in_stand_in(planner):
    processes = []

    def start(source):
        path = shutil.copy(source, planner.documents / "Łódź & $5k plan.xlsx")
        command = [sys.executable, "-m", "tests.windows.standin", path]
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
        processes.append(subprocess.Popen(command, cwd=ROOT, **pipes))
        return StandIn(planner, processes[-1], path)

    yield start
    for process in processes:
        process.kill()
        process.communicate()
    # Wine has no program for text files.
    log = planner.home / ".smoothplan" / "smoothplan.log"
    assert_nothing_swallowed(log, but=["open the self-test's page"])


def test_solve_check_and_bad_input(open_in_stand_in):
    excel = open_in_stand_in(TEMPLATES / "paper.xlsx")
    excel.do("sheet('Settings').Visible = 2")
    checked, solved = excel.press("OnCheck", "OnSolve")
    assert (checked.splitlines()[0], solved) == ("The inputs are ready to solve.", "")
    assert excel.get("[s.Name for s in excel.Worksheets][5:]") == [*RESULTS, "Settings"]
    assert excel.get("sheet('Summary').Range('A3:B4').Value") == [
        [None, None],
        ["Total cost", 5940],
    ]
    assert excel.get("[sheet(n).Shapes.Count for n in ('Summary', 'Scenarios')]") == [1, 2]

    excel.do("sheet('Schedule').Range('A4:G7').AutoFilter(2, '<>160')")
    excel.do("sheet('Demand').Range('B4').Value = 241; sheet('Prices').Range('N1').Value = 'Mine'")
    start = time.monotonic()
    assert excel.press("OnSolve") == [""]
    print(f"From the click to the result: {time.monotonic() - start:.0f} s")
    assert excel.get("sheet('Schedule').Range('B5:B7').Value") == [[80], [160], [241]]
    assert excel.get("sheet('Summary').Range('B4').Value") == 5940 + 19
    assert excel.get("sheet('Prices (kept 1)').Range('N1').Value") == "Mine"

    excel.do("sheet('Demand').Range('B3').Formula = '=1/0'")
    assert "Demand!B3: This cell shows the error #DIV/0!" in excel.press("OnSolve")[0]
    assert "OUT OF DATE" in excel.get("sheet('Summary').Range('A3').Value")
    state = "[excel.EnableEvents, excel.ScreenUpdating, excel.Calculation, excel.StatusBar]"
    assert excel.get(state) == [True, True, -4105, False]


def test_solve_live_waits_for_a_cell_being_edited_and_keeps_dates(
    open_in_stand_in, planner, tmp_path
):
    excel = open_in_stand_in(TEMPLATES / "seasonal.xlsx")
    excel.do("STATE.rejections = 10**9")
    command = [planner.python, "-m", "smoothplan", "solve", "--live", "--json"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen(command, env=planner.environment, **pipes) as solve:
        assert "Waiting for Excel" in solve.stderr.readline()
        time.sleep(0.5)
        excel.do("STATE.rejections = 0")
        answer = json.loads(solve.stdout.read())
    in_file = solve_workbook(TEMPLATES / "seasonal.xlsx", tmp_path / "file.xlsx")
    assert (answer["total_cost"], answer["messages"]) == (in_file.total_cost, [])
    first = values(tmp_path / "file.xlsx", "Schedule")[4]
    assert excel.get("sheet('Schedule').Range('A5:B5').Value") == [[str(first[0]), first[1]]]


def test_the_four_functions_through_the_real_dll(open_in_stand_in, tmp_path):
    rows = [[80, 100, 100, 100, 0], [160, 10, 15, 20, 1.6], [240, "#DIV/0!", None, None, 2]]
    excel = open_in_stand_in(save(tmp_path / "data.xlsx", {"Data": rows}))
    inputs = 'Range("A1:A3"), Range("B1:D1"), Range("B2:D2"), 4'
    cost, schedule, prices, scenarios, bad = excel.press(
        f"SMOOTH_COST({inputs})",
        f"SMOOTH_SCHEDULE({inputs})",
        f"SMOOTH_PRICES({inputs})",
        f'SMOOTH_SCENARIOS({inputs}, , , , Range("E1:E3"))',
        f'SMOOTH_COST({inputs}, Range("B3"))',
    )
    # The paper's Table 3 and Figure 2.
    assert cost == 5940
    assert [row[5] for row in schedule] == ["Output", 100, 180, 200]
    assert [row[1] for row in prices[1:]] == [11, 15, 19]
    assert [row[1] for row in scenarios[1:]] == [5940, 6340, 7660]
    assert "opening_stock has '#DIV/0!'" in bad


def test_the_self_test_from_the_ribbon_and_a_fault_from_the_command(open_in_stand_in, planner):
    excel = open_in_stand_in(TEMPLATES / "paper.xlsx")
    assert "all 31 checks passed" in excel.press("OnSelfTest")[0]
    assert excel.get("[book.Name for book in excel.Workbooks]") == ["Łódź & $5k plan.xlsx"]
    excel.do("refuse('Open')")
    code, page = planner.run(planner.python, "-m", "smoothplan", "excel", "self-test")
    assert (code, "30 of 31 checks FAILED" in page) == (1, True)
    assert planner.home.name not in (planner.home / ".smoothplan/self-test.txt").read_text("utf-8")
