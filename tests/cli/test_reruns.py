import errno
import gzip
import json
import os
import subprocess
import sys
from collections import Counter
from unittest.mock import Mock

import pytest
from freezegun import freeze_time

import reqote_builder as reqote
from tests.support.batches import CSV, TEMPLATE, many_rows
from tests.support.command import REQOTE, posix_only, run

UNNUMBERED = {
    key: value for key, value in TEMPLATE.items() if key not in ("message_reference", "created_at")
}


@pytest.fixture
def send(build):
    return lambda rows, *options: build(rows, "--out", "out", *options, template=UNNUMBERED)


def starts_in(folder):
    messages = (message for path in folder.iterdir() for message in reqote.read(path).messages)
    return Counter(message.to_dict()["start"][:10] for message in messages)


@pytest.mark.parametrize("rows", [CSV, many_rows(2)], ids=["by number", "by steps"])
def test_a_rerun_warns_and_strict_stops_it(rows, send, tmp_path):
    send(rows)
    status, _, errors = send(rows, "--strict")
    assert (status, errors.count("Pass --resume"), starts_in(tmp_path / "out").total()) == (1, 2, 2)
    status, _, errors = send(rows)
    assert (status, errors.count("warning"), starts_in(tmp_path / "out").total()) == (0, 2, 4)


@pytest.mark.parametrize("bundle", [[], ["--bundle"]])
def test_resuming_writes_each_row_once_and_lists_them_all(bundle, send, tmp_path):
    first = send(many_rows(2), *bundle)[1].splitlines()
    status, output, errors = send(many_rows(3) + "2027-03-01\n", "--resume", *bundle)
    assert (status, errors) == (0, "Rows skipped, as they were written before: 2 of 4.\n")
    assert {line[7:] for line in first} == {line[7:] for line in output.splitlines()[:2]}
    assert starts_in(tmp_path / "out") == {"2027-02-01": 3, "2027-03-01": 1}


def test_a_new_document_number_is_a_new_request(send):
    send(CSV)
    rows = json.loads(send(CSV.replace("D1", "D3"), "--resume", "--json")[1])
    assert [(row["document_number"], row["outcome"]) for row in rows] == [
        ("D2", "skipped"),
        ("D3", "written"),
    ]


def test_a_number_that_another_request_has_is_not_skipped_in_silence(send):
    send(CSV)
    errors = send(CSV.replace("2027-02-01", "2027-03-01"), "--resume")[2]
    assert "row 2: warning:" in errors and "another request with this document number" in errors


def test_a_numbered_message_does_not_stand_for_a_second_row(send, tmp_path):
    send("document_number,start\nD1,2027-02-01")
    send("document_number,start\n,2027-02-01\nD1,2027-02-01", "--resume")
    assert starts_in(tmp_path / "out").total() == 2


def test_a_test_run_does_not_stand_for_a_live_one(send):
    send(CSV, "--test")
    assert send(CSV, "--strict")[0] == 0


@pytest.mark.parametrize(("day", "status"), [("2026-11-04", 1), ("2026-11-05", 0)])
def test_it_looks_back_30_days(day, status, send):
    with freeze_time("2026-10-05 12:00"):
        send(CSV)
    with freeze_time(day):
        assert send(CSV, "--strict")[0] == status


def test_only_the_names_of_other_files_are_read(send, tmp_path):
    send(CSV)
    first, second = (tmp_path / "out").iterdir()
    first.write_bytes(b"damaged")
    second.with_name(second.name.replace("_99", "_98")).write_bytes(b"damaged")
    second.with_name(second.name.replace("_20", "_19")).write_bytes(b"damaged")
    errors = send(CSV, "--resume")[2]
    assert errors.count("cannot be read") == 1 and "1 of 2" in errors


@posix_only
def test_a_run_that_is_killed_is_finished_by_the_same_command(tmp_path):
    days = [f"2027-02-{number % 28 + 1:02}" for number in range(1200)]
    (tmp_path / "rows.csv").write_text("\n".join(["start", *days]))
    (tmp_path / "t.json").write_text(json.dumps(UNNUMBERED))
    call = ["build", "rows.csv", "--template", "t.json", "--out", "out", "--resume"]
    with subprocess.Popen(
        [REQOTE, *call], cwd=tmp_path, stdout=subprocess.PIPE, bufsize=0
    ) as process:
        # The listing is larger than a pipe holds, so the command cannot finish before this.
        process.stdout.readline()
        assert "another run is writing" in run(*call, cwd=tmp_path)[2]
        process.kill()
    assert 0 < len(list((tmp_path / "out").glob("*.txt"))) < len(days)
    (tmp_path / "out" / ".left.batch.tmp").touch()
    status, output, _ = run(*call, cwd=tmp_path)
    assert (status, len(output.splitlines())) == (0, len(days))
    assert starts_in(tmp_path / "out") == Counter(days)


@posix_only
def test_files_are_synced_before_they_appear_and_the_folder_before_they_are_listed(
    send, tmp_path, monkeypatch
):
    (tmp_path / "out").mkdir()
    seen = []

    def sync(_):
        seen.append((len(list((tmp_path / "out").glob("*.txt"))), sys.stdout.buffer.getvalue()))

    monkeypatch.setattr(os, "fsync", sync)
    send(CSV)
    assert seen == [(0, b""), (0, b""), (2, b"")]


def test_a_file_that_cannot_be_read_does_not_count_as_written(send, tmp_path):
    send(many_rows(1))
    (file,) = (tmp_path / "out").iterdir()
    file.write_bytes(gzip.compress(file.read_bytes())[:-9])
    errors = send(many_rows(1), "--resume")[2]
    assert "gzip file is damaged" in errors and len(list(file.parent.iterdir())) == 2


def test_another_request_to_the_same_partner_is_no_rerun(send):
    send("start\n2027-03-01\n")
    assert send(many_rows(1), "--strict")[::2] == (0, "")


@posix_only
def test_a_folder_without_locks(send, tmp_path, monkeypatch):
    monkeypatch.setattr("fcntl.flock", Mock(side_effect=OSError(errno.ENOLCK, "No locks")))
    assert [send(CSV, "--resume")[0] for _ in range(2)] == [0, 0]
    assert starts_in(tmp_path / "out").total() == 2


def test_of_two_files_with_its_number_a_row_is_matched_to_its_own(send, tmp_path):
    for rows, folder in ((CSV, "a"), (CSV.replace("2027-02-01", "2027-03-01"), "b")):
        send(rows)
        (tmp_path / "out" / folder).mkdir()
        for path in list((tmp_path / "out").glob("*.txt")):
            path.rename(path.parent / folder / path.name)
    assert "another request" not in send(CSV, "--resume")[2]
