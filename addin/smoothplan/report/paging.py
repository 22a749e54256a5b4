"""Where a sheet's printed pages start."""

from collections.abc import Sequence
from itertools import pairwise

CHART_ROWS = 17
_PAGE_HEIGHT, _PAGE_WIDTH = 440, 130
"""Of a landscape page with wide margins, in points and in characters."""
_TALLEST, _WIDEST = 1200, 150
"""An upright page holds so much at about three fifths of its size."""


def fits_one_page(heights: Sequence[float], width: float) -> bool:
    """Upright, and still large enough to read."""
    return sum(heights) <= _TALLEST and width <= _WIDEST


def page_breaks(
    heights: Sequence[float], width: float, sections: Sequence[int], charts: Sequence[int]
) -> tuple[int, ...]:
    """``sections`` and ``charts`` are their first rows.

    Tables run on, so that no page is left half empty. A chart that would be cut starts a new page,
    and so does a last table of which only a few rows would run over.
    """
    room, used, breaks = _PAGE_HEIGHT * max(width / _PAGE_WIDTH, 1), 0.0, []
    starts = [0, *(row for row in sections if 0 < row < len(heights)), len(heights)]
    for top, end in pairwise(starts):
        needed = sum(heights[top:end])
        has_a_chart = any(top <= row < end for row in charts)
        leaves_a_rest = end == len(heights) and used + needed < 1.3 * room and needed < 0.9 * room
        if top and used + needed > room and (has_a_chart or leaves_a_rest):
            breaks.append(top)
            used = 0.0
        used = (used + needed) % room
    return tuple(breaks)
