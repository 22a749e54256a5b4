"""Read and write whole files so that no failure can leave half of one."""

import contextlib
import errno
import functools
import hashlib
import io
import itertools
import os
import shutil
import sys
import time
import zipfile
from pathlib import Path
from typing import BinaryIO

from smoothplan.errors import InputError, Message, SmoothplanError
from smoothplan.file_names import check_name, length_advice

MOST_MEGABYTES = 200
PARTIAL = ".smoothplan-partial"
"""The ending of a file that is still being written."""

OUR_COPY = (1981, 10, 1, 19, 57, 0)
"""The time on each part of a solved copy. Any program that saves the copy replaces it."""

_swept: set[Path] = set()
_IS_OPEN = "It is open in Excel or another program: close it and try again"


def read_file(path: Path) -> bytes:
    check_name(path)
    try:
        if not path.is_file():
            if advice := length_advice(path):
                raise InputError(f"{path} was not found. {advice}.")
            what = "is not a file" if path.exists() else "does not exist"
            raise InputError(f"{path} {what}. Check the name and the folder.")
        if path.stat().st_size > MOST_MEGABYTES * 1e6:
            raise InputError(
                f"{path} is over {MOST_MEGABYTES} MB. Copy the input sheets into a new workbook."
            )
        return path.read_bytes()
    except OSError as error:
        raise InputError(
            f"{path} cannot be read ({error.strerror}). Close it in other programs, and check "
            "that you may open it."
        ) from None


def export_files(folder: Path, plan: Path) -> list[Path]:
    """The workbooks and CSV files in a folder, but for the plan, our results and hidden files."""
    endings = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".xlsb", ".ods")
    found = [
        path
        for path in sorted(folder.iterdir())
        if path.suffix.lower() in endings and not path.name.startswith((".", "~$"))
        if "-solved" not in path.stem and os.path.realpath(path) != os.path.realpath(plan)
    ]
    if not found:
        raise InputError(f"{folder} has no workbook or CSV file. Check the name of the folder.")
    return found


def earlier_copy(path: Path) -> bytes | None:
    with contextlib.suppress(SmoothplanError):
        return read_file(path)
    return None


def solved_suffix(path: Path, is_new_file: bool) -> str:
    is_open_xml = path.suffix.lower() in (".xlsx", ".xlsm", ".xltx", ".xltm")
    return path.suffix if is_open_xml and not is_new_file else ".xlsx"


def solved_path(path: Path, is_new_file: bool) -> Path:
    return path.parent / f"{path.stem}-solved{solved_suffix(path, is_new_file)}"


def free_name(path: Path, remark: str) -> Path:
    """The first unused name like "plan (remark 1).xlsx"."""
    names = (path.with_stem(f"{path.stem} ({remark} {n})") for n in itertools.count(1))
    return next(name for name in names if not os.path.exists(name))


class WriteError(SmoothplanError):
    """One file is as it was. A caller that has changed others must say so, with `cause`."""

    def __init__(self, path: Path, cause: str) -> None:
        super().__init__(path, cause)
        self.path, self.cause = path, cause

    def __str__(self) -> str:
        return f"{self.path} could not be written, and nothing was changed. {self.cause}."


def write_file(path: Path, data: bytes, like: Path | None = None) -> None:
    """All of it or nothing. A new file is no more open to others than ``like`` is."""
    check_replaceable(path)
    path = Path(os.path.realpath(path))
    partial = path.parent / f".{os.urandom(6).hex()}{PARTIAL}"
    _remove_old_partial_files(path.parent)
    try:
        mode = _mode(path, like)
        if not _written_unseen(partial, data, mode):
            with open(partial, "xb", opener=functools.partial(os.open, mode=mode)) as out:
                _write_through(out, data)
        with contextlib.suppress(OSError):
            shutil.copymode(path, partial)
        if _gets_its_owner(partial, path):
            os.replace(partial, path)
        else:
            _overwrite(path, data, partial)
    except OSError as error:
        raise WriteError(path, _cause(error, path, partial)) from error
    finally:
        with contextlib.suppress(OSError):
            partial.unlink()


def _written_unseen(partial: Path, data: bytes, mode: int) -> bool:
    """Linux can name a file after it is written, so that not even a kill leaves half of one."""
    if sys.platform != "linux":
        return False
    try:
        with open(os.open(partial.parent, os.O_TMPFILE | os.O_WRONLY, mode), "wb") as out:
            _write_through(out, data)
            os.link(f"/proc/self/fd/{out.fileno()}", partial, src_dir_fd=out.fileno())
    except OSError:  # The usual way will succeed, or tell why not.
        return False
    return True


def _write_through(out: BinaryIO, data: bytes) -> None:
    out.write(data)
    out.flush()
    os.fsync(out.fileno())


def _mode(*models: Path | None) -> int:
    modes = (os.stat(path).st_mode for path in models if path and os.path.isfile(path))
    return next(modes, 0o666) & 0o666 | 0o600


def _gets_its_owner(partial: Path, path: Path) -> bool:
    if sys.platform == "win32" or not os.path.isfile(path):
        return True
    old = path.stat()
    with contextlib.suppress(OSError):
        os.chown(partial, old.st_uid, old.st_gid)
    return partial.stat().st_uid == old.st_uid


def _overwrite(path: Path, data: bytes, whole: Path) -> None:
    """Replacing a colleague's file would take it from them. A whole copy stands by meanwhile."""
    spare = whole.rename(free_name(path, "being saved"))
    try:
        with path.open("r+b") as out:
            _write_through(out, data)
            out.truncate()
    except OSError as error:
        raise SmoothplanError(
            f"{path} was not written whole ({error.strerror}). Use {spare.name}."
        ) from error
    spare.unlink()


def _remove_old_partial_files(folder: Path) -> None:
    """What a kill left. A younger one may belong to another run."""
    with contextlib.suppress(OSError):
        for path in folder.glob(f".*{PARTIAL}") if folder not in _swept else ():
            if path.stat().st_mtime < time.time() - 600:
                path.unlink()
    _swept.add(folder)


def _cause(error: OSError, path: Path, partial: Path) -> str:
    if error.errno == errno.ENOSPC:
        return "The disk is full: free some space, or write somewhere else"
    if isinstance(error, PermissionError) and os.path.exists(partial):
        return _IS_OPEN
    if isinstance(error, PermissionError) or error.errno == errno.EROFS:
        return "You may not write in its folder: ask for access, or write somewhere else"
    if advice := length_advice(path) or length_advice(partial):
        return advice
    if error.errno == errno.ENOENT:
        return "Its folder does not exist: create it, or write somewhere else"
    return f"{error.strerror}: fix that, or write somewhere else"


def check_replaceable(path: Path) -> None:
    """For work that writes several files, to call before it changes the first."""
    check_name(path)
    if not os.path.isfile(path):
        return
    path = Path(os.path.realpath(path))
    # Only Windows locks an open file. Elsewhere Excel would save over our results.
    for name in (f"~${path.name}", f".~lock.{path.name}#"):
        if os.path.exists(path.with_name(name)):
            raise WriteError(
                path,
                "It is open in Excel or LibreOffice: close it and try again. If it is not open, "
                f"delete the leftover file {name} beside it",
            )
    if not os.access(path, os.W_OK):
        raise WriteError(path, "It is read-only: lift that, or write somewhere else")
    if sys.platform == "win32":
        try:
            os.rename(path, path)  # Refused by just those locks that refuse a replacement.
        except PermissionError:
            raise WriteError(path, _IS_OPEN) from None
        except OSError:  # Not every drive allows it. The real write will tell.
            pass


def make_folder(path: Path) -> None:
    check_name(path)
    try:
        path.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        advice = length_advice(path) or "Check the name, and that you may write there"
        raise SmoothplanError(
            f"The folder {path} cannot be made ({error.strerror}). {advice}."
        ) from error


def remove_partial_files(folder: Path) -> None:
    """What a killed run left behind."""
    for path in folder.rglob(f".*{PARTIAL}"):
        with contextlib.suppress(OSError):
            path.unlink()


def write_solved_copy(path: Path, data: bytes, like: Path | None = None) -> list[Message]:
    """Replace an earlier copy, but keep one that anybody has saved since we wrote it."""
    check_replaceable(path)
    if not os.path.isfile(path) or is_our_copy(old := read_file(path)):
        write_file(path, data, like)
        return []
    kept = free_name(path, "kept")
    write_file(kept, old, path)
    try:
        write_file(path, data)
    except WriteError:
        kept.unlink()  # Their version is still in its place.
        raise
    text = f"{path.name} had been saved by somebody, so that version is kept as '{kept.name}'."
    return [Message("warning", text)]


def is_our_copy(data: bytes) -> bool:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            return all(entry.date_time == OUR_COPY for entry in archive.infolist())
    except zipfile.BadZipFile:
        return not data


def as_copy_of(data: bytes, original: Path) -> bytes:
    """A solved copy, with a digest of its original's name as the archive's comment."""
    with zipfile.ZipFile(out := io.BytesIO(data), "a") as archive:
        archive.comment = _name_digest(original)
    return out.getvalue()


def may_be_copy_of(data: bytes, original: Path) -> bool:
    """A copy that Excel has saved since no longer says."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            return archive.comment in (b"", _name_digest(original))
    except (zipfile.BadZipFile, ValueError, NotImplementedError):
        return False


def _name_digest(path: Path) -> bytes:
    return hashlib.sha256(os.fsencode(path.name.casefold())).hexdigest()[:16].encode()
