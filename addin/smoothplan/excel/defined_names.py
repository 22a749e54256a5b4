"""The defined names of an open workbook.

Listing them takes calls into Excel for each, and a planner may have hundreds. So one that is
wanted is asked for by name.
"""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any

from smoothplan.cells.addresses import split_address
from smoothplan.cells.ranges import in_scope
from smoothplan.excel.native import native_for


class Defined:
    """One name. What it refers to is read once, and only if it is wanted."""

    def __init__(self, title: str, handle: Any) -> None:
        self.title, self.handle = title, handle
        self.sheet, self.name = split_address(title)

    @cached_property
    def meaning(self) -> str:
        return str(self.handle.refers_to).removeprefix("=")


class DefinedNames:
    def __init__(self, book: Any, sheet_names: Sequence[str], sheet: Callable[[str], Any]) -> None:
        self._book, self._native = book, native_for(book)
        self._sheet_names, self._sheet = sheet_names, sheet
        self._found: dict[tuple[str, str], Defined | None] = {}

    @cached_property
    def all(self) -> list[Defined]:
        """Without those that Excel makes for its newer functions, which cannot be read."""
        listed = (Defined(*each) for each in self._native.names(self._book))
        return [each for each in listed if not each.name.startswith(("_xlfn.", "_xlpm."))]

    def meaning(self, text: str) -> str | None:
        """Of ``Name`` or ``Sheet!Name``, without the equals sign."""
        sheet, _, name = text.casefold().rpartition("!")
        own_sheet = [each for each in self._sheet_names if each.casefold() == sheet]
        for scope in (*own_sheet, ""):
            if found := self._in(scope, name):
                return found.meaning
        others = filter(None, (self._in(scope, name) for scope in self._sheet_names))
        return in_scope({each.sheet.casefold(): each.meaning for each in others}, sheet)

    def _in(self, sheet: str, name: str) -> Defined | None:
        """``sheet`` is empty for the workbook's own names."""
        if (sheet, name) not in self._found:
            handle = self._native.named(self._sheet(sheet) if sheet else self._book, name)
            found = Defined(handle.name, handle) if handle else None
            if found and found.sheet != sheet:  # Excel gives the active sheet's, if it has one.
                same = (each for each in self.all if each.name.casefold() == name)
                found = next((each for each in same if each.sheet == sheet), None)
            self._found[sheet, name] = found
        return self._found[sheet, name]
