"""Writing files so that nobody sees half of one, and no message is overwritten, lost or doubled.

A file is written as a hidden draft, synced to the disk, and only then given its name.

With a gateway there are two copies: the record, which stays with us, and the gateway's, which the
gateway takes away. Both are drafted first. Then the record gets its name, and then the other copy.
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
import shutil
from collections.abc import Callable, Container, Iterable, Sequence
from contextlib import suppress
from hashlib import blake2b
from itertools import takewhile
from pathlib import Path
from typing import Self

from ..problems import ReqoteError
from .drafts import Draft, random_hidden_name

_BATCH_SUFFIX = ".batch.tmp"
_HAND_OVER_SUFFIX = ".handover.tmp"


class NewFile:
    """A file on its way into a folder, perhaps with a copy on its way to the gateway.

    If it is not complete at the end of `with`, all that can safely be undone is undone.
    """

    def __init__(self, path: Path, gateway: Path | None, *, in_batch: bool = False) -> None:
        """The drafts of a batch have names by which the next run of that batch finds them."""
        self.record = Draft(path, random_hidden_name(_BATCH_SUFFIX if in_batch else ".tmp"))
        self.copy: Draft | None = None
        if gateway and in_batch:
            hidden_name = f".{path.name}.{_owner_mark(path.parent)}{_HAND_OVER_SUFFIX}"
            self.copy = Draft(gateway / path.name, hidden_name)
        elif gateway:
            self.copy = Draft(gateway / path.name, random_hidden_name())
        self.drafts = [self.record, self.copy] if self.copy else [self.record]

    @property
    def is_complete(self) -> bool:
        return all(draft.is_published for draft in self.drafts)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, _: object, error: BaseException | None, __: object) -> None:
        self.record.discard()
        if not self.copy:
            return
        is_recorded = self.record.is_published
        if is_recorded and not self.copy.is_published and os.path.lexists(self.copy.hidden):
            with suppress(OSError):
                self.record.path.unlink()
                is_recorded = False
        self.copy.discard(keep_hidden=is_recorded)
        if error and is_recorded and not self.copy.is_published:
            error.add_note(f"{self.record.path} is kept. Check whether the gateway has the file.")


def write_new(path: Path, content: bytes, gateway: Path | None = None) -> None:
    make_directories(path.parent, gateway)
    with NewFile(path, gateway) as file:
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


def remove_batch_drafts(directory: Path) -> None:
    """Remove what a killed batch left. No other batch may be writing here."""
    for draft in directory.glob(f".*{_BATCH_SUFFIX}"):
        with suppress(OSError):
            draft.unlink()


def finish_hand_overs(directory: Path, gateway: Path, recorded: Container[str | None]) -> int:
    """Hand over what a killed batch had recorded in `directory`, and return how many files.

    `recorded` has the names of the records. No other batch may be writing to `directory`, but
    those of other directories may share the gateway, so their drafts are left alone.
    """
    finished = 0
    for hidden in sorted(gateway.glob(f".*{_HAND_OVER_SUFFIX}")):
        name, _, owner = hidden.name[1:].removesuffix(_HAND_OVER_SUFFIX).rpartition(".")
        if name in recorded:
            Draft(gateway / name, hidden.name).publish_by_rename()
            finished += 1
        elif owner == _owner_mark(directory):
            hidden.unlink()
    sync_directory(gateway)
    return finished


def write_over(path: Path, content: bytes) -> None:
    """Write a report, which takes the place of the one before it, with its mode and its links."""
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


def make_directories(directory: Path, gateway: Path | None = None) -> None:
    _make_directory(directory)
    if gateway:
        _make_directory(gateway)
        if gateway.samefile(directory):
            raise ReqoteError(
                f"{gateway} is both the record and the gateway's folder. "
                "Use two, since the gateway takes its files away."
            )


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
        raise OSError(errno.ENOTDIR, os.strerror(errno.ENOTDIR), error.filename) from None
    for made in missing:
        sync_directory(made.parent)


def _owner_mark(directory: Path) -> str:
    return blake2b(os.fsencode(os.path.realpath(directory)), digest_size=4).hexdigest()
