"""Text as it stands in a workbook's XML."""

import re

DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
_NOT_IN_XML = re.compile(r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")


def escape(text: str) -> str:
    """The standard library's takes a twentieth of our whole run to import."""
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def content(text: str) -> str:
    """A planner's text, between tags. What XML cannot hold is spelt as Excel spells it."""
    return escape(_NOT_IN_XML.sub(lambda match: f"_x{ord(match[0]):04X}_", text[:32_767]))


def attribute(text: str) -> str:
    """The same, between double quotes."""
    return content(text).replace('"', "&quot;").replace("\n", "&#xA;")
