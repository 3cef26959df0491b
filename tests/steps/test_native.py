"""What stands for a plain value gives what that gives, and nothing makes a step raise."""

import pickle
from contextlib import chdir
from datetime import date, datetime
from decimal import Decimal
from enum import Enum
from pathlib import Path
from tempfile import TemporaryDirectory
from zoneinfo import ZoneInfo

import numpy
import pytest

import reqote_builder as reqote
from reqote_builder import testing
from tests.support.junk import Broken, Proxy
from tests.support.requests import (
    BILLING,
    CHANGE,
    DAY,
    EMPTY_CONFIGURATION,
    ENDPOINT,
    ESA,
    MALO,
    MELO,
    US,
    empty_change,
    esa_gateway,
    found,
    segments,
    threshold,
)
from tests.support.stories import ask, quote, track


class Markup(str):
    """As with markupsafe's, a method returns the subclass again."""

    def strip(self, characters=None):
        return Markup(str.strip(self, characters))

    def translate(self, table):
        return Markup(str.translate(self, table))

    def __str__(self):
        return self


def subclass_of(value):
    if type(value) is date:
        return type("Day", (date,), {})(value.year, value.month, value.day)
    kind = {str: Markup, bool: bool}.get(type(value)) or type("Number", (type(value),), {})
    return kind(value)


def member_for(value):
    return Enum("Values", {"A": value}, type=type(value)).A if type(value) in (str, int) else value


def plain_member_for(value):
    """Generators of models make such enums from a JSON Schema."""
    return Enum("Values", {"A": value}).A


def self_service(flag):
    builder = EMPTY_CONFIGURATION.location(MELO)
    return builder.gateway_values("GRID_STATE_ONCE", endpoint=ENDPOINT, self_service=flag)


USES = {
    "ID": (BILLING.location, f" {MALO} "),
    "ID as a number": (BILLING.sender, int(US)),
    "text": (BILLING.document_number, "A<1>"),
    "phone": (lambda number: BILLING.contact("A", phone=number), "030 5550100"),
    "e-mail": (lambda address: BILLING.contact("A", email=address), "a@example.org"),
    "day as text": (BILLING.start, "1.2.2027"),
    "day": (BILLING.start, DAY),
    "name": (empty_change().products, "smart_meter"),
    "step": (lambda name: BILLING.without(name).start(DAY), "start"),
    "integer": (lambda upper: esa_gateway(threshold(upper)), 7),
    "float": (lambda upper: esa_gateway(threshold(upper)), 7.5),
    "decimal": (lambda upper: esa_gateway(threshold(upper)), Decimal("7.50")),
    "flag": (self_service, True),
}


@pytest.mark.parametrize("disguise", [subclass_of, member_for, plain_member_for, Proxy])
@pytest.mark.parametrize(("use", "value"), USES.values(), ids=USES)
def test_it_builds_what_the_plain_value_builds_and_leaves_no_trace(use, value, disguise):
    message = use(disguise(value)).build()
    assert message == use(value).build() and b"tests." not in pickle.dumps(message)


def test_a_dict_of_proxies():
    stored = CHANGE.build().to_dict()
    assert reqote.from_dict({key: Proxy(value) for key, value in stored.items()}) == CHANGE.build()


def test_a_dict_of_members():
    def as_members(value):
        if isinstance(value, dict):
            return {key: as_members(part) for key, part in value.items()}
        return list(map(as_members, value)) if isinstance(value, list) else plain_member_for(value)

    for message in (CHANGE.build(), esa_gateway(threshold()).build()):
        assert reqote.from_dict(as_members(message.to_dict())) == message


SENT = ask(BILLING, "A1", 5)
OFFER = quote(SENT, "Q1", 6)


def codes_in(answer):
    return [reason.code for each in reqote.read_answer(answer) for reason in each.reasons]


def folders_after(write):
    with TemporaryDirectory() as folder, chdir(folder):
        write()
        return sorted(Path().iterdir())


ENTRIES = {
    "products[]": (lambda code: reqote.products[code], "9991000002321"),
    "in products": (lambda code: code in reqote.products, "9991000002321"),
    "search": (reqote.products.search, "Wandler"),
    "search by role": (lambda role: reqote.products.search(role=role), "ESA"),
    "search by location": (lambda id: reqote.products.search(location=id), MELO),
    "role": (lambda role: reqote.configuration(role=role).problems(), "LF"),
    "version": (lambda mig: BILLING.version(mig).build(), "1.3"),
    "waive": (lambda rule: BILLING.sender("9900496000001").build(waive=[rule]), "check-digit"),
    "one waiver": (lambda rule: reqote.check(SENT.to_bytes(), waive=rule).ok, "product"),
    "reference": (lambda text: reqote.Interchange(SENT.messages, reference=text).reference, "F1"),
    "record": (lambda name: folders_after(lambda: SENT.write(name)), "sent"),
    "gateway": (lambda name: folders_after(lambda: SENT.write("sent", gateway=name)), "as4"),
    "CONTRL": (lambda v: b":2.0a'" in reqote.check(SENT.to_bytes()).contrl(version=v), "2.0a"),
    "closed": (lambda number: track([SENT], [], 6, closed=[number]).requests[0].outcome, "A1"),
    "at": (lambda day: reqote.Outbox(SENT).track([], at=day).requests[0].todo, "2026-10-05"),
    "decline": (lambda code: reqote.decline(reqote.read_answer(OFFER)[0], code).problems(), "A02"),
    "identifier": (lambda kind: testing.identifier(kind, 1), "partner"),
    "rejection": (lambda code: codes_in(testing.rejection(SENT, code)), "Z16"),
    "refusal": (lambda code: codes_in(testing.refusal(SENT, code)), "A02"),
    "price": (lambda price: b"CAL:0.06:" in testing.quote(SENT, price), "0.06"),
}


@pytest.mark.parametrize("disguise", [member_for, plain_member_for])
@pytest.mark.parametrize(("use", "text"), ENTRIES.values(), ids=ENTRIES)
def test_a_member_counts_as_its_value_wherever_text_is_taken(use, text, disguise, today):
    assert use(disguise(text)) == use(text)


def test_a_value_that_raises_is_a_problem_without_its_text():
    def thresholds():
        yield threshold()
        raise KeyError("s3cr3t")

    builder = esa_gateway().without("gateway_values").location(Broken())
    builder = builder.gateway_values(
        "FEED_IN_THRESHOLD", endpoint=ENDPOINT, thresholds=thresholds()
    )
    assert found(problems := builder.problems()) == [
        ("wrong-type", "location"),
        ("wrong-type", "gateway_values.thresholds"),
    ]
    assert "raised KeyError" in problems[1].text and "s3cr3t" not in f"{problems}"


def test_waivers_from_an_array():
    waive = numpy.array(["check-digit", "product"])
    assert found(BILLING.location(int(MALO) + 1).build(waive=waive).warnings) == [
        ("check-digit", "location")
    ]


@pytest.mark.parametrize(("fold", "in_utc"), [(0, "202710310030"), (1, "202710310130")])
def test_a_subclass_keeps_which_of_a_repeated_hour_it_means(fold, in_utc):
    moment = type("Moment", (datetime,), {})(
        2027, 10, 31, 2, 30, tzinfo=ZoneInfo("Europe/Berlin"), fold=fold
    )
    assert f"DTM+76:{in_utc}?+00:303" in segments(ESA.start(moment))
