import errno
import os
import re

import pytest

import reqote_builder as reqote
from tests.support.requests import (
    BILLING,
    GAS_US,
    GLN_THEM,
    GRID,
    TAKEOVER,
    THEM,
    US,
    found,
    refusal,
)

MESSAGE = TAKEOVER.contact("Büro", email="a@b.c").build()


def interchange(messages=MESSAGE, **options):
    return reqote.Interchange(
        messages, **{"reference": "F1", "created_at": "2026-10-06T01:30+02:00"} | options
    )


def test_the_envelope_is_in_utc_and_iso_8859_1():
    assert interchange().to_bytes() == (
        f"UNA:+.? 'UNB+UNOC:3+{US}:500+{THEM}:500+261005:2330+F1'{MESSAGE.to_edifact()}UNZ+1+F1'"
    ).encode("latin-1")
    assert b"B\xfcro" in interchange().to_bytes()
    assert interchange().filename == f"REQOTE__{US}_{THEM}_20261005_F1.txt"


def test_qualifiers_follow_from_the_ids():
    message = TAKEOVER.sender(GAS_US).receiver(GLN_THEM).build()
    assert f"+{GAS_US}:502+{GLN_THEM}:14+".encode() in interchange(message).to_bytes()


def test_the_test_flag():
    assert b"+F1++++++1'UNH" in interchange(test=True).to_bytes()


def test_several_messages_are_counted():
    messages = (TAKEOVER.message_reference(reference).build() for reference in "ABC")
    assert interchange(messages).to_bytes().endswith(b"UNZ+3+F1'")


def test_references_are_generated():
    first, second = reqote.Interchange(MESSAGE), reqote.Interchange(MESSAGE)
    assert re.fullmatch("[A-Z0-9]{14}", first.reference)
    assert first.reference != second.reference
    assert first.to_bytes() == first.to_bytes()


@pytest.mark.parametrize(
    ("other", "words"),
    [
        (TAKEOVER.sender(GRID), f"sender {GRID}"),
        (TAKEOVER.receiver(GRID), f"receiver {GRID}"),
        (TAKEOVER.version("1.3"), "version 1.3,"),
        (BILLING, "document code Z29"),
        (TAKEOVER.message_reference("M1"), "message reference 'M1'"),
    ],
)
def test_messages_that_may_not_share_a_file(other, words):
    (problem,) = refusal(interchange, [MESSAGE, other.build()]).problems
    assert (problem.rule, problem.field) == ("shared-file", "messages[1]")
    assert words in problem.text


def test_bad_arguments_are_reported_together():
    error = refusal(interchange, TAKEOVER, reference="../f1", created_at=5, test="no")
    assert found(error.problems) == [
        ("wrong-type", "messages[0]"),
        ("reference", "reference"),
        ("wrong-type", "created_at"),
        ("wrong-type", "test"),
    ]
    assert found(refusal(interchange, []).problems) == [("shared-file", "messages")]


@pytest.fixture(params=["with links", "without links"])
def folder(request, tmp_path, monkeypatch):
    def refuse(*_):
        raise OSError(errno.EPERM, "Operation not permitted")

    if request.param == "without links":
        monkeypatch.setattr(os, "link", refuse)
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


def test_blanks_around_the_reference_do_not_matter():
    assert reqote.Interchange(TAKEOVER.build(), reference=" F1 ").reference == "F1"
