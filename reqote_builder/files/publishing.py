"""Writing a file so that nobody sees half of it and nothing is overwritten."""

import errno
import os
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path


def write_new(path: Path, chunks: Iterable[bytes]) -> None:
    if not path.parent.exists():
        path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{os.urandom(8).hex()}.tmp")
    try:
        with draft.open("xb") as file:
            file.writelines(chunks)
            file.flush()
            os.fsync(file.fileno())
        _publish(draft, path)
    except OSError as error:
        # Name the file that was asked for, not the draft.
        raise OSError(error.errno, error.strerror or str(error), str(path)) from None
    finally:
        with suppress(OSError):
            draft.unlink()


def _publish(draft: Path, path: Path) -> None:
    try:
        # Unlike a rename, a link fails if the name is taken.
        os.link(draft, path)
    except OSError:
        if os.path.lexists(path):
            raise OSError(errno.EEXIST, os.strerror(errno.EEXIST)) from None
        # Some network shares and FAT volumes have no links.
        draft.rename(path)
