"""The stand-in's answers, judged by makotest and read back by us."""

import re
from decimal import Decimal

import makotest
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import reqote_builder as reqote
from reqote_builder import testing
from reqote_builder.answers.aperak import APERAK_TEXTS
from reqote_builder.answers.decision_trees import ORDER_REFUSALS, REFUSALS
from tests.support.orders import GATEWAY, devices, numbered, order, quoted
from tests.support.requests import (
    BILLING,
    CHANGE,
    CONFIGURATION,
    DRAFT,
    ESA,
    GAS_THEM,
    GAS_US,
    IN_AHB_1_1,
    IN_AHB_1_2,
    SUPPLIER_CHANGE,
    TAKEOVER,
    THEM,
    US,
    utc,
)
from tests.support.strategies import builders

# makotest 0.23 refuses any second DE4440, which in an APERAK holds the time. In a 15001 it asks
# each position for the segments of other devices.
KNOWN_FAULT = re.compile(r'DE 4440 .* carries "20\d{10}|15001 .* Muss \[2\] ∧ \[1[1256]\]$')
GAS = TAKEOVER.sender(GAS_US).receiver(GAS_THEM)
BY_SUPPLIER = reqote.revise(reqote.from_dict(CONFIGURATION.build().to_dict() | {"role": "LF"}))
TREES = {
    "E_0207": BILLING,
    "E_0252": ESA,
    "E_0524": CONFIGURATION,
    "E_0531": BY_SUPPLIER,
    "E_0278": CHANGE,
    "E_0281": SUPPLIER_CHANGE,
}


def faults(data, day):
    report = makotest.validate_edifact(data, day)
    assert report.rules_applied
    found = [each.message for each in report.findings if not KNOWN_FAULT.search(each.message)]
    # It allows the place of a Z21 only within a transaction, which a request does not have.
    return [each for each in found if not (b"ERC+Z21" in data and "Ortsangabe des AHB" in each)]


def answer(make, builder, *arguments, created_at=IN_AHB_1_2):
    """Return the one answer, once makotest has accepted it and it has found its request."""
    sent = reqote.Interchange(builder.build())
    data = make(sent, *arguments, created_at=created_at)
    assert faults(data, created_at[:10]) == []
    (found,) = reqote.Outbox([sent]).match(data)
    assert found.matched and found.created_at == utc(created_at)
    return found


@settings(max_examples=200)
@given(builders(), st.sampled_from([IN_AHB_1_1, IN_AHB_1_2]), st.sampled_from([None, "19.90"]))
def test_a_quote_for_any_request(builder, created_at, price):
    quote = answer(testing.quote, builder, price, created_at=created_at).quote
    message = builder.build()
    assert quote.pruefidentifikator[1:] == message.pruefidentifikator[1:]
    assert len(quote.positions) == sum(s.startswith("LIN+") for s in message.explain().split())
    amounts = {str(each.amount) for position in quote.positions for each in position.prices}
    expected = {"15001": price or "10", "15002": price, "15003": price or "10"}
    assert amounts == {expected.get(quote.pruefidentifikator)} - {None}


@pytest.mark.parametrize("created_at", [IN_AHB_1_1, IN_AHB_1_2])
def test_every_refusal_of_every_tree(created_at):
    for tree, builder in TREES.items():
        for code in REFUSALS[tree]:
            (reason,) = answer(testing.refusal, builder, code, created_at=created_at).reasons
            assert (reason.code, reason.decision_tree) == (code, tree)
            assert bool(reason.earliest_start) == ((tree, code) == ("E_0207", "A07"))


@pytest.mark.parametrize("created_at", [IN_AHB_1_1, IN_AHB_1_2])
@pytest.mark.parametrize("builder", [TAKEOVER, GAS, BILLING, ESA, CONFIGURATION, CHANGE])
def test_every_aperak(builder, created_at):
    if builder is not GAS:
        assert answer(testing.acknowledgement, builder, created_at=created_at).status == "accepted"
    for code in APERAK_TEXTS:
        found = answer(testing.rejection, builder, code, created_at=created_at)
        assert [(reason.code, reason.field) for reason in found.reasons] == [(code, "location")]


@pytest.mark.parametrize("code", ["Z21", "Z29", "Z35", "Z38", "Z39", "Z40", "Z41"])
def test_these_errors_name_their_place(code):
    assert b"FTX+Z02+++" in testing.rejection(reqote.Interchange(BILLING.build()), code)


def test_all_requests_of_a_test_file_are_answered():
    messages = [
        BILLING.document_number(number).message_reference(number).build() for number in "AB"
    ]
    sent = reqote.Interchange(messages, test=True)
    answers = reqote.Outbox([sent]).match(testing.quote(sent))
    assert [(each.document_number, each.test) for each in answers] == [("A", True), ("B", True)]


@pytest.mark.parametrize(
    ("price", "written"), [(19.9, "19.9"), (0, "0"), (1e-6, "0.000001"), (Decimal("1E+2"), "100")]
)
def test_a_price_may_be_any_number(price, written):
    assert str(answer(testing.quote, BILLING, price).quote.positions[0].prices[0].amount) == written


@pytest.mark.parametrize(
    ("make", "builder", "options", "words"),
    [
        (testing.refusal, TAKEOVER, {"code": "A01"}, "35001 has no refusal"),
        (testing.refusal, BILLING, {"code": "A99"}, "no code of the decision tree E_0207. Use A01"),
        (testing.rejection, BILLING, {"code": "A01"}, "no code of an APERAK"),
        (testing.acknowledgement, GAS, {}, "only for an error"),
        (testing.quote, TAKEOVER, {"price": "1,5"}, "is no price"),
        (testing.quote, TAKEOVER, {"price": "0.1234567"}, "is no price"),
        (testing.quote, TAKEOVER, {"created_at": "2025-09-30"}, "from 2025-10-01 on"),
        (testing.quote, DRAFT, {}, "historic guide"),
    ],
)
def test_what_the_market_does_not_have(make, builder, options, words):
    with pytest.raises(reqote.ReqoteError, match=words):
        make(reqote.Interchange(builder.build()), **options)


ORDERS = {
    "power": (devices().devices(1), "S_0068"),
    "gateway": (devices().gateway(3, **GATEWAY), "S_0068"),
    "gas": (devices(US, GAS_US, THEM, GAS_THEM, "01312300", "02010500").devices(1), "G_0074"),
    "billing": (order(15002), None),
    "values": (order(15003).delivery("once"), "E_0256"),
    "configuration": (order(15004), "E_0526"),
    "technology": (order(15005), "E_0279"),
    "decline": (numbered(reqote.decline(quoted(15002), "A01")), None),
}


@pytest.mark.parametrize("name", ORDERS)
def test_every_answer_to_an_order(name):
    builder, tree = ORDERS[name]
    sent, on = builder.build(), {"created_at": "2026-10-07"}
    aperaks = [testing.rejection(sent, code, **on) for code in APERAK_TEXTS]
    aperaks += [] if name == "gas" else [testing.acknowledgement(sent, **on)]
    assert all(reqote.Outbox(sent).match(data)[0].matched for data in aperaks)
    refusals = [testing.refusal(sent, code, **on) for code in ORDER_REFUSALS.get(tree, ())]
    for data in [*aperaks, *refusals, testing.confirmation(sent, **on)]:
        assert faults(data, "2026-10-07") == []


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: testing.refusal(order(15002).build(), "A01"), "17005 has no reply"),
        (lambda: testing.refusal(order(15004).build(), "A07"), "Use A01, A02, A04"),
        (lambda: testing.quote(order(15004).build()), "Pass an Interchange"),
        (lambda: testing.confirmation(reqote.Interchange(BILLING.build())), "Pass an Order"),
        (lambda: testing.confirmation(order(15004).build(), created_at="2026-09-30"), "2026-10-01"),
    ],
    ids=["billing", "code of a yes", "quote for an order", "a request", "too early"],
)
def test_what_no_order_gets(make, words):
    with pytest.raises(reqote.ReqoteError, match=words):
        make()


ALL_DEVICES = [
    "meter",
    "transformer",
    "communication unit",
    "control unit",
    "gateway",
    "control box",
]


@pytest.mark.parametrize("created_at", [IN_AHB_1_1, IN_AHB_1_2])
@pytest.mark.parametrize("builder", [TAKEOVER, GAS], ids=["power", "gas"])
def test_a_position_for_each_device(builder, created_at):
    sent = reqote.Interchange(builder.build())
    for device in ALL_DEVICES:
        data = testing.quote(sent, devices=[device], created_at=created_at)
        # makotest cannot judge a mix, and takes [5], "is a meter", for true of any device.
        assert [each for each in faults(data, created_at[:10]) if "[5]" not in each] == []
        is_calibrated = device in ("meter", "gateway") or (device, builder) == ("transformer", GAS)
        assert (b"DTM+Z04" in data, b"CCI+++E13" in data) == (is_calibrated, device == "meter")
    data = testing.quote(sent, devices=ALL_DEVICES)
    positions = reqote.read_answer(data)[0].quote.positions
    assert [(int(each.number), each.device) for each in positions] == [*enumerate(ALL_DEVICES, 1)]


@pytest.mark.parametrize(
    "builder",
    [BILLING, BILLING.without("start").earliest_start("2027-02-01")],
    ids=["fixed", "earliest"],
)
def test_a_quote_that_comes_unasked(builder):
    sent = reqote.Interchange(builder.build())
    data = testing.quote(sent, asked=False, created_at=IN_AHB_1_2)
    (row,) = reqote.Outbox([]).track(data).unasked
    assert faults(data, "2026-10-05") == [] and row.quote.start == utc("2027-01-31T23:00")


@pytest.mark.parametrize("as_stored", [bytes, memoryview])
def test_every_answer_takes_the_bytes_of_a_file(as_stored):
    request = reqote.Interchange(CHANGE.sender("9900259000003").build(waive=["check-digit"]))
    data = as_stored(request.to_bytes())
    for answered in (
        testing.acknowledgement(data),
        testing.rejection(data),
        testing.refusal(data, "A01"),
    ):
        assert reqote.Outbox(request).match(answered)[0].matched
    quote = testing.quote(data)
    placed = reqote.accept(reqote.read_answer(quote)[0]).build().to_bytes()
    replies = testing.confirmation(as_stored(placed)), testing.refusal(as_stored(placed), "A01")
    rows = (reqote.Outbox([data, placed]).track([quote, each]).requests[0] for each in replies)
    assert [row.todo or row.outcome for row in rows] == ["confirmed", "mend"]


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (
            lambda sent: testing.quote(sent, devices=["toaster"]),
            "'toaster' is no device. Use 'meter'",
        ),
        (lambda sent: testing.quote(sent, devices=[]), "is no device"),
        (lambda sent: testing.quote(sent, asked="no"), "asked: 'no' has the type str"),
        (lambda sent: testing.quote(sent[:-20]), "cut off"),
        (lambda sent: testing.quote(sent.replace(b"LOC+172", b"LOC+1")), "LOC"),
        (lambda sent: testing.quote(testing.quote(sent)), "not a REQOTE"),
        (lambda _: testing.quote(order(15004).build().to_bytes()), "hold an order"),
        (testing.confirmation, "hold no order"),
    ],
    ids=["device", "no device", "asked", "cut off", "faulty", "a quote", "an order", "a request"],
)
def test_arguments_that_cannot_be_answered(make, words):
    with pytest.raises(reqote.ReqoteError, match=words):
        make(reqote.Interchange(TAKEOVER.build()).to_bytes())


def test_it_takes_an_interchange():
    with pytest.raises(reqote.InvalidRequest, match="Pass an Interchange"):
        testing.quote(BILLING.build())


@pytest.mark.parametrize(
    ("kind", "use"),
    [
        ("partner", BILLING.sender),
        ("gas_partner", GAS.sender),
        ("market_location", BILLING.location),
        ("metering_location", TAKEOVER.location),
        (
            "grid_location",
            CHANGE.without("products")
            .products("9991000002389")
            .technical_resources("D417MLM8164")
            .location,
        ),
        ("controllable_resource", CONFIGURATION.location),
        (
            "technical_resource",
            CHANGE.without("products")
            .products("9991000002363")
            .location("C816417ST77")
            .technical_resources,
        ),
    ],
)
def test_identifiers_are_valid_and_differ(kind, use):
    ids = {testing.identifier(kind, number) for number in [*range(20), 10**9 - 1]}
    assert len(ids) == 21 and all(use(id).problems() == [] for id in ids)


@pytest.mark.parametrize(
    ("kind", "number"), [("malo", 1), ("partner", -1), ("partner", 10**9), ("partner", "1")]
)
def test_an_identifier_that_cannot_be_made(kind, number):
    with pytest.raises(reqote.ReqoteError, match="is no"):
        testing.identifier(kind, number)
