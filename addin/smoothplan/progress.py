"""What a long piece of work is doing, for whoever waits; and how they stop it."""

import atexit
import contextlib
import math
import threading
import time
from collections.abc import Callable, Collection, Iterator
from contextvars import ContextVar, copy_context
from typing import Generic, TypeVar

T = TypeVar("T")
SILENCE = 1.5
"""Seconds before anything is shown."""
_BEAT, _PATIENCE, _LAST_WAIT = 0.1, 2.0, 30.0


class Cancelled(BaseException):
    """Like Ctrl-C, it passes the handlers that let a solve go on without one of its parts."""


class Progress:
    def __init__(self, on_tick: Callable[["Progress"], None] | None = None) -> None:
        """``on_tick`` is called often, in the working thread. It may raise `Cancelled`."""
        self.on_tick, self.stage = on_tick, "reading the inputs"
        self.detail: Callable[[], str] = str
        self._start = time.monotonic()

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._start

    def __str__(self) -> str:
        return ", ".join(filter(None, (self.stage, self.detail(), f"{self.seconds:.0f} s")))


_current: ContextVar[Progress | None] = ContextVar("progress", default=None)


@contextlib.contextmanager
def reported_to(progress: Progress) -> Iterator[None]:
    token = _current.set(progress)
    try:
        yield
    finally:
        _current.reset(token)


@contextlib.contextmanager
def also_reported_to(on_tick: Callable[[Progress], None]) -> Iterator[None]:
    """Beside a terminal that may be showing the same work."""
    progress = _current.get() or Progress()
    progress.on_tick = on_tick
    try:
        with reported_to(progress):
            yield
    finally:
        progress.on_tick = None


def stage(name: str) -> None:
    if progress := _current.get():
        progress.stage = name
    tick()


def counted(name: str, items: Collection[T]) -> Iterator[T]:
    for number, item in enumerate(items, 1):
        stage(f"{name} {number:,} of {len(items):,}")
        yield item


def tick() -> None:
    progress = _current.get()
    if progress and progress.on_tick:
        progress.on_tick(progress)


@contextlib.contextmanager
def detailed_by(detail: Callable[[], str]) -> Iterator[None]:
    """For as long as this lasts, the stage is shown with what ``detail`` says at that moment."""
    progress = _current.get() or Progress()
    before, progress.detail = progress.detail, detail
    try:
        yield
    finally:
        progress.detail = before


class _Task(threading.Thread, Generic[T]):
    def __init__(self, work: Callable[[], T]) -> None:
        super().__init__(daemon=True)  # One that never ends must not keep Python from ending.
        self._work, self.is_done = work, threading.Event()
        self.is_given_up = False
        self._error: BaseException | None = None
        self.start()

    def run(self) -> None:
        try:
            self._value = self._work()
        except BaseException as error:
            self._error = error
        finally:
            self.is_done.set()

    def result(self, seconds: float = math.inf) -> T:
        end = time.monotonic() + seconds
        while not self.is_done.wait(_BEAT):
            tick()
            if time.monotonic() > end:
                self.is_given_up = True
                raise TimeoutError
        if self._error:
            raise self._error
        tick()
        return self._value


def waiting_for(work: Callable[[], T], stop: Callable[[], None], seconds: float = math.inf) -> T:
    """Native code hears no Ctrl-C, so it runs in a thread. ``stop`` asks it to end, in its own time.

    After ``seconds`` it is left to itself, with a `TimeoutError`.
    """
    try:
        return _Task(work).result(seconds)
    except BaseException:
        stop()
        raise


@contextlib.contextmanager
def meanwhile(work: Callable[[], T]) -> Iterator[Callable[[], T]]:
    """Start work on another core. It gives a function that waits for the result."""
    is_unwanted = threading.Event()

    def check(_: Progress) -> None:
        if is_unwanted.is_set():
            raise Cancelled

    def run() -> T:
        with reported_to(Progress(check)):
            return work()

    context = copy_context()  # The work keeps to our deadline.
    task = _Task(lambda: context.run(run))
    try:
        yield task.result
    finally:
        is_unwanted.set()
        task.is_done.wait(_PATIENCE)  # A search has to give back the output that it holds.


def has_abandoned_work() -> bool:
    return bool(_running())


def _running() -> list[_Task[object]]:
    return [t for t in threading.enumerate() if isinstance(t, _Task) and not t.is_done.is_set()]


@atexit.register
def _let_native_code_end() -> None:
    """It may crash if its library is unloaded beneath it."""
    for task in _running():
        if not task.is_given_up:
            task.is_done.wait(_LAST_WAIT)
