"""One mistake gives one problem, and the CONTRL that the guide prescribes for it."""

import pytest
from freezegun import freeze_time

import reqote_builder as reqote
from tests.checking.damaged_files import CLEAN, HANDBOOK, START, SYNTAX, UCM
from tests.support.files import changed, errors, file_of, verdict
from tests.support.requests import (
    BILLING,
    CONFIGURATION,
    ESA,
    GLN_THEM,
    MALO,
    MELO,
    SUPPLIER_CHANGE,
    TAKEOVER,
    US,
    esa_gateway,
    found,
    refusal,
    threshold,
)


@pytest.mark.parametrize(("expected", "text"), SYNTAX)
def test_syntax_faults(expected, text):
    (problem,) = errors(text)
    assert problem.rule == "syntax" and problem.contrl_code
    assert verdict(text) == expected
    assert refusal(reqote.read, text).problems == (problem,)


@pytest.mark.parametrize(("rule", "field", "segment", "text"), HANDBOOK)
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


def test_a_position_without_its_lin_is_not_taken_for_a_repeat_of_the_one_before():
    both = esa_gateway(threshold()).backend_values("9991000000771")
    (problem,) = errors(changed("LIN+1+Z68'", "", both))
    assert problem.field == "gateway_values.product" and "needs a LIN" in problem.text


@pytest.mark.parametrize("builder", [CONFIGURATION, TAKEOVER, ESA], ids=["35004", "35001", "35003"])
def test_a_start_under_another_qualifier_is_named(builder):
    text = builder.build().to_edifact().replace("DTM+76", "DTM+203")
    missing, surplus = reqote.check(text).problems
    assert (missing.rule, surplus.rule, surplus.segment) == ("missing", "not-allowed", 4)
    assert surplus.text.startswith("DTM+203")
