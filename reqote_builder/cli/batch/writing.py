"""Writing the files of a batch. One that is listed is whole, on the disk, and handed over."""

import signal
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from functools import partial
from pathlib import Path
from typing import NamedTuple

from ...composition.envelope import Envelope
from ...files.batch_drafts import new_batch_file
from ...files.drafts import Draft
from ...files.publishing import NewFile, publish, sync_in_turn
from .. import output
from .folders import Folders
from .plan import Plan, PlannedFile

# Syncing many files at once is quicker than one by one. macOS lets only 256 files be open.
_MOST_OPEN_DRAFTS, _THREADS = 192, 64

Listed = Callable[[PlannedFile, Envelope, Path], None]


def write_files(plan: Plan, files: Sequence[PlannedFile], folders: Folders, listed: Listed) -> None:
    size = _MOST_OPEN_DRAFTS // 2 if folders.gateway else _MOST_OPEN_DRAFTS
    starts, written = range(0, len(files), size), 0
    label = "Files written and handed over" if folders.gateway else "Files written"
    try:
        with ThreadPoolExecutor(_THREADS) as threads:
            for start in output.progress(starts, len(starts), "Writing"):
                group = list(_prepare(plan, files[start : start + size], folders))
                with _delay_interrupts():
                    try:
                        _write_group(plan, group, threads)
                    finally:
                        complete = [each for each in group if each.new.is_complete]
                        written += len(complete)  # before the listing, which can fail
                        for planned, envelope, new in complete:
                            listed(planned, envelope, new.record.path)
    except (KeyboardInterrupt, OSError) as error:
        for note in getattr(error, "__notes__", ()):
            output.remark(note, "red")
        again = "again" if folders.gateway else "with --resume"
        output.fail(
            f"{str(error) or 'Interrupted'}. {label}: {written} of {len(files)}, each whole. "
            f"Run the same command {again} to finish, and to list them all."
        )
    output.remark(f"{label}: {written}.")


class _Outgoing(NamedTuple):
    planned: PlannedFile
    envelope: Envelope
    new: NewFile


def _prepare(plan: Plan, files: Sequence[PlannedFile], folders: Folders) -> Iterator[_Outgoing]:
    for file in files:
        envelope = file.envelope(test=plan.test)
        new = new_batch_file(folders.out / envelope.filename, folders.gateway)
        yield _Outgoing(file, envelope, new)


def _write_group(plan: Plan, group: Sequence[_Outgoing], threads: ThreadPoolExecutor) -> None:
    with ExitStack() as stack:
        for planned, envelope, new in group:
            for draft in stack.enter_context(new).drafts:
                draft.write(plan.chunks(planned, envelope))
        publish([each.new for each in group], partial(_sync_together, threads))


def _sync_together(threads: ThreadPoolExecutor, drafts: Sequence[Draft]) -> None:
    shares = (drafts[start::_THREADS] for start in range(min(len(drafts), _THREADS)))
    list(threads.map(sync_in_turn, shares))


@contextmanager
def _delay_interrupts() -> Iterator[None]:
    """Hold back Ctrl-C until the end of `with`, so that no file is written without being listed."""
    caught: list[int] = []
    numbers = signal.SIGINT, signal.SIGTERM
    handlers = [
        signal.signal(number, lambda number, _: caught.append(number)) for number in numbers
    ]
    try:
        yield
    finally:
        for number, handler in zip(numbers, handlers, strict=True):
            signal.signal(number, handler)
    if caught:
        raise KeyboardInterrupt
