"""A lock for a folder, which the system releases even if the process is killed.

It is held on a hidden file in the folder. Windows cannot lock a folder, and on NFS or SMB Linux
would lock it only for its own host. The last to leave removes the file. A process that could not
lock leaves it there: locking can fail on one host, or for one moment, while another holds the lock.
"""

import errno
import os
import sys
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from pathlib import Path

LOCK_NAME = ".lock.tmp"


class NoLocks(OSError):
    """The file system has no locks, or none for us at present."""


def hold_lock(directory: Path, *, alone: bool) -> AbstractContextManager[None]:
    """Raise `BlockingIOError` if another process is in the way, `NoLocks`, or any other `OSError`.

    Those who do not need to be `alone` share the lock, except on Windows, where they take turns.
    """
    return _hold(directory / LOCK_NAME, alone)


def _taken() -> BlockingIOError:
    return BlockingIOError(errno.EAGAIN, "The folder is locked")


if sys.platform == "win32":
    import msvcrt

    @contextmanager
    def _hold(path: Path, alone: bool) -> Iterator[None]:
        if path.is_symlink():
            raise OSError(errno.ELOOP, "It is a link")
        descriptor = os.open(path, os.O_RDWR | os.O_CREAT)
        may_remove = True
        try:
            _lock(descriptor)
            try:
                yield
            finally:
                # Closing would unlock too, but Windows may take its time over that.
                with suppress(OSError):
                    msvcrt.locking(descriptor, msvcrt.LK_UNLCK, 1)
        except NoLocks:
            may_remove = False
            raise
        finally:
            os.close(descriptor)
            if may_remove:
                with suppress(OSError):  # Windows refuses while another process has it open
                    path.unlink()

    def _lock(descriptor: int) -> None:
        try:
            msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)
        except OSError as error:
            if error.errno == errno.EINVAL:
                raise NoLocks(*error.args) from None
            # Windows reports a taken lock as EACCES. Wine sets no errno, so we see that of an
            # earlier call: ENOENT, or 0.
            if error.errno in (errno.EACCES, errno.ENOENT, 0):
                raise _taken() from None
            raise

else:
    import fcntl

    _NO_LOCKS = errno.ENOLCK, errno.ENOSYS, errno.EOPNOTSUPP, errno.ENOTSUP

    @contextmanager
    def _hold(path: Path, alone: bool) -> Iterator[None]:
        descriptor, holder = _open(path), os.getpid()
        try:
            _lock(descriptor, path, fcntl.LOCK_EX if alone else fcntl.LOCK_SH)
            try:
                yield
            finally:
                # A forked child shares the lock, and would unlock it for its parent too.
                if os.getpid() == holder:
                    _remove_if_last_to_leave(descriptor, path)
        finally:
            os.close(descriptor)

    def _open(path: Path) -> int:
        """NFS locks only what we may write, so every user must be able to write this file.

        Only a file that we have just made gets those rights. One that was there could be a link
        to any file of ours.
        """
        try:
            descriptor = os.open(path, os.O_RDWR | os.O_CREAT | os.O_EXCL, 0o666)
        except FileExistsError:
            return _open_existing(path)
        with suppress(OSError):  # some file systems have no modes
            os.fchmod(descriptor, 0o666)  # whatever the umask
        return descriptor

    def _open_existing(path: Path) -> int:
        flags = os.O_NOFOLLOW | os.O_NONBLOCK  # opening a pipe could hang
        try:
            with suppress(PermissionError):
                return os.open(path, os.O_RDWR | flags)
            return os.open(path, os.O_RDONLY | flags)  # on a local disk, that is enough
        except FileNotFoundError:  # its holder has just left
            raise _taken() from None

    def _lock(descriptor: int, path: Path, kind: int) -> None:
        try:
            fcntl.flock(descriptor, kind | fcntl.LOCK_NB)
            held, named = os.fstat(descriptor), path.lstat()
        except OSError as error:
            if error.errno in _NO_LOCKS:
                raise NoLocks(*error.args) from None
            # SMB reports a taken lock as EACCES. The other two mean that its holder has just left.
            if error.errno in (errno.EACCES, errno.ENOENT, errno.ESTALE):
                raise _taken() from None
            raise
        # Since we opened the file, its holder may have removed it, and a third made a new one.
        if named.st_ino and not os.path.samestat(held, named):
            raise _taken()

    def _remove_if_last_to_leave(descriptor: int, path: Path) -> None:
        with suppress(OSError):
            fcntl.flock(descriptor, fcntl.LOCK_UN)
        with suppress(OSError):
            _lock(descriptor, path, fcntl.LOCK_EX)  # fails while anyone else holds it
            path.unlink()
