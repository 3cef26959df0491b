"""Each mistake gives one problem, which names the step, the value and the way out."""

from datetime import UTC, datetime

import pytest

import reqote_builder as reqote
from tests.support.requests import (
    BILLING,
    CHANGE,
    CONFIGURATION,
    ESA,
    IN_1_3,
    NELO,
    SUPPLIER_CHANGE,
    TAKEOVER,
    found,
    refusal,
)
from tests.use_cases.mistakes import ERRORS, WARNINGS, named


@pytest.mark.parametrize(("rule", "field", "words", "builder"), ERRORS)
def test_errors(rule, field, words, builder):
    (problem,) = refusal(builder.build).problems
    assert (problem.rule, problem.field, problem.severity) == (rule, field, "error")
    assert words in problem.text
    assert problem in builder.problems()


@pytest.mark.parametrize(("rule", "field", "words", "builder"), WARNINGS)
def test_warnings(rule, field, words, builder):
    (problem,) = builder.build().warnings
    assert (problem.rule, problem.field, problem.severity) == (rule, field, "warning")
    assert words in problem.text


def test_a_problem_reads_as_a_sentence():
    assert str(refusal(BILLING.start(datetime(2027, 7, 1, tzinfo=UTC)).build)) == (
        "start: 2027-07-01 00:00 UTC is 02:00 in Germany, but this request must start at 00:00 "
        "German time [UB1]. Pass date(2027, 7, 1)."
    )


def test_all_errors_come_at_once():
    error = refusal(reqote.device_takeover().build)
    assert isinstance(error, reqote.ReqoteError) and isinstance(error, ValueError)
    heading, *lines = str(error).splitlines()
    assert heading == "5 problems:"
    steps = ["sender", "receiver", "contact", "location", "start"]
    assert [line.partition(":")[0] for line in lines] == [f"- {step}" for step in steps]


def test_western_text_that_is_valid_utf_8_by_chance_is_accepted():
    assert named("Maß²").problems() == []


def test_waived_rules_become_warnings():
    builder = ESA.sender("9900259000003").location(NELO)
    warnings = builder.build(waive=["check-digit", "product"]).warnings
    assert found(warnings) == [("check-digit", "sender"), ("product", "backend_values")]
    assert {warning.severity for warning in warnings} == {"warning"}
    assert [("waive" in each.text) for each in (*warnings, *builder.problems())] == [
        False,
        False,
        True,
        True,
    ]
    assert found(refusal(builder.build, waive="product").problems) == [("check-digit", "sender")]


@pytest.mark.parametrize("waive", [["missing"], None, [["product"]]])
def test_other_rules_cannot_be_waived(waive):
    assert found(refusal(TAKEOVER.build, waive=waive).problems) == [("waive", "waive")]


@pytest.mark.parametrize("password", ["s3cr3t", "s3cr3t" * 3, "s3cr3t€", "s3cr3tÃ¶", b"s3cr3t"])
def test_the_password_is_never_shown(password):
    builder = SUPPLIER_CHANGE.power_of_attorney("https://example.org/v", password=password)
    shown = [repr(builder), repr(builder.problems())]
    if not builder.problems():
        message = builder.build()
        shown += [repr(message), message.explain(), repr(reqote.Interchange(message))]
    assert "s3cr3t" not in "".join(shown) and "€" not in "".join(shown)


@pytest.mark.parametrize(
    "builder",
    [
        CONFIGURATION.start("2026-10-05"),
        CHANGE.window("2026-09-01", "2026-10-06"),
        ESA.created_at(IN_1_3).start("2024-08-06"),
        TAKEOVER.start("2026-W53-1"),
    ],
)
def test_the_first_day_that_is_right_gives_no_warning(builder):
    assert builder.problems() == []


def test_the_problems_of_a_build_are_capped():
    *listed, last = refusal(CHANGE.products(*["1"] * 3000).build).problems
    assert (len(listed), last.rule) == (1000, "too-many-problems")
