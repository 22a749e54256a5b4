"""The download for Windows that needs no Python: the embeddable one, our libraries, and Setup."""

import io
import re
import shutil
import subprocess
import sys
import tempfile
import zipfile
from importlib import metadata
from pathlib import Path

from smoothplan.errors import InputError, SmoothplanError
from smoothplan.files import read_file
from smoothplan.install.manual import docs_folder, manual_files
from smoothplan.install.notices import notices
from smoothplan.install.setup import write_launcher
from smoothplan.install.starter import OLDEST
from smoothplan.progress import stage
from smoothplan.version import VERSION

WHERE_TO_GET = (
    'At https://www.python.org/downloads/windows/ choose Python 3.13, "Windows embeddable package '
    '(64-bit)".'
)
_X64 = b"PE\0\0\x64\x86"
_UNUSED = ("bin", "pythonwin", "PyWin32.chm", "scipy/**/tests", "numpy/**/*.pyi")
_NOT_OURS_TO_GIVE = ("xlwings/pro", "xlwings/xlwingslib*", "xlwings-*/licenses/LICENSE_PRO*")
"""These parts of xlwings are not under its BSD licence, and we use none of them."""
LOCK = Path(__file__).with_name("source") / "windows-requirements.txt"


def build_bundle(python_zip: Path) -> bytes:
    out = io.BytesIO()
    with tempfile.TemporaryDirectory() as scratch, zipfile.ZipFile(out, "w") as archive:
        top = Path(scratch)
        site = assemble(top / "python", python_zip, LOCK)
        stage("packing the zip")
        (top / "Licences.txt").write_text(notices(top / "python", site), "utf-8", newline="\r\n")
        (top / "Manual").mkdir()
        for name, data in manual_files().items():
            (top / "Manual" / name).write_bytes(data)
        _add_smoothplan(site)
        for name in ("Setup.cmd", "Uninstall.cmd"):
            write_launcher(name, top)
        for path in sorted(path for path in top.rglob("*") if path.is_file()):
            entry = zipfile.ZipInfo(path.relative_to(top).as_posix())
            archive.writestr(entry, path.read_bytes(), zipfile.ZIP_DEFLATED)
    return out.getvalue()


def assemble(folder: Path, python_zip: Path, lock: Path) -> Path:
    """A Python for Windows with the libraries of this lock file. Returns its site-packages."""
    minor = _unpack(python_zip, folder)
    site = folder / "Lib" / "site-packages"
    # This file alone sets the import path. pywin32 needs `site`, for its .pth file.
    lines = [f"python3{minor}.zip", ".", r"Lib\site-packages", "import site", ""]
    (folder / f"python3{minor}._pth").write_text("\n".join(lines), newline="\r\n")
    _install(site, lock, f"3.{minor}")
    for library in site.glob("xlwings*.dll"):
        library.rename(folder / library.name)  # Where the add-in looks.
    for unused in [
        path for pattern in (*_UNUSED, *_NOT_OURS_TO_GIVE) for path in site.glob(pattern)
    ]:
        shutil.rmtree(unused, ignore_errors=True) if unused.is_dir() else unused.unlink(True)
    return site


def _unpack(python_zip: Path, folder: Path) -> int:
    """Returns the minor version."""
    try:
        with zipfile.ZipFile(io.BytesIO(read_file(python_zip))) as archive:
            found = re.search(r"(?m)^python3(\d+)\._pth$", "\n".join(archive.namelist()))
            is_x64 = _X64 in archive.read("python.exe")[:1024]
            if found and is_x64 and (3, int(found[1])) >= OLDEST:
                archive.extractall(folder)
                return int(found[1])
    except (zipfile.BadZipFile, KeyError):
        pass
    raise InputError(
        f"{python_zip} is not an embeddable 64-bit (amd64) Python of 3.11 or later. {WHERE_TO_GET}"
    )


def _install(site: Path, lock: Path, version: str) -> None:
    """Just what the lock lists: left to itself, pip would add the needs of this computer."""
    stage("fetching the libraries")
    options = (
        "--quiet --no-deps --require-hashes --no-compile --only-binary=:all: --platform win_amd64"
    )
    command = [sys.executable, "-P", "-m", "pip", "install", *options.split()]
    done = subprocess.run(
        [*command, "--python-version", version, "--target", site, "--requirement", lock],
        capture_output=True,
        text=True,
        errors="replace",
        check=False,
    )
    if done.returncode:
        raise SmoothplanError(
            f"pip could not fetch the libraries for Python {version} on Windows: "
            f"{done.stderr.strip()[-400:]} Check the connection, or use another Python. {WHERE_TO_GET}"
        )


def _add_smoothplan(site: Path) -> None:
    """The very code that is running, so that no checkout is needed."""
    package = Path(__file__).parents[1]
    shutil.copytree(package, site / package.name, ignore=shutil.ignore_patterns("__pycache__"))
    if (docs := docs_folder()) and not docs.is_relative_to(package):
        shutil.copytree(docs, site / package.name / "docs")
    lines = ["Metadata-Version: 2.1", "Name: smoothplan", f"Version: {VERSION}"]
    lines += [f"Requires-Dist: {need}" for need in metadata.requires("smoothplan") or ()]
    (site / f"smoothplan-{VERSION}.dist-info").mkdir()
    (site / f"smoothplan-{VERSION}.dist-info" / "METADATA").write_text("\n".join([*lines, ""]))
