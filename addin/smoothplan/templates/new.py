"""A new workbook, from the options of `smoothplan new`."""

import datetime as dt
from collections.abc import Sequence

from smoothplan.catalogue import links
from smoothplan.cells import limits
from smoothplan.errors import InputError, Message
from smoothplan.inputs.links.raising import format_to_raise
from smoothplan.inputs.links.sheet import find_links
from smoothplan.inputs.words import vocabulary
from smoothplan.inputs.words.spelling import exact
from smoothplan.inputs.words.tags import is_marked
from smoothplan.templates.examples import EXAMPLES, MORE_ROWS, blank, own_layout, period_sequence
from smoothplan.templates.linked import linked_template
from smoothplan.templates.optional import OF_FORMAT_3, OPTIONAL, pages_for_plan
from smoothplan.templates.writer import template
from smoothplan.xlsx.book import XlsxBook
from smoothplan.xlsx.editing import set_number
from smoothplan.xlsx.formulas import CalculatedBook
from smoothplan.xlsx.opening import open_workbook, reporting_damage
from smoothplan.xlsx.splice import add_sheets


def example_workbook(name: str) -> bytes:
    example = EXAMPLES[name]
    if example is own_layout:
        return linked_template(example())
    return template(example(), f"Example: {example.__doc__}", MORE_ROWS.get(name, {}))


def with_sheets(
    data: bytes, keys: Sequence[str], skips_those_there: bool = False
) -> tuple[bytes, list[Message]]:
    """A plan with optional sheets added, and anything to say of that."""
    host = open_workbook(data) if keys else None
    if host is None:
        return data, []
    if not isinstance(host, XlsxBook):
        raise InputError("Sheets cannot be added to this kind of file. Save it as .xlsx first.")
    keys = [key for key in keys if not (skips_those_there and OPTIONAL[key] in host.entries)]
    if not keys:
        return data, []
    book = CalculatedBook(host)
    pages = pages_for_plan(keys, book, list(host.entries))
    old_format, messages = format_to_raise(book) if OF_FORMAT_3 & {*keys} else (None, [])
    with reporting_damage():
        if old_format:
            set_number(host, old_format, links.FORMAT)
        add_sheets(host, pages)
    return host.package.to_bytes(), messages


def is_a_plan(data: bytes) -> bool:
    """Whether it has our input sheets, or Links, already."""
    if not data.startswith(b"PK"):
        return False
    book = open_workbook(data)
    readable = CalculatedBook(book) if isinstance(book, XlsxBook) else book
    roles = {*map(vocabulary.SHEETS.meaning, readable.sheet_names)}
    return roles >= {"Demand", "Costs"} or find_links(readable) is not None


def blank_workbook(
    periods: int | None = None,
    start: dt.date | None = None,
    every: str | None = None,
    shifts: str | None = None,
    products: str | None = None,
    add: Sequence[str] = (),
) -> bytes:
    """``shifts`` and ``products`` are a number, or names with commas between them."""
    weekly, today = every == "week", dt.date.today()
    if every and start is None:
        next_month = (today.replace(day=1) + dt.timedelta(days=31)).replace(day=1)
        start = today + dt.timedelta(days=7 - today.weekday()) if weekly else next_month
    count = periods or (52 if weekly else 12)
    limits.enforce("periods", count)
    names = {
        kind: _names(kind, text)
        for kind, text in (("shifts", shifts), ("products", products))
        if text is not None
    }
    limits.enforce("products times periods", count * len(names.get("products", ())))
    try:
        labels = period_sequence(count, start, weekly)
    except (OverflowError, ValueError):
        raise InputError("These periods would run past the year 9999. Start earlier.") from None
    if start and start.year < 1904:
        raise InputError("Excel cannot show dates as early as that. Start in 1904 or later.")
    return with_sheets(template(blank(labels, **names)), add, skips_those_there=True)[0]


def _names(kind: str, text: str) -> list[str]:
    if text.strip().isdecimal() and not text.strip().startswith("00"):
        limits.enforce(kind, int(text))
        names = [f"{kind[:-1].capitalize()} {n}" for n in range(1, int(text) + 1)]
    else:
        names = [" ".join(name.split()) for name in text.split(",")]
    if not names or not all(names) or len({exact(name) for name in names}) < len(names):
        raise InputError(
            f"Give the {kind} as a number above 0, or as different names with commas between them."
        )
    sheets = ("Capacity", "Costs") if kind == "shifts" else ("Demand",)
    for name in names:
        if is_marked(name) or any(vocabulary.on(sheet).meaning(name) for sheet in sheets):
            raise InputError(
                f"'{name}' has another meaning on the input sheets. Choose another name."
            )
    return names
