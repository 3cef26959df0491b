"""One mistake gives one problem, and the CONTRL that the guide prescribes for it."""

import pytest
from freezegun import freeze_time

import reqote_builder as reqote

from .files import changed, errors, file_of, verdict
from .support import (
    BILLING,
    CHANGE,
    CONFIGURATION,
    EMPTY_ESA,
    ESA,
    GLN_THEM,
    GRID,
    IN_1_3,
    MALO,
    MELO,
    SUPPLIER_CHANGE,
    TAKEOVER,
    THEM,
    US,
    esa_gateway,
    found,
    refusal,
    threshold,
)

CLEAN = file_of(TAKEOVER)
GATEWAY = esa_gateway(threshold("20.5", 1))
CONTROL = CONFIGURATION.power_curve("9991000000721", definition="B")
REPLACING = CONFIGURATION.replaces(document="OLD", transaction=7)
OLD_ESA = ESA.created_at(IN_1_3)
UCM = "4'UCM+M1+REQOTE:D:10A:UN:1.3c+4"
START = "DTM+76:202701312300?+00:303'"
CONTACT = "CTA+IC+:Technik'COM+t@example.org:EM'"
RECEIVER = f"NAD+MR+{THEM}::293'"
SWITCHING = "LIN+1+Z64'PIA+5+9991000000713:Z11'CCI+Z52++ABC'"
CURVE = "LIN+1+Z65'PIA+5+9991000000721:Z11'CCI+Z53++B'"

# fmt: off
SYNTAX = [
    ("4+20+UNA", CLEAN.replace("UNA:+.? '", "UNA::.? '")),
    ("4+20+UNA", CLEAN.replace("UNA:+.? '", "UNA:+.?'")),
    ("4+20+UNA", CLEAN.replace("UNA:+.? '", "UNA:+;? '")),
    ("4+2+UNB+2:1", CLEAN.replace("UNOC", "UNOW")),
    ("4+2+UNB+2:2", CLEAN.replace("UNOC:3", "UNOC:4")),
    ("4+12+UNB+3:2", CLEAN.replace(f"{US}:500", f"{US}:14")),
    ("4+12+UNB+5:1", CLEAN.replace("+261005:", "+261305:")),
    ("4+12+UNB+5:2", CLEAN.replace(":1000+", ":100+")),
    ("4+12+UNB+6", CLEAN.replace("+F1'", "+f1'")),
    ("4+13+UNB+5", CLEAN.replace("+261005:1000+", "++")),
    ("4+16+UNB", CLEAN.replace("+F1'UNH", "+F1++++++1+X'UNH")),
    ("4+21+UNB+6", CLEAN.replace("+F1'", "+F\x01'")),
    ("4+13+UNZ", CLEAN.removesuffix("UNZ+1+F1'")),
    ("4+13+UNZ", CLEAN[:150]),
    ("4+13+UNZ", CLEAN[:-1]),
    ("4+16+UNZ", CLEAN + "x"),
    ("4+16+UNZ", CLEAN * 2),
    ("4+28+UNZ+3", CLEAN.replace("UNZ+1+F1", "UNZ+1+F2")),
    ("4+29+UNZ+2", CLEAN.replace("UNZ+1", "UNZ+2")),
    ("4+32", CLEAN[: CLEAN.index("UNH")] + "UNZ+0+F1'"),
    ("4+13", CLEAN.replace("UNH+M1+REQOTE:D:10A:UN:1.3c'", "")),
    ("4+16", CLEAN.replace("UNZ", "LIN+1'UNZ")),
    (f"{UCM}+13+UNT", CLEAN.replace("UNT+14+M1'", "")),
    (f"{UCM}+16+UNT", CLEAN.replace("UNT+14+M1", "UNT+14+M1+X")),
    (f"{UCM}+21+UNT+3", CLEAN.replace("UNT+14+M1", "UNT+14+M\t")),
    (f"{UCM}+22+UNT", CLEAN.replace("UNT+14", "UNT:14")),
    (f"{UCM}+28+UNT+3", CLEAN.replace("UNT+14+M1", "UNT+14+M2")),
    (f"{UCM}+29+UNT+2", CLEAN.replace("UNT+14", "UNT+15")),
    (f"{UCM}+39+UNT+2", CLEAN.replace("UNT+14", "UNT+0000014")),
    (f"{UCM}+12+UNT+2", CLEAN.replace("UNT+14", "UNT+xy")),
    (f"{UCM}+26+UNH+2", file_of(TAKEOVER, TAKEOVER.message_reference("M2")).replace("M2", "M1")),
    ("4'UCM+M1+REQOTE:D:10A:UN:1.1d+4+12+UNH+3:5", changed("1.3c", "1.1d")),
    ("4'UCM+M1+ORDERS:D:10A:UN:1.3c+4+12+UNH+3:1", changed("REQOTE", "ORDERS")),
    (f"{UCM}'UCS+1+13", changed("BGM+311+D1'", "")),
    (f"{UCM}'UCS+7+13", changed("COM+t@example.org:EM'", "")),
    (f"{UCM}'UCS+8+13", changed(RECEIVER, "")),
    (f"{UCM}'UCS+9+13", changed("NAD+DP'", "")),
    (f"{UCM}'UCS+12+13", changed("PIA+5+9991000003056:Z11'", "", ESA)),
    (f"{UCM}'UCS+5+15", changed(START, START + "QTY+1'")),
    (f"{UCM}'UCS+11+15", changed("LOC+", "loc+")),
    (f"{UCM}'UCS+5+15", changed(f"{START}RFF+Z13:35001'", f"RFF+Z13:35001'{START}")),
    (f"{UCM}'UCS+8+15", changed(CONTACT, "COM+t@example.org:EM'CTA+IC+:Technik'")),
    (f"{UCM}'UCS+13+15", changed("LIN+1'UNS+S'", "UNS+S'LIN+1'")),
    (f"{UCM}'UCS+13+15", changed("LIN+1'", "LIN+1'PIA+5+9991000003056:Z11'")),
    (f"{UCM}'UCS+16+15", changed(SWITCHING + CURVE, CURVE + SWITCHING, CONTROL)),
    (f"{UCM}'UCS+4+16", changed("2300?+00", "2300+00")),
    (f"{UCM}'UCS+13+22", changed("UNS+S", "UNS:S")),
    (f"{UCM}'UCS+5+35", changed(START, START * 2)),
    (f"{UCM}'UCS+13+35", changed("COM+t@example.org:EM'", "COM+t@example.org:EM'" * 7)),
    (f"{UCM}'UCS+10+36", changed(RECEIVER, RECEIVER * 2)),
    (f"{UCM}'UCS+4'UCD+12+2:1", changed("DTM+76", "DTM+77")),
    (f"{UCM}'UCS+4'UCD+12+2:2", changed("20270131", "20270231")),
    (f"{UCM}'UCS+4'UCD+12+2:3", changed(START, "DTM+76:20270201:102'")),
    (f"{UCM}'UCS+6'UCD+12+2", changed("NAD+MS", "NAD+XX")),
    (f"{UCM}'UCS+6'UCD+12+3:1", changed(f"NAD+MS+{US}", f"NAD+MS+{GRID}")),
    (f"{UCM}'UCS+6'UCD+12+3:2", changed(f"{US}::293", f"{US}:X:293")),
    (f"{UCM}'UCS+12'UCD+12+3", changed("LIN+1+Z68", "LIN+1+Z69", GATEWAY)),
    (f"{UCM}'UCS+2'UCD+13+3", changed("BGM+311+D1", "BGM+311")),
    (f"{UCM}'UCS+8'UCD+13+2:2", changed(":EM", "")),
    (f"{UCM}'UCS+7'UCD+16+3", changed("Technik", "Team: Technik")),
    (f"{UCM}'UCS+17'UCD+19+4:4", changed("20.5", "20,5", GATEWAY)),
    (f"{UCM}'UCS+7'UCD+21+3:2", changed("Technik", "Tech\x07nik")),
    (f"{UCM}'UCS+12'UCD+37+2", changed("LIN+1", "LIN+A")),
    (f"{UCM}'UCS+13'UCD+37+2", changed("UNS+S", "UNS+1")),
    (f"{UCM}'UCS+17'UCD+38+4:4", changed("20.5", ".5", GATEWAY)),
    (f"{UCM}'UCS+2'UCD+39+3:1", changed("D1", "D" * 71)),
    (f"{UCM}'UCS+5'UCD+40+2:2", changed("35001", "3500")),
]
HANDBOOK = [
    ("missing", "start", None, changed(START, "")),
    ("missing", "contact", None, changed(CONTACT, "")),
    ("missing", "", None, changed("LIN+1'", "")),
    ("missing", "replaces", None, changed("IMD++Z64'", "", CONFIGURATION)),
    ("missing", "replaces.transaction", 5, changed("RFF+Z43:7'", "", REPLACING)),
    ("mismatch", "replaces", 5, changed("IMD++Z64", "IMD++Z55", CONFIGURATION)),
    ("mismatch", "document_number", 2, changed("BGM+311", "BGM+Z29")),
    ("mismatch", "", 5, changed("35001", "35002")),
    ("mismatch", "start", 4, changed("202701312300?+00", "202702010000?+01")),
    ("mismatch", "sender", 6, changed(f"{US}::293", f"{US}::9")),
    ("mismatch", "", 12, changed("LIN+1", "LIN+2")),
    ("mismatch", "power_curve", 16, changed("LIN+1+Z65", "LIN+2+Z65", CONTROL)),
    ("mismatch", "products[1]", 18, changed("LIN+2", "LIN+1", SUPPLIER_CHANGE)),
    ("mismatch", "products[0]", 11, changed("Z19", "Z55", CHANGE)),
    ("mismatch", "backend_values", 12, changed("Z27", "Z19", OLD_ESA)),
    ("not-allowed", "note", 5, changed(START, START + "FTX+ACB+++Hallo'")),
    ("not-allowed", "start", 5, changed(START, START + START.replace("76", "203"))),
    ("not-allowed", "market_locations[0]", 12, changed("LIN+1'", f"RFF+Z18:{MALO}'LIN+1'")),
    ("not-allowed", "", 12, changed("LIN+1+Z67", "LIN+1'LIN+1+Z67", ESA)),
    ("duplicate", "contact.email", 9, changed(":EM'", ":EM'COM+u@example.org:EM'")),
    ("day-boundary", "start", 4, changed("202701312300", "202702010000")),
    ("day-boundary", "window.start", 4, changed("202701312300", "202702010000", CHANGE)),
    ("future", "created_at", 3, changed("DTM+137:2026", "DTM+137:2926")),
    ("identifier", "location", 11, changed(MELO, MELO.lower())),
    ("check-digit", "tranche", 11, changed(MALO, "41373559242", EMPTY_ESA.created_at(IN_1_3).tranche(MALO).backend_values("9991000000755"))),
    ("phone", "contact.phone", 8, changed("t@example.org:EM", "030 5550100:TE")),
    ("number", "gateway_values.thresholds[0].upper", 17, changed("20.5", "20.5000", GATEWAY)),
    ("product", "backend_values", 13, changed("9991000003056", "9991000000771", ESA)),
]
# fmt: on


@pytest.mark.parametrize(("expected", "text"), SYNTAX, ids=[case[0] for case in SYNTAX])
def test_syntax_faults(expected, text):
    (problem,) = errors(text)
    assert problem.rule == "syntax" and problem.contrl_code
    assert verdict(text) == expected
    assert refusal(reqote.read, text).problems == (problem,)


@pytest.mark.parametrize(("rule", "field", "segment", "text"), HANDBOOK, ids=lambda v: str(v)[:20])
def test_handbook_faults_leave_the_contrl_positive(rule, field, segment, text):
    (problem,) = errors(text)
    assert (problem.rule, problem.field, problem.segment) == (rule, field, segment)
    assert problem.contrl_code is None
    assert not reqote.check(text).ok
    assert verdict(text) == "7"


def test_a_problem_says_where_it_is():
    (problem,) = errors(changed("Technik", "x" * 257))
    assert (problem.segment, problem.element, problem.component) == (7, 3, 2)
    assert str(problem).startswith("message M1, segment 7, element 3:2: contact.name: CTA has 'xx")
    assert problem.text.endswith("it takes at most 256 characters, not 257.")


def test_faults_of_guide_and_handbook_come_together():
    text = changed("BGM+311+D1", "BGM+999").replace(MELO, MALO).replace("UNS+S'", "XYZ'UNS+S'")
    assert [(p.segment, p.contrl_code or p.rule) for p in errors(text)] == [
        *[(2, "12"), (2, "13"), (11, "wrong-kind"), (13, "15"), (15, "29")]
    ]


def test_a_contrl_groups_elements_and_names_only_the_faulty_message():
    text = file_of(TAKEOVER.message_reference("M0").document_number("D0"), TAKEOVER)
    text = text.replace("BGM+311+D1", "BGM+999")
    assert verdict(text) == f"{UCM}'UCS+2'UCD+12+2:1'UCD+13+3"


@freeze_time("2026-10-05 10:07")
@pytest.mark.parametrize("version", ["2.0a", "2.0b"])
def test_a_contrl_mirrors_the_parties(version):
    text = file_of(TAKEOVER.receiver(GLN_THEM), test=True)
    segments = reqote.check(text).contrl(version=version).decode().split("'")
    reference = segments[2].split("+")[1]
    assert segments == [
        "UNA:+.? ",
        f"UNB+UNOC:3+{GLN_THEM}:14+{US}:500+261005:1007+{reference}++++++1",
        f"UNH+{reference}+CONTRL:D:3:UN:{version}",
        f"UCI+F1+{US}:500+{GLN_THEM}:14+7",
        f"UNT+3+{reference}",
        f"UNZ+1+{reference}",
        "",
    ]


def test_there_are_only_two_contrl_versions():
    with pytest.raises(reqote.ReqoteError, match=r"2\.0a or 2\.0b"):
        reqote.check(CLEAN).contrl(version="2.1")


@pytest.mark.parametrize("text", ["", "Guten Tag", "UNB+UNOC:3'", TAKEOVER.build().to_edifact()])
def test_without_unb_there_is_no_contrl(text):
    with pytest.raises(reqote.ReqoteError, match="no UNB"):
        reqote.check(text).contrl()


def test_messages_that_may_not_share_a_file():
    other = BILLING.message_reference("M2").build().to_edifact()
    (problem,) = errors(CLEAN.replace("UNZ+1", other + "UNZ+2"))
    assert (problem.rule, problem.message_reference) == ("shared-file", "M2")


def test_rules_can_be_waived():
    text = changed(MALO, "41373559242", BILLING)
    assert not reqote.check(text).ok
    assert reqote.check(text, waive=iter(["check-digit"])).ok
    assert found(refusal(reqote.check, text, waive=["syntax"]).problems) == [("waive", "waive")]


@pytest.mark.parametrize(
    "damage",
    [
        "FTX+Z13++s3cr3t" + "x" * 12,
        "FTX+Z13++s3cr3t\x07",
        "FTX+Z13++x+s3cr3t",
        "FTX+Z13++x's3cr3t",
        "FTX+Z13+s3cr3t",
        "FTX+Z13+++s3cr3t",
        "FTX+ACB++s3cr3t",
        "FTX+Z13++s3cr3t+u'FTX+Z13++s3cr3t",
    ],
)
def test_a_damaged_password_stays_hidden(damage):
    report = reqote.check(changed("FTX+Z13++s3cr3t", damage, SUPPLIER_CHANGE))
    assert not report.ok
    assert "s3cr3t" not in repr(report)


def test_a_file_that_is_all_faults_is_capped():
    text = changed("UNS+S'", "XYZ'" * 5000 + "UNS+S'")
    *listed, notice = reqote.check(text).problems
    assert len(listed) == 1000
    assert (notice.rule, notice.severity) == ("too-many-problems", "error")
    assert verdict(text).count("UCS") == 999


def test_many_handbook_faults_do_not_hide_a_late_syntax_fault():
    message = changed(START, "")[CLEAN.index("UNH") : -len("UNZ+1+F1'")]
    body = "".join(message.replace("M1", f"M{number}") for number in range(1100))
    text = CLEAN[: CLEAN.index("UNH")] + body + "UNZ+1+F1'"
    assert len(reqote.check(text).problems) == 1001
    assert verdict(text) == "4+29+UNZ+2"


def test_a_fault_of_unb_is_reported_once_for_all_messages():
    file = file_of(TAKEOVER, TAKEOVER.message_reference("M2")).replace(":500", ":502", 1)
    assert [problem.text[:16] for problem in errors(file)] == ["UNB must qualify"]
