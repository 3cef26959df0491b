"""Checking given identifiers."""

import re
from collections.abc import Iterator, Sequence
from string import ascii_lowercase, ascii_uppercase
from typing import SupportsIndex

from ..edifact.charset import character_in_words, is_misdecoded
from ..guides.service import REFERENCE
from ..market.identifiers import MP_ID, PRODUCT, IdType, Role, Sector, id_type_of, sector_of
from ..problems import Rule, either, short_repr
from .doubts import doubt_nothing
from .given import Given
from .values import BLANKS, choice, integer_as_text, string

IdLike = str | SupportsIndex
"""An ID or a code as text or, if it has only digits, as an integer."""

_TIDY = str.maketrans(ascii_lowercase, ascii_uppercase, BLANKS)
_USUAL_REFERENCE = re.compile("(?!NULL)[A-Z0-9]{1,14}")


def identifier(given: Given, *id_types: IdType) -> str:
    """Return an ID, or "" if it does not have the form of one of the types."""
    id = given.value
    for id_type in id_types:
        if type(id) is str and id_type.pattern.fullmatch(id):
            if id_type.check_digit and (digit := id_type.check_digit(id)) != id[-1]:
                _report_check_digit(given, id, id_type, digit)
            return id
    tidy = _tidy(given)
    if any(id_type.pattern.fullmatch(tidy) for id_type in id_types):
        return identifier(given.with_value(tidy), *id_types)
    _report_misfit(given, tidy, id_types)
    return ""


def partner(given: Given) -> str:
    return identifier(given, MP_ID)


def power_partner(given: Given, condition: str = "[10]") -> str:
    mp_id = identifier(given, MP_ID)
    if sector_of(mp_id) is Sector.GAS:
        given.error(
            Rule.POWER_ONLY,
            f"{mp_id} is a gas partner, but this {given.steps.wording.subject} exists only for "
            f"power {condition}. Pass the partner's power ID (99...) or its GLN.",
        )
    return mp_id


def interchange_reference(given: Given) -> str:
    if type(given.value) is str and _USUAL_REFERENCE.fullmatch(given.value):
        return given.value
    reference = string(given)
    doubt_nothing(given, reference)
    if not REFERENCE.read(reference) or is_misdecoded(reference):
        text = f"{given.shown} is no interchange reference. Use {REFERENCE.description}."
        given.error(Rule.REFERENCE, text)
    return reference


def market_role(given: Given) -> Role:
    if isinstance(given.value, str) and given.value.strip().upper() == "ESA":
        use_case = given.steps.wording.use_case.format("esa_values")
        text = f"must be 'NB' or 'LF'. An ESA can ask only for values, with {use_case}."
        given.error(Rule.CHOICE, text)
    return choice(given, Role)


def identifiers(items: Sequence[Given], id_type: IdType) -> tuple[str, ...]:
    ids = tuple(identifier(item, id_type) for item in items)
    for item, id in repeats(items, ids):
        item.warn(Rule.REPEATED_ID, f"{id!r} is listed twice. Was another ID meant?")
    return ids


def repeats(items: Sequence[Given], ids: Sequence[str]) -> Iterator[tuple[Given, str]]:
    """Yield each item whose ID an earlier item has, with that ID."""
    seen: set[str] = set()
    for item, id in zip(items, ids, strict=True):
        if id and id in seen:
            yield item, id
        seen.add(id)


def _tidy(given: Given) -> str:
    written = string(integer_as_text(given))
    return str(given.value) if written and given.steps.from_file else written.translate(_TIDY)


def _report_check_digit(given: Given, id: str, id_type: IdType, digit: str) -> None:
    or_waive = given.steps.advice_to_waive(Rule.CHECK_DIGIT, "for a test ID")
    given.error(
        Rule.CHECK_DIGIT,
        f"{id} has the form of a {id_type}, but its check digit would be {digit}"
        f"{given.steps.edition.cite(id_type.condition)}. Look for a typo{or_waive}.",
    )


def _report_misfit(given: Given, id: str, id_types: Sequence[IdType]) -> None:
    cite = given.steps.edition.cite
    expected = either(
        f"a {id_type} ({id_type.form}){cite(id_type.condition)}" for id_type in id_types
    )
    if PRODUCT in id_types:
        expected += f", which you find {given.steps.wording.search}"
    if found := id_type_of(id):
        given.error(Rule.WRONG_KIND, f"{id} looks like a {found}. Pass {expected}.")
        return
    if odd := re.search("[^A-Z0-9]", id):
        looks = f"contains {character_in_words(odd[0])}"
    else:
        looks = f"has {len(id)} {'digits' if id.isdigit() else 'letters and digits'}"
    given.error(Rule.IDENTIFIER, f"{short_repr(id)} {looks}. Pass {expected}.")
