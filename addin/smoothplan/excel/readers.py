"""The planner's formulas, charts and names in an open workbook that may point at our sheets.

Each chart and name costs calls into Excel, so they are read only when a figure can have moved.
"""

from collections.abc import Iterator, Sequence

from smoothplan.cells.addresses import parse_area
from smoothplan.cells.references import names_in
from smoothplan.cells.sheet import Formula
from smoothplan.errors import Message
from smoothplan.excel.cells import LiveBook
from smoothplan.excel.cosmetic import cosmetic
from smoothplan.excel.own_sheets import OwnSheets
from smoothplan.report import ownership
from smoothplan.report.moved import (
    Reader,
    is_the_planners,
    keeps_its_labels,
    lost_names,
    moved_figures,
)
from smoothplan.report.page import NAME, Page


def warn_of_moves(
    inputs: LiveBook, now: LiveBook, own: OwnSheets, pages: Sequence[Page]
) -> list[Message]:
    """``inputs`` is the workbook as the solve read it, and ``now`` as it is."""
    replaced = [page for page in pages if page.name in own.as_found]
    if not replaced:
        return []
    theirs = [name for name in now.sheet_names if name not in own.as_found]
    is_laid_out_anew = not all(
        ownership.same_layout(page, own.marks[page.name]) for page in replaced
    )
    may_have_moved = is_laid_out_anew or not all(
        keeps_its_labels(own.as_found[page.name], page) for page in replaced
    )
    readers: list[Reader] = []
    failures: list[str] = []
    with cosmetic("check your formulas", failures):
        readers += _formulas(inputs, now, theirs)
    if may_have_moved:
        for name in theirs:
            with cosmetic(f"check the formulas on {name}", failures):
                readers += _formulas_not_yet_read(inputs, now, name)
        hidden = sorted(inputs.without_formulas | now.without_formulas)
        failures += [f"show the hidden formulas on {name}" for name in hidden]
        with cosmetic("check your charts", failures):
            readers += _charts(now, [name for name in theirs if not now.mark_on(name)])
        with cosmetic("check your names", failures):
            readers += _all_names(now) if is_laid_out_anew else _names_in_use(now, readers)
    found = moved_figures(readers, pages, own.as_found.get)
    if is_laid_out_anew:
        found += lost_names(readers, pages, now.defined)
    for what in failures:
        text = (
            f"Excel could not {what}. Any that read the result sheets may now show other figures."
        )
        found.append(Message("note", text))
    return found


def our_names_in_use(*looks: LiveBook) -> set[str]:
    """In the formulas that have been read, in lower case."""
    sheets = (formulas for live in looks for formulas in live.formulas_read().values())
    mentions = (
        each for formulas in sheets for each in formulas.values() if NAME in each.text.lower()
    )
    return {name for each in mentions for name in names_in(each) if name.startswith(NAME)}


def _formulas(inputs: LiveBook, now: LiveBook, sheets: Sequence[str]) -> Iterator[Reader]:
    now.peek([name for name in sheets if name not in inputs.formulas_read()])
    by_sheet = inputs.formulas_read() | now.formulas_read()
    for name in sheets:
        for at, formula in by_sheet.get(name, {}).items():
            yield Reader("This formula", formula, name, at)


def _formulas_not_yet_read(inputs: LiveBook, now: LiveBook, name: str) -> Iterator[Reader]:
    """On a large sheet, or on a result sheet that the planner has renamed."""
    if name not in inputs.formulas_read() | now.formulas_read():
        sheet = now.sheet(name)
        formulas = now.formulas(sheet, parse_area(sheet.used_range.address), {})
        yield from (Reader("This formula", each, name, at) for at, each in formulas.items())


def _charts(live: LiveBook, sheets: Sequence[str]) -> Iterator[Reader]:
    by_sheet = {name: live.native.series_formulas(live.sheet(name)) for name in sheets}
    for name, series in (by_sheet | live.native.chart_sheets(live.book)).items():
        for text in series:
            yield Reader("A chart on this sheet", Formula(text.removeprefix("="), (0, 0)), name)


def _all_names(live: LiveBook) -> list[Reader]:
    theirs = (each for each in live.names.all if is_the_planners(each.name))
    return [_name(each.title, each.meaning) for each in theirs]


def _names_in_use(live: LiveBook, readers: Sequence[Reader]) -> list[Reader]:
    """Those that these use, and those that they use in turn."""
    found: dict[str, Reader] = {}
    waiting = list(readers)
    while waiting:
        reader = waiting.pop()
        for name in filter(is_the_planners, names_in(reader.formula)):
            if name not in found and (meaning := live.defined(f"{reader.sheet}!{name}")):
                found[name] = _name(name, meaning)
                waiting.append(found[name])
    return list(found.values())


def _name(title: str, meaning: str) -> Reader:
    return Reader(f"The name {title}", Formula(meaning, (0, 0)))
