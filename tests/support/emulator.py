"""pyopenvba's in-memory Excel behind a COM face that counts operations.

It refuses members that Excel's type library does not have. `quirks` adds what pyopenvba lacks.
"""

from pyopenvba.apps.excel import ExcelApplication
from pyopenvba.interpreter import _values as vba
from pyopenvba.interpreter._objects import VBAObject

from tests.support import quirks, windows
from tests.support.object_model import check_writable, member_of
from tests.support.state import STATE, operate
from tests.support.vba_values import plain_value, vba_value

_TAKE_ARGUMENTS = {"Range", "Item"}
_LISTED_BY_POSITION = {"Sheets", "Workbooks"}


def to_python(value):
    return Com(value) if isinstance(value, VBAObject) else plain_value(value)


def to_vba(value):
    value = getattr(value, "_inner", value)  # pywin32 too sees through a wrapper.
    return value._object if isinstance(value, Com) else vba_value(value)


class Com:
    def __init__(self, thing, find=None):
        """With ``find``, the object is looked up again at each use, as AppleScript does."""
        vars(self).update(_find=find or (lambda: thing), _kind=thing.vba_type_name)

    _object = property(lambda self: self._find())
    _oleobj_ = property(lambda self: self)

    def GetIDsOfNames(self, locale, name):
        operate(None)
        try:
            member_of(self._kind, name)
        except AttributeError:
            raise windows.ComError(windows.UNKNOWN_NAME) from None

    def _get(self, name, *arguments, **named):
        operate(name)
        arguments = [*map(to_vba, arguments)]
        named = {key: to_vba(value) for key, value in named.items() if value is not None}
        try:
            if quirk := quirks.GETTERS.get((self._kind, name)):
                return to_python(quirk(self._object, *arguments, **named))
            return to_python(self._object.vba_get(name, arguments, named))
        except vba.VBARuntimeError as error:
            raise windows.ComError(text=str(error)) from None

    def __getattr__(self, name):
        member = member_of(self._kind, name)
        takes_arguments = name in _TAKE_ARGUMENTS and self._kind != "ListObject"
        if member["kind"] == "method" or takes_arguments:
            return lambda *arguments, **named: self._get(name, *arguments, **named)
        try:
            return self._get(name)
        except windows.ComError as error:
            if error.hresult == windows.REJECTED and STATE.hides_rejections:
                raise AttributeError(name) from None
            raise

    def __setattr__(self, name, value):
        check_writable(self._kind, name)
        operate(name)
        try:
            if quirk := quirks.SETTERS.get((self._kind, name)):
                quirk(self._object, to_vba(value))
            else:
                self._object.vba_set(name, to_vba(value))
        except vba.VBARuntimeError as error:
            raise windows.ComError(text=str(error)) from None

    def __call__(self, *arguments):
        return self._as_reference(self._get("Item", *arguments), *arguments)

    def __iter__(self):
        for position, item in enumerate(list(self._object.vba_iterate()), 1):
            operate("Next")
            yield self._as_reference(Com(item), position)

    def _as_reference(self, item, key, *_):
        if not (STATE.like_macos and self._kind in _LISTED_BY_POSITION):
            return item
        return Com(item._object, lambda: self._object.vba_get("Item", [key], {}))


def start_excel(path):
    STATE.reset()
    return ExcelApplication.open(path)


def open_in_emulator(path):
    """The workbook as an xlwings book."""
    from smoothplan.excel.connect import find_book

    STATE.excel = start_excel(path)
    windows.attach(Com(STATE.excel.application))
    return find_book(None)
