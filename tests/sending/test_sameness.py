"""When two requests ask for the same, and how a difference is told."""

import pytest
from hypothesis import given

import reqote_builder as reqote
from reqote_builder.problems import WAIVABLE
from reqote_builder.sending.sameness import describe_changes, digest_form, read_digest
from tests.support.requests import (
    BILLING,
    CHANGE,
    CONFIGURATION,
    EMPTY_ESA,
    ESA,
    GRID,
    IN_1_3,
    MALO,
    OTHER_MALO,
    SUPPLIER_CHANGE,
    empty_change,
    esa_gateway,
    threshold,
)
from tests.support.strategies import builders

ONE, OTHER = "9991000001274", "9991000001282"
TRANCHE = EMPTY_ESA.tranche(MALO).backend_values("TRANCHE_LOAD_PROFILE")


def digest(builder):
    return digest_form(builder.build().request)


def changes(old, new):
    return describe_changes(old.build().to_edifact(), new.build().to_edifact())


SAME = {
    "references": (BILLING, BILLING.document_number("X").message_reference("Y")),
    "contact": (BILLING, BILLING.contact("Andere", phone="+49305550100")),
    "PIA recoded": (CONFIGURATION, CONFIGURATION.created_at(IN_1_3)),
    "LIN recoded": (ESA, ESA.created_at(IN_1_3)),
    "a Tranche": (TRANCHE, TRANCHE.created_at(IN_1_3)),
    "products": (
        CHANGE.products("TRANSFORMER"),
        empty_change().products("TRANSFORMER", "SMART_METER"),
    ),
    "thresholds": (
        esa_gateway(threshold(10, 1, ONE), threshold(20, 2, OTHER)),
        esa_gateway(threshold(20, 2, OTHER), threshold(10, 1, ONE)),
    ),
    "trailing zeros": (esa_gateway(threshold("10", "0")), esa_gateway(threshold("10.00", "0.0"))),
}


@pytest.mark.parametrize("name", SAME)
def test_what_is_written_differently_but_asks_for_the_same(name):
    one, other = SAME[name]
    assert one.build().to_edifact() != other.build().to_edifact()
    assert digest(one) == digest(other) and changes(one, other) == ""


DIFFERENT = {
    f"location was '{MALO}', and is now '{OTHER_MALO}'": (BILLING, BILLING.location(OTHER_MALO)),
    f"receiver was '9912345000002', and is now '{GRID}'": (BILLING, BILLING.receiver(GRID)),
    "note was not given, and is now 'eilt'": (ESA, ESA.note("eilt")),
    "products has gained '9991000002321'": (CHANGE, CHANGE.products("TRANSFORMER")),
    "power_of_attorney.password differs": (
        SUPPLIER_CHANGE,
        SUPPLIER_CHANGE.power_of_attorney("https://example.org/v", password="n3w"),
    ),
    (
        f"gateway_values.thresholds has lost 'position {ONE}, upper 100, lower 1', "
        f"and gained 'position {ONE}, upper 10, lower 1'"
    ): (esa_gateway(threshold(100)), esa_gateway(threshold(10))),
}


@pytest.mark.parametrize("words", DIFFERENT)
def test_what_differs_is_named(words):
    old, new = DIFFERENT[words]
    assert digest(old) != digest(new) and changes(old, new) == words


def test_limits_belong_to_their_quantity():
    one = esa_gateway(threshold(10, 1, ONE), threshold(20, 2, OTHER))
    assert digest(one) != digest(esa_gateway(threshold(20, 2, ONE), threshold(10, 1, OTHER)))


def test_of_many_differences_five_are_named():
    assert changes(ESA, SUPPLIER_CHANGE).count(";") == 5
    assert changes(ESA, SUPPLIER_CHANGE).endswith(" more differ")


@given(builders())
def test_a_request_is_the_same_as_its_file_and_its_json(builder):
    """Otherwise a request could be sent again although the record has it."""
    message = builder.build(waive=WAIVABLE)
    stored = reqote.from_dict(message.to_dict(), waive=WAIVABLE)
    assert read_digest(message.to_edifact()) == digest_form(message.request)
    assert digest_form(stored.request) == digest_form(message.request)
