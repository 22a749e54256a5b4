"""The self-test's page. It is meant to be sent to us as it is, so it has nothing private."""

import datetime as dt
import getpass
import locale
import platform
import re
from collections.abc import Callable, Iterable, Sequence
from importlib.metadata import version
from pathlib import Path, PurePath
from typing import Any

from smoothplan.excel.native import native_for
from smoothplan.excel.selftest.hands import hands_for
from smoothplan.excel.selftest.outcome import Outcome
from smoothplan.version import VERSION

_LONGEST_DETAIL = 300
# A path may have spaces and apostrophes, so all that follows its start is dropped.
_PATH = re.compile(r"(\b[A-Za-z]:[\\/]|\\\\+\w|\b\w+://|(?<![\w#)])~?/[^\s/]+/).*", re.DOTALL)
_MAIL = re.compile(r"\S+@\S+")


def page_of(outcomes: Sequence[Outcome], facts: dict[str, str], private: Iterable[str]) -> str:
    """``private`` are the names of the planner's workbooks, which an error of Excel's may quote."""
    hidden = _private_words(private)
    lines = [f"smoothplan self-test: {verdict_on(outcomes)}", ""]
    lines += [f"{name:<12}{fact}" for name, fact in facts.items()]
    lines.append("")
    for each in outcomes:
        lines.append(f"{each.verdict}  {each.seconds:5.1f} s  {each.title}")
        lines += [f"{'':15}{_made_public(text, hidden)}" for text in dict.fromkeys(each.details)]
    return "\n".join([*lines, "", f"In all: {sum(each.seconds for each in outcomes):.0f} s", ""])


def verdict_on(outcomes: Sequence[Outcome]) -> str:
    verdicts = [each.verdict for each in outcomes if each.verdict != "skip"]
    if failed := verdicts.count("FAIL"):
        return f"{failed} of {len(verdicts)} checks FAILED."
    return f"all {len(verdicts)} checks passed."


def facts_of(app: Any) -> dict[str, str]:
    hands = hands_for(app)

    def region() -> str:
        language, country, decimal = hands.region(app)
        separator = native_for(app).list_separator(app)
        return (
            f"Excel's language {language}, country {country}, decimal mark '{decimal}', "
            f"list separator '{separator}'"
        ).replace(".0,", ",")

    libraries = ("xlwings", "scipy", "numpy")
    asked: dict[str, Callable[[], object]] = {
        "Date": lambda: f"{dt.datetime.now():%Y-%m-%d %H:%M}",
        "smoothplan": lambda: VERSION,
        "Excel": lambda: f"{app.impl.version}, build {hands.build(app)}",
        "Region": region,
        "Locale": lambda: ", ".join(filter(None, locale.getlocale())) or "none",
        "Calculation": lambda: app.calculation,
        "System": lambda: f"{platform.system()} {platform.release()}, {platform.machine()}",
        "Python": platform.python_version,
        "Libraries": lambda: ", ".join(f"{name} {version(name)}" for name in libraries),
    }
    return {name: _answer(ask) for name, ask in asked.items()}


def _answer(ask: Callable[[], object]) -> str:
    try:
        return str(ask())
    except Exception as error:
        return f"not known ({type(error).__name__})"


def _private_words(workbooks: Iterable[str]) -> re.Pattern[str]:
    words = {spelt for name in workbooks for spelt in (name, PurePath(name).stem)}
    words |= {_answer(getpass.getuser), platform.node(), Path.home().name}
    words |= {repr(word)[1:-1] for word in words}
    longest_first = sorted(filter(None, words), key=len, reverse=True)
    return re.compile(rf"(?<!\w)({'|'.join(map(re.escape, longest_first))})(?!\w)", re.IGNORECASE)


def _made_public(text: str, hidden: re.Pattern[str]) -> str:
    text = hidden.sub("[name]", _MAIL.sub("[address]", _PATH.sub("[path]", text)))
    return " ".join(text.split())[:_LONGEST_DETAIL]
