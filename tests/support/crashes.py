"""What a kill or a failing disk leaves in some folders."""

import errno
import os
import shutil
import sys
from contextlib import contextmanager
from itertools import count
from pathlib import Path

from reqote_builder.files import batch_drafts, drafts, publishing
from reqote_builder.files.drafts import Draft


def contents(*folders):
    paths = (path for folder in folders if folder.is_dir() for path in folder.iterdir())
    # The lock of Windows cannot be read while it is held, and a kill releases it.
    return {path: path.read_bytes() for path in paths if path.name != ".lock.tmp"}


def visible(folder):
    return sorted(path for path in folder.glob("*") if not path.name.startswith("."))


def states_during(act, *folders):
    """Return each state of the folders between two lines of the code that writes them.

    A kill runs no clean-up, so it leaves exactly one of these.
    """
    states, traced = [], (batch_drafts.__file__, drafts.__file__, publishing.__file__)

    def note(frame, *_):
        if frame.f_code.co_filename not in traced:
            return None
        if (state := contents(*folders)) not in states:
            states.append(state)
        return note

    before = sys.gettrace()
    sys.settrace(note)
    try:
        act()
    finally:
        sys.settrace(before)
    return states


def restore(state, *folders):
    for folder in folders:
        shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir()
    for path, content in state.items():
        Path(path).write_bytes(content)


@contextmanager
def disk_full_at(step, monkeypatch):
    """Let the nth call that changes the disk fail. Yields a list that is filled if one did."""
    calls, failures = count(), []

    def failing(method):
        def call(*arguments):
            if next(calls) == step:
                failures.append(method.__name__)
                raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
            return method(*arguments)

        return call

    with monkeypatch.context() as patch:
        for name in ("write", "sync", "publish", "publish_by_rename"):
            patch.setattr(Draft, name, failing(getattr(Draft, name)))
        yield failures
