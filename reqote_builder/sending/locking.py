"""Keeping other runs away from a record, and saying why if that cannot be done."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from ..files.locks import LOCK_NAME, NoLocks, hold_lock
from ..problems import ReqoteError


@contextmanager
def lock_record(directory: Path, *, alone: bool, hands_over: bool) -> Iterator[None]:
    """Raise `BlockingIOError` if another run is in the way, and otherwise a `ReqoteError`.

    A run that skips what was sent must be `alone`, since it goes by what the folder holds and
    removes the drafts that it finds there. Where the file system has no locks, a run goes ahead
    unprotected, unless it `hands_over` files to the AS4 gateway.
    """
    with ExitStack() as stack:
        try:
            stack.enter_context(hold_lock(directory, alone=alone))
        except BlockingIOError as error:
            text = "Another run is writing to the record"
            raise BlockingIOError(error.errno, text, str(directory)) from None
        except NoLocks as error:
            if hands_over:
                raise ReqoteError(
                    f"{directory} cannot be locked ({error.strerror}), so two runs could hand a "
                    "request over twice. Keep the record where files can be locked."
                ) from None
        except OSError as error:
            raise ReqoteError(
                f"{directory / LOCK_NAME} cannot be locked ({error.strerror}), so nothing was "
                "written. Check that you may write to it and to its folder. If it was left "
                "behind, remove it while no other run is writing there."
            ) from None
        yield
