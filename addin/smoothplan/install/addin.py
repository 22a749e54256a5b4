"""Put the add-in in place for one user, and take it out again."""

import contextlib
import re
from importlib import metadata
from pathlib import Path
from typing import NamedTuple

from pyopenvba import ExcelFile

from smoothplan.errors import SmoothplanError
from smoothplan.files import check_replaceable, make_folder, write_file
from smoothplan.install import start_menu
from smoothplan.install.build import build_addin, source
from smoothplan.install.manual import manual_files
from smoothplan.install.system import System
from smoothplan.templates.examples import EXAMPLES
from smoothplan.templates.new import blank_workbook, example_workbook
from smoothplan.version import VERSION

_STATE = ("smoothplan.log", "solve.lock", "excel-settings.json")
_MAC_REFUSES = (
    "macOS did not let this program write in Office's folders. Try again, and click Allow when "
    "asked about data from other apps. If you are not asked, turn on Terminal under System "
    "Settings, Privacy & Security, Full Disk Access, and open Terminal anew."
)


class Installed(NamedTuple):
    mismatch: str | None
    """How its versions differ from this program's."""
    is_signed: bool


def read_addin(path: Path) -> Installed | None:
    """None if it is missing or damaged."""
    try:
        with ExcelFile(path) as book:
            code, is_signed = "".join(book.vba_modules().values()), book.vba_signature().present
    except Exception:
        return None
    for name, wanted in (("ADDIN", VERSION), ("XLWINGS", metadata.version("xlwings"))):
        found = re.search(rf'{name}_VERSION As String = "([^"]*)"', code)
        if not found or found[1] != wanted:
            text = f"It was built for version {found and found[1]}, but {wanted} is installed."
            return Installed(text, is_signed)
    return Installed(None, is_signed)


def template_paths(system: System) -> list[Path]:
    return [system.templates / f"{name}.xlsx" for name in ("blank", *EXAMPLES)]


def install(system: System) -> None:
    files = {} if _is_kept(system.addin) else {system.addin: build_addin()}
    files |= {path: source(path.name).encode() for path in system.scripts}
    for path in template_paths(system):
        files[path] = blank_workbook() if path.stem == "blank" else example_workbook(path.stem)
    files |= {system.manual / name: data for name, data in manual_files().items()}
    files[system.record] = f"{system.python}\n".encode(system.encoding)
    try:
        for path in files:
            make_folder(path.parent)
            check_replaceable(path)
        for path, data in files.items():
            write_file(path, data)
    except SmoothplanError as error:
        if system.is_mac and isinstance(error.__cause__, PermissionError):
            raise SmoothplanError(_MAC_REFUSES) from error
        raise
    # Release 0.1.0 put it in the usual folder, wherever Excel looked.
    if system.usual_addin.exists() and not system.usual_addin.samefile(system.addin):
        _remove(system, system.usual_addin)
    start_menu.add_entries(system)


def _is_kept(addin: Path) -> bool:
    """Where a company signs the add-in, an unsigned one in its place would not load."""
    installed = read_addin(addin)
    if installed and installed.is_signed and installed.mismatch:
        raise SmoothplanError(
            f"{addin} is signed, so it was not replaced, and nothing was changed. "
            f"{installed.mismatch} Ask whoever signed it for the new version, which "
            "'smoothplan excel build' writes; or delete it to use an unsigned one. Then install again."
        )
    return bool(installed and installed.is_signed)


def uninstall(system: System) -> list[Path]:
    """The files that were removed. Workbooks are never touched."""
    ours = [system.addin, system.usual_addin, system.record, *system.scripts]
    ours += [*template_paths(system), *start_menu.entry_paths(system)]
    removed = [path for path in ours if _remove(system, path)]
    for path in (*system.manual.glob("*.html"), *system.manual.glob("*.png")):
        _remove(system, path)
    for name in _STATE:
        _remove(system, system.folder / name)
    for folder in (system.manual, system.templates, system.folder):
        with contextlib.suppress(OSError):  # Only if empty.
            folder.rmdir()
    return removed


def _remove(system: System, path: Path) -> bool:
    try:
        path.unlink()
    except FileNotFoundError:
        return False
    except OSError as error:
        is_refused = system.is_mac and isinstance(error, PermissionError)
        remedy = _MAC_REFUSES if is_refused else "Close Excel and try again."
        raise SmoothplanError(f"{path} cannot be removed ({error.strerror}). {remedy}") from None
    return True
