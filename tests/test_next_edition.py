"""What must hold once a later edition is added, tried with a made-up one."""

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


def offered_for(builder, path):
    """Return the columns of `schema --columns`, and those of the template."""
    use_case = builder._request_type.use_case
    run("template", use_case, path)
    headers = next(openpyxl.load_workbook(path)["requests"].values)
    return [*run("schema", "--columns", use_case)[1].decode().split(), *headers]


def test_an_edition_that_has_not_started_changes_nothing_today():
    def run_with(*arguments):
        command = [sys.executable, "-m", "tests.support.todays_output", *arguments]
        return subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True)

    plain, with_future = run_with(), run_with("future")
    assert with_future.stdout.splitlines() == plain.stdout.splitlines() != []
    assert with_future.stderr.split() == ["9.9"]  # once it has started, it does apply
