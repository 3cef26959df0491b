"""`reqote show`."""

import json
import os
from threading import Thread

import pytest

import reqote_builder as reqote
from reqote_builder import testing
from tests.support.answers import answer_file, aperak, quote
from tests.support.command import posix_only, run
from tests.support.files import file_of
from tests.support.folders import GOOD
from tests.support.orders import GATEWAY, devices, numbered, order, quoted
from tests.support.requests import ESA, MALO, ROOT, TAKEOVER

pytestmark = pytest.mark.usefixtures("in_filled_folder")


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


def test_show_says_why_it_cannot_read_a_file():
    status, output, errors = run("show", "-", stdin=b"\xff\xfeU")
    assert (status, output) == (1, b"") and "begins as utf-16" in errors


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
        reqote.products["9991000003056"].description,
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


def test_show_says_when_an_answer_is_about_something_else():
    status, output, errors = run("show", "-", stdin=b"UNH+1+IFTSTA'UNT+2+1'")
    assert (status, output, errors) == (0, b"", "-: it says nothing about a request.\n")


@posix_only
def test_show_reads_a_pipe_only_once(tmp_path):
    os.mkfifo("pipe")
    Thread(target=(tmp_path / "pipe").write_text, args=[GOOD], daemon=True).start()
    assert run("show", "pipe") == run("show", "sent/good")


@pytest.mark.parametrize(
    ("make", "expected"),
    [
        (
            lambda order: order.to_bytes(),
            ["ORDERS O1 accepts quote Q1", "RFF+Z03:3' Position of the quote"],
        ),
        (testing.confirmation, ["ORDRSP accepted, document O1", "AJT+Z13+S_0067' Code"]),
        (
            lambda order: testing.refusal(order, "Z32"),
            ["ORDRSP rejected", "[Z32] devices: the order asks"],
        ),
        (
            lambda _: testing.confirmation(order(15004).build()),
            ["IFTSTA accepted, document O1", "Prüfidentifikator: configuration"],
        ),
        (
            lambda _: numbered(reqote.decline(quoted(15002), "A02")).build().to_bytes(),
            ["IFTSTA O1 declines quote Q1", "you lack a valid price sheet"],
        ),
    ],
    ids=["order", "confirmation", "refusal", "set up", "decline"],
)
def test_show_explains_orders_and_replies(make, expected):
    data = make(devices().gateway(3, **GATEWAY).build())
    status, output, errors = run("show", "-", stdin=data)
    assert (status, errors) == (0, "")
    assert [each for each in expected if each not in " ".join(output.decode().split())] == []
    (entry,) = json.loads(run("show", "-", "--json", stdin=data)[1])
    assert entry["document_number"] == "O1" and "s3cr3t" not in str(entry)
    assert "cut off" in run("show", "-", stdin=data[:-30])[2]


def test_a_password_behind_a_garbled_tag_stays_hidden():
    text = GOOD.replace("FTX+Z13", "AJT+Z13")
    assert "s3cr3t" not in str(run("show", "-", stdin=text.encode()))


def test_show_names_each_device():
    data = testing.quote(reqote.Interchange(TAKEOVER.build()), devices=["meter", "gateway"])
    lines = [line.strip() for line in run("show", "-", stdin=data)[1].decode().splitlines()]
    assert {"position 1: meter", "position 2: gateway"} <= set(lines)


WORKBOOK = ROOT / "tests" / "stored" / "0.6" / "workbooks" / "35004.xlsx"


@pytest.mark.parametrize("call", ["show", "show --json", "check", "check --json", "check --contrl"])
@pytest.mark.parametrize("is_piped", [False, True])
def test_a_workbook_is_named_and_none_of_its_bytes_are_printed(call, is_piped):
    status, output, errors = run(
        *call.split(), "-" if is_piped else WORKBOOK, stdin=WORKBOOK.read_bytes()
    )
    said = output.decode().replace(str(WORKBOOK), "") + errors.replace(str(WORKBOOK), "")
    assert status == 1 and "it is a workbook" in said and "`reqote build --dry-run`" in said
    assert len(said) < 1000


@pytest.mark.parametrize("start", [b"%PDF-1.7\n", b"PK\x03\x04", b"name;note\n"], ids=ascii)
def test_no_other_file_is_printed_as_segments(start):
    status, output, errors = run("show", "-", stdin=start + b"it's\x01 no+EDIFACT'" * 100)
    assert (status, output) == (1, b"") and "no EDIFACT" in errors and "workbook" not in errors
