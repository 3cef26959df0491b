import runpy
from itertools import count

import pytest
from fastapi.testclient import TestClient
from freezegun import freeze_time

import reqote_builder as reqote
from tests.support.requests import BILLING, ROOT

EXAMPLES = sorted((ROOT / "examples").glob("350*.py"))


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Run an example in an empty folder, with references that count up."""
    numbers = count(1)
    monkeypatch.setattr(
        "reqote_builder.composition.request.new_reference", lambda: f"R{next(numbers)}"
    )
    monkeypatch.chdir(tmp_path)

    def run(path, day):
        with freeze_time(day):
            runpy.run_path(str(path))
        return capsys.readouterr().out

    return run


def test_each_use_case_has_an_example():
    assert [path.name[:5] for path in EXAMPLES] == ["35001", "35002", "35003", "35004", "35005"]


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
def test_an_example_prints_its_messages(path, run):
    expected = (ROOT / "tests" / "expected" / f"{path.stem}.txt").read_text("utf-8")
    assert run(path, "2026-12-18 09:00").replace("'", "'\n").split() == expected.split()


@pytest.mark.parametrize("day", ["2028-02-29 23:30", "2041-07-01"])
@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
def test_an_example_keeps_working(path, day, run):
    assert f"RFF+Z13:{path.name[:5]}'" in run(path, day)


def test_the_loop_ends_at_the_step_to_fix(run):
    assert run(ROOT / "examples" / "trace_a_rejection.py", "2026-12-18") == (
        "APERAK: R1 was rejected\n"
        "location: the receiver does not know the ID in segment 11, LOC+172+41373559241 "
        "(value '41373559241')\n"
        "R3 asks again, for 57685676748\n"
    )


def test_the_takeover_of_a_gateway(run, tmp_path):
    assert run(ROOT / "examples" / "take_over_a_gateway.py", "2026-12-18") == (
        "taking position 1: meter, 42.50 EUR\ntaking position 3: gateway, 42.50 EUR\n"
    )
    (order,) = (tmp_path / "as4" / "out").glob("ORDERS*")
    assert b"LIN+1'RFF+Z03:1'LIN+2'FTX+Z29+++192.0.2.10?:8443:" in order.read_bytes()
    assert b"FTX+Z32+++apn.example.com user secret'RFF+Z03:3'UNS+S'" in order.read_bytes()


def test_the_first_example_keeps_a_record_and_hands_a_copy_over(run, tmp_path):
    printed = run(EXAMPLES[0], "2026-12-18")
    (record,), (copy,) = (tmp_path / "sent").iterdir(), (tmp_path / "as4" / "out").iterdir()
    assert printed.strip() in record.read_text("latin-1") == copy.read_text("latin-1")


def test_the_web_service_returns_the_file_or_the_problems():
    client = TestClient(runpy.run_path(str(ROOT / "examples" / "web_service.py"))["app"])
    data = BILLING.build().to_dict() | {"earliest_start": None}
    response = client.post("/requests", json=data)
    file = reqote.read(response.content)
    assert (
        file.messages == (BILLING.build(),)
        and file.filename in response.headers["content-disposition"]
    )

    response = client.post("/requests", json=data | {"location": "1"})
    assert (response.status_code, response.json()["problems"][0]["field"]) == (422, "location")
    assert "earliest_start" in client.get("/openapi.json").text
