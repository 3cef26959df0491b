"""What stands for a plain value gives what that gives, and nothing makes a step raise."""

import pickle
from datetime import date
from decimal import Decimal
from enum import Enum

import numpy
import pytest

import reqote_builder as reqote
from tests.support.junk import Broken, Proxy
from tests.support.requests import (
    BILLING,
    CHANGE,
    DAY,
    EMPTY_CONFIGURATION,
    ENDPOINT,
    MALO,
    MELO,
    US,
    empty_change,
    esa_gateway,
    found,
    threshold,
)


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


@pytest.mark.parametrize("disguise", [subclass_of, member_for, Proxy])
@pytest.mark.parametrize(("use", "value"), USES.values(), ids=USES)
def test_it_builds_what_the_plain_value_builds_and_leaves_no_trace(use, value, disguise):
    message = use(disguise(value)).build()
    assert message == use(value).build() and b"tests." not in pickle.dumps(message)


def test_a_dict_of_proxies():
    stored = CHANGE.build().to_dict()
    assert reqote.from_dict({key: Proxy(value) for key, value in stored.items()}) == CHANGE.build()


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
