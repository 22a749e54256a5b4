"""The computer that the add-in is installed on: its folders, programs and registry."""

import os
import subprocess
import sys
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Literal

from smoothplan.errors import InputError
from smoothplan.excel.connect import NO_EXCEL_HERE

# A private Excel with no window, which opens no add-in and no workbook.
_ASK_EXCEL = """
import win32com.client
excel = win32com.client.DispatchEx('Excel.Application')
try:
    print(excel.Version)
    print(excel.StartupPath)
finally:
    excel.Quit()
"""


@dataclass(frozen=True)
class System:
    """Every folder is the user's own, so nothing needs an administrator."""

    is_mac: bool
    home: Path
    app_data: Path
    python: Path
    local_data: Path | None = None
    moved_startup: Path | None = None
    excel_version: str | None = None
    """Once Excel has been asked, and has answered."""

    @classmethod
    def current(cls) -> "System":
        if sys.platform not in ("win32", "darwin"):
            raise InputError(NO_EXCEL_HERE)
        app_data = Path(os.environ.get("APPDATA") or Path.home() / "AppData" / "Roaming")
        local = os.environ.get("LOCALAPPDATA")
        # Not resolved: a link in a virtual environment leads out of it.
        python = Path(sys.executable)
        return cls(
            sys.platform == "darwin", Path.home(), app_data, python, Path(local) if local else None
        )

    def with_excels_startup(self) -> "System":
        """A company can move the folder that Excel opens at start-up. Excel knows best where."""
        if self.is_mac:
            return self
        answered, said = self.run_python(self.python, "-c", _ASK_EXCEL)
        version, _, folder = said.rpartition("\n")
        if not (answered and Path(folder).is_absolute()):
            key = r"Software\Microsoft\Office\16.0\Common\General"
            folder = os.path.expandvars(self.setting("user", key, "Xlstart") or "XLSTART")
        startup = self.usual_addin.parents[1] / folder
        return replace(self, moved_startup=startup, excel_version=version if answered else None)

    @property
    def folder(self) -> Path:
        return self.home / ".smoothplan"

    @property
    def record(self) -> Path:
        """Holds the interpreter's path, and nothing else."""
        return self.folder / "interpreter.txt"

    @property
    def encoding(self) -> str:
        """Of the record: what the shell reads on macOS, and VBA on Windows."""
        return "utf-8" if self.is_mac else "utf-16"

    @property
    def usual_addin(self) -> Path:
        if not self.is_mac:
            return self.app_data / "Microsoft/Excel/XLSTART/smoothplan.xlam"
        office = self.home / "Library/Group Containers/UBF8T346G9.Office"
        return office / "User Content.localized/Startup.localized/Excel/smoothplan.xlam"

    @property
    def addin(self) -> Path:
        """In the folder that Excel opens, and trusts, at start-up."""
        return (self.moved_startup or self.usual_addin.parent) / self.usual_addin.name

    @property
    def templates(self) -> Path:
        container = self.home / "Library/Containers/com.microsoft.Excel/Data"
        return container / "smoothplan" if self.is_mac else self.folder / "templates"

    @property
    def manual(self) -> Path:
        """Beside the templates, where Excel on macOS may read it."""
        return self.templates / "manual"

    @property
    def drop_folders(self) -> list[Path]:
        """The desktop, which OneDrive may have moved, and the menu Send to."""
        key = r"Software\Microsoft\Windows\CurrentVersion\Explorer\User Shell Folders"
        desktop = self.home / os.path.expandvars(self.setting("user", key, "Desktop") or "Desktop")
        return [desktop, self.app_data / "Microsoft/Windows/SendTo"]

    @property
    def scripts(self) -> list[Path]:
        script = (
            self.home / "Library/Application Scripts/com.microsoft.Excel/smoothplan.applescript"
        )
        return [script, self.folder / "launch.sh"] if self.is_mac else []

    @property
    def start_menu(self) -> Path:
        return self.app_data / "Microsoft/Windows/Start Menu/Programs"

    @property
    def program(self) -> Path:
        """Where Setup puts smoothplan. Uninstall.cmd and Uninstall.command name it too."""
        if self.is_mac:
            return self.home / "Applications" / "smoothplan"
        return (self.local_data or self.home / "AppData" / "Local") / "Programs" / "smoothplan"

    @property
    def is_from_setup(self) -> bool:
        return self.python.is_relative_to(self.program)

    def recorded_python(self) -> Path | None:
        try:
            lines = self.record.read_text(self.encoding).splitlines()
        except (OSError, UnicodeError):
            return None
        return Path(lines[0]) if len(lines) == 1 and Path(lines[0]).is_absolute() else None

    def run_python(self, python: Path, *arguments: str | Path) -> tuple[bool, str]:
        # -P keeps the current folder, which may hold anyone's files, off the import path.
        return self.run(python, "-P", "-X", "utf8", *arguments)

    def run(self, *command: str | Path) -> tuple[bool, str]:
        """Whether it succeeded, and what it printed."""
        try:
            done = subprocess.run(
                command,
                stdin=subprocess.DEVNULL,
                capture_output=True,
                encoding="utf-8",
                errors="replace",
                timeout=120,
                check=False,
            )
        except (OSError, ValueError, subprocess.TimeoutExpired) as error:
            return False, str(error)
        return done.returncode == 0, (done.stderr if done.returncode else done.stdout).strip()

    def setting(self, whose: Literal["user", "machine"], key: str, name: str) -> str | None:
        """A value in the registry, if there is one and we may read it."""
        if sys.platform == "win32":
            import winreg

            root = winreg.HKEY_CURRENT_USER if whose == "user" else winreg.HKEY_LOCAL_MACHINE
            try:
                with winreg.OpenKey(root, key) as opened:
                    return str(winreg.QueryValueEx(opened, name)[0])
            except OSError:
                pass
        return None
