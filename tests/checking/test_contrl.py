"""Whatever a CONTRL answers, it keeps to its own guide."""

import makotest
import pytest
from hypothesis import given
from hypothesis import strategies as st

import reqote_builder as reqote
from tests.checking.damaged_files import CLEAN, SYNTAX
from tests.support.files import changed
from tests.support.requests import THEM, US

UCI = f"UCI+F1+{US}:500+{THEM}:500+4"


def assert_valid(contrl):
    findings = makotest.validate_edifact(contrl, "2026-10-05").findings
    assert [each.message for each in findings if each.rule_id.startswith("MIG")] == []


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("+F1'", "+F23456789012345'", f"UCI+F2345678901234+{US}:500+{THEM}:500+4+12+UNB+6"),
        (f"{US}:500", f"{US}:293", f"{UCI}+12+UNB+3:2"),
        (f"{US}:500", US, f"{UCI}+13+UNB+3:2"),
        ("+M1", "+M23456789012345", "UCM+M2345678901234+REQOTE:D:10A:UN:1.3c+4+39+UNH+2"),
        ("UNH+M1", "UNH+", f"{UCI}+13'UNT"),
        ("REQOTE:D:10A:UN:1.3c", "", "UCM+M1+REQOTE:D:10A:UN:1.3c+4+13+UNH+3:1"),
        (
            "REQOTE:D:10A:UN:1.3c",
            "X:Y:ZZZZ:W:1234567",
            "UCM+M1+REQOTE:D:ZZZ:UN:123456+4+12+UNH+3:1",
        ),
    ],
)
def test_a_faulty_value_is_repeated_only_as_far_as_the_guide_allows(old, new, expected):
    contrl = reqote.check(CLEAN.replace(old, new)).contrl()
    assert f"'{expected}".encode() in contrl
    assert_valid(contrl)


def test_the_contrl_for_each_kind_of_fault_is_valid():
    for _, text in SYNTAX:
        assert_valid(reqote.check(text).contrl())


@given(st.integers(9, 105), st.integers(0, 9), st.text("+:?'A a\t", max_size=3) | st.just("9" * 40))
def test_a_damaged_head_gives_a_valid_contrl_or_the_reason_why_not(start, length, patch):
    try:
        contrl = reqote.check(CLEAN[:start] + patch + CLEAN[start + length :]).contrl()
    except reqote.ReqoteError as error:
        assert "there is no CONTRL" in str(error)
    else:
        assert_valid(contrl)


@pytest.mark.parametrize(("version", "named"), [("2.0a", b"REQOTE"), ("2.0b", b"PARTIN")])
def test_a_contrl_names_only_the_types_of_its_own_guide(version, named):
    assert b"+" + named + b":D:" in reqote.check(changed("REQOTE", "PARTIN")).contrl(
        version=version
    )
