from datetime import date

import pytest

import reqote_builder as reqote
from reqote_builder.market.identifiers import MALO, MP_ID, NELO, PRODUCT, SR, TR, id_type_of

VALID = {
    "9900259000002": MP_ID,
    "9870013800007": MP_ID,
    "4012345000023": MP_ID,
    "41373559241": MALO,
    "E1688117482": NELO,
    "C816417ST77": SR,
    "D417MLM8164": TR,
    "9991000000713": PRODUCT,
}


@pytest.mark.parametrize(("text", "kind"), VALID.items())
def test_published_ids_are_recognised_and_their_check_digits_hold(text, kind):
    assert id_type_of(text) is kind
    assert kind.check_digit(text) == text[-1]


@pytest.mark.parametrize(
    "text", ["41373559241\n", "01373559241", "４1373559241", "E168811748A", ""]
)
def test_near_misses_are_no_ids(text):
    assert id_type_of(text) is None


def test_every_listed_product_has_its_check_digit():
    assert len(reqote.products) == 95
    assert {id_type_of(code) for code in reqote.products} == {PRODUCT}
    assert [c for c in reqote.products if PRODUCT.check_digit(c) != c[-1]] == []


def test_a_product_is_found_by_its_printed_code():
    product = reqote.products["9991 00000 091 1"]
    assert product.name == "Messlokation, Ist-Einspeisung, Schwellwert"
    assert (product.chapters, product.levels) == (("4.4",), ("Messlokation",))
    assert (product.roles, product.threshold_chapter) == (("NB", "LF"), "4.7.1")
    assert reqote.products.get("9991000000078") is None


def test_what_sets_products_apart():
    codes = "9991000003056", "9991000000747", "9991000001034", "9991000002305"
    assert [(p.mandatory, p.usable_from, p.unit) for p in map(reqote.products.get, codes)] == [
        (True, date(2024, 8, 6), None),
        (False, date(2023, 10, 1), None),
        (None, None, "Hz"),
        (None, None, None),
    ]


def test_a_threshold_position_keeps_all_its_chapters():
    assert reqote.products["9991000001092"].chapters == ("4.7.2", "4.7.4")


def test_the_list_names_its_version_and_source():
    assert reqote.products.version == "1.3c"
    assert repr(reqote.products) == "<95 products, version 1.3c>"
    assert "Codeliste der Konfigurationen" in reqote.products.source
