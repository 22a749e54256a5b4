"""Time whole processes side by side, and find their peak memory."""

import contextlib
import os
import statistics
import subprocess
import time
from typing import NamedTuple

import psutil

# As on a user's machine: numpy picks its own kernel, and Python keeps compiled modules.
_ENVIRONMENT = {
    k: v for k, v in os.environ.items() if not k.startswith(("OPENBLAS_", "PYTHONDONTWRITE"))
}


class Measure(NamedTuple):
    seconds: float
    megabytes: float
    printed: str


def _start(command):
    return psutil.Popen(
        [*map(str, command)],
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        text=True,
        env=_ENVIRONMENT,
    )


def _peak(command):
    """Summed over the process and its children. Sampling costs time, so this run is not timed."""
    most = 0
    with _start(command) as process:
        while process.poll() is None:
            with contextlib.suppress(psutil.Error):
                family = [process, *process.children(recursive=True)]
                most = max(most, sum(member.memory_info().rss for member in family))
            time.sleep(0.004)
        printed = process.stdout.read()
        assert process.returncode in (0, 3) or "reached its time limit" in printed, command
        return most / 1e6, printed


def once(command):
    """For one that ends by the clock, and may print much. Its memory is sampled seldom, in the same run."""
    start, most = time.perf_counter(), 0
    with _start(command) as process:
        while True:
            with contextlib.suppress(psutil.Error):
                most = max(most, process.memory_info().rss)
            with contextlib.suppress(subprocess.TimeoutExpired):
                printed = process.communicate(timeout=0.1)[0]
                return Measure(time.perf_counter() - start, most / 1e6, printed)


def side_by_side(*commands, repeats):
    """The commands take turns, so that a change in load falls on all alike. Times are medians."""
    peaks = [_peak(command) for command in commands]
    times = [[] for _ in commands]
    for _ in range(repeats):
        for command, taken in zip(commands, times):
            start = time.perf_counter()
            with _start(command) as process:
                process.communicate()
            taken.append(time.perf_counter() - start)
    return [Measure(statistics.median(taken), *peak) for taken, peak in zip(times, peaks)]
