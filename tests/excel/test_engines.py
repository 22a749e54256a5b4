"""What we ask of xlwings' Windows engine, its macOS engine has too. That one is read, not run."""

import ast
import inspect
import re
import sys
from pathlib import Path

import pytest
import xlwings
from xlwings import mac_dict

from smoothplan.excel import native
from smoothplan.excel.selftest import hands
from tests.support.books import TEMPLATES
from tests.support.clicks import click
from tests.support.emulator import open_in_emulator


def mac_members():
    """Those that do more than raise."""
    tree = ast.parse(Path(xlwings.__file__).with_name("_xlmac.py").read_text())
    found = set()
    for cls in (node for node in tree.body if isinstance(node, ast.ClassDef)):
        for member in (node for node in cls.body if isinstance(node, ast.FunctionDef)):
            if not any(isinstance(statement, ast.Raise) for statement in member.body):
                attributes = (
                    re.findall(r"self\.(\w+) = ", ast.unparse(member))
                    if member.name == "__init__"
                    else []
                )
                found |= {(cls.name, name) for name in [member.name, *attributes]}
    return found


@pytest.mark.slow
def test_every_engine_call_exists_on_a_mac():
    book, called = open_in_emulator(TEMPLATES / "paper.xlsx"), set()

    def trace(frame, event, _):
        caller = frame.f_back
        from_outside = caller and not caller.f_code.co_filename.endswith("_xlwindows.py")
        is_engine = frame.f_code.co_filename.endswith("_xlwindows.py")
        if event == "call" and is_engine and from_outside and "COM" not in frame.f_code.co_qualname:
            called.add(tuple(frame.f_code.co_qualname.split(".")[:2]))

    sys.setprofile(trace)
    try:
        click("solve", book)
        book.app.calculation = "manual"
        book.sheets["Summary"].range("D4").raw_value = "Agreed"
        book.sheets["Demand"].impl.activate()
        book.sheets["Summary"].visible = False
        book.sheets["Demand"].range("D1:E1").merge()
        book.sheets["Demand"].range("D1").raw_value = "Notes"
        click("solve", book)
        book.sheets["Demand"].range("B2").raw_value = "bad"
        click("solve", book)
    finally:
        sys.setprofile(None)
    assert {
        ("Sheet", "select"),
        ("Charts", "add"),
        ("Range", "merge_area"),
        ("App", "alert"),
    } <= called
    assert called - mac_members() == set()


@pytest.mark.parametrize(
    ("mac", "on_windows"), [(native.Mac, native.Windows), (hands.MacHands, hands.WindowsHands)]
)
def test_the_mac_adapter_covers_the_windows_one_with_words_that_excel_knows(mac, on_windows):
    def methods(cls):
        return {name for name in vars(cls) if not name.startswith("_")}

    assert methods(mac) == methods(on_windows)
    code = inspect.getsource(mac)
    terms = set(
        re.findall(r"(\w+)\.[gs]et\(", code)
        + re.findall(r"\bk\.(\w+)", code)
        + re.findall(r"api\.(\w+)", code)
    )
    tables = (mac_dict.properties, mac_dict.elements, mac_dict.enums, mac_dict.commands)
    assert len(terms) > 10
    of_the_system = {"critical", "informational"}  # Standard Additions, as in xlwings' own alert.
    assert terms - of_the_system <= {entry[0] for table in tables for entry in table}
