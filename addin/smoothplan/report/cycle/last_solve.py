"""What has changed since the last solve. Our own sheets are the record, so the file holds no other."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from itertools import count as counting
from itertools import takewhile
from typing import Any, NamedTuple

from smoothplan.cells.addresses import Position
from smoothplan.model.periods import period_labels
from smoothplan.report import ownership
from smoothplan.report.page import Page
from smoothplan.report.sheets.as_read import BY_PERIOD, INPUTS, VARIES
from smoothplan.report.sheets.product_grid import FLAT_LIST
from smoothplan.words import count, figure, listing, money

Cells = Mapping[Position, Any]
FIRST_TIME = "The next solve will list any change here."
NOTHING = "Nothing has changed since the last solve."
"""It takes the place of the other, so that the sheet keeps its layout and the file its size."""
_MOST_INPUTS, _MOST_MOVES = 4, 3


class Record(NamedTuple):
    """The result sheets that an earlier solve left."""

    marks: Mapping[str, str]
    """By role."""
    cells: Callable[[str], Cells]
    event: str = "the last solve"
    is_another_file: bool = False
    """It is an earlier copy, which may be of some other plan."""

    @classmethod
    def of_sheets(cls, marks: Mapping[str, str | None], cells: Callable[[str], Cells]) -> "Record":
        """From marks and cells by the name of the sheet."""
        names = ownership.by_role(marks)
        names.pop(ownership.AS_LINKED, None)  # A check writes that too, and is no solve.
        by_role = {role: marks[name] or "" for role, name in names.items()}
        return cls(by_role, lambda role: cells(names[role]))

    def as_written(self, role: str) -> Cells | None:
        """None if the sheet is gone, or was edited."""
        cells = self.cells(role) if role in self.marks else None
        is_ours = cells and ownership.is_untouched(self.marks[role], sorted(cells.items()))
        return cells if is_ours else None

    def shows(self, role: str, page: Page) -> bool:
        mark = self.marks.get(role, "")
        return not ownership.is_unfinished(mark) and ownership.shows(mark, page)


def since_last_solve(
    record: Record, pages: Mapping[str, Page], cost: float | None, profit: float | None, gap: float
) -> str | None:
    """``pages`` are the new Schedule and As read, by role. The rest is of the new plan."""
    if not record.marks:
        return None
    if all(record.shows(role, page) for role, page in pages.items()):
        return NOTHING.replace("the last solve", record.event)
    new = {role: dict(ownership.page_cells(page)) for role, page in pages.items()}
    old = {role: record.as_written(role) for role in ("Summary", *pages)}
    if record.is_another_file and not _is_the_same_plan(old["As read"], new["As read"]):
        return None
    said, is_alike = [], True
    if old["As read"]:
        (was, before), (span, now) = _inputs(old["As read"]), _inputs(new["As read"])
        said, is_alike = [_changed_inputs(before, now, was, span)], was == span
    else:
        said.append("Its inputs are not on record.")
    totals = _totals(old["Summary"], cost, profit, is_alike) if old["Summary"] else None
    moves = None
    if cost is not None and old["Schedule"] and old["Schedule"].get((0, 0)) == "Schedule":
        moves = _moves(_outputs(old["Schedule"]), _outputs(new["Schedule"]))
    if [*said, totals, moves] == [_NO_INPUT, _SAME_COST, _NO_MOVE]:
        return NOTHING.replace("the last solve", record.event)
    text = " ".join(filter(None, [*said, totals, moves, _MAY_VARY if gap else None]))
    return f"Since {record.event}: {text[0].lower()}{text[1:]}"


_NO_INPUT, _SAME_COST, _NO_MOVE = (
    "No input differs.",
    "The total cost is the same.",
    "No output has moved.",
)
_MAY_VARY = "A plan that is not proven the best can change from one solve to the next by itself."
Series = dict[str, Any]
"""By period; or one value under "", for all."""


def _is_the_same_plan(old: Cells | None, new: Cells) -> bool:
    """It has most of the same products, shifts and machines."""
    if old is None:
        return False
    before, now = ({row["For"] for row in _table(cells, INPUTS)} - {None} for cells in (old, new))
    return 2 * len(before & now) >= min(len(before), len(now))


def _table(cells: Cells, title: str | None) -> list[dict[Any, Any]]:
    """The rows of the table under this title, or of the first one, by their headings."""
    top = next((r for (r, c), v in cells.items() if c == 0 and v == title), None) if title else 2
    top = top and next((r for r in range(top + 1, top + 4) if (r, 1) in cells), None)
    if top is None:
        return []
    headings = [cells[top, c] for c in takewhile(lambda c: (top, c) in cells, counting())]
    rows = takewhile(lambda r: (r, 0) in cells, counting(top + 1))
    return [{h: cells.get((r, c)) for c, h in enumerate(headings)} for r in rows]


def _labelled(rows: list[dict[Any, Any]]) -> dict[Any, str]:
    periods = list(dict.fromkeys(row["Period"] for row in rows if row["Period"] != "Total"))
    return dict(zip(periods, period_labels(periods)))


def _inputs(cells: Cells) -> tuple[str, dict[str, Series]]:
    span = next((v for (_, c), v in cells.items() if c == 0 and str(v).startswith("Periods: ")), "")
    found: dict[str, Series] = {}
    for row in _table(cells, INPUTS):
        name = ": ".join(filter(None, (row["Input"], row["For"])))
        earlier = found.get(name, {}).get("")
        if row["Value"] != VARIES:
            found[name] = {"": row["Value"] if earlier is None else f"{earlier}; {row['Value']}"}
    rows = _table(cells, BY_PERIOD)
    if rows and "Period" in rows[0]:
        labels = _labelled(rows)
        for name in rows[0].keys() - {"Period"}:
            found[name] = {labels.get(row["Period"], "Total"): row[name] for row in rows}
    else:
        found |= {row.pop("Input"): row for row in rows}
    return span.removeprefix("Periods: ").partition(", each one")[0].rstrip("."), found


def _changed_inputs(old: dict[str, Series], new: dict[str, Series], was: str, span: str) -> str:
    found = [] if was == span else [f"the periods (were {was.replace(', ', ': ', 1)})"]
    names = sorted(old.keys() | new.keys(), key=lambda name: (not name.startswith("Demand"), name))
    shared = {""} | set().union(*old.values()) & set().union(*new.values())
    for name in names:
        before, now = old.get(name), new.get(name)
        if name in ("First period", "Last period") or (
            name.endswith(", for cover") and was != span
        ):
            continue
        if before is None or now is None:
            # An input that is only in periods which have come or gone was not touched.
            given = {t for t, value in (before or now or {}).items() if value is not None}
            if was == span or given & shared:
                found.append(f"{name} ({'added' if before is None else 'removed'})")
            continue
        periods = [t for t in (before if "" in now else now) if t in before or "" in before]
        pairs = {t: (before.get(t, before.get("")), now.get(t, now.get(""))) for t in periods}
        changed = {t: pair for t, pair in pairs.items() if _differ(*pair)}
        if len(changed) == 1 and name != "What if" and not name.startswith("What if: "):
            ((t, (a, b)),) = changed.items()
            found.append(f"{name}{f' in {_named(t)}' if t else ''} ({_shown(a)} to {_shown(b)})")
        elif changed:
            found.append(f"{name} in {count(len(changed), 'period')}" if len(changed) > 1 else name)
    return f"The inputs differ in {listing(found, _MOST_INPUTS)}." if found else _NO_INPUT


def _named(label: str) -> str:
    return f"period {label}" if label.isdigit() else label


def _differ(a: Any, b: Any) -> bool:
    if isinstance(a, float | int) and isinstance(b, float | int):
        return not math.isclose(a, b, rel_tol=1e-11)
    return bool(a != b)


def _shown(value: Any) -> str:
    return "blank" if value is None else value if isinstance(value, str) else f"{value:,.10g}"


def _totals(summary: Cells, cost: float | None, profit: float | None, is_alike: bool) -> str | None:
    before = summary.get((3, 1))
    if cost is None:
        return f"There was a plan then, at {money(before)}." if isinstance(before, float) else None
    if not isinstance(before, float):
        return "There was no plan then."
    old = next(
        (summary.get((r, 1)) for (r, c), v in summary.items() if c == 0 and v == "Profit"), None
    )
    said = [_rise("total cost", before, cost)]
    if isinstance(old, float) and profit is not None and _differ(old, profit):
        said.append(_rise("profit", old, profit))
    if not is_alike:
        said.append("The periods differ, so that is no like-for-like figure.")
    return " ".join(said)


def _rise(what: str, old: float, new: float) -> str:
    if not _differ(old, new):
        return _SAME_COST
    return f"The {what} {'rose' if new > old else 'fell'} by {money(abs(new - old))}, from {money(old)}."


def _outputs(cells: Cells) -> dict[str, Series]:
    """By product; under "" where there is only one."""
    rows = _table(cells, FLAT_LIST) or _table(cells, None)
    if not rows or not {"Period", "Output"} <= rows[0].keys():
        return {}
    labels, found = _labelled(rows), defaultdict[str, Series](dict)
    for row in (row for row in rows if row["Period"] in labels):
        product = row["Product"] if next(iter(row)) == "Product" else ""
        found[product][labels[row["Period"]]] = row["Output"]
    return found


def _moves(old: dict[str, Series], new: dict[str, Series]) -> str | None:
    def pairs() -> Iterator[tuple[float, str, str]]:
        for name in (name for name in new if name in old):
            for t in (t for t in new[name] if t in old[name]):
                before, now = old[name][t], new[name][t]
                yield (now - before) * (abs(now - before) > 1e-8 * max(now, before, 1e-3)), name, t

    found = sorted(pairs(), key=lambda move: -abs(move[0]))
    said = [
        f"{'up' if units > 0 else 'down'} {figure(abs(units))}{f' for {name}' if name else ''} in {_named(t)}"
        for units, name, t in found[:_MOST_MOVES]
        if units
    ]
    if not said:
        return _NO_MOVE if found and old.keys() == new.keys() else None
    has_more = any(units for units, *_ in found[_MOST_MOVES:])
    return f"{'The largest moves in output are' if has_more else 'Output is'} {listing(said)}."
