"""Follow one link: each of its figures, with its labels."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from smoothplan.catalogue.kinds import Input
from smoothplan.cells.addresses import Position
from smoothplan.cells.ranges import ACROSS, AXES, DOWN
from smoothplan.cells.references import covers
from smoothplan.cells.sheet import Cell, Unreadable, Value
from smoothplan.inputs.links.criteria import criterion
from smoothplan.inputs.links.frame import Block, Frame
from smoothplan.inputs.links.link import LABELS, NUMBERS, Link
from smoothplan.inputs.links.loading import reads_its_link
from smoothplan.inputs.values.cell_numbers import UnfitError
from smoothplan.inputs.words.spelling import exact
from smoothplan.words import listing


@dataclass(eq=False, slots=True)
class Label:
    key: str
    """The same for the same label, whatever its case and spacing."""
    cell: Cell
    """Where the link first has it."""


class Whose(NamedTuple):
    period: Label | None
    product: Label | None
    of: Label | None
    route: Label | None


class Figure(NamedTuple):
    cell: Cell
    times: Cell | None
    divisor: Cell | None
    whose: Whose
    place: int
    """In its frame, counted row by row."""
    has_a_blank_label: bool


@dataclass
class Followed:
    link: Link
    input: Input
    frame: Frame
    figures: list[Figure] = field(default_factory=list)
    mentions: list[Whose] = field(default_factory=list)
    """In order, and even beside a blank figure."""
    blanks: list[tuple[Cell, Whose]] = field(default_factory=list)
    """The cells that have labels and no figure."""
    may_have_more: bool = False
    """Products and periods that the plan lacks are to be expected, and no sign of a slip."""

    def labels(self, column: str) -> list[Label]:
        found = (whose[LABELS.index(column)] for whose in self.mentions)
        return [label for label in dict.fromkeys(found) if label]

    def text_cells(self) -> list[Cell]:
        """Those that may show how this workbook writes its numbers."""
        cells = (cell for figure in self.figures for cell in figure[:3] if cell)
        are_numbers = self.input.kind.measure != "words"
        return [cell for cell in cells if isinstance(cell.value, str)] if are_numbers else []


def follow(link: Link, each: Input, frame: Frame) -> Followed:
    """Raises `UnfitError` for a link that cannot be followed."""
    _refuse_unlabelled_lines(link, each, frame)
    size, blanks = len(frame.rows) * len(frame.columns), set[int]()
    labels = [_labels(frame, column, blanks) or [None] * size for column in LABELS]
    labelled = [i for i, column in enumerate(LABELS) if column in link.parts]
    numbers = [_cells(frame, column) for column in NUMBERS]
    given = [cells for cells in numbers if cells is not None]
    cells, times, divisors = (each or [None] * size for each in numbers)
    found, mentions = Followed(link, each, frame), dict[Whose, Whose]()
    empty: list[tuple[int, Whose]] = []
    for place in _chosen(frame, size):
        whose = Whose(labels[0][place], labels[1][place], labels[2][place], labels[3][place])
        lacking = [i for i in labelled if whose[i] is None]
        if not lacking:
            whose = mentions.setdefault(whose, whose)
        if (cell := cells[place]) is None or not all(each[place] for each in given):
            empty += [] if lacking else [(place, whose)]
            continue
        if lacking:
            column = LABELS[lacking[0]]
            text = f"The figure in {cell.address} has a blank label here, with none before it."
            raise UnfitError(link.at(column), f"{text} Give it one, or leave it out of the range.")
        found.figures.append(
            Figure(cell, times[place], divisors[place], whose, place, place in blanks)
        )
    found.mentions, found.blanks = list(mentions), _blank_cells(frame, empty)
    _refuse_the_unusable(found)
    return found


def _blank_cells(frame: Frame, places: list[tuple[int, Whose]]) -> list[tuple[Cell, Whose]]:
    blocks = [(block, frame.positions(block)) for block in frame.under(*NUMBERS) if places]
    cells = ((block.cell(own[place]), whose) for place, whose in places for block, own in blocks)
    return [(cell, whose) for cell, whose in cells if cell.value is None]


def _refuse_unlabelled_lines(link: Link, each: Input, frame: Frame) -> None:
    """Twelve months' figures would silently become one."""
    for axis in AXES if each.kind.adds_up else ():
        runs = [any(b.runs(axis) for b in frame.under(*c)) for c in (NUMBERS, (*LABELS, "Where"))]
        if runs == [True, False]:
            line, way = ("column", "beside") if axis == DOWN else ("row", "above")
            text = f"Nothing says whose each figure in this {line} is."
            fits = each.varies, each.is_by_product, each.of, each.owner == "route"
            columns = [column for column, does in zip(LABELS, fits) if does]
            remedy = f"Under {listing(columns, last='or')}, point at the labels {way} them."
            raise UnfitError(link.at("Cells"), f"{text} {remedy} For their sum, write =0+SUM(...).")


def _refuse_the_unusable(found: Followed) -> None:
    link = found.link
    for label in (label for column in LABELS for label in found.labels(column)):
        if isinstance(label.cell.value, Unreadable):
            raise UnfitError(label.cell, label.cell.value.reason)
    if not found.figures:
        where = (
            f" where {link.shown('Where')} is {link.shown('Is')}" if "Where" in link.parts else ""
        )
        text = f"There is no figure in {link.shown('Cells')}{where}."
        remedy = "Point at the figures, or remove this row."
        raise UnfitError(link.at("Is" if where else "Cells"), f"{text} {remedy}")
    for figure in found.figures if found.frame.under("Cells")[0].sheet.formulas else ():
        if reads_its_link(figure.cell, link.at("Cells")):
            text = f"{figure.cell.address} is worked out from this cell, in a circle."
            raise UnfitError(link.at("Cells"), f"{text} Type the figure there.")


def _cells(frame: Frame, column: str) -> list[Cell | None] | None:
    """One for each place, if the link has this column."""
    for block in frame.under(column):
        sheet, values = block.sheet, block.sheet.cells
        return [
            Cell(sheet, *at, values[at]) if at in values else None for at in frame.positions(block)
        ]
    return None


def _chosen(frame: Frame, size: int) -> Sequence[int]:
    """The places that meet the criterion."""
    for block in frame.under("Where"):
        holds, chosen = criterion(frame.link.at("Is")), []
        for place, at in enumerate(frame.positions(block)):
            value = shown_at(block, at)
            if isinstance(value, Unreadable):
                raise UnfitError(block.cell(at), value.reason)
            if holds(value):
                chosen.append(place)
        return chosen
    return range(size)


def shown_at(block: Block, at: Position) -> Value | None:
    """A merged cell speaks for all that it covers."""
    cells = block.sheet.cells
    if at in cells:
        return cells[at]
    return next((cells.get(area[:2]) for area in block.sheet.merged if covers(area, at)), None)


def _labels(frame: Frame, column: str, blanks: set[int]) -> list[Label | None]:
    """One for each place. Those that take the label before them are added to ``blanks``."""
    blocks = frame.under(column)
    places = [_filled_in(frame, block, blanks) for block in blocks]
    values = list(
        zip(*([b.sheet.cells[at] if at else None for at in own] for b, own in zip(blocks, places)))
    )
    by_values: dict[tuple[Value | None, ...], Label] = {}
    by_key: dict[str, Label] = {}
    for place, each in enumerate(values):
        if each not in by_values and None not in each:
            cell = _joined([b.cell(at) for b, own in zip(blocks, places) if (at := own[place])])
            by_values[each] = by_key.setdefault(exact(cell.text), Label(exact(cell.text), cell))
    return list(map(by_values.get, values))


def _filled_in(frame: Frame, block: Block, blanks: set[int]) -> list[Position | None]:
    """For each place, where its label stands."""
    width, cells = len(frame.columns), block.sheet.cells
    found: list[Position | None] = []
    for place, at in enumerate(frame.positions(block)):
        if at in cells:
            found.append(at)
            continue
        before = found[place - 1] if block.runs(ACROSS) and place % width else None
        above = found[place - width] if block.runs(DOWN) and place >= width else None
        found.append(before or above)
        blanks.add(place)
    return found


def _joined(cells: list[Cell]) -> Cell:
    """Several ranges make one label, as a year and a month do."""
    if broken := next((cell for cell in cells if isinstance(cell.value, Unreadable)), None):
        return broken
    return (
        cells[-1]._replace(value=" ".join(cell.text for cell in cells)) if cells[1:] else cells[0]
    )
