"""The command for many workbooks."""

import contextlib
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import click

from smoothplan.cli import output
from smoothplan.cli.workbooks import (
    PATH,
    SECONDS,
    json_option,
    links_option,
    overrides,
    solve_options,
)
from smoothplan.errors import EXIT_CODES, SmoothplanError
from smoothplan.progress import stage

_MOST_LISTED = 10


@click.command()
@click.argument("paths", metavar="PATH...", nargs=-1, required=True)
@click.option(
    "--out", type=PATH, required=True, metavar="DIR", help="For the results and the summary."
)
@click.option(
    "--jobs",
    type=click.IntRange(1),
    metavar="N",
    help="At a time. The default is one for each core.",
)
@click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster.")
@click.option(
    "--skip-unchanged", is_flag=True, help="Keep the results of workbooks that have not changed."
)
@click.option(
    "--summary",
    "form",
    type=click.Choice(["csv", "json"]),
    default="csv",
    help="Beside the summary workbook.",
)
@click.option(
    "--timeout",
    type=SECONDS,
    default=600,
    metavar="SECONDS",
    help="Give up on a workbook after this long (600).",
)
@links_option
@solve_options
@json_option
def batch(
    paths: tuple[str, ...],
    out: Path,
    jobs: int | None,
    scheduler: str | None,
    skip_unchanged: bool,
    form: str,
    timeout: float,
    links: Path | None,
    time_limit: float | None,
    good_enough: float | None,
    no_curve: bool,
    as_json: bool,
) -> int:
    """Solve files, folders and patterns such as "plans/**/*.xlsx"."""
    from smoothplan.batch import pools, summary
    from smoothplan.batch.discover import discover
    from smoothplan.batch.run import Batch
    from smoothplan.files import make_folder, read_file, remove_partial_files

    plan = None if links is None else read_file(links)
    items = discover(paths, out, links)
    pending: dict[str, Any] = {
        "output": None,
        "status": "pending",
        "total_cost": None,
        "scenarios": [],
        "problem": None,
        "passed_over": None,
        "skipped": False,
    }
    rows = {item: {"file": str(item.source), **pending} for item in items}
    work = Batch(out, overrides(time_limit, good_enough, no_curve), timeout, skip_unchanged, plan)
    with pools.dask_pool(scheduler, jobs) if scheduler else pools.local_pool(jobs) as pool:
        make_folder(out)
        summary.remove_summaries(out)
        remove_partial_files(out)
        try:
            with _ending_politely(), _progress(len(items), as_json) as show:
                for done, (item, row) in enumerate(work.run(items, pool), 1):
                    rows[item] = row
                    show(done)
        except OSError as error:
            raise SmoothplanError(
                f"{out} cannot be written ({error.strerror}). Fix that, and run again."
            ) from None
        finally:
            summary.write_summaries(out, list(rows.values()), form)

    unsolved = [row for row in rows.values() if row["status"] != "optimal"]
    # The most serious code wins: 1, then 2, then 3.
    code = min((EXIT_CODES[str(row["status"])] for row in unsolved), default=0)
    if as_json:
        output.say_json({"files": list(rows.values())})
    else:
        output.say(f"{row['file']}: {row['problem']}" for row in unsolved[:_MOST_LISTED])
        output.say(
            [summary.tally(list(rows.values())), f"Wrote {out / summary.SUMMARY}.xlsx and .{form}"]
        )
    return code


@contextlib.contextmanager
def _ending_politely() -> Iterator[None]:
    """Treat a request to terminate as Ctrl-C, so that the summary is still written."""
    is_main = threading.current_thread() is threading.main_thread()
    before = signal.signal(signal.SIGTERM, signal.default_int_handler) if is_main else None
    try:
        yield
    finally:
        if is_main:
            signal.signal(signal.SIGTERM, before)


@contextlib.contextmanager
def _progress(total: int, as_json: bool) -> Iterator[Callable[[int], None]]:
    """A bar on a terminal, and lines in a log."""
    if sys.stderr.isatty():
        with click.progressbar(
            length=total, label="Solving", show_pos=True, file=sys.stderr
        ) as bar:
            yield lambda _: bar.update(1)
        return

    def show(done: int) -> None:
        stage(f"{done:,} of {total:,} workbooks done")

    with output.working(as_json):
        show(0)
        yield show
