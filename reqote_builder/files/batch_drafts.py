"""The drafts of a batch, which have names by which the next run finds what a killed one left."""

import os
from collections.abc import Container
from contextlib import suppress
from hashlib import blake2b
from pathlib import Path

from .drafts import Draft, random_hidden_name
from .publishing import NewFile, sync_directory

_BATCH_SUFFIX = ".batch.tmp"
_HAND_OVER_SUFFIX = ".handover.tmp"


def new_batch_file(path: Path, gateway: Path | None) -> NewFile:
    record = Draft(path, random_hidden_name(_BATCH_SUFFIX))
    if not gateway:
        return NewFile(record, None)
    hidden_name = f".{path.name}.{_owner_mark(path.parent)}{_HAND_OVER_SUFFIX}"
    return NewFile(record, Draft(gateway / path.name, hidden_name))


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


def _owner_mark(directory: Path) -> str:
    return blake2b(os.fsencode(os.path.realpath(directory)), digest_size=4).hexdigest()
