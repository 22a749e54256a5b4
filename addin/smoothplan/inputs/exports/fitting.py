"""Fit each link of a plan to an export: which of its cells stand for which of the plan's."""

from collections.abc import Sequence
from itertools import pairwise

from smoothplan.cells.ranges import AXES, DOWN, Range
from smoothplan.cells.sheet import Sheet
from smoothplan.inputs.exports.finding.new_fields import (
    account_for_new_fields,
    refuse_another_scale,
)
from smoothplan.inputs.exports.finding.pieces import Member, pieces_of
from smoothplan.inputs.exports.finding.shape import Shape
from smoothplan.inputs.exports.finding.singles import find_single
from smoothplan.inputs.exports.finding.tables import Found, find_table
from smoothplan.inputs.exports.loading import Sheets
from smoothplan.inputs.exports.parts.content import Table
from smoothplan.inputs.exports.parts.strip import Sides, Strip
from smoothplan.inputs.exports.parts.texts import key_of
from smoothplan.inputs.findings import Findings
from smoothplan.inputs.links.frame import Block, Frame, Spots
from smoothplan.inputs.links.link import NUMBERS, Link
from smoothplan.inputs.values.cell_numbers import UnfitError


class Fitter:
    def __init__(self, sheets: Sheets) -> None:
        self._sheets = sheets
        self._names: set[str] = set()
        """The products of the demand, once it is fitted. None of them is a total elsewhere."""
        self.with_totals: set[str] = set()
        """The sheets on which some figures were left out."""

    def fit(self, planned: Frame, findings: Findings) -> dict[int, Block]:
        """The export's block for each of the frame's that is a range. Raises `UnfitError`."""
        blocks: dict[int, Block] = {}
        tables: list[Found] = []
        link = planned.link
        for piece in pieces_of(planned):
            old, new = self._sheets.old(piece.sheet), self._sheets.new(piece.sheet)
            if piece.spans:
                found = find_table(Shape(piece, old, link), new, self._names, findings)
                account_for_new_fields(found, findings)
                refuse_another_scale(found)
                tables.append(found)
                blocks |= _blocks(found)
            else:
                member = piece.members[0]
                blocks[member.number] = self._single(member, old, new, link)
        for axis in AXES:
            _refuse_misaligned(tables, axis, link)
        for found in tables:
            self._remember(found)
        return blocks

    def learn_products(self, demand: dict[int, Block]) -> None:
        for block in (block for block in demand.values() if block.column == "Product"):
            self._names |= {key_of(block.sheet.cells[at]) for at in block.filled()}

    def _single(self, member: Member, old: Sides, new: Sides, link: Link) -> Block:
        at, is_a_label = member.range.area[:2], member.column not in NUMBERS
        if member.range.sheet in self._sheets.replaced:
            at = find_single(at, old, new, link.at(member.column), is_a_label)
        sheet = new.sheet
        if is_a_label and at in sheet.typed:
            sheet = Sheet(sheet.name, {at: sheet.typed[at]})
        return Block(member.column, Range(member.range.sheet, (*at, *at)), sheet)

    def _remember(self, found: Found) -> None:
        strip, kept = found.rows.strip, set(found.rows.lines)
        lines = strip.view.below(min(found.heads.own, default=-1))
        if any(line not in kept and strip.has_figures(line) for line in lines):
            self.with_totals.add(found.shape.piece.sheet)


def _blocks(found: Found) -> dict[int, Block]:
    shape, rows, columns = found.shape, found.rows, found.columns
    blocks = {}

    def add(
        member: Member | None, own: Sequence[int], others: Sequence[int], labelled: Table | None
    ) -> None:
        """``own`` are lines along the shape's axis, and ``others`` along the other."""
        if member is None:
            return
        lines = (own, others) if shape.axis == DOWN else (others, own)
        spots = Spots(lines, member.axes, found.is_turned)
        sheet = rows.strip.view.sheet
        if labelled and member.column not in NUMBERS:
            sheet = _as_labelled(labelled, others[0] if labelled is rows else own[0])
        blocks[member.number] = Block(
            member.column, Range(member.range.sheet, spots.area()), sheet, spots
        )

    for line, index in zip((*shape.labels, *shape.numbers), (*rows.strip.labels, *found.numbers)):
        add(line.member, rows.lines, [index], rows)
    if columns:
        for line, index in zip(shape.over, found.over):
            add(line.member, [index], columns.lines, columns)
        for member in (member for member in shape.piece.members if len(member.axes) == 2):
            add(member, rows.lines, columns.lines, None)
    return blocks


def _as_labelled(table: Table, index: int) -> Sheet:
    """One field of labels as they were typed, and under every cell that a merged one covers."""
    strip, view = table.strip, table.strip.view
    labels = ((line, strip.label(line, index)) for line in table.lines)
    cells = {
        (index, line) if view.across else (line, index): value
        for line, value in labels
        if value is not None
    }
    return Sheet(view.sheet.name, cells)


def _refuse_misaligned(tables: list[Found], axis: int, link: Link) -> None:
    """Ranges in different tables are lined up by position, which holds only while both agree."""
    runs = [
        each.rows if each.shape.axis == axis else each.columns
        for each in tables
        if axis in each.shape.piece.spans
    ]
    for first, table in pairwise(filter(None, runs)):
        before = [_labels(each.run.strip, each.run.records) for each in (first, table)]
        now = [_labels(each.strip, each.lines) for each in (first, table)]
        if len(now[0]) != len(now[1]) or (before[0] == before[1] and now[0] != now[1]):
            text = (
                "This row lines up two tables by position, and in this file they no longer have the "
                "same labels in the same order. Point at each table's own labels, in a row of its own."
            )
            raise UnfitError(link.at("Cells"), text)


def _labels(strip: Strip, lines: list[int]) -> list[str]:
    return [key_of(strip.labels_of(line)[0]) if strip.labels else "" for line in lines]
