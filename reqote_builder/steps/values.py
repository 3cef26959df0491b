"""Checking given text, choices and flags."""

import re
from collections.abc import Iterable
from enum import StrEnum
from functools import cache
from typing import Any, TypeVar

from ..edifact.charset import FOREIGN_CHARACTER, character_in_words, is_misdecoded
from ..guides.fields import in_guide, is_secret
from ..guides.guide import FieldDefinition
from ..normal_forms import normalized
from ..problems import Rule, either
from .doubts import NOTHING, doubt_filler, doubt_html, doubt_nothing
from .given import HUGE, Given, no_place
from .native import has_its_own_text, is_collection, secret_as_text
from .respelling import respell

Choice = TypeVar("Choice", bound=StrEnum)

# Spaces of any width. Tabs and line ends are control characters, and so errors.
BLANKS = " \xa0\u2002\u2003\u2007\u2009\u202f\u3000"
# ASCII and Western letters with no blanks around: nothing to tidy up, to refuse or to doubt.
_PLAIN = re.compile(f"(?! |{NOTHING})[ -~À-ÿ]+(?<! )")


def string(given: Given, expected: str = "text") -> str:
    """Return a string without the blanks around it, or "" after reporting why not."""
    if not isinstance(given.value, str):
        not_text(given, expected)
        return ""
    if not (stripped := given.value.strip(BLANKS)):
        if given.steps.from_file:
            given.missing()
        given.empty()
    return stripped


def not_text(given: Given, expected: str) -> None:
    """Report a value that is no text. An object such as Django's lazy text may stand for one."""
    if has_its_own_text(given.value) and not is_secret(given.field):
        expected = f"{expected}. If str(...) gives the text that you mean, pass that"
    given.wrong_type(expected)


def is_blank(given: Given) -> bool:
    """Databases hold "" for no address and no note. In a file, though, a blank is a fault."""
    return isinstance(given.value, str) and not given.value.strip() and not given.steps.from_file


def checked_note(given: Given) -> str | None:
    return None if is_blank(given) else checked_prose(given)


def checked_prose(given: Given) -> str:
    """Return a name or a note, which a person will read."""
    text = checked_text(given)
    if not text[:1].isalpha():
        doubt_filler(given, text)
    if "&" in text:
        doubt_html(given, text)
    return text


def checked_text(given: Given, expected: str = "") -> str:
    """Return free text that fits the character set and the guide.

    Some texts are not the user's to shorten or reword. For those, `expected` says what to pass.
    """
    value, fields = given.value, given.steps.edition.guide.fields
    if not (definition := fields.get(given.field) or fields.get(in_guide(given.field))):
        no_place(given)  # a later edition brought it
        return ""
    if type(value) is str and len(value) <= definition.length and _PLAIN.fullmatch(value):
        return value
    written = string(given, expected or "text")
    if len(written) > 2 * definition.length:  # too long even if each letter has a loose accent
        _report_length(given, written, definition, expected)
        return ""
    tidy = normalized("NFC", written)
    _check_fit(given, tidy, definition, expected)
    if not definition.secret:
        doubt_nothing(given, tidy)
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
        character = "a character" if definition.secret else character_in_words(foreign[0])
        cure = cure or _how_to_spell(given, text, definition)
        given.error(
            Rule.CHARACTER,
            f"{given.shown} has {character} at position {foreign.start() + 1}, but a message "
            f"takes only the printable characters of ISO 8859-1. {cure}",
        )
    elif len(text) > definition.length:
        _report_length(given, text, definition, expected)


def _report_length(given: Given, text: str, definition: FieldDefinition, expected: str) -> None:
    cure = f"Pass {expected}." if expected else "Shorten it."
    given.error(
        Rule.TOO_LONG,
        f"{given.shown} has {len(text)} characters, but {definition.segment_key} has room "
        f"for {definition.length}. {cure}",
    )


def _how_to_spell(given: Given, text: str, definition: FieldDefinition) -> str:
    """An address with other letters would be someone else's, so it gets no new spelling."""
    is_address = given.field.endswith(("email", "uri"))
    if definition.secret or is_address:
        return "Replace it."
    spelling = respell(text).strip(BLANKS)
    if FOREIGN_CHARACTER.search(spelling) or not 0 < len(spelling) <= definition.length:
        return "Replace it."
    return f"{given.steps.wording.respell}This spelling would do: {spelling}"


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
    elif given.field.endswith("]") and is_collection(value):
        is_call = given.steps.wording.source == "builder"
        given.wrong_type(f"each item by itself{', or put a * before the list' if is_call else ''}")
    elif not isinstance(value, str):
        not_text(given, "text or an int")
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
