"""Checking given text, choices and flags."""

import re
import unicodedata
from collections.abc import Iterable
from enum import StrEnum
from functools import cache
from typing import Any, TypeVar

from ..edifact.charset import FOREIGN_CHARACTER, is_misdecoded, name_of
from ..problems import Rule, either
from .review import HUGE, Review

Choice = TypeVar("Choice", bound=StrEnum)

# Spaces of any width. Tabs and line ends are control characters, and so errors.
BLANKS = " \xa0\u2002\u2003\u2007\u2009\u202f\u3000"
# ASCII and Western letters, with no blanks around: nothing to tidy up and nothing to fault.
_is_plain = re.compile("(?! )[ -~À-ÿ]+(?<! )").fullmatch


def string(steps: Review, field: str, value: object = None) -> str:
    """Return a string without the blanks around it, or "" after reporting why not."""
    value = steps.given.get(field, value)
    if not isinstance(value, str):
        steps.wrong_type(field, value, "text")
        return ""
    if not (stripped := value.strip(BLANKS)):
        if steps.exact:
            steps.missing(field)
        text = "is empty. Give it a value or, if it is optional, leave it out."
        steps.error(Rule.MISSING, field, text)
    return stripped


def text(steps: Review, field: str, value: object = None) -> str:
    """Return free text that fits the character set and the guide."""
    value = steps.given.get(field, value)
    room = steps.edition.guide.fields[field]
    if (
        type(value) is str
        and len(value) <= room.length
        and ((value.isascii() and value.isalnum()) or _is_plain(value))
    ):
        return value
    tidy = unicodedata.normalize("NFC", string(steps, field, value))
    if is_misdecoded(tidy):
        rule = Rule.MISDECODED
        fault = "is UTF-8 that was decoded wrongly. Decode its source as UTF-8"
    elif foreign := FOREIGN_CHARACTER.search(tidy):
        character = "a character" if room.secret else name_of(foreign[0])
        rule = Rule.CHARACTER
        fault = (
            f"has {character} at position {foreign.start() + 1}, but a message takes only the "
            "printable characters of ISO 8859-1. Replace it"
        )
    elif len(tidy) > room.length:
        rule = Rule.TOO_LONG
        fault = (
            f"has {len(tidy)} characters, but {room.segment_key} has room for {room.length}. "
            "Shorten it"
        )
    else:
        return tidy
    steps.error(rule, field, f"{steps.shown(field, value)} {fault}.")
    return tidy


def optional_text(steps: Review, step: str) -> str | None:
    return text(steps, step) if step in steps.given else None


def digits(steps: Review, field: str, value: object) -> str:
    """Return a whole number, given as such or as text."""
    if type(value) is int and abs(value) >= HUGE:
        steps.error(Rule.TOO_LONG, field, "the number has far too many digits. Shorten it.")
        return ""
    written = text(steps, field, str(value) if type(value) is int else value)
    if not re.fullmatch("[0-9]*", written):
        advice = "must be a whole number. Use digits only."
        steps.error(Rule.NUMBER, field, f"{steps.shown(field, value)} {advice}")
    return written


def flag(steps: Review, field: str, value: object) -> bool:
    if not isinstance(value, bool):
        steps.wrong_type(field, value, "True or False")
    return value is True


def choice(
    steps: Review, options: type[Choice] | tuple[Choice, ...], field: str, value: object = None
) -> Choice:
    """Return the member that a value or name stands for, in any letter case."""
    spellings: dict[str, Choice] = _spellings(options)
    if (word := string(steps, field, value).lower()) in spellings:
        return spellings[word]
    members: list[Choice] = list(options)
    allowed = either(
        repr(member.value) + ("" if member.name == member.upper() else f" ({member.name})")
        for member in members
    )
    not_a_choice(steps, field, value, allowed)
    return members[0]


def not_a_choice(steps: Review, field: str, value: object, allowed: str) -> None:
    text = f"{steps.shown(field, value)} is not possible here. Use {allowed}."
    steps.error(Rule.CHOICE, field, text)


@cache
def _spellings(options: Iterable[StrEnum]) -> dict[str, Any]:
    return {word.lower(): option for option in options for word in (option.value, option.name)}
