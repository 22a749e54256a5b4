"""Setup: put a Python with smoothplan in its fixed place, and have that one install the add-in.

It may run from the project's download, with no library at hand but Python's own.
"""

import contextlib
import itertools
import os
import shutil
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

from smoothplan.errors import SmoothplanError
from smoothplan.install import start_menu
from smoothplan.install.system import System
from smoothplan.version import VERSION

INSTALLED_WITH_PROBLEMS = 4
"""The exit code by which the new Python says that the add-in is in place, but doctor objects."""

_SOURCE = Path(__file__).with_name("source")
_LAUNCHERS = {
    False: ("smoothplan.cmd", "Uninstall.cmd"),
    True: ("Doctor.command", "Uninstall.command"),
}
_AS_BEFORE = "Nothing was changed."


def set_up(system: System, project: Path | None) -> int:
    """From the ``project``'s source, or else by copying the Python that is running."""
    print(f"Installing smoothplan {VERSION} in {system.program}", flush=True)
    earlier, runtime = system.recorded_python(), system.program / "python"
    if project is None and system.is_from_setup:  # It was unpacked right there.
        code = _finish(system.python)
    else:
        with _replacing(runtime):
            python = _build(runtime, project) if project else _copy(system.python, runtime)
            code = _finish(python)
    for name in _LAUNCHERS[system.is_mac]:
        write_launcher(name, system.program)
    start_menu.list_as_app(system)
    if earlier and earlier.exists() and not earlier.is_relative_to(system.program):
        print(f"Excel no longer uses the smoothplan of {earlier}. It was left as it is.")
    return int(code != 0)


def write_launcher(name: str, folder: Path) -> None:
    ending = "\r\n" if name.endswith(".cmd") else "\n"
    (folder / name).write_text((_SOURCE / name).read_text("ascii"), "ascii", newline=ending)
    (folder / name).chmod(0o755)


@contextlib.contextmanager
def _replacing(runtime: Path) -> Iterator[None]:
    """The old one comes back if the new one fails, or if an earlier Setup was cut short."""
    old, spent = runtime.with_name("python.old"), runtime.with_name("python.spent")
    try:
        runtime.parent.mkdir(parents=True, exist_ok=True)
        shutil.rmtree(spent, ignore_errors=True)
        if runtime.exists():
            runtime.rename(spent if old.exists() else old)
    except OSError as error:
        raise SmoothplanError(
            f"{runtime} cannot be replaced ({error.strerror}). Close Excel and any window that "
            f"runs smoothplan, and run Setup again. {_AS_BEFORE}"
        ) from None
    try:
        yield
    except BaseException:
        shutil.rmtree(runtime, ignore_errors=True)
        with contextlib.suppress(OSError):
            old.rename(runtime)
        raise
    finally:
        shutil.rmtree(spent, ignore_errors=True)
    with contextlib.suppress(OSError):
        old.rename(spent)  # In one step, so that half of it is never taken for a way back.
    shutil.rmtree(spent, ignore_errors=True)


def _copy(python: Path, runtime: Path) -> Path:
    total, done = sum(len(files) for *_, files in os.walk(python.parent)), itertools.count(1)

    def copy(source: str, target: str) -> None:
        # Contents alone: Windows marks each downloaded file, and would keep asking about it.
        shutil.copyfile(source, target)
        if (share := 100 * (n := next(done)) // total) > 100 * (n - 1) // total:
            print(f"\rCopying: {share}%", end="\n" if n == total else "", flush=True)

    try:
        shutil.copytree(python.parent, runtime, copy_function=copy)
    except OSError as error:
        raise SmoothplanError(
            f"The files could not be copied ({str(error)[:300]}). Check that the disk has 400 MB "
            f"free, unpack the download anew, and run Setup again. {_AS_BEFORE}"
        ) from None
    return runtime / python.name


def _build(runtime: Path, project: Path) -> Path:
    print("Fetching its libraries from the internet. This takes a few minutes.", flush=True)
    python = runtime / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
    pip: list[str | Path] = [
        python,
        "-P",
        "-m",
        "pip",
        "install",
        "--quiet",
        "--disable-pip-version-check",
    ]
    if subprocess.call([sys.executable, "-I", "-m", "venv", runtime]) or subprocess.call(
        [*pip, "--prefer-binary", project]
    ):
        raise SmoothplanError(
            "smoothplan's libraries could not be installed; the cause is above. Check the internet "
            "connection. If a library is not to be had for this Python, install Python 3.13 from "
            f"python.org. Then run Setup again. {_AS_BEFORE}"
        )
    return python


def _finish(python: Path) -> int:
    code = subprocess.call([python, "-P", "-m", "smoothplan.install", "finish"])
    if code not in (0, INSTALLED_WITH_PROBLEMS):
        raise SmoothplanError(
            "The add-in could not be installed; the cause is above. Any earlier version is kept."
        )
    return code
