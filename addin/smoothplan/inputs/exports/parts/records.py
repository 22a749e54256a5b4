"""Give each line of an export's table its part. One with figures and no part stops the solve."""

import re
from itertools import pairwise

from smoothplan.cells.sheet import Unreadable, text_of
from smoothplan.inputs.exports.parts.content import Table, with_content
from smoothplan.inputs.exports.parts.oddities import TO_ACCEPT, are_years, refuse_oddities
from smoothplan.inputs.exports.parts.run import SPLIT, Field, carried
from smoothplan.inputs.exports.parts.sums import says_total, totals_in
from smoothplan.inputs.exports.parts.texts import DATED, key_of, period_kinds
from smoothplan.inputs.exports.parts.totals import Verdict
from smoothplan.inputs.findings import Findings
from smoothplan.inputs.values.cell_numbers import UnfitError
from smoothplan.inputs.words.glossary import gist
from smoothplan.words import listing

_FEW_KINDS = 12
"""More values than this under Where are names, such as customers, of which new ones are normal."""
_OF_DEMAND = {"demand", "order", "due", "overdue", "backlog", "late", "later"}


def records_in(table: Table, findings: Findings) -> list[int]:
    """The lines to be read. Raises `UnfitError` for one that has no part."""
    content = [n for n in with_content(table) if not _is_passed_over(table, n, findings)]
    totals = totals_in(table, content)
    kept: list[int] = []
    for line in content:
        if line in totals and table.is_chosen(line):
            _leave_out_total(table, line, totals[line], findings)
        elif totals.get(line, "unclear") == "unclear" and _is_a_record(table, line, kept, findings):
            kept.append(line)
    _refuse_lost_labels(table, content, kept)
    refuse_oddities(table, kept, totals.keys() - kept)
    _warn_of_lost_blocks(table, kept, findings)
    return kept


def _warn_of_lost_blocks(table: Table, kept: list[int], findings: Findings) -> None:
    """Such as all the rows of one customer, where the customers' figures are added up."""
    for field, index in zip(table.run.fields, table.strip.labels):
        if field.column != SPLIT or index < 0 or not (kept and table.run.is_unique):
            continue
        now = {key_of(table.strip.label(line, index)) for line in kept}
        blocks = (value for value, count in field.values.items() if value is not None and count > 1)
        if lost := [f"'{text_of(value)}'" for value in blocks if key_of(value) not in now]:
            text = (
                f"The plan has {table.strip.noun}s for {listing(lost, 8)}, and this file has none."
            )
            findings.warning(table.strip.cell(kept[-1]), f"{text} Check that it is whole.")


def _leave_out_total(table: Table, line: int, verdict: Verdict, findings: Findings) -> None:
    cell, noun = table.unfamiliar(line), table.strip.noun
    names = [column for column in table.run.columns if column not in ("Where", SPLIT)]
    is_unmarked = not (table.is_odd(line) or says_total(table, line))
    # One figure of a list may be a sum by chance, and rates are not what systems add up.
    if verdict == "unclear" or (
        is_unmarked and ("Route" in names or (verdict == "likely" and names[1:]))
    ):
        text = (
            f"Is '{cell.text}' a total? Its figures are, or nearly are, the sum of other {noun}s."
        )
        raise UnfitError(cell, f"{text} If it is one, remove it. {TO_ACCEPT}")
    if verdict == "likely":
        text = (
            f"'{cell.text}' is the sum of other {noun}s, so it is taken for a total and left out."
        )
        findings.pass_over(
            "warning", cell, f"{text} If it is none, add it to the plan's own table."
        )
    else:
        findings.group("note", cell, f"This {noun} is the total of others, and is left out.")


def _is_a_record(table: Table, line: int, before: list[int], findings: Findings) -> bool:
    """For a line that is no total."""
    fits = table.judge.fits(line)
    if all(fit in ("known", "period") for fit in fits) or not table.strip.values_of(line):
        return True
    if _is_empty(table, line) or _counts_the_lines(table, line, before):
        return False
    _refuse_a_new_choice(table, line)
    if not table.is_chosen(line):
        return True
    if says_total(table, line):
        cell, noun = table.strip.cell(line), table.strip.noun
        text = f"This {noun} is named like a total or an average, but is not the sum of the others."
        raise UnfitError(cell, f"{text} Check that none of them is missing, and remove it.")
    if _is_a_word_among_periods(table, line):
        _pass_over(table, line, findings)
        return False
    _refuse_odd_labels(table, line)
    return True


def _is_empty(table: Table, line: int) -> bool:
    """Zeros with no proper label, as the subtotal of nothing has."""
    values = table.strip.values_of(line)
    is_marked = table.is_odd(line) or says_total(table, line)
    return is_marked and all(value == 0 for value in values)


def _counts_the_lines(table: Table, line: int, before: list[int]) -> bool:
    """A footer such as 'Rows | 12' or 'Page | 2 | of | 3', at the end of a page."""
    strip = table.strip
    amounts = [amount for amount in strip.amounts_of(line) if amount]
    pages = sum(head < line for head in table.heads)
    is_paged = len(table.heads) > 1 or table.follows_a_gap(line)
    if not (
        amounts == [len(before)] or (amounts in ([pages], [pages, len(table.heads)]) and is_paged)
    ):
        return False
    is_sparse = len(strip.values_of(line)) == 1 < len(strip.figures)
    is_a_caption = strip.cell(line).text.endswith(":")
    stands_out = is_sparse or is_a_caption or table.is_odd(line) or table.follows_a_gap(line)
    is_unknown = "known" not in table.judge.label_fits(line)
    return stands_out and is_unknown and table.ends_a_page(line, table.judge.is_convincing)


def _refuse_a_new_choice(table: Table, line: int) -> None:
    """'Canceled' would pass for a firm order, and 'Fcst' would drop out of the forecast."""
    run, strip = table.run, table.strip
    if "Where" not in run.columns:
        return
    n = run.columns.index("Where")
    fit, value = table.judge.fits(line)[n], strip.labels_of(line)[n]
    is_also_a_label = strip.labels.count(strip.labels[n]) > 1
    if fit in ("known", "carried") or is_also_a_label or not _is_a_short_list(run.fields[n]):
        return
    if run.is_named(value) or table.is_odd(line):
        return
    cell, effect = strip.cell(line, n), "taken in" if table.is_chosen(line) else "left out"
    what = f"The plan has no '{cell.text}'" if cell.text else "The plan has no blank"
    text = f"{what} in the cells under Where, and this {strip.noun} would be {effect}."
    raise UnfitError(cell, f"{text} Correct this cell, or Is on Links. {TO_ACCEPT}")


def _is_a_short_list(field: Field) -> bool:
    """Of kinds, such as Firm and Cancelled. Dates and amounts are new each week."""
    filled = [value for value in field.values if value is not None]
    return 0 < len(filled) <= _FEW_KINDS and not any(period_kinds(v) & DATED for v in filled)


def _pass_over(table: Table, line: int, findings: Findings) -> None:
    cell = table.strip.cell(line)
    text = f"'{cell.text}' is new, and is not like the {table.strip.noun}s that the plan links."
    findings.pass_over("warning", cell, f"{text} Its figures are not used.")


def _is_passed_over(table: Table, line: int, findings: Findings) -> bool:
    """A column such as 'Year' beside the products, or one on the other side of the grid's labels."""
    if not (table.strip.view.across and "new" in table.judge.label_fits(line)):
        return False
    before = [n for n in table.lines if n < min(table.heads, default=0)]
    is_outside = line in before and not any(map(table.judge.is_convincing, before))
    if is_outside or _numbers_the_lines(table.strip.amounts_of(line)):
        _pass_over(table, line, findings)
        return True
    return False


def _is_a_word_among_periods(table: Table, line: int) -> bool:
    """'On hand' beside the months is no month. 'May fcst' and 'Past due' may well be demand."""
    run, text = table.run, table.strip.cell(line).text
    if not (run.is_of_periods and run.is_unique and "unlike" in table.judge.label_fits(line)):
        return False
    words = re.findall(r"\d+|[^\W\d_]+", text)
    may_be_demand = any(map(period_kinds, words)) or not _OF_DEMAND.isdisjoint(gist(text))
    periods = sum("period" in table.judge.fits(n) for n in table.lines)
    # With fewer periods than the plan has, this may be the missing one, misspelt.
    return periods >= len(run.records) and not may_be_demand


def _numbers_the_lines(amounts: tuple[float, ...]) -> bool:
    """Years, or a count such as 1, 2, 3."""
    steps = {b - a for a, b in pairwise(amounts)}
    return are_years(amounts) or (len(amounts) > 2 and steps == {1} and amounts[0] <= 1)


def _refuse_odd_labels(table: Table, line: int) -> None:
    strip, noun = table.strip, table.strip.noun
    for n, (field, fit) in enumerate(zip(table.run.fields, table.judge.fits(line))):
        cell = strip.cell(line, n)
        what = field.column.lower() if field.column != "Of" else "name"
        if field.column in ("Where", SPLIT) or fit not in ("blank", "unlike"):
            continue
        if isinstance(cell.value, Unreadable):
            raise UnfitError(cell, cell.value.reason)
        if fit == "blank":
            text = f"This {noun} has figures but no {what}, and is no total of the others."
            raise UnfitError(cell, f"{text} Fill in this cell, or remove the {noun}.")
        text = f"'{cell.text}' is not like the other {what}s, and its {noun} is no total of them."
        raise UnfitError(cell, f"{text} Correct it, or remove the {noun}.")


def _refuse_lost_labels(table: Table, content: list[int], kept: list[int]) -> None:
    """A blank label after a total would be read as that of the line before the total."""
    if len(kept) == len(content) or not any(field.has_blanks for field in table.run.fields):
        return
    strip = table.strip
    meant = dict(zip(content, carried(map(strip.labels_of, content))))
    for line, keys in zip(kept, carried(map(strip.labels_of, kept))):
        for n, (key, other) in enumerate(zip(keys, meant[line])):
            if (
                key != other
                and table.is_chosen(line)
                and table.run.columns[n] not in ("Where", SPLIT)
            ):
                text = (
                    f"This label is blank, and follows a {strip.noun} that is left out. Fill it in."
                )
                raise UnfitError(strip.cell(line, n), text)
