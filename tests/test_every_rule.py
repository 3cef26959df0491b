"""No rule without a test that triggers it."""

import pytest
from freezegun import freeze_time

import reqote_builder as reqote
from reqote_builder.problems import Rule

from .support import TAKEOVER, refusal
from .test_rules import ERRORS, WARNINGS


@freeze_time("2030-01-01")
def build_in_2030():
    return TAKEOVER.created_at("2029-01-01").problems()


TRIGGERS = {rule: builder.problems for rule, _, _, builder in [*ERRORS, *WARNINGS]} | {
    "unknown-edition": build_in_2030,
    "waive": lambda: refusal(TAKEOVER.build, waive="phone").problems,
    "reference": lambda: refusal(reqote.Interchange, TAKEOVER.build(), reference="a").problems,
    "shared-file": lambda: refusal(reqote.Interchange, [TAKEOVER.build()] * 2).problems,
}


@pytest.mark.parametrize("rule", Rule)
def test_a_rule_is_triggered(rule):
    assert [problem.rule for problem in TRIGGERS[rule]()] == [rule]
