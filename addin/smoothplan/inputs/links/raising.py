"""An older workbook that gains Links, Routes or Rules must say that it is now of the newer format."""

from smoothplan.catalogue import links
from smoothplan.cells.sheet import Book, Cell
from smoothplan.errors import InputError, Message
from smoothplan.inputs.links.own_sheets import format_beside_links


def format_to_raise(book: Book) -> tuple[Cell | None, list[Message]]:
    """The cell that must say 3 for that sheet to be read, if it says less; and what to say of that."""
    found = format_beside_links(book)
    if found is None or found.number >= links.FORMAT:
        return None, []
    cell, stated = found
    if (cell.row, cell.column) in cell.sheet.formulas:
        text = (
            f"The new sheet needs Format {links.FORMAT}. Type that here, in place of the formula."
        )
        raise InputError([Message("error", text, cell.address)])
    text = f"Format is raised from {stated} to {links.FORMAT}, so that the new sheet is read."
    if stated == 1:
        text += " Columns and sheets with the names of newer inputs are now read too: see As read."
    return cell, [Message("warning" if stated == 1 else "note", text, cell.address)]
