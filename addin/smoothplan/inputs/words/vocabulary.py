"""Our names, from the catalogue, with the other words for them in names.toml."""

import functools
import tomllib
from importlib import resources

from smoothplan.catalogue import inputs
from smoothplan.catalogue.kinds import Input
from smoothplan.inputs.words.matching import Vocabulary

NAMES = tomllib.loads((resources.files(__package__) / "names.toml").read_text("utf-8"))

SHEETS = Vocabulary({name: NAMES["sheets"].get(name, "") for name in inputs.SHEETS})
PERIOD = Vocabulary(NAMES["periods"])
ALL = Vocabulary(NAMES["all"])
PAIR = Vocabulary(NAMES["pairs"])
HOLDING_RULES = Vocabulary(NAMES["holding"])
LENGTHS = Vocabulary(NAMES["lengths"])
YES_NO = Vocabulary(NAMES["switches"])
UNLIMITED = Vocabulary(NAMES["unlimited"])


def choices(each: Input) -> Vocabulary:
    """The words that an input takes in place of a number."""
    if each.is_switch:
        return YES_NO
    return LENGTHS if each is inputs.PERIOD_LENGTH else HOLDING_RULES


@functools.cache
def on(sheet: str, format: int = inputs.FORMAT) -> Vocabulary:
    """The headings, or the settings, of this sheet."""
    declared, later = inputs.on(sheet, format), inputs.on(sheet).keys() - inputs.on(sheet, format)
    at_home = {name: NAMES[each.sheet].get(name, "") for name, each in declared.items()}
    return Vocabulary({k: v for k, v in (at_home | NAMES[sheet]).items() if k not in later})


def format_of(text: str) -> int | None:
    """The first format in which this is the name of an input."""
    formats = range(1, inputs.FORMAT + 1)
    sheets = [s for s in inputs.SHEETS if s not in (inputs.MY_OUTPUT.sheet, inputs.WHAT_IF.sheet)]
    return next((n for n in formats if any(on(s, n).meaning(text) for s in sheets)), None)
