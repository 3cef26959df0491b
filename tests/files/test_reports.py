"""A new report takes the place of the old one, and stays with its readers."""

import errno
import os
import stat
from pathlib import Path
from unittest.mock import Mock

import pytest

from reqote_builder.files.drafts import Draft
from reqote_builder.files.reports import write_over

as_root = pytest.mark.skipif(
    getattr(os, "geteuid", lambda: 1)() != 0, reason="only root can give a file away"
)


@pytest.fixture
def report(tmp_path):
    write_over(tmp_path / "status.xlsx", b"the old one")
    yield tmp_path / "status.xlsx"
    assert len(list(tmp_path.iterdir())) == 1


@as_root
@pytest.mark.parametrize("may_give_away", [True, False])
def test_owner_group_and_mode_stay(may_give_away, report, monkeypatch):
    os.chown(report, 65534, 100)
    report.chmod(0o640)
    os.utime(report, (0, 0))
    if not may_give_away:
        monkeypatch.setattr(os, "chown", Mock(side_effect=OSError(errno.EPERM, "Not permitted")))
    write_over(report, b"new")
    now = report.stat()
    assert (now.st_uid, now.st_gid, stat.S_IMODE(now.st_mode)) == (65534, 100, 0o640)
    assert report.read_bytes() == b"new" and now.st_mtime > 0


def test_a_file_that_is_mounted_by_itself_is_written_into(report, monkeypatch):
    monkeypatch.setattr(Path, "replace", Mock(side_effect=OSError(errno.EBUSY, "Busy")))
    write_over(report, b"new")
    assert report.read_bytes() == b"new"


def test_on_a_full_disk_the_old_one_stays(report, monkeypatch):
    monkeypatch.setattr(Draft, "write", Mock(side_effect=OSError(errno.ENOSPC, "No space")))
    with pytest.raises(OSError, match="No space"):
        write_over(report, b"new")
    assert report.read_bytes() == b"the old one"
