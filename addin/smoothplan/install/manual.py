"""The manual as pages that open in a browser."""

import html
import re
from pathlib import Path

_PACKAGE = Path(__file__).parents[1]
_FIRST = ("first-plan", "excel", "own-workbook", "recipes", "month", "results")
_STYLE = (
    "body{font:16px/1.5 Calibri,Arial,sans-serif;max-width:56em;margin:2em auto;padding:0 1em}"
    "h1,h2{color:#1F3864}table{border-collapse:collapse}img{max-width:100%}"
    "td,th{border:1px solid #D9D9D9;padding:.2em .6em;text-align:left}"
    "code,pre{background:#F4F6FA}pre{padding:.6em;overflow:auto}"
)
INDEX = "index.html"


def docs_folder() -> Path | None:
    folders = _PACKAGE / "docs", _PACKAGE.parents[1] / "docs"  # Installed; or in a checkout.
    return next((each for each in folders if (each / "first-plan.md").is_file()), None)


def manual_files() -> dict[str, bytes]:
    """By name. Empty where the package was built without its docs."""
    if (folder := docs_folder()) is None:
        return {}
    files = {path.name: path.read_bytes() for path in folder.glob("*.png")}
    entries = []
    for path in sorted(
        folder.glob("*.md"), key=lambda p: ((*_FIRST, p.stem).index(p.stem), p.stem)
    ):
        text = path.read_text("utf-8")
        title = text.partition("\n")[0].lstrip("# ")
        files[f"{path.stem}.html"] = _page(title, f"[Contents]({INDEX})\n\n{text}")
        entries.append(f"- [{title}]({path.name})")
    return files | {
        INDEX: _page("smoothplan", "\n".join(["# The smoothplan manual", "", *entries]))
    }


def _page(title: str, markdown: str) -> bytes:
    from markdown_it import MarkdownIt

    body = MarkdownIt("commonmark").enable("table").render(markdown)
    body = re.sub(r'(href="[\w-]+)\.md(?=["#])', r"\1.html", body)
    body = re.sub(r"<h2>(.*?)</h2>", lambda m: f'<h2 id="{_anchor(m[1])}">{m[1]}</h2>', body)
    head = f'<meta charset="utf-8"><title>{html.escape(title)}</title><style>{_STYLE}</style>'
    return f'<!doctype html><html lang="en"><head>{head}</head><body>{body}</body></html>'.encode()


def _anchor(heading: str) -> str:
    """As GitHub makes it, since the pages link to each other so."""
    return re.sub(r"<.*?>|[^\w\s-]", "", html.unescape(heading).lower()).replace(" ", "-")
