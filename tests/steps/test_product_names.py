"""A product's name as text stands for its digits, everywhere but in a file."""

import pytest

import reqote_builder as reqote
from reqote_builder import codes
from tests.support.requests import (
    CHANGE,
    EMPTY_CONFIGURATION,
    EMPTY_ESA,
    ENDPOINT,
    MALO,
    MELO,
    NELO,
    TR,
    empty_change,
    esa_gateway,
    found,
    refusal,
    threshold,
)

NAMED = [each for each in reqote.products.values() if each.constant]
AT_THE_METER = EMPTY_CONFIGURATION.location(MELO)
PLACES = {
    "ESA backend": EMPTY_ESA.location(MALO).backend_values,
    "ESA gateway": lambda product: esa_gateway(product=product),
    "ESA threshold": lambda product: esa_gateway(threshold(position=product)),
    "NB gateway": lambda e: AT_THE_METER.gateway_values(e, endpoint=ENDPOINT, self_service=False),
    "technology": lambda product: empty_change().products(product, "CONTROL_BOX_AT_RESOURCE"),
}


def outcome(builder):
    return builder.problems() or builder.build()


def said(builder):
    (problem,) = builder.problems()
    return problem.text


@pytest.mark.parametrize("place", PLACES)
def test_a_name_gives_the_message_or_the_advice_that_its_digits_give(place):
    other_enum = codes.GatewayProduct if place.startswith("ESA") else codes.EsaGatewayProduct
    own_enum = codes.EsaGatewayProduct if place.startswith("ESA") else codes.GatewayProduct
    for product in NAMED:
        _, enum, name = product.constant.split(".")
        spellings = [product.constant, f" {enum}.{name} ".upper()]
        if not (enum == other_enum.__name__ and name in own_enum.__members__):
            spellings += [name, name.lower()]
        expected = outcome(PLACES[place](product.code))
        assert [outcome(PLACES[place](each)) for each in spellings] == [expected] * len(spellings)


def test_the_dict_form_takes_names_and_stores_digits():
    stored = CHANGE.build().to_dict()
    assert reqote.from_dict(stored | {"products": ["Smart_Meter"]}).to_dict() == stored
    assert "SMART_METER" not in reqote.products


def test_a_name_beside_its_digits_is_a_duplicate():
    assert found(CHANGE.products("SMART_METER").problems()) == [("duplicate", "products[1]")]


@pytest.mark.parametrize(
    ("builder", "advice"),
    [
        (empty_change().products("SMART_METR"), "Did you mean 'SMART_METER'?"),
        (empty_change().products("smart meter"), "Did you mean 'SMART_METER'?"),
        (empty_change().products("Quantity.SMART_METER"), "Did you mean 'SMART_METER'?"),
        (
            empty_change()
            .location(NELO)
            .technical_resources(TR)
            .products("CONTROL_BOX_AT_RESORCE"),
            "Did you mean 'CONTROL_BOX_AT_GRID_LOCATION'?",
        ),
        (
            empty_change("LF").customer("A", email="a@example.org").products("TRANSFORMR"),
            "Use SMART_METER or CONVENTIONAL_RLM_METER.",
        ),
        (
            PLACES["ESA backend"]("MARKET_LOCATION_REACTIVE_LOADPROFILE"),  # that one has expired
            "Did you mean 'MARKET_LOCATION_LOAD_PROFILE'?",
        ),
        (PLACES["ESA threshold"]("FEEDIN_POWER"), "quantity. Did you mean 'FEED_IN_POWER'?"),
        (PLACES["ESA gateway"]("Pizza"), "which you find with products.search()."),
        (AT_THE_METER.backend_values("VALUES"), "so ask the MSB for a code."),
    ],
)
def test_an_unknown_name_gets_the_nearest_that_fits(builder, advice):
    assert advice in said(builder)


def test_an_id_is_not_taken_for_a_name():
    assert "looks like a Netzlokation" in said(empty_change().products(NELO))


def test_advice_for_a_dict_has_the_bare_name():
    data = CHANGE.build().to_dict() | {"location": NELO, "technical_resources": [TR]}
    error = refusal(reqote.from_dict, data | {"products": ["CONTROL_BOX_AT_RESOURCE"]})
    assert "Order CONTROL_BOX_AT_GRID_LOCATION (9991000002389)" in str(error)


def test_a_file_must_have_the_digits():
    content = reqote.Interchange(CHANGE.build(), created_at=CHANGE.build().created_at).to_bytes()
    report = reqote.check(content.replace(b"9991000002305", b"SMART_METER"))
    assert found(report.problems) == [("syntax", "products[0]")]
