"""What `solve` returns."""

from dataclasses import dataclass
from typing import Any

from smoothplan.analysis.answers import Answers


@dataclass(frozen=True, eq=False, kw_only=True)
class Result(Answers):
    """Having no plan is a ``status``, not an exception; ``shortfall`` then says why."""

    def to_dict(self) -> dict[str, Any]:
        """What ``smoothplan solve --json`` prints."""
        from smoothplan.analysis.as_json import as_json

        return as_json(self)
