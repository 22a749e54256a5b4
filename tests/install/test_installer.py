"""Install, doctor and uninstall for both systems, in scratch folders."""

import errno
import os
import sys
from dataclasses import replace
from importlib.metadata import version

import pytest

from smoothplan.install import build
from smoothplan.install.addin import install
from smoothplan.install.system import System
from tests.support.books import rewrite
from tests.support.sampling import some


@pytest.fixture
def machine(system, monkeypatch):
    """A healthy machine. Tests put failures in ``broken`` and ``registry``."""
    real_run, state = System.run, {"broken": {}, "registry": {}}

    def run(self, *command):
        for needle, answer in state["broken"].items():
            if needle in command[-1]:
                return answer
        if "StartupPath" in command[-1]:
            return True, "16.0\n"
        if "__version__" in command[-1]:
            return True, build.VERSION
        is_real = state.get("really solves") and command[-1] == "solve"
        return real_run(self, sys.executable, *command[1:]) if is_real else (True, "")

    monkeypatch.setattr(System, "current", lambda: system)
    monkeypatch.setattr(System, "run", run)
    monkeypatch.setattr(
        System, "setting", lambda self, whose, key, name: state["registry"].get(name)
    )
    for bits in (32, 64):
        (system.python.parents[1] / f"xlwings{bits}-{version('xlwings')}.dll").touch()
    return state


def files(system):
    found = (
        path for path in system.home.rglob("*") if path.is_file() and "my env" not in str(path)
    )
    return sorted(path.relative_to(system.home).as_posix() for path in found)


def test_doctor_says_whether_excel_answers(system, machine, run):
    assert ("Excel answers, as version 16.0" in run("excel", "doctor")[1]) != system.is_mac
    machine["broken"]["StartupPath"] = (False, "Invalid class string")
    code, text = run("excel", "doctor")
    assert (code, "drop a saved workbook" in text) == (0, not system.is_mac)


def test_install_verifies_and_uninstall_undoes(system, machine, run):
    machine["really solves"] = True
    theirs = system.addin.with_name("PERSONAL.XLSB")
    theirs.touch()
    assert run("excel", "uninstall")[0] == 0
    assert files(system) == [theirs.relative_to(system.home).as_posix()]
    assert "was not installed" in run("excel", "uninstall")[1]
    code, text = run("excel", "install")
    assert (code, "Installed." in text) == (0, True)
    expected = {
        False: [
            "AppData/Roaming/Microsoft/Excel/XLSTART/smoothplan.xlam",
            ".smoothplan/templates/blank.xlsx",
        ],
        True: [
            "Library/Group Containers/UBF8T346G9.Office/"
            "User Content.localized/Startup.localized/Excel/smoothplan.xlam",
            "Library/Application Scripts/com.microsoft.Excel/smoothplan.applescript",
        ],
    }
    assert {*expected[system.is_mac], ".smoothplan/interpreter.txt"} <= set(files(system))


@pytest.mark.slow
def test_a_copy_that_fails_is_not_hidden(system, machine, run, monkeypatch):
    def locked(*_):
        raise PermissionError(errno.EACCES, "Access is denied")

    monkeypatch.setattr(os, "replace", locked)
    code, text = run("excel", "install")
    remedy = "Full Disk Access" if system.is_mac else "open in Excel"
    assert (code, remedy in text) == (1, True)


def problems(run):
    code, text = run("excel", "doctor")
    found = [line for line in text.splitlines() if line.startswith("PROBLEM")]
    assert code == bool(found)
    return found


def test_doctor_finds_each_broken_file(system, machine, run, monkeypatch):
    assert problems(run) == []
    with monkeypatch.context() as older:
        older.setattr(build, "VERSION", "0.0.1")
        old_addin = build.build_addin()
    cases = [
        (system.addin, old_addin, "built for version 0.0.1"),
        (system.addin, b"junk", "is damaged"),
        (system.addin, None, "is missing"),
        (system.record, b"\xff\n\n", "is malformed"),
        (system.record, str(system.home / "gone").encode(system.encoding), "no longer exists"),
        (system.templates / "paper.xlsx", None, "paper.xlsx is missing"),
        *((script, None, "is missing or old") for script in system.scripts),
    ]
    for path, data, words in cases:
        whole = path.read_bytes()
        path.write_bytes(data) if data else path.unlink()
        (found,) = problems(run)
        assert words in found
        assert "smoothplan excel install" in found
        path.write_bytes(whole)


def test_doctor_finds_each_fault_of_the_machine(system, machine, run):
    cases = {
        "solve": ((False, "Trace\nformualizer: DLL load failed"), "formualizer: DLL load failed"),
        "__version__": ((True, "0.0.9"), "version 0.0.9"),
    }
    if system.is_mac:
        cases["count workbooks"] = ((False, "Not authorized (-1743)"), "Automation")
        cases["appscript"] = ((False, "No module"), "force-reinstall appscript")
    else:
        cases["pythoncom"] = ((False, "DLL load failed"), "force-reinstall pywin32")
        cases["gencache"] = ((False, "no attribute 'CLSIDToClassMap'"), "gen_py")
        cases["starter"] = ((False, ""), "x64")
        cases["server"] = ((False, "Could not create Python process."), "does not start")
    for needle, (answer, words) in cases.items():
        machine["broken"] = {needle: answer}
        (found,) = problems(run)
        assert words in found


on_windows = pytest.mark.parametrize("system", [False], indirect=True, ids=["windows"])


def sign(addin):
    """As Excel keeps a signature: a part beside the project's."""
    kind = "http://schemas.microsoft.com/office/2006/relationships/vbaProjectSignature"
    links = (
        '<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">'
        f'<Relationship Id="rId1" Type="{kind}" Target="vbaProjectSignature.bin"/></Relationships>'
    )
    rewrite(addin, {"xl/_rels/vbaProject.bin.rels": links, "xl/vbaProjectSignature.bin": b"signed"})
    return addin.read_bytes()


@pytest.mark.slow
@on_windows
@pytest.mark.parametrize(
    ("name", "value", "words", "spares_signed"),
    some(
        [
            ("d4f940ab-401b-4efc-aadc-ad5f3c50688a", "1", "starting other programs", False),
            ("92e97fa1-2edf-4476-bdd6-9dd0b4dddc7b", "6", "macros that call Windows", False),
            (
                "ASRRules",
                "x=2|92E97FA1-2EDF-4476-BDD6-9DD0B4DDDC7B=1",
                "macros that call Windows",
                False,
            ),
            ("VBAOff", "1", "VBA switched off", False),
            ("DisableAllAddins", "1", "loads no add-ins", False),
            ("RequireAddinSig", "1", "only signed", True),
            ("RequireAlwaysOnMacroSig", "1", "only signed", True),
            ("AllLocationsDisabled", "1", "trusts no folder", True),
            ("Allow User Locations", "0", "only the company's folders", True),
        ],
        3,
    ),
)
def test_doctor_reads_company_policy(system, machine, run, name, value, words, spares_signed):
    machine["registry"][name] = value
    (found,) = problems(run)
    assert words in found
    assert "smoothplan Solve in the Start menu" in found
    sign(system.addin)
    assert len(problems(run)) == (not spares_signed)
    machine["registry"][name] = "2"
    assert problems(run) == []


@pytest.mark.slow
def test_a_signed_addin_is_never_replaced(system, machine, run, monkeypatch):
    signed = sign(system.addin)
    assert (run("excel", "install")[0], system.addin.read_bytes()) == (0, signed)
    with monkeypatch.context() as older:
        older.setattr(build, "VERSION", "0.0.1")
        system.addin.write_bytes(build.build_addin())
    signed = sign(system.addin)
    system.record.unlink()
    code, text = run("excel", "install")
    assert (code, "Ask whoever signed it" in text) == (1, True)
    assert (system.addin.read_bytes(), system.record.exists()) == (signed, False)


@pytest.mark.slow
@on_windows
@pytest.mark.parametrize("told_by", ["Excel", "the registry"])
def test_a_startup_folder_that_was_moved(system, machine, run, told_by):
    moved = system.home / "Company" / "Start"
    if told_by == "Excel":
        machine["broken"]["StartupPath"] = (True, str(moved))
    else:
        machine["registry"]["Xlstart"] = str(moved)
    assert "is missing" in problems(run)[0]
    assert run("excel", "install")[0] == 0
    assert ((moved / "smoothplan.xlam").exists(), system.addin.exists()) == (True, False)
    run("excel", "uninstall")
    assert files(system) == []


@on_windows
def test_remedies_fit_an_installation_by_setup(system, machine, run):
    python = system.program / "python" / "python.exe"
    python.parent.mkdir(parents=True)
    python.touch()
    install(replace(system, python=python))
    system.addin.unlink()
    machine["broken"] = {"pythoncom": (False, "DLL load failed"), "solve": (False, "numpy: gone")}
    found = problems(run)
    assert len(found) == 4
    assert "Antivirus" in found[-1]
    assert all(line.endswith("double-click Setup in the download again.") for line in found)
