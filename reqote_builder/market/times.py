"""German market time, and the ways in which times are written."""

import re
from datetime import UTC, date, datetime, time, timedelta, timezone
from zoneinfo import ZoneInfo

from dateutil.parser import isoparse

from .identifiers import Sector

GERMANY = ZoneInfo("Europe/Berlin")
DAY_STARTS = {Sector.POWER: time(0), Sector.GAS: time(6)}
# Earlier, Germany had no zone of whole hours; later, converting can overflow.
YEARS = range(1900, 9999)

# isoparse alone would take "2027" for 1 January, and any character for the "T".
_ISO = re.compile(r"\d{4}-?(?:\d\d-?\d\d|W\d\d-?\d)([Tt ]\d[\d:.,+\-Zz]*)?", re.ASCII)
_GERMAN = re.compile(r"(\d\d?)\. ?(\d\d?)\. ?(\d{4})(?:,? +(\d\d?):(\d\d)(?::(\d\d))?)?", re.ASCII)
_FORMAT_203 = re.compile(r"(\d{4})(\d\d)(\d\d)(\d\d)(\d\d)", re.ASCII)
_OFFSET = re.compile("[+-][0-9]{2}")


def now() -> datetime:
    return datetime.now(UTC)


def day_start(day: date, sector: Sector = Sector.POWER) -> datetime:
    return datetime.combine(day, DAY_STARTS[sector], GERMANY).astimezone(UTC)


def german(moment: datetime) -> datetime:
    return moment.astimezone(GERMANY)


def exists(moment: datetime) -> bool:
    """Tell whether clocks ever show this time; they skip an hour in spring."""
    shown = moment.astimezone(UTC).astimezone(moment.tzinfo)
    return shown.replace(tzinfo=None) == moment.replace(tzinfo=None)


def parse_text(text: str) -> date | None:
    """Read ISO 8601 or German notation. With a time of day, the result is a datetime."""
    try:
        if match := _ISO.fullmatch(text):
            return isoparse(text) if match[1] else isoparse(text).date()
        if match := _GERMAN.fullmatch(text):
            day, month, year, hour, minute, second = (int(part or 0) for part in match.groups())
            named = date(year, month, day)
            return datetime.combine(named, time(hour, minute, second)) if match[4] else named
    except (ValueError, OverflowError):
        pass
    return None


def to_303(moment: datetime) -> str:
    return f"{moment.astimezone(UTC):%Y%m%d%H%M}+00"


def from_102(text: str) -> date | None:
    moment = from_203(text + "0000")
    return moment.date() if moment else None


def from_203(text: str) -> datetime | None:
    """Return the German time. Of an hour that comes twice, this is the first."""
    if not (match := _FORMAT_203.fullmatch(text)):
        return None
    year, month, day, hour, minute = map(int, match.groups())
    try:
        return datetime(year, month, day, hour, minute, tzinfo=GERMANY)
    except ValueError:
        return None


def from_303(text: str) -> datetime | None:
    """Return the moment in German time."""
    clock, offset = from_203(text[:12]), text[12:]
    if not (clock and _OFFSET.fullmatch(offset)):
        return None
    try:
        return german(clock.replace(tzinfo=timezone(timedelta(hours=int(offset)))))
    except (ValueError, OverflowError):
        return None
