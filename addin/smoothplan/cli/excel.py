"""The commands that manage the add-in."""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from smoothplan.cli import output
from smoothplan.cli.workbooks import PATH
from smoothplan.errors import InputError
from smoothplan.progress import stage

if TYPE_CHECKING:
    from smoothplan.install.system import System


def _system() -> "System":
    from smoothplan.install.system import System

    return System.current().with_excels_startup()


@click.group()
def excel() -> None:
    """Manage the Excel add-in: the Solve button and the worksheet functions."""


@excel.command()
def install() -> int:
    """Add the smoothplan tab to Excel, for this user."""
    from smoothplan.install import addin as installer
    from smoothplan.install.actions import NEXT_STEPS

    system = _system()
    installer.install(system)
    output.say([f"The add-in is {system.addin}"])
    return _examine(system, NEXT_STEPS)


@excel.command()
def uninstall() -> int:
    """Remove what install added."""
    from smoothplan.install import addin as installer

    removed = installer.uninstall(_system())
    output.say([f"Removed {path}" for path in removed] or ["The add-in was not installed."])
    return 0


@excel.command()
def doctor() -> int:
    """Find out why the add-in does not work."""
    advice = "If the tab is missing, look under File, Options, Add-ins, Disabled Items."
    return _examine(_system(), f"No problem was found. {advice}", "No other problem was found.")


@excel.command("self-test")
@click.option(
    "-o", "--output", "target", type=PATH, metavar="FILE.txt", help="Where the page goes."
)
def self_test(target: Path | None) -> int:
    """Try the add-in in the running Excel, on scratch workbooks."""
    from smoothplan.excel.connect import find_excel
    from smoothplan.excel.selftest.run import run_self_test
    from smoothplan.files import check_replaceable

    if target:
        if target.suffix.lower() != ".txt":
            raise InputError(f"Give a name that ends in .txt, not {target}.")
        check_replaceable(target)
    with output.working():
        report = run_self_test(find_excel(), target)
    click.echo(report.page)
    output.say([f"Wrote {report.path}. It can be sent to us as it is."])
    return int(report.has_failed)


@excel.command()
@click.option("-o", "--output", "target", type=PATH, required=True, metavar="FILE.xlam")
def build(target: Path) -> int:
    """Write the add-in to a file. Works on any system."""
    from smoothplan.files import write_file
    from smoothplan.install.build import build_addin

    if target.suffix.lower() != ".xlam":
        raise InputError(f"Give a name that ends in .xlam, not {target}.")
    write_file(target, build_addin())
    output.say([f"Wrote {target}"])
    return 0


@excel.command()
@click.option(
    "--python",
    "python_zip",
    type=PATH,
    required=True,
    metavar="ZIP",
    help='"Windows embeddable package (64-bit)" from https://www.python.org/downloads/windows/',
)
@click.option(
    "-o", "--output", "target", type=PATH, default="smoothplan-windows.zip", metavar="OUT"
)
def bundle(python_zip: Path, target: Path) -> int:
    """Write the download for Windows that needs no Python. Works on any system."""
    from smoothplan.files import check_replaceable, write_file
    from smoothplan.install.bundle import build_bundle

    if target.suffix.lower() != ".zip" or target.resolve() == python_zip.resolve():
        raise InputError(f"Give a new name that ends in .zip, not {target}.")
    check_replaceable(target)
    with output.working():
        write_file(target, build_bundle(python_zip))
    output.say([f"Wrote {target}. A planner unpacks it and double-clicks Setup."])
    return 0


def _examine(system: "System", all_well: str, despite_remarks: str = "Installed.") -> int:
    from smoothplan.install.doctor import examine

    with output.working():
        stage("trying the installation")
        findings = list(examine(system))
    for finding in findings:
        output.say([str(finding)], "red" if finding.problem else None)
    if any(finding.problem for finding in findings):
        return 1
    has_remarks = any(finding.remark for finding in findings)
    output.say([despite_remarks if has_remarks else all_well])
    return 0
