"""Recognise names however they are spelt."""

import difflib
import functools
import re
import unicodedata
from collections.abc import Iterable

_WORDS = re.compile("[a-zA-Z0-9]+")
_BRACKETS = re.compile(r"\(([^()]*)\)|\[([^\[\]]*)\]")


@functools.lru_cache(maxsize=4096)
def exact(text: str) -> str:
    """Ignores letter case, spacing and how an accent is encoded."""
    if text.isascii():
        return " ".join(text.lower().split())
    text = unicodedata.normalize("NFKC", text).casefold()
    return " ".join("".join(c for c in text if unicodedata.category(c) != "Cf").split())


@functools.lru_cache(maxsize=4096)
def plain(text: str) -> str:
    """Also ignores punctuation, accents on Latin letters and anything in brackets."""
    if text.isascii() and text.strip().isalnum():
        return text.strip().lower()
    text = unicodedata.normalize("NFD", _BRACKETS.sub(" ", exact(text)).replace("/", " per "))
    if text.isascii():
        return " ".join(_WORDS.findall(text))
    text = re.sub("[\u0300-\u036f]", "", text).replace("ı", "i")
    return " ".join(
        "".join(c if unicodedata.category(c)[0] in "LMN" else " " for c in text).split()
    )


def in_brackets(text: str) -> str:
    return " ".join(a or b for a, b in _BRACKETS.findall(text))


def nearest(text: str, names: Iterable[str], cutoff: float = 0.75) -> str | None:
    by_key = {plain(name): name for name in names}
    close = difflib.get_close_matches(plain(text)[:100], by_key, 1, cutoff)
    return by_key[close[0]] if close else None


def is_a_slip_for(text: str, name: str) -> bool:
    """A slip of the hand, and not another word: 'fire' is as near 'hire' as 'hier' is."""
    ours, theirs = plain(name).split(), plain(text).split()
    if len(ours) != len(theirs):
        ours, theirs = ["".join(ours)], ["".join(theirs)]
    return all(
        sorted(a) == sorted(b)
        or (a[0] == b[0] and difflib.SequenceMatcher(None, a, b).ratio() >= 0.74)
        for a, b in zip(ours, theirs)
    )


def suggestion(name: str | None) -> str:
    return f" Did you mean '{name}'?" if name else ""


def at_each_colon(text: str) -> list[tuple[str, str]]:
    """Every way to part a heading such as 'Regular: Early 06:00', the longest right side first.

    A name may have colons of its own, so only the names that the plan has can say which is meant.
    """
    places = (match.start() for match in re.finditer("[:：]", text))
    return [(text[:at].strip(), text[at + 1 :].strip()) for at in places]
