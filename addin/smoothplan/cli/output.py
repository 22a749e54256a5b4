"""Printing: for people, or one JSON object for programs."""

import contextlib
import io
import json
import os
import shutil
import sys
import textwrap
import threading
from collections.abc import Iterable, Iterator
from typing import Any

import click

from smoothplan.errors import EXIT_CODES, Message, SmoothplanError, bare_json, with_level
from smoothplan.progress import SILENCE, Progress, reported_to

_COLOURS = {"error": "red", "warning": "yellow", "note": None}


def prepare_streams() -> None:
    """Neither a console that lacks a character, nor having none (pythonw), may end the run."""
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if stream is None:
            setattr(sys, name, open(os.devnull, "w", encoding="utf-8"))  # noqa: SIM115
        elif isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")


@contextlib.contextmanager
def working(as_json: bool = False) -> Iterator[None]:
    """Show the progress of anything that takes long. A program that asks for JSON gets none."""
    progress, done = Progress(), threading.Event()
    shower = threading.Thread(target=_show, args=[progress, done], daemon=True)
    if sys.stderr.isatty() or not as_json:
        shower.start()
    try:
        with reported_to(progress):
            yield
    finally:
        done.set()
        if shower.is_alive():
            shower.join()


def _show(progress: Progress, done: threading.Event) -> None:
    """On a terminal one line is rewritten. A log gets a line now and then."""
    stream, width, pause = sys.stderr, 0, SILENCE
    with contextlib.suppress(OSError, ValueError):
        while not done.wait(pause):
            text = f"smoothplan: {progress}"[: shutil.get_terminal_size().columns - 1]
            if stream.isatty():
                stream.write(f"\r{text:<{width}}")
                width, pause = len(text), 0.25
            else:
                stream.write(f"{text}\n")
                pause = min(max(progress.seconds / 4, 2), 30)
            stream.flush()
        if width:
            stream.write(f"\r{'':<{width}}\r")
            stream.flush()


def say(lines: Iterable[str], colour: str | None = None, err: bool = False) -> None:
    width = min(shutil.get_terminal_size().columns, 100)
    # Never click's own console stream: on Windows it keeps a handle that a search closes.
    stream = sys.stderr if err else sys.stdout
    if sys.platform == "win32":  # Its older consoles print the codes.
        colour = None
    for line in lines:
        line = "".join(c if c.isprintable() else " " for c in line)
        if stream.isatty():
            line = textwrap.fill(
                line, width, subsequent_indent="  ", break_long_words=False, break_on_hyphens=False
            )
        click.echo(click.style(line, fg=colour) if colour else line, stream)


def say_messages(messages: Iterable[Message]) -> None:
    for message in messages:
        say([with_level(message)], _COLOURS[message.level], message.level == "error")


def say_json(value: dict[str, Any]) -> None:
    click.echo(json.dumps(value, allow_nan=False), sys.stdout)


def fail(error: SmoothplanError, as_json: bool) -> int:
    if as_json:
        say_json(bare_json(error.status, error.messages))
    else:
        say_messages(error.messages)
    return EXIT_CODES[error.status]
