"""The character set UNOC: the graphic characters of ISO 8859-1."""

import re
import unicodedata

ENCODING = "iso-8859-1"
CHARACTERS = "\x20-\x7e\xa0-\xff"
FOREIGN_CHARACTER = re.compile(f"[^{CHARACTERS}]")
LINE_BREAKS = "\n\r\v\f\u2028\u2029"

# Some text in ISO 8859-1, such as "Maß²", happens to be valid UTF-8 too. So a file counts as UTF-8
# only if it also has one of these bytes, which such chance cases lack.
_TELLS_OF_UTF8 = re.compile(rb"[\x80-\x9f\xc2-\xc5\xce-\xd1\xe0-\xf4]")
# How UTF-8 umlauts look after decoding as ISO 8859-1, or (for the capitals and ß) Windows-1252.
_MISDECODED_PAIR = re.compile("[ÂÃ][\x80-\xbf]|Ã[\u201e\u2013\u0153\u0178]")


def character_in_words(character: str) -> str:
    if character in LINE_BREAKS:
        name = "a line break"
    elif character == "\t":
        name = "a tab"
    else:
        name = unicodedata.name(character, "a control or unassigned character")
    return f"{character!r} (U+{ord(character):04X}, {name.lower()})"


def is_plainly_utf8(data: bytes) -> bool:
    if not _TELLS_OF_UTF8.search(data):
        return False
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        return False
    return True


def is_misdecoded(text: str) -> bool:
    """Tell whether text is UTF-8 that was decoded as something else.

    We refuse such text in a step. That also ensures that no file we write is taken for UTF-8 when
    it is read back.
    """
    return not text.isascii() and (
        bool(_MISDECODED_PAIR.search(text)) or is_plainly_utf8(text.encode(ENCODING, "replace"))
    )


def printable(text: str) -> str:
    """Write escape codes for the characters that a terminal would act on or hide."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() or c == "\xa0" else ascii(c)[1:-1] for c in text)
