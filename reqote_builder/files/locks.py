"""A lock on a folder, which the system releases even if the process is killed."""

import errno
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path


@contextmanager
def hold_lock(directory: Path, *, alone: bool) -> Iterator[None]:
    """Raise `BlockingIOError` if another process is in the way, and `OSError` if there is no lock.

    Those who do not need to be `alone` share the lock, except on Windows, where they take turns.
    """
    if sys.platform == "win32":
        import msvcrt

        # Windows locks only files. It lets nobody remove one that another process has open, so
        # the last to leave removes it.
        path = directory / ".lock.tmp"
        descriptor = os.open(path, os.O_RDWR | os.O_CREAT)
        try:
            try:
                msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)
            except OSError as error:
                if error.errno == errno.EINVAL:  # this file system has no locks
                    raise
                # Windows reports a taken lock as EACCES, and Wine with no particular number.
                raise BlockingIOError(errno.EAGAIN, "The folder is locked") from None
            yield
        finally:
            os.close(descriptor)
            with suppress(OSError):
                path.unlink()
    else:
        import fcntl

        descriptor = os.open(directory, os.O_RDONLY)
        try:
            fcntl.flock(descriptor, (fcntl.LOCK_EX if alone else fcntl.LOCK_SH) | fcntl.LOCK_NB)
            yield
        finally:
            os.close(descriptor)
