"""The two folders of a batch: making them, locking them, and finishing what a killed run left."""

import time
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from itertools import count
from pathlib import Path
from typing import NamedTuple

from ...files.batch_drafts import finish_killed_batch
from ...files.paths import lies_inside
from ...files.publishing import make_directories
from ...problems import ReqoteError
from ...sending.earlier import Earlier, names_of
from ...sending.locking import lock_record
from .. import output

_SECONDS_BETWEEN_TRIES = 0.2


class Folders(NamedTuple):
    out: Path
    gateway: Path | None
    answers: Path | None
    resumes: bool
    """Whether the rows that `out` has already are skipped."""


def make_folders(folders: Folders) -> None:
    out, gateway = folders.out, folders.gateway
    is_new = gateway and not gateway.exists()
    make_directories(out, gateway)
    if is_new:
        text = f"The folder {gateway} did not exist, and was made. Does your gateway watch it?"
        output.remark(text, "yellow")
    warn_of_nesting(folders)


def warn_of_nesting(folders: Folders) -> None:
    out, gateway = folders.out, folders.gateway
    if gateway and lies_inside(out, gateway):
        text = f"The record {out} lies inside the gateway's folder {gateway}."
        risk = "A gateway that looks into subfolders sends each file twice, and takes the record."
        output.remark(f"{text} {risk}", "yellow")


def finish_earlier_run(folders: Folders, earlier: Sequence[Earlier]) -> None:
    if files := finish_killed_batch(folders.out, folders.gateway, names_of(earlier)):
        output.remark(f"Files of an interrupted run that are now handed over: {files}.")


@contextmanager
def claim(folders: Folders) -> Iterator[None]:
    """Hold the lock. A run that resumes refuses to start beside another, and any other waits."""
    out = folders.out
    with ExitStack() as stack:
        for tries in count():
            lock = lock_record(out, alone=folders.resumes, hands_over=bool(folders.gateway))
            try:
                stack.enter_context(lock)
                break
            except BlockingIOError:
                if folders.resumes:
                    text = f"another run is writing to {out}. Resume once it has ended."
                    raise ReqoteError(text) from None
                if not tries:
                    output.remark(f"Waiting for another run that is writing to {out}.")
                time.sleep(_SECONDS_BETWEEN_TRIES)
        yield
