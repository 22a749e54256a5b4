"""As linked: what each row of Links points at now, and what was found there."""

from collections.abc import Sequence

from smoothplan.errors import Message
from smoothplan.inputs.links.link import LABELS, Link
from smoothplan.report.builder import Column, PageBuilder
from smoothplan.report.page import AMBER, RED, Page


def as_linked_page(name: str, links: Sequence[Link], messages: Sequence[Message] = ()) -> Page:
    """``messages`` are those of a check, which has no Summary to show them on."""
    page = PageBuilder(
        name,
        "As linked",
        "What each row of Links found. Check it against your own figures.",
        columns=5,
    )
    page.table(
        [
            Column("Row", [float(link.cell.row + 1) for link in links], "label"),
            Column("Input", [link.cell.text for link in links], "label"),
            Column("Found", [link.found for link in links], "text"),
            Column("Cells", [_figures(link) for link in links], "text"),
            Column("Labels", [_labels(link) or None for link in links], "text"),
        ]
    )
    for level, title, colour in (("error", "To correct", RED), ("warning", "Warnings", AMBER)):
        if said := [str(message) for message in messages if message.level == level]:
            page.heading(title)
            page.text(said, colour)
    return page.finish()


def link_lines(links: Sequence[Link]) -> list[str]:
    """For `check`."""
    return [f"Links row {link.cell.row + 1}, {link.cell.text}: {link.found}" for link in links]


def _figures(link: Link) -> str | None:
    rest = [
        f"{c.lower()} {link.shown(c)}"
        for c in ("Times", "Divided by", "Where", "Is")
        if c in link.parts
    ]
    return " ".join([link.shown("Cells") or "", *rest]).strip() or None


def _labels(link: Link) -> str:
    return "; ".join(f"{column}: {link.shown(column)}" for column in LABELS if column in link.parts)
