"""From the download to an installed add-in, a newer one, and none."""

import contextlib
import shutil
import sys
import winreg
import zipfile
from pathlib import Path

import pytest
import pythoncom
from win32com.shell import shell

from smoothplan.install.addin import read_addin
from smoothplan.version import VERSION
from tests.support.books import ROOT
from tests.windows.user import FILES

APP = r"Software\Microsoft\Windows\CurrentVersion\Uninstall\smoothplan"


def test_setup_installs_verifies_and_says_what_to_do_next(planner):
    code, text = planner.setup_said
    assert (code, "PROBLEM" in text) == (0, False), text
    assert "ok       The worksheet functions" in text
    assert ("Copying: 100%" in text, "Excel: It does not answer" in text) == (True, True)
    assert "drop a saved workbook" in text.splitlines()[-2]
    assert (planner.home / ".smoothplan/templates/manual/index.html").exists()
    assert planner.record.read_text("utf-16").strip() == str(planner.python)
    assert read_addin(planner.addin).mismatch is None
    code, text = planner.run("cmd", "/c", "smoothplan.cmd", "--version", cwd=planner.program)
    assert (code, VERSION in text) == (0, True)


def test_the_download_has_its_manual_and_notices_and_no_part_of_xlwings_pro(download):
    site = download / "python/Lib/site-packages"
    assert [*site.glob("xlwings/pro"), *site.glob("xlwings/xlwingslib*")] == []
    assert (download / "Manual/index.html").exists()
    text = (download / "Licences.txt").read_text("utf-8").lower()
    names = (path.name.partition("-")[0].lower() for path in site.glob("*.dist-info"))
    assert {name for name in names if name.replace("_", "-") not in text.replace("_", "-")} <= {
        "smoothplan"
    }


def test_workbooks_sent_to_the_shortcut(planner):
    for folder in (planner.home / "Desktop", planner.roaming / "Microsoft/Windows/SendTo"):
        arguments = arguments_of(folder / "smoothplan.lnk", planner)
    good = shutil.copy(ROOT / "workbook_templates/paper.xlsx", planner.documents / "50% & ż.xlsx")
    (bad := planner.documents / "notes.xlsx").write_text("no workbook")
    code, text = planner.run(planner.python, *arguments, good, bad)
    assert (code, (planner.documents / "50% & ż-solved.xlsx").exists()) == (2, True), text
    assert ("Press Enter" in text, 'smoothplan.cmd" new' in text) == (True, True), text


def arguments_of(path, planner):
    link = pythoncom.CoCreateInstance(
        shell.CLSID_ShellLink, None, pythoncom.CLSCTX_INPROC_SERVER, shell.IID_IShellLink
    )
    link.QueryInterface(pythoncom.IID_IPersistFile).Load(str(path))
    # Wine 8 keeps a link's target in the ANSI code page.
    target = link.GetPath(shell.SLGP_RAWPATH)[0]
    assert target.encode("mbcs", "replace") == str(planner.python).encode("mbcs", "replace")
    return link.GetArguments().split()


def test_doctor_in_the_start_menu(planner):
    path = planner.roaming / "Microsoft/Windows/Start Menu/Programs/smoothplan Doctor.lnk"
    code, text = planner.run(planner.python, *arguments_of(path, planner))
    assert (code, "No other problem was found" in text, "Press Enter" in text) == (0, True, True)


@contextlib.contextmanager
def in_registry(root, key, name, value):
    with winreg.CreateKey(root, key) as opened:
        kind = winreg.REG_SZ if isinstance(value, str) else winreg.REG_DWORD
        winreg.SetValueEx(opened, name, 0, kind, value)
        try:
            yield
        finally:
            winreg.DeleteValue(opened, name)


@contextlib.contextmanager
def damaged(path):
    whole = path.read_bytes()
    path.write_bytes(b"quarantined")
    try:
        yield
    finally:
        path.write_bytes(whole)


def test_doctor_reads_the_registry_and_tries_the_libraries(planner):
    rules = r"SOFTWARE\Policies\Microsoft\Windows Defender\Windows Defender Exploit Guard\ASR\Rules"
    office = r"Software\Policies\Microsoft\Office\16.0\excel\security"
    python = planner.python.parent
    with (
        in_registry(winreg.HKEY_LOCAL_MACHINE, rules, "92E97FA1-2EDF-4476-BDD6-9DD0B4DDDC7B", "1"),
        in_registry(winreg.HKEY_CURRENT_USER, office, "requireaddinsig", 1),
        damaged(next(python.glob("Lib/site-packages/formualizer/*.pyd"))),
        damaged(next(python.glob("xlwings64*.dll"))),
    ):
        code, text = planner.smoothplan("excel", "doctor")
    library, functions, defender, signing = (x for x in text.splitlines() if "PROBLEM" in x)
    assert (code, "formualizer" in library, "does not start" in functions) == (1, True, True)
    assert all("double-click Setup" in line and "pip" not in line for line in (library, functions))
    assert ("macros that call Windows" in defender, "only signed" in signing) == (True, True)


@pytest.mark.slow
def test_from_the_release_through_two_setups_to_nothing(newcomer, small_download):
    user, download = newcomer, small_download
    released = [sys.executable, "-m", "smoothplan", "excel", "install"]
    user.run(*released, PYTHONPATH=str(FILES / "release"))
    assert "version 0.1.0" in read_addin(user.addin).mismatch
    old_addin, old_record = user.addin.read_bytes(), user.record.read_bytes()

    with user.addin.open("rb"):  # Excel is open.
        code, text = user.double_click(download / "Setup.cmd")
    assert (code, "open in Excel" in text) == (1, True), text
    assert (user.addin.read_bytes(), user.record.read_bytes()) == (old_addin, old_record)
    assert not user.python.exists()

    code, text = user.double_click(download / "Setup.cmd")
    assert (code, "Excel no longer uses" in text) == (0, True), text
    assert [path.name for path in user.addin.parent.iterdir()] == ["smoothplan.xlam"]
    assert read_addin(user.addin).mismatch is None

    # Made to look older, with a file that the new version lacks and one of the planner's.
    package = user.python.parent / "Lib/site-packages/smoothplan"
    (package / "version.py").write_text('VERSION = "0.1.5"')
    (package / "retired.py").touch()
    (user.program / "my plan.xlsx").touch()
    assert user.double_click(download / "Setup.cmd")[0] == 0
    assert VERSION in user.smoothplan("--version")[1]
    assert not (package / "retired.py").exists()
    left = {"python", "smoothplan.cmd", "Uninstall.cmd", "my plan.xlsx"}
    assert {path.name for path in user.program.iterdir()} == left

    with winreg.OpenKey(winreg.HKEY_CURRENT_USER, APP) as listed:
        uninstall = Path(winreg.QueryValueEx(listed, "UninstallString")[0].strip('"'))
    assert "smoothplan was removed" in user.double_click(uninstall)[1]
    assert user.files() == ["AppData/Local/Programs/smoothplan/my plan.xlsx"]
    with contextlib.suppress(FileNotFoundError), winreg.OpenKey(winreg.HKEY_CURRENT_USER, APP):
        raise AssertionError("It is still listed as an app.")


def test_setup_from_inside_the_zip_says_to_unpack_it(newcomer, download):
    code, text = newcomer.double_click(
        Path(shutil.copy(download / "Setup.cmd", newcomer.documents))
    )
    assert (code, "Extract All" in text) == (1, True)


# The embeddable Python has no venv, so this plays that module.
VENV = """
import pathlib, shutil, sys
base, made = pathlib.Path(sys.executable).parent, pathlib.Path(sys.argv[1])
plainly = {{"copy_function": shutil.copyfile}}
shutil.copytree(base, made / "Scripts", ignore=shutil.ignore_patterns("Lib"), **plainly)
shutil.copytree(pathlib.Path({site!r}, "pip"), made / "Lib/site-packages/pip", **plainly)
shutil.copy(pathlib.Path({site!r}, "wine.pth"), made / "Lib/site-packages")
(made / "pyvenv.cfg").write_text(f"home = {{base}}\\ninclude-system-site-packages = false", "utf-8")
"""


@pytest.mark.slow
def test_the_setup_in_the_projects_download(newcomer):
    project = newcomer.documents / "smoothplan-main (1)"
    shutil.copytree(ROOT / "addin", project / "addin", ignore=shutil.ignore_patterns("__pycache__"))
    shutil.copytree(ROOT / "docs", project / "docs")
    for name in ("Setup-Windows.cmd", "pyproject.toml", "README.md"):
        shutil.copy(ROOT / name, project)
    code, text = newcomer.double_click(project / "Setup-Windows.cmd")
    assert (code, 'Python 3.13, "Windows installer (64-bit)"' in text) == (1, True), text

    python = newcomer.local / "Programs" / "Python" / "Python313"
    zipfile.ZipFile(FILES / "python-embed.zip").extractall(python)
    next(python.glob("*._pth")).unlink()
    (python / "Lib").mkdir()
    (python / "Lib" / "venv.py").write_text(VENV.format(site=r"C:\python\Lib\site-packages"))
    code, text = newcomer.double_click(project / "Setup-Windows.cmd")
    assert (code, "Installed." in text) == (0, True), text
    recorded = newcomer.record.read_text("utf-16").strip()
    assert recorded == str(newcomer.program / "python" / "Scripts" / "python.exe")
    assert "smoothplan was removed" in newcomer.double_click(newcomer.program / "Uninstall.cmd")[1]
    assert not newcomer.python.parent.exists()
