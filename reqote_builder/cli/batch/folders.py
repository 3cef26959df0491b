"""The two folders of a batch: making them, locking them, and finishing what a killed run left."""

import time
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from itertools import count
from pathlib import Path
from typing import NamedTuple

from ...files.batch_drafts import finish_killed_batch
from ...files.locks import LOCK_NAME, NoLocks, hold_lock
from ...files.paths import lies_inside
from ...files.publishing import make_directories
from ...problems import ReqoteError
from ...sending.earlier import Earlier
from .. import output

_SECONDS_BETWEEN_TRIES = 0.2


class Folders(NamedTuple):
    out: Path
    gateway: Path | None


def make_folders(folders: Folders) -> None:
    out, gateway = folders
    is_new = gateway and not gateway.exists()
    make_directories(out, gateway)
    if is_new:
        text = f"The folder {gateway} did not exist, and was made. Does your gateway watch it?"
        output.remark(text, "yellow")
    warn_of_nesting(folders)


def warn_of_nesting(folders: Folders) -> None:
    out, gateway = folders
    if gateway and lies_inside(out, gateway):
        text = f"The record {out} lies inside the gateway's folder {gateway}."
        risk = "A gateway that looks into subfolders sends each file twice, and takes the record."
        output.remark(f"{text} {risk}", "yellow")


def finish_earlier_run(folders: Folders, earlier: Sequence[Earlier]) -> None:
    if files := finish_killed_batch(folders.out, folders.gateway, names_of(earlier)):
        output.remark(f"Files of an interrupted run that are now handed over: {files}.")


def names_of(requests: Sequence[Earlier]) -> set[str | None]:
    return {each.sent.market_name for each in requests}


@contextmanager
def claim(folders: Folders, *, resume: bool) -> Iterator[None]:
    """Tell other runs that this one writes to the folder.

    A run that resumes must be alone, since it goes by what the folder holds and removes the drafts
    that it finds there. So it refuses to start beside another, and any other waits for it.
    """
    out = folders.out
    with ExitStack() as stack:
        for tries in count():
            try:
                stack.enter_context(hold_lock(out, alone=resume))
            except BlockingIOError:
                if resume:
                    text = f"another run is writing to {out}. Resume once it has ended."
                    raise ReqoteError(text) from None
                if not tries:
                    output.remark(f"Waiting for another run that is writing to {out}.")
                time.sleep(_SECONDS_BETWEEN_TRIES)
                continue
            except NoLocks as error:
                if folders.gateway:
                    raise ReqoteError(
                        f"{out} cannot be locked ({error.strerror}), so two runs could hand a row "
                        "over twice. With --gateway, keep --out where files can be locked."
                    ) from None
            except OSError as error:
                raise ReqoteError(
                    f"{out / LOCK_NAME} cannot be locked ({error.strerror}), so nothing was "
                    "written. Check that you may write to it and to its folder. If it was left "
                    "behind, remove it while no other run is writing there."
                ) from None
            break
        yield
