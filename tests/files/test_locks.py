"""The lock's file comes and goes, and still two never hold it alone."""

import pytest

from reqote_builder.files import locks
from reqote_builder.files.locks import hold_lock
from tests.support.command import posix_only

pytestmark = posix_only


def test_the_last_to_leave_removes_the_file(tmp_path):
    with hold_lock(tmp_path, alone=False):
        with hold_lock(tmp_path, alone=False):
            pass
        with pytest.raises(BlockingIOError), hold_lock(tmp_path, alone=True):
            pass
        assert len(list(tmp_path.iterdir())) == 1
    assert not list(tmp_path.iterdir())


def test_a_lock_on_a_file_that_was_removed_meanwhile_does_not_count(tmp_path, monkeypatch):
    with hold_lock(tmp_path, alone=True):
        opened_before_it_left = locks._open(tmp_path / ".lock.tmp")
    with hold_lock(tmp_path, alone=True):
        monkeypatch.setattr(locks, "_open", lambda _: opened_before_it_left)
        with pytest.raises(BlockingIOError), hold_lock(tmp_path, alone=True):
            pass
        assert len(list(tmp_path.iterdir())) == 1
