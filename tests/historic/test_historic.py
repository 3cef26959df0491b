"""MIG 1.0 and the 1.2 draft. The expected segments are the guides' own examples."""

import json
from datetime import UTC, date, datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st

import reqote_builder as reqote
from reqote_builder.historic import Agency, Delivery, Granularity, Quantity, draft_1_2, mig_1_0
from tests.support.command import run
from tests.support.files import changed, errors, file_of, verdict
from tests.support.requests import (
    BILLING,
    DRAFT,
    ESA,
    FIRST_EDITION,
    IN_1_2,
    MALO,
    MELO,
    OTHER_MALO,
    TAKEOVER,
    THEM,
    US,
    found,
    refusal,
    segments,
)
from tests.support.strategies import addresses, days, text

EXAMPLES_1_0 = (
    "UNH+X+REQOTE:D:10A:UN:1.0'BGM+311+MKIDI5422'DTM+137:199904081315:203'DTM+76:20071001:102'"
    "NAD+MS+9900259000002::293'CTA+IC+:P GETTY'COM+003222271020:TE'NAD+MR+9900259000002::293'"
    "NAD+DP'LOC+172+DE00014545768S0000000000000003054'LIN+1'UNS+D'UNT+13+X'"
)
# The guide numbers every LIN 1, and its UNT is a placeholder.
DRAFT_EXAMPLES = (
    "UNH+1+REQOTE:D:10A:UN:1.2'BGM+311+MKIDI5422'DTM+137:199904081315?+00:303'"
    "DTM+76:200710012200?+00:303'DTM+203:200710012200?+00:303'DTM+469:200710012200?+00:303'"
    "FTX+ACB+++{note}'RFF+Z13:35001'NAD+MS+9900259000002::293'CTA+IC+:P GETTY'"
    "COM+003222271020:TE'NAD+MR+9900259000002::293'NAD+DP'"
    "LOC+172+DE00014545768S0000000000000003054'LIN+1'"
    "LIN+{}+Z27'DTM+672:1:802'CCI+Z35'CAV+ZC2'CAV+ZC4'CAV+ZB7'RFF+Z18:57685676748'"
    "LIN+{}+Z16'DTM+672:1:802'CCI+Z35'CAV+ZC2'CAV+ZC5'CAV+ZB7'RFF+Z20:57685676748'"
    "LIN+{}+Z19'DTM+672:1:802'CCI+Z35'CAV+ZC2'CAV+ZC4'CAV+ZB7'RFF+Z18:57685676748'"
    "UNS+S'UNT+38+1'"
)
EIC = "11XEXAMPLE-----Q"
POINT = FIRST_EDITION.metering_points(MELO)
VALUES = DRAFT.market_location_values(months=1, quantity="ZC2", granularity="ZC4", reference=MALO)
TRANCHE = DRAFT.tranche_values(quantity="ZC2", granularity="ZC5", reference=MALO)
NEVER_IN_FORCE = ("not-in-force", "version")


def as_in_the_examples(builder):
    builder = builder.sender(US).receiver(US).contact("P GETTY", phone="003222271020")
    return builder.document_number("MKIDI5422")


def test_the_examples_of_mig_1_0():
    message = (
        as_in_the_examples(mig_1_0())
        .message_reference("X")
        .created_at("1999-04-08T13:15+02:00")
        .start(date(2007, 10, 1))
        .metering_points(MELO)
        .build()
    )
    assert message.to_edifact() == EXAMPLES_1_0
    assert reqote.read_message(EXAMPLES_1_0) == message
    assert (message.version, message.pruefidentifikator) == ("1.0", None)
    assert "Created: 1999-04-08 13:15 German time" in message.explain()
    assert "Planned start: 2007-10-01\n" in message.explain()


def test_the_examples_of_the_draft():
    start = datetime(2007, 10, 1, 22, tzinfo=UTC)
    common = {
        "months": 1,
        "quantity": Quantity.ACTIVE_ENERGY,
        "delivery": Delivery.MONTHLY,
        "reference": OTHER_MALO,
    }
    message = (
        as_in_the_examples(draft_1_2())
        .metering_location_values(granularity=Granularity.CUMULATED, **common)
        .tranche_values(granularity=Granularity.QUARTER_HOUR, **common)
        .market_location_values(granularity="cumulated", **common)
        .purpose("35001")
        .message_reference("1")
        .created_at("1999-04-08T13:15Z")
        .start(start)
        .billing_start(start)
        .earliest_start(start)
        .note("TextText2Text3Text4Text5")
        .location(MELO)
        .build()
    )
    assert message.to_edifact() == DRAFT_EXAMPLES.format(2, 3, 4, note=message.request.note)
    assert (message.version, message.pruefidentifikator) == ("1.2-draft", "35001")
    assert "Granularity: quarter hour" in message.explain()

    as_printed = DRAFT_EXAMPLES.format(1, 1, 1, note="Text:Text2:Text3:Text4:Text5")
    read = reqote.read_message(as_printed)
    assert (read.to_edifact(), read.request) == (as_printed, message.request)
    assert [warning.rule for warning in read.warnings] == [
        "not-in-force",
        "repeated-id",  # the guide gives both partners one ID
        *["not-kept"] * 3,
    ]


def test_mig_1_0_needs_only_its_partners():
    assert segments(FIRST_EDITION)[2:-1] == [
        "DTM+137:201203011100:203",
        f"NAD+MS+{US}::293",
        f"NAD+MR+{THEM}::293",
        "LIN+1",
        "UNS+D",
    ]


def test_agencies_that_the_id_does_not_tell():
    builder = FIRST_EDITION.sender(EIC).sender_agency(Agency.ETSO)
    file = file_of(builder.receiver("21X/1").receiver_agency("321"))
    assert f"UNB+UNOC:3+{EIC}:ZZZ+21X/1:501+" in file
    assert f"NAD+MS+{EIC}::305'NAD+MR+21X/1::321'" in file
    assert "_21X%2F1_" in reqote.read(file).filename


@pytest.mark.parametrize(
    ("moment", "warns"),
    [
        ("2011-09-30T23:59+02:00", True),
        ("2011-10-01T00:00+02:00", False),
        ("2014-09-30T23:59+02:00", False),
        ("2014-10-01T00:00+02:00", True),
    ],
)
def test_mig_1_0_warns_outside_its_time(moment, warns):
    assert found(FIRST_EDITION.created_at(moment).problems()) == [NEVER_IN_FORCE] * warns


@pytest.mark.parametrize("moment", ["2021-08-01", IN_1_2, "2026-10-05"])
def test_the_draft_always_warns(moment):
    (warning,) = VALUES.created_at(moment).build().warnings
    assert "never in force" in warning.text


def test_no_date_selects_a_historic_guide():
    for moment in ("2012-03-01", "2021-08-01"):
        assert found(TAKEOVER.created_at(moment).problems()) == [("edition", "created_at")]


@pytest.mark.parametrize(
    ("builder", "rule", "field", "advice"),
    [
        (FIRST_EDITION.sender(EIC), "identifier", "sender", "sender_agency to '305'"),
        (FIRST_EDITION.sender(EIC).sender_agency("1"), "choice", "sender_agency", "'305' (ETSO)"),
        (FIRST_EDITION.sender("X" * 36).sender_agency("etso"), "too-long", "sender", "35"),
        (FIRST_EDITION.start("2012-04-01T06:00Z"), "day-boundary", "start", "date(2012, 4, 1)"),
        (POINT.metering_points(MALO), "wrong-kind", "metering_points[1]", "or digits)."),
        (POINT.metering_points(*[MELO] * 99), "too-many", "metering_points", "99"),
        (DRAFT.purpose("35002"), "edition", "purpose", "msb_billing with version '1.2'"),
        (DRAFT.tranche_values(months=2), "choice", "tranche_values[0].months[0]", "1, 3, 6 or 12"),
        (DRAFT.tranche_values(months=[1] * 36), "too-many", "tranche_values[0].months", "35"),
        (DRAFT.tranche_values(quantity="ZC2"), "missing", "tranche_values[0].granularity", "CAV"),
        (DRAFT.tranche_values(granularity="ZC4"), "choice", "tranche_values[0].granularity", "ZC5"),
        (
            TRANCHE.tranche_values(quantity=Quantity.REACTIVE_ENERGY, granularity="ZC5"),
            "choice",
            "tranche_values[1].quantity",
            "Use 'ZC2' (ACTIVE_ENERGY).",
        ),
    ],
)
def test_what_the_guides_refuse(builder, rule, field, advice):
    (problem,) = refusal(builder.build).problems
    assert (problem.rule, problem.field) == (rule, field)
    assert advice in problem.text


def test_a_draft_cannot_outgrow_unt(monkeypatch):
    monkeypatch.setattr("reqote_builder.historic.draft.MOST_SEGMENTS", len(segments(VALUES)))
    assert found(VALUES.problems()) == [NEVER_IN_FORCE]
    (problem,) = refusal(VALUES.note("one more").build).problems
    assert (problem.rule, problem.field) == ("too-many", "market_location_values")


@pytest.mark.parametrize(
    ("old", "new", "builder"),
    [
        ("UNS+D", "UNS+S", POINT),
        ("LIN+1'", "LIN'", POINT),
        ("LIN+1'", "LIN+1'LIN+2'", POINT),
        (f"LOC+172+{MELO}'", "", POINT),
        ("BGM+Z57", "BGM+Z29", VALUES),
        ("1000?+00", "1100?+01", VALUES),
        ("COM+1:TE'", "COM+1:TE'COM+2:TE'", VALUES.contact("A", phone="1")),
    ],
)
def test_what_the_guide_allows_and_no_step_says_is_kept_with_a_warning(old, new, builder):
    file = changed(old, new, builder)
    (message,) = reqote.read(file).messages
    assert message.to_edifact() in file
    assert [w.rule for w in message.warnings if w.rule != "not-in-force"] == ["not-kept"]


@pytest.mark.parametrize(
    ("old", "new", "builder", "report"),
    [
        ("UNS+D", "UNS+X", POINT, "UCS+9'UCD+12+2"),
        ("1100:203", "2500:203", POINT, "UCS+3'UCD+12+2:2"),
        (f"{US}::293", f"{US}::1", POINT, "UCS+4'UCD+12+3:3"),
        ("LIN+1'", "", POINT, "UCS+7+13"),
        ("NAD+MS", "RFF+Z13:35001'NAD+MS", POINT, "UCS+4+15"),
        ("LIN+1'", "", VALUES, "UCS+8+13"),
        ("672:1:", "672:2:", VALUES, "UCS+11'UCD+12+2:2"),
        ("CAV+ZC4'", "", VALUES, "UCS+13+13"),
        ("CAV+ZC5", "CAV+ZC4", TRANCHE, "UCS+13'UCD+12+2:1"),
        ("CAV+ZC2", "CAV+ZC3", TRANCHE, "UCS+12'UCD+12+2:1"),
        ("RFF+Z20", "RFF+Z18", TRANCHE, "UCS+14+15"),
    ],
)
def test_one_fault_against_the_guide(old, new, builder, report):
    file = changed(old, new, builder)
    assert len(errors(file)) == 1
    assert verdict(file).split("+4'", 1)[1] == report


def test_no_contrl_can_name_a_partner_with_an_etso_id():
    file = changed(f"{EIC}::305", f"{EIC}::1", POINT.sender(EIC).sender_agency("305"))
    assert [(p.segment, p.contrl_code, p.element) for p in errors(file)] == [(4, "12", 3)]
    with pytest.raises(reqote.ReqoteError, match="as 'ZZZ', but a CONTRL can name only"):
        reqote.check(file).contrl()


def test_mig_1_0_takes_each_medium_once():
    file = changed("COM+1:TE'", "COM+1:TE'COM+2:TE'", POINT.contact("A", phone="1"))
    assert found(errors(file)) == [("duplicate", "contact.phone")]


@pytest.mark.parametrize("builder", [TAKEOVER, BILLING, ESA])
def test_mig_1_2_is_not_taken_for_its_draft(builder):
    assert reqote.read(file_of(builder.created_at(IN_1_2))).messages[0].version == "1.2"


def test_a_35003_of_mig_1_2_without_its_product_is_no_draft():
    file = changed("PIA+5+9991000003056:Z11'", "", ESA.created_at(IN_1_2))
    assert found(errors(file)) == [("syntax", "backend_values")]


@pytest.mark.parametrize("version", ["1.1", "1.1d", "1.3a", "2.0"])
def test_another_version_gets_the_list_of_ours(version):
    (problem,) = errors(changed("UN:1.0", f"UN:{version}", POINT))
    assert "1.0, 1.2, 1.3, 1.3b or 1.3c" in problem.text
    (problem,) = TAKEOVER.version(version).problems()
    assert "'1.2', '1.3', '1.3b' or '1.3c'. MIG 1.0 and the 1.2 draft" in problem.text


@st.composite
def historic_builders(draw):
    if draw(st.booleans()):
        builder = FIRST_EDITION.metering_points(*[MELO] * draw(st.integers(0, 99)))
        if agency := draw(st.sampled_from([None, "305", "321"])):
            builder = builder.receiver(draw(text(35))).receiver_agency(agency)
    else:
        builder = DRAFT.note(draw(text(2560)))
        steps = st.sampled_from(["market_location", "tranche", "metering_location"])
        for step in draw(st.lists(steps, max_size=5)):
            optional = {"quantity": st.just("ZC2"), "delivery": st.sampled_from(Delivery)}
            traits = st.fixed_dictionaries({"granularity": st.just("ZC5")}, optional=optional)
            builder = getattr(builder, f"{step}_values")(
                months=draw(st.lists(st.sampled_from([1, 3, 6, 12]), max_size=3)),
                reference=draw(st.sampled_from([None, MALO])),
                **draw(st.just({}) | traits),
            )
    if draw(st.booleans()):
        builder = builder.start(draw(days)).contact(draw(text(256)), **draw(addresses("phone")))
    return builder


@given(historic_builders())
def test_files_and_json_give_the_same_message_back(builder):
    message = builder.build()
    (read,) = reqote.read(
        reqote.Interchange(message, created_at=message.created_at).to_bytes()
    ).messages
    assert (read, sorted(found(read.warnings))) == (message, sorted(found(message.warnings)))
    assert reqote.from_dict(json.loads(json.dumps(message.to_dict()))) == message


@pytest.mark.parametrize("builder", [POINT.start("2012-04-01"), VALUES])
def test_the_command_shows_checks_and_builds_them(builder):
    file = file_of(builder).encode()
    assert run("check", "-", stdin=file)[0] == 0
    assert b"Not in the guide" not in run("show", "-", stdin=file)[1]
    _, rebuilt, _ = run("build", "-", stdin=run("show", "-", "--json", stdin=file)[1])
    assert reqote.read(rebuilt).messages == (builder.build(),)


def test_a_spreadsheet_builds_both():
    table = (
        "use_case;sender;receiver;start;metering_points;location;tranche_values.1.months\n"
        f"mig_1_0;{US};{THEM};01.04.2012 00:00;{MELO};;\n"
        f"draft_1_2;{US};{THEM};;;{MALO};3, 12\n"
    )
    old, draft = run("build", "-", stdin=table.encode())[1].decode().split("\n")
    assert "DTM+76:20120401:102'" in old and f"LOC+172+{MELO}'" in old
    assert "LIN+1'LIN+2+Z16'DTM+672:3:802'DTM+672:12:802'UNS" in draft
