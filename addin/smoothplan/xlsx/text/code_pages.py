"""Which code page a text file is in, if it is not in Unicode."""

import re
from collections.abc import Collection

from smoothplan.inputs.words import locales
from smoothplan.inputs.words.glossary import LANGUAGES, gist, is_known
from smoothplan.inputs.words.spelling import plain

_USUAL = ("cp1252", "cp1254", "gb18030", "cp932", "cp1250")
_OTHERS = (
    *("cp1251", "cp1257", "cp1253", "iso8859_2", "iso8859_13", "iso8859_16", "iso8859_5"),
    *("cp852", "cp850", "cp866", "cp775", "koi8_r", "koi8_u", "mac_roman", "mac_latin2"),
    *("cp1255", "cp1256", "cp874", "cp949", "big5"),
)
_WORD = re.compile(r"[^\W\d_]+")
_SIGN_IN_A_WORD = re.compile(r"[^\W\d_][¡-¬¯±¶¸¹¼-¿×÷]|[¡-¬¯±-³¶¸¹¼-¿×÷][^\W\d_]")
_SAMPLE = 20_000


def in_its_code_page(data: bytes, known: Collection[str]) -> str:
    """``known`` are texts that the file is likely to have, such as the labels of a plan."""
    words = {word for text in known for word in _accented_words(text)}
    # Lines of plain ASCII read alike in every code page.
    sample = b"\n".join(dict.fromkeys(line for line in data.splitlines() if not line.isascii()))

    def merit(name: str) -> tuple[int, int]:
        text = sample[: 20 * _SAMPLE].decode(name, "replace")
        return len(words & _accented_words(text)), _sense(text)

    rivals = _likely(data)
    if words:
        rivals += [name for name in _OTHERS if merit(name)[0]]
    return data.decode(max(rivals, key=merit), "replace")


def _likely(data: bytes) -> list[str]:
    """The likeliest first. A few words are too few for statistics, so those only add a rival."""
    import charset_normalizer

    guess = charset_normalizer.from_bytes(data).best()
    if guess is None:
        return [*_USUAL]
    is_mostly_ascii = sum(byte > 127 for byte in data) < len(data) / 10
    return [*_USUAL, guess.encoding] if is_mostly_ascii else [guess.encoding, *_USUAL]


def _accented_words(text: str) -> set[str]:
    return {word.casefold() for word in _WORD.findall(text) if not word.isascii()}


def _sense(text: str) -> int:
    """Words that we know count for a code page, and signs inside words, as in Krzes³o, against it."""
    text = text[:_SAMPLE]
    months = {name for language in LANGUAGES for name in locales.months(language)}
    known = sum(
        all(map(is_known, gist(word))) or plain(word) in months for word in _accented_words(text)
    )
    return known - text.count("\ufffd") - len(_SIGN_IN_A_WORD.findall(text))
