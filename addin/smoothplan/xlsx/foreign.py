"""Files that we cannot add sheets to (.xls, .xlsb, .ods, Strict): read values, start a new .xlsx."""

import datetime as dt
import io
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from smoothplan.cells import limits
from smoothplan.cells.addresses import Area
from smoothplan.cells.ranges import ExcelTable
from smoothplan.cells.sheet import Sheet, Value, plain_date
from smoothplan.errors import InputError, Message
from smoothplan.inputs.words import vocabulary
from smoothplan.report.ownership import is_result_name
from smoothplan.worker import Worker, WorkerLost, cap_memory

_SECONDS = 30
ENCRYPTED = (
    "This workbook is encrypted with a password. In Excel, remove the password (File, Info, "
    "Protect Workbook) and save a copy; or open it and use the Solve button."
)
_UNREADABLE = (
    "This file cannot be read as a workbook: it is damaged, too large, or something else. "
    "Open it in Excel and save it as an Excel Workbook (.xlsx)."
)


@dataclass
class ValuesBook:
    sheet_names: list[str]
    inputs: dict[str, Sheet]
    others: dict[str, Sheet]
    data: bytes = b""
    """The file, from which a sheet that was too large to keep is read when a link asks for it."""

    def peek(self, names: Sequence[str]) -> list[Sheet]:
        return [self.others[name] for name in names if name in self.others]

    def sheets(self, names: Sequence[str]) -> tuple[list[Sheet], list[Message]]:
        text = (
            "Results cannot be added to this kind of file, so they go into a new .xlsx with a copy "
            "of the inputs' values. Your formulas, formats and other sheets stay in the original."
        )
        return [self.inputs[name] for name in names], [Message("note", text)] if names else []

    def within(
        self, name: str, areas: Sequence[Area], as_stored: bool = False
    ) -> tuple[Sheet, list[Message]]:
        if name not in self.inputs and name not in self.others:
            self.others |= read_foreign(self.data, name).inputs
        sheet = self.inputs.get(name) or self.others[name]
        if not as_stored:
            self.inputs[name] = sheet
        return sheet, []

    def is_result(self, name: str) -> bool:
        """The marks cannot be read in these files."""
        return False

    def defined(self, name: str) -> str | None:
        return None

    def table(self, name: str) -> ExcelTable | None:
        return None

    def as_xlsx(self) -> bytes:
        import xlsxwriter

        from smoothplan.xlsx.text.numbers import with_codes_as_text
        from smoothplan.xlsx.write_cell import write_cell

        out = io.BytesIO()
        with xlsxwriter.Workbook(out, {"in_memory": True}) as book:
            dates = book.add_format({"num_format": "yyyy-mm-dd"})
            for name, sheet in self.inputs.items():
                copy = book.add_worksheet(
                    "".join(c for c in name if c not in "[]:*?/\\").strip("'")[:31]
                )
                copy.set_column(0, 30, 14)
                if len(sheet.cells) > limits.MOST["cells on one input sheet"]:
                    write_cell(
                        copy,
                        0,
                        0,
                        "These figures are too many to copy. They stay in their own file.",
                    )
                    continue
                for area in sheet.merged:
                    copy.merge_range(*area, None)
                for (row, column), value in with_codes_as_text(sheet).items():
                    write_cell(
                        copy, row, column, value, dates if isinstance(value, dt.date) else None
                    )
        return out.getvalue()


def read_foreign(data: bytes, only: str | None = None) -> ValuesBook:
    try:
        with Worker() as worker:
            worker.load("python_calamine", _SECONDS)
            book: ValuesBook = worker.call(f"{__name__}:read_values", data, only, seconds=_SECONDS)
    except WorkerLost:
        raise InputError(_UNREADABLE) from None
    return replace(book, data=data)


def read_values(data: bytes, only: str | None) -> ValuesBook:
    """Runs in a child: calamine holds a sheet as a full rectangle, which one far cell makes huge."""
    cap_memory(2000)
    import python_calamine

    try:
        book = python_calamine.CalamineWorkbook.from_filelike(io.BytesIO(data))
        inputs: dict[str, Sheet] = {}
        others: dict[str, Sheet] = {}
        for name in [only] if only else book.sheet_names:
            source, is_input = book.get_sheet_by_name(name), only or vocabulary.SHEETS.meaning(name)
            if not is_input and (
                source.height * source.width > limits.PEEKED or is_result_name(name)
            ):
                continue
            top, left = source.start or (0, 0)
            cells = {
                (top + r, left + c): _value(value)
                for r, row in enumerate(source.to_python())
                for c, value in enumerate(row)
                if value != ""
            }
            limits.enforce("cells on one input sheet", len(cells))
            merged = [(*first, *last) for first, last in source.merged_cell_ranges or ()]
            (inputs if is_input else others)[name] = Sheet(
                name, cells, merged, blanks_may_hide_errors=True
            )
    except python_calamine.PasswordError:
        raise InputError(ENCRYPTED) from None
    except python_calamine.CalamineError:
        raise InputError(_UNREADABLE) from None
    return ValuesBook(book.sheet_names, inputs, others)


def _value(value: Any) -> Value:
    if isinstance(value, dt.datetime):
        return plain_date(value)
    if isinstance(value, dt.time | dt.timedelta):  # A time of day is never a valid input.
        return dt.date(1899, 12, 31)
    return value if isinstance(value, str | bool | dt.date) else float(value)
