"""Which sheets of a workbook with Links are ours. All the others are the planner's own business."""

import contextlib

from smoothplan.catalogue import inputs
from smoothplan.catalogue.kinds import GRIDS
from smoothplan.cells.addresses import address
from smoothplan.cells.sheet import Book, Sheet, drop_blanks
from smoothplan.errors import InputError, Message
from smoothplan.inputs.columns.format_number import Format, format_on
from smoothplan.inputs.findings import Findings
from smoothplan.inputs.links.link import Link
from smoothplan.inputs.tables.sheet_roles import OURS, choose_sheets
from smoothplan.inputs.words import vocabulary
from smoothplan.inputs.words.spelling import exact, plain

_TOP = (0, 0, 99, 99)


def format_beside_links(book: Book) -> Format | None:
    """Only the top of a sheet is looked at, as it may be a long one of the planner's."""
    names = (name for name in book.sheet_names if vocabulary.SHEETS.meaning(name) == "Settings")
    return next(filter(None, (format_on(_top_of(book, name)) for name in names)), None)


def sheets_beside_links(book: Book, links: list[Link], findings: Findings) -> dict[str, str]:
    """By our name for each."""
    pointed_at = {each.sheet for link in links for each in link.ranges()}
    roles = {
        name: role
        for name in book.sheet_names
        if name not in pointed_at and (role := vocabulary.SHEETS.meaning(name))
    }
    has_grids = "Demand" in roles.values() and {"Capacity", "Costs"} & {*roles.values()}
    if has_grids and not any(link.input is inputs.DEMAND for link in links):
        return choose_sheets(book, list(roles), findings)  # Links only adds to such a plan.
    ours = []
    for name, role in roles.items():
        is_named = exact(name.removesuffix(OURS)) == exact(role)
        is_laid_out = name.endswith(OURS) or _has_our_headings(role, _top_of(book, name))
        if is_named and is_laid_out:
            ours.append(name)
        elif is_named or is_laid_out:
            remedy = "give it our headings" if is_named else f"name it '{role}'"
            text = f"This sheet is not read. If it has inputs, link them, or {remedy}."
            findings.add([Message("note", text, address(name, 0, 0))])
    added = {roles[name]: name for name in ours if name.endswith(OURS)}
    plainly_named = [name for name in ours if roles[name] not in added]
    return choose_sheets(book, plainly_named, findings) | added


def _top_of(book: Book, name: str) -> Sheet:
    """A damaged sheet that we do not need must not stop the solve."""
    with contextlib.suppress(InputError):
        return drop_blanks(book.within(name, [_TOP], as_stored=True)[0])
    return Sheet(name, {})


def _has_our_headings(role: str, sheet: Sheet) -> bool:
    texts = {value for value in sheet.cells.values() if isinstance(value, str)}
    spelt = {plain(text.partition(":")[0]) for text in texts}
    named = {name for name in inputs.on(role) if plain(name) in spelt}
    if role in (*GRIDS, inputs.MY_OUTPUT.sheet):
        return "period" in spelt or (bool(named) and any(map(vocabulary.PERIOD.meaning, texts)))
    if role in ("Settings", "Workforce"):
        return bool(named) or spelt >= {"setting", "value"}
    if role == "Products":
        return "Product" in named
    needed = {name for name, each in inputs.on(role).items() if each.is_required}
    return bool(named) and named >= needed
