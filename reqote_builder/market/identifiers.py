"""The market's identifiers: their forms, check digits and issuers."""

import re
import secrets
from base64 import b32encode
from enum import StrEnum


class Sector(StrEnum):
    """The Sparte. A power day starts at 00:00 German time, a gas day at 06:00."""

    POWER = "power"
    GAS = "gas"


class Role(StrEnum):
    """The market role in which the sender orders."""

    NB = "NB"
    """Netzbetreiber, the grid operator."""
    LF = "LF"
    """Lieferant, the supplier."""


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


class Kind(StrEnum):
    MP_ID = "market partner ID"
    MARKTLOKATION = "Marktlokation"
    TRANCHE = "Tranche"
    MESSLOKATION = "Messlokation"
    NETZLOKATION = "Netzlokation"
    STEUERBARE_RESSOURCE = "Steuerbare Ressource"
    TECHNISCHE_RESSOURCE = "Technische Ressource"
    PRODUCT = "product code"

    @property
    def form(self) -> str:
        return _FORMS[self][1]

    def fits(self, text: str) -> bool:
        return bool(_FORMS[self][0].fullmatch(text))


def _resource(letter: str) -> tuple[re.Pattern[str], str]:
    return re.compile(letter + "[A-Z0-9]{9}[0-9]"), f"{letter}, 9 letters or digits, 1 digit"


_THIRTEEN_DIGITS = re.compile("[0-9]{13}"), "13 digits"
_ELEVEN_DIGITS = re.compile("[1-9][0-9]{10}"), "11 digits, the first not 0"
_FORMS = {
    Kind.MP_ID: _THIRTEEN_DIGITS,
    Kind.MARKTLOKATION: _ELEVEN_DIGITS,
    Kind.TRANCHE: _ELEVEN_DIGITS,
    Kind.MESSLOKATION: (
        re.compile("[A-Z]{2}[0-9]{11}[A-Z0-9]{20}"),
        "33 characters: 2 letters, 11 digits, 20 letters or digits",
    ),
    Kind.NETZLOKATION: _resource("E"),
    Kind.STEUERBARE_RESSOURCE: _resource("C"),
    Kind.TECHNISCHE_RESSOURCE: _resource("D"),
    Kind.PRODUCT: _THIRTEEN_DIGITS,
}


def kind_of(text: str) -> Kind | None:
    """Return what an ID looks like. A Tranche looks like a Marktlokation."""
    if text.startswith("9991") and Kind.PRODUCT.fits(text):
        return Kind.PRODUCT
    return next((kind for kind in Kind if kind.fits(text)), None)


def agency_of(mp_id: str) -> Agency:
    return {"99": Agency.BDEW, "98": Agency.DVGW}.get(mp_id[:2], Agency.GS1)


def sector_of(mp_id: str) -> Sector | None:
    """Return a partner's sector, or None for a GLN, which serves either."""
    return {Agency.BDEW: Sector.POWER, Agency.DVGW: Sector.GAS}.get(agency_of(mp_id))


def check_digit(text: str, kind: Kind) -> str | None:
    """Return the digit in which a well-formed ID must end, if its kind has one."""
    if kind is Kind.MESSLOKATION:
        return None
    is_gln = kind is Kind.MP_ID and agency_of(text) is Agency.GS1
    values = [int(c) if c.isdigit() else ord(c) for c in text[:-1]]
    return str(-(sum(values[::2]) + (3 if is_gln else 2) * sum(values[1::2])) % 10)


def new_reference() -> str:
    """Return 14 random characters. Drawn from the system, so a fork cannot repeat them."""
    return b32encode(secrets.token_bytes(10))[:14].decode()
