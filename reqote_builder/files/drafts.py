"""A file that is written under a hidden name, so that nobody sees half of it."""

import errno
import os
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import IO

_AT_FDCWD, _RENAME_NOREPLACE = -100, 1  # from Linux's headers


class Draft:
    """A hidden file beside `path`, which waits to get that name."""

    def __init__(self, path: Path, hidden_name: str) -> None:
        self.path, self.hidden = path, path.with_name(hidden_name)
        self.is_published = False
        self.is_in_doubt = False
        """Whether it may have got its name, although that has not been confirmed."""
        self._file: IO[bytes] | None = None

    def write(self, chunks: Iterable[bytes]) -> None:
        with self._naming_the_path():
            self._file = self.hidden.open("xb")
            self._file.writelines(chunks)
            self._file.flush()

    def sync(self) -> None:
        assert self._file
        with self._naming_the_path():
            os.fsync(self._file.fileno())

    def publish(self) -> None:
        """Give it its name, or raise `FileExistsError` if that is taken."""
        self._take_name(_link)

    def publish_by_rename(self) -> None:
        """The same, but the hidden name vanishes in the very step in which the new one appears.

        So after a crash, the hidden file tells whether this has happened. A link would not.
        """
        self._take_name(_rename)

    def replace(self) -> None:
        """Give it its name, in place of any file that has it."""
        with self._naming_the_path():
            self._close()
            self.hidden.replace(self.path)

    def close(self) -> None:
        with suppress(OSError):
            self._close()  # on a full disk, this fails again

    def discard(self) -> None:
        """Close it, and remove the hidden name. A name that was published stays."""
        self.close()
        with suppress(OSError):
            self.hidden.unlink()

    def _take_name(self, otherwise: Callable[[Path, Path], None]) -> None:
        with self._naming_the_path():
            self._close()
            self.is_in_doubt = True
            try:
                if not _rename_if_free(self.hidden, self.path):
                    otherwise(self.hidden, self.path)
            except OSError:
                # On a share, the step can succeed although its reply is lost. So we look.
                if self._is_still_only_a_draft():
                    self.is_in_doubt = False
                    raise
                if not os.path.lexists(self.path):  # a gateway may have taken it already
                    raise
        self.is_published, self.is_in_doubt = True, False
        # A gateway may wait for a file to be closed after writing, and not for it to be moved.
        with suppress(OSError):
            os.close(os.open(self.path, os.O_WRONLY))

    def _is_still_only_a_draft(self) -> bool:
        try:
            return self.hidden.stat().st_nlink < 2
        except FileNotFoundError:
            return False

    def _close(self) -> None:
        if self._file:
            self._file.close()

    @contextmanager
    def _naming_the_path(self) -> Iterator[None]:
        """Let an error name the file that was asked for, and not the hidden one."""
        try:
            yield
        except OSError as error:
            raise OSError(error.errno, error.strerror or str(error), str(self.path)) from None


def random_hidden_name(suffix: str = ".tmp") -> str:
    return f".{os.urandom(8).hex()}{suffix}"


def _rename_if_free(hidden: Path, path: Path) -> bool:
    """Rename unless the name is taken, and tell whether that worked.

    A plain rename overwrites in silence, and if we looked first, another process could slip in
    between. Linux's renameat2 does both in one step, on most file systems. Python does not offer
    it, so it is called in the C library.
    """
    rename = _renameat2()
    arguments = _AT_FDCWD, bytes(hidden), _AT_FDCWD, bytes(path), _RENAME_NOREPLACE
    return rename is not None and rename(*arguments) == 0


@cache
def _renameat2() -> Callable[..., int] | None:
    with suppress(ImportError, OSError):
        import ctypes

        return getattr(ctypes.CDLL(None), "renameat2", None) if sys.platform == "linux" else None
    return None


def _link(hidden: Path, path: Path) -> None:
    """Unlike a plain rename, a link fails if the name is taken."""
    try:
        os.link(hidden, path)
    except OSError:
        # Over NFS the link can succeed although the reply is lost. And some network shares and
        # FAT volumes have no links at all.
        if hidden.stat().st_nlink < 2:
            _rename(hidden, path)


def _rename(hidden: Path, path: Path) -> None:
    if os.path.lexists(path):
        raise OSError(errno.EEXIST, os.strerror(errno.EEXIST))
    hidden.rename(path)
