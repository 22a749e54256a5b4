"""Which format a workbook is in. That decides which names are ours, so it is read first."""

from typing import NamedTuple

from smoothplan.catalogue.inputs import FORMAT, FORMAT_NUMBER
from smoothplan.cells.sheet import Book, Cell, Sheet
from smoothplan.inputs.findings import Findings
from smoothplan.inputs.tables.pairs import find_pairs
from smoothplan.inputs.tables.sheet_roles import load_sheets, sheet_names
from smoothplan.inputs.values.cell_numbers import Numbers


def stated_format(book: Book) -> int | None:
    """None where Settings gives none. Faults are reported when all is read."""
    unsaid = Findings()
    name = sheet_names(book, unsaid).get("Settings")
    if name is None:
        return None
    found = format_on(load_sheets(book, {"Settings": name}, unsaid)["Settings"])
    return found.number if found else None


class Format(NamedTuple):
    cell: Cell
    number: int


def format_on(settings: Sheet) -> Format | None:
    unsaid = Findings()
    cell = find_pairs(settings, "Settings", unsaid).values.get(FORMAT_NUMBER.name)
    if cell is None or (stated := Numbers(unsaid, ()).read_input(cell, FORMAT_NUMBER)) is None:
        return None
    return Format(cell, max(int(stated), 1) if stated < FORMAT else FORMAT)
