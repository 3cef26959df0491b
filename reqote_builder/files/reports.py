"""Writing a report. Unlike a message, it may take the place of an earlier file."""

import errno
import os
import shutil
import sys
from contextlib import suppress
from pathlib import Path

from .drafts import Draft, random_hidden_name
from .publishing import make_directories

# We may not give a file away or write to its folder, or the file is mounted by itself.
_CANNOT_SWAP = (errno.EPERM, errno.EACCES, errno.EROFS, errno.EBUSY, errno.EXDEV, errno.EINVAL)


def write_over(path: Path, content: bytes) -> None:
    """Replace any file that is there, but keep its owner, its rights and the links to it.

    Where possible the old file stays whole until the new one is. Otherwise it is written into.
    """
    path = Path(os.path.realpath(path))
    make_directories(path.parent)
    old = path.stat() if path.exists() else None
    if old and old.st_nlink > 1:  # a new file would leave the hard links with the old content
        path.write_bytes(content)
        return
    try:
        _swap(path, content, old)
    except OSError as error:
        if not (old and error.errno in _CANNOT_SWAP):
            raise
        path.write_bytes(content)


def _swap(path: Path, content: bytes, old: os.stat_result | None) -> None:
    draft = Draft(path, random_hidden_name())
    try:
        draft.write([content])
        if old:
            _copy_rights(path, old, draft.hidden)
        draft.replace()
    finally:
        draft.discard()


def _copy_rights(path: Path, old: os.stat_result, hidden: Path) -> None:
    new = hidden.stat()
    if sys.platform != "win32" and (new.st_uid, new.st_gid) != (old.st_uid, old.st_gid):
        os.chown(hidden, old.st_uid, old.st_gid)
    with suppress(OSError):  # some shares have no modes
        shutil.copystat(path, hidden)  # on Linux also the ACL
    with suppress(OSError):  # it copies the time too, but the report is new
        os.utime(hidden)
