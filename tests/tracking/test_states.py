import gzip
import json
import os
import random
from unittest.mock import Mock

import pytest

import reqote_builder as reqote
from reqote_builder import testing
from tests.support.answers import PARTIES, UCI, answer_file, contrl, quote
from tests.support.command import posix_only
from tests.support.requests import (
    BILLING,
    CHANGE,
    GLN_THEM,
    GLN_US,
    GRID,
    MALO,
    TAKEOVER,
    THEM,
    US,
    utc,
)
from tests.support.tracking import MONDAY, TUESDAY, WEDNESDAY, sent, states, track

FILE = sent()
ACKNOWLEDGEMENT = testing.acknowledgement(FILE, created_at=MONDAY)
REJECTION = testing.rejection(FILE, created_at=MONDAY)
QUOTE = testing.quote(FILE, "2.5", created_at=TUESDAY)


@pytest.mark.parametrize(
    ("file", "answers", "at", "state", "due"),
    [
        (FILE, [], "2026-10-06T10:00Z", "waiting", "2026-10-06T10:00"),
        (FILE, [], "2026-10-06T10:01Z", "overdue", "2026-10-06T10:00"),
        (FILE, [contrl(UCI + "7")], WEDNESDAY, "overdue", "2026-10-06T10:00"),
        (FILE, [ACKNOWLEDGEMENT], WEDNESDAY, "waiting", "2026-10-12T22:00"),
        (FILE, [ACKNOWLEDGEMENT], "2026-10-14", "overdue", "2026-10-12T22:00"),
        (FILE, [QUOTE], "2027-01-01", "quoted", None),
        (sent(at="2026-10-09T10:00Z"), [], WEDNESDAY, "waiting", "2026-10-12T10:00"),
        (sent(CHANGE), [testing.acknowledgement(sent(CHANGE))], "2030-01-01", "waiting", None),
        (
            sent(TAKEOVER.sender(GLN_US).receiver(GLN_THEM).sector("gas")),
            [],
            WEDNESDAY,
            "waiting",
            "2026-10-09T22:00",
        ),
        (BILLING.build().to_edifact(), [], WEDNESDAY, "overdue", "2026-10-06T10:00"),
        ("UNH+1+REQOTE'UNT+2+1'", [], WEDNESDAY, "waiting", None),
    ],
    ids=[
        *[
            "APERAK just in time",
            "APERAK late",
            "a CONTRL is no APERAK",
            "answer due",
            "answer late",
        ],
        *[
            "quoted",
            "sent on a Friday",
            "no deadline",
            "gas between GLNs",
            "bare message",
            "undated",
        ],
    ],
)
def test_the_next_deadline_that_is_not_met(file, answers, at, state, due):
    (request,) = track([file], *answers, at=at).requests
    assert (request.state, request.due) == (state, utc(due))


def test_a_tracked_request_tells_all_about_itself():
    (request,) = track([FILE], QUOTE, ACKNOWLEDGEMENT).requests
    data = json.loads(json.dumps(request.to_dict()))
    assert [answer["kind"] for answer in data.pop("answers")] == ["APERAK", "QUOTES"]
    assert data.pop("quote")["positions"][0]["prices"][0]["amount"] == "2.5"
    assert data == {
        "confirmed_as": None,
        "interchange_reference": "F1",
        "message_reference": "M1",
        "document_number": "D1",
        "pruefidentifikator": "35002",
        "sender": US,
        "receiver": THEM,
        "location": MALO,
        "sent_at": "2026-10-05T10:00:00+00:00",
        "state": "quoted",
        "due": None,
        "reasons": [],
        "differences": [],
        "order": None,
        "todo": "order",
        "todo_by": "2026-10-16T22:00:00+00:00",
        "outcome": None,
        "warnings": [],
        "advice": "quoted: 2.5 EUR per piece, 2.5 EUR per day; "
        "declining a changed quote can end the billing",
        "test": False,
    }


@pytest.mark.parametrize(
    ("day", "state", "codes"), [(MONDAY, "quoted", []), (WEDNESDAY, "rejected", ["A02"])]
)
def test_the_latest_business_answer_counts(day, state, codes):
    (request,) = track([FILE], QUOTE, testing.refusal(FILE, "A02", created_at=day)).requests
    assert (request.state, [reason.code for reason in request.reasons]) == (state, codes)
    assert bool(request.quote) == (state == "quoted")


@pytest.mark.parametrize(("more", "state"), [("", "rejected"), ("LIN+2'", "quoted")])
def test_a_quote_that_offers_nothing_is_a_rejection(more, state):
    kind, segments = quote()
    (request,) = track([sent(TAKEOVER)], answer_file((kind, f"{segments}IMD++Z09'{more}"))).requests
    assert (request.state, bool(request.reasons)) == (state, state == "rejected")


def test_a_rejected_request_was_never_received():
    tracking = track([FILE], QUOTE, testing.rejection(FILE, created_at=TUESDAY))
    assert states(tracking) == [("F1", "rejected")]
    assert [(answer.kind, answer.mismatch) for answer in tracking.unmatched] == [
        ("QUOTES", "unknown")
    ]


@pytest.mark.parametrize(
    ("again", "expected"),
    [
        (sent(reference="F2", at=TUESDAY), [("F1", "resent"), ("F2", "quoted")]),
        (sent(reference="F2"), [("F1", "resent"), ("F2", "quoted")]),
        (sent(reference="F2", at="2026-10-05T09:00Z"), [("F2", "quoted"), ("F1", "rejected")]),
        (sent(BILLING.receiver(GRID), "F2", TUESDAY), [("F1", "quoted"), ("F2", "waiting")]),
        (sent(reference="F2", at=TUESDAY, test=True), [("F1", "rejected"), ("F2", "quoted")]),
    ],
    ids=["next day", "same minute", "earlier", "to another MSB", "as a test"],
)
def test_a_resend_under_the_same_number(again, expected):
    assert states(track([FILE, again], QUOTE, REJECTION)) == expected


UTILMD = answer_file(("UTILMD", f"BGM+E01+D1'{PARTIES}"))
MESSY_OUTBOX = [
    FILE,
    FILE.to_bytes() + b"\n",
    sent(reference="F2", at=TUESDAY),
    FILE.to_bytes()[:-30],
    b"Notiz",
    UTILMD,
]
MESSY_INBOX = [
    *[REJECTION, gzip.compress(REJECTION), QUOTE, QUOTE.decode().encode("utf-16"), UTILMD],
    *[answer_file(quote("D7")), answer_file(quote("D7")), answer_file(quote("D8"), ("MSCONS", ""))],
    *[
        b"",
        QUOTE[:-25],
        gzip.compress(QUOTE)[:-9],
        QUOTE.replace(b"UNH", b"XNH"),
        QUOTE.replace(b"QUOTES", b"QUO"),
    ],
]


def test_nothing_stops_it_and_nothing_vanishes():
    tracking = track(MESSY_OUTBOX, *MESSY_INBOX)
    assert states(tracking) == [("F1", "resent"), ("F2", "quoted")]
    assert [len(request.answers) for request in tracking.requests] == [1, 1]
    assert [answer.document_number for answer in tracking.unmatched] == ["D7", "D8"]
    causes = [
        "cut off?",
        "no EDIFACT",
        "is empty",
        "without UNT",
        "gzip",
        "no UNH",
        "'QUO' is no answer",
    ]
    assert len(tracking.unread) == len(causes)
    assert all(any(cause in why for _, why in tracking.unread) for cause in causes)


def test_the_order_of_the_files_does_not_matter():
    dice, expected = random.Random(1), track(MESSY_OUTBOX, *MESSY_INBOX)
    for _ in range(10):
        files, answers = (dice.sample(each, len(each)) for each in (MESSY_OUTBOX, MESSY_INBOX))
        assert track(files, *answers) == expected


@posix_only
def test_a_directory_stands_for_the_files_below_it(tmp_path):
    FILE.write(tmp_path / "out" / "2026")
    sent(reference="F2").write(tmp_path / "out" / ".hidden")
    inbox = tmp_path / "in"
    inbox.mkdir()
    (inbox / "quote").write_bytes(QUOTE)
    (inbox / ".draft").write_bytes(b"x")
    (inbox / "circle").symlink_to(inbox)
    (inbox / "gone").symlink_to(inbox / "nowhere")
    os.mkfifo(inbox / "pipe")
    tracking = reqote.Outbox(tmp_path / "out").track(inbox)
    assert states(tracking) == [("F1", "quoted")]
    assert tracking.unread == (
        (str(inbox / "gone"), "it cannot be opened: No such file or directory."),
    )


def test_a_mistake_of_the_caller_raises(tmp_path):
    with pytest.raises(FileNotFoundError):
        reqote.Outbox(tmp_path / "outbxo")
    with pytest.raises(reqote.InvalidRequest, match=r"pathlib\.Path"):
        reqote.Outbox([]).track(str(tmp_path))
    with pytest.raises(reqote.InvalidRequest, match="no time zone"):
        track([], at="2026-10-05T10:00")


def test_a_directory_that_cannot_be_listed_is_unread(tmp_path, monkeypatch):
    monkeypatch.setattr(os, "scandir", Mock(side_effect=PermissionError))
    assert [name for name, _ in reqote.Outbox([]).track(tmp_path).unread] == [str(tmp_path)]


def test_segments_outside_a_sent_message_do_not_hide_it():
    faulty = FILE.to_bytes().replace(b"UNH+", b"FTX+ACB'UNH+")
    assert states(track([faulty], QUOTE)) == [("F1", "quoted")]
