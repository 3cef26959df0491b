"""Checking given threshold values."""

import re
from decimal import Decimal

from ..problems import Rule
from .given import HUGE, Given
from .native import empty_name
from .values import string

Number = Decimal | int | float | str

_MOST_DIGITS = 6  # [962]
_MOST_DECIMALS = 3  # [906]
_LONGEST_TEXT = 1000  # room for the zeros with which a database may pad a number
_NOTATION = re.compile(r"[+-]?(\d+(\.\d*)?|\.\d+)([eE][+-]?\d{1,6})?", re.ASCII)


def number(given: Given, unit: str | None) -> Decimal:
    """Return the number in plain notation. The decimal context does not matter."""
    value = _decimal(given)
    if value is None:
        return Decimal(0)
    whole, _, decimals = _plain(value).lstrip("-").partition(".")
    if not given.steps.from_file:
        decimals = decimals[:_MOST_DECIMALS] + decimals[_MOST_DECIMALS:].rstrip("0")
    if len(whole) > _MOST_DIGITS:
        cure = f"Pass it in {unit}" if unit else "Pass a smaller number"
        excess = f"more than {_MOST_DIGITS} digits before the point [962]. {cure}"
    elif len(decimals) > _MOST_DECIMALS:
        excess = f"more than {_MOST_DECIMALS} decimals [906]. Round it"
    else:
        return Decimal(f"{'-' if value < 0 else ''}{whole}.{decimals}")
    given.error(Rule.NUMBER, f"{given.shown} has {excess}.")
    return Decimal(0)


def _plain(value: Decimal) -> str:
    """Write a number without an exponent.

    1e999999 would take a million digits. It is swapped for one that is short, but still too large.
    """
    if abs(value.adjusted()) > 20:
        value = Decimal(("1e20" if value.adjusted() > 0 else "1e-20") if value else 0)
    return f"{value:f}"


def _decimal(given: Given) -> Decimal | None:
    value = given.value
    if isinstance(value, bool) or not isinstance(value, Number) or empty_name(value):
        given.wrong_type("an int, a float, a Decimal or text")
        return None
    if isinstance(value, float):
        value = repr(value).removesuffix(".0")
    elif isinstance(value, str):
        value = string(given)
    elif isinstance(value, int):
        value = max(-HUGE, min(value, HUGE))  # converting a million digits would take long
    if isinstance(value, str) and len(value) > _LONGEST_TEXT:
        text = f"has more than the {_LONGEST_TEXT:,} characters that we read as a number"
        given.error(Rule.NUMBER, f"{given.shown} {text}. Write it like 207.22.")
        return None
    if (not isinstance(value, str) or _NOTATION.fullmatch(value)) and Decimal(value).is_finite():
        return Decimal(value)
    text = f"{given.shown} is no number. Write it like 207.22, with a point."
    given.error(Rule.NUMBER, text)
    return None
