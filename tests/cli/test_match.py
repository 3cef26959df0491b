"""`reqote match`."""

import json

import pytest

from tests.support.command import run

pytestmark = pytest.mark.usefixtures("in_filled_folder")


def test_match():
    assert run("match", "good.answer", "--sent", "sent") == (
        0,
        b"good.answer: CONTRL accepted, document D1, interchange F1, message M1\n",
        "",
    )
    status, output, _ = run("match", "bad.answer", "--sent", "sent")
    assert status == 1
    assert b"[21] contact.name: character outside" in output and b"\x1b" not in output


def test_match_as_json_goes_on_after_a_file_that_is_no_answer():
    status, output, errors = run("match", "sent/good", "bad.answer", "--sent", "sent", "--json")
    (answer,) = json.loads(output)
    assert (status, answer["status"], answer["reasons"][0]["field"]) == (
        1,
        "rejected",
        "contact.name",
    )
    assert "no answer" in errors


def test_an_answer_that_fits_nothing_is_a_problem(tmp_path):
    (tmp_path / "sent" / "good").unlink()
    status, output, _ = run("match", "good.answer", "--sent", "sent")
    assert status == 1 and b"not matched, unknown: no sent request" in output


def test_match_says_when_an_answer_is_about_something_else():
    status, output, errors = run("match", "-", "--sent", "sent", stdin=b"UNH+1+IFTSTA'UNT+2+1'")
    assert (status, output, errors) == (0, b"", "-: it says nothing about a request.\n")


def test_match_names_a_sent_file_that_it_could_not_read(tmp_path):
    (tmp_path / "sent" / "good").write_bytes(b"")
    assert "good: this sent file was not read" in run("match", "good.answer", "--sent", "sent")[2]
