import ctypes
import errno
import os
import stat
import struct
import sys

import pytest

import reqote_builder as reqote
from reqote_builder.files import drafts
from tests.support.requests import TAKEOVER

CLOSE_WRITE, MOVED_TO = 0x8, 0x80


def interchange(**options):
    return reqote.Interchange(TAKEOVER.build(), reference="F1", created_at="2026-10-06", **options)


@pytest.fixture(params=["this system", "links only", "links that fail to report", "no links"])
def folder(request, tmp_path, monkeypatch):
    link = os.link

    def refuse(*_):
        raise OSError(errno.EPERM, "Operation not permitted")

    def link_and_fail(*paths):
        link(*paths)
        raise OSError(errno.EEXIST, "File exists")

    if request.param != "this system":
        monkeypatch.setattr(drafts, "_renameat2", lambda: None)
        links = {"links only": link, "links that fail to report": link_and_fail, "no links": refuse}
        monkeypatch.setattr(os, "link", links[request.param])
    return tmp_path / "new" / "outbox"


def test_write_makes_the_folder_and_leaves_only_the_file(folder):
    path = interchange().write(str(folder))
    assert list(folder.iterdir()) == [path] == [folder / interchange().filename]
    assert path.read_bytes() == interchange().to_bytes()


def test_write_never_overwrites(folder):
    path = interchange().write(folder)
    with pytest.raises(FileExistsError, match=path.name):
        interchange(test=True).write(folder)
    assert list(folder.iterdir()) == [path]
    assert path.read_bytes() == interchange().to_bytes()


def test_a_failed_write_never_shows_the_file(tmp_path, monkeypatch):
    seen = []

    def full_disk(_):
        seen.extend(tmp_path.glob("REQOTE*"))
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(OSError, match="No space"):
        interchange().write(tmp_path)
    assert seen == list(tmp_path.iterdir()) == []


def events_of_a_write(folder, mask):
    """Return the names for which inotify reports these events."""
    libc = ctypes.CDLL(None)
    folder.mkdir(parents=True, exist_ok=True)
    with os.fdopen(libc.inotify_init1(os.O_NONBLOCK), "rb", buffering=0) as watcher:
        libc.inotify_add_watch(watcher.fileno(), bytes(folder), mask)
        interchange().write(folder)
        events, names = watcher.read(4096), []
    while events:
        end = 16 + struct.unpack("iIII", events[:16])[3]
        names.append(events[16:end].rstrip(b"\0").decode())
        events = events[end:]
    return names


@pytest.mark.skipif(sys.platform != "linux", reason="needs inotify")
def test_a_gateway_that_watches_the_folder_sees_the_file(folder):
    assert events_of_a_write(folder, CLOSE_WRITE).count(interchange().filename) == 1


@pytest.mark.skipif(sys.platform != "linux", reason="needs inotify")
def test_a_gateway_sees_the_file_move_in(tmp_path):
    assert events_of_a_write(tmp_path, MOVED_TO) == [interchange().filename]


@pytest.mark.skipif(sys.platform == "win32", reason="cannot open a directory")
def test_the_directory_is_synced_last_and_a_failure_there_is_none_of_the_file(
    tmp_path, monkeypatch
):
    synced = []

    def sync(descriptor):
        synced.append(is_directory := stat.S_ISDIR(os.fstat(descriptor).st_mode))
        if is_directory:
            raise OSError(errno.EINVAL, "Invalid argument")

    monkeypatch.setattr(os, "fsync", sync)
    assert interchange().write(tmp_path).exists()
    assert synced == [False, True]
