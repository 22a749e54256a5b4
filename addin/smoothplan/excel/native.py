"""The few things that xlwings has no common call for, once for each system.

On Windows ``.api`` is Excel's COM object; on macOS it is an AppleScript reference.
"""

import re
import sys
from collections.abc import Sequence
from typing import Any

from smoothplan.excel.patience import is_busy

_LONGEST_ADDRESS = 230
"""Excel cuts an address short at 255 characters."""
_NO_SUCH_ITEM = -2147352567


class Windows:
    def active_book(self, app: Any) -> str | None:
        """None with Protected View in front, or with only hidden workbooks."""
        book = app.api.ActiveWorkbook
        return None if book is None else str(book.Name)

    def alert(self, app: Any, text: str, is_failure: bool) -> None:
        app.alert(text, "smoothplan", mode="critical" if is_failure else "info")

    def saves_itself(self, book: Any) -> bool:
        return bool(getattr(book.api, "AutoSaveOn", False))  # Excel 2016 may lack it.

    def talk_to_printer(self, app: Any, on: bool) -> None:
        app.api.PrintCommunication = on

    def worksheet_names(self, book: Any) -> list[str]:
        return [sheet.Name for sheet in book.api.Worksheets]

    def add_sheet(self, book: Any, name: str, after: Any) -> None:
        """xlwings would move the planner's last sheet, and add one for each grouped tab."""
        book.api.Worksheets.Add(None, after.api, 1).Name = name

    def copy_sheet(self, sheet: Any, after: Any) -> None:
        sheet.api.Copy(None, after.api)

    def visibility(self, sheet: Any) -> object:
        """Hidden and very hidden differ."""
        return sheet.api.Visible

    def calculate(self, sheet: Any) -> None:
        sheet.api.Calculate()

    def is_filtered(self, sheet: Any) -> bool:
        return bool(sheet.api.FilterMode)

    def show_all(self, sheet: Any) -> None:
        sheet.api.ShowAllData()

    def remove_filter(self, sheet: Any) -> None:
        sheet.api.AutoFilterMode = False

    def remove_tables(self, sheet: Any) -> None:
        """Their cells stay, and formulas that name them get plain references."""
        for table in sheet.api.ListObjects:
            if (own := table.AutoFilter) is not None and own.FilterMode:
                own.ShowAllData()
            table.Unlist()

    def sheet_names(self, book: Any) -> list[str]:
        """Chart sheets too."""
        return [sheet.Name for sheet in book.api.Sheets]

    def is_structure_protected(self, book: Any) -> bool:
        return bool(book.api.ProtectStructure)

    def is_protected(self, sheet: Any) -> bool:
        return bool(sheet.api.ProtectContents)

    def selection(self, app: Any, most: int) -> tuple[str, list[str]] | None:
        """The sheet, and the addresses of its first ``most`` selected areas. None for a chart or shape."""
        selected = app.api.Selection
        if (areas := getattr(selected, "Areas", None)) is None:
            return None
        numbers = range(1, min(areas.Count, most) + 1)
        return str(selected.Worksheet.Name), [str(areas.Item(n).Address) for n in numbers]

    def visible_areas(self, cells: Any) -> list[str] | None:
        """The addresses of the cells that are neither hidden nor filtered out, if they can be had."""
        xl_cell_type_visible = 12
        shown = cells.api.SpecialCells(xl_cell_type_visible)
        return _listed(shown.Address) or [str(area.Address) for area in shown.Areas]

    def series_formulas(self, sheet: Any) -> list[str]:
        charts = (each.Chart for each in sheet.api.ChartObjects())
        return [series.Formula or "" for chart in charts for series in chart.SeriesCollection()]

    def chart_sheets(self, book: Any) -> dict[str, list[str]]:
        """The formulas of each one's series."""
        return {
            str(chart.Name): [series.Formula or "" for series in chart.SeriesCollection()]
            for chart in book.api.Charts
        }

    def names(self, book: Any) -> list[tuple[str, Any]]:
        """Each defined name's title, with the name itself."""
        wrap = sys.modules["xlwings._xlwindows"].Name
        return [(str(each.Name), _as_name(wrap(each))) for each in book.api.Names]

    def named(self, owner: Any, name: str) -> Any:
        """A defined name of a workbook or sheet, or None. Listing them all takes calls for each."""
        try:
            return owner.names[name]
        except Exception as error:
            if isinstance(error, KeyError) or getattr(error, "hresult", None) == _NO_SUCH_ITEM:
                return None
            raise

    def count_filled(self, sheet: Any, area: str) -> object:
        return sheet.api.Evaluate(f"COUNTA({area})")

    def unrounded(self, cells: Any) -> Any:
        """A currency cell's plain value is cut to four decimals."""
        return cells.api.Value2

    def shown_text(self, cells: Any) -> Any:
        """Needed only where an error cannot be told from a blank. Here it is an integer."""
        return None

    def hide(self, name: Any) -> None:
        name.impl.xl.Visible = False

    def list_separator(self, app: Any) -> str:
        """Excel counts these settings from 1, and pywin32 hands them over as a tuple."""
        xl_list_separator = 5
        return str(app.api.International[xl_list_separator - 1])

    def add_list(self, cells: Any, source: str) -> None:
        """A drop-down list that allows other entries too."""
        a_list, stop, between = 3, 1, 1
        rule = cells.api.Validation
        rule.Add(a_list, stop, between, source)
        rule.ShowError = False

    def list_source(self, cells: Any) -> str:
        return str(cells.api.Validation.Formula1)

    def remove_list(self, cells: Any) -> None:
        cells.api.Validation.Delete()

    def fit_to_paper(self, sheet: Any, one_page: bool) -> None:
        setup = sheet.page_setup.api
        setup.Orientation = 1 if one_page else 2
        setup.Zoom = False
        setup.FitToPagesWide = 1
        setup.FitToPagesTall = 1 if one_page else False

    def allow_more_pages(self, sheet: Any) -> None:
        sheet.page_setup.api.FitToPagesTall = False

    def repeat_rows(self, sheet: Any, rows: str) -> None:
        sheet.page_setup.api.PrintTitleRows = rows

    def break_pages(self, sheet: Any, rows: Sequence[int]) -> None:
        none, manual = -4142, -4135
        sheet.api.Cells.PageBreak = none
        for row in rows:
            sheet.api.Range(f"{row}:{row}").PageBreak = manual


class Mac:
    def active_book(self, app: Any) -> str | None:
        name = app.api.active_workbook.name.get()
        return name if isinstance(name, str) else None

    def alert(self, app: Any, text: str, is_failure: bool) -> None:
        """xlwings' own gives up, with an error, after a minute."""
        import osax
        from appscript import k

        additions = osax.OSAX(pid=app.pid)
        additions.activate()
        kind = k.critical if is_failure else k.informational
        additions.display_alert("smoothplan", message=text, buttons="OK", as_=kind, timeout=-1)

    def saves_itself(self, book: Any) -> bool:
        """AppleScript cannot see AutoSave."""
        return False

    def talk_to_printer(self, app: Any, on: bool) -> None:
        """AppleScript has no such switch."""

    def worksheet_names(self, book: Any) -> list[str]:
        """In one call, so that a tab that moves meanwhile is neither missed nor seen twice."""
        return list(book.api.worksheets.name.get())

    def add_sheet(self, book: Any, name: str, after: Any) -> None:
        book.sheets.add(name, after=after)

    def copy_sheet(self, sheet: Any, after: Any) -> None:
        sheet.impl.copy(before=None, after=after.impl)

    def visibility(self, sheet: Any) -> object:
        return sheet.api.visible.get()

    def calculate(self, sheet: Any) -> None:
        sheet.api.calculate()

    def is_filtered(self, sheet: Any) -> bool:
        return sheet.api.filter_mode.get() is True

    def show_all(self, sheet: Any) -> None:
        sheet.api.show_all_data()

    def remove_filter(self, sheet: Any) -> None:
        sheet.api.autofilter_mode.set(False)

    def remove_tables(self, sheet: Any) -> None:
        for _ in range(len(sheet.tables)):
            table = sheet.tables(1)
            table.show_autofilter = False  # Which shows its hidden rows again.
            table.api.convert_to_range()

    def sheet_names(self, book: Any) -> list[str]:
        return list(book.api.sheets.name.get())

    def is_structure_protected(self, book: Any) -> bool:
        return book.api.protect_structure.get() is True

    def is_protected(self, sheet: Any) -> bool:
        return sheet.api.protect_contents.get() is True

    def selection(self, app: Any, most: int) -> tuple[str, list[str]] | None:
        try:
            text = app.api.selection.get_address()
        except Exception as error:  # Only cells have an address.
            if is_busy(error):
                raise
            return None
        if not isinstance(text, str):
            return None
        areas = _listed(text) or [a.get_address() for a in app.api.selection.areas.get()[:most]]
        return app.api.active_sheet.name.get(), areas[:most]

    def visible_areas(self, cells: Any) -> list[str] | None:
        return None

    def series_formulas(self, sheet: Any) -> list[str]:
        charts = (each.api[1] for each in sheet.charts)
        return [text for chart in charts for text in _texts(chart.series_collection.formula.get())]

    def chart_sheets(self, book: Any) -> dict[str, list[str]]:
        sheets = book.api.chart_sheets
        return {
            name: _texts(sheets[name].chart.series_collection.formula.get())
            for name in _texts(sheets.name.get())
        }

    def names(self, book: Any) -> list[tuple[str, Any]]:
        return [(title, _as_name(each)) for title, each in book.names.impl.snapshot()]

    def named(self, owner: Any, name: str) -> Any:
        """Here all the titles come in one call."""
        for title, found in self.names(owner):
            if title.rpartition("!")[2].casefold() == name.casefold():
                return found
        return None

    def count_filled(self, sheet: Any, area: str) -> object:
        where = f"[{sheet.book.name}]{sheet.name}".replace("'", "''")
        return sheet.book.app.api.evaluate(name=f"COUNTA('{where}'!{area})")

    def unrounded(self, cells: Any) -> Any:
        return cells.raw_value

    def shown_text(self, cells: Any) -> Any:
        return cells.api.string_value.get()

    def hide(self, name: Any) -> None:
        name.impl.xl.visible.set(False)

    def list_separator(self, app: Any) -> str:
        from appscript import k

        return str(app.api.get_international(data_type=k.list_separator))

    def add_list(self, cells: Any, source: str) -> None:
        from appscript import k

        cells.api.validation.add_data_validation(type=k.validate_list, formula1=source)
        cells.api.validation.show_error.set(False)

    def list_source(self, cells: Any) -> str:
        return str(cells.api.validation.formula1.get())

    def remove_list(self, cells: Any) -> None:
        if cells.data_validation.type != "none":
            cells.data_validation.delete()

    def fit_to_paper(self, sheet: Any, one_page: bool) -> None:
        from appscript import k

        setup = sheet.page_setup.api
        setup.page_orientation.set(k.portrait if one_page else k.landscape)
        setup.zoom.set(False)
        setup.fit_to_pages_wide.set(1)
        setup.fit_to_pages_tall.set(1 if one_page else 9999)

    def allow_more_pages(self, sheet: Any) -> None:
        sheet.page_setup.api.fit_to_pages_tall.set(9999)

    def repeat_rows(self, sheet: Any, rows: str) -> None:
        sheet.page_setup.api.print_title_rows.set(rows)

    def break_pages(self, sheet: Any, rows: Sequence[int]) -> None:
        from appscript import k

        sheet.api.reset_all_page_breaks()
        self.fit_to_paper(sheet, one_page=False)  # Resetting the breaks can reset the scale too.
        for row in rows:
            sheet.api.rows[row].page_break.set(k.page_break_manual)


def _listed(address: str) -> list[str] | None:
    """Its areas, whichever character stands between them. None if Excel may have cut it short."""
    return re.split(r"[^$:\w]+", address) if len(address) < _LONGEST_ADDRESS else None


def _texts(answer: object) -> list[str]:
    """AppleScript has a special value for an empty list."""
    return [each for each in answer if isinstance(each, str)] if isinstance(answer, list) else []


def _as_name(engines_own: Any) -> Any:
    import xlwings

    return xlwings.Name(impl=engines_own)


Native = Windows | Mac


def native_for(thing: Any) -> Native:
    """``thing`` is an xlwings application or book."""
    return Mac() if type(thing.impl).__module__.endswith("_xlmac") else Windows()
