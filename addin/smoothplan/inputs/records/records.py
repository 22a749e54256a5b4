"""Every input that a workbook gives, by what it is and whose it is. No number is read yet."""

from dataclasses import dataclass, field, replace
from typing import NamedTuple

from smoothplan.catalogue.kinds import Input
from smoothplan.cells.sheet import Cell
from smoothplan.inputs.findings import Findings
from smoothplan.inputs.periods.calendar import Calendar
from smoothplan.inputs.records.series import Series
from smoothplan.inputs.tables.lists import Listing
from smoothplan.inputs.values.cell_numbers import Numbers
from smoothplan.inputs.words.matching import Roster
from smoothplan.inputs.words.spelling import at_each_colon, exact


class Key(NamedTuple):
    """What a figure is, and whose."""

    input: Input
    product: str | None = None
    """None for the plain figure: that of each product, or the sum over them for a limit."""
    of: str | None = None
    """The shift, resource, component or class. A shift of one class is like "Overtime: Temps"."""
    route: str | None = None
    """For a figure that holds on one route: its exact spelling."""


class Single(NamedTuple):
    """One figure for all periods. Its cell may be blank, and is then where the figure belongs."""

    cell: Cell
    heading: Cell | None = None
    """Names the input, and may give its unit."""
    name: Cell | None = None
    """Says whose it is."""
    route: Cell | None = None


@dataclass
class Records:
    calendar: Calendar | None = None
    products: dict[str, Cell] = field(default_factory=dict)
    """With the cell that names each. Empty where the only product has no name."""
    series: dict[Key, Series] = field(default_factory=dict)
    singles: dict[Key, Single] = field(default_factory=dict)
    """Where a product has both, its series wins in the periods that it has a figure for."""
    lists: dict[str, Listing] = field(default_factory=dict)
    """Commitments, Cost curve, Routes and Rules, which are read row by row."""
    classes: dict[str, Cell] = field(default_factory=dict)
    """The classes of worker, with the cell that names each. Empty where the workforce has no name."""
    corners: dict[str, Cell] = field(default_factory=dict)
    """For each of our sheets that is there, the cell for a message about the whole of it."""
    free_link: Cell | None = None
    """With a sheet Links, its first free row."""
    linked_sheets: list[str] = field(default_factory=list)
    by_route: set[Input] = field(default_factory=set)
    """The inputs that Links gives for routes."""
    aliases: dict[str, str] = field(default_factory=dict)
    """A product's description or code, with its name."""
    text_cells: list[Cell] = field(default_factory=list)
    """Those that may show how this workbook writes its numbers."""
    in_hours: bool = False
    """Shifts are counted in hours, and not in units."""
    is_whole: bool = True
    """If not, a sheet could not be read, and what it lacks need not be listed as well."""

    def roster(self) -> Roster:
        return Roster(self.products, self.aliases)

    def owners(self, each: Input) -> list[str]:
        """The shifts or resources that have a series of this input, in order."""
        return [key.of for key in self.series if key.input is each and key.of]

    def shift_and_class(self, name: str) -> tuple[str, str | None]:
        """Of a shift's heading, which may be narrowed to a class."""
        classes = {exact(each): each for each in self.classes}
        for shift, whose in at_each_colon(name):
            if shift and exact(whose) in classes:
                return shift, classes[exact(whose)]
        return name, None

    def cell(self, each: Input, product: str | None = None) -> Cell | None:
        single = self.singles.get(Key(each, product))
        return single.cell if single else None

    def filled(self, key: Key) -> Single | None:
        single = self.singles.get(key)
        return single if single and single.cell.value is not None else None

    def has_any(self, sheet: str) -> bool:
        """Whether any input is given whose home is this sheet."""
        return any(key.input.sheet == sheet for key in (*self.series, *self.singles))

    def between(self, span: range) -> "Records":
        assert self.calendar
        series = {key: each.between(span) for key, each in self.series.items()}
        return replace(self, calendar=self.calendar.between(span), series=series)

    def copy(self) -> "Records":
        """To be edited, record by record."""
        return replace(
            self, series=dict(self.series), singles=dict(self.singles), lists=dict(self.lists)
        )


def row_to_add(each: Input, whose: str | None = None) -> str:
    """The remedy where a workbook with Links lacks this input."""
    column = "Of" if each.of else "Product"
    named = f", '{whose}' under {column}," if whose else ""
    return (
        f"On Links, add a row with '{each.link_name}' under Input{named} and its cells or a "
        "typed figure under Cells."
    )


def numbers_for(records: Records, findings: Findings) -> Numbers:
    numbers = Numbers(findings, records.text_cells)
    numbers.units.period = records.calendar.length if records.calendar else None
    numbers.units.in_hours = records.in_hours
    return numbers
