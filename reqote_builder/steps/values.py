"""Checking given text, choices and flags."""

import re
import unicodedata
from collections.abc import Iterable
from enum import StrEnum
from functools import cache
from typing import Any, TypeVar

from ..edifact.charset import FOREIGN_CHARACTER, is_misdecoded, name_of
from ..edifact.respelling import respelt
from ..guides.fields import in_guide
from ..guides.guide import FieldDefinition
from ..problems import Rule, either
from .given import HUGE, Given, no_place
from .native import secret_as_text

Choice = TypeVar("Choice", bound=StrEnum)

# Spaces of any width. Tabs and line ends are control characters, and so errors.
BLANKS = " \xa0\u2002\u2003\u2007\u2009\u202f\u3000"
# ASCII and Western letters with no blanks around: nothing to tidy up or to refuse.
_PLAIN = re.compile("(?! )[ -~À-ÿ]+(?<! )")


def string(given: Given, expected: str = "text") -> str:
    """Return a string without the blanks around it, or "" after reporting why not."""
    if not isinstance(given.value, str):
        given.wrong_type(expected)
        return ""
    if not (stripped := given.value.strip(BLANKS)):
        if given.steps.from_file:
            given.missing()
        given.empty()
    return stripped


def checked_text(given: Given, expected: str = "") -> str:
    """Return free text that fits the character set and the guide.

    Some texts are not the user's to shorten or reword. For those, `expected` says what to pass.
    """
    value, fields = given.value, given.steps.edition.guide.fields
    if not (definition := fields.get(given.field) or fields.get(in_guide(given.field))):
        no_place(given)  # a later edition brought it
        return ""
    if (
        type(value) is str
        and len(value) <= definition.length
        and ((value.isascii() and value.isalnum()) or _PLAIN.fullmatch(value))
    ):
        return value
    tidy = unicodedata.normalize("NFC", string(given, expected or "text"))
    _check_fit(given, tidy, definition, expected)
    return tidy


def verbatim_text(given: Given) -> None:
    """Check text that is written exactly as it is given, with any blanks around it."""
    if string(given) and given.definition:
        _check_fit(given, str(given.value), given.definition)


def _check_fit(given: Given, text: str, definition: FieldDefinition, expected: str = "") -> None:
    cure = expected and f"Pass {expected}."
    if is_misdecoded(text):
        advice = "is UTF-8 that was decoded wrongly. Decode its source as UTF-8."
        given.error(Rule.MISDECODED, f"{given.shown} {advice}")
    elif foreign := FOREIGN_CHARACTER.search(text):
        character = "a character" if definition.secret else name_of(foreign[0])
        cure = cure or _how_to_spell(given, text, definition)
        given.error(
            Rule.CHARACTER,
            f"{given.shown} has {character} at position {foreign.start() + 1}, but a message "
            f"takes only the printable characters of ISO 8859-1. {cure}",
        )
    elif len(text) > definition.length:
        given.error(
            Rule.TOO_LONG,
            f"{given.shown} has {len(text)} characters, but {definition.segment_key} has room "
            f"for {definition.length}. {cure or 'Shorten it.'}",
        )


def _how_to_spell(given: Given, text: str, definition: FieldDefinition) -> str:
    """An address with other letters would be someone else's, so it gets no new spelling."""
    is_address = given.field.endswith(("email", "uri"))
    if definition.secret or is_address or len(text) > definition.length:
        return "Replace it."
    spelling = respelt(text)
    return f"This spelling would do: {spelling}" if spelling else "Replace it."


def password(given: Given, expected: str = "") -> str:
    """Return a password that is given as text, or as an object that keeps it secret."""
    given = given.with_value(secret_as_text(given.value))
    tidy = checked_text(given, expected)
    if given.ok and not given.steps.from_file and string(given) != given.value:
        advice = "has blanks around it, which are not sent. Use a password without them."
        given.warn(Rule.NOT_KEPT, advice)
    if given.ok and not tidy.strip("*"):
        advice = "has only asterisks, as a masked secret has. Pass the password itself."
        given.warn(Rule.PASSWORD, advice)
    return tidy


def digits(given: Given, expected: str) -> str:
    """Return a whole number, given as such or as text."""
    written = checked_text(integer_as_text(given), expected)
    if not re.fullmatch("[0-9]*", written):
        given.error(Rule.NUMBER, f"{given.shown} must have only digits. Pass {expected}.")
    return written


def integer_as_text(given: Given) -> Given:
    """Let an integer stand for its digits. A float is refused, since it may have lost some."""
    value = given.value
    if type(value) is int and abs(value) < HUGE:
        return given.with_value(str(value))
    if type(value) is int:
        given.error(Rule.TOO_LONG, "the number has far too many digits. Shorten it.")
    elif isinstance(value, list | tuple) and given.field.endswith("]"):
        is_call = given.steps.wording.source == "builder"
        given.wrong_type(f"each item by itself{', or put a * before the list' if is_call else ''}")
    elif not isinstance(value, str):
        given.wrong_type("text or an int")
    return given


def flag(given: Given) -> bool:
    value = given.value
    if isinstance(value, str) and given.steps.wording.source == "table":
        given.error(Rule.WRONG_TYPE, f"{given.shown} is neither yes nor no. Type one of the two.")
    elif not isinstance(value, bool):
        given.wrong_type("true or false")
    return value is True


def choice(given: Given, options: type[Choice] | tuple[Choice, ...]) -> Choice:
    """Return the member that a value or name stands for, in any letter case."""
    spellings: dict[str, Choice] = _spellings(options)
    if (word := string(given).lower()) in spellings:
        return spellings[word]
    not_a_choice(given, map(_spelt_out, options))
    return next(iter(options))


def not_a_choice(given: Given, allowed: Iterable[str]) -> None:
    given.error(Rule.CHOICE, f"{given.shown} is not possible here. Use {either(allowed)}.")


@cache
def _spellings(options: Iterable[StrEnum]) -> dict[str, Any]:
    return {word.lower(): option for option in options for word in (option.value, option.name)}


def _spelt_out(option: StrEnum) -> str:
    return repr(option.value) + ("" if option.name == option.upper() else f" ({option.name})")
