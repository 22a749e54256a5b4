"""Sheets that format 3 has names for, and that this version does not plan with."""

from collections.abc import Collection

from smoothplan.cells.addresses import address
from smoothplan.cells.sheet import Book
from smoothplan.errors import Level, Message
from smoothplan.inputs.findings import Findings
from smoothplan.inputs.words.spelling import exact

_HEADINGS = {"routes": {"route"}, "rules": {"rule", "quantity"}}


def refuse_later_sheets(book: Book, theirs: Collection[str], findings: Findings) -> None:
    """A plan without them would have another total. ``theirs`` are sheets that links point at."""
    names = [name for name in book.sheet_names if exact(name) in _HEADINGS and name not in theirs]
    for sheet in book.peek(names) if names and findings.format >= 3 else ():
        texts = {exact(value) for value in sheet.cells.values() if isinstance(value, str)}
        if texts >= _HEADINGS[exact(sheet.name)]:
            text = (
                f"This version of smoothplan cannot plan with {exact(sheet.name)}. To plan without "
                "them, start this sheet's name with 'Note'."
            )
            level: Level = "error" if findings.is_format_stated else "warning"
            findings.add([Message(level, text, address(sheet.name, 0, 0), passed_over=True)])
