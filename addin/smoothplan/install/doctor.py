"""Look for the ways in which an installation is known to fail, and give the remedy for each."""

import os
from collections.abc import Iterator
from importlib.metadata import version
from pathlib import Path
from typing import NamedTuple

from smoothplan.excel.button import NO_PERMISSION
from smoothplan.install import policies, starter
from smoothplan.install.addin import read_addin, template_paths
from smoothplan.install.build import source
from smoothplan.install.system import System
from smoothplan.version import VERSION

_SETUP_AGAIN = "Close Excel and double-click Setup in the download again."
WITHOUT_EXCEL = (
    "To solve without the button, drop a saved workbook on the smoothplan shortcut on your desktop."
)
_PROBES = "smoothplan.install.probes"
# Loads each cached module for Excel's type library. A half-deleted one lacks these tables.
_CACHE_PROBE = """
from win32com.client import gencache
for library in gencache.GetGeneratedInfos():
    if str(library[0]).upper() == '{00020813-0000-0000-C000-000000000046}':
        module = gencache.GetModuleForTypelib(*library)
        module.CLSIDToClassMap, module.CLSIDToPackageMap, module.MinorVersion
"""


class Finding(NamedTuple):
    subject: str
    problem: str | None
    """With its remedy. None where all is well."""
    remark: str | None = None
    """Something is missing that smoothplan can do without."""

    def __str__(self) -> str:
        if self.remark:
            return f"NOTE     {self.subject}: {self.remark}"
        return (
            f"PROBLEM  {self.subject}: {self.problem}"
            if self.problem
            else f"ok       {self.subject}"
        )


def examine(system: System) -> list[Finding]:
    doctor = _Doctor(system)
    return [
        *doctor.files(),
        *doctor.program(),
        *(doctor.mac if system.is_mac else doctor.windows)(),
    ]


class _Doctor:
    def __init__(self, system: System) -> None:
        self._system, self._recorded = system, system.recorded_python()
        is_there = self._recorded and self._recorded.is_file()
        self._python = self._recorded if self._recorded and is_there else system.python
        self._is_from_setup = self._python.is_relative_to(system.program)
        self._addin = read_addin(system.addin)
        by_hand = "Close Excel and run 'smoothplan excel install'."
        self._again = _SETUP_AGAIN if self._is_from_setup else by_hand

    def files(self) -> Iterator[Finding]:
        system = self._system
        problem = None
        if self._recorded is None:
            problem = f"{system.record} is {'malformed' if system.record.exists() else 'missing'}."
        elif not self._recorded.is_file():
            problem = f"{self._recorded} no longer exists."
        yield self._mended_by_installing("The record of where Python is", problem)

        state = "damaged" if os.path.exists(system.addin) else "missing"
        problem = self._addin.mismatch if self._addin else f"{system.addin} is {state}."
        yield self._mended_by_installing("The add-in and its version", problem)

        missing = (f"{p.name} is missing." for p in template_paths(system) if not os.path.exists(p))
        yield self._mended_by_installing("The templates", next(missing, None))

    def program(self) -> Iterator[Finding]:
        subject = "smoothplan and its libraries"
        works, said = self._ask("-c", "import smoothplan as s; print(s.__version__)")
        if works and said != VERSION:
            yield self._mended_by_installing(subject, f"They are version {said}, not {VERSION}.")
            return
        works, said = self._ask("-m", _PROBES, "solve")
        remedy = self._again if self._is_from_setup else "Install smoothplan again with pip."
        yield Finding(subject, None if works else f"{last_line(said)}. {remedy}")

    def windows(self) -> Iterator[Finding]:
        python, excel = self._python, self._system.excel_version
        if excel:
            yield Finding(f"Excel answers, as version {excel}", None)
        else:
            yield Finding(
                "Excel",
                None,
                f"It does not answer, so the Solve button may not work. {WITHOUT_EXCEL}",
            )
        works, _ = self._ask(starter.__file__)
        wanted = (
            "smoothplan needs the 64-bit (x64) Python from python.org, also on an ARM computer or "
            "with a 32-bit Excel. This one is 32-bit, for ARM, or from the Microsoft Store."
        )
        yield Finding("The kind of Python", None if works or self._is_from_setup else wanted)

        works, said = self._ask("-c", "import pythoncom, win32com.client")
        yield Finding("pywin32", None if works else f"{last_line(said)}. {self._renew('pywin32')}")
        if works:
            works, said = self._ask("-c", _CACHE_PROBE)
            remedy = "Delete the folder %TEMP%\\gen_py; it is rebuilt by itself."
            yield Finding("pywin32's cache", None if works else f"{last_line(said)}. {remedy}")
        yield Finding("The worksheet functions", self._functions(can_start=works))

        is_signed = bool(self._addin and self._addin.is_signed)
        found = list(policies.obstacles(self._system, python, is_signed))
        yield from [Finding("Company policy", text) for text in found] or [
            Finding("Company policy", None)
        ]

    def _functions(self, can_start: bool) -> str | None:
        renew = self._renew(f"--no-deps xlwings=={version('xlwings')}")
        for bits in (32, 64):
            name = f"xlwings{bits}-{version('xlwings')}.dll"
            if not any((folder / name).exists() for folder in self._python.parents[:2]):
                return (
                    f"{name} is not beside Python, so the SMOOTH_ functions will not work. "
                    f"Antivirus programs remove it: allow it there. {renew}"
                )
        works, said = self._ask("-m", _PROBES, "server") if can_start else (True, "")
        return None if works else f"Their server does not start: {last_line(said)}. {renew}"

    def mac(self) -> Iterator[Finding]:
        wrong = (
            f"{path} is missing or old."
            for path in self._system.scripts
            if not path.exists() or path.read_bytes() != source(path.name).encode()
        )
        yield self._mended_by_installing("The scripts that start Python", next(wrong, None))
        works, said = self._ask("-c", "import appscript, psutil")
        remedy = self._renew("appscript psutil")
        yield Finding("appscript", None if works else f"{last_line(said)}. {remedy}")
        excel = 'application "Microsoft Excel"'
        ask = f"if {excel} is running then tell {excel} to count workbooks"
        refused = "-1743" in self._system.run("osascript", "-e", ask)[1]
        yield Finding(
            "Permission to control Excel (tested only while Excel is open)",
            NO_PERMISSION if refused else None,
        )

    def _ask(self, *arguments: str | Path) -> tuple[bool, str]:
        return self._system.run_python(self._python, *arguments)

    def _mended_by_installing(self, subject: str, problem: str | None) -> Finding:
        return Finding(subject, problem and f"{problem} {self._again}")

    def _renew(self, packages: str) -> str:
        """The Python in our download has no pip."""
        by_hand = f'Run: "{self._python}" -m pip install --force-reinstall {packages}'
        return _SETUP_AGAIN if self._is_from_setup else by_hand


def last_line(text: str) -> str:
    return text.strip().rpartition("\n")[2].rstrip(".")
