import pytest
from freezegun import freeze_time

import reqote_builder as reqote
from reqote_builder import testing
from tests.support.junk import JUNK
from tests.support.orders import GATEWAY, devices, numbered, order, quoted
from tests.support.requests import BILLING, GAS_THEM, MALO, MELO, THEM, found, refusal
from tests.support.tracking import sent, track

METER, VALUES = devices().devices(1), order(15003).delivery("once")
FROM_THE_QUOTE = "in the quote, so ask the MSB to correct it."
(REFUSAL,) = reqote.read_answer(testing.refusal(sent(), "A01"))


def gateway(number=3, **parts):
    return devices().gateway(number, **GATEWAY | parts)


def declined(code, *changes, kind=15002):
    return numbered(reqote.decline(quoted(kind, *changes), code))


ERRORS = [
    (reqote.accept(BILLING), "wrong-type", "quote", "Pass a Tracked or an Answer"),
    (reqote.accept(REFUSAL), "missing", "quote", "IFTSTA"),
    (reqote.accept(track([sent()]).requests[0]), "missing", "quote", "the request is overdue"),
    (order(15004, "Z13:15004", "Z13:1"), "missing", "quote", "is no 15001"),
    (order(15004, "LIN+1'", "LIN+1'IMD++Z09'"), "not-allowed", "quote", "offers no position"),
    (
        order(15004, "++Q1", ""),
        "missing",
        "quote.number",
        f"{FROM_THE_QUOTE} The message needs it for RFF+AAG.",
    ),
    (order(15004, "Q1", "Q" * 71), "too-long", "quote.number", FROM_THE_QUOTE),
    (order(15004, "Q1", "Q€"), "character", "quote.number", FROM_THE_QUOTE),
    (order(15004, "Q1", "Q" * 70 + " "), "too-long", "quote.number", "71 characters"),
    (order(15004, "Q1", "Q1\u2003"), "character", "quote.number", "em space"),
    (order(15004, "Q1", "QA\u0308"), "character", "quote.number", "combining diaeresis"),
    (order(15004, THEM, "99"), "identifier", "quote.sender", FROM_THE_QUOTE),
    (
        order(15004, THEM, GAS_THEM),
        "power-only",
        "quote.sender",
        "order exists only for power [61]",
    ),
    (order(15004).document_number("O" * 36), "too-long", "document_number", "room for 35"),
    (order(15004).message_reference("M" * 15), "too-long", "message_reference", "room for 14"),
    (order(15004).interchange_reference("f9"), "reference", "interchange_reference", "lower-case"),
    (order(15004).created_at("2026-09-30T21:59Z"), "edition", "created_at", "Pass 2026-10-01"),
    (order(15004).created_at("9000-01-01"), "future", "created_at", "[494]"),
    (order(15004).without("strat"), "choice", "without", "Did you mean 'start'?"),
    (order(15004).contact("A", fax="+1"), "not-allowed", "contact", "without('contact')"),
    (order(15002).start("2027-03-01"), "not-allowed", "start", "no place in a 17005"),
    (order(15002, MALO, MELO), "wrong-kind", "quote.location", "[950]"),
    (order(15002, "312300", "311200"), "day-boundary", "quote.start", FROM_THE_QUOTE),
    (order(15002, "DTM+203", "DTM+1"), "missing", "quote.start", FROM_THE_QUOTE),
    (order(15003), "missing", "delivery", "'subscription'"),
    (order(15003).delivery("weekly"), "choice", "delivery", "'subscription' or 'once'"),
    (VALUES.start("2027-03-01T08:00Z"), "day-boundary", "start", "this order must start at 00:00"),
    (
        order(15003, "312300", "311200").delivery("once"),
        "day-boundary",
        "start",
        "start(...) replaces",
    ),
    (order(15003, "DTM+469", "DTM+1").delivery("once"), "missing", "start", "Add start(...)"),
    (order(15005, "RFF+ACW:P1'", ""), "missing", "price_sheet", "Add price_sheet(...)"),
    (order(15005, "DTM+472", "DTM+1"), "missing", "window.end", "window(...) replaces"),
    (order(15005).window("2027-03-01", "2027-03-01"), "window", "window.end", "not after"),
    (order(15001).devices(1), "missing", "contact", "Add contact(...)"),
    (METER.contact("A", email="a@b.de,c@d.de"), "email", "contact.email", "[567]"),
    (METER.start("2027-02-01T06:00+01:00"), "day-boundary", "start", "[UB3]"),
    (METER.devices(2), "choice", "devices[1]", "on offer. Take 1 or 3"),
    (METER.devices("1"), "duplicate", "devices[1]", "twice"),
    (METER.devices(3.0), "wrong-type", "devices[1]", "float"),
    (devices().devices(), "missing", "devices", "is empty"),
    (devices("LIN+2", "LIN+1").devices(1), "number", "quote.positions", FROM_THE_QUOTE),
    (devices("LIN+3++9990001000772", "LIN+"), "number", "quote.positions", "[531]"),
    (gateway().devices(1), "not-allowed", "gateway[0].number", "no position that is taken"),
    (gateway(1), "not-allowed", "gateway[0].number", "is no gateway [184]"),
    (gateway().gateway("3", **GATEWAY), "repeated-step", "gateway[1].number", "without('gateway')"),
    (gateway(sub_ca="x" * 513), "too-long", "gateway[0].sub_ca", "room for 512"),
    (gateway(common_name=None), "missing", "gateway[0].common_name", "Pass it to gateway()"),
    (gateway(apn="s3cr3t€"), "character", "gateway[0].apn", "the value has a character"),
    (declined("A04"), "choice", "code", "'A03' (the positions do not fit"),
    (declined("A01", kind=15003), "not-allowed", "quote", "let it lapse"),
    (declined("A01", THEM, GAS_THEM), "power-only", "quote.sender", "[27]"),
    (declined("A01").delivery("once"), "not-allowed", "delivery", "no place in a 21032"),
]
WARNINGS = [
    (devices(), "missing", "gateway", "Add gateway(3, ...)"),
    (gateway(time_server="ntp.example.org:123"), "uri", "gateway[0].time_server", "IP address"),
    (gateway(wake_up_port=70000), "uri", "gateway[0].wake_up_port", "65535"),
    (gateway(apn=" s3cr3t"), "not-kept", "gateway[0].apn", "blanks"),
    (METER.created_at("2026-10-08T22:01Z"), "past", "quote", "2026-10-09 00:00 German time"),
    (declined("A01").created_at("2026-11-01"), "past", "quote", "2026-10-16"),
    (devices("CAL:9", "CAL:1,250").devices(1), "mismatch", "quote", "'1,250'"),
    (VALUES.start("2027-01-31"), "mismatch", "start", "before 2027-02-01"),
    (order(15005).window("2027-01-01", "2027-03-01"), "mismatch", "window.start", "2027-02-01"),
]


@pytest.mark.parametrize(("builder", "rule", "field", "words"), ERRORS)
@pytest.mark.usefixtures("today")
def test_one_mistake_gives_one_error(builder, rule, field, words):
    error = refusal(builder.build)
    assert found(error.problems) == found(builder.problems()) == [(rule, field)]
    assert words in str(error) and "s3cr3t" not in str(error)


@pytest.mark.parametrize(("builder", "rule", "field", "words"), WARNINGS)
def test_a_risk_gives_one_warning(builder, rule, field, words):
    (warning,) = builder.build().warnings
    assert (warning.rule, warning.field) == (rule, field) and words in warning.text


def test_the_quote_number_is_written_as_the_msb_has_it():
    assert b"RFF+AAG: Q1 '" in order(15004, "Q1", " Q1 ").build().to_bytes()


def test_a_serial_number_of_160_bits_may_be_an_integer():
    written = gateway(serial_number=2**160 - 1).build().to_edifact()
    assert ":1461501637330902918203684832716283019655932542975'" in written


def test_every_problem_comes_at_once():
    builder = order(15001).devices(2).start("morgen").delivery("once").document_number("")
    fields = {"contact", "devices[0]", "start", "delivery", "document_number"}
    assert {problem.field for problem in refusal(builder.build).problems} == fields


def test_a_newer_edition_may_apply():
    with freeze_time("2027-10-01"):
        assert found(reqote.accept(quoted(15004)).problems()) == [("unknown-edition", "created_at")]


@pytest.mark.parametrize("junk", JUNK)
def test_junk_gives_problems_and_never_raises(junk):
    builders = [
        reqote.accept(junk),
        declined(junk),
        devices().devices(junk).start(junk).contact(junk).created_at(junk),
        devices().gateway(junk, **dict.fromkeys(GATEWAY, junk)).interchange_reference(junk),
        order(15003).delivery(junk).document_number(junk).message_reference(junk),
        order(15005).window(junk, junk).price_sheet(junk),
    ]
    assert all(refusal(builder.build).problems and repr(builder) for builder in builders)
