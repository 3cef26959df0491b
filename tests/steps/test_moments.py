import os
import subprocess
import sys
from datetime import UTC, date, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest
from freezegun import freeze_time

import reqote_builder as reqote
from tests.support.requests import (
    CHANGE,
    DAY,
    ESA,
    GAS_THEM,
    GAS_US,
    GLN_THEM,
    GLN_US,
    IN_1_3,
    MELO,
    ROOT,
    TAKEOVER,
    THEM,
    US,
    found,
    segments,
)

GAS = TAKEOVER.sender(GAS_US).receiver(GAS_THEM)
NOW = (
    reqote.device_takeover()
    .sender(US)
    .receiver(THEM)
    .contact("A", phone="+49305550100")
    .location(MELO)
)


def start_of(builder):
    return segments(builder)[3].removeprefix("DTM+76:").removesuffix("?+00:303")


@pytest.mark.parametrize(
    ("day", "power", "gas"),
    [
        (date(2027, 2, 1), "202701312300", "202702010500"),
        (date(2027, 3, 28), "202703272300", "202703280400"),
        (date(2027, 3, 29), "202703282200", "202703290400"),
        (date(2027, 10, 31), "202710302200", "202710310500"),
        (date(2040, 7, 1), "204006302200", "204007010400"),
    ],
)
def test_days_start_in_german_time(day, power, gas):
    assert start_of(TAKEOVER.start(day)) == power
    assert start_of(GAS.start(day)) == gas


@pytest.mark.parametrize("text", ["2027/03/01", "2027/3/1"])
def test_slashes_with_the_year_first(text):
    assert start_of(TAKEOVER.start(text)) == "202702282300"
    assert found(TAKEOVER.start(f"{text} 00:00").problems()) == [("naive-time", "start")]


def test_a_gln_takes_the_sector_of_its_partner_or_the_step():
    assert start_of(GAS.receiver(GLN_THEM)) == "202702010500"
    assert start_of(GAS.sender(GLN_US)) == "202702010500"
    assert start_of(GAS.sender(GLN_US).receiver(GLN_THEM).sector("gas")) == "202702010500"


@pytest.mark.parametrize(
    "start",
    [
        "2027-02-01",
        "20270201",
        "2027-W05-1",
        " 1.2.2027 ",
        "01.02.2027",
        "2027-01-31T23:00:00Z",
        "2027-01-31T24:00+01:00",
        "2027-02-01 00:00+0100",
        datetime(2027, 2, 1, 8, tzinfo=ZoneInfo("Asia/Tokyo")),
    ],
)
def test_ways_to_name_a_day(start):
    assert start_of(TAKEOVER.start(start)) == "202701312300"


def test_values_for_an_esa_may_start_at_any_minute():
    assert start_of(ESA.start("2027-02-01T10:17+01:00")) == "202702010917"


@pytest.mark.parametrize("zone", ["Pacific/Kiritimati", "America/Anchorage"])
def test_the_machines_zone_and_locale_change_nothing(zone):
    code = "from tests.support.requests import *; print(TAKEOVER.build().to_edifact())"
    environment = os.environ | {"TZ": zone, "LC_ALL": "C"}
    output = subprocess.check_output([sys.executable, "-c", code], env=environment, cwd=ROOT)
    assert output.decode().strip() == TAKEOVER.build().to_edifact()


@pytest.mark.parametrize(
    ("change", "before", "after"),
    [
        ("2023-09-30T22:00Z", "1.2", "1.3"),
        ("2025-06-05T22:00Z", "1.3", "1.3b"),
        ("2025-09-30T22:00Z", "1.3b", "1.3c"),
    ],
)
def test_editions_change_at_german_midnight(change, before, after):
    moment = datetime.fromisoformat(change)
    assert TAKEOVER.created_at(moment - timedelta(seconds=1)).build().version == before
    assert TAKEOVER.created_at(moment).build().version == after


def test_the_date_picks_the_handbook_of_a_pinned_guide():
    builder = CHANGE.contact("A", phone="+49305550100").version("1.3c")
    assert builder.created_at("2026-09-30T21:59Z").problems() == []
    assert found(builder.created_at("2026-09-30T22:00Z").problems()) == [("edition", "contact")]
    assert found(builder.created_at(IN_1_3).problems()) == [("not-in-force", "version")]


@freeze_time("2026-11-02 08:15:42")
def test_creation_is_now_by_default_and_may_run_a_minute_ahead():
    builder = NOW.start(DAY)
    assert builder.build().created_at == datetime(2026, 11, 2, 8, 15, tzinfo=UTC)
    assert builder.created_at("2026-11-02T08:16:42Z").problems() == []
    assert found(builder.created_at("2026-11-02T08:16:43Z").problems()) == [
        ("future", "created_at")
    ]


def test_builds_warn_once_an_unknown_edition_may_apply():
    with freeze_time("2027-09-30 21:59:59"):
        assert NOW.start("2027-11-01").build().warnings == ()
    with freeze_time("2027-09-30 22:00:00"):
        assert found(NOW.start("2027-11-01").build().warnings) == [
            ("unknown-edition", "created_at")
        ]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("2/1/2027", "leaves open"),
        ("27/02/01", "leaves open"),
        ("2027/13/01", "no date"),
        ("2027/02", "no date"),
    ],
)
def test_a_date_with_slashes_is_refused_for_the_right_reason(text, words):
    (problem,) = TAKEOVER.start(text).problems()
    assert words in problem.text
