"""A directory as the files below it."""

import os
import re
import stat
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import TypeVar

Other = TypeVar("Other")
_Entries = Iterable[tuple[str, str]]
"""The name and the type of each."""

# What Windows, Office, macOS and the usual NAS put into a folder.
_CLUTTER = re.compile(
    r"""[.].* | ~[$].* | .*:(zone[.]identifier|encryptable)
    | (eh)?thumbs(_vista)?[.]db | desktop[.]ini | [$]recycle[.]bin | recycle[rd] | dfsrprivate
    | system[ ]volume[ ]information | icon\r | __macosx | network[ ]trash[ ]folder
    | temporary[ ]items | @eadir | @tmp | [#@]recycle | [#~]snapshot | @recently-snapshot
    | lost[+]found""",
    re.IGNORECASE | re.VERBOSE | re.DOTALL,
)


def expand_directories(sources: Iterable[Other]) -> Iterator[Other | Path]:
    """Put the files below each directory in its place. Anything else passes through."""
    for source in sources:
        if isinstance(source, os.PathLike) and os.path.isdir(source):  # noqa: PTH112 (never raises)
            yield from files_below(Path(source))
        else:
            yield source


def files_below(directory: Path) -> Iterator[Path]:
    """Yield each file, in order of name. What is hidden or a system's own is left out.

    A directory that cannot be listed is yielded too, so that opening it tells the cause.
    """
    return _walk(directory, sorted, frozenset())


def files_as_they_come(directory: Path) -> Iterator[Path]:
    """Yield the same in no particular order, which takes no memory however many there are."""
    return _walk(directory, iter, frozenset())


def _walk(
    directory: Path, arrange: Callable[[_Entries], _Entries], above: frozenset[str]
) -> Iterator[Path]:
    if (real := os.path.realpath(directory)) in above:
        return  # a link that leads in a circle
    try:
        with os.scandir(directory) as entries:
            for name, entry_type in arrange((each.name, _entry_type(each)) for each in entries):
                if entry_type == "directory":
                    yield from _walk(directory / name, arrange, above | {real})
                elif entry_type == "file":
                    yield directory / name
    except OSError:
        yield directory


def _entry_type(entry: os.DirEntry[str]) -> str:
    if _CLUTTER.fullmatch(entry.name):
        return "hidden"
    try:
        status = entry.stat()
    except OSError:
        return "file"  # such as a link that leads nowhere
    if getattr(status, "st_file_attributes", 0) & stat.FILE_ATTRIBUTE_HIDDEN:
        return "hidden"
    if stat.S_ISDIR(status.st_mode):
        return "directory"
    return "file" if stat.S_ISREG(status.st_mode) else "special"  # reading a pipe could hang
