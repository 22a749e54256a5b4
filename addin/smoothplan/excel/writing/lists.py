"""Drop-down lists in an open workbook.

xlwings' own call joins the entries with the wrong character on Windows. And Excel takes either
a comma or the local separator, depending on how it is called. So each list is read back.
"""

from typing import Any

from smoothplan.cells.addresses import absolute
from smoothplan.cells.ranges import Range
from smoothplan.cells.references import cells_in
from smoothplan.excel.native import Native

Entries = Range | list[str]


def add_list(native: Native, cells: Any, entries: Entries, separator: str) -> None:
    """Right, or not at all. ``separator`` is this Excel's own."""
    for source in _spellings(entries, separator):
        native.remove_list(cells)
        native.add_list(cells, source)
        if has_entries(found := native.list_source(cells), entries, separator):
            return
    native.remove_list(cells)
    raise ValueError(f"Excel made the list {found!r}.")


def has_entries(source: str, entries: Entries, separator: str) -> bool:
    """``source`` is a list as Excel gives it back."""
    if isinstance(entries, Range):
        return cells_in(source) == [(entries.sheet.casefold(), entries.area)]
    return [each.strip() for each in source.split(separator)] == entries


def _spellings(entries: Entries, separator: str) -> list[str]:
    if isinstance(entries, Range):
        return [f"={absolute(*entries)}"]
    return [between.join(entries) for between in dict.fromkeys([",", separator])]
