"""What must hold once a later edition is added, tried with a made-up one."""

import json
import subprocess
import sys
from datetime import date

import openpyxl
import pytest
from attrs import evolve
from freezegun import freeze_time

import reqote_builder as reqote
from reqote_builder.composition.header import edition_warning
from reqote_builder.guides import editions
from reqote_builder.guides.guide import Guide
from reqote_builder.market.times import day_start
from reqote_builder.orders import editions as order_editions
from tests.support.command import run
from tests.support.requests import BILLING, ESA, ROOT, UNDATED_BILLING, found, utc

LATEST = editions.EDITIONS[-1]


def test_each_type_of_message_has_its_own_next_possible_change():
    successor = evolve(LATEST, start=LATEST.may_end)
    *_, requests = editions.in_succession(LATEST, successor, next_possible_change=date(2040, 4, 1))
    moment = utc("2039-01-01")
    assert edition_warning(requests, moment) is None
    for orders in (order_editions.ORDERS, order_editions.IFTSTA):
        assert edition_warning(orders[-1], moment).rule == "unknown-edition"


@pytest.mark.parametrize(
    ("builder", "key", "step"),
    [
        (ESA.note("Neu"), "FTX+ACB", "note"),
        (UNDATED_BILLING.earliest_start("2027-02-01"), "DTM+469", "earliest_start"),
    ],
    ids=["text", "day"],
)
def test_a_step_has_no_place_in_an_edition_from_before_its_segment(
    builder, key, step, monkeypatch, tmp_path
):
    segments = [each for each in LATEST.guide.message.members if each.key != key]
    older = evolve(LATEST, guide=Guide("1.2", segments), start=day_start(date(2020, 1, 1)))
    newer = evolve(LATEST, start=day_start(date(2039, 1, 1)))
    both = editions.in_succession(older, newer, next_possible_change=date(2040, 1, 1))
    for request_type in (reqote.EsaValues, reqote.MsbBilling):
        monkeypatch.setattr(request_type, "editions", both)
        monkeypatch.setattr(request_type, "able_editions", lambda: both)
    with freeze_time("2030-01-01"):
        assert found(builder.problems()) == [("edition", step)]
        assert ESA.problems() == BILLING.problems() == []
        assert step not in offered_for(builder, tmp_path / "now.xlsx")
    with freeze_time("2039-06-01"):
        assert offered_for(builder, tmp_path / "then.xlsx").count(step) == 2


def test_a_step_can_come_later_than_its_segment(monkeypatch, tmp_path):
    """The guide had FTX+ACB all along, as if for another use case."""
    newer = evolve(LATEST, start=day_start(date(2039, 1, 1)))
    both = editions.in_succession(LATEST, newer, next_possible_change=date(2040, 1, 1))
    noted = ESA.note("Neu").without("created_at").start("2039-08-01")
    with freeze_time("2038-06-01"):
        file = reqote.Interchange(noted.build()).to_bytes()
    monkeypatch.setattr(reqote.EsaValues, "editions", both)
    monkeypatch.setattr(reqote.EsaValues, "able_editions", lambda: both)
    monkeypatch.setattr(reqote.EsaValues, "steps_allowed_from", {"note": date(2039, 1, 1)})
    with freeze_time("2038-06-01"):
        for problems in (noted.problems(), reqote.check(file).problems):
            assert ("edition", "note") in found(problems)
        assert "note" not in offered_for(noted, tmp_path / "now.xlsx")
    with freeze_time("2039-06-01"):
        assert noted.problems() == []
        assert offered_for(noted, tmp_path / "then.xlsx").count("note") == 2


def offered_for(builder, path):
    """Return the columns of `schema --columns`, and those of the template."""
    use_case = builder._request_type.use_case
    run("template", use_case, path)
    headers = next(openpyxl.load_workbook(path)["requests"].values)
    return [*run("schema", "--columns", use_case)[1].decode().split(), *headers]


def in_its_own_process(module, *arguments):
    command = [sys.executable, "-m", f"tests.support.{module}", *arguments]
    return subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True)


def test_a_request_stays_the_same_when_an_edition_changes_its_document_code(tmp_path_factory):
    folders = map(tmp_path_factory.mktemp, ("sent", "gateway"))
    assert json.loads(in_its_own_process("cut_over", *folders).stdout) == {
        "codes": ["Z29", "Z99"],
        "read_back": [True, True],
        "written_again": False,
        "states": ["waiting", "quoted"],  # two different requests could not tell whose quote it is
        "unmatched": 0,
        "answers": ["9.9", "2.2"],  # the edition names no new APERAK
        "quote_has_contact": False,
    }


def test_an_edition_that_has_not_started_changes_nothing_today():
    plain = in_its_own_process("todays_output")
    with_future = in_its_own_process("todays_output", "future")
    assert with_future.stdout.splitlines() == plain.stdout.splitlines() != []
    assert with_future.stderr.split() == ["9.9"]  # once it has started, it does apply
