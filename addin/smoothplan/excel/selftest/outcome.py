"""What a check is, and how it can end."""

from collections.abc import Callable
from typing import Literal, NamedTuple

from smoothplan.excel.selftest.scratch import Scratch


class Check(NamedTuple):
    title: str
    run: Callable[[Scratch], None]


class Outcome(NamedTuple):
    title: str
    verdict: Literal["pass", "FAIL", "skip"]
    seconds: float
    details: tuple[str, ...] = ()


class NotAsExpected(Exception):
    """Excel did something else than it should have."""


class NotHere(Exception):
    """The check does not apply to this system."""


def expect(what: str, found: object, wanted: object) -> None:
    if found != wanted:
        raise NotAsExpected(f"{what}: expected {wanted!r}, found {found!r}")
