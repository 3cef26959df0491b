"""The drafts of a batch or a `Record`, named so that the next run finds what a killed one left.

Batches with other records may share the AS4 gateway, even from the same path in another container.
So the two drafts of a file have one random mark in their names. A draft at the gateway is ours only
if our folder has its record, or the draft with its mark.
"""

import errno
import os
from collections.abc import Container, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from ..problems import ReqoteError
from .drafts import Draft
from .publishing import NewFile, sync_directory

_BATCH_SUFFIX = ".batch.tmp"
_HAND_OVER_SUFFIX = ".handover.tmp"


def new_batch_file(path: Path, gateway: Path | None) -> NewFile:
    mark = os.urandom(8).hex()
    record = Draft(path, f".{mark}{_BATCH_SUFFIX}")
    if not gateway:
        return NewFile(record, None)
    return NewFile(record, Draft(gateway / path.name, f".{path.name}.{mark}{_HAND_OVER_SUFFIX}"))


def finish_killed_batch(
    directory: Path, gateway: Path | None, recorded: Container[str | None]
) -> int:
    """Hand over what a killed batch had recorded, remove its other drafts, and count the former.

    `recorded` has the names of the records. No other batch may be writing to `directory`.
    """
    handed_over = _settle_gateway(directory, gateway, recorded) if gateway else 0
    for draft in directory.glob(f".*{_BATCH_SUFFIX}"):
        with suppress(OSError):
            draft.unlink()
    return handed_over


def files_to_hand_over(gateway: Path, recorded: Container[str | None]) -> list[Draft]:
    """Return the drafts at the AS4 gateway whose records a killed batch has written."""
    return [draft for draft, _ in _drafts_at(gateway) if draft.path.name in recorded]


def _settle_gateway(directory: Path, gateway: Path, recorded: Container[str | None]) -> int:
    waiting = files_to_hand_over(gateway, recorded)
    for draft in waiting:
        with _naming_its_owner(draft):
            draft.publish_by_rename()
    for draft, mark in _drafts_at(gateway):
        if (directory / f".{mark}{_BATCH_SUFFIX}").exists():
            with _naming_its_owner(draft):
                draft.hidden.unlink()
    sync_directory(gateway)
    return len(waiting)


@contextmanager
def _naming_its_owner(draft: Draft) -> Iterator[None]:
    """In a folder with the sticky bit, such as /tmp, only a file's owner may move or remove it."""
    try:
        yield
    except PermissionError as error:
        if error.errno != errno.EPERM:  # EACCES means that we may not write to the folder at all
            raise
        user = f"the user {_owner_of(draft.hidden)}"
        raise ReqoteError(
            f"{draft.hidden}: {error.strerror}. A killed run of {user} left this draft, and only "
            f"its owner may touch it in this folder. So {user} must run the batch again. "
            "No new request was written."
        ) from None


def _owner_of(path: Path) -> str:
    try:
        return path.owner()
    except (KeyError, NotImplementedError):  # the user has no name on this host
        return f"with the ID {path.stat().st_uid}"


def _drafts_at(gateway: Path) -> Iterator[tuple[Draft, str]]:
    """Yield each draft of a batch with its mark."""
    for hidden in sorted(gateway.glob(f".*{_HAND_OVER_SUFFIX}")):
        name, _, mark = hidden.name[1:].removesuffix(_HAND_OVER_SUFFIX).rpartition(".")
        if name:  # any other file can have this ending too
            yield Draft(gateway / name, hidden.name), mark
