"""`reqote products`."""

import json
import os

import pytest

import reqote_builder as reqote
from tests.support.command import run
from tests.support.requests import MELO, NELO, SR


def test_products():
    assert run("products", "wandler")[:2] == (
        0,
        b"9991000002321  Einbau Wandler (chapter 7.1; Messlokation; by NB)\n"
        b"    TRANSFORMER: The MSB fits an instrument transformer.\n",
    )
    assert run("products", "toaster")[:2] == (1, b"")
    ascii_only = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    lines = run("products", env=os.environ | ascii_only)[1].splitlines()
    assert len(lines) == 2 * len(reqote.products)


def test_products_with_one_name_show_what_sets_them_apart():
    lines = run("products", "tranche")[1].decode().splitlines()
    assert [line.partition("(")[2] for line in lines[::2]] == [
        "mandatory; chapter 4.6.1; Tranche; by ESA; from 2024-08-06)",
        "optional; chapter 4.6.1; Tranche; by ESA; from 2023-10-01)",
    ]
    assert lines[1].endswith("Every MSB must offer it.") and lines[3].endswith("may refuse it.")
    (found,) = json.loads(run("products", "frequenz", "--json")[1])
    assert (found["code"], found["unit"], found["chapters"]) == ("9991000001034", "Hz", ["4.7.2"])
    assert found["description"] == "Frequency"


@pytest.mark.parametrize(
    ("arguments", "call"),
    [
        (
            ["grid", "state", "threshold", "--role", "nb"],
            'configuration(role="NB").gateway_values(codes.GatewayProduct.GRID_STATE_THRESHOLD, '
            "endpoint=..., self_service=..., thresholds=...)",
        ),
        (["limit", "--location", NELO], "configuration(role=...).power_curve(definition=...)"),
        (
            ["wandler", "--location", MELO],
            'technology_change(role="NB").products(codes.TechnologyProduct.TRANSFORMER)',
        ),
        (
            ["Energiemenge", "--role", "ESA"],
            "esa_values().backend_values(codes.EsaBackendProduct.MARKET_LOCATION_ENERGY)",
        ),
    ],
)
def test_a_filter_shows_the_call(arguments, call):
    assert run("products", *arguments)[1].decode().splitlines()[2:3] == [f"    {call}"]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["grid", "Zebra"], "has the word 'Zebra'"),
        (["Einbau", "eines", "Zebras"], "has the word 'Zebras'"),
        (["feed-in", "Wandler"], "'Wandler' together with 'feed-in'"),
        (["quadrant", "--role", "NB"], "Only quantities have the word 'quadrant'"),
        (["Wandler", "--role", "LF"], "for --role LF has the word 'Wandler'"),
        (["--role", "ESA", "--location", SR], f"No product for --role ESA --location {SR}"),
    ],
)
def test_it_says_why_nothing_was_found(arguments, words):
    status, _, errors = run("products", *arguments)
    assert status == 1 and words in errors


def test_a_bad_location_is_a_wrong_call():
    status, _, errors = run("products", "--location", "12")
    assert status == 2 and "has 2 digits" in errors


def test_json_says_where_each_goes():
    listed = json.loads(run("products", "voltage", "--json")[1])
    assert [(each["use_case"], each["step"], each["constant"]) for each in listed[:2]] == [
        ("configuration", "gateway_values", "codes.GatewayProduct.GRID_STATE_VOLTAGE"),
        (None, None, "codes.Quantity.VOLTAGE_L1"),
    ]


def test_a_quantity_shows_its_name():
    assert b"in Hz; codes.Quantity.FREQUENCY)\n" in run("products", "frequency")[1]


def test_a_person_gets_the_loose_hits_below_the_exact_ones():
    shown = run("products", "power", "--role", "LF")[1].decode()
    exact, loose = shown.split("A looser search also finds:")
    assert "9991000000721" in exact and "9991000000721" not in loose
    assert "VALUE_ADDED_EVERY_15_MINUTES" in loose and "GRID_STATE" not in shown
    listed = json.loads(run("products", "power", "--role", "LF", "--json")[1])
    assert [each["code"] for each in listed] == ["9991000000721"]
