"""Results go to standard output, all else to standard error."""

import json
import os
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from itertools import chain, repeat
from typing import NoReturn, TextIO, TypeVar

import click

from ..edifact.charset import ENCODING, printable
from ..problems import Problem, Severity

Item = TypeVar("Item")

_VIRTUAL_TERMINAL = 4  # ENABLE_VIRTUAL_TERMINAL_PROCESSING


def result(text: str, colour: str | None = None) -> None:
    _echo(text, colour, err=False)


def remark(text: str, colour: str | None = None) -> None:
    _echo(text, colour, err=True)


def problem(found: Problem, place: str, *, err: bool = True, with_rule: bool = True) -> None:
    is_error = found.severity is Severity.ERROR
    line = f"{place}: {found.severity}: {found}" + (f" ({found.rule})" if with_rule else "")
    _echo(line, "red" if is_error else "yellow", err=err)


def fail(text: str) -> NoReturn:
    for line in text.split("\n"):
        remark(line, "red")
    try:
        sys.stdout.flush()
    except OSError:
        # The reader has left. Python would try again at its end, and then exit with 120.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    sys.exit(1)


def as_json(value: object) -> None:
    click.echo(json.dumps(value, indent=2))


@contextmanager
def json_list(end: str = "\n") -> Iterator[Callable[[object], None]]:
    """Print a list as its items come, one per line. It is closed whatever happens."""
    separators = chain([""], repeat(","))
    click.echo("[", nl=False)
    try:
        yield lambda item: click.echo(f"{next(separators)}\n{json.dumps(item)}", nl=False)
    finally:
        click.echo(f"\n]{end}", nl=False)


def edifact(files: Iterable[Iterable[bytes]]) -> None:
    """Print one file per line. Redirected, a single file is exactly its bytes."""
    on_terminal = sys.stdout.isatty()
    for number, chunks in enumerate(files):
        if number:
            click.echo()
        for chunk in chunks:
            click.echo(chunk.decode(ENCODING) if on_terminal else chunk, nl=False)
    if on_terminal:
        click.echo()


def shows_progress() -> bool:
    return _takes_escape_codes(sys.stderr)


def progress(items: Iterable[Item], length: int, label: str) -> Iterator[Item]:
    if not shows_progress():
        yield from items
        return
    steps = max(length // 200, 1)
    with click.progressbar(items, length, label, file=sys.stderr, update_min_steps=steps) as bar:
        yield from bar


def _echo(text: str, colour: str | None, *, err: bool) -> None:
    stream = sys.stderr if err else sys.stdout
    encoding = stream.encoding or "ascii"
    text = printable(text).encode(encoding, "backslashreplace").decode(encoding)
    if _takes_escape_codes(stream):
        text = click.style(text, fg=colour) if colour and not os.environ.get("NO_COLOR") else text
        text = f"\r\x1b[K{text}"  # clears a progress bar off the line
    click.echo(text, err=err)


def _takes_escape_codes(stream: TextIO) -> bool:
    if not stream.isatty() or os.environ.get("TERM") == "dumb":
        return False
    if sys.platform != "win32":
        return True
    # A Windows console must be asked to take them. An old one refuses, and NUL is no console.
    import ctypes
    import msvcrt

    console, mode = ctypes.c_void_p(msvcrt.get_osfhandle(stream.fileno())), ctypes.c_ulong()
    kernel = ctypes.windll.kernel32
    has_mode = kernel.GetConsoleMode(console, ctypes.byref(mode))
    return bool(has_mode and kernel.SetConsoleMode(console, mode.value | _VIRTUAL_TERMINAL))
