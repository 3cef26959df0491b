"""The market's identifiers: their forms, check digits and issuers."""

import os
import re
from collections.abc import Callable
from enum import StrEnum
from string import ascii_uppercase, digits
from typing import Annotated

from attrs import frozen

Id = Annotated[str, int]
"""An ID or a code: text, which may be given as an integer."""


class Sector(StrEnum):
    """The Sparte. A power day starts at 00:00 German time, a gas day at 06:00."""

    POWER = "power"
    GAS = "gas"


class Role(StrEnum):
    """The market role in which the sender orders: grid operator (NB) or supplier (LF)."""

    NB = "NB"
    LF = "LF"


class Agency(StrEnum):
    """Who issued a market partner's ID, as NAD names it."""

    GS1 = "9"
    BDEW = "293"
    ETSO = "305"
    EASEE_GAS = "321"
    DVGW = "332"


ENVELOPE_QUALIFIERS = {
    Agency.GS1: "14",
    Agency.BDEW: "500",
    Agency.ETSO: "ZZZ",
    Agency.EASEE_GAS: "501",
    Agency.DVGW: "502",
}
_AGENCIES = {"99": Agency.BDEW, "98": Agency.DVGW}
_SECTORS = {"99": Sector.POWER, "98": Sector.GAS}
# For the check digit, a digit counts as itself and a letter as its ASCII code.
_DIGIT_VALUES = bytes.maketrans(digits.encode(), bytes(range(10)))
_REFERENCE_CHARACTERS = (ascii_uppercase + "234567").encode() * 8


def agency_of(mp_id: str) -> Agency:
    return _AGENCIES.get(mp_id[:2]) or Agency.GS1


def sector_of(mp_id: str) -> Sector | None:
    """Return a partner's sector, or None for a GLN, which serves either."""
    return _SECTORS.get(mp_id[:2])


def new_reference() -> str:
    """Return 14 random characters. Drawn from the system, so a fork cannot repeat them."""
    return reference_from(os.urandom(14))


def reference_from(data: bytes) -> str:
    """Return a letter or a digit for each byte."""
    return data.translate(_REFERENCE_CHARACTERS).decode()


def _check_digit(text: str) -> str:
    values = text.encode().translate(_DIGIT_VALUES)
    return digits[-sum(values[:-1] + values[1:-1:2]) % 10]  # every second place counts twice


def _partners_check_digit(mp_id: str) -> str:
    if mp_id[:2] in _AGENCIES:
        return _check_digit(mp_id)
    # A GLN weighs every second place by 3, where the BDEW does by 2.
    return digits[-sum(map(int, mp_id[:-1:2] + 3 * mp_id[1:-1:2])) % 10]


@frozen(eq=False)
class IdType:
    name: str
    pattern: re.Pattern[str]
    form: str
    """The pattern in words."""
    condition: str = ""
    """The handbook condition that asks for the form."""
    check_digit: Callable[[str], str] | None = _check_digit
    """Returns the digit in which a well-formed ID must end."""

    def __str__(self) -> str:
        return self.name


def _resource(name: str, letter: str, condition: str) -> IdType:
    pattern = re.compile(letter + "[A-Z0-9]{9}[0-9]")
    return IdType(name, pattern, f"{letter}, 9 letters or digits, 1 digit", condition)


_THIRTEEN_DIGITS = re.compile("[0-9]{13}"), "13 digits"
_ELEVEN_DIGITS = re.compile("[1-9][0-9]{10}"), "11 digits, the first not 0"

MP_ID = IdType("market partner ID", *_THIRTEEN_DIGITS, check_digit=_partners_check_digit)
PRODUCT = IdType("product code", *_THIRTEEN_DIGITS)
MALO = IdType("Marktlokation", *_ELEVEN_DIGITS, "[950]")
TRANCHE = IdType("Tranche", *_ELEVEN_DIGITS, "[950]")
MELO = IdType(
    "Messlokation",
    re.compile("[A-Z]{2}[0-9]{11}[A-Z0-9]{20}"),
    "33 characters: 2 letters, 11 digits, 20 letters or digits",
    "[951]",
    check_digit=None,
)
NELO = _resource("Netzlokation", "E", "[960]")
SR = _resource("Steuerbare Ressource", "C", "[961]")
TR = _resource("Technische Ressource", "D", "[922]")

LOCATION_TYPES = (MALO, MELO, NELO, SR)
_ID_TYPES = (MP_ID, MALO, MELO, NELO, SR, TR)
_ANY_ID = re.compile("|".join(f"({id_type.pattern.pattern})" for id_type in _ID_TYPES))


def id_type_of(text: str) -> IdType | None:
    """Return what an ID looks like. A Tranche looks like a Marktlokation."""
    match = _ANY_ID.fullmatch(text)
    id_type = _ID_TYPES[match.lastindex - 1] if match and match.lastindex else None
    return PRODUCT if id_type is MP_ID and text.startswith("9991") else id_type
