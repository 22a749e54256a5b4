"""The package works away from the checkout, from a wheel and from a git URL."""

import ast
import json
import os
import shutil
import subprocess
import sys
import tomllib

import pytest
from packaging.requirements import Requirement

from tests.support.books import ROOT, need


def run(*command, **options):
    return subprocess.run(
        [*map(str, command)], check=True, capture_output=True, text=True, **options
    ).stdout


@pytest.mark.slow
@pytest.mark.parametrize("how", ["wheel", "git"])
def test_installed_elsewhere_it_runs_new_and_solve(how, tmp_path):
    source, site = tmp_path / "source", tmp_path / "site"
    shutil.copytree(ROOT / "addin", source / "addin")
    for name in ("pyproject.toml", "README.md", ".gitignore"):
        shutil.copy(ROOT / name, source)
    if how == "wheel":
        run(sys.executable, "-m", "build", "--wheel", "--no-isolation", cwd=source)
        (package,) = (source / "dist").iterdir()
    else:
        need(shutil.which("git"), "git is absent")
        git = ["git", "-C", source, "-c", "user.name=test", "-c", "user.email=test@example.com"]
        for arguments in (["init"], ["add", "."], ["commit", "-m", "Copy"]):
            run(*git, *arguments)
        package = f"git+{source.as_uri()}"
    run(
        sys.executable,
        "-m",
        "pip",
        "install",
        "--no-deps",
        "--no-build-isolation",
        "--target",
        site,
        package,
    )
    shutil.rmtree(source)

    away = {"cwd": tmp_path, "env": os.environ | {"PYTHONPATH": str(site)}}
    assert run(
        sys.executable, "-c", "import smoothplan; print(smoothplan.__file__)", **away
    ).startswith(str(site))
    command = next(site.glob("*/smoothplan.exe" if sys.platform == "win32" else "bin/smoothplan"))
    run(command, "new", "plan.xlsx", "--example", "paper", **away)
    assert json.loads(run(command, "solve", "plan.xlsx", "--json", **away))["total_cost"] == 5940


def test_every_library_that_is_imported_is_required():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    needs = [*project["dependencies"], *project["optional-dependencies"]["dask"]]
    required = {Requirement(need).name.lower().replace("-", "_") for need in needs}
    required.add("markdown_it")  # That of markdown-it-py.
    with_xlwings = {"appscript", "osax", "pythoncom", "win32com"}
    imported = set()
    for path in (ROOT / "addin").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Import | ast.ImportFrom):
                names = [node.module] if hasattr(node, "module") else [n.name for n in node.names]
                imported |= {name.partition(".")[0] for name in names}
    assert imported - sys.stdlib_module_names - required - with_xlwings == {"smoothplan"}
