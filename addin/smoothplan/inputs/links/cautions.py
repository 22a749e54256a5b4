"""The warnings about links: signs that a range takes in too much, or too little."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

from smoothplan.catalogue import inputs
from smoothplan.catalogue.kinds import Input
from smoothplan.cells.ranges import ACROSS, AXES, DOWN, Range
from smoothplan.cells.references import covers, within
from smoothplan.cells.sheet import Cell
from smoothplan.inputs.findings import Findings
from smoothplan.inputs.links.criteria import criterion
from smoothplan.inputs.links.figures import Figure, Followed, shown_at
from smoothplan.inputs.links.frame import Block
from smoothplan.inputs.links.link import LABELS
from smoothplan.inputs.periods.label_meanings import readings
from smoothplan.inputs.records.records import Key, Records
from smoothplan.inputs.values.cell_numbers import HIDDEN_ERROR
from smoothplan.inputs.words.tags import is_total

_LEAVE_OUT = "If it is a total, leave it out of the range, or use Where and Is."


def warn_of_additions(found: Followed, figures: list[Figure], findings: Findings) -> None:
    """``figures`` are those of one link that are added up into one."""
    width = len(found.frame.columns)
    has_labels_across = any(block.runs(ACROSS) for block in found.frame.under(*LABELS))
    for before, figure in pairwise(figures):
        if figure.whose is not before.whose:  # Two dates in one month.
            continue
        if figure.has_a_blank_label and figure.cell.value:
            text = "This has a blank label, so it is added to the figure with the label before it."
            findings.group("warning", figure.cell, f"{text} {_LEAVE_OUT}")
        elif has_labels_across and figure.place // width == before.place // width:
            text = "This has the same label as an earlier figure in its row, and is added to it."
            findings.group("warning", figure.cell, f"{text} If it should not be, relabel it.")
    if found.input.kind.stock:
        _warn_of_added_stocks(figures, found.input, findings)


def _warn_of_added_stocks(figures: list[Figure], each: Input, findings: Findings) -> None:
    """A list may repeat a product's stock on each of its rows, or give one for each day."""
    are_days = len({figure.whose for figure in figures}) > 1
    are_repeated = figures[0].cell.value and len({figure.cell.value for figure in figures}) == 1
    if are_days or are_repeated:
        text = f"This is added to the other figures of {each.link_name} for the same labels."
        remedy = "If they are one stock, keep one of them with Where and Is."
        findings.group("warning", figures[1].cell, f"{text} {remedy}")


def warn_of_doubles(groups: list[tuple[Followed, list[Figure]]], findings: Findings) -> None:
    """``groups`` are the figures of several links that are added up into one."""
    first: dict[object, Followed] = {}
    for found, figures in groups:
        for figure in figures:
            same = tuple(cell and (cell.address, cell.value) for cell in figure[:3])
            if (other := first.setdefault(same, found)) is not found:
                text = f"Row {other.link.cell.row + 1} has some of the same cells, so they count twice."
                findings.warning(
                    found.link.cell, f"{text} Remove one of the two, unless that is meant."
                )
                break


def warn_of_years_added_up(found: Followed, findings: Findings) -> None:
    """Down a column, a second January is another customer's, or next year's."""
    periods = found.labels("Period")
    meanings = [each for label in periods for each in readings(label.cell.value)[:1]]
    are_months = len(meanings) == len(periods) == 12 and all(
        r[:2] == ("month", None) for r in meanings
    )
    if are_months and len(found.frame.columns) == 1 and len(found.figures) > len(found.mentions):
        text = "Months of the same name are added up. If they are of different years, point at the"
        findings.warning(found.link.at("Period"), f"{text} years too, like Data!A:A, Data!B:B")


def warn_of_ends(found: Followed, linked: list[Range], findings: Findings) -> None:
    """``linked`` are all the ranges on Links."""
    figures = found.frame.under("Cells")[0]
    for axis in (axis for axis in AXES if figures.runs(axis) and not figures.range.is_whole(axis)):
        labels = [block for block in found.frame.under(*LABELS) if block.runs(axis)]
        if not any(_just_past(block, axis) for block in labels) or _is_filtered_out(found, axis):
            continue
        for cell in _just_past(figures, axis):
            at = cell.row, cell.column
            is_linked = any(r.sheet == figures.range.sheet and covers(r.area, at) for r in linked)
            if (
                isinstance(cell.value, float)
                and not is_linked
                and not _is_the_sum(cell, figures, axis)
            ):
                text = f"This lies just past {figures.range}, and is not read. If it belongs there,"
                row = found.link.cell.row + 1
                findings.pass_over("warning", cell, f"{text} extend row {row} of Links.")
                break


def _just_past(block: Block, axis: int) -> list[Cell]:
    line = block.range.area[axis + 2] + 1
    return list(
        map(
            block.cell,
            sorted(within(block.range.spanning(axis, line, line).area, block.sheet.cells)),
        )
    )


def _is_filtered_out(found: Followed, axis: int) -> bool:
    blocks = [block for block in found.frame.under("Where") if block.runs(axis)]
    values = [cell.value for block in blocks for cell in _just_past(block, axis)] or [None]
    return bool(blocks) and not any(map(criterion(found.link.at("Is")), values))


def _is_the_sum(cell: Cell, figures: Block, axis: int) -> bool:
    line = (cell.row, cell.column)[1 - axis]
    own = within(figures.range.spanning(1 - axis, line, line).area, figures.sheet.cells)
    numbers = [value for at in own if isinstance(value := figures.sheet.cells[at], float)]
    return isinstance(cell.value, float) and math.isclose(cell.value, sum(numbers))


def warn_of_blanks(found: Followed, findings: Findings) -> None:
    frame, figures = found.frame, found.frame.under("Cells")[0]
    if figures.sheet.blanks_may_hide_errors and len(found.figures) < len(found.mentions):
        text = f"A cell of {figures.range} is not used. {HIDDEN_ERROR} Check it, or save as .xlsx."
        findings.warning(found.link.at("Cells"), text)
    for block in (b for b in frame.under("Where") if b.runs(ACROSS) and not b.runs(DOWN)):
        # A heading that is typed once over several columns, and not merged, speaks for one alone.
        holds, places = criterion(found.link.at("Is")), frame.positions(block)[: len(frame.columns)]
        for before, at in pairwise(places):
            if shown_at(block, at) is None and holds(shown_at(block, before)) and not holds(None):
                text = "This is blank, so the figures in its column are left out."
                findings.group(
                    "warning", block.cell(at), f"{text} To take them, repeat the heading."
                )


def question_arrivals(found: Followed, findings: Findings) -> None:
    """Goods in transit arrive once, but a figure with no Period holds for every period."""
    if found.input is inputs.RECEIPTS and not any(each.whose.period for each in found.figures):
        text = "These receipts have no Period, so they arrive again in every period."
        remedy = (
            "Under Period, type the one in which they arrive; or All, if they do come each time."
        )
        findings.insist(found.link.cell, f"{text} {remedy}")


def question_unnamed_shifts(followed: list[Followed], name: str, findings: Findings) -> None:
    """``name`` is that of a shift with none. Beside a row that says so, another shift may be meant."""
    own = [each for each in followed if each.input is inputs.SHIFT_CAPACITY]
    if any(label.cell.text == name for each in own for label in each.labels("Of")):
        for each in (each for each in own if not each.labels("Of")):
            text = f"This capacity names no shift, so it is added to that of {name}."
            findings.warning(each.link.at("Of"), f"{text} Under Of, type the shift that you mean.")


def warn_of_totals(records: Records, demand: dict[Key, list[float]], findings: Findings) -> None:
    """A period or product whose demand is the sum of the others is likely to be their total."""
    assert records.calendar
    products = [records.products.get(key.product or "") for key in demand]
    sides = (
        ("product", products, list(demand.values())),
        ("period", records.calendar.labels, list(map(list, zip(*demand.values())))),
    )
    for what, cells, lines in sides:
        for i in _sums_of_the_others(lines):
            # Two figures add up to a third by chance, as the paper's 80, 160 and 240 do.
            is_chance = len(lines) == 3 and sum(map(bool, lines[i])) == 1
            if (cell := cells[i]) and (not is_chance or _stands_out(cell, cells)):
                text = f"The demand of '{cell.text}' is the sum of the others, but it is planned as a {what}."
                findings.warning(cell, f"{text} {_LEAVE_OUT}")


def _sums_of_the_others(lines: list[list[float]]) -> Iterator[int]:
    totals = [math.fsum(each) for each in zip(*lines)]
    if sum(map(any, lines)) > 2:
        yield from (
            i
            for i, line in enumerate(lines)
            if all(math.isclose(2 * x, total, rel_tol=1e-6) for x, total in zip(line, totals))
        )


def _stands_out(cell: Cell, cells: Sequence[Cell | None]) -> bool:
    kinds = [each and [reading.kind for reading in readings(each.value)] for each in cells]
    return (
        is_total(cell.text) or kinds.count([reading.kind for reading in readings(cell.value)]) == 1
    )
