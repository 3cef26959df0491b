"""`Outbox.message_of` leads from a row or an answer to its one request."""

import pickle

import pytest
from attrs import evolve

import reqote_builder as reqote
from reqote_builder import testing
from reqote_builder.tracking.sent import Sent
from tests.support.files import changed
from tests.support.requests import (
    BILLING,
    OTHER_MALO,
    ROOT,
    SUPPLIER_CHANGE,
    esa_gateway,
    found,
    refusal,
    threshold,
)
from tests.support.stories import ask, on, order, quote, reply

FIRST = ask(BILLING, "A1", 5)
TRAFFIC = sorted((ROOT / "tests" / "stored").glob("*/traffic"))


def messages_of_rows(outbox):
    rows = pickle.loads(pickle.dumps(outbox.track([]).requests))
    return [outbox.message_of(row) for row in rows]


def test_each_row_of_a_bundle_in_a_subfolder(tmp_path):
    other = BILLING.document_number("D2").message_reference("M2").location(OTHER_MALO)
    bundle = reqote.Interchange([BILLING.build(), other.build()])
    bundle.write(tmp_path / "2026" / "10")
    outbox = reqote.Outbox(tmp_path)
    answers = outbox.match(testing.quote(bundle, created_at=on(6)))
    assert messages_of_rows(outbox) == list(map(outbox.message_of, answers)) == [*bundle.messages]


def test_a_message_comes_back_whole_from_any_spelling_of_its_file():
    message = SUPPLIER_CHANGE.customer("L'Eau + Söhne?", email="a@example.org").build()
    data = reqote.Interchange(message).to_bytes()
    (row,) = reqote.Outbox(data).track([]).requests
    resaved = data.decode("latin-1").replace("'UN", "'\r\nUN").encode("utf-16")
    assert reqote.Outbox(resaved).message_of(row) == message
    assert messages_of_rows(reqote.Outbox(message.to_edifact())) == [message]


def test_a_file_that_declares_a_decimal_comma():
    message = esa_gateway(threshold("4.2")).build()
    data = reqote.Interchange(message).to_bytes().replace(b"UNA:+.", b"UNA:+,")
    assert messages_of_rows(reqote.Outbox(data.replace(b":4.2:", b":4,2:"))) == [message]


def test_two_requests_that_share_every_reference_and_their_minute():
    other = ask(BILLING.start("2027-03-01"), "A1", 5)
    outbox = reqote.Outbox([FIRST, other])
    assert set(messages_of_rows(outbox)) == {*FIRST.messages, *other.messages}

    as_pickled_by_0_6 = evolve(outbox.track([]).requests[0], fingerprint=None)
    with pytest.raises(reqote.ReqoteError, match=r"several messages .* Track again"):
        outbox.message_of(as_pickled_by_0_6)


def test_an_answer_leads_to_the_request_that_it_was_matched_to():
    other = ask(BILLING.location(OTHER_MALO), "A1", 5)
    outbox = reqote.Outbox([FIRST, other])
    (answer,) = outbox.match(quote(other, "Q1", 6))
    assert outbox.message_of(answer) == other.messages[0]


@pytest.mark.parametrize("folder", TRAFFIC, ids=lambda folder: folder.parent.name)
def test_a_row_that_an_earlier_release_pickled(folder):
    (row,) = pickle.loads((folder / "tracking.pickle").read_bytes()).requests
    outbox, (sent,) = reqote.Outbox(folder / "sent"), (folder / "sent").iterdir()
    assert outbox.message_of(row) == outbox.message_of(row.answers[0])
    assert outbox.message_of(row) == reqote.read(sent).messages[0]


def test_what_was_waived_is_a_warning_and_a_fault_is_an_error():
    waived = BILLING.sender("9900496000001").build(waive=["check-digit"])
    (message,) = messages_of_rows(reqote.Outbox(reqote.Interchange(waived)))
    assert message == waived and found(message.warnings) == [("check-digit", "sender")]
    error = refusal(messages_of_rows, reqote.Outbox(changed("LIN+1", "LIN+2")))
    assert [problem.rule for problem in error.problems] == ["mismatch"]


def rows_without_a_request():
    offer = quote(FIRST, "Q1", 6)
    ordered, unasked = order(offer, "O1", 7), quote(FIRST, "Q2", 6, asked=False)
    outbox = reqote.Outbox([FIRST, ordered])
    namesake = reqote.Outbox(ask(BILLING.start("2027-03-01"), "A1", 5))
    return outbox, {
        "Q2 came unasked": outbox.track(unasked).unasked[0],
        "came unasked": outbox.match(unasked)[0],
        "an order or a decline": outbox.match(reply(testing.rejection, ordered, 8))[0],
        "its mismatch is 'unknown'": outbox.match(quote(ask(BILLING, "A2", 5), "Q3", 6))[0],
        "was not matched": reqote.read_answer(offer)[0],
        "not have document 'A2'": reqote.Outbox(ask(BILLING, "A2", 5)).track([]).requests[0],
        "not have document 'A1'": namesake.track([]).requests[0],
        "Pass a Tracked": "A1",
    }


OUTBOX, WITHOUT_A_REQUEST = rows_without_a_request()


@pytest.mark.parametrize("words", WITHOUT_A_REQUEST)
def test_an_error_says_why_there_is_no_request(words):
    with pytest.raises(reqote.ReqoteError, match=words):
        OUTBOX.message_of(WITHOUT_A_REQUEST[words])


def test_it_does_not_look_at_the_other_messages(monkeypatch):
    outbox = reqote.Outbox([ask(BILLING, f"A{number}", 5) for number in range(20)])
    row, looked_at, real = outbox.track([]).requests[7], set(), Sent.fingerprint.fget
    monkeypatch.setattr(Sent, "fingerprint", property(lambda e: looked_at.add(e) or real(e)))
    assert outbox.message_of(row).document_number == row.document_number
    assert len(looked_at) == 1
