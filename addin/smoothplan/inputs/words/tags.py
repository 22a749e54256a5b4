"""What a name suggests, short of being one of ours. That only ever breaks a tie."""

import re

from smoothplan.inputs.words.glossary import gist, is_known
from smoothplan.inputs.words.spelling import in_brackets, plain
from smoothplan.inputs.words.vocabulary import NAMES

_TOTAL = re.compile(
    r"^((grand|sub|running) ?)?totals?\b|\b(sub)?totals?$|^(sum|average|avg|mean|ytd|cumulative)\b"
    r"|ly (average|avg)$|^(full year|summe|gesamt|somme|totale|totaal|итого|合计|合計)$"
)
_ASIDE = re.compile(
    r"\b(notes?|comments?|remarks?|description|actuals?|variance|(last|prior|previous) year)\b"
    r"|^(no|nr|id|index|row|uom|ly|py|fy)$"
)
_TAGS = {tag: {word.strip() for word in words.split(",")} for tag, words in NAMES["tags"].items()}


def _ours(text: str) -> str:
    return " ".join(gist(text))


def is_total(text: str) -> bool:
    return bool(_TOTAL.search(plain(text)) or _TOTAL.search(_ours(text)))


def is_just_total(text: str) -> bool:
    """'Total' or 'Q1 total', but not 'Total Care' or 'Total (5L)'."""
    is_sized = any(c.isdigit() for c in in_brackets(text))
    is_all = any(
        all(w in _TAGS["of a total"] or _is_numbered(w) for w in rest) for rest in _rests(text)
    )
    return is_total(text) and is_all and not is_sized


def is_aside(text: str) -> bool:
    """A heading that people put beside their inputs."""
    spellings = (f"{spell(text)} {spell(in_brackets(text))}".strip() for spell in (plain, _ours))
    return any(map(_ASIDE.search, spellings)) or is_total(text) or text == "#"


def is_plainly_aside(text: str) -> bool:
    """'Last year' or 'Actual sales', in English. Nobody calls a product so."""
    words = f"{plain(text)} {plain(in_brackets(text))}".strip()
    return text == "#" or (bool(_ASIDE.search(words)) and words != "index" and is_all_ours(text))


def is_marked(text: str) -> bool:
    """The planner has said that it is no input, with the whole word Note."""
    return plain(text).split()[:1] in (["note"], ["notes"])


def has_tag(text: str, tag: str) -> bool:
    return not _TAGS[tag].isdisjoint({*gist(text), *gist(in_brackets(text))})


def is_unrelated(text: str) -> bool:
    """It sounds like no input of a production plan."""
    if (is_aside(text) and not is_total(text)) or is_just_total(text):
        return True
    # What a figure is per, or is in, does not say what it is.
    words = gist(text)
    subject = " ".join(words[: words.index("per")] if "per" in words else words)
    return has_tag(subject, "unrelated") and not has_tag(subject, "of a plan")


def names_orders(text: str) -> bool:
    """'Order no' or 'SO', but not 'Orders', 'Order quantity' or 'Order date'."""
    words = set(gist(text)) - {"code", "no", "nr", "id", "ref", "customer", "sales", "line"}
    is_short = plain(text) in ("so", "po", "so no", "po no", "invoice", "job", "ref", "reference")
    is_plural = plain(text).endswith(("s", "aufträge", "ordini", "ler"))
    return is_short or (words == {"order"} and not is_plural)


def is_all_ours(text: str) -> bool:
    """Made of nothing but words of the trade, and numbers. 'Check' is, and 'Check valve' is not."""
    tagged = set().union(*_TAGS.values())
    return any(
        all(is_known(w) or w in tagged or _is_numbered(w) for w in rest) for rest in _rests(text)
    )


def _rests(text: str) -> list[tuple[str, ...]]:
    """Its words without those for a total or a remark, as typed and in English."""
    return [gist(_ASIDE.sub("", _TOTAL.sub("", words))) for words in (plain(text), _ours(text))]


def _is_numbered(word: str) -> bool:
    return bool(re.fullmatch(r"(fy|cy|[hq])?\d+", word))


def is_everything(text: str) -> bool:
    """A total over customers or products, such as 'All regions'."""
    return is_just_total(text) or (gist(text)[:1] == ("all",) and is_all_ours(text))
