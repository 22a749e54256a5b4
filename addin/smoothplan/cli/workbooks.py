"""The commands for one workbook: new, check and solve."""

import contextlib
import os
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from smoothplan.cli import output
from smoothplan.errors import EXIT_CODES, InputError, Message, bare_json

if TYPE_CHECKING:
    from smoothplan.analysis.result import Result

PATH = click.Path(path_type=Path, readable=False)
SECONDS = click.FloatRange(0, 1e6, min_open=True)

json_option = click.option(
    "--json", "as_json", is_flag=True, help="Print one JSON object and nothing else."
)
more_argument = click.argument("more", type=PATH, nargs=-1, metavar="")
links_option = click.option(
    "--links",
    type=PATH,
    metavar="PLAN",
    help="Read an export through the sheet Links of this plan. It is workbooks or CSV files.",
)


def _share(_context: click.Context, _option: click.Parameter, text: str | None) -> float | None:
    if text is None:
        return None
    with contextlib.suppress(ValueError):
        is_percent = text.strip().endswith("%")
        share = float(text.strip().removesuffix("%").replace(",", ".")) / (100 if is_percent else 1)
        if 0 <= share < 1:
            return share
    raise click.BadParameter(f"'{text}' is not a share below 100%. Give one like 2% or 0.02.")


def solve_options(command: Callable[..., int]) -> Callable[..., int]:
    limit = click.option(
        "--time-limit", type=SECONDS, metavar="SECONDS", help="For all the solving."
    )
    enough = click.option(
        "--good-enough",
        callback=_share,
        metavar="SHARE",
        help="Stop once the plan is proven within this of the best, like 2%.",
    )
    curve = click.option(
        "--no-curve", is_flag=True, help="Skip the curve of cost against commitment."
    )
    return limit(enough(curve(command)))


def overrides(
    time_limit: float | None, good_enough: float | None, no_curve: bool
) -> dict[str, Any]:
    """The fields of the problem that the options set."""
    given = {
        "time_limit": time_limit,
        "good_enough": good_enough,
        "commitment_curve": False if no_curve else None,
    }
    return {field: value for field, value in given.items() if value is not None}


@click.command()
@click.argument("file", type=PATH)
@more_argument
@links_option
@json_option
def check(file: Path, more: tuple[Path, ...], links: Path | None, as_json: bool) -> int:
    """Say what is read, and list every problem in the inputs. Writes nothing."""
    from smoothplan.model.periods import period_text
    from smoothplan.report.sheets.as_linked import link_lines
    from smoothplan.report.sheets.as_read import in_short, options, total_demand
    from smoothplan.workbook import account_of, check_reading

    _refuse_more(more, links)
    with output.working(as_json):
        reading = account_of(file, links, more)
        result = check_reading(reading)
    if not as_json:
        output.say([*link_lines(reading.links), *in_short(reading)])
    if result:
        return show(result, None, as_json)
    if as_json:
        periods = [period_text(period) for period in reading.problem.periods]
        read = {
            "total_demand": total_demand(reading.problem),
            "products": [product.name for product in reading.problem.products],
            "shifts": [shift.name for shift in reading.problem.shifts],
            "options": options(reading),
        }
        if reading.links:
            read["links"] = [
                {"cell": each.cell.address, "found": each.found} for each in reading.links
            ]
        output.say_json(bare_json("valid", reading.messages) | {"periods": periods, "read": read})
    else:
        output.say_messages(reading.messages)
        output.say([f"{file} is ready to solve."])
    return 0


@click.command()
@click.argument("file", type=PATH, required=False)
@more_argument
@click.option(
    "-o", "--output", "target", type=PATH, metavar="OUT", help="Write here, and not to FILE-solved."
)
@click.option("--in-place", is_flag=True, help="Add the results to FILE itself.")
@click.option(
    "--live",
    is_flag=True,
    help="Solve the workbook named FILE, or the active one, inside the running Excel.",
)
@links_option
@solve_options
@json_option
def solve(
    file: Path | None,
    more: tuple[Path, ...],
    target: Path | None,
    in_place: bool,
    live: bool,
    links: Path | None,
    time_limit: float | None,
    good_enough: float | None,
    no_curve: bool,
    as_json: bool,
) -> int:
    """Solve a workbook and write it back with the plan in it."""
    from smoothplan.files import solved_path
    from smoothplan.workbook import solve_file

    _refuse_more(more, links)
    if bool(target) + in_place + live > 1:
        raise click.UsageError("Give either -o, --in-place or --live.")
    if live and links:
        raise click.UsageError("Give either --live or --links.")
    if live:
        from smoothplan.excel.connect import find_book
        from smoothplan.excel.live import solve_live
        from smoothplan.excel.patience import patiently

        patiently.announce = lambda text: output.say([text], err=True)
        book = find_book(file.name if file else None)
        with output.working(as_json):
            result = solve_live(book, overrides(time_limit, good_enough, no_curve))
        return show(result, None, as_json)
    if in_place and file and (more or file.is_dir()):
        raise click.UsageError("Several files cannot be solved in place. Leave out --in-place.")
    if file is None:
        raise click.UsageError("Missing argument 'FILE'.")
    try:
        with output.working(as_json):
            result, written = solve_file(
                file,
                file if in_place else target,
                overrides(time_limit, good_enough, no_curve),
                links,
                more,
            )
    except InputError as error:
        copy = solved_path(file, is_new_file=False)
        if not os.path.isfile(old := file if in_place else target or copy):
            raise
        text = f"Nothing was written: any results in {old} are from an earlier solve."
        raise InputError([*error.messages, Message("warning", text)]) from None
    return show(result, str(written), as_json)


def _refuse_more(more: tuple[Path, ...], links: Path | None) -> None:
    """Only an export may be several files."""
    if more and not links:
        raise click.UsageError(f"Got unexpected extra argument ({more[0]})")


def show(result: "Result", written: str | None, as_json: bool) -> int:
    from smoothplan.report.terminal import result_lines

    if as_json:
        output.say_json(result.to_dict() | {"output": written})
    else:
        output.say_messages(m for m in result.messages if m.level == "error")
        output.say(result_lines(result))
        output.say_messages(m for m in result.messages if m.level != "error")
        output.say(["", f"Wrote {written}"] if written else [])
    return EXIT_CODES[result.status]
