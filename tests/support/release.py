"""The code of the releases that users have, from the history of this clone."""

import io
import subprocess
import zipfile

from tests.support.books import ROOT

RELEASES = {1: "7fcd1aa", 2: "ea5e084", 3: "4e099d9"}
"""By the format that each brought."""


def export_release(folder, format_number=1):
    """The folder to put on the import path."""
    command = ["git", "-C", ROOT, "archive", "--format=zip", f"{RELEASES[format_number]}:addin"]
    zipfile.ZipFile(io.BytesIO(subprocess.check_output(command))).extractall(folder)
    return folder
