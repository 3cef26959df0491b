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
from reqote_builder import testing
from tests.support.batches import CSV, TEMPLATE, many_rows
from tests.support.command import REQOTE, posix_only, run
from tests.support.requests import SUPPLIER_CHANGE

UNNUMBERED = {
    key: value for key, value in TEMPLATE.items() if key not in ("message_reference", "created_at")
}


@pytest.fixture
def send(build):
    return lambda rows, *options: build(rows, "--out", "out", *options, template=UNNUMBERED)


def starts_in(folder):
    messages = (message for path in folder.glob("[!.]*") for message in reqote.read(path).messages)
    return Counter(message.to_dict()["start"][:10] for message in messages)


@pytest.mark.parametrize("rows", [CSV, "start\n1.2.2027\n1.3.2027"], ids=["by number", "by steps"])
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
    assert (status, errors.splitlines()[-2:]) == (
        0,
        [
            "Rows skipped, as they were written before: 2 of 4.",
            f"Files written: {2 - len(bundle)}.",
        ],
    )
    assert {line[7:] for line in first} == {line[7:] for line in output.splitlines()[:2]}
    assert starts_in(tmp_path / "out") == {"2027-02-01": 3, "2027-03-01": 1}


def test_a_new_document_number_is_a_new_request(send):
    send(CSV)
    rows = json.loads(send(CSV.replace("D1", "D3"), "--resume", "--json")[1])
    assert [(row["document_number"], row["outcome"]) for row in rows] == [
        ("D2", "skipped"),
        ("D3", "written"),
    ]


def test_a_changed_row_is_not_taken_for_written(send, tmp_path):
    send(CSV)
    changed = CSV.replace("2027-02-01", "2027-03-01")
    status, _, errors = send(changed + "D3,,2027-04-01", "--resume")
    assert (status, starts_in(tmp_path / "out").total()) == (1, 2)
    assert errors.startswith("row 2: error:") and "Give the row a new document number" in errors
    assert (
        "start was '2027-02-01T00:00:00+01:00', and is now '2027-03-01T00:00:00+01:00'." in errors
    )
    assert send(changed)[2].startswith("row 2: warning:")


def test_a_numbered_message_does_not_stand_for_a_second_row(send, tmp_path):
    send("document_number,start\nD1,2027-02-01")
    send("document_number,start\n,2027-02-01\nD1,2027-02-01", "--resume")
    assert starts_in(tmp_path / "out").total() == 2


def test_a_test_run_does_not_stand_for_a_live_one(send):
    send(CSV, "--test")
    assert send(CSV, "--strict")[0] == 0


def test_it_looks_at_the_whole_folder(send, tmp_path):
    with freeze_time("2025-10-05 12:00"):
        send(CSV)
    next((tmp_path / "out").iterdir()).rename(tmp_path / "out" / "renamed")
    assert send(CSV, "--resume", "--strict")[0] == 0 and starts_in(tmp_path / "out").total() == 2


def test_only_a_damaged_request_is_worth_a_remark(send, tmp_path):
    send(CSV)
    next((tmp_path / "out").iterdir()).write_bytes(b"damaged")
    (tmp_path / "out" / "batch.log").write_bytes(b"row 2")
    status, _, errors = send(CSV)
    assert (status, errors.count("cannot be read")) == (0, 1)


def test_the_same_request_in_two_rows_warns(send):
    status, _, errors = send("document_number,start\nA,1.2.2027\nB,1.3.2027\nC,2027-02-01")
    assert status == 0 and errors.startswith("row 4: warning: row 2 has the same request")


@pytest.mark.parametrize("options", [[], ["--json"]])
def test_the_count_is_true_when_the_reader_of_the_listing_leaves(options, tmp_path, monkeypatch):
    monkeypatch.delenv("PYTHONUNBUFFERED", raising=False)  # it hides a failing last flush
    (tmp_path / "rows.csv").write_text(many_rows(1500))
    (tmp_path / "t.json").write_text(json.dumps(UNNUMBERED))
    call = [*REQOTE, "build", "rows.csv", "--template", "t.json", "--out", "out", *options]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "bufsize": 0}
    with subprocess.Popen(call, cwd=tmp_path, **pipes) as process:
        process.stdout.readline()
        process.stdout.close()
        last = process.stderr.read().decode().splitlines()[-1]
    count = len(list((tmp_path / "out").iterdir()))
    assert process.returncode == 1 and f"Files written: {count} of 1500" in last


def test_a_run_that_is_killed_is_finished_by_the_same_command(tmp_path):
    days = [f"2027-02-{number % 28 + 1:02}" for number in range(1200)]
    (tmp_path / "rows.csv").write_text("\n".join(["start", *days]))
    (tmp_path / "t.json").write_text(json.dumps(UNNUMBERED))
    call = ["build", "rows.csv", "--template", "t.json", "--out", "out", "--resume"]
    with subprocess.Popen(
        [*REQOTE, *call], cwd=tmp_path, stdout=subprocess.PIPE, bufsize=0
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


def test_a_file_that_cannot_be_read_stops_a_run_that_resumes(send, tmp_path):
    send(many_rows(1))
    (file,) = (tmp_path / "out").iterdir()
    file.write_bytes(gzip.compress(file.read_bytes())[:-9])
    status, _, errors = send(many_rows(1), "--resume")
    assert status == 1 and "gzip file is damaged" in errors and "Restore each" in errors
    assert list(file.parent.iterdir()) == [file]


def test_another_request_to_the_same_partner_is_no_rerun(send):
    send("start\n2027-03-01\n")
    assert send(many_rows(1), "--strict")[::2] == (0, "Files written: 1.\n")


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


MENDED = CSV.replace("2027-02-01", "2027-03-01")


def by_contrl(sent):
    return reqote.check(sent.to_bytes().replace(b"LOC+", b"LOC++")).contrl()


@pytest.fixture
def answer(tmp_path):
    """Answer each request for February that has no answer yet."""
    (tmp_path / "in").mkdir()

    def answer(make):
        for path in (tmp_path / "out").iterdir():
            if (
                b"DTM+203:20270131" in path.read_bytes()
                and not (tmp_path / "in" / path.name).exists()
            ):
                (tmp_path / "in" / path.name).write_bytes(make(reqote.read(path)))

    return answer


@pytest.mark.parametrize(
    ("make", "rows", "status", "count", "words"),
    [
        (testing.rejection, MENDED, 0, 3, "Files written: 1."),
        (testing.rejection, CSV, 0, 2, "so it is skipped: location: the receiver does not know"),
        (by_contrl, MENDED, 0, 3, "Files written: 1."),
        (by_contrl, CSV, 0, 3, "Files written: 1."),
        (testing.acknowledgement, MENDED, 1, 2, "Give the row a new document number"),
        (lambda sent: testing.refusal(sent, "A02"), MENDED, 1, 2, "a new document number"),
        (lambda sent: testing.refusal(sent, "A02"), CSV, 0, 2, "conventional ones [A02]"),
        (lambda _: b"", MENDED, 1, 2, "this answer does not count"),
    ],
    ids=[
        *["APERAK, mended", "APERAK, unchanged", "CONTRL, mended", "CONTRL, unchanged"],
        *["arrived, changed", "refused, changed", "refused, unchanged", "unreadable answer"],
    ],
)
def test_sending_mended_rows_again(make, rows, status, count, words, send, answer, tmp_path):
    send(CSV)
    answer(make)
    first, _ = (send(rows, "--resume", "--answers", "in") for _ in range(2))
    assert (first[0], starts_in(tmp_path / "out").total()) == (status, count) and words in first[2]


def test_a_row_that_an_aperak_rejected_is_not_sent_again_for_an_earlier_contrl(
    send, answer, tmp_path
):
    send(CSV)
    for make in (by_contrl, testing.rejection):
        answer(make)
        send(CSV, "--resume", "--answers", "in")
    assert starts_in(tmp_path / "out")["2027-02-01"] == 2


@pytest.mark.parametrize(
    ("make", "count", "reasons"), [(by_contrl, 10, 0), (testing.rejection, 5, 5)]
)
def test_rejected_rows_without_a_number(make, count, reasons, send, answer, tmp_path):
    send(many_rows(5))
    answer(make)
    for _ in range(2):
        errors = send(many_rows(5), "--resume", "--answers", "in")[2]
    assert (starts_in(tmp_path / "out").total(), errors.count("[Z10]")) == (count, reasons)


NUMBERING = pytest.mark.parametrize(
    "rows",
    ["document_number,start\nD1,1.2.2027", "start\n1.2.2027"],
    ids=["numbered", "unnumbered"],
)
NEW_CONTACT = UNNUMBERED | {"contact": {"name": "Andere", "phone": "030 1"}}


@NUMBERING
@pytest.mark.parametrize(
    ("make", "count"),
    [
        (testing.acknowledgement, 1),
        (lambda sent: testing.refusal(sent, "A02"), 1),
        (testing.rejection, 2),
    ],
    ids=["arrived", "refused", "rejected"],
)
def test_a_new_contact_makes_no_new_request_but_mends_a_rejected_one(
    rows, make, count, send, build, answer, tmp_path
):
    send(rows)
    answer(make)
    for _ in range(2):
        status = build(rows, "--out", "out", "--resume", "--answers", "in", template=NEW_CONTACT)[0]
        assert (status, starts_in(tmp_path / "out").total()) == (0, count)


def test_the_contact_of_a_customer_is_part_of_the_request_and_no_password_is_shown(build):
    request = SUPPLIER_CHANGE.build().to_dict()
    build(json.dumps(request), "--out", "out", name="a.json", template={})
    request["customer"]["name"], request["power_of_attorney"]["password"] = "Neu", "n3w-s3cr3t"
    errors = build(json.dumps(request), "--out", "out", "--resume", name="a.json", template={})[2]
    assert "customer.name was 'Verwaltung', and is now 'Neu'" in errors
    assert "power_of_attorney.password differs" in errors and "s3cr3t" not in errors


def test_a_faulty_file_that_has_the_number(send, tmp_path):
    send(CSV)
    for path in (tmp_path / "out").iterdir():
        path.write_bytes(path.read_bytes().replace(b"LIN+1", b"LIN+X"))
    assert "that one has errors" in send(CSV, "--resume")[2]


@pytest.mark.parametrize("strict", [[], ["--strict"]], ids=["plain", "strict"])
def test_every_refused_row_is_told_with_its_reason(strict, send, answer):
    rows = "location,start\n" + "".join(
        f"{testing.identifier('market_location', n)},1.2.2027\n" for n in range(5)
    )
    send(rows)
    answer(lambda sent: testing.refusal(sent, "A02"))
    status, _, errors = send(rows, "--resume", "--answers", "in", *strict)
    assert errors.count("since it was refused") == errors.count("conventional ones [A02]\n") == 5
    assert status == 0 and errors.count(": warning: ") == 5


def test_a_start_in_the_past_counts_only_for_a_row_that_is_written(send, tmp_path):
    old = "document_number;start\nA1;1.2.2026\n"
    with freeze_time("2026-01-12"):
        assert send(old, "--strict")[0] == 0
    with freeze_time("2026-12-18"):
        status, output, _ = send(old + "A2;1.2.2027", "--resume", "--strict", "--json")
        assert (status, [row["problems"] for row in json.loads(output)]) == (0, [[], []])
        status, _, errors = send(old + "A3;1.1.2026", "--resume", "--strict")
    assert status == 1 and errors.startswith("row 3, column start: error: 2026-01-01 is more than")
    assert errors.count("(past)") == 1 and starts_in(tmp_path / "out").total() == 2
