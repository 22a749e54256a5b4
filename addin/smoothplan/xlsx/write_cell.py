"""One cell of a new workbook that XlsxWriter is writing."""

import datetime as dt
from typing import Any

from smoothplan.cells.sheet import Unreadable


def write_cell(sheet: Any, row: int, column: int, value: object, style: Any = None) -> None:
    """Never through `write`, which would turn text into formulas and links."""
    if isinstance(value, bool):
        sheet.write_boolean(row, column, value, style)
    elif isinstance(value, float | int):
        sheet.write_number(row, column, value, style)
    elif isinstance(value, str):
        sheet.write_string(row, column, value, style)
    elif isinstance(value, dt.date):
        sheet.write_datetime(row, column, value, style)
    elif isinstance(value, Unreadable):
        sheet.write_formula(row, column, "=NA()", style, "#N/A")
    else:
        sheet.write_blank(row, column, None, style)
