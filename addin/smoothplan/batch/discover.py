"""From files, folders and patterns to the workbooks to solve, each with its result's name."""

import glob
import itertools
import os
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from smoothplan.batch.ledger import LEDGER, read_ledger
from smoothplan.batch.summary import SUMMARY
from smoothplan.errors import InputError
from smoothplan.file_names import check_name
from smoothplan.files import solved_suffix

_SUFFIXES = (".xlsx", ".xlsm", ".xls", ".xlsb", ".ods")


class Item(NamedTuple):
    source: Path
    name: Path
    """Of the result, inside the output folder."""


def discover(paths: Sequence[str], out: Path, plan: Path | None = None) -> list[Item]:
    """Sorted, so that a second run gives each result the same name.

    With a ``plan`` whose links they are read through, CSV files count too, and the plan does not.
    """
    check_name(out)
    found: dict[str, Item] = {}
    several = len(paths) > 1
    written = {os.path.abspath(out / name) for name in read_ledger(out)}
    suffixes = _SUFFIXES if plan is None else (*_SUFFIXES, ".csv")
    plans = {os.path.realpath(plan)} if plan else set()
    for path in paths:
        for source, root in _expand(path, suffixes):
            if os.path.realpath(source) in plans and source != Path(path):
                continue
            if os.path.abspath(source) not in written and not _is_passed_over(source, root, out):
                # Several folders each keep their own name, as `cp -r` would.
                folder = Path(os.path.abspath(root)).name if several and os.path.isdir(path) else ""
                name = Path(folder, source.relative_to(root))
                found.setdefault(os.path.realpath(source), Item(source, name))
    if not found:
        raise InputError(f"No workbook was found in {', '.join(paths)}. Check the names.")
    taken, items = {f"{SUMMARY}.xlsx"}, []
    # A workbook that can keep its own name has first claim to it.
    for source, name in sorted(
        found.values(), key=lambda i: (_result(i.name) != i.name, i.name, i.source)
    ):
        name = _result(name)
        numbered = (name.with_stem(f"{name.stem} ({n})") for n in itertools.count(2))
        name = next(n for n in itertools.chain([name], numbered) if str(n).casefold() not in taken)
        if (real := os.path.realpath(out / name)) in found or real in plans:
            raise InputError(
                f"A result would replace the input {out / name}. Give --out a folder of its own."
            )
        taken.add(str(name).casefold())
        items.append(Item(source, name))
    return sorted(items, key=lambda item: item.name)


def _result(name: Path) -> Path:
    return name.with_suffix(solved_suffix(name, is_new_file=False))


def _expand(path: str, suffixes: tuple[str, ...]) -> Iterator[tuple[Path, Path]]:
    """Each file, and the folder that its name counts from. Windows' shell expands no pattern."""
    if os.path.isdir(path):
        yield from ((file, Path(path)) for file in _workbooks_in(path, suffixes))
    elif os.path.exists(path) or not glob.has_magic(path):
        yield Path(path), Path(path).parent  # If it is missing, its row will say so.
    else:
        root = Path(*itertools.takewhile(lambda part: not glob.has_magic(part), Path(path).parts))
        matches = glob.glob(path, recursive=True)
        if not matches:
            raise InputError(f"Nothing matches {path}. Check the pattern.")
        for match in matches:
            if os.path.isdir(match):
                yield from ((file, root) for file in _workbooks_in(match, suffixes))
            elif match.lower().endswith(suffixes):
                yield Path(match), root


def _workbooks_in(folder: str, suffixes: tuple[str, ...]) -> Iterator[Path]:
    def refuse(error: OSError) -> None:
        raise InputError(
            f"The folder {error.filename} cannot be read ({error.strerror}). Ask for access."
        )

    for parent, folders, files in os.walk(folder, onerror=refuse):
        folders[:] = [name for name in folders if not name.startswith(".")]
        yield from (Path(parent, name) for name in files if name.lower().endswith(suffixes))


def _is_passed_over(source: Path, root: Path, out: Path) -> bool:
    """Excel's and macOS's side files, and what this or an earlier batch wrote."""
    if source.name.startswith(("~$", "._")):
        return True
    source, root, out = (Path(os.path.abspath(path)) for path in (source, root, out))
    if source.name in (f"{SUMMARY}.xlsx", f"{SUMMARY}.csv") and source.with_name(LEDGER).exists():
        return True
    below_root = itertools.takewhile(lambda folder: folder != root, source.parents)
    return any(folder == out or (folder / LEDGER).exists() for folder in below_root)
