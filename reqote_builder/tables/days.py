"""A day as people type it and programs export it, if it can mean only one thing.

dateutil's parser would guess: it reads 2027-3-1 as 3 January, and fills in what is missing.
"""

import re
from datetime import date, datetime, time

from ..market.times import parse_text
from ..normal_forms import normalized
from ..problems import InvalidRequest, Rule, invalid_request, short_repr

_MONTH_NAMES = [
    "january januar jänner jan",
    "february februar feb febr",
    "march märz maerz mar mär mrz",
    "april apr",
    "may mai",
    "june juni jun",
    "july juli jul",
    "august aug",
    "september sep sept",
    "october oktober oct okt",
    "november nov",
    "december dezember dec dez",
]
_WEEKDAY_NAMES = [
    "monday montag mon mo",
    "tuesday dienstag tue tues tu di",
    "wednesday mittwoch wed we mi",
    "thursday donnerstag thu thur thurs th do",
    "friday freitag fri fr",
    "saturday samstag sonnabend sat sa",
    "sunday sonntag sun su so",
]
_MONTHS = {name: n for n, names in enumerate(_MONTH_NAMES, 1) for name in names.split()}
_WEEKDAYS = {name: n for n, names in enumerate(_WEEKDAY_NAMES) for name in names.split()}
# A lower year may be one of four digits that was cut off, and a higher one may be of the past.
_SHORT_YEARS = range(25, 50)
_LONGEST = 60

# The patterns below meet text in lower case, with single blanks.
_DAY, _YEAR = r"(?P<day>\d\d?)", r"(?P<year>\d{4}|\d\d)"
_NUMBERED_MONTH, _NAMED_MONTH = r"(?P<month>\d\d?)", rf"(?P<month>{'|'.join(_MONTHS)})\.?"
_WEEKDAY = rf"(?:(?P<weekday>{'|'.join(_WEEKDAYS)})(?:\.?,? |[.,]))?"
_CLOCK = r"(?:,? (?P<hour>\d\d?)(?::(?P<minute>\d\d)(?::(?P<second>\d\d))?(?: ?uhr)?| ?uhr))?"
_DAY_AND_MONTH = [
    rf"{_DAY}\. ?{_NUMBERED_MONTH}\.",  # 1.3.
    rf"{_DAY}(?:\. ?|[ /-])?{_NAMED_MONTH}",  # 1. März
    rf"{_NAMED_MONTH} {_DAY}(?:st|nd|rd|th)?(?!\d)",  # March 1
]
_WHOLE_DAYS = [
    *(rf"{each}(?:,? |[/-])?{_YEAR}" for each in _DAY_AND_MONTH),
    rf"(?P<year>\d{{4}})(?P<mark>[./-]){_NUMBERED_MONTH}(?P=mark){_DAY}",
]
_SPELLINGS = [re.compile(_WEEKDAY + each + _CLOCK, re.ASCII) for each in _WHOLE_DAYS]
# Only this spelling takes an offset. In any other, "08:00 -12:00" is more likely a span of hours.
_FROM_A_DATABASE = r"(?a)(\d{4}-\d\d-\d\d[ t]\d\d:\d\d:\d\d(?:\.\d+)?) (utc|[+-]\d\d(?::?\d\d)?)"
# What is wrong with a text that is nearly a day. The first that fits counts.
_GAPS = {
    r"\d\d?[/-]\d\d?[/-](\d{4}|\d\d)( .*)?": "leaves open which is the day and which the month",
    rf"({_NAMED_MONTH}[ /-]?|\d\d?[./-])\d{{4}}|\d{{4}}[./-]\d\d?": "lacks the day",
    rf"{_NAMED_MONTH}[ /-]?\d\d|\d\d?[./-]\d\d": "lacks the day or the year",
    **{_WEEKDAY + each + _CLOCK: "lacks the year" for each in _DAY_AND_MONTH},
    r"\d\d?[./-]\d": "lacks the year",
}


def read_day(text: str) -> date | None:
    """Return the day, or the time if one follows. Return None if it is nothing like a day.

    If it is nearly one, raise `InvalidRequest` with what is missing or open.
    """
    if when := parse_text(text):
        return when
    if len(text) > _LONGEST:
        return None
    tidy = " ".join(normalized("NFC", text).lower().split())
    if exported := re.fullmatch(_FROM_A_DATABASE, tidy):
        return parse_text(exported[1].upper() + exported[2].replace("utc", "Z"))
    for spelling in _SPELLINGS:
        if found := spelling.fullmatch(tidy):
            return _with_clock(_day_in(found, text), found, text)
    for pattern, gap in _GAPS.items():
        if re.fullmatch(pattern, tidy, re.ASCII):
            raise _unclear(text, f"{gap}. Write the whole day, with dots, as in 1.2.2027")
    return None


def _day_in(found: re.Match[str], text: str) -> date:
    year, month = int(found["year"]), _MONTHS.get(found["month"]) or int(found["month"])
    if len(found["year"]) == 2:
        if year not in _SHORT_YEARS:
            raise _unclear(text, "leaves the century open. Write the year with four digits")
        year += 2000
    try:
        day = date(year, month, int(found["day"]))
    except ValueError:
        raise _unclear(text, "is a day that does not exist. Correct it") from None
    if found["weekday"] and _WEEKDAYS[found["weekday"]] != day.weekday():
        right = _WEEKDAY_NAMES[day.weekday()].split()[0].capitalize()
        raise _unclear(text, f"has the wrong weekday, since {day} is a {right}. Correct either")
    return day


def _with_clock(day: date, found: re.Match[str], text: str) -> date:
    if not found["hour"]:
        return day
    hour, minute, second = (int(each or 0) for each in found.group("hour", "minute", "second"))
    try:
        return datetime.combine(day, time(hour, minute, second))
    except ValueError:
        raise _unclear(text, "has a time of day that does not exist. Correct it") from None


def _unclear(text: str, why: str) -> InvalidRequest:
    return invalid_request(Rule.TIME, f"{short_repr(text)} {why}.")
