"""A spelling that fits the character set. No step uses one by itself."""

import re
import unicodedata
from typing import TypeVar, overload

from ..edifact.charset import FOREIGN_CHARACTER, LINE_BREAKS, is_misdecoded
from ..normal_forms import normalized
from .native import native

NoText = TypeVar("NoText")

# Such as "LATIN SMALL LETTER L WITH STROKE". After "WITH SMALL" comes a second letter.
_LETTER = r"LATIN (SMALL|CAPITAL) LETTER (?:DOTLESS )?([A-Z])(?: WITH (?!SMALL).*)?"
_SUBSTITUTES = {
    **dict.fromkeys("\u2018\u2019\u201a\u201b\u2039\u203a\u02bc", "'"),
    **dict.fromkeys("\u201c\u201d\u201e\u201f", '"'),
    **dict.fromkeys("\u2010\u2011\u2012\u2013\u2014\u2015\u2212", "-"),
    **{"€": "EUR", "…": "...", "œ": "oe", "Œ": "Oe", "ẞ": "SS"},
}


@overload
def respell(text: str) -> str: ...
@overload
def respell(text: NoText) -> NoText: ...
def respell(text: object) -> object:
    """Return the nearest spelling that a message can carry, such as "Lódz" for "Łódź".

    Umlauts stay, and line breaks and tabs become one blank. A character without an obvious
    substitute stays too, for the step to report. So does a value that is no text, and all of a
    text that was decoded wrongly. Use it for names and notes, never for an address or a password.
    """
    plain = native(text)
    if not isinstance(plain, str) or is_misdecoded(plain) or _may_be_windows_1252(plain):
        return text
    on_one_line = re.sub(r"[^\S\x1c-\x1f\x85]+", _one_blank, normalized("NFC", plain))
    return FOREIGN_CHARACTER.sub(lambda found: _substitute(found[0]), on_one_line)


def _may_be_windows_1252(text: str) -> bool:
    """Tell whether it has UTF-8 that was decoded as that, which turns a dash into three signs.

    Each of them has a substitute, so the damage would build.
    """
    letter, sign, emoji = rb"[\xc2-\xc5][\x80-\xbf]", rb"\xe2[\x80-\x84][\x80-\xbf]", rb"\xf0\x9f"
    return bool(re.search(b"|".join([letter, sign, emoji]), text.encode("cp1252", "replace")))


def _one_blank(white_space: re.Match[str]) -> str:
    return white_space[0] if set(white_space[0]).isdisjoint(LINE_BREAKS + "\t") else " "


def _substitute(character: str) -> str:
    name = unicodedata.name(character, "")
    if letter := re.fullmatch(_LETTER, name):
        return letter[2] if letter[1] == "CAPITAL" else letter[2].lower()
    if name.startswith("COMBINING") and unicodedata.combining(character):
        return ""  # an accent that stands as a character of its own
    return _SUBSTITUTES.get(character, character)
