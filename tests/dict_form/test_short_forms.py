"""A step with a single product need not name it."""

import numpy
import pytest
from jsonschema import Draft202012Validator

import reqote_builder as reqote
from tests.support.batches import messages_in
from tests.support.requests import CONFIGURATION, EMPTY_CONFIGURATION, found, refusal

VALIDATOR = Draft202012Validator(reqote.json_schema())
STORED = CONFIGURATION.build().to_dict()
WITH_CHANNEL = CONFIGURATION.control_channel()


@pytest.mark.parametrize(
    ("change", "builder"),
    [
        ({"switching_times": {"definition": "ABC"}}, CONFIGURATION),
        ({"switching_times": {"definition": "ABC", "product": None}}, CONFIGURATION),
        ({"power_curve": {"definition": "EV"}}, CONFIGURATION.power_curve(definition="EV")),
        ({"control_channel": True}, WITH_CHANNEL),
        ({"control_channel": {"product": "9991000000739"}}, WITH_CHANNEL),
        ({"control_channel": False}, CONFIGURATION),
    ],
    ids=str,
)
def test_a_short_form_builds_and_fits_the_schema(change, builder):
    assert reqote.from_dict(STORED | change) == builder.build()
    VALIDATOR.validate(STORED | change)


def test_a_flag_from_a_data_frame():
    assert reqote.from_dict(STORED | {"control_channel": numpy.True_}) == WITH_CHANNEL.build()


@pytest.mark.parametrize(
    ("change", "problem"),
    [
        ({"control_channel": {}}, ("missing", "control_channel.product")),
        ({"control_channel": {"product": None}}, ("missing", "control_channel.product")),
        ({"control_channel": "false"}, ("wrong-type", "control_channel")),
        ({"control_channel": 1}, ("wrong-type", "control_channel")),
        ({"power_curve": {}}, ("missing", "power_curve.definition")),
        ({"power_curve": True}, ("wrong-type", "power_curve")),
    ],
    ids=str,
)
def test_nothing_else_orders_a_product(change, problem):
    assert found(refusal(reqote.from_dict, STORED | change).problems) == [problem]
    assert not VALIDATOR.is_valid(STORED | change)


def test_false_alone_is_no_position():
    data = STORED | {"switching_times": None, "control_channel": False}
    assert found(refusal(reqote.from_dict, data).problems) == [("missing", "switching_times")]


def test_the_short_columns(build):
    template = STORED | {"switching_times": None, "document_number": None, "control_channel": True}
    rows = (
        "document_number;switching_times.definition;control_channel\nD1;ABC;Nein\nD2;;ja\nD3;ABC;"
    )
    assert messages_in(build(rows, template=template)[1]) == [
        CONFIGURATION.build(),
        EMPTY_CONFIGURATION.control_channel().document_number("D2").build(),
        WITH_CHANNEL.document_number("D3").build(),
    ]


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("control_channel\nmaybe", "column control_channel: error: 'maybe' is neither yes nor no"),
        ("control_channel;control_channel.product\nja;", "given twice"),
        ("control_channel;control_channel.endpoint.uri\nja;x", "given twice"),
    ],
)
def test_a_mistake_with_the_flag(rows, words, build):
    status, _, errors = build(rows, template=STORED)
    assert status == 1 and words in errors
