"""What the self-test does in a planner's place, where xlwings has no common call for it."""

import functools
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from smoothplan.excel.native import Mac, native_for


class WindowsHands:
    has_functions = sees_hidden_rows = True

    def scratch_folder(self) -> Path:
        return Path(tempfile.gettempdir())

    def open(self, app: Any, path: Path) -> Any:
        return app.books[str(app.api.Workbooks.Open(str(path)).Name)]

    def close(self, book: Any) -> None:
        book.api.Close(False)

    def save(self, book: Any) -> None:
        book.api.Save()

    def select(self, sheet: Any, areas: Sequence[str]) -> None:
        union = sheet.book.app.api.Union
        functools.reduce(union, [sheet.range(each).api for each in areas]).Select()

    def select_chart(self, chart: Any) -> None:
        chart.api[0].Activate()

    def hide_row(self, cell: Any) -> None:
        cell.api.EntireRow.Hidden = True

    def protect_and_hide_formulas(self, sheet: Any) -> None:
        sheet.used_range.api.FormulaHidden = True
        sheet.api.Protect()

    def shown_text(self, cell: Any) -> str:
        return str(cell.api.Text)

    def is_on_its_list(self, cell: Any) -> bool:
        return bool(cell.api.Validation.Value)

    def talks_to_printer(self, app: Any) -> bool:
        return bool(app.api.PrintCommunication)

    def build(self, app: Any) -> str:
        return f"{app.api.Build:.0f}, on {app.api.OperatingSystem}"

    def region(self, app: Any) -> Sequence[object]:
        """The country codes of Excel's language and of the system's settings, and the decimal mark."""
        return tuple(app.api.International[:3])


class MacHands:
    has_functions = sees_hidden_rows = False

    def scratch_folder(self) -> Path:
        """Excel's own container, which it may read and write without asking."""
        return Path.home() / "Library/Containers/com.microsoft.Excel/Data"

    def open(self, app: Any, path: Path) -> Any:
        return app.books.open(path)

    def close(self, book: Any) -> None:
        book.close()

    def save(self, book: Any) -> None:
        book.save()

    def select(self, sheet: Any, areas: Sequence[str]) -> None:
        def union(first: Any, second: Any) -> Any:
            return sheet.book.app.api.union(range1=first, range2=second)

        functools.reduce(union, [sheet.range(each).api for each in areas]).select()

    def select_chart(self, chart: Any) -> None:
        chart.api[0].select()

    def hide_row(self, cell: Any) -> None:
        cell.api.entire_row.hidden.set(True)

    def protect_and_hide_formulas(self, sheet: Any) -> None:
        sheet.used_range.api.formula_hidden.set(True)
        sheet.api.protect_worksheet()

    def shown_text(self, cell: Any) -> str:
        return str(cell.api.string_value.get())

    def is_on_its_list(self, cell: Any) -> bool:
        return cell.api.validation.value.get() is True

    def talks_to_printer(self, app: Any) -> bool:
        """AppleScript has no such switch."""
        return True

    def build(self, app: Any) -> str:
        return f"{app.api.build.get()}, on {app.api.operating_system.get()}"

    def region(self, app: Any) -> Sequence[object]:
        from appscript import k

        kinds = k.country_code, k.country_setting, k.decimal_separator
        return [app.api.get_international(data_type=kind) for kind in kinds]


Hands = WindowsHands | MacHands


def hands_for(app: Any) -> Hands:
    return MacHands() if isinstance(native_for(app), Mac) else WindowsHands()
