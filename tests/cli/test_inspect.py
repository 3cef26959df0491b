import json
import os
import subprocess
import sys
from importlib.metadata import version

import pytest

import reqote_builder as reqote
from tests.support.command import REQOTE, run
from tests.support.files import changed, file_of
from tests.support.requests import BILLING, MALO, SUPPLIER_CHANGE, TAKEOVER

GOOD = file_of(SUPPLIER_CHANGE)
BAD = changed("Technik", "Tech\x1b[2Jnik").replace("F1", "F2")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    (tmp_path / "sent").mkdir()
    for name, text in {"good": GOOD, "bad": BAD}.items():
        (tmp_path / "sent" / name).write_bytes(text.encode("latin-1"))
        (tmp_path / f"{name}.answer").write_bytes(reqote.check(text).contrl())
    monkeypatch.chdir(tmp_path)


def test_check():
    assert run("check", "sent/good") == (0, b"sent/good: ok\n", "")
    status, output, errors = run("check", "sent/bad", "sent/good")
    assert (status, errors) == (1, "")
    assert output.startswith(b"sent/bad: error: message M1, segment 7, element 3:2: contact.name")
    assert output.endswith(b"sent/bad: would be rejected\nsent/good: ok\n")
    assert b"\x1b" not in output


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


def test_show_explains_a_faulty_file_too():
    status, output, errors = run("show", "sent/bad")
    lines = [" ".join(line.split()) for line in output.decode().splitlines()]
    assert (status, len(lines)) == (1, 16)
    assert lines[7] == r"7 CTA+IC+:Tech\x1b[2Jnik' Contact at the sender"
    assert "segment 7" in errors
    assert run("show", "sent/bad", "--json")[:2] == (1, b"")


@pytest.mark.parametrize(
    "text", [GOOD, GOOD.replace("s3cr3t", "a's3cr3t"), GOOD.replace("1.3c", "9")]
)
def test_show_hides_the_password(text):
    _, output, errors = run("show", "-", stdin=text.encode())
    assert b"FTX+Z13" in output and "s3cr3t" not in output.decode() + errors


def test_the_json_of_show_feeds_build():
    second = TAKEOVER.message_reference("M2").document_number("D2")
    for text in (GOOD, file_of(TAKEOVER, second)):
        shown = run("show", "-", "--json", stdin=text.encode())[1]
        built = run("build", "-", "--bundle", stdin=shown)[1]
        assert reqote.read(built).messages == reqote.read(text).messages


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
    assert status == 1 and b"not matched" in output


def test_products():
    assert run("products", "wandler")[:2] == (
        0,
        b"9991000002321  Einbau Wandler (chapter 7.1; Messlokation; by NB)\n",
    )
    assert run("products", "toaster")[:2] == (1, b"")
    ascii_only = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    assert len(run("products", env=os.environ | ascii_only)[1].splitlines()) == len(reqote.products)


@pytest.mark.parametrize(
    "call",
    [
        "nope",
        "build",
        "check missing",
        "check sent",
        "match good.answer",
        "show - --waive x",
        "build - --template -",
    ],
)
def test_a_wrong_call_exits_with_2(call):
    assert run(*call.split())[:2] == (2, b"")


@pytest.mark.parametrize("command", ["", "build", "check", "show", "match", "products"])
def test_help_has_an_example(command):
    status, output, _ = run(*command.split(), "--help")
    assert status == 0 and b"Example:" in output


def test_version_and_running_as_a_module():
    output = subprocess.check_output(
        [sys.executable, "-m", "reqote_builder", "--version"], text=True
    )
    assert output == f"reqote, version {version('reqote-builder')}\n"


def test_a_terminal_gets_colour_and_a_progress_bar():
    pty = pytest.importorskip("pty")
    ours, theirs = pty.openpty()
    environment = {name: value for name, value in os.environ.items() if name != "NO_COLOR"}
    command = [REQOTE, "match", "good.answer", "--sent", "sent"]
    subprocess.run(command, stdout=theirs, stderr=theirs, env=environment, check=True)
    shown = b""
    while b"accepted" not in shown:
        shown += os.read(ours, 4096)
    os.close(ours)
    os.close(theirs)
    assert b"Indexing  [#" in shown and b"\x1b[32mgood.answer" in shown


def test_a_terminal_gets_edifact_as_text_on_a_line_of_its_own():
    pty = pytest.importorskip("pty")
    ours, theirs = pty.openpty()
    request = json.dumps(TAKEOVER.contact("Büro", phone="+1").build().to_dict()).encode()
    environment = os.environ | {"PYTHONIOENCODING": "utf-8"}
    subprocess.run(
        [REQOTE, "build", "-"], input=request, stdout=theirs, env=environment, check=True
    )
    os.write(theirs, b"$")
    shown = b""
    while not shown.endswith(b"$"):
        shown += os.read(ours, 4096)
    os.close(ours)
    os.close(theirs)
    assert "Büro".encode() in shown and shown.endswith(b"'\r\n$")


def test_a_reader_that_leaves_early_is_no_error_to_report():
    reading, writing = os.pipe()
    os.close(reading)
    done = subprocess.run([REQOTE, "products"], stdout=writing, stderr=subprocess.PIPE, check=False)
    os.close(writing)
    assert done.stderr == b""


def test_show_says_why_it_cannot_read_a_file():
    status, output, errors = run("show", "-", stdin=b"\xff\xfeU")
    assert (status, output) == (1, b"") and "begins as utf-16" in errors


def test_match_says_when_an_answer_is_about_something_else():
    status, output, errors = run("match", "-", "--sent", "sent", stdin=b"UNH+1+IFTSTA'UNT+2+1'")
    assert (status, output, errors) == (0, b"", "-: it says nothing about a request.\n")
