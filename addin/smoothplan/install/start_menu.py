"""Windows' shortcuts and its list of apps, so that nothing needs a terminal."""

import contextlib
import sys
from pathlib import Path

from smoothplan.excel.cosmetic import cosmetic
from smoothplan.install.system import System
from smoothplan.version import VERSION

_ENTRIES = {
    "doctor": ("smoothplan Doctor", "Find out why the Solve button does not work"),
    "solve": ("smoothplan Solve", "Solve the workbook that is open in Excel"),
}
_APP = r"Software\Microsoft\Windows\CurrentVersion\Uninstall\smoothplan"


def _shortcuts(system: System) -> dict[Path, tuple[str, str]]:
    """Each with its action and its description."""
    found = {
        system.start_menu / f"{name}.lnk": (action, text)
        for action, (name, text) in _ENTRIES.items()
    }
    drop = "drop", "Drop planning workbooks here to solve them"
    return found | {folder / "smoothplan.lnk": drop for folder in system.drop_folders}


def entry_paths(system: System) -> list[Path]:
    return [] if system.is_mac else list(_shortcuts(system))


def add_entries(system: System) -> None:
    if sys.platform != "win32":
        return
    for path, (action, description) in _shortcuts(system).items():
        with cosmetic("add a shortcut"):
            import pythoncom
            from win32com.shell import shell

            path.parent.mkdir(parents=True, exist_ok=True)
            link = pythoncom.CoCreateInstance(
                shell.CLSID_ShellLink, None, pythoncom.CLSCTX_INPROC_SERVER, shell.IID_IShellLink
            )
            # Straight to Python: cmd would take & or % in a dropped file's name for its own.
            link.SetPath(str(system.python))
            link.SetArguments(f"-P -m smoothplan.install {action}")
            link.SetDescription(description)
            link.QueryInterface(pythoncom.IID_IPersistFile).Save(str(path), 0)


def list_as_app(system: System) -> None:
    if sys.platform != "win32":
        return
    import winreg

    values = {
        "DisplayName": "smoothplan",
        "DisplayVersion": VERSION,
        "InstallLocation": str(system.program),
        "UninstallString": f'"{system.program / "Uninstall.cmd"}"',
    }
    with (
        cosmetic("add to the list of apps"),
        winreg.CreateKey(winreg.HKEY_CURRENT_USER, _APP) as key,
    ):
        for name, value in values.items():
            winreg.SetValueEx(key, name, 0, winreg.REG_SZ, value)


def unlist_as_app() -> None:
    if sys.platform == "win32":
        import winreg

        with contextlib.suppress(OSError):
            winreg.DeleteKey(winreg.HKEY_CURRENT_USER, _APP)
