"""The built add-in: its VBA, its ribbon, and what it runs."""

import os
import re
import subprocess
from dataclasses import replace
from unittest import mock

import pytest
import pyvbaanalysis
from lxml import etree
from pyopenvba import ExcelFile
from pyopenvba.apps.excel import _model
from pyopenvba.interpreter._objects import MemberSpec
from pyopenvba.interpreter._values import NOTHING, error

from smoothplan.catalogue import links
from smoothplan.install.build import MODULES, build_addin, source
from smoothplan.templates.examples import EXAMPLES
from smoothplan.templates.optional import OPTIONAL
from smoothplan.version import VERSION
from tests.support.books import ROOT, clean, parts, posix_only, save
from tests.support.ribbon import Control, excel_with_addin, local
from tests.support.vba_values import plain_value


@pytest.fixture(scope="module")
def addin(tmp_path_factory):
    path = tmp_path_factory.mktemp("addin") / "smoothplan.xlam"
    path.write_bytes(build_addin())
    return path


def modules(addin):
    with ExcelFile(addin) as book:
        return {name: book.get_module(name) for name in book.module_names()}


def test_build_works_anywhere_and_repeats(addin, tmp_path, run):
    assert run("excel", "build", "-o", tmp_path / "again.xlam")[0] == 0
    assert (tmp_path / "again.xlam").read_bytes() == addin.read_bytes()
    with ExcelFile(addin) as book:
        assert not book.validate()


@pytest.mark.parametrize("mac", [0, 1])
def test_the_vba_has_no_errors(addin, mac):
    environment = pyvbaanalysis.ConditionalCompilationEnvironment(
        {"VBA7": 1, "Mac": mac, "Win64": 1 - mac, "Win32": 1 - mac}
    )
    found = pyvbaanalysis.analyze_office_file(addin, conditional_compilation=environment)
    serious = [
        (m, d.message)
        for m, ds in found.items()
        for d in ds
        if d.severity.name == "ERROR" or m in MODULES
    ]
    # The analyser knows only the library of Excel for Windows.
    assert [item for item in serious if not (mac and "AppleScriptTask" in item[1])] == []


def test_nothing_of_another_project_or_person_goes_in(addin):
    with ExcelFile(addin) as book:
        project = book.vba_project()
        assert (project.name, [r.name for r in project.references]) == (
            "smoothplan",
            ["stdole", "Office"],
        )
    everything = b"".join(parts(addin).values()).replace(b"\0", b"").lower()
    assert re.findall(rb"myaddin|felix|zumstein|zoomer|smith|\\users\\", everything) == []
    code = "".join(modules(addin).values())
    assert set(re.findall(r"Declare PtrSafe Function (\w+)", code)) == {
        "LoadLibraryW",
        "XLPyDLLActivateAuto",
    }
    assert not re.search(r"\.FullName|\.Path\b|cmd\.exe", code)


def test_code_names_match_their_modules(addin):
    xml = b"".join(data for name, data in parts(addin).items() if name.endswith(".xml"))
    names = {name.decode() for name in re.findall(rb'Pr [^>]*codeName="(\w+)"', xml)}
    assert names == modules(addin).keys() - set(MODULES)


def test_the_ribbon_is_well_made_and_every_callback_exists(addin):
    ribbon, code = etree.fromstring(parts(addin)["customUI/customUI.xml"]), modules(addin)
    common = {"id", "label", "imageMso", "supertip"}
    allowed = {
        "tab": {"id", "label"},
        "group": {"id", "label"},
        "menu": common | {"size"},
        "menuSeparator": {"id"},
    }
    assert ribbon.get("onLoad") == "SmoothplanRibbon.OnLoad"
    assert "Public Sub OnLoad(ribbon As IRibbonUI)" in code["SmoothplanRibbon"]
    assert b'ui/extensibility" Target="customUI/customUI.xml"' in parts(addin)["_rels/.rels"]
    ids = []
    for element in ribbon.iterfind(".//{*}tabs//*"):
        tag, in_group = etree.QName(element).localname, element.getparent().tag.endswith("}group")
        buttons = common | {"onAction", "tag"} | ({"size"} if in_group else set())
        assert set(element.attrib) <= allowed.get(tag, buttons)
        ids.append(element.get("id"))
        if tag == "button":
            module, _, name = element.get("onAction").partition(".")
            assert f"Public Sub {name}(control As IRibbonControl)" in code[module]
    assert len(ids) == len(set(ids))
    assert [e.get("label") for e in ribbon.find(".//{*}group")] == [
        "Solve",
        "Cancel",
        "Check inputs",
        "New plan",
        "Add a sheet",
        "Use as",
        "Use this workbook",
        "Help",
    ]
    assert {e.get("tag") for e in ribbon.iterfind(".//*[@tag]")} == {
        "blank",
        *EXAMPLES,
        *(f"add-{key}" for key in OPTIONAL),
        *links.actions(),
    }


def recorder(system):
    commands = []
    return commands, lambda command: commands.append(command) or ("started" if system.is_mac else 0)


@pytest.mark.slow
@pytest.mark.parametrize(
    "name", ["plan.xlsx", 'a" & calc & ".xlsx', "$(reboot) %PATH% `id`|工場.xlsx"]
)
def test_neither_a_workbooks_name_nor_its_contents_decide_what_runs(system, tmp_path, name):
    setting = [["INTERPRETER_WIN", "other.exe"], ["INTERPRETER_MAC", "other"]]
    sheets = {"smoothplan.conf": setting, "xlwings.conf": setting, "code.py": [["print(1)"]]}
    book = save(tmp_path / "plan.xlsx", clean(**sheets))
    book.with_name("smoothplan.conf").write_text('"INTERPRETER_WIN","other.exe"')
    commands, start = recorder(system)
    with excel_with_addin(system, start, book, name) as excel:
        excel.run("OnCheck", Control())
    request = f"check:{VERSION}:{name.encode('utf-16-be').hex().upper()}"
    if system.is_mac:
        assert commands == [f'/bin/sh "$HOME/.smoothplan/launch.sh" {request}:0']
    else:
        python = str(system.python).replace("/", "\\")
        assert commands == [f'"{python}" -P -m smoothplan.excel {request}:4242']


def said(excel):
    return " ".join(str(dialog) for dialog in excel.dialogs)


def test_when_python_cannot_start_the_planner_is_told_what_to_do(system, paper):
    def blocked(command):
        raise error(70)

    cases = [
        (blocked, "smoothplan Solve in the Start menu" if not system.is_mac else "is missing"),
        (lambda _: "" if system.is_mac else 1, "smoothplan.log"),
    ]
    for start, words in cases:
        with excel_with_addin(system, start, paper) as excel:
            excel.run("OnSolve", Control())
            assert words in said(excel)
            assert excel.application.vba_get("StatusBar") is False


def test_if_python_is_killed_excel_is_put_back_as_it_was(windows_system, paper):
    names = ("Calculation", "EnableEvents", "DisplayAlerts", "ScreenUpdating", "PrintCommunication")

    def killed(command):
        for name, value in zip(names, (-4135, False, False, False, False)):
            excel.application.vba_set(name, value)
        return 1

    with excel_with_addin(windows_system, killed, paper) as excel:
        excel.application.vba_set("Calculation", 2)
        excel.run("OnSolve", Control())
        assert [excel.application.vba_get(name) for name in names] == [2, True, True, True, True]


@posix_only
@pytest.mark.parametrize(("ending", "calls"), [("exit 1", 1), ("kill -9 $$", 2)])
def test_on_macos_a_killed_python_is_followed_by_one_that_recovers(tmp_path, ending, calls):
    folder, python = tmp_path / ".smoothplan", tmp_path / "my python"
    folder.mkdir()
    python.write_text(
        f'#!/bin/sh\ncase "$4" in solve*) echo $4 >&3; {ending};; rec*) echo $4 >&3;; esac'
    )
    python.chmod(0o755)
    (folder / "interpreter.txt").write_text(f"{python}\n")
    (folder / "launch.sh").write_text(source("launch.sh"))
    # The pipe stays open until the last process that the script started has ended.
    command = 'sh "$HOME/.smoothplan/launch.sh" solve:1:00:0 3>&1 >/dev/null'
    said = subprocess.check_output(command, shell=True, env=os.environ | {"HOME": str(tmp_path)})
    assert said.split() == [b"solve:1:00:0", b"recover:1:00:0"][:calls]


def test_the_function_wizard_gets_its_help_once_a_workbook_shows(windows_system):
    described, refusals = {}, [error(1004, "Cannot edit a macro on a hidden workbook")]

    def options(_, Macro, Description, Category, ArgumentDescriptions):
        if refusals:
            raise refusals.pop()
        described[Macro] = len(plain_value(ArgumentDescriptions))

    names = ("Macro", "Description", "Category", "ArgumentDescriptions")
    spec = MemberSpec("MacroOptions", "method", getter=options, parameters=names)
    with (
        excel_with_addin(windows_system, pytest.fail) as excel,
        mock.patch.dict(_model.Application._vba_members, macrooptions=spec),
    ):
        excel.run("DescribeFunctions")
        assert (described, excel.dialogs) == ({}, [])
        excel.run("DescribeFunctions")
    assert described == dict.fromkeys(
        re.findall(r"Function (SMOOTH_\w+)", source("Functions.bas")), 8
    )


def test_a_missing_interpreter_and_a_missing_workbook(windows_system, paper):
    windows_system.python.unlink()
    with excel_with_addin(windows_system, pytest.fail, paper) as excel:
        excel.run("OnSolve", Control())
        assert "Python was not found" in said(excel)
        nothing = MemberSpec("ActiveWorkbook", "property", getter=lambda _: NOTHING)
        with mock.patch.dict(_model.Application._vba_members, activeworkbook=nothing):
            excel.run("OnSolve", Control())
        assert "Enable Editing" in said(excel)


def test_new_plan_opens_an_installed_template_and_help_speaks(system):
    opened = []
    add = MemberSpec(
        "Add", "method", getter=lambda _, path: opened.append(local(path)), parameters=("Template",)
    )
    follow = replace(add, getter=lambda _, path: opened.append(local(path.removeprefix("file://"))))
    with (
        excel_with_addin(system, pytest.fail) as excel,
        mock.patch.dict(_model.Workbooks._vba_members, add=add),
        mock.patch.dict(_model.Workbook._vba_members, followhyperlink=follow),
    ):
        excel.run("OnNewPlan", Control("paper"))
        excel.run("OnHelp", Control())
        assert "Click New plan" in said(excel)
    assert opened == [system.templates / "paper.xlsx", system.manual / "index.html"]
    assert all(path.exists() for path in opened)


def test_our_sources_are_ascii():
    for path in (ROOT / "addin/smoothplan/install/source").iterdir():
        assert source(path.name).isascii()


def test_esc_is_switched_off_before_python_starts():
    code = source("Launcher.bas")
    assert code.index("EnableCancelKey = 0") < code.index(").Run(PythonCommand")
