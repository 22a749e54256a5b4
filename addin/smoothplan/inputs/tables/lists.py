"""Lists with named columns, such as Products, Commitments and Routes."""

from collections.abc import Collection
from dataclasses import dataclass, field

from smoothplan.catalogue import inputs
from smoothplan.cells.sheet import Cell, Sheet, Value, text_of
from smoothplan.inputs.findings import Findings
from smoothplan.inputs.tables import evidence
from smoothplan.inputs.tables.headings import Heading, is_second_heading, read_headings
from smoothplan.inputs.tables.skipped import (
    has_numbers,
    outside,
    skip_column,
    skip_lines,
)
from smoothplan.inputs.tables.view import View
from smoothplan.inputs.values.number_syntax import is_dash, looks_numeric
from smoothplan.inputs.values.units import is_unit
from smoothplan.inputs.words.glossary import gist
from smoothplan.inputs.words.matching import Vocabulary
from smoothplan.inputs.words.spelling import exact, plain, suggestion
from smoothplan.inputs.words.tags import is_just_total, is_marked

_SEARCHED = 60
ON, SETUP_ON = "Hours on: ", "Setup time on: "
"""Start the keys of the columns of Products that belong to a resource."""


@dataclass
class Listing:
    headings: dict[str, Cell]
    rows: list[dict[str, Cell]]
    aliases: dict[str, str] = field(default_factory=dict)
    """A product's description or code, with its name."""


def _busiest_line(views: list[View], words: Vocabulary) -> tuple[View, int] | None:
    """The row or column that has most of these names; the first such on a tie."""
    best, most = None, 0
    for view in views:
        for line in view.occupied[:_SEARCHED]:
            cells = view.lines[line]
            texts = [v for v in list(cells.values())[:_SEARCHED] if isinstance(v, str)]
            names = {words.meaning(text) for text in texts} - {None}
            # A title may be one of the names too, but has no entry directly under it.
            under = view.lines.get(line + 1, {})
            heads = any(i in under and not words.meaning(text_of(under[i])) for i in cells)
            score = 2 * len(names) + heads + 4 * ("Product" in names and heads)
            if names and score > most:
                best, most = (view, line), score
    return best


def not_recognised(sheet: Sheet, needs: str, findings: Findings) -> None:
    if sheet.cells:
        first = View(sheet, False).cell(*min(sheet.cells))
        findings.pass_over("warning", first, f"This sheet is not read: it does not have {needs}.")


def find_listing(
    sheet: Sheet,
    words: Vocabulary,
    findings: Findings,
    in_demand: Collection[str] = (),
    resources: Collection[str] = (),
    key: str | None = None,
) -> Listing | None:
    """``in_demand`` are the texts on Demand: a row named Total is a product if it is one there.

    ``resources`` are the texts on Resources. A column headed with one gets the key ``ON`` and that text.
    A line with an entry in the column ``key`` is a row of the list, whatever else it looks like.
    """
    found = _busiest_line([View(sheet, False), View(sheet, True)], words)
    if found is None:
        not_recognised(sheet, f"a column headed '{words.names[0]}'", findings)
        return None
    view, line = found
    if not view.below(line) and len(view.lines[line]) > 1 and _turned_fits(view, line):
        view, line = View(sheet, not view.across), min(view.lines[line])
    skip_lines(view, [other for other in view.occupied if other < line], findings)
    second = line + 1 if _has_second_heading(view, line, words, key) else None
    headings = read_headings(view, line, words.meaning, second)
    theirs = _of_resources(view, line, headings, words, resources, findings)
    rest = {i: heading for i, heading in headings.items() if i not in theirs.values()}
    indexes = (
        _recognise(
            view, rest, view.end_of_table(sorted(headings), view.below(line)), words, findings
        )
        | theirs
    )
    listing = Listing({name: headings[i].cell for name, i in indexes.items()}, [])
    _add_rows(listing, view, second or line, indexes, in_demand, key, findings)
    if "Product" in indexes:
        others = (
            i for i, h in headings.items() if {"name", "description", "code"} & {*gist(h.name)}
        )
        for i in (i for i in others if i not in indexes.values()):
            for cell in (row["Product"] for row in listing.rows):
                listing.aliases[view.cell(cell.column if view.across else cell.row, i).text] = (
                    cell.text
                )
    return listing if indexes else None


def _add_rows(
    listing: Listing,
    view: View,
    top: int,
    indexes: dict[str, int],
    in_demand: Collection[str],
    key: str | None,
    findings: Findings,
) -> None:
    """``top`` is the last line of headings."""
    previous, kept = top, list[dict[int, Value]]()
    for line in view.below(top):
        cells = {i: v for i, v in view.lines[line].items() if i in indexes.values()}
        first, follows_a_gap = view.cell(line, min(cells or view.lines[line])), line > previous + 1
        name = view.cell(line, indexes["Product"]).text if "Product" in indexes else None
        is_keyed = indexes.get(key or "") in cells
        is_vouched = is_keyed or (exact(name or "") in in_demand and bool(name))
        if is_keyed and is_marked(first.text):
            skip_lines(view, [line], findings)
        elif is_keyed and kept and follows_a_gap and len(cells) == 1:
            findings.leave_out(
                first, "as it stands alone below the list. If it belongs, move it up."
            )
        elif not is_keyed and _is_a_total(first, name, cells, kept, is_vouched):
            findings.leave_out(first, evidence.TOTAL)
        elif not cells or (_is_a_remark(first, cells, follows_a_gap, bool(kept)) and not is_keyed):
            skip_lines(view, [line], findings)
        elif (
            kept
            and not is_vouched
            and (line > previous + 10 or (follows_a_gap and name and _is_a_side_note(cells, kept)))
        ):
            outside(
                first,
                [view.cell(line, i) for i in cells],
                findings,
                "If it belongs to the list, move it up.",
            )
        else:
            listing.rows.append({name: view.covered(line, i) for name, i in indexes.items()})
            previous = line
            kept.append(cells)


def _is_a_side_note(cells: dict[int, Value], rows: list[dict[int, Value]]) -> bool:
    """A name and one figure, under a list whose rows all have more."""
    return len(cells) == 2 and all(len(row) > 2 for row in rows)


def _is_a_total(
    first: Cell,
    name: str | None,
    cells: dict[int, Value],
    rows: list[dict[int, Value]],
    is_vouched: bool,
) -> bool:
    """``name`` is the product's, where the list has such a column. Demand may vouch for it."""
    if name != "" and not is_just_total(first.text):
        return False
    sums = [
        evidence.is_the_sum(own, evidence.numbers_in(row.get(i, 0.0) for row in rows))
        for i, value in cells.items()
        if (own := evidence.rough(value))
    ]
    if not is_just_total(first.text):
        return bool(sums) and all(sums)
    is_worked_out = any(at[0] == first.row for at in first.sheet.formulas)
    return not is_vouched or is_worked_out or any(sums) or len(cells) == 1


def _of_resources(
    view: View,
    line: int,
    headings: dict[int, Heading],
    words: Vocabulary,
    resources: Collection[str],
    findings: Findings,
) -> dict[str, int]:
    """A column of figures that both sheets have is a resource, unless it is the others' total."""
    found: dict[str, int] = {}
    rows = [view.lines[n] for n in view.below(line)] if resources else []
    for i, (cell, text) in headings.items():
        left, _, right = text.replace("：", ":").partition(":")
        is_a_setup = right.strip() and words.meaning(left) == inputs.SETUP_TIME.name
        if is_a_setup and (plain(right) in resources or plain(text) not in resources):
            key = SETUP_ON + right.strip()
        elif plain(text) in resources and plain(text) not in map(plain, words.names):
            key = ON + text
        else:
            continue
        own = evidence.numbers_in(row.get(i) for row in rows)
        before = evidence.numbers_in(row.get(k) for row in rows for k in found.values())
        is_the_total = is_just_total(text) and evidence.bears_out_a_total(sum(own), [sum(before)])
        if is_the_total or (not own and any(i in row for row in rows)):
            continue
        if found.setdefault(key, i) != i:
            findings.error(
                cell, f"'{text}' is already in {headings[found[key]].cell.place}. Keep one."
            )
    return found


def _is_a_remark(
    first: Cell, cells: dict[int, Value], is_after_a_gap: bool, has_rows: bool
) -> bool:
    return not has_numbers(cells) and ((is_after_a_gap and has_rows) or is_marked(first.text))


def _has_second_heading(view: View, line: int, words: Vocabulary, key: str | None) -> bool:
    """A row of words with no product is one. Without products, only a row of units is."""
    if line + 1 not in view.lines:
        return False
    names = {words.meaning(text_of(value)): i for i, value in view.lines[line].items()}
    if key and key in names and names[key] in view.lines[line + 1]:
        return False
    if "Product" in names:
        return is_second_heading(view, line + 1, names["Product"])
    texts = map(text_of, view.lines[line + 1].values())
    return is_second_heading(view, line + 1, names.get("Scenario", -1)) and all(
        is_dash(t) or is_unit(t) for t in texts
    )


def _turned_fits(view: View, line: int) -> bool:
    """A lone heading with its numbers beside it."""
    return any(map(looks_numeric, view.lines[line].values()))


def _recognise(
    view: View, headings: dict[int, Heading], end: int, words: Vocabulary, findings: Findings
) -> dict[str, int]:
    """``end`` is the last column before an empty one."""
    indexes: dict[str, int] = {}
    # Our own spelling wins over a synonym: Product over Name.
    ours = {plain(name) for name in words.names}
    for i, (cell, text) in sorted(
        headings.items(), key=lambda h: (plain(h[1].name) not in ours, h[0])
    ):
        name, is_apart = words.meaning(text), i > end
        if name and name not in indexes:
            indexes[name] = i
            if plain(text) != plain(name):
                findings.note(cell, f"'{text}' is read as '{name}'.")
        elif name and name not in ("Product", "Scenario") and not is_apart:
            first = headings[indexes[name]].cell
            findings.error(cell, f"'{text}' means the same as {first.place}. Keep one of them.")
        elif not name and (close := words.nearest(text)) and not is_apart:
            findings.error(
                cell, f"'{text}' is not a known column.{suggestion(close)} Correct the heading."
            )
        else:
            below = (n for n in view.occupied if i in view.lines[n])
            skip_column(cell, [view.cell(n, i) for n in below], is_apart, findings)
    return indexes
