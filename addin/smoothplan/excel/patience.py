"""Wait for an Excel that is busy, but not for ever.

While a cell is being edited or a dialog is open, Excel rejects every call. xlwings' own wrapper
then spins without end, and does not retry a loop over sheets at all. Ours takes its place.
"""

import contextlib
import time
from collections.abc import Callable, Iterator
from typing import Any, TypeVar

from smoothplan.errors import SmoothplanError

SECONDS = 30.0
PAUSE = 0.1
_SECONDS_UNANNOUNCED = 2
# RPC_E_CALL_REJECTED, RPC_E_SERVERCALL_RETRYLATER and VBA_E_IGNORE.
_BUSY_CODES = (-2147418111, -2147417846, -2146777998)
_APPLE_EVENT_TIMED_OUT = "OSERROR: -1712"
REMEDY = "If a cell is being edited, press Enter or Esc; and close any dialog box."

T = TypeVar("T")


class ExcelBusy(SmoothplanError):
    def __init__(self) -> None:
        super().__init__(f"Excel does not answer. {REMEDY} Then solve again.")


def is_busy(error: BaseException) -> bool:
    if isinstance(error, ExcelBusy) or _APPLE_EVENT_TIMED_OUT in str(error):
        return True
    if (code := getattr(error, "hresult", None)) is None:
        return False
    details = error.args[2] if len(error.args) > 2 else None
    return code in _BUSY_CODES or bool(details and details[5] in _BUSY_CODES)


class _Wait:
    """One for all calls, so that tidying up after giving up does not wait all over again."""

    def __init__(self) -> None:
        self.announce: Callable[[str], None] = lambda text: None
        self.since: float | None = None
        self._is_running = False

    def __call__(self, action: Callable[[], T]) -> T:
        """Inside another wait, a rejection is left to that one."""
        if self._is_running:
            return action()
        self._is_running = True
        try:
            return self._repeat(action)
        finally:
            self._is_running = False

    @contextlib.contextmanager
    def not_at_all(self) -> Iterator[None]:
        """For a call that may as well be dropped while the planner is typing."""
        before, self._is_running = self._is_running, True
        try:
            yield
        except Exception as error:
            if not is_busy(error):
                raise
        finally:
            self._is_running = before

    def _repeat(self, action: Callable[[], T]) -> T:
        is_announced = False
        while True:
            try:
                answer = action()
            except Exception as error:
                if not is_busy(error):
                    self.since = None
                    raise
            else:
                self.since = None
                return answer
            self.since = self.since or time.monotonic()
            waited = time.monotonic() - self.since
            if waited > SECONDS:
                raise ExcelBusy
            if waited > _SECONDS_UNANNOUNCED and not is_announced:
                is_announced = True
                self.announce(f"Waiting for Excel. {REMEDY}")
            time.sleep(PAUSE)


patiently = _Wait()


class Patient:
    """One of Excel's objects or methods."""

    _inner: Any

    def __init__(self, inner: Any) -> None:
        object.__setattr__(self, "_inner", inner)

    def __getattr__(self, name: str) -> Any:
        return _wrapped(self._member(name, lambda: getattr(self._inner, name)))

    def __setattr__(self, name: str, value: Any) -> None:
        self._member(name, lambda: setattr(self._inner, name, _bare(value)))

    def __call__(self, *arguments: Any, **named: Any) -> Any:
        bare = {name: _bare(value) for name, value in named.items()}
        return _wrapped(patiently(lambda: self._inner(*map(_bare, arguments), **bare)))

    def __iter__(self) -> Iterator[Any]:
        return map(_wrapped, patiently(lambda: [item for item in self._inner]))  # noqa: C416

    def _member(self, name: str, action: Callable[[], T]) -> T:
        def attempt() -> T:
            try:
                return action()
            except AttributeError:
                # pywin32 says this of a rejected look-up too. Asking Excel for the name tells which.
                if not self._has(name):
                    raise
            try:
                return action()
            except AttributeError:
                self._has(name)  # Raises if Excel is busy again.
                raise

        return patiently(attempt)

    def _has(self, name: str) -> bool:
        try:
            self._inner._oleobj_.GetIDsOfNames(0, name)
        except Exception as error:
            if is_busy(error):
                raise
            return False
        return True


def _wrapped(value: Any) -> Any:
    return Patient(value) if callable(value) or hasattr(value, "_oleobj_") else value


def _bare(value: Any) -> Any:
    return value._inner if isinstance(value, Patient) else value
