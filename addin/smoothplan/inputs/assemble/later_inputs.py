"""A workbook with no Format may be older than a name that is now ours."""

from collections import defaultdict

from smoothplan.catalogue import inputs
from smoothplan.inputs.findings import Findings
from smoothplan.inputs.values.ledger import Entry, Ledger
from smoothplan.words import listing


def say_which_are_later(ledger: Ledger, findings: Findings) -> None:
    """Once for each sheet. A whole sheet with our name and headings is hardly the planner's own."""
    by_sheet: dict[str, list[Entry]] = defaultdict(list)
    for entry in ledger.entries:
        if entry.input.format > 1 and entry.input is not inputs.RESOURCE_USE and entry.cells:
            by_sheet[entry.cells[0].sheet.name].append(entry)
    for entries in by_sheet.values():
        home = entries[0].input.sheet
        is_whole = home in inputs.SHEET_FORMATS
        names = (
            [f"the sheet {home}"] if is_whole else [*dict.fromkeys(e.input.name for e in entries)]
        )
        text = (
            f"The plan uses {listing(names, 20)}, which format 1 did not have. On Settings, add the "
            f"setting Format: with {inputs.FORMAT} to confirm that, or with 1 to leave it out."
        )
        (findings.note if is_whole else findings.warning)(entries[0].cells[0], text)
