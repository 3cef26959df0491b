import os

from mypy import api

from tests.support.requests import ROOT

# With strict settings mypy also reports an "ignore" that it did not need.
PROGRAM = """
from datetime import date, datetime
from typing import assert_type
import reqote_builder as reqote

message = reqote.device_takeover().sender("1").start(date.today()).sector("gas").build()
assert_type(message.request.start, datetime)
assert_type(reqote.technology_change(role=reqote.Role.LF).build().request.products, tuple[str, ...])
any_messages: list[reqote.Message] = [message, reqote.msb_billing().build()]
reqote.Interchange(any_messages).write("outbox")

reqote.device_takeover().sender("1").earliest_start("")  # type: ignore[attr-defined]
reqote.msb_billing().location("1").note("")  # type: ignore[attr-defined]
reqote.esa_values().switching_times("", definition="")  # type: ignore[attr-defined]
reqote.technology_change(role="NB").start("")  # type: ignore[attr-defined]
reqote.configuration(role="MSB")  # type: ignore[arg-type]
reqote.device_takeover().sender(9900259000002)  # type: ignore[arg-type]
"""


def test_a_type_checker_knows_the_steps_of_each_use_case(monkeypatch):
    monkeypatch.chdir(ROOT)
    options = ["--strict", "--config-file=", "--follow-imports=silent", f"--cache-dir={os.devnull}"]
    output, errors, status = api.run([*options, "-c", PROGRAM])
    assert status == 0, output + errors
