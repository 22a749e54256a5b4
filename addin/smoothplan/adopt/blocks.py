"""A block of rows, or a sheet, for each product."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from smoothplan.adopt.accounts import Accounts
from smoothplan.adopt.tables.figures import Figure, title_cell
from smoothplan.cells.ranges import Range
from smoothplan.cells.sheet import Cell
from smoothplan.inputs.tables.corner import period_word
from smoothplan.inputs.words.glossary import gist
from smoothplan.inputs.words.spelling import exact
from smoothplan.inputs.words.tags import has_tag, is_all_ours

_HEAD_ROWS = 6


class Block(NamedTuple):
    demand: Figure
    name: str
    cell: Cell | None
    """None where it is named by its sheet."""

    def claim(self, figure: Figure) -> None:
        own = self.cell and Range(self.cell.sheet.name, (*self.cell[1:3], *self.cell[1:3]))
        figure.product, figure.products = own or self.name, frozenset([exact(self.name)])


def blocks_of(twins: Sequence[Figure]) -> list[Block]:
    """``twins`` are lines of demand with the same label. None, unless each has a name of its own."""
    for naming in (_in_the_corner, _after_the_word_item, title_cell, lambda _: None):
        cells = list(map(naming, twins))
        names = [cell.text if cell else each.sheet.name for cell, each in zip(cells, twins)]
        if len(set(map(exact, names))) == len(twins) > 1 and len(set(map(bool, cells))) == 1:
            return list(map(Block, twins, names, cells))
    return []


def _in_the_corner(figure: Figure) -> Cell | None:
    assert figure.periods
    row, column = figure.first_period[1:3]
    at = (row, column - 1) if figure.periods.axis else (row - 1, column)
    cell = Cell(figure.sheet, *at, figure.sheet.cells.get(at))
    return cell if cell.text and not period_word(cell.text) else None


def _after_the_word_item(figure: Figure) -> Cell | None:
    """As in 'Item: | Kettle', a few rows over the periods."""
    sheet, top = figure.sheet, figure.first_period.row
    for row in range(top - 1, top - _HEAD_ROWS, -1):
        for column in range(figure.range.area[1] + 1):
            label, name = (
                Cell(sheet, row, c, sheet.cells.get((row, c))) for c in (column, column + 1)
            )
            if gist(label.text) == ("product",) and name.text:
                return name
    return None


def are_versions(blocks: Sequence[Block]) -> bool:
    """Whether they are named like versions of one plan: 2027, Optimistic, or Sheet2."""
    names = [block.name for block in blocks]
    stems = {exact(name).rstrip("0123456789 ()") for name in names}
    is_numbered = len(stems) == 1 and not stems & {"product", "item", "p", "sku"}
    return is_numbered or any(
        has_tag(name, "scenario") or is_all_ours(name) for name in names if not name[-1].isdigit()
    )


def tie_to_blocks(figures: Sequence[Figure], blocks: Sequence[Block], accounts: Accounts) -> None:
    """A label that several blocks have is a figure for each. One that stands once may be the plant's."""
    homes = {f: block for f in figures if not f.product and (block := _home(f, blocks))}
    counts = Counter(label for label, _ in {(exact(f.label), b.name) for f, b in homes.items()})
    tables = {f.table for f in homes if counts[exact(f.label)] > 1}
    for figure, block in homes.items():
        is_repeated = counts[exact(figure.label)] > 1 or figure.table == block.demand.table
        if is_repeated or figure.table in tables:
            block.claim(figure)
        is_after_them_all = block.cell and block is blocks[-1] and not figure.product
        if not (is_repeated or is_after_them_all):
            text = f"Only {block.name} has this label. Under Product, name whose it is"
            accounts.doubt([figure], f"{text}, or nothing if it is for all.")


def _home(figure: Figure, blocks: Sequence[Block]) -> Block | None:
    """The last on its sheet that starts above it and to the left of it."""
    top, left = figure.range.area[:2]
    own = [
        block
        for block in blocks
        if block.demand.sheet is figure.sheet
        if block.cell is None or (block.cell.row <= top and block.cell.column <= left)
    ]
    return max(own, key=lambda block: block.cell[1:3] if block.cell else (), default=None)
