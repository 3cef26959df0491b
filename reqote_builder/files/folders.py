"""A directory as the files below it."""

import os
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import TypeVar

Other = TypeVar("Other")


def expanded(sources: Iterable[Other]) -> Iterator[Other | Path]:
    """Put the files below each directory in its place. Anything else passes through."""
    for source in sources:
        if isinstance(source, os.PathLike) and os.path.isdir(source):  # noqa: PTH112 (never raises)
            yield from files_below(Path(source))
        else:
            yield source


def files_below(directory: Path, above: frozenset[str] = frozenset()) -> Iterator[Path]:
    """Yield each file, in order of name. Hidden files and directories are left out.

    A directory that cannot be listed is yielded too, so that opening it tells the cause.
    """
    if (real := os.path.realpath(directory)) in above:
        return  # a link that leads in a circle
    try:
        with os.scandir(directory) as entries:
            found = sorted((entry.name, _kind(entry)) for entry in entries if entry.name[0] != ".")
    except OSError:
        yield directory
        return
    for name, kind in found:
        if kind == "directory":
            yield from files_below(directory / name, above | {real})
        elif kind == "file":
            yield directory / name


def _kind(entry: os.DirEntry[str]) -> str:
    try:
        if entry.is_dir():
            return "directory"
        if not entry.is_file():
            entry.stat()  # raises for a link that leads nowhere
            return "special"  # opening a pipe would wait for ever
    except OSError:
        pass
    return "file"
