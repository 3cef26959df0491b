"""German market time, and the ways in which times are written."""

import re
from datetime import UTC, date, datetime, time, timedelta
from functools import lru_cache
from zoneinfo import ZoneInfo

from .identifiers import Sector

GERMANY = ZoneInfo("Europe/Berlin")
POWER_DAY, GAS_DAY = time(0), time(6)
DAY_STARTS = {Sector.POWER: POWER_DAY, Sector.GAS: GAS_DAY}
# The years that we take. In the 19th century Germany had no time zone of whole hours, and in the
# year 9999 converting between zones can overflow.
FIRST_YEAR, LAST_YEAR = 1900, 9998
# A moment in those years can lie just outside them in another zone, as in a file or the JSON form.
_EARLIEST = datetime(FIRST_YEAR - 1, 12, 31, tzinfo=UTC)
_LATEST = datetime(LAST_YEAR + 1, 1, 2, tzinfo=UTC)

_FIRST_MOMENT = datetime.min.replace(tzinfo=UTC)
_LAST_MOMENT = datetime.max.replace(tzinfo=UTC) - timedelta(hours=1)

# isoparse alone would take "2027" for 1 January, and any character for the "T".
_ISO = re.compile(r"\d{4}-?(?:\d\d-?\d\d|W\d\d-?\d)([Tt ]\d[\d:.,+\-Zz]*)?", re.ASCII)
_CLOCK = r"(?:,? +(?P<hour>\d\d?):(?P<minute>\d\d)(?::(?P<second>\d\d))?)?"
_GERMAN = re.compile(r"(?P<day>\d\d?)\. ?(?P<month>\d\d?)\. ?(?P<year>\d{4})" + _CLOCK, re.ASCII)
# Slashes leave open which is the day and which the month, unless the year comes first.
_SLASHED = re.compile(r"(?P<year>\d{4})/(?P<month>\d\d?)/(?P<day>\d\d?)" + _CLOCK, re.ASCII)
_DIGITS = re.compile(r"\d{8}([01]\d|2[0-3])\d\d([+-]\d\d)?", re.ASCII)


def now() -> datetime:
    return datetime.now(UTC)


@lru_cache(maxsize=4096)
def day_start(day: date, hour: time = POWER_DAY) -> datetime:
    return datetime.combine(day, hour, GERMANY).astimezone(UTC)


def german(moment: datetime) -> datetime:
    return moment.astimezone(GERMANY)


def german_day(moment: datetime) -> date:
    return german(moment).date()


def in_words(moment: datetime) -> str:
    return f"{german(moment):%Y-%m-%d %H:%M} German time"


def in_short(moment: datetime) -> str:
    """In German time, and without the time of day if that is midnight."""
    return _clock_in_short(on_the_clock(moment))


def on_the_clock(moment: datetime) -> date:
    """Return German time without a zone, or only the day if it is midnight."""
    clock = german(moment).replace(tzinfo=None)
    return clock.date() if clock.time() == POWER_DAY else clock


def last_moment(deadline: datetime) -> date:
    """A deadline at midnight is the end of the day before, and that is the day to act on."""
    clock = on_the_clock(deadline)
    return clock if isinstance(clock, datetime) else clock - timedelta(days=1)


def deadline_in_short(deadline: datetime) -> str:
    return _clock_in_short(last_moment(deadline))


def _clock_in_short(clock: date) -> str:
    return clock.isoformat(" ", "minutes") if isinstance(clock, datetime) else clock.isoformat()


def midnight_from(moment: datetime) -> datetime:
    """Return the first start of a German day that is not before this minute."""
    return day_start(german_day(moment - timedelta(minutes=1)) + timedelta(days=1))


def sector_by_hour(start: object) -> Sector:
    """Return the sector whose day starts at this moment. In doubt it is power."""
    is_gas_day = isinstance(start, datetime) and german(start).time() == GAS_DAY
    return Sector.GAS if is_gas_day else Sector.POWER


def to_the_minute(moment: datetime) -> datetime:
    has_seconds = moment.second or moment.microsecond
    return moment.replace(second=0, microsecond=0) if has_seconds else moment


def exists(moment: datetime) -> bool:
    """Tell whether clocks ever show this time; they skip an hour in spring."""
    try:
        return moment.astimezone(UTC).astimezone(moment.tzinfo).utcoffset() == moment.utcoffset()
    except (NotImplementedError, ValueError):  # the zone has only an offset, and no summer time
        return True


def is_in_range(when: date) -> bool:
    if FIRST_YEAR <= when.year <= LAST_YEAR:
        return True
    if not isinstance(when, datetime) or when.utcoffset() is None:
        return False
    return _EARLIEST <= when <= _LATEST


def parse_text(text: str) -> date | None:
    """Read ISO 8601, 1.3.2027 or 2027/03/01. With a time of day, the result is a datetime."""
    try:
        if match := _ISO.fullmatch(text):
            # isoparse would also take a 53rd week that the year does not have.
            named = date.fromisoformat(text.removesuffix(match[1] or ""))
            if not match[1]:
                return named
            from dateutil.parser import isoparse

            return isoparse(text)
        if match := _GERMAN.fullmatch(text) or _SLASHED.fullmatch(text):
            named = date(*map(int, match.group("year", "month", "day")))
            if not match["hour"]:
                return named
            clock = time(int(match["hour"]), int(match["minute"]), int(match["second"] or 0))
            return datetime.combine(named, clock)
    except (ValueError, OverflowError):
        pass
    return None


def to_203(clock: datetime) -> str:
    """Write CCYYMMDDHHMM, in a fraction of the time that strftime takes."""
    day = clock.year * 10_000 + clock.month * 100 + clock.day
    return str(day * 10_000 + clock.hour * 100 + clock.minute)


def from_102(text: str) -> date | None:
    moment = from_203(text + "0000")
    return moment.date() if moment else None


def from_203(text: str) -> datetime | None:
    """Return the German time. Of an hour that comes twice, this is the first."""
    clock = from_digits(text)
    return clock.replace(tzinfo=GERMANY) if clock and not clock.tzinfo else None


def from_303(text: str) -> datetime | None:
    """Return the moment in UTC, if it can be shown in German time too."""
    moment = from_digits(text)
    if not (moment and moment.tzinfo and _FIRST_MOMENT <= moment <= _LAST_MOMENT):
        return None
    return moment.astimezone(UTC)


def from_digits(text: str) -> datetime | None:
    """Read CCYYMMDDHHMM, with or without an offset in hours."""
    try:
        return datetime.fromisoformat(f"{text[:8]}T{text[8:]}") if _DIGITS.fullmatch(text) else None
    except ValueError:
        return None
