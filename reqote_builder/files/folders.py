"""A directory as the files below it."""

import os
from collections.abc import Iterable, Iterator
from typing import TypeVar

from attrs import frozen

Other = TypeVar("Other")


@frozen
class Found:
    """A file in a directory. For 100,000 of them, `pathlib` would cost 10 s and 40 MB."""

    path: str

    def __fspath__(self) -> str:
        return self.path


def expanded(sources: Iterable[Other]) -> Iterator[Other | Found]:
    """Put the files below each directory in its place. Anything else passes through."""
    for source in sources:
        if isinstance(source, os.PathLike) and os.path.isdir(source):  # noqa: PTH112 (never raises)
            yield from map(Found, names_below(os.fspath(source)))
        else:
            yield source


def names_below(directory: str, above: frozenset[str] = frozenset()) -> Iterator[str]:
    """Yield the path of each file, in order of name. Hidden files and directories are left out.

    A directory that cannot be listed is yielded too, so that opening it tells the cause.
    """
    if (real := os.path.realpath(directory)) in above:
        return  # a link that leads in a circle
    try:
        with os.scandir(directory) as entries:
            found = sorted((entry.path, _kind(entry)) for entry in entries if entry.name[0] != ".")
    except OSError:
        yield directory
        return
    for path, kind in found:
        if kind == "directory":
            yield from names_below(path, above | {real})
        elif kind == "file":
            yield path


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
