"""The things that start with a double click. Each imports only what it needs."""

import contextlib
import io
import subprocess
import sys
from pathlib import Path

from smoothplan.errors import SmoothplanError
from smoothplan.install import setup, start_menu
from smoothplan.install.system import System
from smoothplan.log import unexpected

NEXT_STEPS = (
    "Installed. Start Excel again. On the smoothplan tab, click New plan, choose an example, and "
    "click Solve. To see whether it works in your Excel, click Help, Self-test."
)


def main(arguments: list[str]) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace", line_buffering=True)
    try:
        match arguments:
            case ["setup", *project]:
                return setup.set_up(System.current(), Path(project[0]) if project else None)
            case ["finish"]:
                return _finish()
            case ["uninstall"]:
                return _uninstall()
            case ["doctor"]:
                return _in_a_window("excel", "doctor")
            case ["solve"]:
                return _in_a_window("solve", "--live")
            case ["drop", *files]:
                return _dropped(files)
        raise SmoothplanError("This is for Setup and the Start menu. See 'smoothplan --help'.")
    except KeyboardInterrupt:
        print("Interrupted.")
    except Exception as error:
        print(f"Error: {error if isinstance(error, SmoothplanError) else unexpected(error)}")
    return 1


def _finish() -> int:
    """Runs in the new Python. One that cannot solve must not replace one that can."""
    from smoothplan.install import addin, doctor

    print("Checking.")
    system = System.current().with_excels_startup()
    works, said = system.run_python(system.python, "-m", "smoothplan.install.probes", "solve")
    if not works:
        raise SmoothplanError(
            f"smoothplan does not run on this computer ({doctor.last_line(said)}). If an antivirus "
            "program removed a file, allow it there and unpack the download anew."
        )
    addin.install(system)
    findings = doctor.examine(system)
    print(*findings, "", sep="\n")
    if any(finding.problem for finding in findings):
        print("smoothplan is in place, but will not fully work until each PROBLEM above is fixed.")
        return setup.INSTALLED_WITH_PROBLEMS
    print(
        NEXT_STEPS
        if system.is_mac or system.excel_version
        else f"Installed. {doctor.WITHOUT_EXCEL}"
    )
    return 0


def _uninstall() -> int:
    """A running program cannot delete itself on Windows, so the calling script does that."""
    from smoothplan.install import addin

    addin.uninstall(System.current().with_excels_startup())
    start_menu.unlist_as_app()
    return 0


def _in_a_window(*command: str) -> int:
    """The window would close before it could be read."""
    code = subprocess.call([sys.executable, "-P", "-m", "smoothplan", *command])
    _wait()
    return code


def _dropped(files: list[str]) -> int:
    from smoothplan.install.drop import solve_dropped

    code, must_stay = solve_dropped([Path(file) for file in files])
    if not files:
        print(
            "Drag a saved planning workbook onto this shortcut, or right-click it and choose Send to,"
        )
        print(f"smoothplan. To start one, copy an example from {System.current().templates}")
    if must_stay or not files:
        _wait()
    return code


def _wait() -> None:
    with contextlib.suppress(EOFError):
        input("\nPress Enter to close this window.")
