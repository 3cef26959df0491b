"""Valid builders to start from, and small helpers."""

from datetime import UTC, date, datetime
from pathlib import Path

import pytest

import reqote_builder as reqote

ROOT = Path(__file__).parents[2]

US, THEM, GRID = "9900259000002", "9912345000002", "9955555000008"
GAS_US, GAS_THEM = "9812345000004", "9870013800007"
GLN_US, GLN_THEM = "4012345000023", "4078901000029"
MALO, OTHER_MALO = "41373559241", "57685676748"
MELO = "DE00014545768S0000000000000003054"
NELO, SR, TR = "E1688117482", "C816417ST77", "D417MLM8164"
DAY = date(2027, 2, 1)

# A moment within each edition.
IN_1_2 = "2023-03-01T10:00Z"
IN_1_3 = "2024-03-01T10:00Z"
IN_1_3B = "2025-08-01T10:00Z"
IN_AHB_1_1 = "2026-03-02T10:00Z"
IN_AHB_1_2 = "2026-10-05T10:00Z"
TODAY = "2026-12-18T09:00Z"

ENDPOINT = reqote.Endpoint(
    uri="https://192.0.2.1:443", ipv6_uri="https://[2001:db8::1]:443", issuer="CN=A", subject="CN=B"
)
OLD_ENDPOINT = reqote.Endpoint(uri="https://192.0.2.1:443", issuer="CN=A", subject="CN=B")


def addressed(builder):
    builder = builder.sender(US).receiver(THEM).created_at(IN_AHB_1_2)
    return builder.document_number("D1").message_reference("M1")


def with_contact(builder):
    return addressed(builder).contact("Technik", email="t@example.org")


TAKEOVER = with_contact(reqote.device_takeover()).location(MELO).start(DAY)
UNDATED_BILLING = with_contact(reqote.msb_billing()).location(MALO)
BILLING = UNDATED_BILLING.start(DAY)
EMPTY_ESA = with_contact(reqote.esa_values()).start(DAY)
ESA = EMPTY_ESA.location(MALO).backend_values("9991000003056")
UNDATED_CONFIGURATION = with_contact(reqote.configuration(role="NB")).location(SR)
EMPTY_CONFIGURATION = UNDATED_CONFIGURATION.start(DAY)
CONFIGURATION = EMPTY_CONFIGURATION.switching_times("9991000000713", definition="ABC")


def empty_change(role="NB"):
    builder = addressed(reqote.technology_change(role=role))
    return builder.location(MELO).window(DAY, date(2027, 5, 1))


CHANGE = empty_change().products("9991000002305")
SUPPLIER_CHANGE = (
    empty_change("LF")
    .products("9991000002305")
    .customer("Verwaltung", email="v@example.org", mobile="+491715550100")
    .power_of_attorney("https://example.org/v", password="s3cr3t")
)
FIRST_EDITION = addressed(reqote.historic.mig_1_0()).created_at("2012-03-01T10:00Z")
DRAFT = addressed(reqote.historic.draft_1_2()).location(MALO)


def threshold(upper=10, lower=1, position="9991000001274"):
    return reqote.Threshold(position=position, upper=upper, lower=lower)


def esa_gateway(*thresholds, product="9991000001216", endpoint=ENDPOINT):
    builder = EMPTY_ESA.location(MELO)
    return builder.gateway_values(product, endpoint=endpoint, thresholds=thresholds)


def segments(builder, **options):
    """The message's segments, for values without an apostrophe."""
    return builder.build(**options).to_edifact().split("'")[:-1]


def utc(text):
    return text and datetime.fromisoformat(text).replace(tzinfo=UTC)


def found(problems):
    return [(problem.rule, problem.field) for problem in problems]


def refusal(function, *arguments, **options):
    with pytest.raises(reqote.InvalidRequest) as caught:
        function(*arguments, **options)
    return caught.value
