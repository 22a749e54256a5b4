"""Which currency a word or a sign stands for."""

import unicodedata

from smoothplan.inputs.words import locales

# Names and signs that several currencies share, or that Babel does not list.
# Format 1 had the first eight.
_FAMILIES = {
    "dollars": "$ us usd cad aud nzd dollar dollars us$ a$ au$ c$ ca$ nz$ s$",
    "euros": "€ eur euro euros",
    "pounds": "£ gbp",
    "yen or yuan": "¥ jpy cny rmb 円 元",
    "rupees": "₹ ₨ inr rs pkr lkr npr rupee rupees",
    "francs": "chf",
    "kronor": "kr sek nok dkk",
    "zloty": "zł pln",
    "reais": "r$ brl reais",
    "lira": "₺ tl try",
    "rupiah": "rp idr rupiah",
    "pesos": "peso pesos mxn cop clp ars php ₱ mx$",
    "MYR": "rm",
    "CZK": "kč",
    "RON": "lei",
    "KES": "ksh",
    "RUB": "₽ руб",
    "UAH": "₴ грн",
}
_USUAL = {word: name for name, words in _FAMILIES.items() for word in words.split()}
_PLAIN_ENGLISH = {"all", "top", "cup", "gel", "mop", "bob", "sos", "per"}


def is_usual_currency(word: str) -> bool:
    """Safe to look for among the words of a name, where Ron is no Romanian leu."""
    return word in _USUAL and word not in ("try", "cop", "rm", "tl", "rp", "lei")


def is_newly_known(word: str) -> bool:
    """A currency that format 1 did not know, and so did not compare with others."""
    return currency(word) not in (None, *list(_FAMILIES)[:8])


def currency(word: str) -> str | None:
    if word in _USUAL:
        return _USUAL[word]
    if word in _PLAIN_ENGLISH or len(word) > 4:
        return None
    is_sign = any(unicodedata.category(c) == "Sc" for c in word) and word != "¢"
    if not is_sign and len(word) != 3 and word.isascii():
        return None
    code = locales.currencies().get(word)
    return _USUAL.get(code.lower(), code) if code else word if is_sign else None


def agree(first: str, second: str) -> bool:
    """Many countries write their own money as $."""
    names = {currency(first), currency(second)}
    return len(names) == 1 or (
        "$" in (first, second) and bool(names & {"pesos", "SGD", "HKD", "TWD"})
    )
