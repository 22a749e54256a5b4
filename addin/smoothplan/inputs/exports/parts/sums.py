"""Look for totals among the lines of a table, and among its products and periods as wholes."""

from collections import defaultdict
from collections.abc import Hashable

from smoothplan.cells.sheet import Value
from smoothplan.inputs.exports.parts.content import Table
from smoothplan.inputs.exports.parts.labels import Fit
from smoothplan.inputs.exports.parts.run import SPLIT, carried
from smoothplan.inputs.exports.parts.texts import key_of
from smoothplan.inputs.exports.parts.totals import Entry, Label, Verdict, find_totals
from smoothplan.inputs.periods.label_meanings import readings
from smoothplan.inputs.words.tags import is_just_total

_AS_AN_ENTRY: dict[Fit, Label] = {"new": "new", "blank": "odd", "unlike": "odd"}
_MOST_PIVOTED = 500_000
"""Cells of a list that is laid out as a grid."""


def totals_in(table: Table, content: list[int]) -> dict[int, Verdict]:
    """By line. A system's total may take in the lines that Where leaves out, or not."""
    lines = [n for n in content if table.strip.values_of(n)]
    suspects = _suspects(table, content)
    if not suspects:
        return {}
    chosen = [n for n in lines if table.is_chosen(n) or table.is_odd(n)]
    found: dict[int, Verdict] = {}
    for own in [chosen, lines] if len(chosen) < len(lines) else [lines]:
        sure = {n for n, verdict in found.items() if verdict != "unclear"}
        known = _line_by_line(table, own, suspects)
        rest = [n for n in own if known.get(n, "unclear") == "unclear" and n not in sure]
        found |= {n: v for n, v in (known | _as_a_grid(table, rest)).items() if n not in sure}
    return found


def _suspects(table: Table, content: list[int]) -> set[int]:
    """The lines with a label that the plan lacks. A blank one may hide a total too."""
    fits = table.judge.fits
    return {n for n in content if not {*fits(n)} <= {"known", "period"}}


def _line_by_line(table: Table, lines: list[int], suspects: set[int]) -> dict[int, Verdict]:
    strip, entries = table.strip, []
    for line, before in zip(lines, [None, *lines]):
        is_suspect = line in suspects
        entries.append(
            Entry(
                strip.amounts_of(line),
                "known" if not is_suspect else "odd" if table.is_odd(line) else "new",
                says_total=is_suspect and says_total(table, line),
                follows_a_gap=before != line - 1 and not strip.has_figures(line - 1),
                owners=_owners(table, line),
            )
        )
    found = find_totals(entries, lambda i: _marks(strip.view.lines[lines[i]]))
    return {lines[i]: verdict for i, verdict in found.items()}


def says_total(table: Table, line: int) -> bool:
    """Whether a label that the plan lacks is a word for a total. It may stand in another column."""
    fits, labels = table.judge.fits(line), table.strip.labels_of(line)
    texts = [value for fit, value in zip(fits, labels) if fit in ("new", "unlike")]
    if "blank" in fits or "carried" in fits:
        texts += table.strip.view.lines[line].values()
    return any(isinstance(text, str) and is_just_total(text) for text in texts)


def _owners(table: Table, line: int) -> frozenset[Hashable]:
    if len(table.run.columns) < 2:
        return frozenset()
    fits, labels = table.judge.fits(line), table.strip.labels_of(line)
    own = zip(table.run.fields, fits, labels)
    return frozenset(
        (n, key_of(value))
        for n, (field, fit, value) in enumerate(own)
        if field.column not in ("Where", SPLIT)
        and (fit == "known" or (fit == "period" and field.kind != "day"))
    )


def _marks(cells: dict[int, Value]) -> set[Hashable]:
    """Each cell, and the week, month and quarter of each date."""
    found: set[Hashable] = set(cells.items())
    for index, value in cells.items():
        for each in (each for each in readings(value) if each.kind in ("day", "month")):
            found |= {(index, "month", each.number), (index, "quarter", (each.number - 1) // 3)}
            found.add((index, "week", each.date.isocalendar().week))
    return found


def _as_a_grid(table: Table, lines: list[int]) -> dict[int, Verdict]:
    """In a list, the product 'All' has a line for each month, and these need not follow their parts."""
    run, found = table.run, dict[int, Verdict]()
    fields = [n for n, column in enumerate(run.columns) if column != "Where"]
    linked = [n for n in fields if run.columns[n] != SPLIT]
    for field in fields if fields[1:] else ():
        found |= _pivoted(table, [n for n in lines if n not in found], field, linked)
    return found


def _is_blank(table: Table, line: int, field: int) -> bool:
    """And not carried on from the line before."""
    return table.strip.labels_of(line)[field] is None and not table.run.fields[field].has_blanks


def _pivoted(table: Table, lines: list[int], field: int, fields: list[int]) -> dict[int, Verdict]:
    strip, fits = table.strip, table.judge.fits
    by_label: dict[str, list[int]] = defaultdict(list)
    columns: dict[tuple[str, ...], int] = {}
    place: dict[int, int] = {}
    for line, keys in zip(lines, carried(map(strip.labels_of, lines))):
        by_label["" if _is_blank(table, line, field) else keys[field]].append(line)
        place[line] = columns.setdefault(tuple(keys[n] for n in fields if n != field), len(columns))
    width = len(strip.figures)
    if len(columns) * width < 2 or len(by_label) * len(columns) * width > _MOST_PIVOTED:
        return {}
    entries = []
    for own in by_label.values():
        amounts = [0.0] * (len(columns) * width)
        for line in own:
            for n, amount in enumerate(strip.amounts_of(line), place[line] * width):
                amounts[n] += amount
        fit = fits(own[0])[field]
        label = _AS_AN_ENTRY.get(fit, "known")
        entries.append(Entry(tuple(amounts), label, label != "known" and says_total(table, own[0])))
    groups = list(by_label.values())
    found = find_totals(entries, lambda i: _marks(strip.view.lines[groups[i][0]]))
    return {line: verdict for i, verdict in found.items() for line in groups[i]}
