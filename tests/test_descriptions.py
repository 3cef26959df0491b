"""Each product says what it delivers, wherever it shows."""

import ast
import inspect
from itertools import pairwise

import pytest

import reqote_builder as reqote
from reqote_builder import codes
from reqote_builder.market.products import data_file
from scripts import describe_products
from tests.support.command import run
from tests.support.requests import CHANGE

PAGE = describe_products.PAGE.read_text("utf-8")


def hover_texts():
    enums = [each for each in ast.parse(inspect.getsource(codes)).body if hasattr(each, "bases")]
    return {
        member.value.value: " ".join(text.value.value.split())
        for enum in enums
        for member, text in pairwise(enum.body)
        if isinstance(member, ast.Assign)
    }


def test_every_product_has_a_description_and_none_is_left_over():
    keys = {(e.constant or e.step).rpartition(".")[2] for e in reqote.products.values()}
    assert keys == data_file("descriptions").keys()


def test_the_copies_are_current():
    """If this fails, run scripts/describe_products.py."""
    source = describe_products.CODES.read_text("utf-8")
    assert describe_products.with_docstrings(source) == source
    assert describe_products.with_tables(PAGE) == PAGE


def test_the_hover_and_the_page_say_what_comes_and_who_may_refuse():
    hovers = hover_texts()
    for each in reqote.products.values():
        row = next(line for line in PAGE.splitlines() if line.endswith(f"| {each.code} |"))
        for text in [row, hovers[each.code]] if each.constant else [row]:
            assert each.description in text
            assert ("may refuse" in text) == (each.mandatory is False)
    assert sum("may refuse" in text for text in hovers.values()) == 25
    assert all(reqote.products[code].name in text for code, text in hovers.items())


@pytest.mark.parametrize(
    ("member", "words"),
    [
        (codes.GatewayProduct.GRID_STATE_DAILY_PER_MINUTE, "of each minute, sent daily"),
        (codes.EsaGatewayProduct.VALUE_ADDED_ONCE, "active and reactive energy"),
        (codes.EsaBackendProduct.MARKET_LOCATION_READINGS_RAW, "unchecked, daily by 09:30"),
        (codes.EsaBackendProduct.MARKET_LOCATION_REACTIVE_LOAD_PROFILE, "expired on 2024-01-01"),
    ],
)
def test_what_a_product_delivers(member, words):
    assert words in reqote.products[member].description


def test_no_interval_is_promised_for_the_amount_of_energy():
    description = reqote.products[codes.EsaBackendProduct.MARKET_LOCATION_ENERGY].description
    assert not {"daily", "monthly", "yearly"} & set(description.split())


def test_a_message_and_its_quote_say_what_is_ordered():
    file, sentence = reqote.Interchange(CHANGE.build()), "The MSB fits a smart metering system."
    (line,) = (each for each in CHANGE.build().explain().splitlines() if sentence in each)
    assert "PIA+5+9991000002305" in line and "Einbau iMS" in line
    for content in (file.to_bytes(), reqote.testing.quote(file)):
        assert sentence.encode() in run("show", "-", stdin=content)[1]


def test_only_at_a_messlokation_may_an_rlm_meter_be_an_hour_later():
    for product in reqote.products.values():
        if "11:00" in product.description:
            assert ("12:00" in product.description) == (product.levels == ("Messlokation",))
