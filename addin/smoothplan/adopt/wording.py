"""What a figure's label says: its subject, its unit, and what it is per."""

import functools
import re
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from smoothplan.inputs.values.currencies import currency, is_usual_currency
from smoothplan.inputs.values.units import in_english, is_unit, states_a_unit
from smoothplan.inputs.words.glossary import entries, gist, is_known
from smoothplan.inputs.words.spelling import exact, in_brackets, plain
from smoothplan.inputs.words.tags import is_all_ours

TIMES = ("hour", "day", "week", "month", "quarter", "year")
_ADVERBS = {"daily": "day", **{f"{time}ly": time for time in TIMES if time != "day"}}
_SHORT_TIMES = {"h": "hour", "mo": "month", "mth": "month", "yr": "year", "annum": "year"}
_QUALIFIERS = {"maximum", "minimum", "regular", "overtime", "opening", "closing"}
OF_A_PLAN = {
    *("demand", "sales", "order", "production", "cost", "wage", "price", "capacity", "maximum"),
    *("minimum", "stock", "worker", "overtime", "hour", "minute", "holding", "backlog", "lost"),
    *("subcontract", "buy", "setup", "lot", "lead time", "loss", "scrap", "yield", "shift", "line"),
    *("lines", "machine", "oee", "efficiency", "utilisation", "utilization", "availability"),
    *("downtime", "absenteeism", "hiring", "layoff", "material", "storage", "shelf life"),
}
"""Words which show that a figure has to do with a production plan."""
_NO_THINGS = {*TIMES, *_ADVERBS, *_QUALIFIERS, *OF_A_PLAN} - {"worker", "order", "lot"}
_NO_THINGS |= {
    "second",
    "seconds",
    "sec",
    "period",
    "labour",
    "each",
    "unit",
    "product",
    "quantity",
}
_DECISIONS = {
    *("production", "stock", "hiring", "layoff", "worker", "overtime", "regular", "subcontract"),
    *("buy", "backlog", "lost", "stockout", "shortage", "make", "made", "left", "balance"),
}
_BESIDE_A_DECISION = {
    *("opening", "closing", "end", "total", "unit", "hour", "quantity", "plan", "planned", "new"),
    *("actual", "sales", "out", "in", "on", "hand", "time", "shift", "day", "night", "net", "used"),
    *("average", "period", "month", "size", "working", "labour", "fill", "cumulative", "after"),
}


@functools.lru_cache(maxsize=4096)
def sense(text: str) -> tuple[str, ...]:
    """Its words in our own English, with endings and short forms worked out."""
    text = re.sub(r"(?<=[a-z]{3})(?=[A-Z][a-z]{2})", " ", text)  # WorkersHired.
    capitals = {word.lower() for word in re.findall(r"\b[A-Z]{2,3}\b", text)}
    return tuple(_spelt_out(word, word in capitals) for word in gist(text))


def _spelt_out(word: str, is_in_capitals: bool) -> str:
    if is_known(word):
        return word
    stem = re.sub("(ing|ed)$", "", word)
    for each in (stem, f"{stem}e", stem[:-1]) if stem != word else ():
        if len(each) > 3 and _english().get(each, "opening") != "opening":  # Litres started.
            return _english()[each]
    if len(word) > 2:
        meanings = {ours for theirs, ours in _english().items() if theirs.startswith(word)}
        if len(meanings) == 1 and len(word) < 5:
            return meanings.pop() or word
    is_regular = is_in_capitals and re.match(".*".join(word), "regular")
    return "regular" if is_regular else _SHORT_TIMES.get(word, word)


@functools.cache
def _english() -> dict[str, str]:
    return {theirs: ours for theirs, ours in entries("en") if " " not in theirs}


def is_foreign(text: str) -> bool:
    """We know its words, but only from another language than English."""
    return (
        is_all_ours(text)
        and gist(text) != tuple(plain(text).split())
        and not any(word in _english() for word in plain(text).split())
    )


def is_of_a_plan(text: str) -> bool:
    return not OF_A_PLAN.isdisjoint(sense(text))


def is_only_a_unit(text: str) -> bool:
    """Day shift is a name, though both its words can be units."""
    is_a_shift = exact(text) == "day" or ("shift" in gist(text) and not states_a_unit(text))
    return is_unit(text) and not is_a_shift


def own_name(label: str, without: set[str]) -> str:
    """The words of the label, as they were typed, that are not among these."""
    text = re.sub(r"\(.*?\)|\[.*?\]", " ", label).replace("/", " per ").replace("_", " ")
    kept = []
    for word in text.split():
        if sense(word) == ("per",):
            break
        if (sense(word) and not {*sense(word)} <= without) or (word.isupper() and len(word) == 1):
            kept.append(word)
    return " ".join(kept).strip(" :-,")


@dataclass(frozen=True)
class Wording:
    label: str
    unit: str = ""
    context: str = ""
    """The title that it stands under, or its sheet's name."""
    is_shown_as_percent: bool = False

    @cached_property
    def unit_words(self) -> list[str]:
        text = exact(f"{in_brackets(self.label)} {self.unit}").replace("/", " per ")
        words = in_english(re.findall(r"[^\W\d_]+|[^\w\s]", text))
        return [ours for word in words for ours in sense(word) or [word]]

    @cached_property
    def per(self) -> set[str]:
        """What it is for each of: hour, worker, unit."""
        words = [*sense(self.label), "", *(w for w in self.unit_words if w != ".")]
        found = {b for a, b in pairwise(words) if a in ("per", "each")}
        for a, b, c in zip(words, words[1:], words[2:]):  # Per worker month, with one "per".
            if a == "per" and b in ("worker", "unit") and c in TIMES:
                found.add(c)
        if any(word.isalpha() and not is_known(word) for word in found):  # Per pair.
            found.add("unit")
        found |= (
            {"worker"}
            if "labour" in found and "hour" not in words[words.index("labour") :]
            else set()
        )
        return found | {_ADVERBS[word] for word in words if word in _ADVERBS}

    @cached_property
    def words(self) -> set[str]:
        """What it is, without what it is per."""
        words = sense(self.label)
        rates = {i + step for i, word in enumerate(words) if word == "per" for step in (0, 1)}
        found = {word for i, word in enumerate(words) if i not in rates} - _ADVERBS.keys()
        # A sentence in brackets is a remark, but a word or two there is part of the name.
        bracketed = sense(in_brackets(self.label))
        qualifiers = _QUALIFIERS.intersection(bracketed if len(bracketed) < 3 else ())
        return found | qualifiers | {"maximum", "minimum"}.intersection(self.unit_words[:1])

    @cached_property
    def context_words(self) -> set[str]:
        return {*sense(self.context)}

    @property
    def time(self) -> str | None:
        """The span that a rate is for. An hourly wage or cost may be written with no "per"."""
        spans = self.per | (self.words if "wage" in self.words else set())
        spans |= self.words & {"hour"} if self.is_money and "unit" not in self.per else set()
        return next((time for time in TIMES if time in spans), None)

    def is_in(self, unit: str) -> bool:
        return unit in self.words or (unit in self.unit_words and unit not in self.per)

    @cached_property
    def currencies(self) -> list[str]:
        signs = [*self.unit_words, *(c for c in self.label if not c.isalnum())]
        return list(filter(is_usual_currency, signs))

    @property
    def is_money(self) -> bool:
        return bool(self.words & {"cost", "wage", "price"} or self.currencies)

    @property
    def is_priced(self) -> bool:
        return self.is_money or self.is_headed("cost")

    @cached_property
    def things(self) -> set[str]:
        """What it is counted in, or is for each of, other than units, money and time."""
        counted = self.unit_words[:1] if self.unit_words[1:2] in ([], ["per"]) else []
        words = {*counted, *self.per} - _NO_THINGS
        words -= {"worker"} & (self.words | self.per)
        nouns = (word for word in words if word.isalpha() and len(word) > 2 and not currency(word))
        return {noun.removesuffix("s") for noun in nouns}

    @property
    def is_limit(self) -> bool:
        return bool(self.words & {"capacity", "maximum"})

    @property
    def is_percent(self) -> bool:
        is_a_share = bool(self.words & {"percent", "percentage", "share", "fraction"})
        return self.is_shown_as_percent or "%" in self.label + self.unit or is_a_share

    def is_headed(self, word: str) -> bool:
        """Under the title Costs, Regular is a cost. ``word`` is cost or capacity."""
        is_plain = not (self.is_money or self.is_limit)
        return is_plain and self.context_words & {"cost", "capacity"} == {word}


def names_a_decision(wording: Wording) -> bool:
    """Like Production, Workers hired or Ending inventory."""
    words = wording.words
    return (
        bool(words & _DECISIONS)
        and words <= _DECISIONS | _BESIDE_A_DECISION
        and not wording.is_money
    )
