"""Where a sheet's printed pages start."""

from collections.abc import Sequence
from itertools import pairwise

CHART_ROWS = 17
_PAGE_HEIGHT, _PAGE_WIDTH = 440, 130
"""Of a landscape page with wide margins, in points and in characters."""


def page_breaks(
    heights: Sequence[float], width: float, sections: Sequence[int], charts: Sequence[int]
) -> tuple[int, ...]:
    """``sections`` and ``charts`` are their first rows.

    A section that does not fit starts a new page, unless that would leave the last one nearly
    empty. A chart is never cut.
    """
    room, used, breaks = _PAGE_HEIGHT * max(width / _PAGE_WIDTH, 1), 0.0, []
    starts = [0, *(row for row in sections if 0 < row < len(heights)), len(heights)]
    for top, end in pairwise(starts):
        needed = sum(heights[top:end])
        has_a_chart = any(top <= row < end for row in charts)
        # One that is longer than a page will be cut anyway.
        is_worth_it = used > room * (0.4 if needed <= room else 0.75)
        if top and used + needed > room and (has_a_chart or is_worth_it):
            breaks.append(top)
            used = 0.0
        used = (used + needed) % room
    return tuple(breaks)
