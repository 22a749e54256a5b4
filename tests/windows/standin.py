"""A stand-in for Excel: a process with Excel's window classes, which serves the emulator over COM.

It prints its window's number. A line on its input is run as Python, to play the planner or to
look at the workbook, and is answered with a line of JSON.
"""

import ctypes
import datetime as dt
import json
import queue
import sys
import threading

import pythoncom
import win32con
import win32event
import win32gui
import winerror
from win32com.server import policy, util
from win32com.server.exception import COMException

from tests.support import windows
from tests.support.emulator import Com, start_excel
from tests.support.object_model import Recorded, member_of
from tests.support.state import STATE, operate, refuse

_GET_OBJECT, _NATIVE_MODEL = 0x3D, 0xFFFFFFF0
_NAMES = [None]


def outgoing(value):
    if isinstance(value, Com | Recorded):
        return pythoncom.WrapObject(Dispatcher(value), pythoncom.IID_IDispatch)
    if isinstance(value, tuple):
        return tuple(map(outgoing, value))
    return value.replace(tzinfo=dt.UTC) if isinstance(value, dt.datetime) else value


def incoming(value):
    if isinstance(value, pythoncom.TypeIIDs[pythoncom.IID_IDispatch]):
        return pythoncom.UnwrapObject(value).target
    if isinstance(value, tuple):
        return tuple(map(incoming, value))
    return dt.datetime(*value.timetuple()[:6]) if isinstance(value, dt.datetime) else value


class Dispatcher(policy.BasicWrapPolicy):
    """IDispatch with no type library, so named arguments cannot be used."""

    def _wrap_(self, target):
        self.target, self._name_to_dispid_, self._com_interfaces_ = target, {}, []

    def _GetTypeInfo_(self, *_):
        raise COMException(scode=winerror.E_NOTIMPL)

    def _getdispid_(self, name, flags):
        try:
            operate(None)
            member_of(self.target._kind, name)
        except windows.ComError as error:
            raise COMException(scode=error.hresult) from None
        except AttributeError:
            raise COMException(scode=winerror.DISP_E_UNKNOWNNAME) from None
        if name not in _NAMES:
            _NAMES.append(name)
        return _NAMES.index(name)

    def _invokeex_(self, number, locale, flags, arguments, *_):
        try:
            answer = self._answer(number, flags, incoming(tuple(arguments)))
        except windows.ComError as error:
            if error.hresult == windows.FAILED:
                raise COMException(error.args[1], error.args[2][5]) from None
            raise COMException(scode=error.hresult) from None
        # pywin32 takes a bare tuple for a result followed by changed arguments.
        return (answer,) if isinstance(answer, tuple) else answer

    def _answer(self, number, flags, arguments):
        if number == pythoncom.DISPID_NEWENUM:
            return util.NewEnum([*map(outgoing, self.target)], iid=pythoncom.IID_IEnumVARIANT)
        if number == pythoncom.DISPID_VALUE:
            return outgoing(self.target(*arguments))
        name = _NAMES[number]
        if name == "HasAxis":
            return self.target._oleobj_.Invoke(name)
        if flags & (pythoncom.DISPATCH_PROPERTYPUT | pythoncom.DISPATCH_PROPERTYPUTREF):
            return setattr(self.target, name, arguments[-1])
        found = getattr(self.target, name)
        if callable(found) and not isinstance(found, Com | Recorded):
            if not flags & pythoncom.DISPATCH_METHOD:
                raise COMException(scode=winerror.DISP_E_MEMBERNOTFOUND)
            return outgoing(found(*arguments))
        return outgoing(found(*arguments) if arguments else found)


def open_windows(application):
    """Excel hands its object model to whoever asks its innermost window, as screen readers do."""
    root = outgoing(Recorded("Window", operate, Application=application))
    dispatch, pointer = (ctypes.c_byte * 16)(), ctypes.c_void_p()
    ctypes.oledll.ole32.CLSIDFromString(str(pythoncom.IID_IDispatch), dispatch)
    convert = ctypes.PyDLL(pythoncom.__file__).PyCom_InterfaceFromPyObject
    convert(ctypes.py_object(root), dispatch, ctypes.byref(pointer), 0)

    def handle(window, message, flags, asked):
        if message == _GET_OBJECT and asked & 0xFFFFFFFF == _NATIVE_MODEL:
            return ctypes.windll.oleacc.LresultFromObject(dispatch, ctypes.c_size_t(flags), pointer)
        return win32gui.DefWindowProc(window, message, flags, asked)

    made = [0]
    for name in ("XLMAIN", "XLDESK", "EXCEL7"):
        kind = win32gui.WNDCLASS()
        kind.lpszClassName, kind.lpfnWndProc = name, handle
        win32gui.RegisterClass(kind)
        style = win32con.WS_VISIBLE | (
            win32con.WS_CHILD if made[-1] else win32con.WS_OVERLAPPEDWINDOW
        )
        made.append(win32gui.CreateWindow(name, name, style, 0, 0, 200, 100, made[-1], 0, 0, None))
    return made[1]


def main(path):
    application = Com(start_excel(path).application)
    windows.WINDOW = open_windows(application)
    print(windows.WINDOW, flush=True)
    lines = queue.Queue()
    threading.Thread(
        target=lambda: [*map(lines.put, sys.stdin), lines.put("")], daemon=True
    ).start()
    scope = {
        "excel": application,
        "sheet": lambda name: application.Worksheets(name),
        "STATE": STATE,
        "refuse": refuse,
    }
    while True:
        win32event.MsgWaitForMultipleObjects((), False, 20, win32event.QS_ALLINPUT)
        pythoncom.PumpWaitingMessages()
        if not lines.empty():
            if not (line := lines.get()):
                return
            exec(line, scope)
            print(json.dumps(scope.pop("answer", None), default=str), flush=True)


main(sys.argv[1])
