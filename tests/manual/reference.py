"""The tables of docs/inputs.md, from the catalogue."""

import re

from smoothplan.catalogue import inputs
from smoothplan.model.problem import default_of

TABLE = re.compile(r"(?s)<!-- From the catalogue: ([\w ]+) -->\n.*?<!-- End -->")
_LISTS_OF_SETTINGS = ("Settings", "Workforce")


def _meaning(each):
    help_ = each.help if each.help.endswith(".") else f"{each.help}."
    return " ".join(filter(None, ["**Required.**" * each.is_required, help_, each.detail]))


def _default(each):
    value = None if each.is_required else default_of(each)
    if isinstance(value, bool):
        return "yes" if value else "no"
    if each is inputs.GOOD_ENOUGH:
        return f"{value:.2%}"
    return "" if value is None else str(value)


def table(sheet):
    has_defaults = sheet in _LISTS_OF_SETTINGS
    rows = [["setting", "meaning", "default"] if has_defaults else ["column", "meaning"]]
    for each in (each for each in inputs.ALL if each.sheet == sheet):
        name = each.name if each.has_their_name else f"`{each.name}`"
        mark = " ²³⁴"[each.format - 1] if each.format > inputs.SHEET_FORMATS.get(sheet, 1) else ""
        rows.append([name + mark, _meaning(each), *[_default(each)] * has_defaults])
    heading, *body = (f"| {' | '.join(row)} |" for row in rows)
    return "\n".join([heading, "|---" * len(rows[0]) + "|", *body])


def with_tables(page):
    return TABLE.sub(
        lambda found: (
            f"<!-- From the catalogue: {found[1]} -->\n\n{table(found[1])}\n\n<!-- End -->"
        ),
        page,
    )
