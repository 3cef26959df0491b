"""Which request an answer belongs to, given all the others."""

import pytest

import reqote_builder as reqote
from reqote_builder import testing
from reqote_builder.tracking.namesakes import SHORTLIST
from tests.support.answers import UCI, contrl
from tests.support.requests import BILLING, OTHER_MALO
from tests.support.tracking import MONDAY, TUESDAY, WEDNESDAY, sent, states, track

LAST_YEAR, THURSDAY = "2025-10-06T10:00Z", "2026-10-08T08:00Z"
FILE, AGAIN = sent(), sent(reference="F2", at=WEDNESDAY)
ELSEWHERE = sent(BILLING.location(OTHER_MALO), "F2")
DUPLICATE = contrl(UCI + "4+26")  # on Monday at 11:00


def acknowledged(day, file=FILE):
    return testing.acknowledgement(file, created_at=day)


def rejected(day):
    return testing.rejection(FILE, created_at=day)


def quoted(day, file=FILE):
    return testing.quote(file, created_at=day)


def refused(day, file=FILE):
    return testing.refusal(file, "A02", created_at=day)


STORIES = {
    "last year's quote": ([FILE], [quoted(LAST_YEAR)], ["overdue"], ["unknown"]),
    "last year's rejection": ([FILE], [rejected(LAST_YEAR)], ["overdue"], ["unknown"]),
    "a clock that is a day behind": ([FILE], [quoted("2026-10-04T10:00Z")], ["quoted"], []),
    "both references used again": (
        [sent(at=LAST_YEAR), FILE],
        [acknowledged(LAST_YEAR), quoted(LAST_YEAR), acknowledged(MONDAY)],
        ["quoted", "waiting"],
        [],
    ),
    "asked again under its number": (
        [FILE, AGAIN],
        [refused(TUESDAY), quoted(THURSDAY)],
        ["rejected", "quoted"],
        [],
    ),
    "asked again before any answer": (
        [FILE, AGAIN],
        [quoted(THURSDAY)],
        ["overdue", "quoted"],
        [],
    ),
    "twins under one number get a decision each": (
        [FILE, AGAIN],
        [quoted(THURSDAY), refused(THURSDAY)],
        ["rejected", "quoted"],
        [],
    ),
    "a copy of a quote is not for the other twin": (
        [FILE, AGAIN],
        [quoted(THURSDAY)] * 2,
        ["overdue", "quoted"],
        [],
    ),
    "a copy of a refusal is not for the other twin": (
        [FILE, AGAIN],
        [refused(THURSDAY)] * 2,
        ["overdue", "rejected"],
        [],
    ),
    "asked for another start under the same number": (
        [FILE, sent(BILLING.start("2027-03-01"), "F2", WEDNESDAY)],
        [quoted(THURSDAY)],
        ["overdue", "waiting"],
        ["ambiguous"],
    ),
    "told apart by location": (
        [FILE, ELSEWHERE],
        [quoted(TUESDAY), refused(TUESDAY, ELSEWHERE)],
        ["quoted", "rejected"],
        [],
    ),
    "delivered twice": ([FILE], [acknowledged(MONDAY), DUPLICATE], ["waiting"], []),
    "delivered twice in gas": ([FILE], [contrl(UCI + "7"), DUPLICATE], ["overdue"], []),
    "delivered again after its quote": ([FILE], [quoted(MONDAY), DUPLICATE], ["quoted"], []),
    "only the duplicate": ([FILE], [DUPLICATE], ["rejected"], []),
    "taken back by an APERAK": ([FILE], [rejected(MONDAY), acknowledged(TUESDAY)], ["waiting"], []),
    "taken back by a quote": ([FILE], [contrl(UCI + "4"), quoted(TUESDAY)], ["quoted"], []),
    "rejected in the end": ([FILE], [acknowledged(MONDAY), rejected(TUESDAY)], ["rejected"], []),
    "a CONTRL takes nothing back": (
        [FILE],
        [rejected(MONDAY), contrl(UCI + "7")],
        ["rejected"],
        [],
    ),
    "the quote is for the resend": (
        [FILE, AGAIN],
        [rejected(MONDAY), quoted(THURSDAY)],
        ["resent", "quoted"],
        [],
    ),
    "the quote came before the resend": (
        [FILE, AGAIN],
        [rejected(MONDAY), quoted(TUESDAY)],
        ["quoted", "waiting"],
        [],
    ),
}


@pytest.mark.parametrize("name", STORIES)
def test_a_story(name):
    files, answers, expected, mismatches = STORIES[name]
    tracking = track(files, *answers)
    assert [request.state for request in tracking.requests] == expected
    assert [answer.mismatch for answer in tracking.unmatched] == mismatches
    assert track(files[::-1], *answers[::-1]) == tracking


@pytest.mark.parametrize(
    ("other", "received", "reference"),
    [
        (AGAIN, quoted(TUESDAY), "F1"),
        (AGAIN, quoted(THURSDAY), None),
        (ELSEWHERE, quoted(TUESDAY, ELSEWHERE), "F2"),
        (ELSEWHERE, refused(TUESDAY), "F1"),
        (sent(BILLING.document_number("D2"), at=WEDNESDAY), contrl(UCI + "7"), "F1"),
    ],
    ids=["before the second", "after both", "quote by location", "refusal by location", "CONTRL"],
)
def test_one_file_alone_is_matched_by_time_and_location(other, received, reference):
    (answer,) = reqote.Outbox([FILE, other]).match(received)
    assert (answer.interchange_reference, answer.document_number) == (reference, "D1")


TEST_QUOTE = quoted(TUESDAY, sent(test=True))


@pytest.mark.parametrize("line", [b"Gateway 7\r\n", b"UNAVAILABLE", b"it's 'here'", b"\x00"])
@pytest.mark.parametrize("start", [0, len("UNA:+.? '")])
def test_text_before_the_envelope_does_not_hide_it(line, start):
    assert track([FILE], line + TEST_QUOTE[start:]) == track([FILE], TEST_QUOTE)
    assert states(track([line + FILE.to_bytes()[start:]])) == [("F1", "overdue")]


@pytest.mark.parametrize(
    "received",
    [
        TEST_QUOTE.replace(b"UNB+", b"UXB+"),
        TEST_QUOTE.replace(b"UNB+", b"note UNB+").partition(b"UNZ")[0],
        acknowledged(MONDAY) + b"next file:" + TEST_QUOTE[9:],
    ],
    ids=["damaged", "after UNA", "between two"],
)
def test_an_envelope_that_cannot_be_read_is_listed(received):
    tracking = track([FILE], received)
    assert states(tracking) == [("F1", "overdue")] and "UNB" in tracking.unread[0][1]


def test_a_sent_file_without_its_envelope_is_listed():
    tracking = track([FILE.to_bytes().replace(b"UNB+", b"UXB+")])
    assert not tracking.requests and "UNB" in tracking.unread[0][1]


@pytest.mark.parametrize("spread", [True, False], ids=["many locations", "twins"])
def test_each_of_many_requests_under_one_number_gets_its_quote(spread):
    locations = [testing.identifier("market_location", n * spread) for n in range(3 * SHORTLIST)]
    files = [sent(BILLING.location(each), f"F{n}") for n, each in enumerate(locations)]
    tracking = track(files, *(quoted(TUESDAY, file) for file in files))
    assert [(len(row.answers), row.differences) for row in tracking.requests] == [(1, ())] * 60


def test_many_different_requests_under_one_number_and_location_stay_ambiguous():
    files = [sent(BILLING.start(f"{2030 + n}-01-01"), f"F{n}") for n in range(3 * SHORTLIST)]
    assert [each.mismatch for each in track(files, quoted(TUESDAY)).unmatched] == ["ambiguous"]
