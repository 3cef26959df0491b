"""The received files, and the paths by which a user closes them."""

import os
import unicodedata
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from ..files.folders import files_as_they_come


class InboxFile(NamedTuple):
    source: object
    inbox: Path | None = None
    """The directory that the user gave, if the file was found below one."""

    @property
    def path(self) -> str | None:
        """Its path below the inbox. A file given by itself has its name, and content has none."""
        if not isinstance(self.source, os.PathLike):
            return None
        path = Path(self.source)
        return path.relative_to(self.inbox or path.parent).as_posix()


def inbox_files(sources: Iterable[object]) -> Iterator[InboxFile]:
    for source in sources:
        if isinstance(source, os.PathLike) and os.path.isdir(source):  # noqa: PTH112 (never raises)
            inbox = Path(source)
            yield from (InboxFile(path, inbox) for path in files_as_they_come(inbox))
        else:
            yield InboxFile(source)


def as_file_key(path: str) -> str:
    """Spell a path in one way, however Windows, macOS or a person has it."""
    return unicodedata.normalize("NFC", path).replace("\\", "/")
