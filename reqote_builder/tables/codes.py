"""The market's IDs and codes, as a number format shows them or a clerk types them."""

import re

from ..catalogue import CURRENT_TYPES, REQUEST_TYPES
from ..market.identifiers import LOCATION_TYPES, id_type_of

BETWEEN_ITEMS = "[,;|\n]"

# A comma never groups digits here, since it separates the items of a list.
_WHOLE_NUMBER = r"(?a)(?P<digits>\d{1,3}(?:[. \xa0\u202f]\d{3})+|\d+)(?:[.,]0+)?"
_DECIMALS_OF_AN_ITEM = rf"(?<=[0-9]{{3}}),0+(?=\s*(?:{BETWEEN_ITEMS}|$))"


def plain_id(text: str) -> str:
    """Return 9912345000002 for 9.912.345.000.002,00. Anything that is no ID stays as it is."""
    if text.isalnum():
        return text
    digits = _digits_of(text)
    return digits if id_type_of(digits) else text


def plain_ids(text: str) -> list[str]:
    """Do that for a list in one cell."""
    return list(map(plain_id, items_in(re.sub(_DECIMALS_OF_AN_ITEM, "", text))))


def items_in(text: str) -> list[str]:
    return [item.strip() for item in re.split(BETWEEN_ITEMS, text) if item.strip()]


def is_location(text: str) -> bool:
    return id_type_of(plain_id(text)) in LOCATION_TYPES


def use_case_in(text: str) -> str | None:
    """Return the use case for its name in any letter case, or for its Prüfidentifikator."""
    request_type = REQUEST_TYPES.get(text.lower()) or CURRENT_TYPES.get(_digits_of(text))
    return request_type.use_case if request_type else None


def _digits_of(text: str) -> str:
    number = re.fullmatch(_WHOLE_NUMBER, text)
    return re.sub(r"\D", "", number["digits"]) if number else text
