"""Run the built add-in's VBA in pyopenvba's interpreter. The operating system is played here."""

import contextlib
import re
import shlex
from pathlib import Path
from unittest import mock

from pyopenvba import ExcelFile
from pyopenvba.apps.excel import ExcelApplication, _model
from pyopenvba.interpreter import _intrinsics, _preprocess
from pyopenvba.interpreter._objects import MemberSpec, VBAObject, member, method, setter
from pyopenvba.interpreter._values import MISSING, error, to_text

from smoothplan.install.build import MODULES
from tests.support import windows
from tests.support.state import STATE


def local(path):
    return Path(to_text(path).replace("\\", "/"))


class Control(VBAObject):
    vba_type_name = "IRibbonControl"

    def __init__(self, tag=""):
        self.tag = tag

    @member
    def Tag(self):
        return self.tag


class Windows(VBAObject):
    """WScript.Shell and the FileSystemObject in one."""

    folder = "Documents"

    def __init__(self, home, start):
        self.home, self.start, self.lines = home, start, []

    @member
    def CurrentDirectory(self):
        return Windows.folder

    @setter("CurrentDirectory")
    def _change_folder(self, folder):
        Windows.folder = to_text(folder)

    @method
    def Run(self, command, style=MISSING, wait=MISSING):
        assert wait is True
        return self.start(to_text(command))

    @method
    def ExpandEnvironmentStrings(self, text):
        return to_text(text).replace("%USERPROFILE%", str(self.home))

    @method
    def FileExists(self, path):
        return local(path).is_file()

    @method
    def OpenTextFile(self, path, mode, create, unicode):
        if not local(path).exists():
            raise error(53)
        self.lines = local(path).read_text("utf-16" if unicode == -1 else "cp1252").splitlines()
        return self

    @method
    def ReadLine(self):
        return self.lines.pop(0).replace("/", "\\")

    @method
    def Close(self):
        pass


def apple_script(system, start):
    """Does what the installed script's one line says."""

    def task(interpreter, arguments, named):
        name, handler, request = map(to_text, arguments)
        script = system.scripts[0].with_name(name)
        if not script.exists():
            raise error(5)
        line = rf'on {handler}\(request\).*do shell script "(.*)" & quoted form of request'
        return start(
            re.search(line, script.read_text(), re.S)[1].replace('\\"', '"') + shlex.quote(request)
        )

    return task


@contextlib.contextmanager
def excel_with_addin(system, start, book=None, name=None):
    """``start`` is given each command line that the add-in runs."""
    constants = {"Mac": system.is_mac, "Win32": not system.is_mac, "Win64": not system.is_mac}
    container = str(system.home / "Library/Containers/com.microsoft.Excel/Data")
    intrinsics = {"applescripttask": apple_script(system, start), "environ": lambda *_: container}
    with (
        mock.patch.dict(_preprocess.DEFAULT_CONSTANTS, constants),
        mock.patch.dict(_intrinsics.INTRINSICS, intrinsics),
        mock.patch.dict(
            _model.Application._vba_members,
            hwnd=MemberSpec("Hwnd", "property", getter=lambda _: windows.WINDOW),
            enablecancelkey=MemberSpec(
                "EnableCancelKey",
                "property",
                getter=lambda _: STATE.cancel_key,
                setter=lambda _, way: setattr(STATE, "cancel_key", way),
            ),
            printcommunication=MemberSpec(
                "PrintCommunication",
                "property",
                getter=lambda _: STATE.print_communication,
                setter=lambda _, on: setattr(STATE, "print_communication", on),
            ),
        ),
    ):
        STATE.reset()
        excel = ExcelApplication.open(system.addin, with_vba=False)
        excel.application._this_workbook = excel.workbook
        excel.interpreter.host.create = lambda _: Windows(system.home, start)
        with ExcelFile(system.addin) as addin:
            for module in MODULES:
                excel.add_module(addin.get_module(module), name=module)
        if book:
            opened = excel.open_workbook(book)
            opened.name = name or opened.name
            excel.activate_workbook(opened)
        yield excel
