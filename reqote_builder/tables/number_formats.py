"""What a cell shows in Excel's number formats, as far as that is the same in every language."""

import re

# Quoted text, an escaped or padding character, a bracket, a keyword, or any single character.
_TOKEN = re.compile(r'"[^"]*"|[\\_*].|\[[^\]]*\]|general|e[+-]|.', re.IGNORECASE | re.DOTALL)
_DIGITS = ("0", "#", "?")
_WHOLE_VALUE = ("general", "@")
_SCALING = ("%", "/", "e+", "e-")


def displayed_text(value: float | str, format: str) -> str | None:
    """Return the text in a cell, or None if that takes more than to put text around its digits.

    value   format           text
    "17"    "A-"@            A-17
    17      "A-"General      A-17
    17      "A-"0000         A-0017
    1700    #,##0            None, since the separator depends on the reader's language
    1.75    0.0              None, since it is rounded
    """
    if (tokens := _section(value, format)) is None:
        return None
    if isinstance(value, str):
        return "".join(value if token == "@" else _literal(token) for token in tokens)
    digits = f"{value:.15g}"
    if any(token.lower() in _WHOLE_VALUE for token in tokens):
        return "".join(digits if t.lower() in _WHOLE_VALUE else _literal(t) for t in tokens)
    shows_separator = "." in tokens or ("," in tokens and (value >= 1000 or tokens.count("0") > 3))
    if shows_separator or not (digits.isdigit() and shows_whole(value, format)):
        return None
    return _fill_places(tokens, digits)


def _fill_places(tokens: list[str], digits: str) -> str:
    """Put the digits into their places from the right. The first place takes all that are left.

    So 12345 in 00-00 is 123-45. A place 0 that stays empty shows a zero, and a # nothing.
    """
    places = [index for index, token in enumerate(tokens) if token in _DIGITS]
    pieces, rest = [_literal(token) for token in tokens], digits.lstrip("0")
    for place in reversed(places):
        taken, rest = (rest, "") if place == places[0] else (rest[-1:], rest[:-1])
        pieces[place] = taken or ("0" if tokens[place] == "0" else "")
    return "".join(pieces)


def shows_whole(value: float, format: str) -> bool:
    """Tell whether the cell shows this number, and not a rounded or scaled one."""
    tokens = [token.lower() for token in _section(value, format) or []]
    if any(token in _WHOLE_VALUE for token in tokens):
        return True
    pattern = "".join(token for token in tokens if token in (*_DIGITS, *_SCALING, ".", ","))
    # Only places for digits may be left, with a comma between them. One at the end divides by 1000.
    if not (number := re.fullmatch(r"(?=.*[0#?])(?:[0#?,]*[0#?])?(?:\.([0#?]*))?", pattern)):
        return False
    return round(value, len(number[1] or "")) == float(f"{value:.15g}")


def shows_digit(value: float, format: str) -> bool:
    """Tell that for 1 or 0, which even a fraction or scientific notation shows as it is."""
    tokens = [token.lower() for token in _section(value, format) or []]
    return shows_whole(value, format) or ("%" not in tokens and any(e in tokens for e in _SCALING))


def _section(value: float | str, format: str) -> list[str] | None:
    """Return the tokens of the part of a format that applies to the value.

    Semicolons separate the parts for positive numbers, negative ones, zero and text. A format with
    conditions of its own, such as [>100], gives None.
    """
    sections: list[list[str]] = [[]]
    for token in _TOKEN.findall(format):
        if token == ";":
            sections.append([])
        else:
            sections[-1].append(token)
    if isinstance(value, str):
        return sections[-1] if len(sections) > 3 or "@" in sections[-1] else ["@"]
    if re.search(r"\[[<>=]", format):
        return None
    index = 1 if value < 0 else 2 if value == 0 else 0
    return sections[index if index < len(sections) else 0]


def _literal(token: str) -> str:
    """Return what a token shows of itself."""
    if token[0] in '"\\':
        return token[1:].removesuffix('"') if token[0] == '"' else token[1:]
    if token.startswith("[$"):
        return token[2:-1].partition("-")[0]  # a currency, and its language
    return "" if token[0] in "[_*," else token  # a colour, or padding
