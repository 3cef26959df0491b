import json
import os
import subprocess
import sys
from importlib.metadata import version
from pathlib import Path
from threading import Thread

import pytest

import reqote_builder as reqote
from reqote_builder import testing
from tests.support.answers import answer_file, aperak, quote
from tests.support.command import REQOTE, posix_only, run
from tests.support.files import changed, file_of
from tests.support.orders import GATEWAY, devices
from tests.support.requests import BILLING, ESA, MALO, SUPPLIER_CHANGE, TAKEOVER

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
    assert status == 1 and b"not matched, unknown: no sent request" in output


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
        "build - --resume",
        "build - --json",
        "build - --out sent --answers sent",
        "build - --encoding nope",
        "match good.answer",
        "show - --waive x",
        "build - --template -",
    ],
)
def test_a_wrong_call_exits_with_2(call):
    assert run(*call.split())[:2] == (2, b"")


@pytest.mark.parametrize(
    "command", ["", "build", "check", "show", "match", "status", "products", "schema", "template"]
)
def test_help_has_an_example(command):
    status, output, _ = run(*command.split(), "-h")
    assert status == 0 and b"Example:" in output


def test_version_and_running_as_a_module():
    output = subprocess.check_output(
        [sys.executable, "-m", "reqote_builder", "--version"], text=True
    )
    assert output == f"reqote, version {version('reqote-builder')}\n"


def test_a_reader_that_leaves_early_is_no_error_to_report():
    reading, writing = os.pipe()
    os.close(reading)
    done = subprocess.run(
        [*REQOTE, "products"], stdout=writing, stderr=subprocess.PIPE, check=False
    )
    os.close(writing)
    assert done.stderr == b""


def test_show_says_why_it_cannot_read_a_file():
    status, output, errors = run("show", "-", stdin=b"\xff\xfeU")
    assert (status, output) == (1, b"") and "begins as utf-16" in errors


def test_match_says_when_an_answer_is_about_something_else():
    status, output, errors = run("match", "-", "--sent", "sent", stdin=b"UNH+1+IFTSTA'UNT+2+1'")
    assert (status, output, errors) == (0, b"", "-: it says nothing about a request.\n")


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
    ids=lambda _: "",
)
def test_check_says_more_than_ok(text, verdict, strict_status):
    status, output, _ = run("check", "-", stdin=text.encode())
    assert (status, output.decode().splitlines()[-1]) == (0, f"-: {verdict}")
    assert run("check", "-", "--strict", stdin=text.encode())[0] == strict_status


def test_show_explains_a_quote():
    data = testing.quote(reqote.Interchange(ESA.build()), "19.90", created_at="2026-10-06")
    status, output, _ = run("show", "-", stdin=data)
    assert status == 0 and output.startswith(b"QUOTES quoted, document D1")
    assert [line.strip() for line in output.decode().splitlines()[2:]] == [
        f"location: {MALO}",
        "earliest start: 2027-02-01",
        "binding until: 2026-11-06",
        "order by: 2026-11-05",
        f"position 1: 9991000003056 {reqote.products['9991000003056'].name}",
        "articles: 9991000003056-01",
        "OBIS: 1-1:1.29.0",
        "price: 19.90 EUR per piece (set-up)",
    ]
    assert json.loads(run("show", "-", "--json", stdin=data)[1]) == [
        reqote.read_answer(data)[0].to_dict()
    ]


def test_show_and_match_tell_what_an_older_quote_holds():
    kind, segments = quote()
    more = "PRI+CAL:3:::30:DAY'FTX+ACB+++alt'LIN+2'IMD++Z09'LIN+3'UNS+S'MOA+97:12'"
    text = answer_file((kind, segments + more)).encode()
    shown = run("show", "-", stdin=text)[1].decode()
    assert all(
        words in shown
        for words in ("total: 12", "3 per 30 days", "note: alt", "2: not offered", "no price")
    )
    matched = run("match", "-", "--sent", "sent", stdin=text)[1]
    assert matched.endswith(
        b"  9, 3 per 30 days, 12 in total, no price found for 1 of 3 positions, "
        b"1 of 3 positions not offered\n"
    )


@pytest.mark.parametrize(
    ("kind", "segments", "words"),
    [
        ("15001", "LIN+1'PRI+CAL:1,250:::1:H87'", "unreadable amount '1,250'"),
        ("15001", "LIN+1'PRI+CAL:1'UNS+S'MOA+97:1,250'", "unreadable amount '1,250'"),
        ("15001", "LIN+1'", "no price found"),
        ("15002", "IMD++Z34'LIN+1'", "no price found"),
        ("15003", "LIN+1'", "no price found"),
        ("15002", "IMD++Z33'LIN+1'", "prices as in the price sheet"),
        ("15004", "LIN+1'", "prices as in the price sheet"),
        ("15005", "RFF+ACW:P7'LIN+1'", "prices as in price sheet P7"),
    ],
)
def test_nothing_is_said_about_money_that_the_quote_does_not_say(kind, segments, words):
    text = answer_file(("QUOTES", f"RFF+Z13:{kind}'{segments}")).encode()
    for call in (["show", "-"], ["match", "-", "--sent", "sent"]):
        shown = run(*call, stdin=text)[1].decode()
        assert words in shown and ("prices as in" in shown) == ("price sheet" in words)


def test_show_gives_the_quantity():
    text = answer_file(("QUOTES", "LIN+1'RNG+Z04+H87:1:4'LIN+2'RNG+Z03+H87:2'")).encode()
    shown = run("show", "-", stdin=text)[1]
    assert b"quantity: 1 to 4" in shown and b"quantity: 2" in shown


def test_the_apn_shows_nowhere():
    order = devices().gateway(3, **GATEWAY).build()
    echo = aperak(
        "ERC+Z35'FTX+ABO+++s3cr3t?+apn'FTX+AAO+++nicht s3cr3t?+apn'", header="RFF+ACE:F9'"
    )
    cited = aperak("ERC+Z35'FTX+Z02+++Daten:FTX?+Z32?+?+?+s3cr3t'FTX+AAO+++nicht s3cr3t'")
    reasons = [*reqote.Outbox(order).match(echo), *reqote.read_answer(cited)]
    assert all(each.reasons[0].segment == "FTX+Z32+++***" for each in reasons)
    shown = [repr(reasons)]
    for data in (order.to_bytes(), testing.confirmation(order)):
        shown += [str(run(command, "-", stdin=data)) for command in ("show", "check")]
    assert "FTX+Z33+++***" in shown[-2]
    assert not any("s3cr3t" in text or "test-password" in text for text in shown)


def test_show_explains_a_rejection_without_the_password():
    text = aperak("ERC+Z35'FTX+ABO+++s3cr3t'FTX+Z02+++Vollmacht'")
    status, output, _ = run("show", "-", stdin=text.encode())
    assert status == 0 and b"[Z35] a value has the wrong format (value '***'" in output
    assert run("show", "-", stdin=text[:-20].encode())[:2] == (1, b"")


def test_match_names_a_sent_file_that_it_could_not_read(tmp_path):
    (tmp_path / "sent" / "good").write_bytes(b"")
    assert "good: this sent file was not read" in run("match", "good.answer", "--sent", "sent")[2]


def test_products_with_one_name_show_what_sets_them_apart():
    lines = run("products", "tranche")[1].decode().splitlines()
    assert [line.partition("(")[2] for line in lines] == [
        "mandatory; chapter 4.6.1; Tranche; by ESA; from 2024-08-06)",
        "optional; chapter 4.6.1; Tranche; by ESA; from 2023-10-01)",
    ]
    (found,) = json.loads(run("products", "frequenz", "--json")[1])
    assert (found["code"], found["unit"], found["chapters"]) == ("9991000001034", "Hz", ["4.7.2"])


def test_schema_and_columns():
    assert json.loads(run("schema")[1]) == reqote.json_schema()
    columns = run("schema", "--columns", "esa_values")[1].decode().split()
    assert {"use_case", "contact.email", "gateway_values.thresholds.1.upper"} <= set(columns)
    assert "earliest_start" not in columns and b"schema --columns" in run("build", "--help")[1]


def test_show_says_when_an_answer_is_about_something_else():
    status, output, errors = run("show", "-", stdin=b"UNH+1+IFTSTA'UNT+2+1'")
    assert (status, output, errors) == (0, b"", "-: it says nothing about a request.\n")


@posix_only
def test_check_goes_on_after_a_file_that_cannot_be_opened(tmp_path):
    (tmp_path / "sent" / "bad").unlink()
    (tmp_path / "sent" / "a").symlink_to("nowhere")
    errors = "sent/a: it cannot be opened: No such file or directory.\n"
    assert run("check", "sent") == (1, b"sent/good: ok\n", errors)


@posix_only
def test_show_reads_a_pipe_only_once(tmp_path):
    os.mkfifo("pipe")
    Thread(target=(tmp_path / "pipe").write_text, args=[GOOD], daemon=True).start()
    assert run("show", "pipe") == run("show", "sent/good")


def test_check_as_json_has_a_contrl_only_if_asked():
    (entry,) = json.loads(run("check", "--json", "sent/good")[1])
    assert entry["ok"] and "contrl" not in entry
