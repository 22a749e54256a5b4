"""The planner's formulas, charts and names that may point at our sheets."""

import re
from collections.abc import Collection, Iterator
from itertools import chain

from smoothplan.cells.sheet import Formula
from smoothplan.report.moved import Reader, is_the_planners
from smoothplan.report.page import NAME
from smoothplan.xlsx.book import XlsxBook
from smoothplan.xlsx.changes import chart_references


def readers_in(book: XlsxBook, ours: Collection[str]) -> Iterator[Reader]:
    if not ours:
        return
    sheets = (re.escape(name.encode()) + rb"('|&apos;)?!" for name in ours)
    mention = re.compile(b"|".join([*sheets, NAME.encode()]), re.I)
    for name in (name for name in book.links if name not in ours):
        if name in book.worksheets and mention.search(
            book.package.parts.get(book.links[name].target, b"")
        ):
            formulas = book.parse(name, is_input=False).sheet.formulas
            yield from (
                Reader("This formula", formula, name, at) for at, formula in formulas.items()
            )
        for text in chain.from_iterable(chart_references(book, name)):
            yield Reader("A chart on this sheet", Formula(text, (0, 0)), name)
    for defined in book.root.iterfind("{*}definedNames/*"):
        if is_the_planners(name := defined.get("name", "")):
            yield Reader(f"Your name {name}", Formula(defined.text or "", (0, 0)))
