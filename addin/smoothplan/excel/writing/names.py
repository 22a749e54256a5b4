"""Our defined names in an open workbook."""

from collections.abc import Collection, Sequence
from typing import Any

from smoothplan.cells.references import cells_in
from smoothplan.errors import Message, SmoothplanError
from smoothplan.excel.cells import LiveBook
from smoothplan.excel.cosmetic import cosmetic
from smoothplan.report.page import NAME, Page, defined_names
from smoothplan.words import listing


def drop_twins(copy: Any) -> None:
    """A copied sheet gets its own twin of each name that points at it, which would take our writes."""
    for twin in [each for each in copy.names if each.name.rpartition("!")[2].startswith(NAME)]:
        twin.delete()


def are_in_place(live: LiveBook, pages: Sequence[Page], names: Collection[str]) -> bool:
    """A name follows a cell that is cut and pasted, and can be changed or deleted by hand."""
    wanted = {name.casefold(): reference for name, reference in defined_names(pages).items()}
    return all(
        cells_in(live.defined(name) or "") == cells_in(wanted[name])
        for name in wanted.keys() & names
    )


def define_names(live: LiveBook, pages: Sequence[Page]) -> list[Message]:
    """A name whose figure is gone shows #N/A, and never another figure."""
    wanted, refused = defined_names(pages), list[str]()
    for old in (each for each in live.names.all if each.title.startswith(NAME)):
        reference = wanted.pop(old.title, "NA()")
        if old.meaning == reference or cells_in(old.meaning) == cells_in(reference) != []:
            continue
        with cosmetic(f"move the name {old.title}"):
            old.handle.refers_to = f"={reference}"
        if cells_in(old.handle.refers_to) != cells_in(reference):
            raise SmoothplanError(
                f"Excel left the name {old.title} on its old cells. Delete it under Formulas, Name "
                "Manager, and solve again."
            )
    for name, reference in wanted.items():
        refused.append(name)
        with cosmetic(f"define the name {name}"):
            added = live.book.names.add(name, f"={reference}")
            if cells_in(added.refers_to) == cells_in(reference):
                refused.pop()
            else:
                added.delete()
    text = f"Excel refused the name {listing(refused, 3)}. Point at those cells instead."
    return [Message("note", text)] if refused else []
