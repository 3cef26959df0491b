import json

import pytest
from hypothesis import given, settings
from jsonschema import Draft202012Validator

import reqote_builder as reqote
from tests.support.dicts import paths, with_value
from tests.support.requests import BILLING, ROOT, esa_gateway, found, refusal, threshold
from tests.support.strategies import builders

SCHEMA = reqote.json_schema()
VALIDATOR = Draft202012Validator(SCHEMA)
STORED = [
    pytest.param(json.loads(path.read_text("utf-8")), id=path.stem)
    for path in sorted(ROOT.glob("tests/stored/*/*.json"))
]


def keys(schema):
    for key, value in schema.get("properties", {}).items():
        yield key, value
        yield from keys(value.get("items", value))


def test_it_is_a_schema_with_a_description_on_every_key():
    Draft202012Validator.check_schema(json.loads(json.dumps(SCHEMA)))
    described = [pair for use_case in SCHEMA["oneOf"] for pair in keys(use_case)]
    assert len(described) > 150
    assert [key for key, value in described if " " not in value["description"]] == []


@settings(max_examples=40)
@given(builders())
def test_it_takes_what_was_stored(builder):
    VALIDATOR.validate(builder.build().to_dict())


@pytest.mark.parametrize("data", STORED)
def test_it_takes_every_other_way_of_saying_a_value_that_builds(data):
    (schema,) = (each for each in SCHEMA["oneOf"] if each["title"] == data["use_case"])
    validator = Draft202012Validator(schema)
    for path, value in paths(data):
        spellings = (
            [f" {value.swapcase()} ", value.isdigit() and int(value)] if type(value) is str else []
        )
        for other in [None, 12, "3", "zc5", "Quarter_Hour", *spellings]:
            changed = with_value(data, path, other)
            try:
                reqote.from_dict(changed)
            except reqote.InvalidRequest:
                continue
            validator.validate(changed)


@pytest.mark.parametrize(
    "change",
    [
        {"strat": "2027-02-01"},
        {"note": "of another use case"},
        {"use_case": "billing"},
        {"location": None},
        {"sender": ["9900259000002"]},
        {"start": 20270201},
        {"contact": "Technik"},
        {"contact": {"name": 5}},
        {"contact": {"name": "A", "emial": "a@b.c"}},
    ],
    ids=str,
)
def test_it_refuses_unknown_keys_and_wrong_shapes(change):
    assert not VALIDATOR.is_valid(BILLING.build().to_dict() | change)


@pytest.mark.parametrize(
    ("use_case", "path", "enum"),
    [
        ("esa_values", "backend_values", reqote.codes.EsaBackendProduct),
        ("esa_values", "gateway_values product", reqote.codes.EsaGatewayProduct),
        ("configuration", "gateway_values product", reqote.codes.GatewayProduct),
        ("configuration", "gateway_values thresholds position", reqote.codes.Quantity),
        ("technology_change", "products", reqote.codes.TechnologyProduct),
    ],
)
def test_it_offers_the_names_and_admits_any_code(use_case, path, enum):
    (schema,) = (each for each in SCHEMA["oneOf"] if each["title"] == use_case)
    for key in path.split():
        schema = schema["properties"][key]
        schema = schema.get("items", schema)
    assert set(schema["anyOf"][0]["enum"]) == enum.__members__.keys()
    assert all(map(Draft202012Validator(schema).is_valid, ["9991000009998", 1, "smart_meter"]))


def test_a_key_of_another_use_case_is_passed_over_if_it_is_null():
    message = esa_gateway(threshold()).build()
    data = message.to_dict() | {"role": None, "window": None, "control_channel": None}
    data["gateway_values"]["self_service"] = None
    VALIDATOR.validate(data)
    assert reqote.from_dict(data) == message
    for path, value in [(["role"], "NB"), (["strat"], None), (["contact", "role"], None)]:
        wrong = with_value(data, path, value)
        assert not VALIDATOR.is_valid(wrong)
        assert found(refusal(reqote.from_dict, wrong).problems) == [("unknown-key", ".".join(path))]


def test_the_key_for_editors_is_passed_over():
    data = {"$schema": "request.schema.json"} | BILLING.build().to_dict()
    VALIDATOR.validate(data)
    assert reqote.from_dict(data) == BILLING.build()

    in_a_step = data | {"contact": data["contact"] | {"$schema": "contact.json"}}
    assert not VALIDATOR.is_valid(in_a_step)
    assert found(refusal(reqote.from_dict, in_a_step).problems) == [
        ("unknown-key", "contact.$schema")
    ]
