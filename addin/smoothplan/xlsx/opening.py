"""Tell from its content what kind of workbook a file is."""

import contextlib
from collections.abc import Iterator
from typing import TYPE_CHECKING

from lxml import etree

from smoothplan.errors import InputError
from smoothplan.process import command_name
from smoothplan.xlsx.book import XlsxBook
from smoothplan.xlsx.package import DAMAGED, MAIN, Package

if TYPE_CHECKING:
    from smoothplan.xlsx.foreign import ValuesBook

_NOT_A_WORKBOOK = (
    "This is not an Excel workbook, whatever its name says. If it is a text or web file, open it in "
    f"Excel and save it as an Excel Workbook (.xlsx). For a CSV file, run: {command_name()} new plan.xlsx "
    "--from THIS-FILE; or give --links with a plan that you have linked already."
)


@contextlib.contextmanager
def reporting_damage() -> Iterator[None]:
    """For code that follows a file's own references, any of which may be broken."""
    try:
        yield
    except InputError:
        raise
    except (etree.XMLSyntaxError, LookupError, StopIteration, ValueError) as error:
        raise InputError(DAMAGED) from error


def open_workbook(data: bytes) -> "XlsxBook | ValuesBook":
    if not data:
        raise InputError(
            "This file is empty. If it is still being copied or synced, try again later."
        )
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        return _foreign(data)
    if not data.startswith(b"PK"):
        raise InputError(_NOT_A_WORKBOOK)
    with reporting_damage():
        package = Package(data)
        main = package.linked("", "officeDocument")
        if main and main.endswith(".xml"):
            tag = str(package.read(main).tag)
            if tag == f"{MAIN}workbook":
                return XlsxBook(package)
            if not tag.endswith("}workbook"):
                raise InputError(_NOT_A_WORKBOOK)
    if not main and b"spreadsheet" not in package.parts.get("mimetype", b""):
        raise InputError(
            DAMAGED if any(n.startswith("xl/") for n in package.parts) else _NOT_A_WORKBOOK
        )
    package.refuse_entities()
    return _foreign(data)


def _foreign(data: bytes) -> "ValuesBook":
    from smoothplan.xlsx.foreign import ENCRYPTED, read_foreign

    if not data.startswith(b"PK") and "EncryptedPackage".encode("utf-16-le") in data:
        raise InputError(ENCRYPTED)
    return read_foreign(data)
