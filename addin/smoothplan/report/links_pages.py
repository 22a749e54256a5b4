"""The sheet Links as a page, with the page that explains it and holds its drop-down list."""

from collections.abc import Mapping, Sequence
from itertools import count

from smoothplan.catalogue import links
from smoothplan.cells.ranges import Range
from smoothplan.errors import InputError
from smoothplan.inputs.links.sheet import NAMES
from smoothplan.report.builder import Column, PageBuilder, wrapped_height
from smoothplan.report.input_page import input_page
from smoothplan.report.page import Content, Link, Page, Style

HEADINGS = [*links.COLUMNS, "Note"]
COUNTED = '0" cells"'
"""The number format of a range that stands as COUNTA, so that it does not pass for a figure."""
_SPARE_ROWS, _ROWS_WITH_A_LIST = 8, 500
_NOTE_WIDTH = 64.0
_GUIDE = "How to link"
_STEPS = (
    "Each row of Links points at some figures of yours, and says what they are. Nothing else on "
    "your sheets is read.",
    "In Excel, select the figures and pick their input under Use as. Or type the row yourself.",
    "Every plan needs Demand and Holding, and either Shift capacity with Shift cost, or Resource "
    "hours with Hours on resource. Type 0 for a cost that you do not have.",
    "A range may be written =COUNTA(Forecast!B4:M9), and then shows how many cells it has. Excel "
    "keeps it true when you insert rows. Whole columns, like Orders!D:D, take in new rows.",
    "Click Check inputs. The sheet As linked shows what each row found.",
)
_MEANINGS = {
    "Resource hours": "The hours of a machine or work centre in the whole period.",
    "Resource overtime": "The most hours of overtime on a resource.",
    "Resource overtime cost": "Per hour. Giving it allows overtime on that resource.",
    "Hours on resource": "The hours that one unit of the product takes on a resource.",
    "Opening workers": "Head count before the first period. Shift capacities are then per worker.",
    "Route cost": "Per unit started on the route, on top of material and shift costs.",
    "My plan": "Your own output. It is costed beside the best plan, which it does not change.",
}
"""Where an input's own help speaks of our sheets."""


def links_pages(rows: Sequence[Mapping[str, Content]], taken: Sequence[str]) -> list[Page]:
    """``taken`` are the names of the workbook's sheets."""
    used = {name.casefold() for name in taken}
    name = next((name for name in reversed(NAMES) if name.casefold() not in used), None)
    if name is None:
        raise InputError(f"This workbook already has the sheet {NAMES[0]}. Rename or delete it.")
    titles = (_GUIDE if n == 1 else f"{_GUIDE} {n}" for n in count(1))
    guide, entries = _guide(next(title for title in titles if title.casefold() not in used))
    lines = [[row.get(heading) for heading in HEADINGS] for row in (*rows, *[{}] * _SPARE_ROWS)]
    page = input_page(name, [[*HEADINGS], *lines])
    notes = {r: str(line[-1]) for r, line in enumerate(lines, 1) if line[-1]}
    widths = [24.0, *page.widths[1:-1], _NOTE_WIDTH if notes else 30.0]
    heights = page.heights | {r: wrapped_height(note, _NOTE_WIDTH) for r, note in notes.items()}
    wrapped = [((r, len(HEADINGS) - 1) * 2, Style(wrap=True)) for r in notes]
    left = (0, 0, len(lines), len(HEADINGS) - 1), Style(align="left")
    counts = [
        ((r, c, r, c), Style(number_format=COUNTED))
        for r, line in enumerate(lines, 1)
        for c, value in enumerate(line)
        if is_counted(value)
    ]
    choices = [((1, 0, len(rows) + _ROWS_WITH_A_LIST, 0), entries)]
    styles = [*page.styles, left, *counts, *wrapped]
    return [page._replace(widths=widths, heights=heights, styles=styles, choices=choices), guide]


def is_counted(value: Content) -> bool:
    return isinstance(value, Link) and value.formula.startswith("COUNTA(")


def as_address(counted: Link) -> str:
    """The same cells, as a planner would type them."""
    return counted.formula.removeprefix("COUNTA(").removesuffix(")")


def _guide(name: str) -> tuple[Page, Range]:
    page = PageBuilder(name, _GUIDE, _STEPS[0], columns=2)
    page.text(_STEPS[1:])
    page.heading("The columns")
    page.table(
        [
            Column("Column", list(links.COLUMNS), "label"),
            Column("Meaning", list(links.COLUMNS.values()), "text"),
        ]
    )
    page.heading("The inputs")
    meanings = {n: _MEANINGS.get(n, each.help) for n, each in links.in_order().items()}
    meanings[links.IGNORE] = "Nothing. It records that you have seen these cells."
    top = len(page.rows) + 1
    page.table(
        [
            Column("Input", list(meanings), "label"),
            Column("Meaning", list(meanings.values()), "text"),
        ]
    )
    return page.finish(), Range(name, (top, 0, top + len(meanings) - 1, 0))
