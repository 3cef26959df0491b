"""The market's working days (Werktage), in which deadlines are counted."""

from datetime import date, datetime, timedelta
from functools import cache

from dateutil.easter import easter

from .times import day_start, german_day

# A public holiday of any one federal state counts, and so do 24 and 31 December.
_EVERY_YEAR = (
    *[(1, 1), (1, 6), (3, 8), (5, 1), (8, 15), (9, 20), (10, 3), (10, 31), (11, 1)],
    *[(12, 24), (12, 25), (12, 26), (12, 31)],
)
# Karfreitag, Ostermontag, Christi Himmelfahrt, Pfingstmontag and Fronleichnam
_DAYS_FROM_EASTER = (-2, 1, 39, 50, 60)
_ONLY_ONCE = (date(2025, 5, 8), date(2025, 6, 6))
_WEDNESDAY, _SATURDAY = 2, 5


def is_working_day(day: date) -> bool:
    return day.weekday() < _SATURDAY and day not in _days_off(day.year)


def working_day_after(day: date, count: int) -> date:
    """Return the nth working day after a day, which does not count itself."""
    while count:
        day += timedelta(days=1)
        count -= is_working_day(day)
    return day


def deadline(received_at: datetime, working_days: int | None) -> datetime | None:
    """Return the end of the nth working day, which is 00:00 of the day after it."""
    if working_days is None:
        return None
    return day_start(working_day_after(german_day(received_at), working_days) + timedelta(days=1))


@cache
def _days_off(year: int) -> frozenset[date]:
    latest = date(year, 11, 22)
    buss_und_bettag = latest - timedelta(days=(latest.weekday() - _WEDNESDAY) % 7)
    fixed = [date(year, month, day) for month, day in _EVERY_YEAR]
    movable = [easter(year) + timedelta(days=days) for days in _DAYS_FROM_EASTER]
    return frozenset([*fixed, *movable, buss_und_bettag, *_ONLY_ONCE])
