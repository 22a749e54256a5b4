"""What Links says that our own sheets must be read against."""

from dataclasses import dataclass, field

from smoothplan.cells.sheet import Cell
from smoothplan.inputs.periods.calendar import Calendar


@dataclass
class Linked:
    calendar: Calendar | None = None
    """Where the demand is linked."""
    products: dict[str, Cell] = field(default_factory=dict)
    """Those with linked demand, each with the cell that first names it."""
    components: dict[str, dict[str, Cell]] = field(default_factory=dict)
    """By the exact spelling of the product that takes them."""
    shifts: list[str] = field(default_factory=list)
    resources: list[str] = field(default_factory=list)
    """Those with linked hours."""
    used_resources: list[str] = field(default_factory=list)
    """Those on which a product is said to take hours."""
    classes: dict[str, Cell] = field(default_factory=dict)
    """The classes of worker, each with the cell that first names it."""
    settings: dict[str, Cell] = field(default_factory=dict)
    """By name, those that decide the periods."""
