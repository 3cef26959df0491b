"""Writing files so that nobody sees half of one, and no message is overwritten.

A file is written as a hidden draft, synced to the disk, and only then given its name.
"""

import errno
import os
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from itertools import takewhile
from pathlib import Path

_AT_FDCWD, _RENAME_NOREPLACE = -100, 1  # from Linux's headers


def write_new(path: Path, chunks: Iterable[bytes]) -> None:
    make_directory(path.parent)
    with Draft(path) as draft:
        draft.write(chunks)
        draft.sync()
        draft.publish()
    sync_directory(path.parent)


def write_over(path: Path, content: bytes) -> None:
    """Write a report, which takes the place of the one before it."""
    make_directory(path.parent)
    with Draft(path) as draft:
        draft.write([content])
        draft.replace()


class Draft:
    """A hidden file that waits for its name. At the end of `with`, no hidden file is left."""

    def __init__(self, path: Path, suffix: str = ".tmp") -> None:
        self._path = path
        self._hidden = path.with_name(f".{os.urandom(8).hex()}{suffix}")

    def __enter__(self) -> "Draft":
        with self._errors_renamed():
            self._file = self._hidden.open("xb")
        return self

    def __exit__(self, *_: object) -> None:
        with suppress(OSError):
            self._file.close()  # on a full disk, this fails again
        with suppress(OSError):
            self._hidden.unlink()

    def write(self, chunks: Iterable[bytes]) -> None:
        with self._errors_renamed():
            self._file.writelines(chunks)
            self._file.flush()

    def sync(self) -> None:
        with self._errors_renamed():
            os.fsync(self._file.fileno())

    def publish(self) -> None:
        with self._errors_renamed():
            self._file.close()
            if not _renamed_if_free(self._hidden, self._path):
                _link_or_rename(self._hidden, self._path)
        # A gateway may wait for a file to be closed after writing, and not for it to be moved.
        with suppress(OSError):
            os.close(os.open(self._path, os.O_WRONLY))

    def replace(self) -> None:
        with self._errors_renamed():
            self._file.close()
            self._hidden.replace(self._path)

    @contextmanager
    def _errors_renamed(self) -> Iterator[None]:
        """Name the file that was asked for, and not the draft."""
        try:
            yield
        except OSError as error:
            raise OSError(error.errno, error.strerror or str(error), str(self._path)) from None


def make_directory(directory: Path) -> None:
    missing = list(takewhile(lambda each: not each.exists(), [directory, *directory.parents]))
    if missing:
        directory.mkdir(parents=True, exist_ok=True)
    for made in missing:
        sync_directory(made.parent)


def sync_directory(directory: Path) -> None:
    """Save new file names to the disk. If that fails, the files are still published."""
    with suppress(OSError):
        descriptor = os.open(directory, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


def _renamed_if_free(draft: Path, path: Path) -> bool:
    """Rename in one step, unless the name is taken. Only Linux can, on most file systems."""
    rename = _renameat2()
    arguments = _AT_FDCWD, bytes(draft), _AT_FDCWD, bytes(path), _RENAME_NOREPLACE
    return rename is not None and rename(*arguments) == 0


@cache
def _renameat2() -> Callable[..., int] | None:
    with suppress(ImportError, OSError):
        import ctypes

        return getattr(ctypes.CDLL(None), "renameat2", None) if sys.platform == "linux" else None
    return None


def _link_or_rename(draft: Path, path: Path) -> None:
    try:
        # Unlike a plain rename, a link fails if the name is taken.
        os.link(draft, path)
    except OSError:
        if draft.stat().st_nlink > 1:
            return  # over NFS the link can succeed although the reply is lost
        if os.path.lexists(path):
            raise OSError(errno.EEXIST, os.strerror(errno.EEXIST)) from None
        # Some network shares and FAT volumes have no links.
        draft.rename(path)
