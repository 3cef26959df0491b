"""Writing a report. Unlike a message, it may take the place of an earlier file."""

import os
import shutil
from contextlib import suppress
from pathlib import Path

from .drafts import Draft, random_hidden_name
from .publishing import make_directories


def write_over(path: Path, content: bytes) -> None:
    """Replace any file that is there, but keep its mode and the links to it."""
    path = Path(os.path.realpath(path))
    make_directories(path.parent)
    if path.exists() and path.stat().st_nlink > 1:
        path.write_bytes(content)  # a new file would leave the hard links with the old content
        return
    draft = Draft(path, random_hidden_name())
    try:
        draft.write([content])
        with suppress(OSError):  # there may be no file yet, and some shares have no modes
            shutil.copymode(path, draft.hidden)
        draft.replace()
    finally:
        draft.discard()
