"""What stops a run that goes by its record, and what does not."""

import errno
import gzip
import os

import pytest

import reqote_builder as reqote
from tests.support.batches import CSV, as_workbook
from tests.support.command import posix_only
from tests.support.requests import BILLING

FILE = reqote.Interchange(BILLING.document_number("OLD").start("2027-09-01").build())
WHOLE = FILE.to_bytes()
ORDERS = "ORDERS__9900259000002_9912345000002_20261218_F1.txt"


@pytest.fixture
def resume(build, tmp_path):
    (tmp_path / "out").mkdir()

    def resume(*options):
        status, _, errors = build(CSV, "--out", "out", "--gateway", "as4", *options)
        return status, len(list(tmp_path.glob("as4/*"))), errors

    return resume


@pytest.mark.parametrize(
    ("name", "content"),
    [
        (FILE.filename, b""),
        (FILE.filename, bytes(300)),
        (FILE.filename.lower() + ".gz", b"damaged"),
        ("archived", WHOLE[:-20]),
        ("archived", WHOLE[:40]),
        ("archived", WHOLE[:-20].decode("latin-1").encode("utf-16")),
        ("archived", gzip.compress(WHOLE, mtime=0)[:-9]),
        ("archived", FILE.messages[0].to_edifact()[:-20].encode()),
    ],
    ids=["empty", "zeros", "packed", "cut", "cut early", "UTF-16", "cut gzip", "bare"],
)
@pytest.mark.parametrize("options", [[], ["--dry-run"]], ids=["real", "dry"])
def test_a_request_that_cannot_be_read(name, content, options, resume, tmp_path):
    (tmp_path / "out" / name).write_bytes(content)
    status, handed_over, errors = resume(*options)
    assert (status, handed_over) == (1, 0) and name in errors and "move it out" in errors


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("REQOTE.log", b"09:00 sent " + WHOLE[:-20]),
        ("REQOTE.txt", f"row 2: out/{FILE.filename} document D1".encode()),
        (f"{FILE.filename}.log", b"sent"),
        ("REQOTE 2027.xlsx", as_workbook({"start": "1.2.2027"})),
        ("UNBEKANNT.txt", b"UNBEKANNT"),
        (ORDERS, WHOLE[:40]),
        ("order", WHOLE.replace(b"REQOTE", b"ORDERS")[:-20]),
    ],
    ids=["log", "listing", "log of a file", "workbook", "text", "cut order", "renamed order"],
)
def test_what_is_no_request_stops_nothing(name, content, resume, tmp_path):
    (tmp_path / "out" / name).write_bytes(content)
    assert resume()[:2] == (0, 2)


@posix_only
@pytest.mark.parametrize("target", ["nowhere", "2026"], ids=["dead", "loop"])
def test_a_link_that_leads_nowhere(target, resume, tmp_path):
    (tmp_path / "out" / "2026").symlink_to(target)
    status, handed_over, errors = resume()
    assert (status, handed_over) == (1, 0) and "2026: it cannot be opened" in errors


def test_a_record_that_cannot_be_looked_at_is_not_taken_for_a_new_one(resume, monkeypatch):
    def lstat(path, real=os.lstat):
        if str(path) == "out":
            raise OSError(errno.EIO, os.strerror(errno.EIO))
        return real(path)

    monkeypatch.setattr(os, "lstat", lstat)
    status, _, errors = resume("--dry-run")
    assert status == 1 and os.strerror(errno.EIO) in errors


def test_of_many_files_twenty_are_named(resume, tmp_path):
    for number in range(25):
        (tmp_path / "out" / f"{number}").write_bytes(WHOLE[:-20])
    errors = resume()[2]
    assert errors.count("cut off") == 20 and "5 more cannot be read" in errors
