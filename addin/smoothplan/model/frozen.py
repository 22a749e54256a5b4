"""What the public classes of a problem have in common."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import fields
from typing import Any

PerPeriod = float | Sequence[float]
"""One number for all periods, or one for each."""

OptionalPerPeriod = float | Sequence[float | None] | None
"""The same, with ``None`` wherever the item does not apply."""

_PLAIN = {float, int, str, bool, tuple, type(None)}


class Frozen:
    """Copies lists into tuples, so that a caller's later edits cannot reach a checked problem."""

    def __post_init__(self: Any) -> None:
        for item in fields(self):
            value = getattr(self, item.name)
            if type(value) not in _PLAIN:
                object.__setattr__(self, item.name, _copied(value))


def _copied(value: Any) -> Any:
    if isinstance(value, Mapping):
        return {key: _copied(each) for key, each in value.items()}
    return tuple(value) if isinstance(value, Iterable) and not isinstance(value, str) else value
