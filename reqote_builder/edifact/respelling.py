"""A spelling that fits the character set, to offer to the user. We never use one ourselves."""

import re
import unicodedata

from .charset import FOREIGN_CHARACTER

# Such as "LATIN SMALL LETTER L WITH STROKE". After "WITH SMALL" comes a second letter.
_LETTER = r"LATIN (SMALL|CAPITAL) LETTER (?:DOTLESS )?([A-Z])(?: WITH (?!SMALL).*)?"
_PUNCTUATION = {
    **dict.fromkeys("\u2018\u2019\u201a\u201b\u2039\u203a\u02bc", "'"),
    **dict.fromkeys("\u201c\u201d\u201e\u201f", '"'),
    **dict.fromkeys("\u2010\u2011\u2012\u2013\u2014\u2015\u2212", "-"),
}


def respelt(text: str) -> str | None:
    """Return "Lódz" for "Łódź", or None if some character has no obvious stand-in."""
    spelling = FOREIGN_CHARACTER.sub(lambda found: _stand_in(found[0]), text)
    return None if FOREIGN_CHARACTER.search(spelling) else spelling


def _stand_in(character: str) -> str:
    name = unicodedata.name(character, "")
    if letter := re.fullmatch(_LETTER, name):
        return letter[2] if letter[1] == "CAPITAL" else letter[2].lower()
    if name.startswith("COMBINING") and unicodedata.combining(character):
        return ""  # an accent that stands as a character of its own
    return _PUNCTUATION.get(character, character)
