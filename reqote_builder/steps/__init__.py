"""Checking given values. A check takes a `Given` and returns the value to write.

These are the names that most use cases need.
"""

from .arguments import Arguments
from .contact import checked_contact
from .given import Given, Parts, Steps
from .ids import IdLike, identifier, identifiers, partner, power_partner
from .moments import When, day_start, instant, minute
from .values import checked_text, choice, flag

__all__ = [
    "Arguments",
    "Given",
    "IdLike",
    "Parts",
    "Steps",
    "When",
    "checked_contact",
    "checked_text",
    "choice",
    "day_start",
    "flag",
    "identifier",
    "identifiers",
    "instant",
    "minute",
    "partner",
    "power_partner",
]
