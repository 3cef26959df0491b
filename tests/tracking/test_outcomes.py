"""From a request to its end."""

import pytest

import reqote_builder as reqote
from reqote_builder import testing
from reqote_builder.answers.decision_trees import ORDER_REFUSALS
from tests.support.answers import PARTIES, answer_file, as_test
from tests.support.requests import (
    BILLING,
    CHANGE,
    CONFIGURATION,
    EMPTY_CONFIGURATION,
    ENDPOINT,
    ESA,
    GRID,
    MALO,
    MELO,
    OTHER_MALO,
    TAKEOVER,
    THEM,
    UNDATED_BILLING,
    US,
    found,
    refusal,
    threshold,
    utc,
)
from tests.support.tracking import MONDAY, TUESDAY, WEDNESDAY, sent, track

THURSDAY, LATER = "2026-10-08T08:00Z", "2026-12-01T08:00Z"


class Story:
    """A request that is sent on Monday, quoted on Tuesday and ordered on Wednesday."""

    def __init__(self, builder, *changes):
        self.sent = [sent(builder)]
        quote = testing.quote(self.sent[0], created_at=TUESDAY)
        self.received = [quote.replace(*(text.encode() for text in changes)) if changes else quote]

    def request(self, at=WEDNESDAY, **options):
        tracking = reqote.Outbox(self.sent).track(self.received, at=at, **options)
        assert not tracking.unmatched and not tracking.unread
        return tracking.requests[0]

    def order(self, number="O1", at=WEDNESDAY, code=None):
        (quote,) = reqote.read_answer(self.received[0])
        builder = reqote.decline(quote, code) if code else reqote.accept(quote)
        if quote.quote.pruefidentifikator == "15001":
            builder = builder.contact("Technik", phone="+4930")
        if quote.quote.pruefidentifikator == "15003":
            builder = builder.delivery("once")
        self.sent.append(builder.document_number(number).created_at(at).build())
        return self

    def answer(self, make, *code, at=WEDNESDAY):
        self.received.append(make(self.sent[-1], *code, created_at=at))
        return self

    def reply(self, segments, kind="ORDRSP", change=str):
        text = f"BGM+Z10+R1'DTM+137:202610070900?+00:303'{PARTIES}{segments}"
        self.received.append(change(answer_file((kind, text))))
        return self

    def step(self, at=WEDNESDAY, **options):
        request = self.request(at, **options)
        return request.todo or request.outcome, request.todo_by


@pytest.mark.parametrize(
    ("builder", "order_by", "reply_by"),
    [
        (TAKEOVER, "2026-10-09T22:00", "2026-10-09T22:00"),
        (ESA, "2026-11-06T09:00", "2026-10-09T22:00"),
        (CONFIGURATION, None, None),
        (CHANGE, None, None),
    ],
)
def test_the_whole_way(builder, order_by, reply_by):
    story = Story(builder)
    assert story.step() == ("order", utc(order_by))
    assert story.step(LATER) == ("lapsed" if order_by else "order", None)
    assert story.order().step() == ("wait", utc("2026-10-08T10:00"))
    assert story.step(LATER) == ("remind", utc("2026-10-08T10:00"))
    assert story.answer(testing.acknowledgement).step() == ("wait", utc(reply_by))
    assert story.step(LATER) == ("remind" if reply_by else "wait", utc(reply_by))
    assert story.answer(testing.confirmation).step(LATER, closed="D1") == ("confirmed", None)
    request, order = story.request(), story.sent[-1]
    assert (request.state, request.due, len(request.answers)) == ("quoted", None, 1)
    assert request.to_dict()["order"] == {
        "pruefidentifikator": order.pruefidentifikator,
        "document_number": "O1",
        "interchange_reference": order.interchange_reference,
        "sent_at": "2026-10-07T08:00:00+00:00",
        "reasons": [],
    }


def test_billing_is_confirmed_by_its_aperak_or_declined():
    assert Story(BILLING).order().answer(testing.confirmation).step() == ("confirmed", None)
    declined = Story(BILLING).order(code="A01")
    assert declined.step(LATER) == ("declined", None)
    assert declined.answer(testing.rejection).step(LATER) == ("mend", utc("2026-10-16T22:00"))


@pytest.mark.parametrize(
    ("builder", "tree"),
    [(TAKEOVER, "S_0068"), (ESA, "E_0256"), (CONFIGURATION, "E_0526"), (CHANGE, "E_0279")],
)
def test_every_refusal_says_what_to_do(builder, tree):
    for code, explanation in ORDER_REFUSALS[tree].items():
        request = Story(builder).order().answer(testing.refusal, code).request()
        (reason,) = request.order.reasons
        assert (request.todo, request.reasons) == ("mend", ())
        assert (reason.code, reason.decision_tree) == (code, tree)
        assert explanation.cure and reason.text.endswith(explanation.cure)


def test_a_refusal_tells_what_the_msb_offers():
    window = "DTM+469:202702282300?+00:303'DTM+472:202703312200?+00:303'"
    story = Story(CHANGE).order().reply(f"{window}RFF+ON:O1'RFF+ACW:P2'AJT+A04+E_0283'")
    (reason,) = story.request().order.reasons
    assert "from 2027-03-01 to 2027-04-01. It names the price sheet P2." in reason.text
    assert (reason.field, reason.earliest_start) == ("window", utc("2027-02-28T23:00"))


@pytest.mark.parametrize(
    ("builder", "segments", "step"),
    [
        (CHANGE, "RFF+Z13:19005'AJT+Z13+G_0064'", "confirmed"),
        (CHANGE, "RFF+Z13:19005'XYZ+1'", "confirmed"),
        (CHANGE, "AJT+A06+E_0283'", "confirmed"),
        (CHANGE, "AJT+A77+E_0283'", "mend"),
        (CHANGE, "RFF+Z13:19006'AJT+A06+E_0283'", "mend"),
        (CHANGE, "RFF+Z13:19005'AJT+A03+E_0283'", "mend"),
        (ESA, "IMD++Z02'RFF+Z13:19011'AJT+A01+E_0254'", "remind"),
        (CONFIGURATION, "RFF+Z13:19132'AJT+A07+E_0533'", "wait"),
        (CONFIGURATION, "RFF+Z13:19132'AJT+A77+E_0533'", "mend"),
    ],
)
def test_an_unknown_code_is_a_yes_only_in_a_confirmation(builder, segments, step):
    assert Story(builder).order().reply(f"RFF+ON:O1'{segments}").step(LATER)[0] == step


@pytest.mark.parametrize(
    ("status", "step"),
    [("Z43+A02:E_0536", "confirmed"), ("Z43+A77:E_0536", "mend"), ("Z32+A01:E_0529", "mend")],
)
def test_a_configuration_is_settled_by_its_iftsta(status, step):
    story = Story(CONFIGURATION).order()
    story.reply(f"CNI+1'STS+Z21+{status}'RFF+Z13:21043'RFF+AGI:O1'", "IFTSTA")
    story.reply("RFF+ON:O1'AJT+A07+E_0526'", change=lambda text: text.replace("1007", "1008"))
    assert story.step()[0] == step and reqote.read_answer(story.received[1]) == []


def test_replies_that_are_not_ours_are_skipped():
    story = Story(CHANGE).order().reply("RFF+ON:D1'RFF+Z13:19005'")
    assert story.reply("RFF+ON:O2'RFF+Z13:19005'").step()[0] == "wait"
    with pytest.raises(reqote.NotAnAnswer):
        reqote.Outbox(story.sent).match(story.received[-1])


@pytest.mark.parametrize(
    ("pruefidentifikator", "change", "words"),
    [
        ("19005", as_test, "it is marked as a test"),
        ("19005", lambda text: text.replace(THEM, GRID), "it names other partners"),
        ("19005", lambda text: text.replace(THEM, GRID, 1), "name different partners"),
        ("19001", str, "another kind of order"),
        ("19101", str, "another kind of order"),
    ],
    ids=["test", "partners", "envelope", "another of ours", "none of ours"],
)
def test_a_reply_that_has_our_number_but_does_not_fit(pruefidentifikator, change, words):
    story = Story(CHANGE).order().reply(f"RFF+ON:O1'RFF+Z13:{pruefidentifikator}'", change=change)
    tracking = track(story.sent, *story.received)
    ((_, why),) = tracking.unread
    assert tracking.requests[0].todo == "wait" and "order O1" in why and words in why


def test_a_reply_that_fits_two_orders_is_not_lost():
    story = Story(CHANGE).order().order().answer(testing.confirmation)
    ((_, why),) = track(story.sent, *story.received).unread
    assert "the order O1, but several fit" in why


def test_the_apn_password_of_a_reply_shows_nowhere():
    segments = "RFF+ON:O1'AJT+Z32+S_0068'FTX+AAP+++nicht s3cr3t'LIN+1'FTX+Z33+++apn:me:s3cr3t'"
    text = str(Story(TAKEOVER).order().reply(segments).request().to_dict())
    assert "nicht ***" in text and "s3cr3t" not in text


@pytest.mark.parametrize("number", ["O1", "O2"])
@pytest.mark.parametrize("no", [(testing.rejection,), (testing.refusal, "A04")])
def test_ordering_again_after_a_no(no, number, today):
    story = Story(CHANGE).order().answer(*no)
    assert reqote.accept(story.request()).problems() == []
    assert story.order(number, THURSDAY).step(THURSDAY)[0] == "wait"
    assert found(reqote.accept(story.request()).problems()) == [("duplicate", "quote")]
    assert story.answer(testing.confirmation, at=THURSDAY).step()[0] == "confirmed"


def test_a_second_order_that_fails_does_not_undo_the_first():
    story = Story(CHANGE).order().answer(testing.confirmation)
    request = story.order("O2", THURSDAY).answer(testing.refusal, "A01", at=THURSDAY).request()
    assert (request.outcome, request.order.document_number) == ("confirmed", "O1")
    assert "has the order O1 already" in str(refusal(reqote.accept(request).build))


@pytest.mark.parametrize(
    ("kind", "segments", "change", "step"),
    [
        ("ORDERS", "RFF+AAG:{}'RFF+Z13:17005'", str, "wait"),
        ("ORDERS", "RFF+AAG:{}'", as_test, "order"),
        ("ORDERS", "RFF+AAG:{}'", lambda text: text.replace(THEM, GRID), "order"),
        ("ORDERS", "RFF+AAG:X{}'", str, "order"),
        ("IFTSTA", "CNI+1'RFF+Z13:21000'CNI+2'RFF+Z13:21032'RFF+AAG:{}'", str, "declined"),
        ("IFTSTA", "CNI+1'RFF+Z13:21000'RFF+AAG:{}'", str, "order"),
    ],
    ids=["order", "test order", "to another MSB", "other quote", "decline", "other status"],
)
def test_what_another_program_sent(kind, segments, change, step):
    story = Story(BILLING)
    body = f"UNH+1+{kind}'BGM+Z29+O1'{segments.format(story.request().quote.number)}UNT+4+1'"
    story.sent.append(change(f"UNB+UNOC:3+{US}:500+{THEM}:500+261007:0700+A1'{body}UNZ+1+A1'"))
    assert story.step()[0] == step


def test_a_quote_number_that_the_msb_uses_again():
    story = Story(BILLING).order()
    other = sent(BILLING.document_number("D2").location(OTHER_MALO), "F2", THURSDAY)
    later = testing.quote(other, created_at=THURSDAY)
    numbers = (
        reqote.read_answer(each)[0].quote_number.encode() for each in (later, *story.received)
    )
    requests = track([*story.sent, other], *story.received, later.replace(*numbers)).requests
    assert [request.todo for request in requests] == ["wait", "order"]


@pytest.mark.parametrize("code", [None, "A06"])
def test_an_unasked_quote_stays_until_it_is_dealt_with(code):
    story = Story(BILLING, "RFF+AAV:D1'", "")
    assert len(track([], *story.received).unmatched) == 1
    assert track(story.order(code=code).sent[1:], *story.received).unmatched == ()
    assert len(track(story.sent[1:], *story.answer(testing.rejection).received).unmatched) == 1


@pytest.mark.parametrize(
    "answers",
    [[], [testing.refusal(sent(ESA), "A02", created_at=MONDAY)]],
    ids=["overdue", "refused"],
)
@pytest.mark.parametrize(
    ("builder", "options", "is_replaced"),
    [
        (ESA.start("2027-05-01"), {"at": TUESDAY}, True),
        (ESA, {"at": TUESDAY, "test": True}, False),
        (ESA, {"at": "2026-10-05T09:00Z"}, False),
        (ESA.location(OTHER_MALO), {"at": TUESDAY}, False),
        (ESA.sender(GRID), {"at": TUESDAY}, False),
        (ESA.without("backend_values").backend_values("9991000000747"), {"at": TUESDAY}, False),
        (BILLING, {"at": TUESDAY}, False),
    ],
)
def test_a_later_request_for_the_same_replaces_it(builder, options, is_replaced, answers):
    requests = track(
        [sent(ESA), sent(builder.document_number("D2"), "F2", **options)], *answers
    ).requests
    (first,) = (request for request in requests if request.document_number == "D1")
    assert (first.outcome == "replaced") == is_replaced


@pytest.mark.parametrize(("refused_at", "step"), [(MONDAY, "replaced"), (TUESDAY, "mend")])
def test_within_a_minute_only_what_followed_the_refusal_is_later(refused_at, step):
    files = [sent(), sent(BILLING.document_number("D2"), "F2")]
    first, _ = track(files, testing.refusal(files[0], "A02", created_at=refused_at)).requests
    assert (first.todo or first.outcome) == step


def test_an_open_order_or_quote_is_not_replaced():
    story = Story(CHANGE)
    story.sent.append(sent(CHANGE.document_number("D2"), "F2", WEDNESDAY))
    assert story.step()[0] == "order" and story.order().step(LATER)[0] == "remind"
    assert story.answer(testing.rejection).step()[0] == "mend"


def test_a_turned_down_order_is_replaced_once_its_quote_has_lapsed():
    story = Story(TAKEOVER).order().answer(testing.rejection)
    assert story.step(LATER)[0] == "mend"
    story.sent.append(sent(TAKEOVER.document_number("D2"), "F2", THURSDAY))
    assert [story.step(day)[0] for day in (THURSDAY, LATER)] == ["mend", "replaced"]


@pytest.mark.parametrize(
    ("builder", "is_refused", "step"),
    [(ESA, False, "remind"), (ESA, True, "replaced"), (BILLING, False, "replaced")],
    ids=["values, overdue", "values, refused", "billing, overdue"],
)
def test_a_later_request_to_another_msb(builder, is_refused, step):
    files = [sent(builder), sent(builder.document_number("D2").receiver(GRID), "F2", TUESDAY)]
    answers = [testing.refusal(files[0], "A02", created_at=MONDAY)] if is_refused else []
    first, _ = track(files, *answers).requests
    assert (first.todo or first.outcome) == step


def test_closing():
    outbox = reqote.Outbox(sent(BILLING.document_number("17")))
    for closed in ("17", [17], {" 17", "18"}):
        assert outbox.track([], closed=closed).requests[0].outcome == "closed"
    assert found(refusal(outbox.track, [], closed=["1", None]).problems) == [
        ("wrong-type", "closed[1]")
    ]


FEBRUARY = "202701312300"
GATEWAY_VALUES = EMPTY_CONFIGURATION.location(MELO).gateway_values(
    "9991000000911", endpoint=ENDPOINT, self_service=True, thresholds=[threshold()]
)


@pytest.mark.parametrize(
    ("builder", "changes", "expected"),
    [
        (BILLING, (MALO, OTHER_MALO), [f"is for the location {OTHER_MALO}, not {MALO}"]),
        (BILLING, (FEBRUARY, "202702282300"), ["starts on 2027-03-01, not 2027-02-01"]),
        (TAKEOVER, (FEBRUARY, "202702010500"), ["starts on 2027-02-01 06:00, not 2027-02-01"]),
        (UNDATED_BILLING.earliest_start("2027-02-01"), (FEBRUARY, "202702282300"), []),
        (
            UNDATED_BILLING.earliest_start("2027-02-01"),
            (FEBRUARY, "202701302300"),
            ["starts on 2027-01-31, before 2027-02-01"],
        ),
        (ESA.start("2027-01-31T10:15Z"), (), []),
        (ESA, (FEBRUARY, "202702012300"), ["starts on 2027-02-02, not 2027-02-01"]),
        (
            ESA,
            ("9991000003056", "9991000000747"),
            ["lacks the product 9991000003056", "adds the product 9991000000747"],
        ),
        (
            CHANGE,
            (FEBRUARY, "202702282300"),
            ["is for the window 2027-03-01 to 2027-05-01, not 2027-02-01 to 2027-05-01"],
        ),
        (CONFIGURATION, (), []),
        (CONFIGURATION, ("++ABC", "++XYZ"), ["has the switching-time definition XYZ, not ABC"]),
        (CONFIGURATION, ("CCI+Z52++ABC'", ""), []),
        (GATEWAY_VALUES, ("ZF7", "ZF8"), ["has self_service false, not true"]),
        (GATEWAY_VALUES, (":10:1'", ":10,00:1.0'"), []),
        (
            GATEWAY_VALUES,
            (":10:1'", ":100:1'"),
            [
                "has the thresholds 9991000001274 (upper 100, lower 1), "
                "not 9991000001274 (upper 10, lower 1)"
            ],
        ),
    ],
)
def test_differences_are_told_before_ordering(builder, changes, expected):
    request = Story(builder, *changes).request()
    assert request.differences == tuple(f"The quote {words}." for words in expected)
    problems = reqote.accept(request).problems()
    warnings = [each.text for each in problems if (each.rule, each.field) == ("mismatch", "quote")]
    assert warnings == [f"{each} Order only if you want that." for each in request.differences]


def test_a_live_quote_for_a_test_request_warns():
    story = Story(BILLING)
    story.sent = [sent(test=True)]
    order = reqote.accept(story.request()).created_at(WEDNESDAY).build()
    assert not order.test and "this file is live" in order.warnings[0].text


def test_reprs_are_short():
    story = Story(BILLING).order()
    outbox = reqote.Outbox(story.sent)
    tracking = outbox.track(story.received, at=WEDNESDAY)
    assert list(map(repr, [outbox, tracking, *tracking.requests])) == [
        "<Outbox: requests=1, orders=1, unread=0>",
        "<Tracking: requests=1, unmatched=0, unread=0>",
        "<Tracked 'D1': quoted, todo wait by 2026-10-08 12:00 German time>",
    ]
