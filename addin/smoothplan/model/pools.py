"""The pools of hours: each shift of each class of worker. With one class, or none, they are the shifts."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray


class Pools(NamedTuple):
    shift: NDArray[np.intp]
    worker_class: NDArray[np.intp]
    rates: list[Any]
    """The `Shift` that has each one's capacity and cost."""

    @property
    def is_first(self) -> NDArray[np.bool_]:
        """The earliest shift that its class works."""
        return np.asarray(np.diff(self.worker_class, prepend=-1) > 0)


def pools_of(shifts: Sequence[Any], classes: Sequence[Any]) -> Pools:
    order = {shift.name: j for j, shift in enumerate(shifts)}
    worked = [shifts if each.shifts is None else each.shifts for each in classes] or [shifts]
    found = [
        (order[shift.name], c, shift)
        for c, own in enumerate(worked)
        for shift in sorted(own, key=lambda shift: order[shift.name])
    ]
    indexes = (np.array([pool[i] for pool in found], dtype=np.intp) for i in (0, 1))
    return Pools(next(indexes), next(indexes), [pool[2] for pool in found])
