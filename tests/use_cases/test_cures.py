"""Following an error's advice gets the user what they wanted."""

import re
from unittest.mock import Mock

import pytest
from attrs import evolve

import reqote_builder as reqote
from reqote_builder.codes import (
    EsaBackendProduct,
    EsaGatewayProduct,
    GatewayProduct,
    Quantity,
    TechnologyProduct,
)
from reqote_builder.steps import product_fit
from tests.support.requests import (
    CHANGE,
    CONFIGURATION,
    EMPTY_CONFIGURATION,
    EMPTY_ESA,
    ENDPOINT,
    ESA,
    MALO,
    MELO,
    NELO,
    SUPPLIER_CHANGE,
    TR,
    empty_change,
    esa_gateway,
    found,
    refusal,
    threshold,
)
from tests.use_cases.mistakes import AT_MELO, at_endpoint, gateway

PEM = "-----BEGIN CERTIFICATE-----\nMIIBszCCAVmgAwIBAg==\n-----END CERTIFICATE-----"
GRID_STATE = GatewayProduct.GRID_STATE_EVERY_15_MINUTES
VOLTAGE = threshold(253, 207, Quantity.VOLTAGE_L1)


def with_gateway(builder, product=GRID_STATE, *thresholds):
    parts = {"endpoint": ENDPOINT, "self_service": False, "thresholds": thresholds}
    return builder.gateway_values(product, **parts)


CURES = {
    "another step": (AT_MELO.backend_values(GRID_STATE), "Order it with gateway_values(...),"),
    "another step and location": (
        EMPTY_CONFIGURATION.location(MALO).backend_values(GRID_STATE),
        "with gateway_values(...). Pass the ID of a Messlokation",
    ),
    "an ESA's code for the same values": (
        gateway(EsaGatewayProduct.FEED_IN_ONCE),
        "Order codes.GatewayProduct.FEED_IN_ONCE (9991000000903), which has the same name",
    ),
    "an NB's code for the same values": (
        esa_gateway(product=GatewayProduct.FEED_IN_ONCE),
        "codes.EsaGatewayProduct.FEED_IN_ONCE (9991000001208)",
    ),
    "the same name in another step": (
        AT_MELO.backend_values(EsaGatewayProduct.FEED_IN_ONCE),
        "(9991000000903), which has the same name, with gateway_values(...)",
    ),
    "the control box of another location": (
        empty_change()
        .location(NELO)
        .technical_resources(TR)
        .products(TechnologyProduct.CONTROL_BOX_AT_RESOURCE),
        "CONTROL_BOX_AT_GRID_LOCATION (9991000002389)",
    ),
    "a load profile for an NB": (
        gateway(EsaGatewayProduct.CONSUMPTION_LOAD_PROFILE),
        "Only an ESA can ask for it, with esa_values(...)",
    ),
    "another use case": (
        gateway(TechnologyProduct.SMART_METER),
        "another request, with technology_change(...) and products(...)",
    ),
    "an ESA as role": (empty_change("esa").products("9991000002305"), "with esa_values(...)"),
    "another location": (CONFIGURATION.location(NELO), "ID of a Steuerbare Ressource to location"),
    "positions for two locations": (with_gateway(CONFIGURATION), "Send two requests"),
    "changes for two locations": (
        CHANGE.products(TechnologyProduct.CONTROL_BOX_AT_RESOURCE),
        "send two requests",
    ),
    "values for two locations": (
        ESA.gateway_values(EsaGatewayProduct.FEED_IN_ONCE, endpoint=ENDPOINT),
        "send two requests",
    ),
    "one product for another location": (
        EMPTY_ESA.location(MELO).backend_values(EsaBackendProduct.MARKET_LOCATION_ENERGY),
        "[41]. Pass the ID of a Marktlokation",
    ),
    "no position, and an empty chapter": (AT_MELO, "Add gateway_values(...)."),
    "no position for an ESA": (
        EMPTY_ESA.location(MELO),
        "Add backend_values(...) or gateway_values(...).",
    ),
    "a quantity as product": (gateway(Quantity.FREQUENCY), "GRID_STATE_THRESHOLD"),
    "a product as quantity": (esa_gateway(threshold(position=GRID_STATE)), "Find a quantity"),
    "another product's quantity": (esa_gateway(VOLTAGE), "GRID_STATE_THRESHOLD (9991000000870)"),
    "thresholds for a plain product": (
        with_gateway(AT_MELO, GRID_STATE, VOLTAGE),
        "or order codes.GatewayProduct.GRID_STATE_THRESHOLD",
    ),
    "words as product": (gateway("grid state"), "products.search()"),
    "a whole search": (gateway(reqote.products.search("voltage")), "Pass a single product"),
    "a part of an endpoint": (at_endpoint(subject=None), "Pass it to Endpoint()."),
    "one limit": (esa_gateway(threshold(lower=None)), "out of reach. Pass it to Threshold()."),
    "watts": (esa_gateway(threshold(2_000_000)), "Pass it in kW."),
    "a schedule": (EMPTY_CONFIGURATION.switching_times(definition="22:00-06:00"), "by UTILTS"),
    "a curve": (EMPTY_CONFIGURATION.power_curve(definition={"22:00": 4.2}), "by UTILTS"),
    "a certificate": (at_endpoint(issuer=PEM), "CN = Beispiel.CA"),
    "another's number": (CONFIGURATION.replaces(document="A", transaction="V-1"), "(CNI)"),
    "a list of products": (empty_change().products(["9991000002305"]), "* before the list"),
    "a long password": (
        SUPPLIER_CHANGE.power_of_attorney("https://example.org/v", password="x" * 18),
        "set one that fits",
    ),
}


@pytest.mark.parametrize(("builder", "cure"), CURES.values(), ids=CURES)
def test_an_error_names_the_cure(builder, cure):
    (problem,) = builder.problems()
    assert cure in problem.text
    assert not re.search("Shorten it|Replace it|ask the MSB for a code", problem.text)


def test_the_products_are_gone_through_once_however_many_do_not_fit(monkeypatch):
    monkeypatch.setattr(product_fit, "_codes_in", look_up := Mock(wraps=product_fit._codes_in))
    problems = CHANGE.products(*[TechnologyProduct.CONTROL_BOX_AT_RESOURCE] * 50).problems()
    assert ["send two requests" in each.text for each in problems] == [True] * 50
    assert look_up.call_count == 1


def test_a_dict_is_told_the_name_and_the_digits():
    data = gateway(GRID_STATE).build().to_dict()
    data["gateway_values"]["product"] = "9991000001208"
    assert "Order FEED_IN_ONCE (9991000000903), which" in str(refusal(reqote.from_dict, data))


def test_an_empty_control_channel_is_told_its_product():
    data = CONFIGURATION.build().to_dict() | {"control_channel": {}}
    assert "It is always 9991000000739." in str(refusal(reqote.from_dict, data))


@pytest.mark.parametrize(
    "name",
    [
        PEM.replace("\n", ""),
        "MIIBszCCAVmgAwIBAg==",
        r"C:\certs\emt.pem",
        "Beispiel.CA",
        "issuer=C = DE, CN = Beispiel.CA",
        "<Name(CN=Beispiel.CA)>",
    ],
)
def test_what_is_no_distinguished_name(name):
    warnings = at_endpoint(issuer=name).build().warnings
    assert found(warnings) == [("certificate", "gateway_values.endpoint.issuer")]


@pytest.mark.parametrize(
    "name", ["SERIALNUMBER = 3, C = DE, CN = A.CA", "/C=DE/CN=A", "2.5.4.5=#130133,cn=A\\, B"]
)
def test_any_notation_of_a_distinguished_name_is_silent(name):
    assert not esa_gateway(threshold(), endpoint=evolve(ENDPOINT, subject=name)).problems()
