"""Checking given text, choices, flags and identifiers."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from enum import StrEnum
from typing import TypeVar

from ..edifact.charset import FOREIGN_CHARACTER, is_misdecoded, name_of
from ..market.identifiers import Kind, check_digit, kind_of
from ..problems import Rule, either, quoted
from .review import Given

Choice = TypeVar("Choice", bound=StrEnum)

# Spaces of any width. Tabs and line ends are control characters, and so errors.
BLANKS = " \xa0\u2002\u2003\u2007\u2009\u202f\u3000"
_TIDY_ID = str.maketrans("abcdefghijklmnopqrstuvwxyz", "ABCDEFGHIJKLMNOPQRSTUVWXYZ", BLANKS)
_ID_CONDITIONS = {
    Kind.MARKTLOKATION: " [950]",
    Kind.TRANCHE: " [950]",
    Kind.MESSLOKATION: " [951]",
    Kind.NETZLOKATION: " [960]",
    Kind.STEUERBARE_RESSOURCE: " [961]",
    Kind.TECHNISCHE_RESSOURCE: " [922]",
}


def string(given: Given) -> str:
    """Return a string without the blanks around it, or "" after reporting why not."""
    if not isinstance(given.value, str):
        given.wrong_type("text")
        return ""
    if not (value := given.value.strip(BLANKS)):
        if given.review.exact:
            given.missing()
        given.error(Rule.MISSING, "is empty. Give it a value or, if it is optional, leave it out.")
    return value


def text(given: Given) -> str:
    """Return free text that fits the character set and the guide."""
    return fitted(given, unicodedata.normalize("NFC", string(given)))


def fitted(given: Given, value: str) -> str:
    room = given.room
    if is_misdecoded(value):
        advice = "Decode its source as UTF-8."
        given.error(Rule.MISDECODED, f"{given.shown} is UTF-8 that was decoded wrongly. {advice}")
    elif foreign := FOREIGN_CHARACTER.search(value):
        character = "a character" if given.secret else name_of(foreign[0])
        given.error(
            Rule.CHARACTER,
            f"{given.shown} has {character} at position {foreign.start() + 1}, but a message "
            "takes only the printable characters of ISO 8859-1. Replace it.",
        )
    elif room and len(value) > room.length:
        given.error(
            Rule.TOO_LONG,
            f"{given.shown} has {len(value)} characters, but {room.slot.key} has room for "
            f"{room.length}. Shorten it.",
        )
    return value


def optional_text(given: Given) -> str | None:
    return text(given) if given.present else None


def digits(given: Given) -> str:
    """Return a whole number, given as such or as text."""
    value = fitted(given, given.shown) if type(given.value) is int else text(given)
    if not re.fullmatch("[0-9]*", value):
        given.error(Rule.NUMBER, f"{given.shown} must be a whole number. Use digits only.")
    return value


def flag(given: Given) -> bool:
    if not isinstance(given.value, bool):
        given.wrong_type("True or False")
    return given.value is True


def choice(given: Given, options: Iterable[Choice]) -> Choice:
    """Return the member that a value or name stands for, in any letter case."""
    options = list(options)
    value = string(given).lower()
    for option in options:
        if value in (option.value.lower(), option.name.lower()):
            return option
    allowed = either(
        repr(option.value) + ("" if option.name == option.upper() else f" ({option.name})")
        for option in options
    )
    given.error(Rule.CHOICE, f"{given.shown} is not possible here. Use {allowed}.")
    return options[0]


def identifier(given: Given, *kinds: Kind) -> str:
    """Return an ID of one of the kinds, or "" if it has none of their forms."""
    value = string(given)
    if value:
        value = str(given.value) if given.review.exact else value.translate(_TIDY_ID)
    kind = next((kind for kind in kinds if kind.fits(value)), None)
    if kind is None:
        _report_misfit(given, value, kinds)
        return ""
    if (digit := check_digit(value, kind)) and digit != value[-1]:
        given.error(
            Rule.CHECK_DIGIT,
            f"{value} has the form of a {kind}, but its check digit would be {digit}"
            f"{_condition(given, kind)}. Look for a typo, or waive 'check-digit' for a "
            "test ID.",
        )
    return value


def identifiers(items: Sequence[Given], kind: Kind) -> tuple[str, ...]:
    ids = tuple(identifier(item, kind) for item in items)
    for item in repeats(items, ids):
        item.warn(Rule.REPEATED_ID, f"{item.shown} is listed twice. Was another ID meant?")
    return ids


def _condition(given: Given, kind: Kind) -> str:
    return _ID_CONDITIONS.get(kind, "") if given.review.edition.handbook else ""


def _report_misfit(given: Given, value: str, kinds: Sequence[Kind]) -> None:
    expected = either(f"a {kind} ({kind.form}){_condition(given, kind)}" for kind in kinds)
    if found := kind_of(value):
        given.error(Rule.WRONG_KIND, f"{value} looks like a {found}. Pass {expected}.")
        return
    if odd := re.search("[^A-Z0-9]", value):
        looks = f"contains {name_of(odd[0])}"
    else:
        looks = f"has {len(value)} {'digits' if value.isdigit() else 'letters and digits'}"
    given.error(Rule.IDENTIFIER, f"{quoted(value)} {looks}. Pass {expected}.")


def repeats(items: Sequence[Given], values: Sequence[str]) -> list[Given]:
    """Return the items whose value an earlier item has."""
    first: dict[str, Given] = {}
    pairs = zip(items, values, strict=True)
    return [item for item, value in pairs if value and first.setdefault(value, item) is not item]
