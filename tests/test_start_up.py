"""A script that builds one file loads only what that needs."""

import subprocess
import sys

import pytest

import reqote_builder as reqote
from tests.support.requests import MALO, THEM, US

SCRIPT = f"""
import sys, datetime, reqote_builder as reqote
request = reqote.msb_billing().sender("{US}").receiver("{THEM}").contact("A", phone="+1")
message = request.location("{MALO}").start(datetime.date(2027, 2, 1)).build()
reqote.Interchange(message).to_bytes()
print(*sys.modules)
"""
UNNEEDED = [
    *["cattrs", "click", "dateutil", "difflib", "openpyxl", "tomllib"],
    *[f"reqote_builder.{name}" for name in ("answers", "checking", "historic", "market.products")],
    *[f"reqote_builder.{name}" for name in ("orders", "tables", "tracking")],
]


def test_building_loads_no_reader_and_no_other_dependency():
    loaded = subprocess.check_output([sys.executable, "-c", SCRIPT], text=True).split()
    assert "reqote_builder.interchange" in loaded
    assert set(UNNEEDED) & set(loaded) == set()


def test_names_that_load_late_behave_like_any_other():
    assert set(reqote.__all__) <= set(dir(reqote))
    with pytest.raises(AttributeError, match="msb_biling"):
        reqote.msb_biling  # noqa: B018
