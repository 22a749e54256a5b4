"""A name in any of our languages, word for word in our own English."""

import functools
import tomllib
from pathlib import Path

from smoothplan.inputs.words.spelling import plain

LANGUAGES = ("en", "es", "pt", "fr", "de", "it", "tr", "id", "zh", "ja")
_LONGEST_PHRASE, _LONGEST_ENDING, _LONGEST_WORD = 3, 4, 40


@functools.cache
def entries(language: str) -> list[tuple[str, str]]:
    """Each spelling, with our word for it; "" for one that is ignored."""
    text = (Path(__file__).parent / "languages" / f"{language}.toml").read_text("utf-8")
    return [
        (plain(word) + ("*" if word.endswith("*") else ""), "" if ours == "ignored" else ours)
        for ours, others in tomllib.loads(text).items()
        for word in others.split(",") + ([] if ours == "ignored" else [ours])
    ]


@functools.cache
def _glossary() -> dict[str, str]:
    """The earlier language wins."""
    return dict(entry for language in reversed(LANGUAGES) for entry in entries(language))


def is_known(word: str) -> bool:
    return word in _glossary()


@functools.lru_cache(maxsize=4096)
def gist(text: str) -> tuple[str, ...]:
    """Words that we do not know stay as they are. Brackets are left out."""
    words, found = plain(text[:200]).split(), []
    while words:
        for size in range(min(_LONGEST_PHRASE, len(words)), 0, -1):
            if (ours := _look_up(" ".join(words[:size]))) is not None:
                found.append(ours)
                break
        else:
            found += _parts(words[0]) or words[:1]
        words = words[size:]
    return tuple(word for word in found if word)


def _look_up(word: str) -> str | None:
    glossary = _glossary()
    stems = (
        f"{word[: len(word) - n]}*"
        for n in range(min(_LONGEST_ENDING, len(word.split()[-1]) - 1) + 1)
    )
    return next((glossary[key] for key in (word, *stems) if key in glossary), None)


def _parts(word: str) -> list[str] | None:
    """Of a word that is nothing but known ones, joined. Short Latin ones fit by chance."""
    if len(word) > _LONGEST_WORD:
        return None
    shortest = 3 if word.isascii() else 1
    for size in range(len(word), shortest - 1, -1):
        head, rest = word[:size], word[size:]
        ours = _glossary().get(head, _glossary().get(f"{head}*"))
        if ours is None and head.endswith("s"):  # German joins many words with one.
            ours = _glossary().get(head[:-1], _glossary().get(f"{head[:-1]}*"))
        if ours is not None and (others := _parts(rest) if rest else []) is not None:
            return [ours, *others]
    return None
