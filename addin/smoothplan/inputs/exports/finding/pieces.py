"""Sort the ranges of a link into the tables that they belong to in the plan."""

from dataclasses import dataclass, field

from smoothplan.cells.ranges import AXES, DOWN, Range
from smoothplan.cells.sheet import Sheet, Value, text_of
from smoothplan.inputs.links.frame import Block, Frame, is_a_figure
from smoothplan.inputs.links.link import LABELS, NUMBERS
from smoothplan.inputs.words.tags import is_just_total


@dataclass
class Member:
    """One range of a link."""

    number: int
    """Among the blocks of its frame."""
    column: str
    """Of Links."""
    range: Range
    axes: tuple[int, ...]
    """Along which it runs, or would if its table grew."""


@dataclass
class Piece:
    """Ranges that stand side by side on one sheet: a list, a grid, or one cell."""

    sheet: str
    spans: dict[int, range]
    """The plan's lines along each axis on which the piece runs."""
    members: list[Member] = field(default_factory=list)


def pieces_of(frame: Frame) -> list[Piece]:
    """``frame`` is the link in the plan."""
    members = [
        Member(n, block.column, block.range, tuple(axis for axis in AXES if block.runs(axis)))
        for n, block in enumerate(frame.blocks)
        if frame.link.parts[block.column].ranges
    ]
    for axis in AXES:
        _let_a_single_line_grow(members, axis, frame.blocks)
    pieces: list[Piece] = []
    for member in sorted(members, key=lambda member: -len(member.axes)):
        spans = {axis: _span(member.range, axis, frame) for axis in member.axes}
        fitting = (
            piece
            for piece in pieces
            if piece.sheet == member.range.sheet and spans and spans.items() <= piece.spans.items()
        )
        if (piece := next(fitting, None)) is None:
            pieces.append(piece := Piece(member.range.sheet, spans))
        piece.members.append(member)
    return pieces


def _span(own: Range, axis: int, frame: Frame) -> range:
    if own.is_whole(axis):
        return frame.rows if axis == DOWN else frame.columns
    return range(own.area[axis], own.area[axis + 2] + 1)


def _let_a_single_line_grow(members: list[Member], axis: int, blocks: list[Block]) -> None:
    """Demand in B2:E2 with its product in A2 is a table of one product, and may gain others."""
    figures = next((member for member in members if member.column in NUMBERS), None)
    if figures is None or any(axis in member.axes for member in members):
        return
    own, sheet = figures.range, blocks[figures.number].sheet
    in_line = [
        m for m in members if (m.range.sheet, m.range.area[axis]) == (own.sheet, own.area[axis])
    ]
    labels = [member for member in in_line if member.column in LABELS and not member.axes]
    others = {member.range.area[axis] for member in members if member not in in_line}
    if labels and _stands_alone(sheet, own, labels[0].range, axis, others):
        for member in in_line:
            member.axes = tuple(sorted({*member.axes, axis}))


def _stands_alone(
    sheet: Sheet, figures: Range, label: Range, axis: int, headings: set[int]
) -> bool:
    """It has headings before it, and nothing but its total after it."""

    def at(line: int, of: Range) -> Value | None:
        index = 1 - axis
        places = range(of.area[index], min(of.area[index + 2], of.area[index] + 50) + 1)
        spots = ((line, n) if axis == DOWN else (n, line) for n in places)
        return next((sheet.cells[spot] for spot in spots if spot in sheet.cells), None)

    line = figures.area[axis]
    before, after = at(line - 1, figures), at(line + 1, figures)
    has_headings = line - 1 in headings or not (before is None or is_a_figure(before))
    return has_headings and (after is None or is_just_total(text_of(at(line + 1, label))))
