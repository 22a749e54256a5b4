"""The workbook in which the self-test works. There is one at a time, in a folder of its own."""

import contextlib
import io
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import xlsxwriter

from smoothplan.excel.cells import error_name
from smoothplan.excel.native import native_for
from smoothplan.excel.selftest.hands import hands_for

NAME = "smoothplan-self-test-"
"""Starts the name of the folder, and of each workbook."""
Sheets = Mapping[str, Sequence[Sequence[object]]]


class Scratch:
    def __init__(self, app: Any, folder: Path) -> None:
        self.app, self.native, self.hands = app, native_for(app), hands_for(app)
        self.path, self._book, self._count = folder / "none", None, 0

    @property
    def book(self) -> Any:
        if self._book is None:
            raise RuntimeError("The scratch workbook of an earlier check did not open.")
        return self._book

    def open(self, data: bytes) -> Any:
        """In the place of the one before. The folder's random name keeps it from any other's."""
        self.close()
        self._count += 1
        self.path = self.path.with_name(f"{self.path.parent.name}-{self._count}.xlsx")
        self.path.write_bytes(data)
        # Without alerts, a file that needs repair is refused, where Excel would wait for an answer.
        with self.app.properties(display_alerts=False):
            self._book = self.hands.open(self.app, self.path)
        return self._book

    def close(self) -> None:
        book, self._book = self._book, None
        if book is not None:
            self.hands.close(book)

    def cell(self, sheet: str, address: str) -> Any:
        return self.book.sheets[sheet].range(address)

    def value(self, sheet: str, address: str) -> object:
        """Its sheet is calculated first, in case that is left to the planner."""
        self.native.calculate(self.book.sheets[sheet])
        found = self.cell(sheet, address).raw_value
        if type(found) is int and found < 0:
            return error_name(found)
        return round(found, 6) if isinstance(found, float) else found or None

    def sheet_names(self) -> list[str]:
        return self.native.sheet_names(self.book)


@contextlib.contextmanager
def scratch_in(app: Any) -> Iterator[Scratch]:
    where = hands_for(app).scratch_folder()
    with tempfile.TemporaryDirectory(prefix=NAME, dir=where, ignore_cleanup_errors=True) as folder:
        scratch = Scratch(app, Path(folder))
        try:
            yield scratch
        finally:
            scratch.close()


def workbook_of(sheets: Sheets) -> bytes:
    data = io.BytesIO()
    with xlsxwriter.Workbook(data, {"in_memory": True}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
    return data.getvalue()
