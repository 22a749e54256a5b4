"""Whether a name could be short for one of our words, in any of our languages."""

import functools
import re

from smoothplan.inputs.words.glossary import LANGUAGES, entries, is_known
from smoothplan.inputs.words.spelling import plain

_SHORTEST = 3


def is_short_for(name: str, ours: str) -> bool:
    """Its start, like Subcon or Outs.; or its consonants, like Sbctr."""
    short = plain(name).replace(" ", "")
    if len(short) < _SHORTEST or not short.isascii() or is_known(short):
        return False
    # Three letters start too many words, so only the English word counts then.
    words = _spellings(ours) if len(short) > _SHORTEST else {ours}
    if any(word.startswith(short) for word in words):
        return True
    is_a_skeleton = len(short) > _SHORTEST and not re.search("[aeiou]", short[1:].removesuffix("e"))
    return is_a_skeleton and any(re.match(".*".join(short), word) for word in words)


@functools.cache
def _spellings(ours: str) -> set[str]:
    found = (
        word for language in LANGUAGES for word, meaning in entries(language) if meaning == ours
    )
    return {word.replace(" ", "").removesuffix("*") for word in found}
