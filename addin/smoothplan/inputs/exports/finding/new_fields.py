"""What else a table has gained: fields of figures that no link reads, and words that give a scale."""

import re

from smoothplan.catalogue import inputs
from smoothplan.cells.sheet import Cell, text_of
from smoothplan.inputs.exports.finding.tables import Found
from smoothplan.inputs.exports.parts.extent import RELINK
from smoothplan.inputs.exports.parts.strip import Side
from smoothplan.inputs.exports.parts.texts import is_wording, key_of, masked
from smoothplan.inputs.findings import Findings
from smoothplan.inputs.values.cell_numbers import UnfitError
from smoothplan.inputs.words.spelling import exact
from smoothplan.inputs.words.tags import is_all_ours, is_just_total

_SAMPLE = 200
_TITLE_LINES = 6
_SCALE = re.compile(
    r"\b(thousands|millions|hundreds|dozens)\b|(?<=\bin )(thousand|million|1,?000|000)"
    r"|[(\['’]0{3}|\b0{3}s\b|(?<=\bx) ?1,?000\b|\bk(eur|usd|gbp)\b"
)
"""Narrower than for a heading, since a title may name Thousand Oaks or Client 000."""


def account_for_new_fields(found: Found, findings: Findings) -> None:
    """For a list. Raises `UnfitError` where one may be a product that no link would read."""
    shape, strip = found.shape, found.rows.strip
    if shape.band or shape.head is None or not found.heads.own:
        return
    view, head, lines = strip.view, found.heads.own[0], found.rows.lines[:_SAMPLE]
    old = shape.view.lines.get(shape.head, {})
    known = set(map(key_of, old.values()))
    renumbered = {masked(text) for text in known - set(map(key_of, view.lines[head].values()))}
    has_unnamed = bool(_with_figures(shape.view, shape.run.records[:_SAMPLE]) - old.keys())
    for index in sorted(_with_figures(view, lines) - {*strip.labels, *found.numbers}):
        cell = view.cell(head, index)
        _refuse_one_more_demand(found, cell)
        if (
            key_of(cell.value) in known
            or masked(cell.text) in renumbered
            or is_just_total(cell.text)
        ):
            continue
        if cell.value is not None:
            _name_new_field(found, cell, findings)
        elif not has_unnamed and not view.across and index == max(view.lines[head]) + 1:
            text = "This column has figures but no heading, so the rows may not line up with the"
            raise UnfitError(
                cell, f"{text} headings. Give it one, or look for a number like 1,500."
            )
        elif not has_unnamed:
            findings.group("note", cell, "These figures have no heading, and are not used.")


def _refuse_one_more_demand(found: Found, cell: Cell) -> None:
    """Where each product's line Forecast has a link of its own, a further one is a new product's."""
    shape = found.shape
    if shape.link.input is not inputs.DEMAND or shape.head is None or not shape.figures:
        return
    own = key_of(shape.view.at(shape.head, shape.figures[0]))
    sides = (shape.view, shape.head), (found.rows.strip.view, found.heads.own[0])
    before, now = (list(map(key_of, view.lines[head].values())).count(own) for view, head in sides)
    if key_of(cell.value) == own and now > before > 1:
        text = f"'{cell.text}' is {now} times in this file, and the plan has it {before} times."
        remedy = "To take in new products, link the whole table, and choose with Where and Is."
        raise UnfitError(cell, f"{text} {remedy}")


def _with_figures(view: Side, lines: list[int]) -> set[int]:
    """The fields in which most of these lines have one."""
    counts: dict[int, int] = {}
    for line in lines:
        for index, value in view.lines.get(line, {}).items():
            counts[index] = counts.get(index, 0) + (type(value) is float)
    return {index for index, count in counts.items() if 2 * count > len(lines)}


def _name_new_field(found: Found, cell: Cell, findings: Findings) -> None:
    shape = found.shape
    assert shape.head is not None
    text = f"'{cell.text}' is new in this file, and no link reads its figures."
    is_a_series = shape.link.input is inputs.DEMAND and shape.run.is_of_periods
    if not (is_a_series and shape.run.is_unique):
        return findings.note(cell, text)
    heading = text_of(shape.view.at(shape.head, shape.figures[0])) if shape.figures else ""
    if is_all_ours(heading) or is_all_ours(cell.text):
        return findings.pass_over("warning", cell, text)
    remedy = (
        "If it is a product, link all the products as one table, with their names under Product."
    )
    raise UnfitError(cell, f"{text} {remedy} If not, add it to the plan's own table.")


def refuse_another_scale(found: Found) -> None:
    """'In thousands', in a title or under a heading, changes every figure."""
    shape = found.shape
    if not (shape.run.records and found.rows.lines):
        return
    old, new = (
        _scales(shape.view, shape.run.records),
        _scales(found.rows.strip.view, found.rows.lines),
    )
    cause = "The figures may be on another scale than the plan's"
    for text in new.keys() - old.keys():
        raise UnfitError(new[text], f"{cause}: this file says '{new[text].text}'. {RELINK}")
    for text in old.keys() - new.keys():
        raise UnfitError(
            shape.link.at("Cells"), f"{cause}, which says '{old[text].text}'. {RELINK}"
        )


def _scales(view: Side, records: list[int]) -> dict[str, Cell]:
    """The words for a scale, in the lines just before the records and in any lone remark after them."""
    after = [n for n in view.below(records[-1], _TITLE_LINES) if len(view.lines[n]) == 1]
    lines = [*view.above(records[0], _TITLE_LINES), *after]
    cells = (view.cell(line, index) for line in lines for index in view.lines[line])
    matches = ((_SCALE.search(exact(cell.text)), cell) for cell in cells if is_wording(cell.value))
    return {match[0].strip("(['’ "): cell for match, cell in matches if match}
