"""What a release wrote must open in every later one. Add samples; never change one."""

import json
import pickle

import pytest

import reqote_builder as reqote
from tests.support.requests import ROOT

FILES = sorted((ROOT / "tests" / "stored").glob("*/*.txt"))
ORDERS = sorted((ROOT / "tests" / "stored").glob("*/orders/*.txt"))


def test_there_are_samples():
    assert len(FILES) >= 10 and len(ORDERS) >= 6


@pytest.mark.parametrize("path", FILES, ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_a_stored_file_and_its_json_still_open(path):
    stored = json.loads(path.with_suffix(".json").read_text("utf-8"))
    file = reqote.read(path)
    assert file.to_bytes() == path.read_bytes()
    assert file.messages == (reqote.from_dict(stored),)
    assert file.messages[0].to_dict() == stored


@pytest.mark.parametrize("path", ORDERS, ids=lambda path: f"{path.parents[1].name}/{path.stem}")
def test_a_stored_order_and_its_pickles_still_open(path):
    builder, order = pickle.loads(path.with_suffix(".pickle").read_bytes())
    assert builder.build() == order and order.to_bytes() == path.read_bytes()
    (answer,) = reqote.Outbox(path).match(reqote.testing.rejection(order))
    assert answer.matched and answer.document_number == order.document_number
