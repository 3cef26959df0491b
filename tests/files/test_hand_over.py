"""`write(..., gateway=)`: a record and a copy, or neither."""

import errno
import os
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from unittest.mock import Mock

import pytest

import reqote_builder as reqote
from reqote_builder.files import drafts
from tests.support.command import posix_only
from tests.support.crashes import contents, disk_full_at, restore, states_during, visible
from tests.support.orders import order
from tests.support.tracking import sent

FILE = sent()


@pytest.fixture(params=["this system", "without renameat2"])
def folders(request, tmp_path, monkeypatch):
    if request.param != "this system":
        monkeypatch.setattr(drafts, "_renameat2", lambda: None)
    return tmp_path / "sent", tmp_path / "as4"


@pytest.mark.parametrize("file", [FILE, order(15002).build()], ids=["request", "order"])
def test_a_record_and_a_copy_and_never_a_second_one(file, folders):
    record, gateway = folders
    assert file.write(str(record), gateway=str(gateway)) == record / file.filename
    assert contents(*folders) == {each / file.filename: file.to_bytes() for each in folders}
    (gateway / file.filename).unlink()
    with pytest.raises(FileExistsError):
        file.write(record, gateway=gateway)
    assert contents(*folders) == {record / file.filename: file.to_bytes()}


def test_after_a_kill_at_any_step_the_gateway_has_nothing_that_the_record_lacks(folders):
    record, gateway = folders
    seen = set()
    for state in states_during(lambda: FILE.write(record, gateway=gateway), *folders):
        restore(state, *folders)
        seen.add(stage := (len(visible(record)), len(visible(gateway))))
        assert all(
            path.read_bytes() == FILE.to_bytes() for each in folders for path in visible(each)
        )
        if stage[0]:  # the draft tells whether it was handed over
            assert len(contents(gateway)) == 1
        if stage == (1, 0):
            (row,) = reqote.Outbox(record).track([]).requests
            assert row.todo == "remind" and f"gateway sent {FILE.filename}" in row.advice
    assert seen == {(0, 0), (1, 0), (1, 1)}


@pytest.mark.parametrize("step", range(6), ids="call {}".format)
def test_a_full_disk_at_any_step_leaves_neither_copy(step, folders, monkeypatch):
    with disk_full_at(step, monkeypatch), pytest.raises(OSError, match="No space"):
        FILE.write(folders[0], gateway=folders[1])
    assert contents(*folders) == {}


@pytest.mark.parametrize("obstacle", ["a file", pytest.param("a dead link", marks=posix_only)])
@pytest.mark.parametrize("below", ["", "out"], ids=["itself", "above it"])
def test_a_missing_share_is_not_taken_for_a_file_that_was_sent(obstacle, below, tmp_path):
    share = tmp_path / "share"
    share.touch() if obstacle == "a file" else share.symlink_to(tmp_path / "unmounted")
    with pytest.raises(OSError, match="share") as caught:
        FILE.write(tmp_path / "sent", gateway=share / below)
    assert not isinstance(caught.value, FileExistsError) and contents(tmp_path / "sent") == {}


def test_a_name_that_is_taken_at_the_gateway(folders):
    record, gateway = folders
    taken = sent(test=True).write(gateway)
    with pytest.raises(FileExistsError, match="as4"):
        FILE.write(record, gateway=gateway)
    assert contents(*folders) == {taken: sent(test=True).to_bytes()}


@pytest.mark.parametrize("is_taken_away", [False, True], ids=["still there", "taken away"])
def test_a_rename_whose_reply_is_lost_never_costs_the_record(is_taken_away, tmp_path, monkeypatch):
    def rename_and_fail(path, target):
        os.rename(path, target)  # noqa: PTH104
        if target.parent.name == "as4":
            if is_taken_away:
                target.unlink()
            raise OSError(errno.EIO, "Input/output error")

    monkeypatch.setattr(drafts, "_renameat2", lambda: None)
    monkeypatch.setattr(Path, "rename", rename_and_fail)
    try:
        FILE.write(tmp_path / "sent", gateway=tmp_path / "as4")
        notes = []
    except OSError as error:
        notes = error.__notes__
    assert list(contents(tmp_path / "sent")) == [tmp_path / "sent" / FILE.filename]
    assert ["Check whether the gateway has" in note for note in notes] == [True] * is_taken_away


def test_a_lost_reply_to_the_records_rename_strands_nothing(tmp_path, monkeypatch):
    def rename_and_fail(_, hidden, __, path, ___):
        os.rename(hidden, path)  # noqa: PTH104
        return -1

    monkeypatch.setattr(drafts, "_renameat2", lambda: rename_and_fail)
    folders = tmp_path / "sent", tmp_path / "as4"
    FILE.write(folders[0], gateway=folders[1])
    assert list(contents(*folders)) == [each / FILE.filename for each in folders]


@pytest.mark.parametrize("trouble", ["the record cannot be removed", "its share is gone"])
def test_while_there_may_be_a_record_the_gateways_draft_stays(trouble, tmp_path, monkeypatch):
    """Without that draft, the folders would say that the file was handed over."""
    failure = Mock(side_effect=OSError(errno.EIO, "Input/output error"))
    record, gateway, unlink = tmp_path / "sent", tmp_path / "as4", Path.unlink
    if trouble == "its share is gone":
        monkeypatch.setattr(drafts, "_renameat2", lambda: None)
        monkeypatch.setattr(drafts, "_link", lambda *paths: (os.link(*paths), failure()))
        monkeypatch.setattr(drafts.Draft, "_is_still_only_a_draft", failure)
    else:
        monkeypatch.setattr(drafts.Draft, "publish_by_rename", failure)
        monkeypatch.setattr(
            Path, "unlink", lambda path: failure() if path.suffix == ".txt" else unlink(path)
        )
    with pytest.raises(OSError, match="Input/output") as caught:
        FILE.write(record, gateway=gateway)
    assert list(contents(record)) == [record / FILE.filename]
    assert (visible(gateway), list(contents(gateway).values())) == ([], [FILE.to_bytes()])
    assert "Check whether the gateway has the file" in caught.value.__notes__[0]


def test_a_drive_on_which_every_file_has_the_number_0(tmp_path, monkeypatch):
    real = os.stat

    def without_number(*arguments, **options):
        mode, _, *others = real(*arguments, **options)
        return os.stat_result((mode, 0, *others))

    monkeypatch.setattr(os, "stat", without_number)
    assert FILE.write(tmp_path / "sent", gateway=tmp_path / "as4").exists()
    with pytest.raises(reqote.ReqoteError, match="Use two"):
        FILE.write(tmp_path / "both", gateway=tmp_path / "sent" / ".." / "both")


def test_a_tilde_is_the_home_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(tmp_path / "home"))
    assert FILE.write("~/sent", gateway="~/as4") == tmp_path / "home" / "sent" / FILE.filename
    assert len(reqote.Outbox(Path("~/sent")).track(Path("~/as4")).requests) == 1
    assert [path.name for path in tmp_path.iterdir()] == ["home"]


def test_of_many_workers_one_hands_it_over(folders):
    def write(_):
        try:
            return bool(FILE.write(folders[0], gateway=folders[1]))
        except FileExistsError:
            return False

    with ThreadPoolExecutor(8) as workers:
        assert sum(workers.map(write, range(8))) == 1
    assert len(contents(*folders)) == 2


@pytest.mark.parametrize(("gateway", "words"), [("sent/.", "Use two"), ("", "is empty")])
def test_a_gateway_that_is_no_folder_of_its_own(gateway, words, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(reqote.ReqoteError, match=words):
        FILE.write("sent", gateway=gateway)
    assert not list(tmp_path.rglob("*.txt"))
