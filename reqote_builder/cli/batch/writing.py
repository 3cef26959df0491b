"""Writing the files of a batch. One that is listed is whole and on the disk."""

import os
import signal
import sys
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from ...composition.envelope import Envelope
from ...files.publishing import Draft, sync_directory
from ...problems import ReqoteError
from .. import output
from .plan import Plan, PlannedFile

# Syncing many files at once is quicker than one by one. macOS lets 256 files be open.
_GROUP, _THREADS = 192, 64
_DRAFT_SUFFIX = ".batch.tmp"

Listed = Callable[[PlannedFile, Envelope, Path], None]
_Entry = tuple[PlannedFile, Envelope, Path]


def write_files(plan: Plan, files: Sequence[PlannedFile], directory: Path, listed: Listed) -> None:
    starts, written = range(0, len(files), _GROUP), 0
    try:
        with ThreadPoolExecutor(_THREADS) as threads:
            for start in output.progress(starts, len(starts), "Writing"):
                published: list[_Entry] = []
                with _uninterrupted():
                    try:
                        _publish(plan, files[start : start + _GROUP], directory, threads, published)
                    finally:
                        written += len(published)  # before the listing, which can fail
                        sync_directory(directory)
                        for entry in published:
                            listed(*entry)
    except (KeyboardInterrupt, OSError) as error:
        output.fail(
            f"{str(error) or 'Interrupted'}. Files written: {written} of {len(files)}, each whole. "
            "Run the same command with --resume to finish, and to list them all."
        )
    output.remark(f"Files written: {written}.")


def _publish(
    plan: Plan,
    files: Sequence[PlannedFile],
    directory: Path,
    threads: ThreadPoolExecutor,
    published: list[_Entry],
) -> None:
    with ExitStack() as stack:
        drafts = {}
        for file in files:
            envelope = file.envelope(test=plan.test)
            path = directory / envelope.filename
            draft = stack.enter_context(Draft(path, _DRAFT_SUFFIX))
            draft.write(plan.chunks(file, envelope))
            drafts[draft] = file, envelope, path
        _sync_together(list(drafts), threads)
        for draft, entry in drafts.items():
            draft.publish()
            published.append(entry)


def _sync_together(drafts: Sequence[Draft], threads: ThreadPoolExecutor) -> None:
    def sync_share(start: int) -> None:
        for draft in drafts[start::_THREADS]:
            draft.sync()

    list(threads.map(sync_share, range(min(len(drafts), _THREADS))))


@contextmanager
def _uninterrupted() -> Iterator[None]:
    """Delay an interrupt, so that no file is written without being listed."""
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


@contextmanager
def in_use(directory: Path, *, alone: bool) -> Iterator[None]:
    """Tell other runs that this one writes here, where the system has locks.

    A run that resumes must be alone. It then removes the drafts that a killed run left.
    """
    with ExitStack() as stack:
        if sys.platform != "win32":
            import fcntl

            try:
                descriptor = os.open(directory, os.O_RDONLY)
                stack.callback(os.close, descriptor)
                fcntl.flock(descriptor, (fcntl.LOCK_EX if alone else fcntl.LOCK_SH) | fcntl.LOCK_NB)
            except BlockingIOError:
                if alone:
                    raise ReqoteError(
                        f"another run is writing to {directory}. Resume once it has ended."
                    ) from None
            except OSError:
                pass  # some network shares have no locks
        if alone:
            for draft in directory.glob(f".*{_DRAFT_SUFFIX}"):
                with suppress(OSError):
                    draft.unlink()
        yield
