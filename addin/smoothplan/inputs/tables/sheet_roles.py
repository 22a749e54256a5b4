"""Which of a workbook's sheets are inputs."""

from collections import defaultdict
from collections.abc import Sequence

from smoothplan.catalogue import inputs
from smoothplan.catalogue.inputs import SHEET_FORMATS
from smoothplan.catalogue.kinds import GRIDS
from smoothplan.cells.addresses import address
from smoothplan.cells.sheet import Book, Sheet, drop_blanks
from smoothplan.errors import Message
from smoothplan.inputs.findings import Findings
from smoothplan.inputs.tables.our_headings import has_our_headings
from smoothplan.inputs.words import vocabulary
from smoothplan.inputs.words.spelling import exact, nearest, plain, suggestion
from smoothplan.process import command_name
from smoothplan.words import listing

OURS = " (smoothplan)"
"""Ends the names of input sheets that were added beside sheets with such names."""
_ADOPT = (
    f"To start from your own figures, click Use this workbook in Excel, or run: {command_name()} new "
    "plan.xlsx --from THIS-FILE"
)


def sheet_names(book: Book, findings: Findings) -> dict[str, str]:
    """By our name for each. A sheet that every plan needs is an error if it is missing."""
    chosen = choose_sheets(book, book.sheet_names, findings)
    looked_at = _added(book.sheet_names) or book.sheet_names
    _report_missing([name for name in looked_at if name not in chosen.values()], chosen, findings)
    return chosen


def _added(names: Sequence[str]) -> list[str]:
    return [name for name in names if name.endswith(OURS) and vocabulary.SHEETS.meaning(name)]


def choose_sheets(book: Book, among: Sequence[str], findings: Findings) -> dict[str, str]:
    """Our own name for a sheet wins over any synonym."""
    rivals: dict[str, list[str]] = defaultdict(list)
    added = _added(among)
    for name in added or among:
        if role := vocabulary.SHEETS.meaning(name):
            rivals[role].append(name)
    for name in among if added else ():
        if (role := vocabulary.SHEETS.meaning(name)) and role not in rivals:
            text = f"This sheet is not read as {role}. If it is that, name it '{role}{OURS}'."
            findings.add([Message("warning", text, address(name, 0, 0))])
    chosen = {}
    for role, names in rivals.items():
        is_needed = (
            role in GRIDS[:3]
            and not names[1:]
            and (role != "Capacity" or not rivals.keys() & {"Cost curve", "Resources"})
        )
        if not (is_needed or (names := _that_may_be(role, names, book, findings))):
            continue
        best = (
            [n for n in names if exact(n) == exact(role)]
            or [n for n in names if plain(n) == plain(role)]
            or names
        )
        where = address(best[0], 0, 0)
        if len(best) > 1:
            text = f"Which sheet holds the {role.lower()}: {listing(best, last='or')}?"
            findings.add([Message("error", f"{text} Name that one alone '{role}'.", where)])
        elif exact(best[0]) != exact(role) and not added:
            findings.add([Message("note", f"The sheet '{best[0]}' is read as {role}.", where)])
        for other in (name for name in names if name not in best):
            text = f"This sheet is not read as {role}: the sheet '{best[0]}' is."
            findings.add([Message("note", text, address(other, 0, 0))])
        chosen[role] = best[0]
    return chosen


def _that_may_be(role: str, names: list[str], book: Book, findings: Findings) -> list[str]:
    """A sheet is ours by its headings as well as its name, and only if the format has it."""
    small = {sheet.name: sheet for sheet in book.peek(names)}
    demand = [name for name in book.sheet_names if vocabulary.SHEETS.meaning(name) == "Demand"]
    found, needed = [], SHEET_FORMATS.get(role, 1)
    for name in names:
        where = address(name, 0, 0)
        if name in small and not has_our_headings(role, small[name], lambda: book.peek(demand)):
            text = f"This sheet is not read: it does not have the layout and figures of {role}."
            findings.add([Message("note", text, where)])
        elif findings.format >= needed:
            found.append(name)
        elif name in small:
            text = f"This sheet is not read, because Settings says Format {findings.format}."
            remedy = f"If it is an input, set Format to {needed}."
            findings.add([Message("warning", f"{text} {remedy}", where, passed_over=True)])
    return found or (names if role in ("Demand", "Costs") else [])


def load_sheets(book: Book, chosen: dict[str, str], findings: Findings) -> dict[str, Sheet]:
    sheets, messages = book.sheets(list(chosen.values()))
    findings.add(messages)
    return dict(zip(chosen, map(drop_blanks, sheets)))


def _suggests(name: str, role: str) -> bool:
    loose = {"Settings": ("input", "param", "config"), "Workforce": ("labour", "labor", "employee")}
    return any(word in plain(name) for word in (plain(role), *loose.get(role, ())))


def _report_missing(others: list[str], chosen: dict[str, str], findings: Findings) -> None:
    needed = ["Demand", "Costs"]
    if not chosen.keys() & {"Cost curve", "Resources"}:
        needed.append("Capacity")
    if not any(role in chosen for role in needed):
        findings.error(
            None,
            f"This is not a planning workbook: it has no sheets named Demand, Capacity and Costs. {_ADOPT}",
        )
        return
    # Our own result sheets are no misspellings.
    strangers = [
        n
        for n in others
        if vocabulary.SHEETS.meaning(n) is None and plain(n) not in ("sources", "what if results")
    ]
    hint = f" {_ADOPT}" if sum(role not in chosen for role in needed) > 1 else ""
    for role in vocabulary.SHEETS.names:
        if role in chosen or (role in SHEET_FORMATS and findings.format < SHEET_FORMATS[role]):
            continue
        if role in needed:
            close = suggestion(nearest(role, others, 0.6))
            findings.error(
                None, f"There is no sheet named {role}.{close} Add or rename the sheet.{hint}"
            )
        elif role in (inputs.ROUTE.sheet, inputs.RULE.sheet):
            continue  # Planners keep sheets such as "Business rules" and "Delivery routes".
        elif (
            role in (inputs.MY_OUTPUT.sheet, inputs.WHAT_IF.sheet) and not findings.is_format_stated
        ):
            continue
        elif near := nearest(role, strangers, 0.85) or next(
            (n for n in strangers if _suggests(n, role)), None
        ):
            text = f"The sheet '{near}' is not read. If it is the {role} sheet, name it '{role}'."
            findings.add([Message("warning", text, address(near, 0, 0))])
