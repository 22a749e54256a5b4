"""What we tell the user: messages, and the exceptions that carry them."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, Literal

Level = Literal["error", "warning", "note"]
Status = Literal["optimal", "infeasible", "invalid", "stopped", "failed"]

EXIT_CODES = {"optimal": 0, "valid": 0, "stopped": 1, "failed": 1, "invalid": 2, "infeasible": 3}


@dataclass(frozen=True)
class Message:
    """One thing the planner should know. ``cell`` is like ``Demand!B4``."""

    level: Level
    text: str
    cell: str | None = None
    passed_over: bool = field(default=False, compare=False, repr=False, kw_only=True)
    """It is about numbers in the workbook that the plan does not use."""

    def __str__(self) -> str:
        return f"{self.cell}: {self.text}" if self.cell else self.text


class SmoothplanError(Exception):
    """The root of our exceptions. Its text gives the cause and the remedy."""

    status: Status = "failed"

    @property
    def messages(self) -> tuple[Message, ...]:
        return (Message("error", str(self)),)


class InputError(SmoothplanError, ValueError):
    """The inputs cannot be used. ``messages`` lists every problem found."""

    status = "invalid"

    def __init__(self, messages: str | Iterable[Message]) -> None:
        found = [Message("error", messages)] if isinstance(messages, str) else messages
        super().__init__(most_serious_first(found))

    @property
    def messages(self) -> tuple[Message, ...]:
        return tuple(self.args[0])

    def __str__(self) -> str:
        return "\n".join(str(m) for m in self.messages if m.level == "error")


class LibraryError(SmoothplanError):
    """The installation is at fault, and not the workbook."""


def with_level(message: Message) -> str:
    return f"{message.level.capitalize()}: {message}"


def most_serious_first(messages: Iterable[Message]) -> tuple[Message, ...]:
    order = ["error", "warning", "note"]
    return tuple(sorted(dict.fromkeys(messages), key=lambda m: order.index(m.level)))


def bare_json(status: str, messages: Iterable[Message]) -> dict[str, Any]:
    """Every key of the JSON contract, for an outcome that has no plan."""
    return {
        "status": status,
        "total_cost": None,
        "periods": [],
        "shifts": [],
        "products": [],
        "scenarios": [],
        "curve": [],
        "shortfall": None,
        "messages": [{"level": m.level, "cell": m.cell, "text": m.text} for m in messages],
    }


def passed_over(messages: Iterable[Message]) -> str | None:
    cells = [message.cell for message in messages if message.passed_over and message.cell]
    if not cells:
        return None
    more = f" and {len(cells) - 3:,} more" if len(cells) > 3 else ""
    return f"Some numbers in the workbook were passed over, at {', '.join(cells[:3])}{more}."
