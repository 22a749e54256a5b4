"""The records of a workbook that has Links."""

from smoothplan.catalogue import inputs
from smoothplan.cells.sheet import Book, Cell
from smoothplan.inputs.columns.sheet_records import sheet_records
from smoothplan.inputs.columns.survey import Survey, find_settings, survey_sheets
from smoothplan.inputs.findings import Findings
from smoothplan.inputs.links.figures import Followed
from smoothplan.inputs.links.following import follow_all, what_is_linked
from smoothplan.inputs.links.found import as_labelled
from smoothplan.inputs.links.link import Link
from smoothplan.inputs.links.link_records import LinkRecords
from smoothplan.inputs.links.own_sheets import sheets_beside_links
from smoothplan.inputs.links.rows import read_links
from smoothplan.inputs.links.sheet import LinksSheet
from smoothplan.inputs.records.linked import Linked
from smoothplan.inputs.records.records import Records, numbers_for
from smoothplan.inputs.tables.sheet_roles import load_sheets
from smoothplan.inputs.values.cell_numbers import Numbers

_NO_DEMAND = (
    "There is no demand. On Links, add a row with 'Demand' under Input, its cells under Cells, and "
    "where the names of its periods and products are under Period and Product."
)


class LinksReader:
    def __init__(self, sheet: LinksSheet, book: Book, findings: Findings) -> None:
        self._sheet, self._book, self._findings = sheet, book, findings
        self.links: list[Link] = read_links(sheet, book, findings)

    def _follow(self) -> list[Followed]:
        return follow_all(self.links, self._book, self._findings)

    def _linked(self, followed: list[Followed], length: Cell | None) -> Linked:
        return what_is_linked(followed, length, self._findings)

    def read(self) -> tuple[Survey, Records, Numbers]:
        """Raises `InputError` where a link or a sheet is too faulty to go on."""
        findings = self._findings
        chosen = sheets_beside_links(self._book, self.links, findings)
        followed = self._follow()
        self._stop_if_errors(followed)
        sheets = load_sheets(self._book, chosen, findings)
        pairs = find_settings(sheets, findings)
        length = pairs["Settings"].values.get(inputs.PERIOD_LENGTH.name)
        linked = self._linked(followed, length)
        if "Demand" not in sheets and not any(each.input is inputs.DEMAND for each in followed):
            findings.error(self._sheet.free, _NO_DEMAND)
        self._stop_if_errors(followed)
        survey = survey_sheets(sheets, pairs, linked, findings)
        records = sheet_records(survey, findings)
        if not (records.calendar and records.is_whole):
            self._stop_if_errors(followed)
        records.free_link = self._sheet.free
        records.linked_sheets = [each.sheet for link in self.links for each in link.ranges()]
        records.text_cells += [cell for each in followed for cell in each.text_cells()]
        records.in_hours |= any(each.input is inputs.HOURS_PER_UNIT for each in followed)
        numbers = numbers_for(records, findings)
        LinkRecords(records, linked, numbers).add(followed)
        findings.stop_if_errors()
        return survey, records, numbers

    def _stop_if_errors(self, followed: list[Followed]) -> None:
        """The sound links still say what they hold, as far as that is known."""
        for each in followed if self._findings.error_count else ():
            each.link.found = as_labelled(each, Numbers(Findings(), ()))
        self._findings.stop_if_errors()
