"""A dry run leaves no trace, and ends as the real run would."""

import json
import os

import pytest

from reqote_builder.files.locks import hold_lock
from tests.support.batches import SWITCHED, as_csv, as_workbook
from tests.support.command import posix_only
from tests.support.requests import NELO

FIRST = SWITCHED | {"document_number": "A1"}
SECOND = {"location": NELO, "start": "1.3.2027", "control_channel": "x", "document_number": "A2"}
BOTH = as_csv(FIRST, SECOND)
FOLDERS = ["--out", "sent", "--gateway", "as4"]


def state_of(folder):
    paths = (path for path in folder.rglob("*") if path.name not in ("rows.csv", "template.json"))
    return {path: path.lstat().st_mtime_ns for path in paths}


@pytest.fixture
def dry_run(configure, tmp_path):
    def dry_run(content, *options):
        before = state_of(tmp_path)
        status, output, errors = configure(content, *options, "--dry-run")
        assert state_of(tmp_path) == before
        return status, output.decode(), errors

    return dry_run


def test_it_names_the_folders_that_would_be_made(dry_run):
    assert dry_run(BOTH, *FOLDERS, "--test")[1].splitlines()[-3:] == [
        "The folder sent would be made.",
        "The folder as4 would be made. Does your gateway watch it?",
        "Nothing was written. Rows that would be written as tests and handed over: 2.",
    ]


def test_rows_that_would_be_skipped_are_only_counted(dry_run, configure):
    configure(as_csv(FIRST), *FOLDERS)
    _, output, _ = dry_run(BOTH, *FOLDERS)
    assert output.startswith("1 request for") and "switching_times" not in output
    assert output.splitlines()[-2] == "Rows that would be skipped, as they were written before: 1."
    assert dry_run(as_csv(FIRST), *FOLDERS)[1].splitlines() == [
        "Rows that would be skipped, as they were written before: 1.",
        "Nothing was written. Rows that would be written and handed over: 0.",
    ]


def test_json_has_the_usual_rows(dry_run, configure):
    (written,) = json.loads(configure(as_csv(FIRST), *FOLDERS, "--json")[1])
    status, output, errors = dry_run(as_csv(SECOND, FIRST), *FOLDERS, "--json")
    new, old = json.loads(output)
    assert old == written | {"row": 3, "outcome": "skipped"}
    assert new == dict.fromkeys(old) | {"row": 2, "outcome": "not-written", "problems": []}
    assert status == 0 and "Nothing was written." in errors


def test_json_needs_no_folder(dry_run):
    assert [row["outcome"] for row in json.loads(dry_run(BOTH, "--json")[1])] == ["not-written"] * 2


def test_it_counts_what_a_killed_run_left_to_hand_over(dry_run, configure, tmp_path):
    configure(as_csv(FIRST), *FOLDERS)
    (copy,) = (tmp_path / "as4").iterdir()
    copy.rename(copy.with_name(f".{copy.name}.1f.handover.tmp"))
    (tmp_path / "as4" / ".REQOTE__of_another_record.txt.2e.handover.tmp").touch()
    assert "interrupted run that would be handed over: 1." in dry_run(BOTH, *FOLDERS)[1]
    assert "interrupted run that are now handed over: 1." in configure(BOTH, *FOLDERS)[2]


def test_it_takes_no_lock(configure, tmp_path):
    configure(as_csv(FIRST), *FOLDERS)
    with hold_lock(tmp_path / "sent", alone=True):
        assert configure(BOTH, *FOLDERS, "--dry-run")[0] == 0


@pytest.mark.parametrize(
    ("content", "options", "words"),
    [
        (as_csv(FIRST | {"location": "17"}), [], "Rows with errors: 1 of 1."),
        (as_workbook(SECOND, struck=["A2"]), [*FOLDERS, "--strict"], "struck out"),
        (as_csv(FIRST | {"start": "1.4.2027"}), FOLDERS, "another request with this document"),
        (BOTH, ["--out", "sent", "--strict"], "Pass --resume"),
        (BOTH, ["--out", "sent", "--gateway", "sent"], "both the record and"),
        (BOTH, ["--out", "new", "--gateway", "as4/../new"], "both the record and"),
        (BOTH, ["--out", "sent", "--gateway", "rows.csv/a/b"], "Nothing was written."),
        (BOTH, ["--out", "rows.csv/a"], "Nothing was written."),
        (BOTH, ["--gateway", "as4"], "needs --out"),
    ],
    ids=["error", "strict", "changed", "sent", "same", "same and new", "gateway", "out", "call"],
)
def test_it_fails_where_the_run_fails(content, options, words, dry_run, configure):
    configure(as_csv(FIRST), *FOLDERS)
    status, output, errors = dry_run(content, *options)
    real_status, _, real_errors = configure(content, *options)
    assert status == real_status != 0 and output == ""
    assert words in errors and words in real_errors


def test_it_warns_of_a_record_inside_the_gateway(dry_run):
    assert "lies inside" in dry_run(BOTH, "--out", "as4/sent", "--gateway", "as4")[2]


@posix_only
def test_a_link_to_a_share_that_is_not_mounted(dry_run, configure, tmp_path):
    (tmp_path / "as4").symlink_to(tmp_path / "share")
    assert dry_run(BOTH, *FOLDERS)[0] == configure(BOTH, *FOLDERS)[0] == 1


@pytest.mark.parametrize(
    ("folder", "content", "status"),
    [("sent", as_csv(FIRST), 1), ("as4", BOTH, 1), ("as4", as_csv(FIRST), 0)],
    ids=["the lock", "a new row", "nothing to hand over"],
)
def test_a_folder_that_we_may_not_write(folder, content, status, dry_run, configure, monkeypatch):
    configure(as_csv(FIRST), *FOLDERS)
    # The tests may run as root, whom no mode stops.
    monkeypatch.setattr(os, "access", lambda path, mode: str(path) != folder or mode == os.R_OK)
    assert dry_run(content, *FOLDERS)[0] == status


def test_what_a_killed_run_left_needs_a_folder_that_we_may_write(
    dry_run, configure, tmp_path, monkeypatch
):
    configure(as_csv(FIRST), *FOLDERS)
    (copy,) = (tmp_path / "as4").iterdir()
    copy.rename(copy.with_name(f".{copy.name}.1f.handover.tmp"))
    monkeypatch.setattr(os, "access", lambda path, mode: str(path) != "as4" or mode == os.R_OK)
    assert dry_run(as_csv(FIRST), *FOLDERS)[0] == 1
