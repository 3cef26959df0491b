"""makotest and pydifact judge the orders for generated quotes and steps."""

from datetime import date

import makotest
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pydifact.segmentcollection import RawSegmentCollection

import reqote_builder as reqote
from reqote_builder import testing
from tests.support.orders import GATEWAY, ORDERED_AT
from tests.support.strategies import (
    EDITIONS,
    billings,
    configurations,
    esa_requests,
    takeovers,
    technology_changes,
)

TEXTS = st.text("aZ9ä+:?' ", min_size=1, max_size=35).map(str.strip).filter(bool)


@pytest.mark.filterwarnings("ignore::pydifact.exceptions.MissingImplementationWarning")
@pytest.mark.parametrize(
    "requests", [takeovers, billings, esa_requests, configurations, technology_changes]
)
@settings(max_examples=40)
@given(TEXTS, st.dates(date(2027, 1, 1), date(2040, 1, 1)), st.data())
def test_makotest_accepts_the_order_for_any_quote(requests, text, day, data):
    sent = reqote.Interchange(data.draw(requests(EDITIONS)).build())
    received = testing.quote(sent, created_at=ORDERED_AT)
    if has_gateway := data.draw(st.booleans()):
        received = received.replace(b"9990001000649", b"9990001000772")
    (answer,) = reqote.read_answer(received)
    builder = reqote.accept(answer)
    match answer.quote.pruefidentifikator:
        case "15001":
            builder = builder.contact(text, email="a@example.org", fax="+4930").start(day)
            if has_gateway:
                builder = builder.gateway(1, **dict.fromkeys(GATEWAY, text))
        case "15002" if data.draw(st.booleans()):
            builder = reqote.decline(answer, data.draw(st.sampled_from(["A01", "A02", "A03"])))
        case "15003":
            builder = builder.delivery(data.draw(st.sampled_from(["once", "subscription"])))
        case "15005":
            builder = builder.window(day, "2041-01-01").price_sheet(text)
    built = builder.document_number(text).created_at(ORDERED_AT).build()
    # It judges the envelope only without the UNA.
    report = makotest.validate_edifact(built.to_bytes()[9:], ORDERED_AT[:10])
    assert report.rules_applied
    assert [each.message for each in report.findings] == []
    assert RawSegmentCollection.from_str(built.to_edifact()).get_segment("BGM")[1] == text
