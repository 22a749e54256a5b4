"""All the links of a workbook, followed to their figures."""

from collections.abc import Mapping

from smoothplan.catalogue import inputs
from smoothplan.catalogue.kinds import Input
from smoothplan.cells.sheet import Book, Cell
from smoothplan.inputs.findings import Findings
from smoothplan.inputs.links import cautions
from smoothplan.inputs.links.figures import Followed, follow
from smoothplan.inputs.links.frame import Frame
from smoothplan.inputs.links.link import Link
from smoothplan.inputs.links.loading import load_linked
from smoothplan.inputs.links.periods import Order, as_mentioned, linked_calendar
from smoothplan.inputs.records.linked import Linked
from smoothplan.inputs.values.cell_numbers import UnfitError
from smoothplan.inputs.words import vocabulary
from smoothplan.inputs.words.spelling import exact

UNNAMED_SHIFT = "Regular"
_DECIDE_THE_PERIODS = (inputs.PERIOD_LENGTH, inputs.FIRST_PERIOD, inputs.LAST_PERIOD)


def follow_all(
    links: list[Link], book: Book, findings: Findings, fitted: Mapping[int, Frame] | None = None
) -> list[Followed]:
    """``fitted`` are the frames of the links that were found in an export, by their row."""
    fitted = fitted or {}
    sheets = load_linked([link for link in links if link.cell.row not in fitted], book, findings)
    ranges, found = [each for link in links for each in link.ranges()], []
    for link in links:
        if link.input is None:
            continue
        try:
            frame = fitted.get(link.cell.row) or Frame(link, sheets)
            found.append(followed := follow(link, link.input, frame))
            if link.cell.row not in fitted:
                cautions.warn_of_ends(followed, ranges, findings)
            cautions.warn_of_blanks(followed, findings)
            cautions.question_arrivals(followed, findings)
        except UnfitError as error:
            findings.error(error.cell, error.text)
    cautions.question_unnamed_shifts(found, UNNAMED_SHIFT, findings)
    return found


def what_is_linked(
    followed: list[Followed], length: Cell | None, findings: Findings, order: Order = as_mentioned
) -> Linked:
    """``length`` is the Period length on Settings."""
    linked = Linked(
        shifts=shift_names(followed),
        resources=list(_names(followed, "Of", inputs.RESOURCE_HOURS)),
        used_resources=list(_names(followed, "Of", inputs.RESOURCE_USE, inputs.SETUP_TIME)),
        products=_names(followed, "Product", inputs.DEMAND),
        classes=_names(followed, "Of", *inputs.owned_by("workforce")),
    )
    for each in followed:
        if each.input in _DECIDE_THE_PERIODS:
            linked.settings[each.input.name] = each.figures[0].cell
        for figure in each.figures if each.input is inputs.QUANTITY else ():
            product, part = figure.whose.product, figure.whose.of
            if product and part and figure.cell.value:
                linked.components.setdefault(product.key, {})[part.cell.text] = part.cell
    if any(each.input is inputs.DEMAND for each in followed):
        length = linked.settings.get(inputs.PERIOD_LENGTH.name, length)
        try:
            meaning = vocabulary.LENGTHS.meaning(length.text) if length else None
            linked.calendar = linked_calendar(followed, meaning, order, findings)
        except UnfitError as error:
            findings.error(error.cell, error.text)
    return linked


def _names(followed: list[Followed], column: str, *of: Input) -> dict[str, Cell]:
    """Each as it is first spelt, in the order of first mention."""
    first: dict[str, Cell] = {}
    for label in (label for each in followed if each.input in of for label in each.labels(column)):
        first.setdefault(label.key, label.cell)
    return {cell.text: cell for cell in first.values()}


def shift_names(followed: list[Followed]) -> list[str]:
    first: dict[str, str] = {}
    for each in (each for each in followed if each.input.of == "shift"):
        names = [label.cell.text for label in each.labels("Of")]
        is_unnamed = not names and each.input is inputs.SHIFT_CAPACITY
        for name in [UNNAMED_SHIFT] if is_unnamed else names:
            first.setdefault(exact(name), name)
    return list(first.values())
