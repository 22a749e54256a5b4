"""Units written beside a number or in a heading. We convert none, so they must agree."""

import re
from collections.abc import Sequence
from itertools import pairwise

from smoothplan.catalogue.kinds import Kind
from smoothplan.cells.sheet import Cell
from smoothplan.inputs.findings import Findings
from smoothplan.inputs.values.currencies import agree, currency, is_newly_known, is_usual_currency
from smoothplan.inputs.words import locales
from smoothplan.inputs.words.glossary import gist
from smoothplan.inputs.words.spelling import exact, in_brackets, plain


def _index(families: dict[str, str]) -> dict[str, str]:
    return {word: name for name, words in families.items() for word in words.split()}


_WEIGHTS = _index({"kg": "kg kgs", "tonnes": "t ton tons tonne tonnes", "lb": "lb lbs"})
_TIMES = _index(
    {
        "day": "day daily",
        "week": "week wk weekly",
        "month": "month mo mth monthly",
        "quarter": "quarter qtr quarterly",
        "year": "year yr annum annual annually yearly",
    }
)
_HOURS = _index({"hour": "h hr hrs hour hours"})
_PLAIN = _index(
    {
        "": "per a each ea u unit units pc pcs piece pieces item items case cases box boxes pair "
        "pairs pallet pallets l litre litres liter liters cbm mwh kwh worker workers people "
        "shift shifts days period s sec seconds stk stück"
    }
)
MULTIPLIERS = _index(
    {
        "": "k m mm mn mio bn b thousand thousands million millions billion hundred hundreds "
        "dozen doz lakh crore tsd mil c ct cent cents ¢ p pence 千 万 萬 min mins minute minutes ‰"
    }
)
_SECONDS = _index({"": "s sec secs second seconds"})
_SPANS = (
    _HOURS | _SECONDS | _index({"": "min mins minute minutes day days week weeks month months"})
)
_ADVERBS = {"hourly", "daily", "weekly", "monthly", "quarterly", "yearly", "annual", "annually"}
_SCALE = re.compile(
    r"\b(thousands?|millions?|billions?|mn|mio)\b|(?<![\d,.])(?<!\d[ '’])000s?\b|\bk(eur|usd|gbp)\b|\bk[$€£]"
    r"|[$€£] ?[km]\b|[(\[]k[)\]]|\bper +(\d{2,}|1,000|batch|dozen|hundred|lot|pallet|box|case)\b"
)


def unknown_words(words: Sequence[str]) -> list[str]:
    return [word for word in in_english(words) if not _is_english(word) and not currency(word)]


def _is_english(word: str) -> bool:
    return any(word in family for family in (_WEIGHTS, _TIMES, _HOURS, _PLAIN, _ADVERBS))


def in_english(words: Sequence[str], widely: bool = False) -> list[str]:
    """Words for units and times, translated. The others stay as they are."""
    found: list[str] = []
    for word in words:
        ours = () if _is_english(word) or word in MULTIPLIERS else gist(word)
        times = [each for each in ours if each in _TIMES or each in _HOURS]
        if ours and all(_is_english(each) or each == "minute" for each in ours):
            found += ours
        elif times and "per" not in ours and {"wage", "cost", "capacity"} & {*ours}:
            found += [word, "per", times[0]]  # Stundenlohn.
        elif "per" in ours:
            found += [*ours]
        elif found[-1:] == ["per"] and ours:
            found.append(locales.spans(widely).get(plain(word), word))
        else:
            found.append(word)
    return found


def is_unit(text: str) -> bool:
    words = _words(exact(text))
    is_bracketed = text.startswith(("(", "["))
    if len(words) == 3 and currency(words[0]) and words[1] == "per":
        return True
    return (
        is_bracketed or gives_a_scale(text) or not set(unknown_words(words)) - {*MULTIPLIERS, "%"}
    )


def gives_a_scale(text: str) -> bool:
    return bool(_SCALE.search(exact(text).replace("/", " per ")))


def states_a_unit(text: str) -> bool:
    words = _words(exact(text))
    return gives_a_scale(text) or "per" in words or any(map(is_usual_currency, words))


def _words(text: str) -> list[str]:
    text = re.sub(r"\bp\.? ?a\b\.?", " per year ", text.replace("/", " per "))
    return in_english(re.findall(r"[a-z]{1,2}\$|[^\W\d_]+|[^\w\s()\[\].,]", text))


class Units:
    def __init__(self, findings: Findings) -> None:
        self._findings = findings
        self._first: dict[str, tuple[str, Cell]] = {}
        self.period: str | None = None
        """The length of the plan's periods, where their labels tell."""
        self.in_hours = False
        """Shifts are counted in hours, and not in units."""

    def check_heading(self, cell: Cell, kind: Kind, own_name: str = "") -> None:
        """``own_name`` is a product's, in which nothing is a unit."""
        text = exact(cell.text).replace(exact(own_name), "", 1)
        self.check_scale(cell, text)
        outside = _words(re.sub(r"[(\[].*?[)\]]", " ", text))
        words = [
            word for word in outside if word in _ADVERBS or is_usual_currency(word) or word == "%"
        ]
        words += outside[outside.index("per") :] if "per" in outside else []
        words += _words(in_brackets(text))
        wrong = {
            "units": ("cost", "costs", "price"),
            "money": ("capacity", "limit", "quantity", "qty"),
        }
        if said := next((w for w in outside if w in wrong.get(kind.measure, ())), None):
            needed = "an amount of money" if kind.measure == "money" else "a quantity"
            text = f"'{cell.text}' speaks of {said}, but {needed} belongs here."
            self._findings.error(
                cell, f"{text} Costs go on the Costs sheet, and limits on Capacity."
            )
        if "%" in words and kind.measure != "share":
            self.percent(cell, cell.text)
        elif "%" in words:
            text = "Its numbers are used as they stand: 0.5 is 50%, and 0.005 is 0.5%."
            self._findings.warning(cell, f"'{cell.text}' is in percent. {text} Check them.")
        self.check(cell, words, kind)

    def currency_as_typed(self) -> str | None:
        if "currency" not in self._first:
            return None
        word, cell = self._first["currency"]
        found = re.search(re.escape(word), cell.text, re.IGNORECASE)
        return found[0] if found else word.upper()

    def check_scale(self, cell: Cell, text: str) -> None:
        if gives_a_scale(text):
            self._findings.warning(
                cell,
                f"'{cell.text}' gives a scale, but numbers are used as they stand. Check that all "
                "quantities share one scale, and that all costs are for one such unit.",
            )

    def percent(self, cell: Cell, shown: str) -> None:
        text = f"'{shown}' is in percent, but an amount belongs here. Of what is it a share?"
        remedy = "Enter the amount, or a formula for it, in a cell that is not formatted as %."
        self._findings.ask(cell, f"{text} {remedy}")

    def _refuse(self, cell: Cell, text: str) -> None:
        """Format 1 knew units in English alone, and only the best-known currencies."""
        typed = re.findall(r"[^\W\d_]+|[^\w\s]", exact(cell.text))
        is_old = in_english(typed) == typed and not any(map(is_newly_known, typed))
        (self._findings.error if is_old else self._findings.ask)(cell, text)

    def check(self, cell: Cell, words: Sequence[str], kind: Kind) -> None:
        words = in_english(words, widely=kind.measure == "money" and kind.per is not None)
        self._check_agreement(cell, words, kind)
        self._check_hours(cell, words, kind)
        rates = [b for a, b in pairwise(["", *words]) if a in ("per", "a") or b in _ADVERBS]
        for time in (_TIMES[word] for word in rates if word in _TIMES):
            self._check_rate(cell, time, kind)
        if kind.measure in ("units", "hours", "seconds") and not kind.per:
            fits = {"hours": _HOURS, "seconds": _SECONDS}.get(kind.measure, ())
            if span := next(
                (w for w in words if w in _SPANS and w not in fits and w not in rates), None
            ):
                text = f"This is given in {span}, but is needed in {kind.measure}."
                self._refuse(cell, f"{text} Convert the figure and its unit.")
        if kind.measure == "periods" or (kind.measure == "days" and kind.per is None and not rates):
            needed = "day" if kind.measure == "days" else self.period
            said = {_TIMES.get(word.removesuffix("s")) or _HOURS.get(word) for word in words} - {
                None
            }
            if said - {needed}:
                text = f"This is given in {min(filter(None, said))}s, but is needed in {needed or 'period'}s."
                self._refuse(cell, f"{text} Convert the figure and its unit.")

    def _check_agreement(self, cell: Cell, words: Sequence[str], kind: Kind) -> None:
        for word in filter(currency, words):
            first, where = self._first.setdefault("currency", (word, cell))
            if not agree(word, first):
                text = f"This is in {currency(word)}, but {where.address} is in {currency(first)}."
                self._refuse(cell, f"{text} Convert them to one currency.")
        for name in (_WEIGHTS[word] for word in words if word in _WEIGHTS):
            first, where = self._first.setdefault("weight", (name, cell))
            if name != first:
                text = f"This is in {name}, but {where.address} is in {first}."
                self._refuse(cell, f"{text} Convert them to one weight.")
        if kind.measure != "money" and any(map(currency, words)):
            text = "This is given in money, but is used as a quantity. Check that it is one."
            self._findings.group("warning", cell, text)

    def _check_hours(self, cell: Cell, words: Sequence[str], kind: Kind) -> None:
        says_hours = any(word in _HOURS for word in words)
        if kind.by_shift and says_hours and not self.in_hours:
            text = "This is given in hours, and one unit is taken to need one hour."
            remedy = "If it does not, add a Products sheet with Hours per unit."
            self._findings.group("warning", cell, f"{text} {remedy}")
        elif kind.by_shift and self.in_hours and not says_hours and {"unit", "units"} & {*words}:
            text = "This is given in units, but with a Products sheet shifts are counted in hours."
            self._findings.group("warning", cell, f"{text} Check that it is in hours.")
        elif (
            kind.per
            and not kind.by_shift
            and any(a == "per" and b in _HOURS for a, b in pairwise(words))
        ) or (kind.per and "hourly" in words):
            self._check_rate(cell, "hour", kind)

    def _check_rate(self, cell: Cell, time: str, kind: Kind) -> None:
        if kind.per is None:
            return
        expected = self.period if kind.per == "period" else kind.per
        if expected is None:
            text = f"This is given per {time}, so each period is taken to be one {time}."
            self._findings.group("warning" if time in ("year", "hour") else "note", cell, text)
        elif time != expected:
            text = f"This is given per {time}, but it is needed per {expected}."
            self._refuse(cell, f"{text} Convert the figure and its unit.")
