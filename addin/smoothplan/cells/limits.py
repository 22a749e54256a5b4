"""The largest inputs we take. docs/reading.md lists them; all are far above real use."""

from smoothplan.errors import InputError

MOST = {
    "periods": 20_000,
    "products": 2_000,
    "shifts": 500,
    "resources": 200,
    "routes": 5_000,
    "routes times periods": 110_000,
    "classes of worker": 20,
    "rows of rules": 2_000,
    "scenarios": 50,
    "products times periods": 110_000,
    "shifts times periods": 200_000,
    "cells on one input sheet": 500_000,
    "linked cells on one sheet": 2_000_000,
    "megabytes of CSV": 40,
    "links": 5_000,
    "parts": 20_000,
    "megabytes, unpacked": 400,
    "XML tags in one part": 12_000_000,
}


def enforce(what: str, found: float, most: int | None = None) -> None:
    most = most or MOST[what]
    if found > most:
        raise InputError(
            f"This workbook is too large: it has {found:,.0f} {what}, and the limit is "
            f"{most:,}. Split the plan, or copy the input grids into a new workbook."
        )


PEEKED = 20_000
"""The most cells on a sheet that is searched for stray inputs."""
