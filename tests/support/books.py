"""Workbooks for tests: in memory for the reader, and as files through openpyxl."""

import os
import sys
import zipfile
from pathlib import Path

import openpyxl
import pytest

from smoothplan import InputError
from smoothplan.catalogue import inputs
from smoothplan.cells.sheet import Sheet
from smoothplan.inputs.reader import read_problem

ROOT = Path(__file__).parents[2]
SHARED = ROOT.parent / "shared"
TEMPLATES = ROOT / "workbook_templates"
# Without the solved copies that trying the product leaves there.
TEMPLATE_FILES = sorted(p for p in TEMPLATES.glob("[a-z]*.xlsx") if "-solved" not in p.stem)
SMALL_TEMPLATES = [path for path in TEMPLATE_FILES if path.stem != "factory"]
"""Those that solve at once, and to the same plan each time."""
RESULTS = ["Summary", "Schedule", "Prices", "Scenarios", "Sources", "As read"]

INPUT_NAMES = [each.name for each in inputs.ALL if not each.has_their_name]

MONTHS = ["Sep", "Oct", "Nov", "Dec", "Jan", "Feb"]
UNITS = [1200, 1500, 2600, 3400, 900, 1100]
# By hand: 8,000 by day at 12, 2,500 by night at 17, and 500 + 1,400 + 1,100 + 100 held at 2.
CLEAN_COST = 144700


def clean(**sheets):
    """One small plan. A sheet given here replaces or joins its sheets; None removes one."""
    book = {
        "Demand": [["Period", "Demand"], *map(list, zip(MONTHS, UNITS))],
        "Capacity": [["Period", "Day", "Night"], ["All", 1500, 800]],
        "Costs": [["Period", "Day", "Night", "Holding"], ["All", 12, 17, 2]],
        "Settings": [["Setting", "Value"], ["Opening stock", 200]],
    }
    return {name: rows for name, rows in (book | sheets).items() if rows is not None}


def with_demand(*values, **sheets):
    return clean(Demand=[["Period", "Demand"], *map(list, zip(MONTHS, values))], **sheets)


def turned(rows):
    width = max(map(len, rows))
    return [[row[c] if c < len(row) else None for row in rows] for c in range(width)]


class MemoryBook:
    def __init__(self, sheets, merged=None):
        self.sheet_names, self._sheets, self._merged = list(sheets), sheets, merged or {}

    def peek(self, names):
        return self.sheets(names)[0]

    def within(self, name, areas, as_stored=False):
        return self.sheets([name])[0][0], []

    def is_result(self, name):
        return False

    def defined(self, name):
        return None

    def table(self, name):
        return None

    def sheets(self, names):
        def cells(rows):
            return {
                (r, c): float(value) if type(value) is int else value
                for r, row in enumerate(rows)
                for c, value in enumerate(row)
                if value is not None
            }

        return [Sheet(n, cells(self._sheets[n]), self._merged.get(n, ())) for n in names], []


def read(sheets, merged=None):
    return read_problem(MemoryBook(sheets, merged))


def errors(sheets, merged=None):
    with pytest.raises(InputError) as caught:
        read(sheets, merged)
    return [m for m in caught.value.messages if m.level == "error"]


def save(path, sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


def edit(path, **cells):
    """Set cells, named like Demand_B2."""
    book = openpyxl.load_workbook(path)
    for name, value in cells.items():
        sheet, _, cell = name.rpartition("_")
        book[sheet][cell] = value
    book.save(path)


def values(path, sheet):
    return [list(row) for row in openpyxl.load_workbook(path, data_only=True)[sheet].values]


def text_in(path, sheet):
    return "\n".join(str(v) for row in values(path, sheet) for v in row if v is not None)


def parts(path):
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def rewrite(path, changed):
    """Replace or add parts; None removes one."""
    merged = parts(path) | changed
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in merged.items():
            if data is not None:
                archive.writestr(name, data)
    return path


posix_only = pytest.mark.skipif(
    sys.platform == "win32", reason="needs a POSIX shell, signal or link"
)


def need(condition, reason):
    """Skip without something that a developer may lack. CI, on Linux, must have it."""
    if not condition:
        (pytest.fail if os.environ.get("CI") and sys.platform == "linux" else pytest.skip)(reason)


def shared_files(folder, pattern="*.xls?"):
    return [pytest.param(p, id=p.name) for p in sorted((SHARED / folder).glob(pattern))] or [None]


def need_shared(path):
    """It holds other people's files, and is no part of the project."""
    if path is None or not path.exists():
        pytest.skip("the folder ../shared is absent")
