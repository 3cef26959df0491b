"""Which quote and order a row shows, which twin gives way, and what a person is told."""

from typing import NamedTuple

import pytest

from reqote_builder import testing
from reqote_builder.testing import acknowledgement, confirmation, refusal, rejection
from tests.support.requests import (
    BILLING,
    CHANGE,
    CONFIGURATION,
    ESA,
    GAS_THEM,
    GAS_US,
    OTHER_MALO,
    TAKEOVER,
    THEM,
    US,
    found,
    utc,
)
from tests.support.stories import (
    accept,
    ask,
    contrl_for,
    decline,
    on,
    order,
    quote,
    reply,
    rows,
    track,
)

BILL, BILL_AGAIN = ask(BILLING, "A1", 5), ask(BILLING, "A2", 7)
CHEAP, DEAR = quote(BILL, "Q1", 6, "0.05"), quote(BILL, "Q2", 8, "0.90")
UNASKED = quote(BILL, "U1", 6, "0.05", asked=False)
FOR_CHEAP, NO_TO_CHEAP, FOR_UNASKED = (
    order(CHEAP, "O1", 6),
    decline(CHEAP, "N1", 6),
    order(UNASKED, "O1", 6),
)

TAKE = ask(TAKEOVER, "A1", 5)
TAKE_AGAIN = ask(TAKEOVER.contact("Andere", email="a@example.org"), "A2", 7)
TAKE_LATER = ask(TAKEOVER.start("2027-03-01"), "A2", 7)
TAKE_OTHER = ask(TAKEOVER.location(testing.identifier("metering_location", 2)), "A2", 5)
METER = quote(TAKE, "Q1", 6)  # to order by the 9th
FOR_METER, SECOND = order(METER, "O1", 6), order(METER, "O2", 7)
YES, COPY = reply(confirmation, FOR_METER, 6), contrl_for(FOR_METER, on(6, "12:00"))
NEW_METER = quote(TAKE_AGAIN, "Q2", 8)
FOR_NEW_METER = order(NEW_METER, "O2", 8)

TECH = ask(CHANGE.window("2026-10-20", "2026-12-01"), "A1", 5)
TECH_QUOTE = quote(TECH, "Q1", 6)
FOR_TECH = order(TECH_QUOTE, "O1", 6)


class Story(NamedTuple):
    sent: list
    received: list
    day: int
    rows: list
    """For each row: its todo or outcome, its quote and its order. Then words of each warning."""
    closed: tuple = ()


STORIES = {
    "a second quote after the order": Story(
        [BILL, FOR_CHEAP],
        [CHEAP, reply(confirmation, FOR_CHEAP, 6), DEAR],
        9,
        [["confirmed Q1 O1", "quote Q2 after quote Q1, which has order O1. It says: 0.90 EUR"]],
    ),
    "in billing it says by when to answer": Story(
        [BILL, FOR_CHEAP],
        [CHEAP, reply(confirmation, FOR_CHEAP, 6), DEAR],
        9,
        [["confirmed Q1 O1", "accept or decline it by 2026-10-20"]],
    ),
    "the second quote has lapsed": Story(
        [BILL, FOR_CHEAP],
        [CHEAP, reply(confirmation, FOR_CHEAP, 6), DEAR],
        21,
        [["confirmed Q1 O1"]],
    ),
    "the second quote is declined": Story(
        [BILL, FOR_CHEAP, no := decline(DEAR, "N2", 8)],
        [CHEAP, reply(confirmation, FOR_CHEAP, 6), DEAR, reply(acknowledgement, no, 8)],
        12,
        [["confirmed Q1 O1"]],
    ),
    "that decline is overdue": Story(
        [BILL, FOR_CHEAP, no],
        [CHEAP, reply(confirmation, FOR_CHEAP, 6), DEAR],
        12,
        [
            [
                "confirmed Q1 O1",
                "APERAK to decline N2 for quote Q2 is overdue: check that your gateway",
            ]
        ],
    ),
    "that decline is rejected": Story(
        [BILL, FOR_CHEAP, no],
        [CHEAP, reply(confirmation, FOR_CHEAP, 6), DEAR, reply(rejection, no, 8)],
        12,
        [["confirmed Q1 O1", "quote Q2 after", "turned down decline N2 for quote Q2"]],
    ),
    "closing ends the warnings of a finished row": Story(
        [BILL, FOR_CHEAP],
        [CHEAP, reply(confirmation, FOR_CHEAP, 6), DEAR],
        9,
        [["confirmed Q1 O1"]],
        ("A1",),
    ),
    "a new quote after a decline": Story(
        [BILL, NO_TO_CHEAP],
        [CHEAP, reply(acknowledgement, NO_TO_CHEAP, 6), DEAR],
        9,
        [["order Q2"]],
    ),
    "a new quote after a refused order": Story(
        [TAKE, FOR_METER],
        [METER, reply(refusal, FOR_METER, 7, "5"), again := quote(TAKE, "Q2", 8)],
        9,
        [["order Q2", "turned down order O1 for quote Q1, which is still open"]],
    ),
    "that new quote is ordered": Story(
        [TAKE, FOR_METER, order(again, "O2", 9)],
        [METER, reply(refusal, FOR_METER, 7, "5"), again],
        9,
        [["wait Q2 O2"]],
    ),
    "the same quote comes again": Story(
        [TAKE, FOR_METER], [METER, YES, quote(TAKE, "Q1", 8)], 9, [["confirmed Q1 O1"]]
    ),
    "its first arrival sets the deadline": Story(
        [TAKE], [METER, quote(TAKE, "Q1", 12)], 12, [["lapsed Q1"]]
    ),
    "it comes again after a newer one": Story(
        [BILL], [CHEAP, DEAR, quote(BILL, "Q1", 9, "0.05")], 9, [["order Q2"]]
    ),
    "its number comes again with another price": Story(
        [TAKE, FOR_METER],
        [METER, YES, quote(TAKE, "Q1", 8, "99")],
        9,
        [["confirmed Q1 O1", "It says: 99 EUR"]],
    ),
    "a refusal follows an open quote": Story(
        [BILL],
        [CHEAP, reply(refusal, BILL, 7, "A02")],
        8,
        [["mend", "sent quote Q1, and then said no"]],
    ),
    "one order is confirmed and a later one refused": Story(
        [TAKE, FOR_METER, SECOND],
        [METER, YES, reply(refusal, SECOND, 7, "Z32")],
        8,
        [["confirmed Q1 O1"]],
    ),
    "two orders stand": Story(
        [TAKE, FOR_METER, SECOND], [METER, YES], 7, [["confirmed Q1 O1", "order O1 and order O2"]]
    ),
    "a quote is accepted and declined": Story(
        [BILL, FOR_CHEAP, no_too := decline(CHEAP, "N1", 7)],
        [CHEAP, reply(confirmation, FOR_CHEAP, 6), reply(acknowledgement, no_too, 7)],
        8,
        [["confirmed Q1 O1", "order O1 and decline N1"]],
    ),
    "in billing a later acceptance takes the place of an earlier": Story(
        [BILL, FOR_CHEAP, dear := order(DEAR, "O2", 8)],
        [CHEAP, DEAR, reply(confirmation, FOR_CHEAP, 6), reply(confirmation, dear, 8)],
        9,
        [["confirmed Q2 O2"]],
    ),
    "a copy of a confirmed order is rejected": Story(
        [TAKE, FOR_METER], [METER, YES, reply(rejection, FOR_METER, 7)], 8, [["confirmed Q1 O1"]]
    ),
    "that in the same minute": Story(
        [TAKE, FOR_METER], [METER, YES, reply(rejection, FOR_METER, 6)], 8, [["confirmed Q1 O1"]]
    ),
    "in billing it leaves a doubt": Story(
        [BILL, FOR_CHEAP],
        [CHEAP, reply(confirmation, FOR_CHEAP, 6), reply(rejection, FOR_CHEAP, 7)],
        8,
        [["mend Q1 O1", "took order O1, and later turned it down"]],
    ),
    "an acknowledged order is refused": Story(
        [TAKE, FOR_METER],
        [METER, reply(acknowledgement, FOR_METER, 6), reply(refusal, FOR_METER, 7, "5")],
        8,
        [["mend Q1 O1"]],
    ),
    "only a second copy is answered": Story(
        [TAKE, FOR_METER], [METER, COPY], 6, [["wait Q1 O1", "as a second copy"]]
    ),
    "and the first one's APERAK is overdue": Story(
        [TAKE, FOR_METER], [METER, COPY], 7, [["mend Q1 O1", "as a second copy"]]
    ),
    "the first copy is answered": Story(
        [TAKE, FOR_METER], [METER, COPY, YES], 7, [["confirmed Q1 O1"]]
    ),
    "the request had the order's reference": Story(
        [
            TAKE,
            reused := accept(track([TAKE], [METER], 6).requests[0])
            .document_number("O1")
            .interchange_reference("FA1")
            .created_at(on(6, "11:00"))
            .build(),
        ],
        [METER, contrl_for(reused, on(6, "12:00"))],
        6,
        [["mend Q1 O1"]],
    ),
    "a decline gets no APERAK": Story(
        [BILL, NO_TO_CHEAP], [CHEAP], 8, [["declined Q1 N1", "APERAK to decline N1"]]
    ),
    "twins are both quoted": Story(
        [TAKE, TAKE_AGAIN], [quote(TAKE, "Q1", 9), NEW_METER], 9, [["order Q1"], ["replaced Q2"]]
    ),
    "in one minute the later request wins": Story(
        [TAKE, TAKE_AGAIN], [quote(TAKE, "Q9", 8), NEW_METER], 9, [["replaced Q9"], ["order Q2"]]
    ),
    "and then the higher number": Story(
        [TAKE], [quote(TAKE, "Q10", 8), quote(TAKE, "Q9", 8)], 9, [["order Q10"]]
    ),
    "a twin is quoted after the order": Story(
        [TAKE, TAKE_AGAIN, FOR_METER],
        [METER, YES, NEW_METER],
        9,
        [["confirmed Q1 O1"], ["replaced Q2", "quote Q2 after quote Q1"]],
    ),
    "a twin's own wait stays": Story(
        [TAKE, TAKE_AGAIN, FOR_METER], [METER, YES], 7, [["confirmed Q1 O1"], ["wait"]]
    ),
    "twins are both ordered": Story(
        [TAKE, TAKE_AGAIN, FOR_METER, FOR_NEW_METER],
        [METER, YES, NEW_METER],
        8,
        [["confirmed Q1 O1", "order O1 and order O2"], ["wait Q2 O2", "order O2 and order O1"]],
    ),
    "a lost order on a closed row": Story(
        [TAKE, TAKE_AGAIN, FOR_METER],
        [METER, NEW_METER],
        9,
        [["closed Q1 O1"], ["order Q2"]],
        ("A1",),
    ),
    "a confirmed order on a closed row": Story(
        [TAKE, TAKE_AGAIN, FOR_METER],
        [METER, YES, NEW_METER],
        9,
        [["confirmed Q1 O1"], ["replaced Q2", "quote Q2 after"]],
        ("A1",),
    ),
    "the newest quote is on a closed row": Story(
        [TAKE, TAKE_AGAIN],
        [quote(TAKE, "Q1", 9), NEW_METER],
        9,
        [["closed Q1"], ["replaced Q2", "quote Q2 is open, and the newer one is under request A1"]],
        ("A1",),
    ),
    "a twin's order may have arrived": Story(
        [TAKE, TAKE_AGAIN, FOR_METER],
        [METER, COPY, NEW_METER],
        9,
        [["replaced Q1 O1", "as a second copy"], ["order Q2", "has order O1 already"]],
    ),
    "twins in billing are both to answer": Story(
        [BILL, BILL_AGAIN],
        [CHEAP, quote(BILL_AGAIN, "Q2", 8)],
        9,
        [["order Q1", "under request A2"], ["order Q2", "under request A1"]],
    ),
    "rivals are both to order": Story(
        [TAKE, TAKE_LATER],
        [METER, quote(TAKE_LATER, "Q2", 8)],
        9,
        [["order Q1", "under request A2"], ["order Q2", "under request A1"]],
    ),
    "a rival was ordered after this request": Story(
        [TAKE, TAKE_LATER, order(METER, "O1", 9)],
        [METER, quote(TAKE_LATER, "Q2", 8)],
        9,
        [["wait Q1 O1"], ["order Q2", "has order O1 already, under request A1"]],
    ),
    "another start is asked for after the order": Story(
        [TAKE, TAKE_LATER, FOR_METER],
        [METER, YES, quote(TAKE_LATER, "Q2", 8)],
        9,
        [["confirmed Q1 O1"], ["order Q2", "has order O1 already, under request A1"]],
    ),
    "the same start is quoted unasked after the order": Story(
        [BILL, FOR_CHEAP],
        [CHEAP, reply(confirmation, FOR_CHEAP, 6), quote(BILL, "U1", 8, asked=False)],
        9,
        [["confirmed Q1 O1"], ["order U1", "has order O1 already"]],
    ),
    "a test is no rival": Story(
        [
            test := ask(TAKEOVER, "A0", 2, test=True),
            TAKE,
            order(trial := quote(test, "Q0", 6), "O0", 6),
        ],
        [trial, METER],
        6,
        [["wait Q0 O0"], ["order Q1"]],
    ),
    "an unmatched quote was ordered by hand": Story(
        [TAKE, order(stray := quote(ask(TAKEOVER, "A9", 5), "Q9", 5), "O9", 5)],
        [stray, METER],
        6,
        [["order Q1", "has order O9 already, under the unmatched quote Q9"]],
    ),
    "two open quotes have one number": Story(
        [TAKE, TAKE_OTHER],
        [METER, same_number := quote(TAKE_OTHER, "Q1", 5)],
        6,
        [["order Q1", "another quote too, under request A2"], ["order Q1", "under request A1"]],
    ),
    "an order fits both": Story(
        [TAKE, TAKE_OTHER, FOR_METER],
        [METER, same_number, YES],
        30,
        [["confirmed Q1 O1", "under request A2"], ["confirmed Q1 O1", "under request A1"]],
    ),
    "in billing the order's location tells which": Story(
        [BILL, other_bill := ask(BILLING.location(OTHER_MALO), "A2", 5), FOR_CHEAP],
        [CHEAP, quote(other_bill, "Q1", 6), reply(confirmation, FOR_CHEAP, 6)],
        30,
        [["confirmed Q1 O1"], ["lapsed Q1"]],
    ),
    "the number of a lapsed quote is used again": Story(
        [TAKE, TAKE_OTHER, order(METER, "O1", 13)],
        [METER, quote(TAKE_OTHER, "Q1", 12)],
        13,
        [["lapsed Q1"], ["wait Q1 O1"]],
    ),
    "no deadline, and the start is ahead": Story(
        [TECH], [reply(acknowledgement, TECH, 5)], 19, [["wait"]]
    ),
    "no deadline, and the start has passed": Story(
        [TECH], [reply(acknowledgement, TECH, 5)], 20, [["wait", "start on 2026-10-20 has passed"]]
    ),
    "the same for an order": Story(
        [TECH, FOR_TECH],
        [TECH_QUOTE, reply(acknowledgement, FOR_TECH, 6)],
        20,
        [["wait Q1 O1", "not decided on order O1"]],
    ),
    "unasked": Story([], [UNASKED, quote(BILL, "U1", 7, "0.05", asked=False)], 7, [["order U1"]]),
    "unasked and lapsed": Story([], [UNASKED], 30, [["lapsed U1"]]),
    "unasked and closed": Story([], [UNASKED], 7, [["closed U1"]], (f"{THEM}/U1",)),
    "unasked, and the order is lost": Story([FOR_UNASKED], [UNASKED], 8, [["remind U1 O1"]]),
    "unasked, and the order is rejected": Story(
        [FOR_UNASKED], [UNASKED, reply(rejection, FOR_UNASKED, 6)], 7, [["mend U1 O1"]]
    ),
    "unasked and confirmed": Story(
        [FOR_UNASKED], [UNASKED, reply(confirmation, FOR_UNASKED, 6)], 7, [["confirmed U1 O1"]]
    ),
}


def summary(row):
    words = [
        row.todo or row.outcome,
        row.quote and row.quote.number,
        row.order and row.order.document_number,
    ]
    return " ".join(filter(None, words))


@pytest.mark.parametrize("name", STORIES)
def test_a_story(name):
    sent, received, day, expected, closed = STORIES[name]
    tracking = track(sent, received, day, closed)
    assert [summary(row) for row in rows(tracking)] == [first for first, *_ in expected]
    for row, (_, *warnings) in zip(rows(tracking), expected, strict=True):
        assert len(row.warnings) == len(warnings), row.warnings
        assert all(words in text for words, text in zip(warnings, row.warnings, strict=True)), (
            row.warnings
        )
    assert track(sent[::-1], received[::-1], day, closed) == tracking


@pytest.mark.parametrize(
    ("name", "count"),
    [
        ("unasked", 2),
        ("unasked and lapsed", 1),
        ("unasked and closed", 0),
        ("unasked, and the order is lost", 0),
        ("unasked, and the order is rejected", 1),
    ],
)
def test_an_unasked_quote_is_also_unmatched_until_it_is_answered_or_closed(name, count):
    sent, received, day, _, closed = STORIES[name]
    assert len(track(sent, received, day, closed).unmatched) == count


def test_the_row_of_an_unasked_quote():
    tracking = track([], [quote(ask(BILLING, "A1", 5, test=True), "U1", 6, asked=False)], 7)
    (row,) = tracking.unasked
    assert (row.pruefidentifikator, row.sender, row.receiver, row.test) == ("35002", US, THEM, True)
    assert (row.interchange_reference, row.message_reference, row.document_number) == (
        None,
        "",
        None,
    )
    assert (row.sent_at, row.state, row.todo_by) == (None, "quoted", utc("2026-10-16T22:00"))
    assert row.advice.startswith("quote U1 came unasked as a test") and f"{THEM}/U1" in row.advice
    assert repr(row).startswith("<Tracked quote 'U1'") and "unasked=1" in repr(tracking)


def test_other_locations_are_named_but_are_no_difference():
    wider = CHEAP.replace(b"UNS+S", f"RFF+Z18:{OTHER_MALO}'UNS+S".encode())
    (row,) = track([BILL], [wider], 6).requests
    assert row.differences == () and f"it also covers {OTHER_MALO}" in row.advice


GAS = ask(TAKEOVER.sender(GAS_US).receiver(GAS_THEM), "A1", 5)


@pytest.mark.parametrize(
    ("sent", "received", "is_blamed"),
    [
        ([TAKE], [], True),
        ([TAKE, FOR_METER], [METER], True),
        ([GAS], [], True),
        ([GAS], [contrl_for(GAS, on(5), "7")], False),
        ([TAKE], [reply(acknowledgement, TAKE, 5)], False),
    ],
    ids=["request", "order", "gas", "gas with its CONTRL", "acknowledged"],
)
def test_the_advice_points_at_the_gateway_only_if_nothing_came_back(sent, received, is_blamed):
    (row,) = track(sent, received, 20).requests
    assert row.todo == "remind" and (f"gateway sent {sent[-1].filename}" in row.advice) == is_blamed
    assert ("turns away a second copy" in row.advice) == is_blamed


@pytest.mark.parametrize(
    ("received", "day", "closed", "words"),
    [
        ([], 6, [], None),
        ([], 8, [], "Its APERAK is overdue"),
        ([], 8, [f"{THEM}/Q1"], None),
        ([YES], 8, [], None),
        ([METER, reply(rejection, FOR_METER, 6)], 8, [], "It was turned down"),
    ],
    ids=["not yet due", "overdue", "closed", "confirmed", "rejected"],
)
def test_an_order_whose_quote_has_no_row_is_followed_too(received, day, closed, words):
    causes = [why for _, why in track([FOR_METER], received, day, closed).unread]
    assert [words in why and "order O1" in why for why in causes] == ([True] if words else [])


@pytest.mark.parametrize("name", ["rivals are both to order", "only a second copy is answered"])
def test_accept_repeats_the_warnings(name):
    sent, received, day, *_ = STORIES[name]
    row = track(sent, received, day).requests[0]
    order = accept(row).created_at(on(day)).build()
    assert tuple(each.text for each in order.warnings) == row.warnings != ()


def test_accept_warns_of_a_replaced_row():
    _, row = track([TAKE, TAKE_AGAIN], [quote(TAKE, "Q1", 9), NEW_METER], 9).requests
    assert "is replaced" in accept(row).created_at(on(9)).build().warnings[0].text


@pytest.mark.parametrize(
    ("data", "expected"),
    [(CHEAP, [("mismatch", "quote")]), (UNASKED, [])],
    ids=["unknown", "unasked"],
)
def test_accept_warns_of_an_answer_that_matched_nothing(data, expected):
    (answer,) = track([], [data], 6).unmatched
    assert found(accept(answer).created_at(on(7)).problems()) == expected


@pytest.mark.parametrize("builder", [ESA, CONFIGURATION], ids=["values", "configuration"])
def test_any_reply_outweighs_a_rejection(builder):
    placed = order(quoted := quote(file := ask(builder, "A1", 5), "Q1", 6), "O1", 6)
    answers = [quoted, reply(confirmation, placed, 6), contrl_for(placed, on(7), "4+23")]
    assert track([file, placed], answers, 8).requests[0].outcome == "confirmed"


@pytest.mark.parametrize(("code", "words"), [(b"Z07", "for sale"), (b"Z08", "for rent")])
def test_the_advice_tells_a_sale_from_a_rent(code, words):
    file = ask(TAKEOVER, "A1", 5)
    (row,) = track([file], [quote(file, "Q1", 6, 180).replace(b"Z07", code)], 6).requests
    assert row.advice == f"quoted: 180 EUR per piece, {words}"
