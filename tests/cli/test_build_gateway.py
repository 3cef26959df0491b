"""`reqote build --gateway`: whatever happens, each row reaches the gateway once."""

import errno
import json
import os
import stat
import subprocess
from itertools import count
from pathlib import Path
from unittest.mock import Mock

import pytest

import reqote_builder as reqote
from reqote_builder import testing
from reqote_builder.files.drafts import Draft
from reqote_builder.files.locks import hold_lock
from tests.support.batches import TEMPLATE
from tests.support.command import REQOTE, posix_only, run
from tests.support.crashes import contents, disk_full_at, restore, states_during, visible

CALL = ["build", "rows.csv", "--template", "t.json", "--out", "sent"]
TO_THE_GATEWAY = [*CALL, "--gateway", "as4"]
BUNDLING = pytest.mark.parametrize("bundle", [[], ["--bundle"]], ids=["a file each", "a bundle"])


def write_rows(folder, number):
    locations = [testing.identifier("market_location", each) for each in range(number)]
    rows = ["location;start", *(f"{each};1.2.2027" for each in locations)]
    (folder / "rows.csv").write_text("\n".join(rows))
    return locations


@pytest.fixture
def folders(tmp_path, monkeypatch, today):
    monkeypatch.chdir(tmp_path)
    template = {key: value for key, value in TEMPLATE.items() if key != "message_reference"}
    (tmp_path / "t.json").write_text(json.dumps(template))
    return tmp_path / "sent", tmp_path / "as4"


def locations_in(folder):
    files = map(reqote.read, visible(folder))
    return sorted(message.request.location for file in files for message in file.messages)


def take_away(gateway):
    """Do what a gateway does, and return the locations that it has sent."""
    locations = locations_in(gateway)
    for path in visible(gateway):
        path.unlink()
    return locations


def test_it_hands_over_only_what_is_new(folders, tmp_path):
    record, gateway = folders
    first = write_rows(tmp_path, 2)
    gateway.mkdir()
    empty = f"The record {record} has no request, so no row counts as sent."
    assert run(*TO_THE_GATEWAY)[::2] == (0, f"{empty}\nFiles written and handed over: 2.\n")
    assert take_away(gateway) == first
    every = write_rows(tmp_path, 3)
    status, output, errors = run(*TO_THE_GATEWAY)
    assert (status, take_away(gateway), locations_in(record)) == (0, every[2:], every)
    assert "2 of 3. They are not handed over." in errors and b"as4" not in output
    assert "has no request" not in errors


@BUNDLING
def test_after_a_kill_at_any_step_the_same_command_finishes(bundle, folders, tmp_path):
    record, gateway = folders
    locations, remarks = write_rows(tmp_path, 2), ""
    for state in states_during(lambda: run(*TO_THE_GATEWAY, *bundle), *folders):
        restore(state, *folders)
        before = take_away(gateway)
        status, _, errors = run(*TO_THE_GATEWAY, *bundle)
        assert (status, sorted(before + take_away(gateway))) == (0, locations)
        assert (locations_in(record), sorted(contents(*folders))) == (locations, visible(record))
        remarks += errors
    assert "interrupted run that are now handed over: 1" in remarks


@BUNDLING
def test_after_a_full_disk_at_any_step_the_same_command_finishes(
    bundle, folders, tmp_path, monkeypatch
):
    record, gateway = folders
    locations = write_rows(tmp_path, 2)
    for step in count():
        restore({}, *folders)
        with disk_full_at(step, monkeypatch) as failures:
            status, output, errors = run(*TO_THE_GATEWAY, *bundle)
        if not failures:
            break
        assert (
            status == 1
            and "No space" in errors
            and len(contents(*folders)) == 2 * len(visible(record))
        )
        assert len(output.splitlines()) == len(locations_in(record)) == len(locations_in(gateway))
        before = take_away(gateway)
        assert (run(*TO_THE_GATEWAY, *bundle)[0], sorted(before + take_away(gateway))) == (
            0,
            locations,
        )
    assert step >= 6


def half_done(folders):
    """Leave the folders as a kill between the two renames does."""
    for state in states_during(lambda: run(*TO_THE_GATEWAY), *folders):
        restore(state, *folders)
        if visible(folders[0]):
            return


def test_a_record_that_was_archived_since_the_kill_is_handed_over(folders, tmp_path):
    record, gateway = folders
    locations = write_rows(tmp_path, 1)
    half_done(folders)
    (path,) = visible(record)
    (record / "2026").mkdir()
    path.rename(record / "2026" / "archived")
    assert (run(*TO_THE_GATEWAY)[0], take_away(gateway)) == (0, locations)


def test_the_drafts_of_a_batch_with_another_record_are_left_alone(folders, tmp_path):
    locations = write_rows(tmp_path, 1)
    half_done(folders)
    run(*CALL[:-1], "other", "--gateway", "as4")
    assert take_away(folders[1]) == locations  # those of the other batch
    assert (run(*TO_THE_GATEWAY)[0], take_away(folders[1])) == (0, locations)


def test_another_volume_at_the_same_path_loses_nothing(folders, tmp_path):
    """Two containers have their own record under one path, and share the gateway."""
    record, gateway = folders
    locations = write_rows(tmp_path, 1)
    half_done(folders)
    record.rename(tmp_path / "first volume")
    assert (run(*TO_THE_GATEWAY)[0], take_away(gateway)) == (0, locations)
    record.rename(tmp_path / "second volume")
    (tmp_path / "first volume").rename(record)
    assert (run(*TO_THE_GATEWAY)[0], take_away(gateway), contents(gateway)) == (0, locations, {})


def test_the_draft_of_a_run_that_0_4_began_is_handed_over(folders, tmp_path):
    record, gateway = folders
    locations = write_rows(tmp_path, 1)
    run(*CALL)
    (path,) = visible(record)
    gateway.mkdir()
    (gateway / f".{path.name}.0123abcd.handover.tmp").write_bytes(path.read_bytes())
    assert (run(*TO_THE_GATEWAY)[0], take_away(gateway)) == (0, locations)


def test_a_draft_that_vanishes_is_reported(folders, tmp_path, monkeypatch):
    write_rows(tmp_path, 1)
    hand_over = Draft.publish_by_rename

    def remove_it_first(draft):
        draft.discard()
        hand_over(draft)

    monkeypatch.setattr(Draft, "publish_by_rename", remove_it_first)
    status, _, errors = run(*TO_THE_GATEWAY)
    (path,) = visible(folders[0])
    assert status == 1 and f"{path.name} is kept. Check whether the gateway has the file" in errors


@pytest.mark.parametrize(
    ("out", "words"), [("sent", "as4 did not exist, and was made"), ("as4/sent", "lies inside")]
)
def test_a_doubtful_gateway_folder_gets_a_remark(out, words, folders, tmp_path):
    write_rows(tmp_path, 1)
    status, _, errors = run(*CALL[:-1], out, "--gateway", "as4")
    assert status == 0 and words in errors


def test_a_tilde_is_the_home_folder_unless_a_folder_has_that_name(folders, tmp_path, monkeypatch):
    for name in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(tmp_path / "home"))
    locations, call = write_rows(tmp_path, 1), [*CALL[:-2], "--out=~/sent", "--gateway=~/as4"]
    assert "named ~" not in run(*call)[2] and locations_in(tmp_path / "home" / "as4") == locations
    assert run("status", "--sent=~/sent", "--answers=~/as4")[0] == 0
    (tmp_path / "~").mkdir()
    assert "named ~" in run(*call)[2] and locations_in(tmp_path / "~" / "sent") == locations


@posix_only
def test_the_lock_is_on_a_file_since_nfs_shares_no_other(folders, tmp_path, monkeypatch):
    import fcntl

    write_rows(tmp_path, 1)
    flock, is_on_a_file = fcntl.flock, set()

    def note(descriptor, kind):
        is_on_a_file.add(stat.S_ISREG(os.fstat(descriptor).st_mode))
        flock(descriptor, kind)

    monkeypatch.setattr(fcntl, "flock", note)
    assert (run(*TO_THE_GATEWAY)[0], is_on_a_file) == (0, {True})
    assert not list(tmp_path.glob("*/.*"))


def test_a_missing_share(folders, tmp_path):
    write_rows(tmp_path, 1)
    (tmp_path / "share").touch()
    status, _, errors = run(*CALL, "--gateway", "share/out")
    assert (status, contents(folders[0])) == (1, {}) and "Nothing was written" in errors


def test_two_runs_at_once_hand_each_row_over_once(folders, tmp_path):
    locations = write_rows(tmp_path, 300)
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    runs = [subprocess.Popen([*REQOTE, *TO_THE_GATEWAY], **quiet) for _ in range(2)]
    assert min(each.wait() for each in runs) == 0
    assert locations_in(folders[1]) == locations_in(folders[0]) == locations


def test_it_refuses_to_start_beside_another_run(folders, tmp_path):
    write_rows(tmp_path, 1)
    folders[0].mkdir()
    with hold_lock(folders[0], alone=False):
        status, _, errors = run(*TO_THE_GATEWAY)
    assert (status, contents(*folders)) == (1, {}) and "another run is writing" in errors


def test_a_run_that_starts_during_a_resume_waits_for_it(folders, tmp_path):
    locations = write_rows(tmp_path, 1)
    folders[0].mkdir()
    with hold_lock(folders[0], alone=True):
        process = subprocess.Popen(
            [*REQOTE, *CALL], stdout=subprocess.DEVNULL, stderr=subprocess.PIPE
        )
        # In some years, a warning of a newer edition comes first.
        first_line = next(line for line in process.stderr if b": warning: " not in line)
        meanwhile = contents(folders[0])
    process.communicate()
    assert first_line.startswith(b"Waiting for another run") and meanwhile == {}
    assert (process.returncode, locations_in(folders[0])) == (0, locations)


@posix_only
def test_it_needs_a_folder_with_locks(folders, tmp_path, monkeypatch):
    write_rows(tmp_path, 1)
    monkeypatch.setattr("fcntl.flock", Mock(side_effect=OSError(errno.ENOLCK, "No locks")))
    status, _, errors = run(*TO_THE_GATEWAY)
    assert status == 1 and "cannot be locked (No locks)" in errors
    assert [path.name for folder in folders for path in folder.iterdir()] == [".lock.tmp"]


@posix_only
@pytest.mark.parametrize("options", [[], ["--resume"]], ids=["plain", "resumed"])
@pytest.mark.parametrize("name", ["ENOLCK", "ENOSYS", "EOPNOTSUPP", "EBADF", "EIO", "EINVAL"])
def test_only_a_share_without_locks_is_used_unprotected(name, options, folders, monkeypatch):
    write_rows(folders[0].parent, 1)
    monkeypatch.setattr("fcntl.flock", Mock(side_effect=OSError(getattr(errno, name), "Cause")))
    status, _, errors = run(*CALL, *options)
    stops = name in ("EBADF", "EIO", "EINVAL")
    assert (status, len(visible(folders[0]))) == (int(stops), int(not stops))
    assert (".lock.tmp cannot be locked (Cause)" in errors) == stops


@pytest.mark.parametrize("denied", ["record", "subfolder", "log"])
def test_a_record_that_cannot_be_opened_is_not_sent_again(denied, folders, tmp_path, monkeypatch):
    sent, gateway = folders
    write_rows(tmp_path, 1)
    run(*TO_THE_GATEWAY)
    (record,) = visible(sent)
    (subfolder := sent / "2026").mkdir()
    paths = {"record": record.rename(subfolder / record.name), "subfolder": subfolder}
    (log := sent / "log").touch()
    path = paths.get(denied, log).relative_to(tmp_path)

    def denying(function):
        def call(target, *arguments, **options):
            if target == path:
                raise PermissionError(errno.EACCES, "Permission denied")
            return function(target, *arguments, **options)

        return call

    monkeypatch.setattr(os, "scandir", denying(os.scandir))
    monkeypatch.setattr(Path, "open", denying(Path.open))
    write_rows(tmp_path, 2)
    status, _, errors = run(*TO_THE_GATEWAY)
    assert (status, len(visible(gateway))) == ((0, 2) if denied == "log" else (1, 1))
    assert f"{path}: it" in errors and "Permission denied" in errors


@posix_only
@pytest.mark.parametrize("is_recorded", [True, False], ids=["to hand over", "to remove"])
@pytest.mark.parametrize(
    ("owner", "words"),
    [(["import"], "user import"), (KeyError, "with the ID")],
    ids=["named", "nameless"],
)
def test_another_users_draft_in_a_sticky_folder(is_recorded, owner, words, folders, monkeypatch):
    sent, gateway = folders
    write_rows(sent.parent, 1)
    run(*TO_THE_GATEWAY)
    (copy,) = gateway.iterdir()
    draft = copy.rename(gateway / f".{copy.name}.1f.handover.tmp")
    if not is_recorded:
        (sent / copy.name).rename(sent / ".1f.batch.tmp")
    before = contents(*folders)

    def refusing(real):
        def call(path, *arguments):
            if path.name == draft.name:
                raise OSError(errno.EPERM, os.strerror(errno.EPERM))
            return real(path, *arguments)

        return call

    monkeypatch.setattr("reqote_builder.files.drafts._rename_if_free", lambda *_: False)
    for method in ("rename", "unlink"):
        monkeypatch.setattr(Path, method, refusing(getattr(Path, method)))
    monkeypatch.setattr(Path, "owner", Mock(side_effect=owner))
    status, _, errors = run(*TO_THE_GATEWAY)
    assert (status, contents(*folders)) == (1, before)
    assert words in errors and "must run the batch again" in errors
