import json

import attrs
import pytest
from hypothesis import given

import reqote_builder as reqote
from tests.support.dicts import paths, with_value
from tests.support.junk import JUNK
from tests.support.requests import (
    CHANGE,
    DRAFT,
    EMPTY_CONFIGURATION,
    ENDPOINT,
    ESA,
    MELO,
    SUPPLIER_CHANGE,
    TAKEOVER,
    THEM,
    US,
    esa_gateway,
    found,
    refusal,
    threshold,
)
from tests.support.strategies import builders

GATEWAY = esa_gateway(threshold("20.50", -1)).build().to_dict()


@given(builders())
def test_the_dict_is_json_and_rebuilds_the_message(builder):
    message = builder.build()
    stored = json.loads(json.dumps(message.to_dict()))
    assert stored == message.to_dict()
    assert reqote.from_dict(stored) == message
    assert stored == message.to_dict()


def test_the_keys_are_the_steps():
    assert SUPPLIER_CHANGE.products("9991000002313").build().to_dict() == {
        "use_case": "technology_change",
        "role": "LF",
        "version": "1.3c",
        "created_at": "2026-10-05T12:00:00+02:00",
        "document_number": "D1",
        "message_reference": "M1",
        "sender": US,
        "receiver": THEM,
        "location": MELO,
        "window": {"start": "2027-02-01T00:00:00+01:00", "end": "2027-05-01T00:00:00+02:00"},
        "products": ["9991000002305", "9991000002313"],
        "customer": {"name": "Verwaltung", "email": "v@example.org", "mobile": "+491715550100"},
        "power_of_attorney": {"url": "https://example.org/v", "password": "s3cr3t"},
    }
    assert GATEWAY["gateway_values"]["thresholds"] == [
        {"position": "9991000001274", "upper": "20.50", "lower": "-1"}
    ]


@pytest.mark.parametrize(
    ("path", "value", "rule", "field", "words"),
    [
        (["use_case"], "esa", "choice", "use_case", "esa_values"),
        (["role"], "NB", "unknown-key", "role", "no key here"),
        (["notes"], "x", "unknown-key", "notes", "Did you mean 'note'?"),
        (["contact", "emial"], "x", "unknown-key", "contact.emial", "Did you mean 'email'?"),
        (["contact"], {"nme": "A"}, "unknown-key", "contact.nme", "Did you mean 'name'?"),
        (["contact"], {"email": "a@b.c"}, "missing", "contact.name", "missing"),
        (["contact"], "Technik", "wrong-type", "contact", "object"),
        (["contact", "name"], 5, "wrong-type", "contact.name", "int"),
        (["document_number"], 17, "wrong-type", "document_number", "int"),
        (["start"], None, "missing", "start", "Add the key 'start'."),
        (["gateway_values", "thresholds"], "ab", "wrong-type", "gateway_values.thresholds", "list"),
        (
            ["gateway_values", "thresholds", 0, "uper"],
            1,
            "unknown-key",
            "gateway_values.thresholds[0].uper",
            "'upper'",
        ),
    ],
)
def test_faults_come_with_their_path(path, value, rule, field, words):
    (problem,) = refusal(reqote.from_dict, with_value(GATEWAY, path, value)).problems
    assert (problem.rule, problem.field) == (rule, field)
    assert words in problem.text


def test_faults_of_keys_and_of_values_come_together():
    data = dict(GATEWAY, reciever=THEM, start="morgen")
    del data["receiver"]
    assert found(refusal(reqote.from_dict, data).problems) == [
        ("unknown-key", "reciever"),
        ("time", "start"),
    ]


def test_text_is_not_taken_for_a_flag_or_a_list():
    builder = EMPTY_CONFIGURATION.location(MELO)
    builder = builder.gateway_values("9991000000812", endpoint=ENDPOINT, self_service=True)
    data = with_value(builder.build().to_dict(), ["gateway_values", "self_service"], "false")
    assert "has the type str" in str(refusal(reqote.from_dict, data))
    data = CHANGE.build().to_dict() | {"products": "9991000002305"}
    assert found(refusal(reqote.from_dict, data).problems) == [("wrong-type", "products")]


@pytest.mark.parametrize("data", [GATEWAY, SUPPLIER_CHANGE.build().to_dict()])
def test_junk_anywhere_gives_a_message_or_a_refusal(data):
    for junk in JUNK:
        assert refusal(reqote.from_dict, junk).problems
        for path, _ in paths(data):
            try:
                assert reqote.from_dict(with_value(data, path, junk)).to_edifact()
            except reqote.InvalidRequest as error:
                assert "s3cr3t" not in str(error)


@pytest.mark.parametrize("builder", [TAKEOVER, SUPPLIER_CHANGE, DRAFT])
def test_the_dict_holds_only_built_in_types(builder):
    data = builder.build().to_dict()
    assert repr(data) == repr(json.loads(json.dumps(data)))


def test_null_is_absent_at_every_level():
    data = with_value(GATEWAY, ["contact", "fax"], None) | {"note": None, "version": None}
    assert reqote.from_dict(data) == reqote.from_dict(GATEWAY)
    assert found(refusal(reqote.from_dict, data | {"notte": None}).problems) == [
        ("unknown-key", "notte")
    ]


def test_problems_and_reports_are_json():
    report = reqote.check("x")
    stored = json.loads(json.dumps(report.to_dict()))
    assert stored == {"ok": False, "problems": [attrs.asdict(report.problems[0])]}
    assert repr(stored) == repr(report.to_dict())


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        (
            {"contact": {"email": "nonsense"}},
            [("missing", "contact.name"), ("email", "contact.email")],
        ),
        (
            {"contact": {"name": "A€", "emial": "a@example.org"}},
            [("unknown-key", "contact.emial"), ("character", "contact.name")],
        ),
        (
            {
                "gateway_values": {
                    "product": "1",
                    "endpoint": {"uri": "€", "ipv6_uri": "[::1]:1", "issuer": "A"},
                }
            },
            [
                ("identifier", "gateway_values.product"),
                ("character", "gateway_values.endpoint.uri"),
                ("missing", "gateway_values.endpoint.subject"),
            ],
        ),
    ],
    ids=["missing part", "mistyped key", "nested"],
)
def test_one_faulty_part_hides_no_other(change, expected):
    assert found(refusal(reqote.from_dict, ESA.build().to_dict() | change).problems) == expected
