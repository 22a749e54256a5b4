"""Write the manual's generated tables again; with `pictures`, draw those too in LibreOffice."""

import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

from tests.manual import link_pictures, reference, result_pictures
from tests.manual.pages import DOCS, page

_MARGIN = 6


def _photograph(workbook, target):
    """Its first page, cut down to what is drawn above the footer."""
    folder = workbook.parent
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    convert = ["soffice", profile, "--headless", "--convert-to", "pdf", "--outdir", folder]
    subprocess.run([*convert, workbook], check=True, capture_output=True)
    draw, pdf = ["pdftoppm", "-r", "100", "-singlefile"], workbook.with_suffix(".pdf")
    _, size, _, dots = subprocess.check_output([*draw, "-gray", pdf]).split(b"\n", 3)
    width, height = map(int, size.split())
    ink = np.frombuffer(dots, np.uint8).reshape(height, width)[: height * 7 // 8] < 255
    (top, bottom), (left, right) = (np.flatnonzero(ink.any(axis))[[0, -1]] for axis in (1, 0))
    box = left - _MARGIN, top - _MARGIN, right - left + 2 * _MARGIN, bottom - top + 2 * _MARGIN
    crop = [str(word) for pair in zip(("-x", "-y", "-W", "-H"), box) for word in pair]
    subprocess.run([*draw, "-png", *crop, pdf, target], check=True)


(DOCS / "inputs.md").write_text(reference.with_tables(page("inputs.md")), "utf-8", newline="\n")
if "pictures" in sys.argv:
    with tempfile.TemporaryDirectory() as scratch:
        for kind, module in (("links", link_pictures), ("recipe", result_pictures)):
            for key, picture in module.PICTURES.items():
                module.draw(path := Path(scratch, "picture.xlsx"), *picture)
                _photograph(path, DOCS / f"{kind}-{key}")
