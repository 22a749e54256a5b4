"""Our names, from the catalogue, with the other words for them in names.toml."""

import functools
import tomllib
from pathlib import Path

from smoothplan.catalogue import inputs
from smoothplan.catalogue.kinds import Input
from smoothplan.inputs.words.matching import Vocabulary

NAMES = tomllib.loads(Path(__file__).with_name("names.toml").read_text("utf-8"))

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
    if each is inputs.RULE_PER:
        return Vocabulary({"period": "each period, per period", "total": "in total"})
    return LENGTHS if each is inputs.PERIOD_LENGTH else HOLDING_RULES


@functools.cache
def on(sheet: str, format: int = inputs.FORMAT) -> Vocabulary:
    """The headings, or the settings, of this sheet."""
    declared, later = inputs.on(sheet, format), inputs.on(sheet).keys() - inputs.on(sheet, format)
    at_home = {name: NAMES[each.sheet].get(name, "") for name, each in declared.items()}
    apart = later | {*owned_on(sheet).names}
    return Vocabulary({k: v for k, v in (at_home | NAMES[sheet]).items() if k not in apart})


@functools.cache
def owned_on(sheet: str, format: int = inputs.FORMAT) -> Vocabulary:
    """Those of Costs and Settings that belong to a shift, a resource or a class of worker.

    They have no other words: a shift may well be headed Labour cost.
    """
    declared = inputs.on(sheet, format) if sheet in ("Costs", "Settings") else {}
    return Vocabulary({name: "" for name, each in declared.items() if each.of})


def format_of(text: str) -> int | None:
    """The first format in which this is the name of an input."""
    lists = (inputs.MY_OUTPUT, inputs.WHAT_IF, inputs.ROUTE, inputs.RULE)
    sheets = [s for s in inputs.SHEETS if s not in (each.sheet for each in lists)]
    for format in range(1, inputs.FORMAT + 1):
        if any(words(s, format).meaning(text) for s in sheets for words in (on, owned_on)):
            return format
    return None
