"""The command new: a template, or the planner's own workbook with links added."""

import datetime as dt
import os
from pathlib import Path
from typing import Any

import click

from smoothplan.cli import output
from smoothplan.cli.workbooks import PATH
from smoothplan.errors import InputError
from smoothplan.process import command_name
from smoothplan.progress import stage

_KEPT = (".xlsm", ".xltx", ".xltm")
"""Excel opens a copy of these only under the same ending."""
EXAMPLES = (
    "paper",
    "seasonal",
    "products",
    "workforce",
    "cost-curve",
    "warehouse",
    "reservoir",
    "machine-shop",
    "lots",
    "components",
    "lines",
    "shifts",
    "temps",
    "factory",
    "month",
    "own-layout",
)
OPTIONAL = (
    "commitments",
    "settings",
    "products",
    "workforce",
    "cost-curve",
    "resources",
    "components",
    "routes",
    "rules",
    "my-plan",
    "what-if",
    "links",
)


@click.command()
@click.argument("file", type=PATH)
@click.argument("more", type=PATH, nargs=-1, metavar="")
@click.option(
    "--example", type=click.Choice(EXAMPLES), help="A worked example in place of the blank plan."
)
@click.option(
    "--periods", type=click.IntRange(1), metavar="N", help="How many: 12, or 52 if weekly."
)
@click.option(
    "--start",
    type=click.DateTime(["%Y-%m-%d", "%Y-%m"]),
    metavar="DATE",
    help="The first period, like 2027-01-04.",
)
@click.option("--monthly", "every", flag_value="month", help="Date the periods by month.")
@click.option("--weekly", "every", flag_value="week", help="Date the periods by week.")
@click.option("--shifts", metavar="NAMES", help="Like Day,Night; or how many.")
@click.option("--products", metavar="NAMES", help="Like Chairs,Tables; or how many.")
@click.option(
    "--from",
    "theirs",
    type=PATH,
    multiple=True,
    metavar="THEIRS...",
    help="Copy your own workbooks or CSV files into one, and propose links to their figures.",
)
@click.option(
    "--add",
    type=click.Choice(OPTIONAL),
    multiple=True,
    help="An optional sheet; give it once for each. With --from, add it to a copy of that plan.",
)
@click.option("--force", is_flag=True, help="Replace FILE if it exists.")
def new(
    file: Path,
    more: tuple[Path, ...],
    example: str | None,
    theirs: tuple[Path, ...],
    force: bool,
    start: dt.datetime | None,
    add: tuple[str, ...],
    **options: Any,
) -> int:
    """Write a template to fill in, or start from your own workbook."""
    from smoothplan.files import write_file
    from smoothplan.templates.new import blank_workbook, example_workbook, with_sheets

    if more and not theirs:
        raise click.UsageError(f"Got unexpected extra argument ({more[0]})")
    if theirs:
        every = options.pop("every")
        if example or start or any(options.values()):
            raise InputError(
                "Your workbook has its own periods, shifts and products. Leave out those options, or --from."
            )
        return _from_theirs(file, [*theirs, *more], force, every, add)
    file = _to_write(file, ".xlsx", force)
    if example and (start or any(options.values())):
        raise InputError(
            "An example has its own periods, shifts and products. Leave out those options, or --example."
        )
    with output.working():
        stage("writing the workbook")
        data = (
            with_sheets(example_workbook(example), add)[0]
            if example
            else blank_workbook(start=start and start.date(), add=add, **options)
        )
    write_file(file, data)
    output.say(
        [f"Wrote {file}. Fill in its yellow cells, then solve it with '{command_name()} solve'."]
    )
    return 0


def _from_theirs(
    file: Path, theirs: list[Path], force: bool, length: str | None, add: tuple[str, ...]
) -> int:
    from smoothplan.adopt.workbook import as_workbook, with_links
    from smoothplan.files import read_file, write_file
    from smoothplan.templates.new import is_a_plan, with_sheets
    from smoothplan.xlsx.sources import Source

    # Only the first is kept whole, and a CSV file has nothing to lose.
    theirs = sorted(
        dict.fromkeys(theirs), key=lambda path: path.suffix.lower() not in (".xlsx", *_KEPT)
    )
    sources, first = [Source(path.name, read_file(path)) for path in theirs], theirs[0]
    file = _to_write(
        file, first.suffix.lower() if first.suffix.lower() in _KEPT else ".xlsx", force
    )
    if os.path.exists(file) and any(map(file.samefile, theirs)):
        raise InputError(
            f"{file} is your own workbook, which is never replaced. Choose another name."
        )
    data = sources[0].data
    if add and not sources[1:] and ("links" in add or is_a_plan(data)):
        with output.working():
            copy, messages = with_sheets(data if is_a_plan(data) else as_workbook(data), add)
            write_file(file, copy, like=first)
        output.say_messages(messages)
        output.say(
            [f"Wrote {file}. Fill in its new sheet, then solve it with '{command_name()} solve'."]
        )
        return 0
    with output.working():
        stage("looking for the inputs")
        copy, messages = with_links(sources, length)
        optional = [key for key in add if key != "links"]
        write_file(file, with_sheets(copy, optional, skips_those_there=True)[0], like=first)
    output.say_messages(messages)
    has_questions = any(message.level == "warning" for message in messages)
    step = "Settle what its sheet To review lists" if has_questions else "Read its sheet To review"
    output.say([f"Wrote {file}. {step}, then solve it with '{command_name()} solve'."])
    return 0


def _to_write(file: Path, suffix: str, force: bool) -> Path:
    file = file if file.suffix or not file.name else file.with_suffix(suffix)
    if file.suffix.lower() != suffix:
        raise InputError(
            f"This will be an Excel workbook. Give a name that ends in {suffix}, not {file}."
        )
    if os.path.exists(file) and not force:
        raise InputError(
            f"{file} already exists. Choose another name, or add --force to replace it."
        )
    return file
