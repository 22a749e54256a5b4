"""The Resources sheet, and the columns of Products that belong to it."""

from smoothplan.catalogue import inputs
from smoothplan.catalogue.kinds import Input
from smoothplan.cells.sheet import Cell
from smoothplan.inputs.columns.lining_up import is_an_aside, skip
from smoothplan.inputs.findings import Findings
from smoothplan.inputs.records.linked import Linked
from smoothplan.inputs.records.records import Key
from smoothplan.inputs.records.series import Series
from smoothplan.inputs.tables.lists import ON, SETUP_ON
from smoothplan.inputs.tables.skipped import doubt
from smoothplan.inputs.words import vocabulary
from smoothplan.inputs.words.matching import Roster
from smoothplan.inputs.words.spelling import exact, nearest, suggestion


class ResourceColumns:
    def __init__(
        self, series: list[Series], headings: dict[str, Cell], linked: Linked, findings: Findings
    ) -> None:
        """``headings`` are those of Products and Routes."""
        self._findings, words = findings, findings.words("Resources")
        taken = {exact(key.removeprefix(ON)) for key in headings} | set(
            map(exact, linked.used_resources)
        )
        self._extras = [
            s
            for s in series
            if ":" in s.name
            and words.meaning(s.name.partition(":")[0])
            and exact(s.name) not in taken
        ]
        self._columns = [s for s in series if s not in self._extras]
        on_the_sheet = {exact(s.name) for s in self._columns}
        others = [name for name in linked.resources if exact(name) not in on_the_sheet]
        self._roster = Roster([*(s.name for s in self._columns), *others])
        self.on_products: dict[str, tuple[Input, str]] = {
            key: (inputs.SETUP_TIME if key.startswith(SETUP_ON) else inputs.RESOURCE_USE, name)
            for key, cell in headings.items()
            if key.startswith((ON, SETUP_ON)) and (name := self._find(key.partition(": ")[2], cell))
        }
        """The input and the resource of each such column of Products."""
        used = [*(name for _, name in self.on_products.values()), *linked.used_resources]
        self._used = set(map(exact, used))

    def _find(self, text: str, cell: Cell) -> str | None:
        if (name := self._roster.find(text)) is None:
            close = suggestion(nearest(text, self._roster.names, 0.6))
            remedy = "Give it a column on Resources, or correct this heading."
            self._findings.error(cell, f"There is no resource '{text}'.{close} {remedy}")
        return name

    def series(self) -> dict[Key, Series]:
        found: dict[Key, Series] = {}

        def add(key: Key, column: Series) -> None:
            if found.setdefault(key, column) is not column:
                text = f"'{column.name}' is given twice. Keep one of them."
                self._findings.error(column.heading, text)

        for column in self._columns:
            if exact(column.name) in self._used:
                add(Key(inputs.RESOURCE_HOURS, of=column.name), column)
            elif is_an_aside(column) or column.apart or not column.has_numbers:
                skip(column, self._columns, self._findings)
            elif vocabulary.owned_on("Settings").spelt(column.name.rpartition(":")[0]):
                text = f"'{column.name}' is a setting. Give it a row on Settings, and delete this column."
                doubt(column.heading, column.filled(), text, self._findings)
            else:
                text = f"No product takes hours on '{column.name}'. Give it a column on Products or Routes"
                hint = "; or, for overtime, name its resource, as in Overtime: Press."
                doubt(column.heading, column.filled(), text + hint, self._findings)
        for column in self._extras:
            left, _, right = column.name.partition(":")
            each = inputs.on("Resources")[str(self._findings.words("Resources").meaning(left))]
            if name := self._find(right.strip(), column.heading):
                add(Key(each, of=name), column)
        return found
