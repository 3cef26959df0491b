"""What the builders write. The expected segments follow the guides' layouts."""

from decimal import Decimal, localcontext

import pytest

import reqote_builder as reqote
from tests.support.requests import (
    BILLING,
    CHANGE,
    CONFIGURATION,
    DAY,
    EMPTY_CONFIGURATION,
    EMPTY_ESA,
    ENDPOINT,
    ESA,
    FIRST_EDITION,
    GAS_US,
    GLN_THEM,
    GLN_US,
    IN_1_3,
    IN_1_3B,
    IN_AHB_1_1,
    MALO,
    MELO,
    NELO,
    OLD_ENDPOINT,
    OTHER_MALO,
    SR,
    SUPPLIER_CHANGE,
    TAKEOVER,
    THEM,
    UNDATED_BILLING,
    US,
    esa_gateway,
    found,
    segments,
    threshold,
    with_contact,
)

SENDER = [f"NAD+MS+{US}::293", "CTA+IC+:Technik", "COM+t@example.org:EM"]
PARTNERS = [*SENDER, f"NAD+MR+{THEM}::293", "NAD+DP"]
CREATED = "DTM+137:202610051000?+00:303"
URIS = "FTX+Z17+++https?://192.0.2.1?:443:https?://[2001?:db8?:?:1]?:443"
OLD_URI = "FTX+Z17+++https?://192.0.2.1?:443"
CERTIFICATE = ["FTX+Z24+++CN=A", "FTX+Z23+++CN=B"]


def positions(builder):
    found = segments(builder)
    return found[next(n for n, s in enumerate(found) if s.startswith("LIN")) : -2]


def test_device_takeover():
    assert segments(TAKEOVER) == [
        "UNH+M1+REQOTE:D:10A:UN:1.3c",
        "BGM+311+D1",
        CREATED,
        "DTM+76:202701312300?+00:303",
        "RFF+Z13:35001",
        *PARTNERS,
        f"LOC+172+{MELO}",
        "LIN+1",
        "UNS+S",
        "UNT+14+M1",
    ]


@pytest.mark.parametrize(("step", "qualifier"), [("start", "203"), ("earliest_start", "469")])
def test_msb_billing(step, qualifier):
    assert segments(getattr(UNDATED_BILLING, step)(DAY))[1:5] == [
        "BGM+Z29+D1",
        CREATED,
        f"DTM+{qualifier}:202701312300?+00:303",
        "RFF+Z13:35002",
    ]


def test_esa_values_with_both_positions():
    builder = esa_gateway(threshold("207.22", -1)).backend_values("9991000000771").note("Eilt")
    assert segments(builder)[1:] == [
        "BGM+Z57+D1",
        CREATED,
        "DTM+76:202701312300?+00:303",
        "FTX+ACB+++Eilt",
        "RFF+Z13:35003",
        *PARTNERS,
        f"LOC+172+{MELO}",
        "LIN+1+Z67",
        "PIA+5+9991000000771:Z11",
        "LIN+1+Z68",
        "PIA+5+9991000001216:Z11",
        URIS,
        *CERTIFICATE,
        "CCI+Z60++9991000001274:::207.22:-1",
        "UNS+S",
        "UNT+22+M1",
    ]


@pytest.mark.parametrize(
    ("step", "place", "product", "old_code"),
    [
        ("location", MALO, "9991000000747", "Z27"),
        ("tranche", MALO, "9991000000755", "Z16"),
        ("location", MELO, "9991000000771", "Z19"),
        ("location", NELO, "9991000000763", "Z53"),
    ],
)
def test_backend_values_take_the_position_of_their_edition(step, place, product, old_code):
    builder = getattr(EMPTY_ESA, step)(place).backend_values(product)
    assert positions(builder.created_at(IN_1_3)) == [f"LIN+1+{old_code}", f"PIA+5+{product}:Z11"]
    assert positions(builder.created_at(IN_1_3B)) == ["LIN+1+Z67", f"PIA+5+{product}:Z11"]


def test_configuration_in_guide_order_whatever_the_order_of_steps():
    builder = (
        with_contact(reqote.configuration(role="LF"))
        .control_channel("9991000000739")
        .power_curve("9991000000721", definition="B")
        .replaces(document="OLD", transaction=7)
        .switching_times("9991000000713", definition="A")
        .msb_change(transaction="V1", grid_operator=GLN_US)
        .location(SR)
    )
    assert segments(builder)[1:-2] == [
        "BGM+Z82+D1",
        CREATED,
        "IMD++Z55",
        "RFF+Z13:35004",
        "RFF+Z41:V1",
        "RFF+Z42:OLD",
        "RFF+Z43:7",
        f"NAD+DDM+{GLN_US}::9",
        *PARTNERS,
        f"LOC+172+{SR}",
        *["LIN+1+Z64", "PIA+5+9991000000713:Z11", "CCI+Z52++A"],
        *["LIN+1+Z65", "PIA+5+9991000000721:Z11", "CCI+Z53++B"],
        *["LIN+1+Z66", "PIA+5+9991000000739:Z11"],
    ]


def test_configuration_in_1_3_has_z12_and_one_uri():
    old = EMPTY_CONFIGURATION.created_at(IN_1_3)
    assert positions(old.control_channel("9991000000739", endpoint=OLD_ENDPOINT)) == [
        *["LIN+1+Z66", "PIA+5+9991000000739:Z12", OLD_URI, *CERTIFICATE]
    ]
    gateway = old.location(MELO).backend_values("9991000000218")
    gateway = gateway.gateway_values("9991000000812", endpoint=OLD_ENDPOINT, self_service=True)
    assert positions(gateway) == [
        *["LIN+1+Z67", "PIA+5+9991000000218:Z11"],
        *["LIN+1+Z68", "PIA+5+9991000000812:Z12", OLD_URI, *CERTIFICATE, "CCI+Z54++ZF7"],
    ]


def test_a_cls_product_is_ordered_at_a_messlokation():
    builder = EMPTY_CONFIGURATION.gateway_values(
        "9991000001430", endpoint=ENDPOINT, self_service=False
    )
    assert builder.location(MELO).problems() == []
    assert found(builder.location(SR).problems()) == [("not-allowed", "gateway_values")]


def test_technology_change_by_a_supplier():
    assert segments(SUPPLIER_CHANGE.products("9991000002313"))[1:-2] == [
        "BGM+Z93+D1",
        CREATED,
        "DTM+469:202701312300?+00:303",
        "DTM+472:202704302200?+00:303",
        "FTX+Z13++s3cr3t+https?://example.org/v",
        "RFF+Z13:35005",
        f"NAD+MS+{US}::293",
        f"NAD+MR+{THEM}::293",
        "NAD+DP",
        f"LOC+172+{MELO}",
        *["NAD+Z09", "CTA+IC+:Verwaltung", "COM+v@example.org:EM", "COM+?+491715550100:AL"],
        *["LIN+1+Z19", "PIA+5+9991000002305:Z11", "LIN+2+Z19", "PIA+5+9991000002313:Z11"],
    ]


def test_list_steps_add_up():
    builder = CHANGE.market_locations(MALO).products("9991000002339").market_locations(OTHER_MALO)
    assert segments(builder)[10:-2] == [
        *[f"RFF+Z18:{MALO}", f"RFF+Z18:{OTHER_MALO}"],
        *["LIN+1+Z19", "PIA+5+9991000002305:Z11", "LIN+2+Z19", "PIA+5+9991000002339:Z11"],
    ]


def test_ahb_1_1_allows_a_contact_in_35005():
    builder = CHANGE.created_at(IN_AHB_1_1).contact("Technik", email="t@example.org")
    assert segments(builder)[6:9] == SENDER


def test_a_step_given_again_replaces_its_value_and_leaves_the_template_alone():
    assert f"LOC+172+{OTHER_MALO}" in segments(BILLING.location(OTHER_MALO))
    assert f"LOC+172+{MALO}" in segments(BILLING)


def test_thresholds_are_copied_when_the_step_is_taken():
    builder = EMPTY_ESA.location(MELO).gateway_values(
        "9991000001216", endpoint=ENDPOINT, thresholds=iter([threshold()])
    )
    assert builder.build() == builder.build() == esa_gateway(threshold()).build()


@pytest.mark.parametrize(("mp_id", "agency"), [(US, "293"), (GAS_US, "332"), (GLN_US, "9")])
def test_the_agency_follows_from_the_id(mp_id, agency):
    builder = TAKEOVER.sender(mp_id).receiver(GLN_THEM)
    builder = builder.sector("power") if mp_id == GLN_US else builder
    assert f"NAD+MS+{mp_id}::{agency}" in segments(builder)


def test_addresses_stand_in_the_guides_order():
    builder = TAKEOVER.contact(
        "A", mobile="+4", other_phone="+3", phone="+2", fax="+1", email="a@b.c"
    )
    assert segments(builder)[7:12] == [
        *["COM+a@b.c:EM", "COM+?+1:FX", "COM+?+2:TE", "COM+?+3:AJ", "COM+?+4:AL"]
    ]


@pytest.mark.parametrize(
    "phone", ["030 / 555-0100", "0049 30 5550100", "+49 (0)30 555 0100", "(030) 555.0100"]
)
def test_phone_numbers_become_international_from_1_3b(phone):
    builder = TAKEOVER.contact("A", phone=phone)
    assert "COM+?+49305550100:TE" in segments(builder.created_at(IN_1_3B))
    assert f"COM+{phone.replace('+', '?+')}:TE" in segments(builder.created_at(IN_1_3))


def test_blanks_case_and_decomposed_umlauts_are_forgiven():
    builder = TAKEOVER.location(f" {MELO.lower()}").sender("99 00259\xa000000 2")
    assert builder.build() == TAKEOVER.build()
    assert "CTA+IC+:Büro" in segments(TAKEOVER.contact(" Bu\u0308ro ", email="a@b.c"))


def test_lengths_are_counted_before_escaping():
    text = TAKEOVER.contact("?+:'" * 64, email="a@b.c").build().to_edifact()
    assert "CTA+IC+:" + "???+?:?'" * 64 + "'" in text


def test_long_text_runs_over_five_components():
    parts = [letter * 511 + "+" for letter in "abcde"]
    expected = "FTX+ACB+++" + ":".join(part.replace("+", "?+") for part in parts)
    assert expected in segments(ESA.note("".join(parts)))


@pytest.mark.parametrize(
    ("number", "written"),
    [
        ("1.25E+3", "1250"),
        (Decimal("1E+5"), "100000"),
        (Decimal("1.50"), "1.50"),
        ("1.50000", "1.500"),
        (0.1, "0.1"),
        (100.0, "100"),
        (".5", "0.5"),
        ("-0", "0"),
        ("-999999.999", "-999999.999"),
    ],
)
def test_numbers_are_written_plainly_in_any_decimal_context(number, written):
    with localcontext(prec=2):
        assert segments(esa_gateway(threshold(number, number)))[-3].endswith(
            f":::{written}:{written}"
        )


def test_a_message_names_itself():
    message = TAKEOVER.build()
    assert (message.pruefidentifikator, message.version) == ("35001", "1.3c")
    assert (message.document_number, message.reference) == ("D1", "M1")
    assert message.created_at.isoformat() == "2026-10-05T10:00:00+00:00"
    assert (message.request.location, message.request.contact.name) == (MELO, "Technik")
    assert message.warnings == ()


def test_explain_puts_each_segment_beside_its_meaning():
    lines = [" ".join(line.split()) for line in ESA.build().explain().splitlines()]
    assert len(lines) == 15
    assert lines[3] == "4 DTM+76:202701312300?+00:303' Planned start: 2027-02-01 00:00 German time"
    assert lines[10] == f"11 LOC+172+{MALO}' Meldepunkt: Marktlokation"
    assert "Product: ESA, Marktlokation Wirkarbeit" in lines[12]


def test_list_steps_keep_their_order_however_the_items_are_added():
    ids = [f"DE{number:031}" for number in range(99)]
    builder, taken = FIRST_EDITION, 0
    for size in [1, 0, 5, 1, 1, 1, 30, 2, 0, 8, *[1] * 50]:
        earlier, builder = builder, builder.metering_points(*ids[taken : taken + size])
        assert earlier.build().request.metering_points == tuple(ids[:taken])
        taken += size
    assert builder.build().request.metering_points == tuple(ids)


def test_a_huge_transaction_number_is_called_too_long():
    (problem,) = CONFIGURATION.replaces(document="A", transaction=10**5000).problems()
    assert (problem.rule, problem.text[:34]) == ("too-long", "the number has far too many digits")
