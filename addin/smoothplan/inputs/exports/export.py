"""An export: one file or several, whose sheets take the place of a plan's."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from smoothplan.cells.sheet import Book, Sheet

Calculate = Callable[[list[Sheet]], list[Sheet]]
"""Gives the formulas of these sheets their values, from nothing but these sheets' cells."""


class File(NamedTuple):
    book: Book
    name: str
    """Without its ending."""
    is_text: bool = False
    """A CSV file, whose one sheet has no name of its own."""


class Export(NamedTuple):
    files: Sequence[File]
    calculate: Calculate
