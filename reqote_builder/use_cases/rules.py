"""Handbook rules that several use cases have."""

from ..market.identifiers import MP_ID, Sector, sector_of
from ..problems import Rule
from ..steps.ids import identifier
from ..steps.review import Review

_GAS = Sector.GAS  # looking up an enum's member is slow in Python 3.11


def power_partner(steps: Review, field: str, value: object = None) -> str:
    mp_id = identifier(steps, MP_ID, field, value)
    if sector_of(mp_id) is _GAS:
        steps.error(
            Rule.POWER_ONLY,
            field,
            f"{mp_id} is a gas partner, but this request exists only for power [10]. "
            "Pass the partner's power ID (99...) or its GLN.",
        )
    return mp_id


def one_of(steps: Review, first: str, second: str, reason: str) -> None:
    if first in steps.given and second in steps.given:
        steps.error(Rule.ONE_OF, second, f"was given along with {first}, but {reason}. Drop one.")
    elif not (first in steps.given or second in steps.given):
        text = f"is missing: {reason}. Add {first}(...) or {second}(...)."
        steps.error(Rule.MISSING, first, text)
