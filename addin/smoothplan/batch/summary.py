"""One line for each workbook: as a formatted workbook, and as CSV or JSON."""

import contextlib
import csv
import io
import json
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from smoothplan.batch.ledger import Row
from smoothplan.errors import SmoothplanError
from smoothplan.files import (
    OUR_COPY,
    WriteError,
    check_replaceable,
    is_our_copy,
    write_file,
    write_solved_copy,
)
from smoothplan.words import count, money

SUMMARY = "batch-summary"
_MOST_SCENARIO_COLUMNS = 20
_IN_WORDS = {
    "optimal": "solved",
    "infeasible": "no plan",
    "invalid": "bad input",
    "stopped": "not proven",
    "failed": "failed",
    "pending": "not run",
}


def tally(rows: Sequence[Row]) -> str:
    times = Counter(row["status"] for row in rows)
    parts = [f"{times[status]:,} {words}" for status, words in _IN_WORDS.items() if times[status]]
    passed = sum(bool(row.get("passed_over")) for row in rows)
    skipped = sum(row["skipped"] for row in rows)
    return (
        f"{count(len(rows), 'workbook')}: {', '.join(parts)}"
        + (f" ({skipped:,} unchanged)" if skipped else "")
        + (f"; numbers were passed over in {passed:,}" if passed else "")
    )


def remove_summaries(out: Path) -> None:
    """If this run is killed, the last run's summary must not be taken for it."""
    paths = [out / f"{SUMMARY}{suffix}" for suffix in (".csv", ".json", ".xlsx")]
    for path in paths:
        check_replaceable(path)
    for path in paths:
        with contextlib.suppress(OSError):
            if path.suffix != ".xlsx" or is_our_copy(path.read_bytes()):
                path.unlink()


def write_summaries(out: Path, rows: Sequence[Row], form: str) -> None:
    columns = _columns(rows)
    text = json.dumps({"files": rows}, indent=1).encode() if form == "json" else _csv(columns)
    failures = []
    for write, suffix, data in (
        (write_file, form, text),
        (write_solved_copy, "xlsx", _workbook(columns, rows)),
    ):
        try:
            write(out / f"{SUMMARY}.{suffix}", data)
        except WriteError as error:
            failures.append(f"{error.path.name} could not be written. {error.cause}.")
    if failures:
        raise SmoothplanError(
            f"The results are in {out} ({tally(rows)}), but {' '.join(failures)} "
            "With --skip-unchanged, a second run keeps these results."
        )


def _columns(rows: Sequence[Row]) -> dict[str, list[Any]]:
    """No cell starts with a user's own text, so none can be taken for a formula or a number."""
    costs = [{s["name"]: s["total_cost"] for s in row["scenarios"]} for row in rows]
    shown = [
        name
        for name, _ in Counter(n for each in costs for n in each).most_common(
            _MOST_SCENARIO_COLUMNS
        )
    ]
    files = [row["file"].encode(errors="replace").decode() for row in rows]
    columns = {
        "File": [
            name if name[:1].isalpha() or name.startswith(("/", ".", "\\")) else f"./{name}"
            for name in files
        ],
        "Status": [row["status"] for row in rows],
        "Total cost": [row["total_cost"] for row in rows],
    } | {f"Scenario: {name}": [each.get(name) for each in costs] for name in shown}
    if any("profit" in row for row in rows):
        profits = [{s["name"]: s.get("profit") for s in row["scenarios"]} for row in rows]
        columns["Profit"] = [row.get("profit") for row in rows]
        columns |= {f"Profit: {name}": [each.get(name) for each in profits] for name in shown}
    if any(mine := [row.get("my_plan") for row in rows]):
        columns["Saving against My plan"] = [
            each and ("breaks a limit" if each["status"] == "infeasible" else each["saving"])
            for each in mine
        ]
    others = [
        "; ".join(
            f"for {n}, {money(c)}" for n, c in each.items() if n not in shown and c is not None
        )
        for each in costs
    ]
    if any(others):
        columns["Other scenarios"] = [text or None for text in others]
    problems = [row["problem"] and row["problem"].encode(errors="replace").decode() for row in rows]
    columns["First problem"] = problems
    if any(passed := [row.get("passed_over") for row in rows]):
        columns["Passed over"] = [
            text and text.encode(errors="replace").decode() for text in passed
        ]
    return columns


def _csv(columns: dict[str, list[Any]]) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerows([columns, *zip(*columns.values())])
    return text.getvalue().encode("utf-8-sig")  # Without the mark, Excel garbles accents.


def _workbook(columns: dict[str, list[Any]], rows: Sequence[Row]) -> bytes:
    from smoothplan.report.builder import Column, PageBuilder
    from smoothplan.xlsx.render import render

    page = PageBuilder("Batch", "Batch summary", tally(rows), columns=3)
    in_words = columns | {"Status": [_IN_WORDS[status] for status in columns["Status"]]}
    is_money = ("Total cost", "Scenario: ", "Profit", "Saving")
    page.table(
        [Column(t, v, "money" if t.startswith(is_money) else "text") for t, v in in_words.items()],
        always_printed=True,
    )
    return render([page.finish()]).to_bytes(OUR_COPY)
