"""Warn where a planner's formula or chart will point at another figure than it did, or at none."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from smoothplan.cells.addresses import Area, Position, a1, address
from smoothplan.cells.references import names_in, references, within
from smoothplan.cells.sheet import Formula
from smoothplan.errors import Message
from smoothplan.report.headlines import PEAK_STOCK
from smoothplan.report.ownership import page_cells
from smoothplan.report.page import NAME, Page, defined_names

_MOST_CELLS, _MOST_WARNINGS = 200, 20
_EXCELS_STARTS = ("_xlnm.", "_xlfn.", "_xlpm.", "_xlchart.")
_EXCELS_NAMES = ("Print_Area", "Print_Titles", "_FilterDatabase")
"""As an open workbook gives them. In a file they start with _xlnm."""
Cells = Mapping[Position, object]


class Reader(NamedTuple):
    """Something of the planner's that may point at our cells."""

    what: str
    formula: Formula
    sheet: str = ""
    at: Position = (0, 0)


def is_the_planners(name: str) -> bool:
    """Whether a defined name is neither ours nor Excel's own."""
    is_excels = name in _EXCELS_NAMES or name.startswith(_EXCELS_STARTS)
    return not (is_excels or name.lstrip("_").startswith(NAME))


def moved_figures(
    readers: Iterable[Reader], pages: Sequence[Page], old_cells: Callable[[str], Cells | None]
) -> list[Message]:
    """``old_cells`` gives those of one of our sheets, or None if it is new."""
    by_name = {page.name.casefold(): page for page in pages}
    versions: dict[str, tuple[Cells | None, Cells]] = {}
    found: dict[Message, None] = {}
    for what, formula, sheet, at in readers:
        for name, area in references(formula, sheet, at):
            if (page := by_name.get(name)) is None or len(found) == _MOST_WARNINGS:
                continue
            if name not in versions:
                versions[name] = old_cells(page.name), dict(page_cells(page))
            old, new = versions[name]
            for cell in _moved(old, new, area) if old is not None else ():
                text = (
                    f"{what} reads {page.name}!{a1(*cell)}, which no longer holds the same figure. "
                    f"Point it at the new cell, or at one of the names that start with {NAME}"
                )
                found[Message("warning", text, address(sheet, *at) if sheet else None)] = None
                break
    return list(found)


def lost_names(
    readers: Iterable[Reader], pages: Sequence[Page], defined: Callable[[str], str | None]
) -> list[Message]:
    """For those of our names that are about to show #N/A. ``defined`` gives what one refers to so far."""
    kept = {name.casefold() for name in defined_names(pages)}
    if f"{NAME}total_cost" not in kept:  # There is no plan, and that is said.
        return []
    found: dict[Message, None] = {}
    for what, formula, sheet, at in readers:
        for name in names_in(formula):
            is_gone = name.startswith(NAME) and name not in kept
            if is_gone and len(found) < _MOST_WARNINGS and "!" in (defined(name) or ""):
                text = f"{what} reads {name}. This plan has no such figure, so it now shows #N/A."
                found[Message("warning", text, address(sheet, *at) if sheet else None)] = None
    return list(found)


def keeps_its_labels(old: Cells, page: Page) -> bool:
    """Whether its tables have the same headings, labels and words, with figures in the same cells."""
    return _labels(old) == _labels(dict(page_cells(page)))


def _labels(cells: Cells) -> dict[Position, object]:
    """A sentence has its row to itself, and labels nothing."""
    in_tables = {row for row, column in cells if column == 1}
    return {
        (row, column): None if column and isinstance(value, float | int) else _label(value)
        for (row, column), value in cells.items()
        if row in in_tables
    }


def _label(value: object) -> object:
    """The peak of stock is the same figure, in whichever period it falls."""
    return PEAK_STOCK if isinstance(value, str) and value.startswith(f"{PEAK_STOCK}, ") else value


def _moved(old: Cells, new: Cells, area: Area) -> Iterator[Position]:
    cells = [area[:2]] if area[:2] == area[2:] else sorted(within(area, old))
    tried = (
        cells
        if len(cells) <= _MOST_CELLS
        else cells[: _MOST_CELLS // 2] + cells[-_MOST_CELLS // 2 :]
    )
    return (at for at in tried if _meaning(old, at) != _meaning(new, at))


def _meaning(cells: Cells, at: Position) -> object:
    """Its row's labels and its column's heading, as a reader would tell what it is."""
    if at not in cells:
        return None
    row, column = at
    left = 0 if (row, 0) in cells else column
    while left and (row, left - 1) in cells:
        left -= 1
    top = row
    while (top - 1, left) in cells:
        top -= 1
    heading = next(
        (
            cells[r, column]
            for r in range(top, min(row, top + 2))
            if _is_heading(cells, r, left) and (r, column) in cells
        ),
        None,
    )
    is_a_list = cells.get((top, left)) in ("Product", "Scenario") or cells.get((top + 1, left)) in (
        "Product",
        "Scenario",
    )
    labels = [_label(cells[row, left])]
    if (
        is_a_list
        and column > left + 1
        and not isinstance(second := cells.get((row, left + 1)), float)
    ):
        labels.append(second)
    return labels, heading


def _is_heading(cells: Cells, row: int, left: int) -> bool:
    return (
        all(
            isinstance(cells.get((row, c)), str)
            for c in (left, left + 1, left + 2)
            if c < left + 2 or (row, c) in cells
        )
        and cells[row, left] != "Total cost"
    )
