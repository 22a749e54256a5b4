"""Which sheets are ours to replace, and whether the planner has written on them.

Each result sheet carries a hidden name that holds five things: a digest of the sheet's name, one
of its cells, its number of charts, a digest of its totals' formulas, and one of its layout. A copy
or a renamed sheet fails the first, and is the planner's.
"""

import datetime as dt
import hashlib
import itertools
import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from smoothplan.cells.addresses import Position, address
from smoothplan.cells.references import references
from smoothplan.cells.sheet import Formula
from smoothplan.errors import Level, Message
from smoothplan.model.problem import Problem, has_own_plan
from smoothplan.report.page import Link, Page

ROLES = ("Summary", "Schedule", "Prices", "Scenarios", "Sources", "As read")
COMPARISON, OUTCOMES, AS_LINKED = "Comparison", "What-if results", "As linked"
"""These appear only once the planner has asked for them."""
MARK = "_smoothplan_result"
STALE = "OUT OF DATE: the last attempt to solve did not succeed."
PLAIN = "The figures are complete, but Excel could not "
STALE_AT = (2, 0)
"""Where either of those two banners goes."""
_UNFINISHED, _SUMS = "unfinished", "sums"
_TOTAL = "Total"
_OUR_SUM = re.compile(r"SUM\(([A-Z]+)\d+(:\1\d+)?\)")

Cells = Iterable[tuple[Position, object]]


def page_cells(page: Page) -> Cells:
    """A formula counts as its value."""
    return (
        ((r, c), v.value if type(v) is Link else v)
        for r, row in enumerate(page.rows)
        for c, v in enumerate(row)
        if v is not None
    )


def mark_for(page: Page, written: Page | None = None) -> str:
    """The hidden name's formula. ``written`` is the page as it stands, if totals became numbers."""
    parts = _digest(page.name.casefold()), _page_digest(page), len(page.charts)
    other = [_page_digest(written)] if written and written is not page else []
    sums = _sums_digest(sums_on(written or page))
    return '"{}"'.format("-".join([*map(str, parts), *other, sums, _layout_digest(page)]))


def mark_while_writing(page: Page, old: str | None) -> str:
    """If we are killed, the sheet has its old cells, its new ones or none. All are ours."""
    own, cells, charts, *_ = mark_for(page).strip('"').split("-")
    earlier = re.findall("[0-9a-f]{16}", old or "")[1:3]
    charts = str(max(int(charts), charts_in(old or "")))
    return '"{}"'.format("-".join([own, cells, charts, *earlier, _cells_digest([]), _UNFINISHED]))


def is_unfinished(mark: str) -> bool:
    return _UNFINISHED in mark


def is_banner(value: object) -> bool:
    return isinstance(value, str) and (value == STALE or value.startswith(PLAIN))


def charts_in(mark: str) -> int:
    found = re.search(r"-(\d)-", mark)
    return int(found[1]) if found else 0


def same_layout(page: Page, mark: str | None) -> bool:
    return mark is not None and mark.endswith(f'-{_layout_digest(page)}"')


def is_untouched(mark: str, cells: Cells) -> bool:
    """``cells`` must come row by row, from left to right."""
    return _cells_digest(cells) in mark


def shows(mark: str, page: Page) -> bool:
    return _page_digest(page) in mark


def our_sums(
    formulas: Mapping[Position, Formula], cells: Mapping[Position, object]
) -> set[Position]:
    """Those in rows named Total. No digest has their values, which other programs work out again or drop."""
    return {
        at
        for at, formula in formulas.items()
        if cells.get((at[0], 0)) == _TOTAL and _OUR_SUM.fullmatch(formula.text)
    }


def has_other_sums(mark: str, sums: Mapping[Position, Formula]) -> bool:
    """A total of the planner's can look just like ours. Older and unfinished marks cannot tell."""
    return _SUMS in mark and _sums_digest(sums) not in mark


def sums_on(page: Page) -> dict[Position, Formula]:
    """Those that `our_sums` will find once the page is written."""
    totals = [r for r, row in enumerate(page.rows) if row and row[0] == _TOTAL]
    cells = {(r, c): value for r in totals for c, value in enumerate(page.rows[r])}
    formulas = {at: Formula(link.formula, at) for at, link in cells.items() if type(link) is Link}
    return {at: formulas[at] for at in our_sums(formulas, cells)}


def _sums_digest(sums: Mapping[Position, Formula]) -> str:
    """By the cells that each adds up, since Excel may save one formula for a whole row."""
    added = [(at, *references(sums[at], "", at)) for at in sorted(sums)]
    return _SUMS + _digest(repr(added))[:8]


def _layout_digest(page: Page) -> str:
    extent = len(page.rows), max(map(len, page.rows))
    layout = extent, page.styles, page.widths, page.heights, page.charts, page.printed, page.names
    return _digest(repr(layout))


def _cells_digest(cells: Cells) -> str:
    lines = [
        f"{r},{c},{v:.12g}" if type(v) is float else f"{r},{c},{_text(v)}"
        for (r, c), v in cells
        if c or not is_banner(v)
    ]
    return _digest("\n".join(lines))


def _page_digest(page: Page) -> str:
    """The same for a page, without its formulas."""
    columns = [f",{c}," for c in range(max(map(len, page.rows)))]
    lines = [
        f"{r}{c}{v:.12g}" if type(v) is float else f"{r}{c}{v if type(v) is str else _text(v)}"
        for r, row in zip(map(str, itertools.count()), page.rows)
        for c, v in zip(columns, row)
        if v is not None and type(v) is not Link and (c != ",0," or not is_banner(v))
    ]
    return _digest("\n".join(lines))


def _text(value: object) -> str:
    if type(value) is str:
        return value
    if isinstance(value, float | int):
        return f"{value:.12g}"
    return value.isoformat() if isinstance(value, dt.date) else str(value)


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode("utf-8", "replace")).hexdigest()[:16]


@dataclass
class Placement:
    names: dict[str, str] = field(default_factory=dict)
    """Where each result goes."""
    replaced: set[str] = field(default_factory=set)
    kept: dict[str, str] = field(default_factory=dict)
    """For a sheet that the planner has changed, the name of its copy."""
    filtered: set[str] = field(default_factory=set)
    """In an open workbook, those whose filter hides rows."""
    messages: list[Message] = field(default_factory=list)


def is_result_name(name: str) -> bool:
    """For a kind of file in which the marks cannot be read."""
    return name.partition(" (")[0] in (*ROLES, OUTCOMES)


def own_sheets(marks: Mapping[str, str | None]) -> list[str]:
    return [name for name, mark in marks.items() if mark and _digest(name.casefold()) in mark]


def by_role(marks: Mapping[str, str | None]) -> dict[str, str]:
    """The name of each of our sheets that is there."""
    ours, found = own_sheets(marks), {}
    for role in (*ROLES, COMPARISON, OUTCOMES, AS_LINKED):
        names = (n for n in ours if re.fullmatch(rf"{role}( \(plan( \d+)?\))?", n, re.I))
        if name := next(names, None):
            found[role] = name
    return found


def roles_for(problem: Problem, has_links: bool = False) -> list[str]:
    asked = {COMPARISON: has_own_plan(problem), OUTCOMES: problem.what_ifs, AS_LINKED: has_links}
    return [*ROLES, *(role for role, is_asked in asked.items() if is_asked)]


def place_results(
    marks: Mapping[str, str | None],
    is_changed: Callable[[str], bool],
    roles: Sequence[str] = ROLES,
    only_those: bool = False,
) -> Placement:
    """``marks`` has every sheet of the workbook, with its mark if it has one.

    All our sheets that are there get a place too, unless ``only_those`` roles are to be written.
    """
    ours, taken, placement = own_sheets(marks), {name.casefold() for name in marks}, Placement()
    there = by_role(marks)

    def free(names: Iterator[str]) -> str:
        return next(name for name in names if name.casefold() not in taken)

    def say(level: Level, sheet: str, text: str) -> None:
        placement.messages.append(Message(level, text, address(sheet, 0, 0)))

    for role in roles if only_those else dict.fromkeys([*roles, *there]):
        if (name := there.get(role)) is None:
            numbered = (f"{role} (plan {n})" for n in itertools.count(2))
            name = free(itertools.chain([role, f"{role} (plan)"], numbered))
        else:
            placement.replaced.add(name)
            if is_changed(name):
                copy = placement.kept[name] = free(f"{role} (kept {n})" for n in itertools.count(1))
                say(
                    "warning",
                    copy,
                    f"You had changed {name}, so it is kept as '{copy}', with its old figures.",
                )
        if name.casefold() != role.casefold() and role.casefold() in taken:
            say("note", name, f"The sheet {role} is yours and is left alone. Ours is '{name}'.")
        placement.names[role] = name
    for name, mark in marks.items():
        if mark and name not in ours:
            say("note", name, f"'{name}' holds the figures of an earlier solve and is not updated.")
    return placement
