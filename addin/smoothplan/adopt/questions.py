"""The rows ? and Ignore: few enough to be read, each over a whole table or series."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence

from smoothplan.adopt.accounts import Accounts
from smoothplan.adopt.rows import Proposed, merged, rows_for
from smoothplan.adopt.tables.figures import Figure
from smoothplan.adopt.terms import Term
from smoothplan.catalogue import links
from smoothplan.cells.ranges import Range
from smoothplan.words import listing

_MOST_FROM_A_TABLE, _MOST_RANGES = 3, 25


def question_rows(accounts: Accounts, most: int) -> list[Proposed]:
    """A row for each table or series; and for each sheet or more, where those would be too many."""
    touched = {figure.table for figure in (*accounts.used, *accounts.ignored)}
    homes = {figure.sheet.name for figure in accounts.used}
    by_table: dict[Hashable, list[Figure]] = defaultdict(list)
    for figure in accounts.asked:
        by_table[figure.table].append(figure)

    def finest(figure: Figure) -> Hashable:
        own = by_table[figure.table]
        is_list = figure.is_single and all(len(each.names) < 2 for each in own)
        is_apart = (figure.table in touched or is_list or not homes) and len(
            own
        ) <= _MOST_FROM_A_TABLE
        return (
            figure
            if is_apart or (accounts.asked[figure] and len(own) <= 2 * _MOST_FROM_A_TABLE)
            else figure.table
        )

    def elsewhere(
        key: Callable[[Figure], Hashable], at_home: Callable[[Figure], Hashable]
    ) -> Callable[[Figure], Hashable]:
        return lambda figure: at_home(figure) if figure.sheet.name in homes else key(figure)

    groupings: list[Callable[[Figure], Hashable]] = [
        finest,
        elsewhere(lambda figure: figure.sheet.name, finest),
        elsewhere(lambda figure: "", finest),
        elsewhere(lambda figure: "", lambda figure: figure.table),
        elsewhere(lambda figure: "", lambda figure: figure.sheet.name),
    ]
    for key in groupings:
        groups: dict[Hashable, list[Figure]] = defaultdict(list)
        for figure in accounts.asked:
            groups[key(figure)].append(figure)
        if len(groups) <= most:
            break
    return [_question(figures, accounts) for figures in groups.values()]


def _question(figures: list[Figure], accounts: Accounts) -> Proposed:
    reasons = list(dict.fromkeys(filter(None, map(accounts.asked.get, figures))))
    place = f", from {figures[0].first.address}" if figures[1:] else f", in {figures[0].range}"
    note = " ".join(
        [f"{described(figures)}{place}: not placed.", *reasons[: 1 if figures[1:] else None]]
    )
    return row_over(links.UNPLACED, figures, note)


def ignored_rows(accounts: Accounts) -> list[Proposed]:
    """Only typed figures, and only on the sheets that the plan uses."""
    homes, groups = {figure.sheet.name for figure in accounts.used}, defaultdict(list)
    for figure, reason in accounts.ignored.items():
        if figure.typed and figure.sheet.name in homes:
            groups[figure.sheet.name, reason].append(figure)
    return [
        row_over(links.IGNORE, figures, f"{described(figures)}: {reason}.")
        for (_, reason), figures in groups.items()
    ]


def described(figures: Sequence[Figure]) -> str:
    labels = [f"'{figure.label[:50]}'" for figure in figures if figure.label]
    sheets = list(dict.fromkeys(figure.sheet.name for figure in figures))
    where = f" on {listing(sheets, 4)}" if sheets[1:] else ""
    return f"{listing(list(dict.fromkeys(labels)), 6) or 'Figures with no label'}{where}"


def row_over(name: str, figures: Sequence[Figure], note: str) -> Proposed:
    """With their labels if they are one block, so that picking an input is all that is left to do."""
    rows = merged([row for figure in figures[:500] for row in rows_for(name, Term.of(figure))])
    if len(rows) == 1:
        return Proposed(name, rows[0].row, note, figures)
    by_table: dict[Hashable, list[Range]] = defaultdict(list)
    for figure in figures:
        by_table[figure.table].append(figure.range)
    ranges = [figure.range for figure in figures]
    if len(ranges) > _MOST_RANGES // 2:
        ranges = list(map(_around, by_table.values()))
    if len(ranges) > _MOST_RANGES:
        ranges = [
            _around([r for r in ranges if r.sheet == s])
            for s in dict.fromkeys(r.sheet for r in ranges)
        ]
    return Proposed(name, {"Cells": ranges[:_MOST_RANGES]}, note, figures)


def _around(ranges: list[Range]) -> Range:
    tops, lefts, bottoms, rights = zip(*(each.area for each in ranges))
    return Range(ranges[0].sheet, (min(tops), min(lefts), max(bottoms), max(rights)))
