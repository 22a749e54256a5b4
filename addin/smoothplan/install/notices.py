"""The licence notices of all that the Windows zip ships."""

from importlib import metadata
from pathlib import Path

_KINDS = ("LICENSE", "LICENCE", "COPYING", "NOTICE")
_RULE = "=" * 78


def notices(python: Path, site: Path) -> str:
    """Each library's own files, word for word. One that has none is given by what it declares."""
    parts = [
        "This download includes Python and the libraries below. Each is under its own licence."
    ]
    parts += _section(
        "Python", [python / "LICENSE.txt"], "PSF-2.0: https://docs.python.org/3/license.html"
    )
    for each in sorted(metadata.distributions(path=[str(site)]), key=lambda d: d.name.lower()):
        files = [site / file for file in each.files or () if _is_a_notice(Path(file))]
        keys = (each.metadata.get_all(key) or () for key in ("License-Expression", "License"))
        declared = next((text for texts in keys for text in texts), "")
        parts += _section(f"{each.name} {each.version}", files, declared)
    return "\n\n".join(parts) + "\n"


def _is_a_notice(path: Path) -> bool:
    return path.suffix != ".py" and (
        path.name.upper().startswith(_KINDS) or "licenses" in path.parts
    )


def _section(title: str, files: list[Path], declared: str) -> list[str]:
    texts = [path.read_text("utf-8", "replace").strip() for path in files if path.is_file()]
    return [f"{_RULE}\n{title}\n{_RULE}", *dict.fromkeys(texts or [f"Licence: {declared}"])]
