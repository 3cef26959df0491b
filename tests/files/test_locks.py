"""The lock's file comes and goes, and still two never hold it alone."""

import errno
import os
import stat
from contextlib import suppress
from itertools import count
from unittest.mock import Mock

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


def test_every_user_can_write_the_file_whatever_the_umask(tmp_path):
    before = os.umask(0o077)
    try:
        with hold_lock(tmp_path, alone=True):
            assert stat.S_IMODE((tmp_path / ".lock.tmp").stat().st_mode) == 0o666
    finally:
        os.umask(before)


def test_a_file_system_without_modes_is_no_error(tmp_path, monkeypatch):
    monkeypatch.setattr(os, "fchmod", Mock(side_effect=PermissionError))
    with hold_lock(tmp_path, alone=True):
        assert (tmp_path / ".lock.tmp").exists()


def test_a_file_that_was_there_keeps_its_rights(tmp_path):
    (secret := tmp_path / "secret").touch(0o600)
    os.link(secret, tmp_path / ".lock.tmp")
    with hold_lock(tmp_path, alone=True):
        assert stat.S_IMODE(secret.stat().st_mode) == 0o600


@pytest.mark.parametrize("exists", [True, False])
def test_no_link_is_followed(exists, tmp_path):
    if exists:
        (tmp_path / "target").touch()
    (tmp_path / ".lock.tmp").symlink_to(tmp_path / "target")
    with pytest.raises(OSError, match="symbolic link"), hold_lock(tmp_path, alone=True):
        pass
    assert (tmp_path / "target").exists() == exists


@pytest.mark.parametrize("calls_that_work", [0, 1], ids=["at the start", "at the end"])
def test_who_cannot_lock_leaves_the_lock_of_another(calls_that_work, tmp_path, monkeypatch):
    calls, real = count(), locks.fcntl.flock

    def flock(*arguments):
        if next(calls) >= calls_that_work:
            raise OSError(errno.ENOLCK, "No locks")
        real(*arguments)

    with hold_lock(tmp_path, alone=False):
        with monkeypatch.context() as patch, suppress(locks.NoLocks):
            patch.setattr("fcntl.flock", flock)
            with hold_lock(tmp_path, alone=False):
                pass
        with pytest.raises(BlockingIOError), hold_lock(tmp_path, alone=True):
            pass
    assert not list(tmp_path.iterdir())


def test_a_forked_child_does_not_unlock(tmp_path):
    lock = hold_lock(tmp_path, alone=True)
    with lock:
        if (child := os.fork()) == 0:
            lock.__exit__(None, None, None)
            os._exit(0)
        os.waitpid(child, 0)
        with pytest.raises(BlockingIOError), hold_lock(tmp_path, alone=True):
            pass
    assert not list(tmp_path.iterdir())
