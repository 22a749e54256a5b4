"""Tell which language each sheet names its months in, and mark them."""

import datetime as dt
from collections import Counter
from collections.abc import Iterable, Sequence

from smoothplan.cells.sheet import Sheet, Value
from smoothplan.inputs.periods.label_meanings import readings
from smoothplan.inputs.words import locales
from smoothplan.inputs.words.glossary import is_known
from smoothplan.inputs.words.months import is_beyond_chance, language_of, month_word, translated


def mark_months(demand: Sheet, others: Iterable[Sheet] = ()) -> None:
    """Where Demand has months or dates, a sheet may name one in any of our languages."""
    language, count = _language(demand)
    first = [language] if count > 1 else []
    _mark(demand, [*first, "de", "fr", "es"])
    if count < 2 and not any(map(_is_dated, demand.cells.values())):
        return
    for sheet in others:
        if _unknown(sheet):
            own, count = language_of(set(_words(sheet).values()), False)
            its_own = [own] if is_beyond_chance(count) else []
            _mark(sheet, [*its_own, *first, *locales.languages(False)])


def marked_months(labels: Sequence[Value]) -> list[Value]:
    """So that Ocak and janvier are known for January."""
    sheet = Sheet("", {(i, 0): value for i, value in enumerate(labels)})
    mark_months(sheet)
    return [sheet.cells[i, 0] for i in range(len(labels))]


def _is_dated(value: Value) -> bool:
    return any(reading.kind in ("month", "day") for reading in readings(value))


def _unknown(sheet: Sheet) -> set[str]:
    return {text for text, word in _words(sheet).items() if not (readings(text) or is_known(word))}


def _has_periods_down(sheet: Sheet) -> bool:
    """Then its headings are no months, and no language need be loaded for them."""
    under = sheet.cells.get((1, 0))
    is_a_period = under is not None and (under == "All" or _is_dated(under))
    return sheet.cells.get((0, 0)) == "Period" and is_a_period


def _words(sheet: Sheet) -> dict[str, str]:
    first = int(_has_periods_down(sheet))
    texts = {v for (row, _), v in sheet.cells.items() if isinstance(v, str) and row >= first}
    return {text: word for text in texts if (word := month_word(text))}


def _language(sheet: Sheet) -> tuple[str, int]:
    words = _words(sheet)
    unknown = _unknown(sheet)
    if not unknown:
        return "en", len({word for text, word in words.items() if not is_known(word)})
    language, count = language_of(set(words.values()), False)
    unknown -= {text for text in unknown if words[text] in locales.months(language)}
    if _may_be_months(sheet, unknown, count):
        wider = language_of(set(words.values()), True)
        return wider if is_beyond_chance(wider[1]) else (language, count)
    return language, count


def _may_be_months(sheet: Sheet, unknown: set[str], found: int) -> bool:
    """Whether a row or column that could be the periods has words that we cannot read."""
    lines: Counter[tuple[int, int]] = Counter()
    months: set[tuple[int, int]] = set()
    for at, value in sheet.cells.items():
        if isinstance(value, dt.date):
            return False
        if isinstance(value, str) and value in unknown:
            lines.update(enumerate(at))
        elif isinstance(value, str) and not is_known(month_word(value) or "of"):
            months.update(enumerate(at))
    if found:
        return bool(months & lines.keys())
    return any(is_beyond_chance(count) for count in lines.values())


def _mark(sheet: Sheet, languages: list[str]) -> None:
    marked = {text: translated(text, languages) for text in _unknown(sheet)}
    for at, value in sheet.cells.items():
        if isinstance(value, str) and value in marked:
            sheet.cells[at] = marked[value]
