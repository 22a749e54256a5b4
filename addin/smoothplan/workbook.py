"""Read and solve workbook files."""

import contextlib
import os
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from smoothplan.analysis.result import Result
from smoothplan.analysis.solve import find_shortfall, solve
from smoothplan.cells.addresses import Position
from smoothplan.cells.sheet import Book, Value
from smoothplan.errors import InputError, Message, SmoothplanError, most_serious_first
from smoothplan.files import (
    OUR_COPY,
    as_copy_of,
    earlier_copy,
    export_files,
    may_be_copy_of,
    read_file,
    solved_path,
    write_file,
    write_solved_copy,
)
from smoothplan.inputs.reader import Account, Reading, read_fully
from smoothplan.progress import stage
from smoothplan.report.cycle.last_solve import Cells, Record
from smoothplan.report.describe import describe, with_messages
from smoothplan.report.moved import lost_names, moved_figures
from smoothplan.report.ownership import roles_for
from smoothplan.report.page import Page
from smoothplan.xlsx.book import XlsxBook
from smoothplan.xlsx.changes import place_in_file, record_in
from smoothplan.xlsx.formulas import CalculatedBook
from smoothplan.xlsx.opening import open_workbook, reporting_damage
from smoothplan.xlsx.package import Package
from smoothplan.xlsx.readers import readers_in
from smoothplan.xlsx.scratch import calculate
from smoothplan.xlsx.splice import splice

if TYPE_CHECKING:
    from smoothplan.xlsx.foreign import ValuesBook

PathLike = str | os.PathLike[str]


class LinkedPlan(NamedTuple):
    """The workbook whose links are followed into an export."""

    data: bytes
    export_name: str
    """The export's file name without its ending, which a CSV file has in place of a sheet's."""
    others: Sequence[tuple[str, bytes]] = ()
    """The export's further files, each with such a name."""


def _inputs(
    path: Path, links: PathLike | None, others: Sequence[Path]
) -> tuple[bytes, LinkedPlan | None]:
    """An export may be several files, or a folder of them."""
    if links is None:
        return read_file(path), None
    first, *rest = [*(export_files(path, Path(links)) if path.is_dir() else [path]), *others]
    data, further = read_file(first), [(each.stem, read_file(each)) for each in rest]
    return data, LinkedPlan(read_file(Path(links)), first.stem, further)


def read_workbook(path: PathLike, *, links: PathLike | None = None) -> Reading:
    """The problem in a workbook, and the warnings and notes from reading it.

    With ``links``, ``path`` is an export, as a workbook, a CSV file or a folder of such files. It is
    read through the sheet Links of that other workbook, which also gives all our other input sheets.

    Raises `InputError`, which lists every problem with its cell.
    """
    account = account_of(Path(path), links)
    return Reading(account.problem, account.messages)


def account_of(path: Path, links: PathLike | None = None, others: Sequence[Path] = ()) -> Account:
    return _read(*_inputs(path, links, others))[1]


def solve_workbook(
    path: PathLike, output: PathLike | None = None, *, links: PathLike | None = None
) -> Result:
    """Solve a workbook and write it, with result sheets, to ``output``.

    That defaults to the same name with ``-solved``, and may be ``path`` itself. ``links`` is as for
    `read_workbook`.
    """
    return solve_file(Path(path), None if output is None else Path(output), {}, links)[0]


def solve_file(
    path: Path,
    output: Path | None,
    settings: dict[str, Any],
    links: PathLike | None = None,
    others: Sequence[Path] = (),
) -> tuple[Result, Path]:
    """``settings`` are fields of the problem that override the workbook's.

    ``others`` are the further files of an export.
    """
    data, plan = _inputs(path, links, others)
    is_a_folder = path.is_dir()
    if is_a_folder:  # Its result goes beside it.
        path = Path(f"{os.path.abspath(path) if path.name in ('', '..') else path}.xlsx")
    if output and os.path.exists(output) and any(map(output.samefile, others)):
        raise InputError(f"The result would replace the input {output}. Give it another name.")
    if (
        links
        and output
        and os.path.exists(output)
        and output.samefile(links)
        and (is_a_folder or not output.samefile(path))
    ):
        raise InputError(
            f"The result would replace {links}, which has your links. Give it another name."
        )
    in_place = (
        output is not None and os.path.isfile(output) and not is_a_folder and output.samefile(path)
    )
    earlier = None if in_place else earlier_copy(output or solved_path(path, False))
    earlier = earlier if earlier and may_be_copy_of(earlier, path) else None
    solved = solve_bytes(data, settings, in_place, earlier, plan)
    default = solved_path(path, solved.is_new_file)
    output, suffix = output or default, default.suffix
    if in_place and solved.is_new_file:
        raise InputError(
            "Results cannot be added to this kind of file. Write them to a new .xlsx instead."
        )
    if output.suffix.lower() != suffix.lower() and not in_place:
        raise InputError(
            f"Excel would not open the result as {output.name}. Give a name that ends in {suffix}."
        )
    if not in_place:
        return with_messages(
            solved.result,
            write_solved_copy(
                output, as_copy_of(solved.data, path), like=None if is_a_folder else path
            ),
        ), output
    if read_file(path) != data:
        raise SmoothplanError(
            f"{path} changed while it was being solved, so it is left alone. Solve it again."
        )
    write_file(path, solved.data)
    return solved.result, output


class SolvedFile(NamedTuple):
    result: Result
    data: bytes
    is_new_file: bool
    """The original was of a kind that we cannot add sheets to."""


def solve_bytes(
    data: bytes,
    settings: dict[str, Any],
    in_place: bool = False,
    earlier: bytes | None = None,
    plan: LinkedPlan | None = None,
) -> SolvedFile:
    """``earlier`` is the solved copy that this one will replace."""
    opened, reading = _read(data, plan)
    host = opened if isinstance(opened, XlsxBook) else XlsxBook(Package(opened.as_xlsx()))
    with reporting_damage():
        placement = place_in_file(host, roles_for(reading.problem, bool(reading.links)))
        own, record = record_in(host), _record_of(earlier)
    if record and own.marks:  # Either may be the later.
        record = record._replace(event="this copy was last written")
    result = solve(replace(reading.problem, **settings) if settings else reading.problem)
    result = with_messages(result, [*placement.messages, *reading.messages])

    def old_cells(name: str) -> dict[Position, Value] | None:
        return host.parse_result(name).sheet.cells if name in placement.replaced else None

    def moved(pages: list[Page]) -> list[Message]:
        with reporting_damage():
            readers = list(readers_in(host, placement.replaced))
            lost = lost_names(readers, pages, host.defined)
            return [*moved_figures(readers, pages, old_cells), *lost]

    stage("writing the results")
    result, pages = describe(result, placement.names, reading, record or own, moved)
    with reporting_damage():
        splice(host, pages, placement)
    written = host.package.to_bytes() if in_place else host.package.to_bytes(OUR_COPY)
    return SolvedFile(result, written, host is not opened)


def check_reading(reading: Account) -> Result | None:
    """The result, with the reading's messages, if these valid inputs have no plan."""
    result = find_shortfall(reading.problem)
    return with_messages(result, list(reading.messages)) if result else None


def _record_of(data: bytes | None) -> Record | None:
    """Whatever is wrong with an old copy, it must not stop the solve."""
    if not data:
        return None
    try:
        with reporting_damage():
            marks, cells_of, *_ = record_in(XlsxBook(Package(data)))
    except SmoothplanError:
        return None

    def cells(role: str) -> Cells:
        with contextlib.suppress(SmoothplanError), reporting_damage():
            return cells_of(role)
        return {}

    return Record(marks, cells, is_another_file=True) if marks else None


def _read(data: bytes, plan: LinkedPlan | None) -> tuple["XlsxBook | ValuesBook", Account]:
    """With the file that gets the results."""
    if plan is None:
        opened = open_workbook(data)
        return opened, read_fully(_readable(opened), calculate=calculate)
    from smoothplan.xlsx.export_files import open_export

    try:
        book = _readable(open_workbook(plan.data))
    except InputError as error:
        raise InputError(f"The plan given for its links cannot be read. {error}") from None
    export, host, remarks = open_export([(plan.export_name, data), *plan.others], book)
    account = read_fully(book, export)
    return host, account._replace(messages=most_serious_first([*account.messages, *remarks]))


def _readable(opened: "XlsxBook | ValuesBook") -> Book:
    return CalculatedBook(opened) if isinstance(opened, XlsxBook) else opened
