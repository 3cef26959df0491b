"""No rule without a test that triggers it."""

import json

import pytest
from freezegun import freeze_time

import reqote_builder as reqote
from reqote_builder.problems import Rule
from reqote_builder.tables.cells import CellText
from reqote_builder.tables.placeholders import find_placeholders
from tests.support.files import changed, errors, file_of
from tests.support.requests import ESA, SUPPLIER_CHANGE, TAKEOVER, refusal
from tests.use_cases.mistakes import ERRORS, WARNINGS


@freeze_time("2030-01-01")
def build_in_2030():
    return TAKEOVER.created_at("2029-01-01").start("2029-02-01").problems()


TRIGGERS = {rule: builder.problems for rule, _, _, builder in [*ERRORS, *WARNINGS]} | {
    "unknown-edition": build_in_2030,
    "password": SUPPLIER_CHANGE.power_of_attorney("https://example.org/v", password="*").problems,
    "combination": SUPPLIER_CHANGE.products("CONVENTIONAL_RLM_METER").problems,
    "waive": lambda: refusal(TAKEOVER.build, waive="phone").problems,
    "reference": lambda: refusal(reqote.Interchange, TAKEOVER.build(), reference="a").problems,
    "shared-file": lambda: refusal(reqote.Interchange, [TAKEOVER.build()] * 2).problems,
    "unknown-key": lambda: refusal(reqote.from_dict, ESA.build().to_dict() | {"x": 1}).problems,
    "cell": lambda: find_placeholders({"power_curve": {"definition": CellText("-")}}),
    "source": lambda: errors("Guten Tag"),
    "too-large": lambda: errors(bytes(64 * 2**20 + 1)),
    "syntax": lambda: errors(changed("UNS+S", "UNS+D")),
    "mismatch": lambda: errors(changed("LIN+1", "LIN+2")),
    "not-kept": lambda: reqote.check(changed("Technik", " Technik")).problems,
    "encoding": lambda: reqote.check(file_of(TAKEOVER).encode("utf-16")).problems,
    "layout": lambda: reqote.check(file_of(TAKEOVER) + "\n").problems,
    "notation": lambda: reqote.check(changed("Technik", "?Technik")).problems,
    "too-many-problems": lambda: errors(changed("UNS", "X'" * 1001 + "UNS"))[-1:],
}


@pytest.mark.parametrize("rule", Rule)
def test_a_rule_is_triggered(rule):
    assert [problem.rule for problem in TRIGGERS[rule]()] == [rule]


def test_an_error_can_be_rebuilt_from_its_arguments_as_json():
    error = refusal(TAKEOVER.sender("1").location("2").build)
    rebuilt = reqote.InvalidRequest(*json.loads(json.dumps(error.args)))
    assert (str(rebuilt), len(rebuilt.problems)) == (str(error), 1)
