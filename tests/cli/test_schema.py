"""`reqote schema`."""

import json

import reqote_builder as reqote
from tests.support.command import run


def test_schema_and_columns():
    assert json.loads(run("schema")[1]) == reqote.json_schema()
    columns = run("schema", "--columns", "esa_values")[1].decode().split()
    assert {"use_case", "contact.email", "gateway_values.thresholds.1.upper"} <= set(columns)
    assert "earliest_start" not in columns and b"schema --columns" in run("build", "--help")[1]
