"""Where a path that a user gave leads."""

import os
from contextlib import suppress
from pathlib import Path

HOME = "~"


def expand_home(path: str | os.PathLike[str]) -> Path:
    """Take a leading ~ for the home folder. A shell does not in --out=~/sent, nor does Python.

    But a folder that is really named ~ may hold a record, so that stays in use.
    """
    path = Path(path)
    if path.parts[:1] == (HOME,) and not os.path.lexists(HOME):
        return Path(os.path.expanduser(path))  # noqa: PTH111 (never raises)
    return path


def is_same(one: Path, other: Path) -> bool:
    """Tell whether two paths lead to one file or folder, or would once it is made."""
    with suppress(FileNotFoundError):
        first, second = one.stat(), other.stat()
        if first.st_ino and second.st_ino:  # on WebDAV and some other drives, all files have 0
            return os.path.samestat(first, second)
    return Path(os.path.realpath(one)) == Path(os.path.realpath(other))


def lies_inside(path: Path, folder: Path) -> bool:
    return any(is_same(above, folder) for above in Path(os.path.realpath(path)).parents)
