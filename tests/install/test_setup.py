"""Setup's steps on any system, and the macOS Setup in a shell. tests/windows runs the others."""

import io
import os
import shutil
import subprocess
import sys
import sysconfig
import zipfile
from dataclasses import replace

import pytest

from smoothplan import SmoothplanError
from smoothplan.install import setup, starter
from smoothplan.install.addin import read_addin
from smoothplan.version import VERSION
from tests.support.books import ROOT, need
from tests.support.systems import scratch_system


@pytest.fixture
def upgrading(tmp_path):
    """Setup runs from a download, and an older version is in place."""
    system = scratch_system(tmp_path, False)
    (system.program / "python").mkdir(parents=True)
    (system.program / "python" / "old").touch()
    return system


def installed(system):
    return sorted(
        p.relative_to(system.program).as_posix() for p in system.program.glob("python*/*")
    )


@pytest.mark.parametrize(
    ("code", "expected"), [(0, 0), (setup.INSTALLED_WITH_PROBLEMS, 1)], ids=["well", "policy"]
)
def test_an_upgrade_leaves_nothing_of_the_old_version(upgrading, monkeypatch, code, expected):
    monkeypatch.setattr(subprocess, "call", lambda _: code)
    monkeypatch.setattr(setup.start_menu, "list_as_app", lambda _: None)
    assert setup.set_up(upgrading, None) == expected
    assert installed(upgrading) == ["python/python"]


@pytest.mark.parametrize("was_cut_short", [False, True])
def test_a_failed_upgrade_puts_the_old_version_back(upgrading, monkeypatch, was_cut_short):
    if was_cut_short:
        (upgrading.program / "python").rename(upgrading.program / "python.old")
        (upgrading.program / "python" / "half").mkdir(parents=True)
    monkeypatch.setattr(subprocess, "call", lambda _: 1)
    with pytest.raises(SmoothplanError, match="earlier version is kept"):
        setup.set_up(upgrading, None)
    assert installed(upgrading) == ["python/old"]


def test_a_zip_unpacked_in_the_programs_own_place_is_not_copied_over_itself(upgrading, monkeypatch):
    monkeypatch.setattr(subprocess, "call", lambda _: 0)
    monkeypatch.setattr(setup.start_menu, "list_as_app", lambda _: None)
    assert setup.set_up(replace(upgrading, python=upgrading.program / "python/old"), None) == 0
    assert installed(upgrading) == ["python/old"]


@pytest.mark.parametrize(
    ("owner", "name", "value", "words"),
    [
        (starter, "OLDEST", (3, 99), "older than"),
        (starter.struct, "calcsize", lambda _: 4, "32-bit"),
        (sys, "base_prefix", r"C:\Program Files\WindowsApps\Python", "Microsoft Store"),
    ],
)
def test_an_unsuitable_python_is_passed_over(owner, name, value, words):
    assert starter.fault() == ""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(owner, name, value)
        fault = starter.fault()
    assert words in fault


def test_the_zip_needs_an_embeddable_x64_python(tmp_path, run):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        archive.writestr("python313._pth", "")
        archive.writestr("python.exe", b"MZ PE\0\0\x4c\x01")  # For 32-bit x86.
    for data in (packed.getvalue(), b"an installer"):
        (tmp_path / "python.zip").write_bytes(data)
        code, text = run(
            "excel", "bundle", "--python", tmp_path / "python.zip", "-o", tmp_path / "o.zip"
        )
        assert (code, "embeddable package (64-bit)" in text) == (2, True)


# Every Python that Setup starts takes this for a Mac, and finds the libraries that the tests have.
AS_A_MAC = """
import sys, types
sys.path.append({libraries!r})
sys.modules["appscript"] = types.ModuleType("appscript")
if "smoothplan.install" in sys.orig_argv or "doctor" in sys.orig_argv:
    from pathlib import Path
    from smoothplan.install.system import System
    System.current = lambda: System(True, Path.home(), Path.home(), Path(sys.executable))
"""
# Isolated, as Setup starts it, the first Python cannot be reached that way.
PYTHON = """#!/bin/sh
exec "{python}" -c '
import runpy, sys
sys.argv = sys.argv[3:]
import os, subprocess, shutil, pathlib, sysconfig
sysconfig.get_config_vars()
sys.platform = "darwin"
runpy.run_path(sys.argv[0], run_name="__main__")' "$@"
"""


@pytest.mark.slow
@pytest.mark.skipif(
    sys.platform != "linux", reason="on a Mac it would find the real Python and Excel"
)
def test_the_setup_for_macos(tmp_path):
    need(shutil.which("dirname"), "the shell's tools are absent")
    home, tools, project = tmp_path / "Zoë B", tmp_path / "tools", tmp_path / "my download"
    home.mkdir(), tools.mkdir()
    shutil.copytree(ROOT / "addin", project / "addin")
    for name in ("Setup-macOS.command", "pyproject.toml", "README.md"):
        shutil.copy(ROOT / name, project)
    for name in ("dirname", "rm", "rmdir"):
        (tools / name).symlink_to(shutil.which(name))
    (tools / "sitecustomize.py").write_text(
        AS_A_MAC.format(libraries=sysconfig.get_path("purelib"))
    )
    offline = {"PIP_NO_DEPS": "1", "PIP_NO_INDEX": "1", "PIP_NO_BUILD_ISOLATION": "0"}
    environment = offline | {"HOME": str(home), "PATH": str(tools), "PYTHONPATH": str(tools)}

    def double_click(script):
        done = subprocess.run([script], env=environment, cwd=home, capture_output=True, text=True)
        return done.returncode, done.stdout + done.stderr

    code, text = double_click(project / "Setup-macOS.command")
    assert (code, "Python 3.13" in text, os.listdir(home)) == (1, True, [])

    (tools / "python3").write_text(PYTHON.format(python=sys.executable))
    (tools / "python3").chmod(0o755)
    code, text = double_click(project / "Setup-macOS.command")
    assert (code, f"smoothplan {VERSION}" in text, "click Solve" in text) == (0, True, True), text
    shutil.rmtree(project)
    assert read_addin(next(home.rglob("smoothplan.xlam"))).mismatch is None
    program = home / "Applications" / "smoothplan"
    assert "No problem was found" in double_click(program / "Doctor.command")[1]
    assert double_click(program / "Uninstall.command")[0] == 0
    assert [path for path in home.rglob("*") if path.is_file()] == []
