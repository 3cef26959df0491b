"""Checking given days and times. Every result is an aware datetime in UTC."""

from datetime import UTC, date, datetime, time

from ..market import times
from ..market.identifiers import Sector
from ..problems import Rule
from .review import Given
from .values import string

When = date | datetime | str

_STAND_IN = datetime(2000, 1, 1, tzinfo=UTC)


def instant(given: Given, sector: Sector = Sector.POWER) -> datetime:
    """Return a moment. A day stands for its start."""
    value = _parsed(given)
    if value is None:
        return _STAND_IN
    if value.year not in times.YEARS:
        span = f"{times.YEARS[0]} and {times.YEARS[-1]}"
        given.error(Rule.TIME, f"{value} is out of range. Pass a year between {span}.")
    elif not isinstance(value, datetime):
        return times.day_start(value, sector)
    elif value.utcoffset() is None:
        given.error(
            Rule.NAIVE_TIME,
            f"{value} has no time zone, so it could be German time or UTC. "
            f"Pass {_literal(value)} for that German day, or add a zone.",
        )
    elif not times.exists(value):
        given.error(Rule.TIME, f"clocks never show {value}. Check its zone, or pass it in UTC.")
    else:
        return value.astimezone(UTC)
    return _STAND_IN


def minute(given: Given) -> datetime:
    moment = instant(given)
    if moment != floor(moment):
        condition = " [931]" if given.review.edition.handbook else ""
        text = f"{moment} has seconds, but the message carries whole minutes{condition}."
        given.error(Rule.TIME, f"{text} Set them to 0.")
    return moment


def day_start(given: Given, sector: Sector = Sector.POWER, condition: str = "UB1") -> datetime:
    moment = instant(given, sector)
    local, boundary = times.german(moment), times.DAY_STARTS[sector]
    if local.time() != boundary:
        given.error(
            Rule.DAY_BOUNDARY,
            f"{moment:%Y-%m-%d} {_clock(moment.time())} UTC is {_clock(local.time())} in Germany, "
            f"but this request must {'end' if given.field.endswith('end') else 'start'} at "
            f"{_clock(boundary)} German time [{condition}]. Pass {_literal(local)}.",
        )
    return moment


def floor(moment: datetime) -> datetime:
    return moment.replace(second=0, microsecond=0)


def _parsed(given: Given) -> date | None:
    if isinstance(given.value, date):
        return given.value
    if not isinstance(given.value, str):
        given.wrong_type("a date, a datetime with a zone, or text such as '2027-02-01'")
        return None
    text = string(given)
    if value := times.parse_text(text):
        return value
    fault = "leaves open which is the day and which the month" if "/" in text else "is no date"
    given.error(
        Rule.TIME,
        f"{given.shown} {fault}. Write it like 2027-02-01, 01.02.2027 or 2027-02-01T00:00+01:00.",
    )
    return None


def _clock(moment: time) -> str:
    return moment.isoformat("auto" if moment.second or moment.microsecond else "minutes")


def _literal(day: date) -> str:
    return f"date({day.year}, {day.month}, {day.day})"
