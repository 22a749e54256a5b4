"""Add, copy and go to sheets, whichever of the planner's tabs are hidden, grouped or in front."""

import contextlib
from collections.abc import Iterator
from typing import Any

from smoothplan.excel.cells import LiveBook
from smoothplan.excel.cosmetic import cosmetic


class Tabs:
    def __init__(self, live: LiveBook) -> None:
        self._live, self._book, self._native = live, live.book, live.native
        self._last: Any = None

    def is_shown(self, name: str) -> bool:
        return self._live.sheet(name).visible in (True, -1)

    def add(self, name: str) -> Any:
        self._native.add_sheet(self._book, name, self._last_shown())
        self._last = self._live.sheet(name)
        return self._last

    def copy(self, name: str, copy_name: str) -> Any:
        """The copy is as hidden as the sheet. Excel does not copy one that is very hidden."""
        sheet, after = self._live.sheet(name), self._last_shown()
        before = self._native.worksheet_names(self._book)
        visibility, is_shown = self._native.visibility(sheet), self.is_shown(name)
        sheet.visible = True
        try:
            self._native.copy_sheet(sheet, after)
        finally:
            sheet.visible = visibility
        (given,) = set(self._native.worksheet_names(self._book)) - set(before)
        self._book.sheets[given].name = copy_name
        copy = self._live.sheet(copy_name)
        copy.visible = visibility
        self._last = copy if is_shown else after
        return copy

    def _last_shown(self) -> Any:
        """Beside a hidden sheet, Excel puts a new one where it likes."""
        if self._last is None:
            names = self._live.sheet_names
            shown = (name for name in reversed(names) if self.is_shown(name))
            self._last = self._live.sheet(next(shown, names[-1]))
        return self._last

    @contextlib.contextmanager
    def visiting(self, name: str | None, cell: str) -> Iterator[None]:
        """Ends on that cell, or where it began if there is no such sheet on show.

        Another workbook in front stays there.
        """
        front = start = None
        with cosmetic("ungroup the tabs"):
            app = self._live.app
            front, start = self._native.active_book(app), self._book.sheets.active.name
            self._select(start)  # In a group, Excel draws no chart and edits every sheet at once.
        try:
            yield
        finally:
            with cosmetic(f"go to the sheet {name or start}"):
                self._end_on(name, cell, start)
            with cosmetic("go back to the workbook in front"):
                if front and front != self._book.name:
                    app.books[front].impl.activate()

    def _end_on(self, name: str | None, cell: str, start: str | None) -> None:
        if name and self.is_shown(name):
            self._select(name)
            self._live.sheet(name).range(cell).select()
        elif start:
            self._select(start)

    def _select(self, name: str) -> None:
        # `Sheet.activate` would also script the Finder on macOS, which needs another permission.
        self._book.impl.activate()
        sheet = self._live.sheet(name).impl
        sheet.activate()
        sheet.select()
