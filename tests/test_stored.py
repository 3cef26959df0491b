"""What a release wrote must open in every later one. Add samples; never change one."""

import io
import json
import pickle
import re
import shutil
from pathlib import Path
from unittest.mock import patch

import attrs
import pytest
from freezegun import freeze_time

import reqote_builder as reqote
from reqote_builder.pickles import OpensOldPickles
from tests.support.batches import messages_in
from tests.support.command import run
from tests.support.requests import BILLING, ESA, OTHER_MALO, found
from tests.support.stored import STORED, once_written

FILES = sorted(STORED.glob("*/*.txt"))
ORDERS = sorted(STORED.glob("*/orders/*.txt"))
REQUESTS = sorted(STORED.glob("*/requests/*.txt"))
ERRORS = sorted(STORED.glob("*/errors.pickle"))
TRAFFIC = sorted(STORED.glob("*/traffic"))
RECORDS = sorted(STORED.glob("*/records/*"))
TRAFFIC_TIME = "2026-11-03T09:00Z"


def test_there_are_samples():
    assert len(FILES) >= 10 and len(ORDERS) >= 6 and len(REQUESTS) >= 7 and ERRORS and TRAFFIC
    assert len(RECORDS) >= 2


@pytest.mark.parametrize("path", FILES, ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_a_stored_file_and_its_json_still_open(path):
    stored = json.loads(path.with_suffix(".json").read_text("utf-8"))
    with once_written(path):
        file = reqote.read(path)
        assert file.messages == (reqote.from_dict(stored),)
    assert file.to_bytes() == path.read_bytes()
    assert file.messages[0].to_dict() == stored


@pytest.mark.parametrize("path", ORDERS, ids=lambda path: f"{path.parents[1].name}/{path.stem}")
def test_a_stored_order_and_its_pickles_still_open(path):
    builder, order = pickle.loads(path.with_suffix(".pickle").read_bytes())
    assert builder.build() == order and order.to_bytes() == path.read_bytes()
    (answer,) = reqote.Outbox(path).match(reqote.testing.rejection(order))
    assert answer.matched and answer.document_number == order.document_number


@pytest.mark.parametrize("path", REQUESTS, ids=lambda path: f"{path.parents[1].name}/{path.stem}")
def test_a_pickled_builder_message_and_interchange_still_open(path):
    builder, message, file = pickle.loads(path.with_suffix(".pickle").read_bytes())
    assert file.to_bytes() == path.read_bytes() and file == reqote.read(path)
    assert (builder.build(),) == (message,) == file.messages


@pytest.mark.parametrize("path", ERRORS, ids=lambda path: path.parent.name)
def test_pickled_errors_still_open(path):
    faulty_builder, invalid, no_answer, other = pickle.loads(path.read_bytes())
    expected = [("identifier", "location"), ("repeated-step", "switching_times")]
    assert found(invalid.problems) == found(faulty_builder.problems()) == expected
    assert (type(no_answer), no_answer.kind) == (reqote.NotAnAnswer, "UTILMD")
    assert type(other) is reqote.ReqoteError and "is empty" in str(other)


@pytest.mark.parametrize("folder", TRAFFIC, ids=lambda folder: folder.parent.name)
def test_a_row_gives_the_order_that_an_earlier_release_gave(folder):
    """If the default references changed, a run after an upgrade could order a second time."""
    tracking = reqote.Outbox(folder / "sent").track(folder / "received", at=TRAFFIC_TIME)
    (asked,), (unasked,) = tracking.requests, tracking.unasked
    for name, builder in (
        ("order", reqote.accept(asked)),
        ("decline", reqote.decline(unasked, "A03")),
    ):
        order = builder.created_at(TRAFFIC_TIME).build()
        assert order.to_bytes() == (folder / f"{name}.txt").read_bytes()
    assert pickle.loads((folder / "tracking.pickle").read_bytes()).unasked[0].quote == unasked.quote


def send_by_record(wishes):
    with reqote.Record("sent", gateway="as4") as record:
        for wish in wishes:
            record.write_once(wish)


def send_by_command(wishes):
    Path("rows.json").write_text(json.dumps([wish.build().to_dict() for wish in wishes]))
    assert run("build", "rows.json", "--out", "sent", "--gateway", "as4")[0] == 0


@pytest.mark.parametrize("send", [send_by_record, send_by_command])
@pytest.mark.parametrize("folder", RECORDS, ids=lambda f: f"{f.parents[1].name}/{f.name}")
def test_what_a_killed_run_left_is_finished(folder, send, tmp_path, monkeypatch):
    """K1 has been delivered, and the run was killed while it wrote K2."""
    shutil.copytree(folder, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    assert list(Path("as4").glob(".*.handover.tmp"))
    wish = BILLING.without("created_at", "message_reference")
    with freeze_time(TRAFFIC_TIME):
        send([wish.document_number("K1"), wish.document_number("K2").location(OTHER_MALO)])
        assert numbers_in("as4") == ["K2"] and numbers_in("sent") == ["K1", "K2"]


def numbers_in(folder):
    """A draft that was left would count too."""
    paths = (path for path in Path(folder).iterdir() if path.name != ".lock.tmp")
    return sorted(reqote.read(path).messages[0].document_number for path in paths)


POSITIONS_IN_WORKBOOKS = {
    "35003": [
        "LIN+1+Z67'PIA+5+9991000003056:Z11'UNS",
        "LIN+1+Z68'PIA+5+9991000001216:Z11'FTX.*CCI+Z60++9991000001274:::4.2:0'UNS",
    ],
    "35004": [
        "LIN+1+Z64'PIA+5+9991000000713:Z11'CCI+Z52++NT1'LIN+1+Z66'PIA+5+9991000000739:Z11'UNS",
        "LIN+1+Z68'PIA+5+9991000000870:Z11'FTX.*CCI+Z54++ZF8'CCI+Z60++9991000001092:::253:207'UNS",
    ],
    "35005": [
        "LIN+1+Z19'PIA+5+9991000002305:Z11'UNS",
        "LIN+1+Z19'PIA+5+9991000002305:Z11'LIN+2+Z19'PIA+5+9991000002321:Z11'UNS",
    ],
}


@pytest.mark.parametrize("release", ["0.5", "0.6", "0.7"])
@pytest.mark.parametrize("use_case", POSITIONS_IN_WORKBOOKS)
def test_a_filled_workbook_still_builds(use_case, release, today):
    """Each is that release's template, filled in and saved with LibreOffice."""
    path = STORED / release / "workbooks" / f"{use_case}.xlsx"
    status, output, _ = run("build", path, "--strict")
    assert status == 0
    for message, positions in zip(
        messages_in(output), POSITIONS_IN_WORKBOOKS[use_case], strict=True
    ):
        assert re.search(positions.replace("+", r"\+"), message.to_edifact())


def stored_by_0_3(name):
    return pickle.loads((STORED / "0.3" / f"{name}.pickle").read_bytes())


def test_an_order_builder_of_0_3_keeps_its_warnings_and_its_errors():
    builder, order = stored_by_0_3("orders/17001-tracked-warnings")
    assert builder.build().warnings == order.warnings and len(order.warnings) == 2
    assert found(stored_by_0_3("ordered-already").problems()) == [("duplicate", "quote")]


def test_a_row_of_0_3_gains_the_new_attributes():
    takeover = stored_by_0_3("orders/17001-tracked-warnings")[0]._quoted
    billing = stored_by_0_3("orders/17005-after-a-rejection")[0]._quoted
    assert (takeover.test, takeover.warnings, takeover.advice) == (True, (), "")
    assert takeover.quote.positions[0].device == "meter"
    assert billing.to_dict()["quote"]["other_locations"] == [OTHER_MALO]
    assert pickle.loads(pickle.dumps(billing)) == billing


def test_a_tracking_of_0_4_gains_the_new_attributes():
    path = STORED / "0.4" / "traffic" / "tracking.pickle"
    tracking = pickle.loads(path.read_bytes())
    assert (tracking.skipped, tracking.unmatched[0].file) == (0, None)
    assert str(tracking.requests[0].todo_day) == "2026-11-12"


def classes_in_pickles():
    found = set()

    class Noting(pickle.Unpickler):
        def find_class(self, module, name):
            found.add(value := super().find_class(module, name))
            return value

    for path in STORED.rglob("*.pickle"):
        Noting(io.BytesIO(path.read_bytes())).load()
    return sorted(filter(attrs.has, found), key=str)


@pytest.mark.parametrize("stored", classes_in_pickles(), ids=str)
def test_a_stored_class_can_gain_an_attribute(stored):
    """If this fails, see the docstring of `OpensOldPickles`."""
    assert stored.__getstate__ is OpensOldPickles.__getstate__


def test_a_request_from_before_one_of_its_steps_still_opens():
    message = pickle.loads(pickle.dumps(ESA.build()))
    del vars(message.request)["note"]
    with patch.object(type(message.request), "__getstate__", lambda request: vars(request)):
        stored = pickle.dumps(message)
    assert pickle.loads(stored) == ESA.build() and b"note" not in stored
