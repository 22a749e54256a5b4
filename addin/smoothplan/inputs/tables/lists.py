"""Lists with named columns: Products, Commitments and Cost curve."""

from collections.abc import Collection
from dataclasses import dataclass, field

from smoothplan.catalogue import inputs
from smoothplan.cells.sheet import Cell, Sheet, Value, text_of
from smoothplan.inputs.findings import Findings
from smoothplan.inputs.tables.grid_rows import Sums
from smoothplan.inputs.tables.headings import Heading, is_second_heading, read_headings
from smoothplan.inputs.tables.odd_lines import has_numbers
from smoothplan.inputs.tables.skipped import TOTAL, doubt, named_input, skip_column, skip_lines
from smoothplan.inputs.tables.view import View
from smoothplan.inputs.values.number_syntax import is_dash, looks_numeric
from smoothplan.inputs.values.units import is_unit
from smoothplan.inputs.words.glossary import gist
from smoothplan.inputs.words.matching import Vocabulary
from smoothplan.inputs.words.spelling import exact, plain, suggestion
from smoothplan.inputs.words.tags import is_just_total, is_passed_over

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
        texts = (Cell(sheet, *at, v) for at, v in sheet.cells.items() if isinstance(v, str))
        findings.doubts += filter(None, (named_input(cell, findings) for cell in texts))


def find_listing(
    sheet: Sheet,
    words: Vocabulary,
    findings: Findings,
    in_demand: Collection[str] = (),
    resources: Collection[str] = (),
) -> Listing | None:
    """``in_demand`` are the texts on Demand: a row named Total is a product if it is one there.

    ``resources`` are the texts on Resources. A column headed with one gets the key ``ON`` and that text.
    """
    found = _busiest_line([View(sheet, False), View(sheet, True)], words)
    if found is None:
        not_recognised(sheet, f"a column headed '{words.names[0]}'", findings)
        return None
    view, line = found
    if not view.below(line) and len(view.lines[line]) > 1 and _turned_fits(view, line):
        view, line = View(sheet, not view.across), min(view.lines[line])
    skip_lines(view, [other for other in view.occupied if other < line], findings)
    second = line + 1 if _has_second_heading(view, line, words) else None
    headings = read_headings(view, line, words.meaning, second)
    theirs = _of_resources(headings, words, resources, findings)
    rest = {i: heading for i, heading in headings.items() if i not in theirs.values()}
    indexes = _recognise(view, rest, words, findings) | theirs
    listing = Listing({name: headings[i].cell for name, i in indexes.items()}, [])
    previous, sums = second or line, Sums()
    others = [
        i
        for i, (_, text) in headings.items()
        if i not in indexes.values() and {"name", "description", "code"} & {*gist(text)}
    ]
    for other in view.below(previous):
        cells = {i: v for i, v in view.lines[other].items() if i in indexes.values()}
        first = view.cell(other, min(cells or view.lines[other]))
        unnamed = "Product" in indexes and indexes["Product"] not in cells
        named_total = is_just_total(first.text) and not (
            "Product" in indexes and not unnamed and _is_a_product(first, cells, sums, in_demand)
        )
        if named_total or (unnamed and sums.are(cells)):
            findings.group("note", first, TOTAL)
        elif not cells or (
            _is_a_remark(first, cells, other > previous + 1, bool(listing.rows))
            and indexes.get("Sheet") not in cells  # A change to try may be all words.
        ):
            skip_lines(view, [other], findings)
        elif other > previous + 10 and listing.rows:
            text = "This lies far from the list. If it belongs to it, move it up."
            doubt(first, [view.cell(other, i) for i in cells], text, findings)
        else:
            listing.rows.append({name: view.covered(other, i) for name, i in indexes.items()})
            for i in others if "Product" in indexes else ():
                listing.aliases[view.cell(other, i).text] = listing.rows[-1]["Product"].text
            previous = other
            sums.add(cells)
    return listing if indexes else None


def _of_resources(
    headings: dict[int, Heading], words: Vocabulary, resources: Collection[str], findings: Findings
) -> dict[str, int]:
    found: dict[str, int] = {}
    for i, (cell, text) in headings.items():
        left, _, right = text.replace("：", ":").partition(":")
        if right.strip() and words.meaning(left) == inputs.SETUP_TIME.name:
            key = SETUP_ON + right.strip()
        elif plain(text) in resources and plain(text) not in map(plain, words.names):
            key = ON + text
        else:
            continue
        if found.setdefault(key, i) != i:
            findings.error(
                cell, f"'{text}' is already in {headings[found[key]].cell.place}. Keep one."
            )
    return found


def _is_a_remark(
    first: Cell, cells: dict[int, Value], is_after_a_gap: bool, has_rows: bool
) -> bool:
    return is_after_a_gap and not has_numbers(cells) and (has_rows or is_passed_over(first.text))


def _is_a_product(
    name: Cell, cells: dict[int, Value], sums: Sums, in_demand: Collection[str]
) -> bool:
    """A row named Total is the list's total if it has sums or formulas, or no figure at all."""
    is_worked_out = any(at[0] == name.row for at in name.sheet.formulas)
    is_sum = is_worked_out or sums.has_any(cells) or len(cells) == 1
    return exact(name.text) in in_demand and not is_sum


def _has_second_heading(view: View, line: int, words: Vocabulary) -> bool:
    """A row of words with no product is one. Without products, only a row of units is."""
    if line + 1 not in view.lines:
        return False
    names = {words.meaning(text_of(value)): i for i, value in view.lines[line].items()}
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
    view: View, headings: dict[int, Heading], words: Vocabulary, findings: Findings
) -> dict[str, int]:
    indexes: dict[str, int] = {}
    # Our own spelling wins over a synonym: Product over Name.
    ours = {plain(name) for name in words.names}
    for i, (cell, text) in sorted(
        headings.items(), key=lambda h: (plain(h[1].name) not in ours, h[0])
    ):
        name = words.meaning(text)
        if name and name not in indexes:
            indexes[name] = i
            if plain(text) != plain(name):
                findings.note(cell, f"'{text}' is read as '{name}'.")
        elif name and name not in ("Product", "Scenario"):
            first = headings[indexes[name]].cell
            findings.error(cell, f"'{text}' means the same as {first.place}. Keep one of them.")
        elif not name and (close := words.nearest(text)):
            findings.error(
                cell, f"'{text}' is not a known column.{suggestion(close)} Correct the heading."
            )
        else:
            below = (n for n in view.occupied if i in view.lines[n])
            skip_column(cell, [view.cell(n, i) for n in below], findings)
    return indexes
