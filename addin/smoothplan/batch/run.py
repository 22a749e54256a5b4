"""Hand out the workbooks, and write each result as it comes back."""

import contextlib
import os
from collections.abc import Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, wait
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from smoothplan.batch import ledger
from smoothplan.batch.discover import Item
from smoothplan.batch.job import Outcome, failure, run_job
from smoothplan.batch.ledger import Row
from smoothplan.batch.pools import Pool
from smoothplan.errors import SmoothplanError
from smoothplan.files import earlier_copy, free_name, make_folder, read_file, write_solved_copy
from smoothplan.version import VERSION


@dataclass
class Batch:
    out: Path
    settings: dict[str, Any]
    seconds: float
    skip_unchanged: bool
    plan: bytes | None = None
    """Whose links are followed into each file."""

    def run(self, items: Sequence[Item], pool: Pool) -> Iterator[tuple[Item, Row]]:
        """Each workbook's row, in the order in which they finish."""
        done_before = ledger.read_ledger(self.out) if self.skip_unchanged else {}
        running: dict[Future[Outcome], tuple[Item, str]] = {}
        for item in items:
            try:
                data = read_file(item.source)
            except SmoothplanError as error:
                yield item, self._store(item, None, failure(error))
                continue
            key, old = (
                ledger.fingerprint(data + (self.plan or b""), self.settings),
                done_before.get(item.name.as_posix()),
            )
            if old and old["key"] == key and (self.out / old["row"]["output"]).is_file():
                yield item, old["row"] | {"file": str(item.source), "skipped": True}
                continue
            plan = None if self.plan is None else (self.plan, item.source.stem)
            earlier = earlier_copy(self.out / item.name)
            job = data, self.settings, self.seconds, VERSION, earlier, plan
            running[pool.executor.submit(run_job, *job)] = item, key
            while len(running) >= pool.at_once:
                yield from self._collect(running, pool)
        while running:
            yield from self._collect(running, pool)

    def _collect(
        self, running: dict[Future[Outcome], tuple[Item, str]], pool: Pool
    ) -> Iterator[tuple[Item, Row]]:
        finished = wait(running, 0.5, FIRST_COMPLETED).done
        if not finished:
            pool.check()
        for future in finished:
            item, key = running.pop(future)
            try:
                outcome = future.result()
            except Exception as error:
                text = f"It could not be handed to a worker ({type(error).__name__})."
                outcome = failure(
                    SmoothplanError(f"{text} Check that each has smoothplan {VERSION}.")
                )
            yield item, self._store(item, key, outcome)

    def _store(self, item: Item, key: str | None, outcome: Outcome) -> Row:
        row, data, is_new_file = outcome
        name = item.name.with_suffix(".xlsx") if is_new_file else item.name
        output = None
        if data is not None:
            try:
                make_folder((self.out / name).parent)
                # Forgotten first: a kill must not leave the old row beside the new workbook.
                ledger.record(self.out, item.name, None, {})
                for kept in write_solved_copy(self.out / name, data, item.source):
                    row["problem"] = row["problem"] or f"Warning: {kept}"
                output = name.as_posix()
            except SmoothplanError as error:
                row = failure(error)[0]
                if os.path.isfile(self.out / name):  # It is open or read-only, so it stays.
                    row["problem"] += f" {name.name} is OUT OF DATE: it is from an earlier run."
        else:
            _retire(self.out / name)
        row = {"file": str(item.source), "output": output, **row, "skipped": False}
        is_final = output and row["status"] in ("optimal", "infeasible")
        ledger.record(self.out, item.name, key if is_final else None, row)
        return row


def _retire(old: Path) -> None:
    """An earlier result must not pass for this run's."""
    if os.path.isfile(old):
        with contextlib.suppress(OSError):
            old.rename(free_name(old, "out of date"))
