"""Lines that have every label, and are no sure total, but that cannot be read without asking."""

import math
from collections.abc import Collection
from itertools import groupby, pairwise

from smoothplan.cells.sheet import Value
from smoothplan.inputs.exports.parts.content import Table
from smoothplan.inputs.exports.parts.run import SPLIT, carried
from smoothplan.inputs.exports.parts.strip import Strip
from smoothplan.inputs.exports.parts.texts import has_a_digit
from smoothplan.inputs.tables.corner import period_word
from smoothplan.inputs.values.cell_numbers import UnfitError
from smoothplan.inputs.words import vocabulary
from smoothplan.inputs.words.tags import is_plainly_aside

TO_ACCEPT = "To accept it from now on, add it to the same table in the plan."
_NEARLY_ALL = 0.9
_YEARS = range(1990, 2100)


def refuse_oddities(table: Table, kept: list[int], totals: Collection[int]) -> None:
    """``kept`` are the lines to be read. Raises `UnfitError`."""
    lines = [n for n in kept if table.is_chosen(n) and table.strip.values_of(n)]
    _refuse_repeats(table, kept)
    _refuse_copies(table, lines)
    _refuse_sums_over_blocks(table, lines)
    names = [column for column in table.run.columns if column not in ("Where", SPLIT)]
    if names not in (["Product"], ["Of"]) or not (new := [n for n in lines if _is_new(table, n)]):
        return
    known = sorted({*lines}.difference(new))
    for line in new:
        if why := _why_it_is_no_product(table, line, lines, known, totals):
            cell, noun = table.strip.cell(line), table.strip.noun
            text = f"Is '{cell.text}' a new {'product' if names == ['Product'] else 'name'}? {why}"
            raise UnfitError(cell, f"{text} If it is none, remove its {noun}. {TO_ACCEPT}")
    _refuse_split_products(table, lines)


def _is_new(table: Table, line: int) -> bool:
    return "new" in table.judge.label_fits(line)


def _why_it_is_no_product(
    table: Table, line: int, lines: list[int], known: list[int], totals: Collection[int]
) -> str | None:
    run, strip, text = table.run, table.strip, table.strip.cell(line).text
    if len(strip.figures) < 2:
        return None
    names = (key for field in run.fields for key in field.known)
    if _names_a_figure(text) and not any(map(_names_a_figure, names)):
        return "It is named like a figure of another kind."
    first = min(strip.figures)
    if (
        run.is_full
        and strip.figures[2:]
        and len(strip.values_of(line)) == 1
        and strip.view.at(line, first)
    ):
        return "It has only one figure, as a remark has."
    if are_years(strip.amounts_of(line)):
        return "Its figures look like years."
    if not known or line < known[-1]:
        return None
    if known[-1] < max(totals, default=-1) < line:
        return "It comes after the last total."
    if _has_a_caption(table, known[-1], line):
        return "It stands apart, under a caption of its own."
    are_codes = all(has_a_digit(strip.cell(n).text) for n in known)
    if are_codes and table.follows_a_gap(line) and not has_a_digit(text):
        return "It stands apart, and is no code as the others are."
    if line == lines[-1] and known[1:] and _outweighs(table, line, lines[:-1]):
        return "It is about as large as all the others together, or larger."
    return None


def _names_a_figure(text: str) -> bool:
    """As Price, Weeks and Last year do. A word is only ever a reason to ask."""
    return is_plainly_aside(text) or bool(vocabulary.format_of(text) or period_word(text))


def are_years(amounts: tuple[float, ...]) -> bool:
    steps = {b - a for a, b in pairwise(amounts)}
    return len(amounts) > 2 and all(x in _YEARS and x % 100 for x in amounts) and steps <= {0, 1}


def _has_a_caption(table: Table, last: int, line: int) -> bool:
    """Since the last known line. What stands over repeated headings is a page's footer."""
    strip, start = table.strip, max([last, *(head for head in table.heads if head < line)])
    between = (n for n in range(start + 1, line) if strip.has_any(n) and not strip.values_of(n))
    return (
        not strip.view.across
        and not table.run.label_lines
        and any(map(table.follows_a_gap, between))
    )


def _outweighs(table: Table, line: int, others: list[int]) -> bool:
    """As the total of a table that has lost some rows does."""
    sums = table.strip.sums_of(others)
    pairs = [pair for pair in zip(table.strip.amounts_of(line), sums) if any(pair)]
    return len(pairs) > 1 and all(total and own >= _NEARLY_ALL * total for own, total in pairs)


def _refuse_split_products(table: Table, lines: list[int]) -> None:
    """Chairs may have become the subtotal of Red chairs and Blue chairs."""
    strip = table.strip
    groups = [(is_new, list(own)) for is_new, own in groupby(lines, lambda n: _is_new(table, n))]
    for n, (is_new, own) in enumerate(groups):
        before = [each[-1] for _, each in groups[max(n - 1, 0) : n]]
        after = [each[0] for _, each in groups[n + 1 : n + 2]]
        for line in (*before, *after):
            if is_new and _is_their_sum(strip, line, own):
                cell = strip.cell(line)
                text = f"'{cell.text}' is the sum of the new {strip.noun}s next to it."
                raise UnfitError(cell, f"{text} If they are its parts, remove either it or them.")


def _refuse_sums_over_blocks(table: Table, lines: list[int]) -> None:
    """Where a name is written once for several lines, its own line may hold their subtotal."""
    strip = table.strip
    if not any(field.has_blanks for field in table.run.fields):
        return
    keys = dict(zip(lines, carried(map(strip.labels_of, lines))))
    for _, (first, *rest) in groupby(lines, keys.get):
        if _is_their_sum(strip, first, rest):
            cell = strip.cell(first)
            text = f"This {strip.noun} of '{cell.text}' is the sum of those that follow it."
            raise UnfitError(cell, f"{text} Remove its figures, or they would be counted twice.")


def _is_their_sum(strip: Strip, line: int, parts: list[int]) -> bool:
    """Beyond chance: of two lines or more, and in two different figures or more."""
    if len(parts) < 2:
        return False
    sums = strip.sums_of(parts)
    return len({*sums} - {0}) > 1 and all(map(math.isclose, strip.amounts_of(line), sums))


def _refuse_repeats(table: Table, lines: list[int]) -> None:
    """Where the plan has each label once, a second one may be a copy, or belong to another table."""
    strip, first = table.strip, dict[tuple[object, ...], int]()
    if not table.run.is_unique or min(strip.labels) < 0:
        return
    for line, keys in zip(lines, carried(map(strip.labels_of, lines))):
        is_read = strip.values_of(line) and table.is_chosen(line)
        if is_read and (other := first.setdefault(keys, line)) != line:
            cell = strip.cell(line)
            text = f"This {strip.noun} has the same labels as that of {strip.cell(other).place}."
            raise UnfitError(cell, f"{text} Remove one of the two, or add them together.")


def _refuse_copies(table: Table, lines: list[int]) -> None:
    """Two orders may be alike. Not so where each has a number, or where a whole page comes twice."""
    run, strip = table.run, table.strip
    copies = _copies(strip.view.lines, lines)
    if not copies or strip.view.across or _copies(run.strip.view.lines, run.records):
        return
    rows = [run.strip.view.lines[line] for line in run.records]
    others = {index for row in rows[:1] for index in row} - {*run.strip.labels, *run.strip.figures}
    has_numbers = rows[2:] and any(len({row.get(i) for row in rows}) == len(rows) for i in others)
    if has_numbers or len(copies) > max(2, len(lines) / 4):
        line, other = copies[0]
        text = f"This row is a copy of row {other + 1}, and would be counted twice."
        raise UnfitError(strip.cell(line), f"{text} Remove one of the two, or add them together.")


def _copies(cells: dict[int, dict[int, Value]], lines: list[int]) -> list[tuple[int, int]]:
    first: dict[tuple[object, ...], int] = {}
    pairs = ((line, first.setdefault(tuple(cells[line].items()), line)) for line in lines)
    return [(line, other) for line, other in pairs if line != other]
