"""`reqote check`."""

import json
from pathlib import Path

import pytest

import reqote_builder as reqote
from tests.support.command import posix_only, run
from tests.support.files import changed, file_of
from tests.support.folders import GOOD
from tests.support.orders import devices, quoted
from tests.support.requests import BILLING, MALO

pytestmark = pytest.mark.usefixtures("in_filled_folder")


def test_check():
    good, bad = (str(Path("sent", name)) for name in ("good", "bad"))
    assert run("check", good) == (0, f"{good}: ok\n".encode(), "")
    status, output, errors = run("check", bad, good)
    assert (status, errors) == (1, "")
    text = output.decode()
    assert text.startswith(f"{bad}: error: message M1, segment 7, element 3:2: contact.name")
    assert text.endswith(f"{bad}: would be rejected\n{good}: ok\n")
    assert b"\x1b" not in output


def test_check_does_not_say_that_an_order_would_be_rejected():
    status, output, _ = run("check", "-", stdin=devices().build().to_bytes())
    assert (status, output.splitlines()[-1]) == (1, b"-: no request, so it was not checked")


def test_check_as_json_and_with_a_waiver():
    text = changed(MALO, "41373559242", BILLING).encode()
    status, output, _ = run(
        "check", "-", "--json", "--contrl", "--waive", "check-digit", stdin=text
    )
    (entry,) = json.loads(output)
    assert (status, entry["ok"], entry["problems"][0]["severity"]) == (0, True, "warning")
    assert "UCI+F1" in entry["contrl"]


def test_check_prints_a_contrl():
    status, output, errors = run("check", "sent/bad", "--contrl")
    assert (status, reqote.read_answer(output)[0].reasons[0].code) == (1, "21")
    assert "segment 7" in errors
    assert run("check", "-", "--contrl", stdin=b"Hallo")[:2] == (1, b"")


def test_check_and_match_take_directories(tmp_path):
    assert run("check", "sent")[:2] == run("check", "sent/bad", "sent/good")[:2]
    (tmp_path / "in").mkdir()
    assert run("check", "in") == (1, b"", "There is no file in in.\n")
    (tmp_path / "good.answer").rename(tmp_path / "in" / "answer")
    (tmp_path / "in" / "other").write_text(GOOD)
    status, output, _ = run("match", "in", "--sent", "sent")
    assert status == 0 and b"CONTRL accepted" in output


@pytest.mark.parametrize(
    ("text", "verdict", "strict_status"),
    [
        (GOOD + "\n", "valid, but a receiver would not take it as it is saved", 1),
        (
            file_of(BILLING.created_at("2025-08-01")),
            "valid, but a receiver would not take its edition",
            1,
        ),
        (changed("Technik", "Technik "), "ok, with warnings", 1),
        (
            file_of(BILLING, test=True),
            "ok (it is marked as a test, so a receiver does not act on it)",
            0,
        ),
    ],
)
def test_check_says_more_than_ok(text, verdict, strict_status):
    status, output, _ = run("check", "-", stdin=text.encode())
    assert (status, output.decode().splitlines()[-1]) == (0, f"-: {verdict}")
    assert run("check", "-", "--strict", stdin=text.encode())[0] == strict_status


@posix_only
def test_check_goes_on_after_a_file_that_cannot_be_opened(tmp_path):
    (tmp_path / "sent" / "bad").unlink()
    (tmp_path / "sent" / "a").symlink_to("nowhere")
    errors = "sent/a: it cannot be opened: No such file or directory.\n"
    assert run("check", "sent") == (1, b"sent/good: ok\n", errors)


def test_check_as_json_has_a_contrl_only_if_asked():
    (entry,) = json.loads(run("check", "--json", "sent/good")[1])
    assert entry["ok"] and "contrl" not in entry


def test_in_a_directory_orders_and_declines_are_passed_over(tmp_path):
    (tmp_path / "sent" / "bad").unlink()
    order = devices().build().write("sent")
    reqote.decline(quoted(15002), "A01").build().write("sent")
    status, output, errors = run("check", "sent", "--strict")
    assert (status, len(output.splitlines())) == (0, 1)
    assert errors == "Orders and declines, which are not checked: 2.\n"
    assert len(json.loads(run("check", "sent", "--json")[1])) == 1
    order.write_bytes(order.read_bytes()[:-20])
    assert run("check", "sent")[0] == 1


@posix_only
def test_the_json_has_a_file_that_cannot_be_opened(tmp_path):
    (tmp_path / "sent" / "a").symlink_to("nowhere")
    first, second, _ = json.loads(run("check", "sent", "--json", "--contrl")[1])
    assert (first["file"], first["ok"], list(first)) == ("sent/a", False, list(second))
    assert "cannot be opened" in first["problems"][0]["text"]


@pytest.mark.parametrize("command", ["check", "show"])
def test_only_an_error_advises_the_waiver(command):
    text = changed(MALO, "41373559242", BILLING).encode()
    assert "or pass --waive check-digit for a test ID" in str(run(command, "-", stdin=text))
    waived = str(run(command, "-", "--waive", "check-digit", stdin=text))
    assert "Look for a typo. (check-digit)" in waived
