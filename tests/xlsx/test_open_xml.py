"""Every kind of file that we write is valid by Microsoft's own SDK."""

import shutil

import pytest

from smoothplan import solve_workbook
from smoothplan.templates.optional import OPTIONAL
from tests.support.books import (
    SMALL_TEMPLATES,
    TEMPLATES,
    parts,
    rewrite,
    save,
    with_demand,
)
from tests.support.ooxml import faults_in
from tests.support.sampling import some


@pytest.mark.slow
@pytest.mark.parametrize("template", some(SMALL_TEMPLATES, 8, first=5), ids=lambda p: p.stem)
def test_a_solved_template(template, tmp_path):
    solve_workbook(template, tmp_path / "out.xlsx")
    assert faults_in(tmp_path / "out.xlsx") == []


@pytest.mark.slow
def test_the_other_kinds(run, tmp_path):
    (folder := tmp_path / "in").mkdir()
    (tmp_path / "orders.csv").write_text("Month,Demand\nJan,5\nFeb,7\nMar,6\n")
    every_sheet = [word for key in OPTIONAL for word in ("--add", key)]
    shutil.copy(TEMPLATES / "month.xlsx", folder)
    files = [
        tmp_path / name for name in ("sheets.xlsx", "proposed.xlsx", "addin.xlam", "short.xlsx")
    ]
    run("new", files[0], *every_sheet)
    run("new", files[1], "--from", tmp_path / "orders.csv")
    run("excel", "build", "-o", files[2])
    solve_workbook(save(tmp_path / "a.xlsx", with_demand(*[9000] * 6)), files[3])
    run("batch", folder, "--out", tmp_path / "out", "--jobs", 1)
    files += [tmp_path / "out" / "batch-summary.xlsx", next((tmp_path / "out").glob("month*"))]
    # openpyxl's own styles are out of the schema's order, so only what we add counts there.
    theirs = set(faults_in(tmp_path / "a.xlsx"))
    assert {path.name: set(faults_in(path)) - theirs for path in files} == {
        path.name: set() for path in files
    }


@pytest.mark.slow
def test_the_validator_does_find_a_fault(paper):
    name = "xl/worksheets/sheet2.xml"
    assert faults_in(
        rewrite(paper, {name: parts(paper)[name].replace(b"<sheetData>", b"<oops/><sheetData>")})
    )
