"""Whether a sheet with one of our names is laid out as that sheet. A list of staff is not Workforce."""

import math
from collections.abc import Callable

from smoothplan.catalogue import inputs
from smoothplan.catalogue.kinds import GRIDS
from smoothplan.cells.sheet import Sheet, text_of
from smoothplan.inputs.tables.corner import find_corner
from smoothplan.inputs.tables.pairs import names_settings
from smoothplan.inputs.tables.view import View
from smoothplan.inputs.values.number_syntax import looks_numeric
from smoothplan.inputs.words import vocabulary
from smoothplan.inputs.words.matching import Roster
from smoothplan.inputs.words.spelling import exact, plain


def has_our_headings(role: str, sheet: Sheet, demand: Callable[[], list[Sheet]]) -> bool:
    """``demand`` gives the sheets that may hold the demand."""
    words, is_named = vocabulary.on(role), plain(sheet.name) == plain(role)
    texts = {value for value in sheet.cells.values() if isinstance(value, str)}
    headed = {name for text in texts if (name := words.meaning(text))}
    required = {name for name, each in inputs.on(role).items() if each.is_required}
    if role in GRIDS[:3]:
        return is_named or find_corner(sheet, words.meaning, ()) is not None
    if role in ("Resources", "My plan"):  # A list of machine and hours is a grid too.
        return any(
            looks_numeric(v) or vocabulary.UNLIMITED.meaning(str(v)) for v in sheet.cells.values()
        )
    if role in ("Settings", "Workforce"):
        given = names_settings(sheet, words)
        is_laid_out = is_named and {*map(vocabulary.PAIR.meaning, texts)} >= {"Setting", "Value"}
        if role == "Settings":
            return is_named or bool(given)
        return is_laid_out or len(given & required) > (0 if is_named else 1)
    if role == "Products":
        return "Product" in headed and _lists_our_products(sheet, len(headed) > 1, demand())
    if role == "Commitments":
        return _has_a_column_of_levels(sheet)
    return headed >= (required or {*words.names} - {inputs.COMPONENT_ROUTE.name})


def _lists_our_products(sheet: Sheet, has_our_columns: bool, demand: list[Sheet]) -> bool:
    """The demand names one of them; or there is only one, which it need not name."""
    words = vocabulary.on("Products")
    labels = {text_of(value) for value in sheet.cells.values()}
    is_spelt_as_ours = plain(sheet.name) == "products" and "product" in map(exact, labels)
    is_a_single_one = any(
        _lines_after_the_headings(View(sheet, across)) <= 1 for across in (False, True)
    )
    if not demand or (has_our_columns and (is_spelt_as_ours or is_a_single_one)):
        return True
    if is_spelt_as_ours and is_a_single_one:
        return True
    names = Roster(text for text in labels if not (words.meaning(text) or _is_a_plain_figure(text)))
    texts = {text_of(value) for each in demand for value in each.cells.values()}
    return any(names.find(text) for text in texts if not vocabulary.PERIOD.meaning(text))


def _lines_after_the_headings(view: View) -> float:
    """How many names stand under the heading Product, if that heads a column in this view."""
    words = vocabulary.on("Products")
    for line in view.occupied:
        meanings = {words.meaning(text_of(value)): i for i, value in view.lines[line].items()}
        if "Product" in meanings and (len(meanings.keys() - {None}) > 1 or not view.across):
            under = (view.cell(n, meanings["Product"]) for n in range(line + 1, line + 4))
            return sum(bool(cell.text) for cell in under)
    return math.inf


def _is_a_plain_figure(text: str) -> bool:
    """Not a code, such as 1001."""
    return looks_numeric(text) and not (text.isdigit() and len(text) > 3)


def _has_a_column_of_levels(sheet: Sheet) -> bool:
    """Numbers under one of our headings, or beside it."""
    for (row, column), value in sheet.cells.items():
        if vocabulary.on("Commitments").meaning(text_of(value)) not in (None, "Scenario"):
            under = [sheet.cells.get((row + n, column)) for n in (1, 2, 3)]
            is_as_ours = (
                exact(text_of(value)) in ("shifts", "workers")
                and plain(sheet.name) == "commitments"
            )
            if is_as_ours or any(map(looks_numeric, (*under, sheet.cells.get((row, column + 1))))):
                return True
    return False
