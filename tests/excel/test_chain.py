"""Ribbon callback, VBA, a real Python process, and a workbook open in LibreOffice."""

import os
import shlex
import subprocess
import time

import pytest

from smoothplan import solve_workbook
from smoothplan.excel.connect import find_book
from smoothplan.excel.live import solve_live
from tests.support import calc
from tests.support.books import RESULTS, ROOT, TEMPLATES, values
from tests.support.ribbon import Control, excel_with_addin
from tests.support.sampling import some

# In the Python that the add-in starts, LibreOffice takes Excel's place.
SITE = """
import atexit, os, pathlib, sys
if "-m" in sys.orig_argv:
    sys.path.append({root!r})
    from tests.support import calc, office, windows
    calc.attach_to(office.connect({pipe!r}))
    atexit.register(lambda: pathlib.Path({done!r}).write_text("".join(windows.ALERTS) + "."))
"""


@pytest.mark.slow
def test_a_click_solves_the_open_workbook_and_a_second_updates_it(system, paper, office, tmp_path):
    book = paper.rename(paper.with_name("Bob's $5k plan cap=80 & `more` ü.xlsx"))
    done, site = tmp_path / "done", tmp_path / "site"
    site.mkdir()
    (site / "sitecustomize.py").write_text(
        SITE.format(root=str(ROOT), pipe=office.pipe, done=str(done))
    )
    # Were the workbook's folder on the import path, this would run in place of xlwings.
    book.with_name("xlwings.py").write_text("raise SystemExit(9)")
    where = {
        "cwd": book.parent,
        "env": os.environ | {"PYTHONPATH": str(site), "HOME": str(system.home)},
    }

    def start(command):
        if system.is_mac:
            return subprocess.run(
                ["sh", "-c", command], capture_output=True, text=True, **where
            ).stdout.strip()
        return subprocess.run(shlex.split(command.replace("\\", "/")), **where).returncode

    with office.opened(book) as document, excel_with_addin(system, start, book) as excel:

        def click():
            done.unlink(missing_ok=True)
            excel.run("OnSolve", Control())
            assert not excel.dialogs
            deadline = time.monotonic() + 120
            while not (done.exists() and done.read_text()) and time.monotonic() < deadline:
                time.sleep(0.1)
            assert done.read_text() == "."
            return [
                row[0] for row in document.Sheets["Scenarios"].getCellRangeByName("B5:B8").DataArray
            ]

        assert click() == [5940, 5940, 6340, 7660]
        assert document.CurrentController.ActiveSheet.Name == "Summary"
        document.Sheets["Demand"].getCellRangeByName("B4").Value = 241
        assert click()[:3] == [5940 + 19, 5940 + 19, 6340 + 15]
        assert list(document.Sheets.ElementNames)[6:] == RESULTS
        assert [document.Sheets[name].Charts.Count for name in RESULTS] == [1, 1, 1, 2, 0, 0]


@pytest.mark.slow
@pytest.mark.parametrize("name", some(["month", "products"]))
def test_in_libreoffice_too_the_live_cells_are_the_files(name, office, tmp_path):
    solve_workbook(TEMPLATES / f"{name}.xlsx", tmp_path / "file.xlsx")
    (tmp_path / "open.xlsx").write_bytes((TEMPLATES / f"{name}.xlsx").read_bytes())
    with office.opened(tmp_path / "open.xlsx") as document:
        calc.attach_to(office.desktop)
        solve_live(find_book("open"), {})
        assert "," in document.Sheets["Summary"].getCellRangeByName("B4").String
        office.export(document, tmp_path / "live.xlsx")

    def filled(path, sheet):
        rows = enumerate(values(path, sheet))
        return {
            (r, c): value
            for r, row in rows
            for c, value in enumerate(row)
            if value not in (None, "")
        }

    for sheet in RESULTS:
        assert filled(tmp_path / "live.xlsx", sheet) == filled(tmp_path / "file.xlsx", sheet)
    # What the button wrote, the command recognises.
    assert [m for m in solve_workbook(tmp_path / "live.xlsx").messages if m.level != "note"] == []
