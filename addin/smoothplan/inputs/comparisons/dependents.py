"""Carry a what-if's change through to the inputs that are formulas of the cells it changes."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from smoothplan.cells.sheet import Cell, Value
from smoothplan.inputs.comparisons.formula_graph import FormulaGraph, Place, place_of
from smoothplan.inputs.records.records import Records

Slot = tuple[Any, ...]
"""A cell's place: ("series", key, period), ("single", key) or ("list", sheet, row, column)."""


class CannotFollowError(Exception):
    """``cell`` depends on the change, and we cannot work it out again."""

    def __init__(self, cell: Cell) -> None:
        super().__init__(cell.address)
        self.cell = cell


def cells_of(records: Records) -> dict[Slot, Cell]:
    found: dict[Slot, Cell] = {("single", key): each.cell for key, each in records.singles.items()}
    for key, series in records.series.items():
        for t in range(len(series.cells)):
            cell = series.cell(t)
            if t in series.added:
                cell = cell._replace(behind=[cell, *series.added[t]])
            found["series", key, t] = cell
    for role, table in records.lists.items():
        for r, row in enumerate(table.rows):
            found |= {("list", role, r, column): cell for column, cell in row.items()}
    return found


def sources(cell: Cell) -> Iterator[Cell]:
    for each in cell.behind:
        yield from sources(each)
    if not cell.behind:
        yield cell


class Dependents:
    """For one scenario. A cell that a step changes keeps that value, as if it had been typed over."""

    def __init__(self, graph: FormulaGraph, base: Records) -> None:
        assert base.calendar
        self._graph, self._base, self._periods = graph, base, len(base.calendar.names)
        self._origin, self._now = cells_of(base), cells_of(base)
        self._edited: set[Slot] = set()
        self._typed: dict[Place, list[Value | None]] = {}
        """By period: the row All may have been changed for only some."""
        self.followed: dict[str, Cell] = {}

    def follow(self, records: Records, is_for_all_periods: bool) -> None:
        """Call after each step. Raises `CannotFollowError`."""
        mixed = self._note_edits(records, is_for_all_periods)
        readers, unknown = self._graph.readers(self._typed), self._graph.readers(mixed)
        by_typed: dict[tuple[Value | None, ...], dict[Place, Value]] = {}
        for slot, cell in self._origin.items():
            places = {place_of(each) for each in sources(cell)}
            if slot in self._edited or (places.isdisjoint(readers) and places.isdisjoint(unknown)):
                continue
            if slot[:2] == ("list", "Commitments"):  # What-ifs are solved at the plan's own.
                continue
            values = set()
            for t in [slot[2]] if slot[0] == "series" else range(self._periods):
                typed = tuple(each[t] for each in self._typed.values())
                if typed not in by_typed:
                    by_typed[typed] = self._graph.worked_out(readers, dict(zip(self._typed, typed)))
                values.add(by_typed[typed].get(place_of(cell)))
            if cell.behind or places & unknown or None in values or len(values) > 1:
                raise CannotFollowError(
                    next(c for c in sources(cell) if place_of(c) in readers | unknown)
                )
            new = cell._replace(value=values.pop())
            if new.value != cell.value:
                self.followed[cell.address] = cell
            _put(records, slot, new)
        self._now = cells_of(records)

    def _note_edits(self, records: Records, is_for_all_periods: bool) -> set[Place]:
        """Returns the cells behind changed figures that are no single cell, such as a sum of orders."""
        mixed: set[Place] = set()
        for slot, cell in cells_of(records).items():
            old, before = self._origin.get(slot), self._now.get(slot)
            if old is None or before is None or cell[1:4] == before[1:4]:
                continue
            self._edited.add(slot)
            if old.behind:
                mixed |= {place_of(each) for each in sources(old)}
                continue
            is_shared = slot[0] == "series" and old is self._base.series[slot[1]].default
            values = self._typed.setdefault(place_of(old), [old.value] * self._periods)
            for t in [slot[2]] if is_shared and not is_for_all_periods else range(self._periods):
                values[t] = cell.value
        return mixed


def _put(records: Records, slot: Slot, cell: Cell) -> None:
    kind, key = slot[:2]
    if kind == "single":
        records.singles[key] = records.singles[key]._replace(cell=cell)
    elif kind == "series":
        cells = list(records.series[key].cells)
        cells[slot[2]] = cell
        records.series[key] = replace(records.series[key], cells=cells)
    else:
        rows = list(records.lists[key].rows)
        rows[slot[2]] = rows[slot[2]] | {slot[3]: cell}
        records.lists[key] = replace(records.lists[key], rows=rows)
