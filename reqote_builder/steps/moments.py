"""Checking given days and times. Every result is an aware datetime in UTC."""

from datetime import UTC, date, datetime, time, timedelta

from ..market import times
from ..market.times import FIRST_YEAR, LAST_YEAR, POWER_DAY
from ..problems import Rule
from .given import Given, Steps
from .native import empty_name
from .values import not_text, string

When = date | datetime | str

_STAND_IN = datetime(2000, 1, 1, tzinfo=UTC)
_LIKELY_YEARS = range(2000, 2099)
_A_MINUTE = timedelta(minutes=1)
_DAYS_IN_HALF_A_YEAR = 184  # the longest six months
_NEARLY_MIDNIGHT = timedelta(hours=1)  # 23:00 or 23:59 most likely means the next day


def instant(given: Given, hour: time = POWER_DAY) -> datetime:
    """Return a moment. A date stands for the hour at which the day starts."""
    when = given.value if type(given.value) is datetime else _date(given)
    if when is None:
        return _STAND_IN
    if not times.is_in_range(when):
        span = f"{FIRST_YEAR} and {LAST_YEAR}"
        given.error(Rule.TIME, f"{when} is out of range. Pass a year between {span}.")
    elif not isinstance(when, datetime):
        return times.day_start(when, hour)
    elif when.tzinfo is UTC:
        return when
    elif when.utcoffset() is None:
        fact = f"{when} has no time zone, so it could be German time or UTC."
        given.error(Rule.NAIVE_TIME, f"{fact} {_advice_without_a_zone(when, given.steps)}")
    elif not times.exists(when):
        given.error(Rule.TIME, f"clocks never show {when}. Check its zone, or pass it in UTC.")
    else:
        return when.astimezone(UTC)
    return _STAND_IN


def minute(given: Given) -> datetime:
    moment = instant(given)
    if moment != times.to_the_minute(moment):
        day = _day_that_starts_at(moment)
        cure = f"Pass {given.steps.wording.day.format(day)}" if day else "Set them to 0"
        given.error(
            Rule.TIME,
            f"{moment} has seconds, but the message carries whole minutes"
            f"{given.steps.edition.cite('[931]')}. {cure}.",
        )
    _doubt_the_year(given, times.german_day(moment))
    return moment


def checked_day(given: Given, hour: time = POWER_DAY, condition: str = "[UB1]") -> datetime:
    """Return the start of a German day, or of a gas day."""
    if type(given.value) is date and given.value.year in _LIKELY_YEARS:
        return times.day_start(given.value, hour)
    moment = instant(given, hour)
    if (local := times.german(moment)).time() != hour:
        day = given.steps.wording.day.format(_day_meant(_date(given), local))
        given.error(
            Rule.DAY_BOUNDARY,
            f"{moment:%Y-%m-%d} {_clock(moment.time())} UTC is {_clock(local.time())} in Germany, "
            f"but this {given.steps.wording.subject} must "
            f"{'end' if given.field.endswith('end') else 'start'} at "
            f"{_clock(hour)} German time {condition}. Pass {day}.",
        )
    _doubt_the_year(given, local.date())
    return moment


def _doubt_the_year(given: Given, day: date) -> None:
    if day.year not in _LIKELY_YEARS and given.field.endswith("start"):
        why = 'Tables often hold such a year for "unknown" or "never"'
        given.doubt(Rule.TIME, f"{day} is hardly meant. {why}. Pass the real day.")


def advise_on_past_start(steps: Steps, start: datetime | None, created_at: datetime) -> None:
    """Warn of a start before the day of the request, where nothing can be backdated."""
    if start and _days_back(steps, start, created_at) > 0:
        day, today = times.german_day(start), times.german_day(created_at)
        text = f"{day} is before {today}, the day of the request."
        steps.warn(Rule.PAST, "start", f"{text} The MSB can refuse it as too late.")


def advise_on_wrong_year(steps: Steps, start: datetime | None, created_at: datetime) -> None:
    """Where a start may be backdated, warn only if it is so long ago that it may be a slip."""
    if start and _days_back(steps, start, created_at) > _DAYS_IN_HALF_A_YEAR:
        day, today = times.german_day(start), times.german_day(created_at)
        text = f"{day} is more than half a year before {today}, the day of the request."
        steps.warn(Rule.PAST, "start", f"{text} The MSB is likely to refuse it. Check the year.")


def _days_back(steps: Steps, start: datetime, created_at: datetime) -> int:
    """Count the days by which the start lies before the request, or 0 if either has an error."""
    if not (start < created_at and steps.ok("start") and steps.ok("created_at")):
        return 0
    return (times.german_day(created_at) - times.german_day(start)).days


def _advice_without_a_zone(clock: datetime, steps: Steps) -> str:
    """Name a day only if pasting it cannot give the day before, or the day after."""
    as_utc = clock.replace(tzinfo=UTC)
    if day := _day_that_starts_at(as_utc):
        written = steps.wording.day.format(day)
        return f"If it is UTC, as in many databases, pass {written}. Otherwise add its zone."
    day = _nearest_day(clock)
    if day != _nearest_day(times.german(as_utc)):
        return "That leaves the day open. Add its zone, or pass only the day that you mean."
    return (
        f"Add its zone, or pass {steps.wording.day.format(day)} for the start of that German day."
    )


def _day_meant(written: date | None, local: datetime) -> date:
    """Guess which day to advise, for a time with a zone that is not the start of one."""
    if isinstance(written, datetime) and written.time() == POWER_DAY:
        return written.date()  # it is midnight, but elsewhere
    # An export in UTC writes 1 July as 30 June 22:00. A spreadsheet's cell has no zone, so that
    # arrives here as 22:00 German time.
    return _day_that_starts_at(local.replace(tzinfo=UTC)) or _nearest_day(local)


def _day_that_starts_at(moment: datetime) -> date | None:
    """Return the German day that starts at this moment, or within the minute after it."""
    day = times.german_day(moment + _A_MINUTE)
    return day if times.day_start(day) >= moment else None


def _nearest_day(clock: datetime) -> date:
    return (clock + _NEARLY_MIDNIGHT).date()


def _date(given: Given) -> date | None:
    if isinstance(given.value, date) and not empty_name(given.value):
        return given.value
    if not isinstance(given.value, str):
        not_text(given, "a day such as '2027-02-01', or a time with its zone")
        return None
    text = string(given)
    if when := times.parse_text(text):
        return when
    is_ambiguous = "/" in text[:3]
    why = "leaves open which is the day and which the month" if is_ambiguous else "is no date"
    advice = "Write it like 2027-02-01, 01.02.2027 or 2027-02-01T00:00+01:00."
    given.error(Rule.TIME, f"{given.shown} {why}. {advice}")
    return None


def _clock(moment: time) -> str:
    return moment.isoformat("auto" if moment.second or moment.microsecond else "minutes")
