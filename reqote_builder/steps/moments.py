"""Checking given days and times. Every result is an aware datetime in UTC."""

from datetime import UTC, date, datetime, time

from ..market import times
from ..market.times import FIRST_YEAR, LAST_YEAR, POWER_DAY
from ..problems import Rule
from .review import Review
from .values import string

When = date | datetime | str

_STAND_IN = datetime(2000, 1, 1, tzinfo=UTC)


def instant(steps: Review, field: str, value: object = None, day: time = POWER_DAY) -> datetime:
    """Return a moment. A date stands for the hour at which the day starts."""
    value = steps.given.get(field, value)
    when = value if isinstance(value, date) else _parsed(steps, field, value)
    if when is None:
        return _STAND_IN
    if not FIRST_YEAR <= when.year <= LAST_YEAR:
        span = f"{FIRST_YEAR} and {LAST_YEAR}"
        steps.error(Rule.TIME, field, f"{when} is out of range. Pass a year between {span}.")
    elif not isinstance(when, datetime):
        return times.day_start(when, day)
    elif when.tzinfo is UTC:
        return when
    elif when.utcoffset() is None:
        steps.error(
            Rule.NAIVE_TIME,
            field,
            f"{when} has no time zone, so it could be German time or UTC. "
            f"Pass {_literal(when)} for that German day, or add a zone.",
        )
    elif not times.exists(when):
        text = f"clocks never show {when}. Check its zone, or pass it in UTC."
        steps.error(Rule.TIME, field, text)
    else:
        return when.astimezone(UTC)
    return _STAND_IN


def minute(steps: Review, step: str) -> datetime:
    moment = instant(steps, step)
    if moment != floor(moment):
        steps.error(
            Rule.TIME,
            step,
            f"{moment} has seconds, but the message carries whole minutes"
            f"{steps.edition.cite('[931]')}. Set them to 0.",
        )
    return moment


def day_start(
    steps: Review, field: str, value: object = None, day: time = POWER_DAY, condition: str = "UB1"
) -> datetime:
    value = steps.given.get(field, value)
    if type(value) is date and FIRST_YEAR <= value.year <= LAST_YEAR:
        return times.day_start(value, day)
    moment = instant(steps, field, value, day)
    if (local := times.german(moment)).time() != day:
        steps.error(
            Rule.DAY_BOUNDARY,
            field,
            f"{moment:%Y-%m-%d} {_clock(moment.time())} UTC is {_clock(local.time())} in Germany, "
            f"but this request must {'end' if field.endswith('end') else 'start'} at "
            f"{_clock(day)} German time [{condition}]. Pass {_literal(local)}.",
        )
    return moment


def floor(moment: datetime) -> datetime:
    has_seconds = moment.second or moment.microsecond
    return moment.replace(second=0, microsecond=0) if has_seconds else moment


def _parsed(steps: Review, field: str, value: object) -> date | None:
    if not isinstance(value, str):
        expected = "a date, a datetime with a zone, or text such as '2027-02-01'"
        steps.wrong_type(field, value, expected)
        return None
    text = string(steps, field, value)
    if when := times.parse_text(text):
        return when
    is_ambiguous = "/" in text[:3]
    fault = "leaves open which is the day and which the month" if is_ambiguous else "is no date"
    steps.error(
        Rule.TIME,
        field,
        f"{steps.shown(field, value)} {fault}. "
        "Write it like 2027-02-01, 01.02.2027 or 2027-02-01T00:00+01:00.",
    )
    return None


def _clock(moment: time) -> str:
    return moment.isoformat("auto" if moment.second or moment.microsecond else "minutes")


def _literal(day: date) -> str:
    return f"date({day.year}, {day.month}, {day.day})"
