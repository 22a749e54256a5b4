"""What may be assumed of a problem, if every feature that it uses allows it."""

from enum import Flag, auto


class Shortcut(Flag):
    """A feature that allows none of these still gets true answers, though fewer and slower ones."""

    DUAL_PRICES = auto()
    """Its bounds and rows take no figure from the demand. Otherwise prices come from solving again."""
    FIXED_DEMAND = auto()
    """It needs no variables for the demand and the sales."""
    DIRECT_ARRIVALS = auto()
    """It needs no variables for all that enters stock."""
    SEPARATE_PERIODS = auto()
    """Only units pass from one period to the next."""
    PLAIN = auto()
    """Each unit takes shift hours alone, and goes straight to stock or to demand."""
    INTERVALS = auto()
    """The paper's planning intervals can be marked."""
    LEVEL = auto()
    """A plan with level output is a fair comparison."""
    CHASE = auto()
    """So is one that chases demand."""
    SOURCES = auto()
    """Each unit delivered can be traced to a period and a shift."""


NONE = Shortcut(0)
ALL = ~NONE
