"""Fetch the cells that the links point at, and no others but the one just past each range."""

from collections import defaultdict

from smoothplan.cells.addresses import WHOLE_SHEET, Area
from smoothplan.cells.references import covers, references
from smoothplan.cells.sheet import Book, Cell, Sheet, drop_blanks
from smoothplan.inputs.findings import Findings
from smoothplan.inputs.links.link import Link
from smoothplan.inputs.links.rows import result_sheet_fault
from smoothplan.inputs.words.spelling import nearest, suggestion


def load_linked(links: list[Link], book: Book, findings: Findings) -> dict[str, Sheet]:
    """By the name that the links give each. A link that cannot be followed loses its input."""
    areas: dict[str, list[Area]] = defaultdict(list)
    for link in (link for link in links if link.input):
        for part in link.parts.values():
            faults = (_fault(each.sheet, part.cell, book) for each in part.ranges)
            if fault := next(filter(None, faults), None):
                link.input = None
                findings.error(part.cell, fault)
        for name, (top, left, bottom, right) in link.ranges() if link.input else ():
            past = min(bottom + 1, WHOLE_SHEET[2]), min(right + 1, WHOLE_SHEET[3])
            is_tall, is_wide = bottom > top, right > left
            areas[name].append(
                (top, left, past[0] if is_tall else bottom, past[1] if is_wide else right)
            )
    sheets = {}
    for name, wanted in areas.items():
        sheet, messages = book.within(name, list(dict.fromkeys(wanted)))
        sheets[name] = drop_blanks(sheet)
        findings.add(messages)
    return sheets


def _fault(name: str, cell: Cell, book: Book) -> str | None:
    if name == cell.sheet.name:
        return (
            f"This points at {name} itself, which would go in a circle. Point at the figure on "
            "your own sheet, or type it here."
        )
    if name not in book.sheet_names:
        close = suggestion(nearest(name, book.sheet_names, 0.6))
        return (
            f"There is no sheet '{name}'.{close} Correct the name, or point at the figures again."
        )
    return result_sheet_fault(name) if book.is_result(name) else None


def reads_its_link(figure: Cell, link: Cell) -> bool:
    """Whether a linked cell's formula reads the cell of Links that points at it."""
    formula = figure.sheet.formulas.get(at := (figure.row, figure.column))
    if formula is None or link.sheet.name.casefold() not in formula.text.casefold():
        return False
    return any(
        name == link.sheet.name.casefold() and covers(area, (link.row, link.column))
        for name, area in references(formula, figure.sheet.name, at)
    )
