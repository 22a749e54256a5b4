"""One row of Links."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from smoothplan.catalogue.kinds import Input
from smoothplan.cells.ranges import Range
from smoothplan.cells.sheet import Cell

LABELS = ("Period", "Product", "Of", "Route")
NUMBERS = ("Cells", "Times", "Divided by")


class Part(NamedTuple):
    """One filled cell of the row."""

    cell: Cell
    ranges: tuple[Range, ...] = ()
    """Empty where the cell itself has the figure or the label."""


@dataclass
class Link:
    cell: Cell
    """Under Input."""
    input: Input | None
    """None for a row that gives no input, such as Ignore."""
    parts: dict[str, Part] = field(default_factory=dict)
    """By column."""
    found: str = "Not read, because of an error."
    """What it turned out to hold, in a few words."""

    def ranges(self) -> Iterator[Range]:
        return (each for part in self.parts.values() for each in part.ranges)

    def at(self, column: str) -> Cell:
        """Where to report a fault of this column."""
        return self.parts[column].cell if column in self.parts else self.cell

    def shown(self, column: str) -> str | None:
        part = self.parts.get(column)
        return (", ".join(map(str, part.ranges)) or part.cell.text) if part else None
