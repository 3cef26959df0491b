"""A lock for a folder, which the system releases even if the process is killed.

It is held on a hidden file in the folder. Windows cannot lock a folder, and on NFS or SMB Linux
would lock it only for its own host. The last to leave removes the file.
"""

import errno
import os
import sys
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from pathlib import Path


def hold_lock(directory: Path, *, alone: bool) -> AbstractContextManager[None]:
    """Raise `BlockingIOError` if another process is in the way, and `OSError` if there is no lock.

    Those who do not need to be `alone` share the lock, except on Windows, where they take turns.
    """
    return _hold(directory / ".lock.tmp", alone)


def _taken() -> BlockingIOError:
    return BlockingIOError(errno.EAGAIN, "The folder is locked")


if sys.platform == "win32":
    import msvcrt

    @contextmanager
    def _hold(path: Path, alone: bool) -> Iterator[None]:
        descriptor = os.open(path, os.O_RDWR | os.O_CREAT)
        try:
            try:
                msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)
            except OSError as error:
                if error.errno == errno.EINVAL:  # this file system has no locks
                    raise
                # Windows reports a taken lock as EACCES, and Wine with no particular number.
                raise _taken() from None
            yield
        finally:
            os.close(descriptor)
            with suppress(OSError):  # Windows refuses while another process has it open
                path.unlink()

else:
    import fcntl

    @contextmanager
    def _hold(path: Path, alone: bool) -> Iterator[None]:
        descriptor = _open(path)
        try:
            _lock(descriptor, path, fcntl.LOCK_EX if alone else fcntl.LOCK_SH)
            yield
        finally:
            with suppress(OSError):
                if _is_last_to_leave(descriptor, path):
                    path.unlink()
            os.close(descriptor)

    def _open(path: Path) -> int:
        try:
            return os.open(path, os.O_RDWR | os.O_CREAT, 0o666)  # NFS locks only what we may write
        except PermissionError:  # another user made it. On a local disk, reading is enough
            return os.open(path, os.O_RDONLY | os.O_CREAT, 0o666)

    def _lock(descriptor: int, path: Path, kind: int) -> None:
        try:
            fcntl.flock(descriptor, kind | fcntl.LOCK_NB)
            held, named = os.fstat(descriptor), path.stat()
        except OSError as error:
            # SMB reports a taken lock as EACCES. The other two mean that its holder has just left.
            if error.errno in (errno.EACCES, errno.ENOENT, errno.ESTALE):
                raise _taken() from None
            raise
        # Since we opened the file, its holder may have removed it, and a third made a new one.
        if named.st_ino and not os.path.samestat(held, named):
            raise _taken()

    def _is_last_to_leave(descriptor: int, path: Path) -> bool:
        try:
            fcntl.flock(descriptor, fcntl.LOCK_UN)
            _lock(descriptor, path, fcntl.LOCK_EX)
        except OSError as error:
            return error.errno in (errno.ENOLCK, errno.ENOSYS, errno.EOPNOTSUPP)  # nobody has one
        return True
