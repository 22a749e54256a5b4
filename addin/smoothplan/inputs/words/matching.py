"""Match a heading to one of our names, or to one of the planner's own."""

import functools
import re
from collections.abc import Iterable, Mapping
from itertools import pairwise

from smoothplan.inputs.words.glossary import gist, is_known
from smoothplan.inputs.words.spelling import exact, is_a_slip_for, nearest, plain

_FILLER = re.compile(
    r"( (per \w+|in \w+|costs?|price|rate|charge|penalty|level|capacity|limit|units?|qty|quantity))+$"
)
_KINDS_OF_FIGURE = {"cost", "price", "capacity", "quantity", "unit"}
_HOW_OFTEN = {"hourly", "daily", "weekly", "monthly", "yearly"}


def bag(text: str) -> frozenset[str]:
    """What a name is about, in no order. What it is per is for the check of units."""
    words = gist(text)
    rates = {i + step for i, word in enumerate(words) if word == "per" for step in (0, 1)}
    found = frozenset(word for i, word in enumerate(words) if i not in rates) - _HOW_OFTEN
    return found - {"hour", "day", "week", "month", "year"} if "wage" in found else found


def _rates(text: str) -> set[str]:
    """A name of ours that says what it is per needs those words: space is not space per unit."""
    return {f"per {b}" for a, b in pairwise(gist(text)) if a == "per"}


class Vocabulary:
    """Our names, each with its usual synonyms, separated by commas."""

    def __init__(self, synonyms: Mapping[str, str]) -> None:
        self.names = list(synonyms)
        self._spellings = {
            spelling.strip(): name
            for name, others in synonyms.items()
            for spelling in [plain(name), *others.split(",")]
            if spelling
        }
        self._compact = {key.replace(" ", ""): name for key, name in self._spellings.items()}
        self._bags: dict[frozenset[str], str] = {}
        self._meanings: dict[str, str | None] = {}

    def meaning(self, text: str) -> str | None:
        if text not in self._meanings:
            if len(self._meanings) > 10_000:
                self._meanings.clear()
            self._meanings[text] = self.spelt(text) or self._by_sense(text)
        return self._meanings[text]

    def _by_sense(self, text: str) -> str | None:
        if not self._bags:
            for spelling, name in self._spellings.items():
                self._bags.setdefault(bag(spelling) | _rates(spelling), name)
        words = bag(text)
        keys = (words | _rates(text), words, words - {"unit"}, words - _KINDS_OF_FIGURE)
        return next((self._bags[key] for key in keys if key and key in self._bags), None)

    def spelt(self, text: str) -> str | None:
        """By our English names and their listed synonyms alone."""
        words = plain(text[:200])
        for key in (words, _FILLER.sub("", words), _FILLER.sub("", words).removeprefix("unit ")):
            if name := self._compact.get(key.replace(" ", "")):
                return name
        return None

    def nearest(self, text: str, cutoff: float = 0.8) -> str | None:
        """The name that this is a misspelling of. One that means something else is no answer."""
        close = nearest(text, self._spellings, cutoff)
        if close is None or not is_a_slip_for(text, close):
            return None
        changed = set(plain(text).split()) - set(close.split())
        return None if any(map(is_known, changed)) else self._spellings[close]


class Roster:
    """The planner's own names, of shifts or products, as another sheet may spell them."""

    def __init__(self, names: Iterable[str], aliases: Mapping[str, str] | None = None) -> None:
        self.names = list(names)
        self._aliases = {exact(alias): name for alias, name in (aliases or {}).items() if alias}
        self._by_key: list[dict[str, list[str]]] = [{}, {}, {}, {}]
        for name in self.names:
            for index, key in zip(self._by_key, self._keys(name)):
                index.setdefault(key, []).append(name)

    def find(self, text: str) -> str | None:
        for index, key in zip(self._by_key, self._keys(text) if self.names else ()):
            if key and len(index.get(key, ())) == 1:
                return index[key][0]
        return self._aliases.get(exact(text))

    @staticmethod
    @functools.lru_cache(maxsize=4096)
    def _keys(text: str) -> tuple[str, ...]:
        words = plain(text[:200])
        core = re.sub(r"\b(shift|time|hours|labou?r|demand|forecast)\b", "", _FILLER.sub("", words))
        core = core.replace(" ", "")
        return (
            exact(text),
            words.replace(" ", ""),
            {"ot": "over", "overtime": "over"}.get(core, core),
            " ".join(
                sorted(bag(text) - _KINDS_OF_FIGURE - {"shift", "time", "production", "maximum"})
            ),
        )
