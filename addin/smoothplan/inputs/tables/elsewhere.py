"""Inputs on sheets that we do not read, such as one named Inventory. They draw a warning at most."""

import re
from collections.abc import Sequence

from smoothplan.cells.sheet import Book, Cell, Sheet
from smoothplan.inputs.findings import Doubt, Findings
from smoothplan.inputs.tables.skipped import doubt_our_name, is_figure
from smoothplan.inputs.words.glossary import gist
from smoothplan.inputs.words.tags import is_aside

_MOST_SHEETS = 30
_OURS = re.compile(r"^How to( link)?$|\(kept \d+\)$")
_IS_ABOUT = {"stock": "Opening stock", "storage": "Storage", "subcontract": "Subcontract"}


def look_elsewhere(book: Book, chosen: Sequence[str], findings: Findings) -> list[Sheet]:
    names = [
        n for n in book.sheet_names if n not in chosen and not _OURS.search(n) and not is_aside(n)
    ]
    sheets = book.peek(names[:_MOST_SHEETS])
    for sheet in sheets:
        cells = [Cell(sheet, *at, value) for at, value in sorted(sheet.cells.items())]
        texts = {
            c.text: c for c in reversed(cells) if isinstance(c.value, str) and len(c.text) < 60
        }
        if [cell for cell in reversed(texts.values()) if doubt_our_name(cell, findings)]:
            continue
        about = [name for word, name in _IS_ABOUT.items() if word in gist(sheet.name)]
        if about and (figures := [cell for cell in cells if is_figure(cell.value)]):
            remedy = f"If it has the {about[0].lower()}, enter that where How to says."
            findings.doubts.append(
                Doubt(cells[0]._replace(value=sheet.name), figures, remedy, about[0], True)
            )
    return sheets
