"""Writing files so that nobody sees half of one, and no message is overwritten, lost or doubled.

A file is written as a hidden draft, synced to the disk, and only then given its name.

With an AS4 gateway there are two copies: the record, which stays with us, and the gateway's, which
it takes away. Both are drafted first. Then the record gets its name, and then the other copy.
So whenever a process is killed, the two folders tell how far it came:

    record      gateway's draft     meaning
    none        there or not        nothing has happened, and the draft is litter
    there       there               recorded, but not handed over
    there       gone                handed over

So the record must never be removed once that draft is gone, nor the draft while the record is
there.
"""

import errno
import os
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from itertools import takewhile
from pathlib import Path
from typing import Self

from ..problems import ReqoteError
from .drafts import Draft, random_hidden_name
from .paths import is_same


class NewFile:
    """A file on its way into a folder, perhaps with a copy on its way to the AS4 gateway.

    If it is not complete at the end of `with`, all that can safely be undone is undone.
    """

    def __init__(self, record: Draft, copy: Draft | None) -> None:
        self.record, self.copy = record, copy
        self.drafts = [record, copy] if copy else [record]

    @property
    def is_complete(self) -> bool:
        return all(draft.is_published for draft in self.drafts)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, _: object, error: BaseException | None, __: object) -> None:
        if self.copy and (self.is_complete or self._withdraw_record(self.copy)):
            self.copy.discard()
        elif self.copy:
            self.copy.close()  # its draft stays, as the sign that it was not handed over
            if error:
                kept = f"{self.record.path} {'is' if self.record.is_published else 'may be'} kept."
                error.add_note(f"{kept} Check whether the gateway has the file.")
        self.record.discard()  # last, since it proves whose the gateway's draft is

    def _withdraw_record(self, copy: Draft) -> bool:
        """Remove the record if that is safe, and tell whether there is surely none of ours."""
        if not self.record.is_published:
            return not self.record.is_in_doubt
        if not os.path.lexists(copy.hidden):  # the gateway may have the file
            return False
        try:
            self.record.path.unlink()
        except OSError:
            return False
        return True


def write_new(path: Path, content: bytes, gateway: Path | None = None) -> None:
    make_directories(path.parent, gateway)
    copy = Draft(gateway / path.name, random_hidden_name()) if gateway else None
    write_drafts(NewFile(Draft(path, random_hidden_name()), copy), content)


def write_drafts(file: NewFile, content: bytes) -> None:
    """Fill a file's drafts, and give them their names."""
    with file:
        for draft in file.drafts:
            draft.write([content])
        publish([file])


def sync_in_turn(drafts: Sequence[Draft]) -> None:
    for draft in drafts:
        draft.sync()


def publish(
    files: Sequence[NewFile], sync: Callable[[Sequence[Draft]], None] = sync_in_turn
) -> None:
    """Give written drafts their names. Each stage is on the disk before the next begins."""
    records, copies = [each.record for each in files], [each.copy for each in files if each.copy]
    sync([*records, *copies])
    _sync_folder_of(copies)
    for drafts, take_name in ((records, Draft.publish), (copies, Draft.publish_by_rename)):
        try:
            for draft in drafts:
                take_name(draft)
        finally:
            _sync_folder_of(drafts)


def make_directories(directory: Path, gateway: Path | None = None) -> None:
    _make_directory(directory)
    if gateway:
        _make_directory(gateway)
        _refuse_one_for_both(directory, gateway)


def check_directories(directory: Path, gateway: Path | None) -> None:
    """Raise what `make_directories` would, as far as looking can tell."""
    for each in filter(None, [directory, gateway]):
        if not os.path.isdir(each):  # noqa: PTH112 (never raises)
            check_writable(each)
    if gateway:
        _refuse_one_for_both(directory, gateway)


def check_writable(directory: Path) -> None:
    """Raise unless we may write into the folder or, if it is missing, make it."""
    nearest = next(filter(os.path.lexists, [directory, *directory.parents]), directory)
    if not nearest.is_dir():
        raise _system_error(errno.ENOTDIR, nearest)
    if not os.access(nearest, os.W_OK | os.X_OK):
        raise _system_error(errno.EACCES, nearest)


def _refuse_one_for_both(directory: Path, gateway: Path) -> None:
    if is_same(gateway, directory):
        raise ReqoteError(
            f"{gateway} is both the record and the gateway's folder. "
            "Use two, since the gateway takes its files away."
        )


def _system_error(number: int, path: object) -> OSError:
    return OSError(number, os.strerror(number), str(path))


def sync_directory(directory: Path) -> None:
    """Save new file names to the disk. If that fails, the files are still published."""
    with suppress(OSError):
        descriptor = os.open(directory, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


def _sync_folder_of(drafts: Iterable[Draft]) -> None:
    for folder in {draft.path.parent for draft in drafts}:
        sync_directory(folder)


def _make_directory(directory: Path) -> None:
    missing = list(takewhile(lambda each: not each.exists(), [directory, *directory.parents]))
    try:
        directory.mkdir(parents=True, exist_ok=True)
    except FileExistsError as error:
        # A file is in the way, or a link to a share that is not mounted. Callers take a
        # FileExistsError for "this was sent already", so it must not be one.
        raise _system_error(errno.ENOTDIR, error.filename) from None
    for made in missing:
        sync_directory(made.parent)
