"""One workbook, as bytes in and bytes out, so that it can be solved anywhere."""

import threading
from typing import Any

from smoothplan.batch.ledger import Row
from smoothplan.errors import Message, SmoothplanError, passed_over, with_level
from smoothplan.log import unexpected
from smoothplan.version import VERSION
from smoothplan.words import count
from smoothplan.worker import Worker, WorkerLost

Outcome = tuple[Row, bytes | None, bool]
"""The summary's row, the solved workbook, and whether that is a new .xlsx."""

_workers: dict[int, Worker] = {}


def run_job(
    data: bytes,
    settings: dict[str, Any],
    seconds: float,
    version: str,
    earlier: bytes | None = None,
    plan: tuple[bytes, str] | None = None,
) -> Outcome:
    """Runs in a thread, here or on a Dask worker. Each thread has a child process of its own."""
    if version != VERSION:
        return failure(
            SmoothplanError(
                f"A worker has smoothplan {VERSION}, not {version}. Install the same on all."
            )
        )
    worker = _workers.setdefault(threading.get_ident(), Worker())
    try:
        outcome: Outcome = worker.call(
            f"{__name__}:solve_job", data, settings, earlier, plan, seconds=seconds
        )
    except WorkerLost as lost:
        text = "The process that was solving it died, perhaps for lack of memory. Try it by itself."
        if lost.out_of_time:
            text = f"It was not done after {count(seconds, 'second')}. Raise --timeout, or try it by itself."
        return failure(SmoothplanError(text))
    return outcome


def stop_workers() -> None:
    for worker in list(_workers.values()):
        worker.close()
    _workers.clear()


def solve_job(
    data: bytes, settings: dict[str, Any], earlier: bytes | None, plan: tuple[bytes, str] | None
) -> Outcome:
    try:
        from smoothplan.workbook import LinkedPlan, solve_bytes

        solved = solve_bytes(
            data, settings, earlier=earlier, plan=LinkedPlan(*plan) if plan else None
        )
    except Exception as error:
        return failure(error if isinstance(error, SmoothplanError) else unexpected(error))
    result = solved.result
    row = _row(result.status, result.messages) | {
        "total_cost": result.total_cost,
        "scenarios": [
            {"name": s.name, "commitment": s.commitment, "total_cost": s.total_cost}
            | ({} if s.profit is None else {"profit": s.profit})
            for s in result.scenarios
        ],
    }
    row |= {} if result.profit is None else {"profit": result.profit}
    if mine := result.my_plan:
        row["my_plan"] = {
            "status": mine.status,
            "total_cost": mine.total_cost,
            "saving": mine.saving,
        }
    return row, solved.data, solved.is_new_file


def failure(error: SmoothplanError) -> Outcome:
    return _row(error.status, error.messages), None, False


def _row(status: str, messages: tuple[Message, ...]) -> Row:
    first = next((m for m in messages if m.level != "note"), None)
    problem = with_level(first) if first else None
    return {
        "status": status,
        "total_cost": None,
        "scenarios": [],
        "problem": problem,
        "passed_over": passed_over(messages),
    }
