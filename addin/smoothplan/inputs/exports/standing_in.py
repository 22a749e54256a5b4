"""Which sheet of an export stands for which of the plan."""

from typing import NamedTuple

from smoothplan.catalogue import inputs
from smoothplan.cells.references import references
from smoothplan.cells.sheet import Book
from smoothplan.inputs.exports.export import Export, File
from smoothplan.inputs.exports.parts.texts import bare, is_wording
from smoothplan.inputs.findings import Findings
from smoothplan.inputs.links.link import Link
from smoothplan.inputs.links.sheet import NAMES
from smoothplan.inputs.words.spelling import exact
from smoothplan.words import listing

_TOP = (0, 0, 29, 199)


class Source(NamedTuple):
    file: File
    sheet: str


def linked_sheets(links: list[Link], of_demand: bool = False) -> list[str]:
    if of_demand:
        parts = (link.parts["Cells"] for link in links if link.input is inputs.DEMAND)
        return list(dict.fromkeys(each.sheet for part in parts for each in part.ranges))
    return list(dict.fromkeys(each.sheet for link in links if link.input for each in link.ranges()))


def standing_in(
    plan: Book, export: Export, links: list[Link], findings: Findings
) -> dict[str, Source]:
    """By the name of the plan's sheet."""
    linked, found = linked_sheets(links), dict[str, Source]()
    linked += [name for name in _read_by_formulas(plan, export) if name not in linked]
    for file in export.files:
        own = _by_name(file, linked)
        if not own and (sheet := _only_sheet(file, plan)):
            is_alone = len(export.files) == 1
            name = _sole_demand(file, links, findings) if is_alone else None
            name = name or (None if is_alone else _by_likeness(file, sheet, plan, linked))
            own = {name: sheet} if name else {}
        if not own and len(export.files) > 1:
            text = f"Which of the plan's sheets does {file.name} stand for: {listing(linked, 8, 'or')}?"
            findings.error(None, f"{text} Give the file that name, or leave it out.")
        for name, sheet in own.items():
            if name in found:
                text = f"Both {found[name].file.name} and {file.name} stand for the plan's sheet {name}."
                findings.error(None, f"{text} Leave one of them out.")
            found[name] = Source(file, sheet)
    for file in export.files:
        _refuse_further_sheets(file, found, plan, findings)
    findings.stop_if_errors()
    return found


def _read_by_formulas(plan: Book, export: Export) -> list[str]:
    """The plan's sheets that a formula on another sheet reads. Ours are always the plan's."""
    theirs = {
        name.casefold() for file in export.files for name in (file.name, *file.book.sheet_names)
    }
    others = [name for name in plan.sheet_names if name.casefold() not in theirs]
    read = {
        name
        for sheet in plan.peek(others)
        for at, formula in sheet.formulas.items()
        if "!" in formula.text
        for name, _ in references(formula, sheet.name, at)
    }
    ours = (*inputs.SHEETS, *NAMES)
    return [name for name in plan.sheet_names if name.casefold() in read and name not in ours]


def _refuse_further_sheets(
    file: File, found: dict[str, Source], plan: Book, findings: Findings
) -> None:
    """Orders (2) may have the rest of the orders."""
    used = {source.sheet for source in found.values() if source.file is file}
    for name in file.book.sheet_names if used else ():
        if name in used or name in plan.sheet_names or file.book.is_result(name):
            continue
        if like := _by_headings(file.book, name, plan, list(found)):
            text = (
                f"The sheet {name} is new, and has the headings of {like}, so it may have more of"
            )
            findings.error(None, f"{text} those figures. Move them there, or remove that sheet.")


def _by_name(file: File, linked: list[str]) -> dict[str, str]:
    if file.is_text:
        return {
            name: file.book.sheet_names[0] for name in linked if exact(name) == exact(file.name)
        }
    spelt = {name.casefold(): name for name in file.book.sheet_names}
    return {name: spelt[name.casefold()] for name in linked if name.casefold() in spelt}


def _only_sheet(file: File, plan: Book) -> str | None:
    """Of a file whose one sheet has a name that the plan does not know."""
    own = [name for name in file.book.sheet_names if not file.book.is_result(name)]
    return own[0] if len(own) == 1 and (file.is_text or own[0] not in plan.sheet_names) else None


def _sole_demand(file: File, links: list[Link], findings: Findings) -> str | None:
    """One file alone stands for the sheet of the demand."""
    rivals = linked_sheets(links, of_demand=True) or linked_sheets(links)
    if len(rivals) == 1:
        if not file.is_text:
            sheet = file.book.sheet_names[0]
            findings.note(None, f"This file's sheet {sheet} is taken for the plan's {rivals[0]}.")
        return rivals[0]
    text = f"Which of the plan's sheets does this file stand for: {listing(rivals, last='or')}?"
    findings.error(None, f"{text} Give {'the file' if file.is_text else 'its sheet'} that name.")
    return None


def _by_likeness(file: File, sheet: str, plan: Book, linked: list[str]) -> str | None:
    """By a name like 'orders 2027-01-12', or else by having the most of one sheet's headings."""
    named = [name for name in linked if bare(name) == bare(file.name.replace("_", " "))]
    if len(named) == 1:
        return named[0]
    return _by_headings(file.book, sheet, plan, linked)


def _by_headings(book: Book, sheet: str, plan: Book, linked: list[str]) -> str | None:
    own = {text for row in _top_rows(book, sheet) for text in row}
    shares = {}
    for name in (name for name in linked if name in plan.sheet_names):
        headings = max(_top_rows(plan, name), key=len, default=set())
        shares[name] = len(headings & own) / (len(headings) or 1), len(headings)
    best = [name for name, share in shares.items() if share == max(shares.values())]
    return best[0] if len(best) == 1 and shares[best[0]][0] > 0.5 else None


def _top_rows(book: Book, name: str) -> list[set[str]]:
    """The words of each of the first rows."""
    rows: dict[int, set[str]] = {}
    for (row, _), value in book.within(name, [_TOP], as_stored=True)[0].cells.items():
        if row <= _TOP[2] and is_wording(value):
            rows.setdefault(row, set()).add(bare(str(value)))
    return [rows[row] for row in sorted(rows)]
